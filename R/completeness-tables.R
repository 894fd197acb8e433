# Completeness from the tables of CheckM, CheckM2 and dRep.

# Their headers, as `header_key()` spells them. CheckM2 names a column after its model if
# it was not left to choose one.
quality_headers <- list(
  genome = c("genome", "binid", "genomeid", "name", "bin"),
  completeness = c("completeness", "completenessgeneral", "completenessspecific")
)

#' @param headers Character vector.
#' @return Character vector, in which `Bin Id` and R's `Bin.Id` are alike.
#' @noRd
header_key <- function(headers) tolower(gsub("[^A-Za-z0-9]", "", headers))

#' Take completeness out of a program's table, if it is one or the path of one
#' @inheritParams resolve_completeness
#' @return A vector named by genome, or else `completeness` as it came.
#' @noRd
from_quality_table <- function(completeness, x) {
  if (is.data.frame(completeness)) {
    return(completeness_in_frame(completeness, rownames(x)))
  }
  is_path <- rlang::is_string(completeness) && !completeness %in% names(x$genomes)[-1] &&
    file.exists(completeness)
  if (is_path) read_completeness(completeness, rownames(x)) else completeness
}

#' @param table Data frame.
#' @param genomes Character vector: the names that are wanted.
#' @return Vector, named by genome.
#' @noRd
completeness_in_frame <- function(table, genomes) {
  keys <- header_key(names(table))
  if (!any(keys %in% quality_headers$completeness)) {
    fail(c(
      "The table in {.arg completeness} has no column {.val Completeness}.",
      i = "Its columns are {.val {few(names(table))}}."
    ))
  }
  named <- stats::na.omit(match(quality_headers$genome, keys))
  names <- if (length(named) > 0) {
    table[[named[1]]]
  } else if (is.character(attr(table, "row.names"))) {
    rownames(table)
  } else if (!is.numeric(table[[1]])) {
    table[[1]]
  } else {
    fail("The table in {.arg completeness} needs a column {.val genome}, of names.")
  }
  columns <- completeness_columns(keys, function(column) table[[column]], nrow(table))
  values <- table[[columns[1]]]
  for (column in unique(columns)[-1]) {
    values[columns == column] <- table[[column]][columns == column]
  }
  rlang::set_names(values, without_folders(as_names(names), genomes))
}

#' The column that holds each row's completeness
#' @param keys Character vector from `header_key()`.
#' @param cells Function of a column's position, giving its cells.
#' @param rows Number of rows.
#' @return Integer vector, with at least one element.
#' @noRd
completeness_columns <- function(keys, cells, rows) {
  found <- match(quality_headers$completeness, keys)
  columns <- rep(found[!is.na(found)][1], max(rows, 1))
  # With both of its models in the table, CheckM2 says which one suits each genome.
  chosen <- match("completenessmodelused", keys)
  if (is.na(found[1]) && !anyNA(c(found[-1], chosen))) {
    columns[grepl("specific", cells(chosen), ignore.case = TRUE)] <- found[3]
  }
  columns
}

#' @param names Character vector: a table's names, which may be the paths of assemblies.
#' @inheritParams completeness_in_frame
#' @return Character vector.
#' @noRd
without_folders <- function(names, genomes) {
  if (any(grepl("/", genomes, fixed = TRUE))) names else sub(".*/", "", names)
}

#' @param path String.
#' @inheritParams completeness_in_frame
#' @return Double vector of shares, named by those of `genomes` that the file has.
#' @noRd
read_completeness <- function(path, genomes) {
  source <- new_source(path, list())
  if (dir.exists(path)) fail_in(source, "it is a folder.", hint = quality_files_hint)
  rows <- quality_rows(open_source(source))
  rows$genome <- without_folders(rows$genome, genomes)
  # A table may list bins that are of no concern here, and empty ones among them.
  listed <- unique(rows$genome)
  at <- match_names(genomes, listed, "completeness value")
  if (all(is.na(at))) {
    fail_in(source, "none of its names is a genome's: {.val {few(listed)}}.",
            hint = "The genomes are {.val {few(genomes)}}.")
  }
  rows <- rows[rows$genome %in% listed[at], ]
  shares <- quality_shares(source, rows)
  first <- match(rows$genome, rows$genome)
  for (i in which(shares != shares[first])) {
    fail_in(source, "{.val {rows$genome[i]}} has another completeness in line
                     {rows$line[first[i]]}.", rows$line[i],
            hint = "Keep one row for each genome.")
  }
  rlang::set_names(shares[match(listed[at], rows$genome)], genomes)[!is.na(at)]
}

quality_files_hint <- "Give the table from CheckM's {.code qa}, CheckM2's
  {.file quality_report.tsv}, or dRep's {.file genomeInfo.csv}."

#' @param source Environment from `open_source()`.
#' @return Data frame: each row's `genome`, and the `text`, `line` and `column` of its
#'   completeness.
#' @noRd
quality_rows <- function(source) {
  source$bytes <- quality_text(source)
  fields <- read_fields(source)
  header <- fields[fields$line == fields$line[1], ]
  keys <- replace(character(max(header$column)), header$column, header_key(header$text))
  if (!any(keys %in% quality_headers$completeness)) {
    fail_no_completeness(source, header$line[1])
  }
  lines <- unique(fields$line)[-1]
  if (length(lines) == 0) fail_in(source, "the header has no rows.", header$line[1])
  cells <- function(column) trimws(first_fields(fields, lines, column))
  columns <- completeness_columns(keys, cells, length(lines))
  widths <- fields$column[!duplicated(fields$line, fromLast = TRUE)][-1]
  for (i in which(widths > length(keys))) {
    fail_in(source, paste("a field", beyond_header), lines[i], widths[i])
  }
  # A row that ends early may end in the middle of its number.
  for (i in which(widths < pmin(columns + 1, max(widths)))) {
    fail_short(source, lines[i], widths[i], length(keys), i == length(lines))
  }
  named <- c(stats::na.omit(match(quality_headers$genome, keys)), 1)[1]
  place <- match(paste(lines, columns), paste(fields$line, fields$column))
  new_table(
    genome = cells(named), text = ifelse(is.na(place), "", trimws(fields$text[place])),
    line = lines, column = columns
  )
}

#' A file's table alone, with every other line left blank so that lines keep their numbers
#'
#' CheckM prints its log around the table. By default it also draws rules, and pads the
#' columns with spaces.
#' @inheritParams quality_rows
#' @return Raw vector.
#' @noRd
quality_text <- function(source) {
  lines <- split_cells(gsub("\r\n?", "\n", decode(source, top_text(source))), "\n")[[1]]
  is_log <- grepl("^\\s*(\\[\\d{4}-\\d\\d-\\d\\d |\\{ Current stage|-{10,}\\s*$)", lines)
  header <- quality_header_line(source, replace(lines, is_log, ""))
  # Tables that were joined end to end repeat their header.
  squeezed <- gsub(" +", " ", trimws(lines))
  is_repeat <- squeezed == squeezed[header] & seq_along(lines) > header
  lines[is_log | is_repeat | seq_along(lines) < header] <- ""
  lines[header] <- sub("^#\\s*", "", lines[header])
  if (grepl("^\\s*Bin Id  ", lines[header])) lines <- gsub("\\s{2,}", "\t", trimws(lines))
  charToRaw(paste0(lines, "\n", collapse = ""))
}

#' @inheritParams quality_rows
#' @param lines Character vector.
#' @return Number: which of them is the header.
#' @noRd
quality_header_line <- function(source, lines) {
  between <- function(marks) {
    pattern <- sprintf("(^|%s)completeness(_general|_specific)?($|%s)", marks, marks)
    grep(pattern, lines, ignore.case = TRUE)
  }
  # A title may have the word too, so single spaces are the last resort.
  found <- c(between(" ?[\t,;\"] ?|  "), between("[\t,; ]"))
  if (length(found) == 0) fail_no_completeness(source)
  found[1]
}

#' @inheritParams quality_rows
#' @param line Number or `NULL`: where the header is.
#' @return Does not return.
#' @noRd
fail_no_completeness <- function(source, line = NULL) {
  fail_in(source, "no column is headed {.val Completeness}.", line,
          hint = quality_files_hint)
}

#' @inheritParams quality_rows
#' @param rows Data frame from `quality_rows()`.
#' @return Double vector of shares.
#' @noRd
quality_shares <- function(source, rows) {
  refuse <- function(i, problem) {
    fail_in(source, "the completeness of {.val {rows$genome[i]}} is
                     {excerpt(rows$text[i])}, {problem}.", rows$line[i], rows$column[i])
  }
  numbers <- suppressWarnings(as.numeric(chartr(",", ".", sub("%$", "", rows$text))))
  for (i in which(is.na(numbers))) refuse(i, "which is not a number")
  for (i in which(numbers <= 0 | numbers > 100)) {
    refuse(i, "but must be above 0 and at most 100")
  }
  is_percent <- numbers > 1 | endsWith(rows$text, "%")
  if (!any(is_percent)) {
    return(numbers)
  }
  for (i in which(!is_percent)) refuse(i, "which looks like a share among percentages")
  numbers / 100
}
