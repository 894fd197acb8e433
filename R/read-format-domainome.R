# The package's own format, which write_domainome() describes.

#' @param source Environment from `open_source()`.
#' @return Logical.
#' @noRd
is_stored <- function(source) {
  mentions(source, "^(\\xEF\\xBB\\xBF)?\"?#domainome\"?[\t,;]")
}

#' @param source Environment from `open_source()`.
#' @return List of one `domainome`.
#' @noRd
read_stored <- function(source) {
  if (!is_stored(source)) fail_in(source, "it was not written by write_domainome().")
  start <- rawToChar(source$bytes[seq_len(min(length(source$bytes), 20))])
  separator <- find_all(start, "[\t,;]")[1]
  head <- scan_source(source, cpp_first_records, new_dialect(separator), 1)
  preamble <- lapply(head$records[head$comment], function(cells) {
    unguard(cells[seq_len(max(which(nzchar(cells))))])
  })
  if (!identical(preamble[[1]][2], "1")) {
    fail_in(source, "it has format version {excerpt(preamble[[1]][2])}, not 1.", 1, 2,
            hint = "Update the package.")
  }
  columns <- Filter(function(cells) cells[1] == "#column", preamble)
  width <- 3 + length(columns)
  dialect <- new_dialect(separator, max(head$next_line))
  body <- scan_source(source, cpp_read_fields, dialect, seq_len(width))
  check_stored(source, body, width, preamble[[1]][3])
  cells <- lapply(body$fields, function(text) unguard(decode(source, text)))

  margins <- lapply(1:2, function(own) {
    margin <- c("genome", "class")[own]
    rows <- which(is.na(cells[[3 - own]]))
    names <- replace(cells[[own]][rows], is.na(cells[[own]][rows]), "")
    table <- numbered(margin, length(rows))
    table[[1]] <- check_table_names(source, names, margin, body$line[rows], own)
    for (i in which(vapply(columns, `[`, "", 2) == margin)) {
      table[[decode_levels(columns[[i]][3])]] <- stored_column(
        source, cells[[3 + i]][rows], columns[[i]][-(1:3)], body$line[rows], 3 + i
      )
    }
    table
  })
  counts <- stored_counts(source, cells, body$line, margins)
  list(table = new_domainome(counts, margins[[1]], margins[[2]]))
}

#' Refuse a stored file that has lost any of its rows
#' @param source Environment from `open_source()`.
#' @param body List from `cpp_read_fields()`.
#' @param width Number of columns.
#' @param rows String: the number of rows that the first line states.
#' @return `NULL`.
#' @noRd
check_stored <- function(source, body, width, rows) {
  for (at in which(body$width < width)) {
    fail_short(source, body$line[at], body$width[at], width, at == length(body$line))
  }
  end <- rawToChar(utils::tail(source$bytes, 200 + width))
  if (!isTRUE(length(body$line) == as_numbers(rows)) ||
        !grepl("[\r\n]\"?#end\"?[\t,; \"\r\n]*$", end, useBytes = TRUE)) {
    fail_in(source, "it is cut off or edited: it should have {excerpt(rows)} rows and
                     end in #end, and has {length(body$line)}.", max(body$line, 1))
  }
}

#' @param source Environment from `open_source()`.
#' @param text Character vector: the column's cells.
#' @param type Character vector: its type, then its levels or time zone.
#' @param line Numeric vector, and `column` a number: where the cells stand.
#' @return Vector.
#' @noRd
stored_column <- function(source, text, type, line, column) {
  if (!isTRUE(type[1] %in% names(column_types))) {
    fail_in(source, "{excerpt(type[1])} is not a type of column.", column = column)
  }
  values <- suppressWarnings(column_types[[type[1]]](text, type[-1]))
  for (at in which(is.na(values) & !is.na(text) & text != "NaN")) {
    fail_in(source, "{excerpt(text[at])} is not of type {type[1]}.", line[at], column)
  }
  values
}

#' @param source Environment from `open_source()`.
#' @param cells List of character vectors: the file's columns.
#' @param line Numeric vector: each row's line.
#' @param margins List of the genomes' and the classes' tables.
#' @return A `dgCMatrix`.
#' @noRd
stored_counts <- function(source, cells, line, margins) {
  rows <- which(!is.na(cells[[1]]) & !is.na(cells[[2]]))
  spellings <- unique(cells[[3]][rows])
  values <- list(
    match(cells[[1]][rows], margins[[1]]$genome),
    match(cells[[2]][rows], margins[[2]]$class),
    as_numbers(chartr(",", ".", spellings))[match(cells[[3]][rows], spellings)]
  )
  faults <- c("is not a listed genome.", "is not a listed class.", "is not a count.")
  for (column in 1:3) {
    value <- values[[column]]
    for (row in rows[!is_whole(value) | value < 0 | value >= 2^53]) {
      problem <- paste("{excerpt(cells[[column]][row])}", faults[column])
      fail_in(source, problem, line[row], column)
    }
  }
  Matrix::drop0(Matrix::sparseMatrix(
    values[[1]], values[[2]],
    x = round(values[[3]]), dims = vapply(margins, nrow, 1L)
  ))
}
