# Genome duplications, from a table with a row for each.

#' @param path String.
#' @return List of `genome_duplication()`, named if the table has a column `name`.
#' @noRd
read_duplications <- function(path) {
  if (!utils::file_test("-f", path)) {
    fail("For {.arg duplications}, there is no file {.file {path}}.")
  }
  source <- open_source(new_source(path, list()))
  # A list of tips has commas, so they separate columns only if the header has them too.
  header <- first_rows(source, "\n")[1]
  separator <- Find(function(mark) any(grepl(mark, unlist(header))), c("\t", ";", ","))
  fields <- read_fields(source, separator %||% "\t")
  header <- fields[fields$line == fields$line[1], ]
  columns <- rlang::set_names(header$column, tolower(trimws(header$text)))
  known <- c("tips", "name", "copies", "retention", "at")
  if (!"tips" %in% names(columns) || !all(names(columns) %in% known)) {
    fail_in(source, "the header must have the column {.field tips}, and may have
                     {.field {known[-1]}}.", header$line[1])
  }
  for (field in which(!fields$column %in% columns)) {
    fail_in(source, paste("a field", beyond_header), fields$line[field],
            fields$column[field], hint = "Put a list of tips in quotes.")
  }
  lines <- unique(fields$line)[-1]
  if (length(lines) == 0) fail_in(source, "the header has no rows.", header$line[1])
  cells <- lapply(columns, function(column) trimws(first_fields(fields, lines, column)))
  events <- lapply(seq_along(lines), function(row) {
    given <- Filter(nzchar, lapply(cells[names(cells) != "name"], `[`, row))
    numbers <- lapply(given[names(given) != "tips"], utils::type.convert, as.is = TRUE)
    tips <- trimws(unlist(strsplit(given$tips %||% character(), ",", fixed = TRUE)))
    tryCatch(
      do.call(genome_duplication, c(list(tips), numbers)),
      domainome_error = function(error) fail_in(source, "{error$message}", lines[row])
    )
  })
  `names<-`(events, cells$name)
}
