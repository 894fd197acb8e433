# Traits of genomes, from a file: Scoary's layout, or any table with a column of names.

# What stands in a table's cell for a value that is not known.
missing_marks <- c("", "-", ".", "?", "NA", "N/A", "n/a", "#N/A", "NaN")

#' @param path String.
#' @param genomes Character vector: the names that are wanted.
#' @return Named list of vectors, each named by the file's genomes.
#' @noRd
read_traits <- function(path, genomes) {
  source <- new_source(path, list())
  if (dir.exists(path)) fail_in(source, "it is a folder, not a table of traits.")
  source <- open_source(source)
  fields <- read_fields(source)
  fields$text <- trimws(fields$text)
  fields <- fields[nzchar(fields$text), ]
  if (nrow(fields) == 0) fail_in(source, "it holds no table of traits.")
  named <- fields[plain_names(fields$text) %in% plain_names(genomes), ]
  named <- named[!duplicated(named[c("column", "text")]), ]
  key <- which.max(tabulate(named$column))
  if (sum(named$column == key) < max(tabulate(named$line), 1)) {
    fail_in(source, "no column names the genomes, such as {.val {few(genomes)}}.",
            hint = "A table of traits has a row for each genome.")
  }
  header <- trait_header(source, fields, key, named$line[named$column == key][1])
  fields <- fields[fields$line > header$line, ]
  names <- trait_row_names(source, fields, key)
  columns <- setdiff(sort(c(fields$column, which(!is.na(header$names)))), key)
  if (length(columns) == 0) fail_in(source, "it names the genomes, but has no trait.")
  titles <- header$names[columns]
  for (column in columns[is.na(titles) | duplicated(titles)]) {
    fail_in(source, "this column needs a header of its own.",
            fields$line[match(column, fields$column)], column)
  }
  lines <- unique(fields$line)
  lapply(rlang::set_names(columns, titles), function(column) {
    cells <- marks_as_na(first_fields(fields, lines, column))
    values <- trait_numbers(cells, function(row) {
      fail_in(source, "{excerpt(cells[row])} is not a number, unlike the others.",
              lines[row], column, header$names[column])
    })
    rlang::set_names(values, names)
  })
}

#' Find the header, which may follow a title, start with `#`, or be missing
#' @param source Environment from `open_source()`.
#' @param fields Data frame from `read_fields()`.
#' @param key Number: the column of the genomes' names.
#' @param first_row Number: the line of the first genome that is wanted.
#' @return List: the columns' `names`, `NA` where there is none; and the `line` after
#'   which the rows start.
#' @noRd
trait_header <- function(source, fields, key, first_row) {
  width <- max(fields$column)
  above <- fields[fields$line < first_row, ]
  # A title has fewer cells than the header.
  filled <- table(above$line)
  line <- as.numeric(names(filled)[filled >= min(max(filled, 0), 2)])[1]
  if (is.na(line)) {
    return(list(names = commented_header(source, first_row, width, key), line = 0))
  }
  header <- above[above$line == line, ]
  # R writes no header above the rows' names.
  head <- first_records(source)
  widths <- lengths(head$records)[head$line >= line & !head$comment]
  shift <- key == 1 && length(widths) > 1 && all(widths[-1] == widths[1] + 1)
  list(names = header$text[match(seq_len(width), header$column + shift)], line = line)
}

#' @inheritParams trait_header
#' @param width Number of columns.
#' @return Character vector: the last comment above the rows, if it has a cell for each
#'   column; otherwise made-up names.
#' @noRd
commented_header <- function(source, first_row, width, key) {
  head <- first_records(source)
  cells <- unlist(utils::tail(head$records[head$comment & head$line < first_row], 1))
  if (length(cells) == width) {
    return(trimws(sub("^#", "", cells)))
  }
  inform("{.file {source$path}} has no header, so its traits are numbered.")
  append(paste0("trait", seq_len(width - 1)), NA, key - 1)
}

#' @inheritParams trait_header
#' @return Character vector: each row's genome.
#' @noRd
trait_row_names <- function(source, fields, key) {
  lines <- unique(fields$line)
  names <- first_fields(fields, lines, key)
  for (row in which(!nzchar(names))) {
    fail_in(source, "the genome's name is missing.", lines[row], key)
  }
  for (row in which(duplicated(names))) {
    fail_in(source, "{.val {names[row]}} is also in line
                     {lines[match(names[row], names)]}.",
            lines[row], hint = "Keep one row for each genome.")
  }
  names
}

#' Turn the marks of missing values into `NA`
#'
#' A dash is a group where it stands against a plus, as in a Gram stain, or against one
#' other value alone.
#' @param values Vector.
#' @param marks Character vector.
#' @return `values`.
#' @noRd
marks_as_na <- function(values, marks = missing_marks) {
  others <- unique(values[!is.na(values) & !values %in% marks])
  if (length(others) < 2 || "+" %in% others) marks <- setdiff(marks, "-")
  replace(values, values %in% marks, NA)
}

#' @param cells Character vector, with `NA` for missing values.
#' @param refuse Function of a position, for a word among many numbers.
#' @return Double vector if all are numbers; otherwise `cells`.
#' @noRd
trait_numbers <- function(cells, refuse) {
  # 1,000 may be a thousand or one, so a comma is a decimal point only if some cell
  # shows that it is.
  has_point <- any(grepl("^[-+]?(0,[0-9]+|[0-9]+,([0-9]{1,2}|[0-9]{4,}))$", cells))
  text <- if (has_point) chartr(",", ".", cells) else cells
  numbers <- suppressWarnings(as.numeric(text))
  words <- which(!is.na(cells) & is.na(numbers))
  if (length(words) == 0) {
    return(numbers)
  }
  kinds <- length(unique(stats::na.omit(numbers)))
  if (kinds > max(length(unique(cells[words])), 2)) refuse(words[1])
  cells
}
