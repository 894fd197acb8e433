# Files whose lines are of any length, and rewriting them as tables.

#' @param source Environment from `open_source()`.
#' @param separator String; a line feed gives whole lines.
#' @return Data frame: each filled field's `text`, `line` and `column`, outside comments.
#' @noRd
read_fields <- function(source, separator = find_separator(source)) {
  fields <- scan_source(source, cpp_read_fields, new_dialect(separator))
  new_table(text = decode(source, fields$text), line = fields$line,
            column = fields$column)
}

#' @param fields Data frame from `read_fields()`.
#' @param lines Integer vector.
#' @param column Number.
#' @return Character vector: that column's field in each of those lines, or `""`.
#' @noRd
first_fields <- function(fields, lines, column = 1) {
  fields <- fields[fields$column == column, ]
  text <- fields$text[match(lines, fields$line)]
  replace(text, is.na(text), "")
}

#' @param ... Character vectors: a table's columns.
#' @return Raw vector: its lines, with tabs.
#' @noRd
as_lines <- function(...) {
  columns <- lapply(list(...), function(text) {
    distinct <- unique(as.character(text))
    quote_cells(distinct)[match(text, distinct)]
  })
  lines <- do.call(paste, c(columns, sep = "\t", recycle0 = TRUE))
  charToRaw(paste0(lines, "\n", collapse = "", recycle0 = TRUE))
}

#' Split text at any of some characters
#'
#' It goes by bytes, because `strsplit()` takes quadratic time on patterns and on UTF-8.
#' @param cells Character vector.
#' @param marks String of characters.
#' @return List of character vectors.
#' @noRd
split_cells <- function(cells, marks) {
  marks <- strsplit(enc2utf8(marks), "")[[1]]
  cells <- enc2utf8(as.character(cells))
  is_utf8 <- Encoding(cells) == "UTF-8"
  for (mark in marks[-1]) {
    cells <- gsub(mark, marks[1], cells, fixed = TRUE, useBytes = TRUE)
  }
  pieces <- strsplit(cells, marks[1], fixed = TRUE, useBytes = TRUE)
  replace(pieces, is_utf8, lapply(pieces[is_utf8], `Encoding<-`, "UTF-8"))
}
