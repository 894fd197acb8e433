# The package's own format, which write_domainome() describes.

stored_start <- "^\"?#domainome\"?[\t,;]"

#' @inherit read_long params return
#' @noRd
read_stored <- function(source, plan) {
  if (!mentions(source, stored_start)) {
    fail_in(source, "it was not written by write_domainome().")
  }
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
  rows <- preamble[[1]][3]
  # No row is shorter than six bytes, whatever the first line says.
  room <- min(max(as_numbers(rows), 0, na.rm = TRUE), length(source$bytes) / 6)
  body <- scan_source(source, cpp_read_stored, dialect, width, room)
  check_stored(source, body, width, rows)
  cells <- lapply(body$listed, function(text) unguard(decode(source, text)))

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
  x <- new_domainome(stored_counts(source, body, margins), margins[[1]], margins[[2]])
  table_part(source, list(title = "domainome"), x)
}

#' Refuse a stored file that has lost any of its rows
#' @param source Environment from `open_source()`.
#' @param body List from `cpp_read_stored()`.
#' @param width Number of columns.
#' @param rows String: the number of rows that the first line states.
#' @return `NULL`.
#' @noRd
check_stored <- function(source, body, width, rows) {
  short <- body$short_row
  if (length(short) > 0) {
    fail_short(source, short$line, short$field - 1, width, body$at_end)
  }
  end <- rawToChar(utils::tail(source$bytes, 200 + width))
  if (!isTRUE(body$rows == as_numbers(rows)) ||
        !grepl("[\r\n]\"?#end\"?[\t,; \"\r\n]*$", end, useBytes = TRUE)) {
    fail_in(source, "it is cut off or edited: it should have {excerpt(rows)} rows and
                     end in #end, and has {body$rows}.", body$last_line)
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
#' @param body List from `cpp_read_stored()`.
#' @param margins List of the genomes' and the classes' tables.
#' @return A `dgCMatrix`.
#' @noRd
stored_counts <- function(source, body, margins) {
  places <- lapply(1:2, function(column) {
    named <- body$margins[[column]]
    names <- unguard(decode(source, named$name))
    at <- match(names, margins[[column]][[1]])
    for (i in which(is.na(at))) {
      fail_in(source, "{excerpt(names[i])} is no listed {names(margins[[column]])[1]}:
                       the file has no row that declares it.",
              named$line[i], column)
    }
    if (identical(at, seq_along(at))) named$at else at[named$at]
  })
  bad <- body$bad_count
  if (length(bad) > 0) fail_in(source, "{excerpt(bad$text)} is not a count.", bad$line, 3)
  sparse_from_cells(places[[1]], places[[2]], body$count, vapply(margins, nrow, 1L))
}
