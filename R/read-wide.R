# What the formats with a column for each genome, or each class, have in common.

#' Read a wide table
#' @param source Environment from `open_source()`.
#' @param key Number: the column that names the rows, or 0 to number them.
#' @param in_rows Logical: are the genomes in rows?
#' @param is_text Logical vector: the columns known not to hold counts.
#' @param members String: if cells list genes, the characters between them.
#' @return A `domainome`.
#' @noRd
read_wide <- function(source, key, in_rows, is_text = FALSE, members = "") {
  header <- table_header(source)
  names <- header$names
  words <- plain_words(names)
  is_total <- grepl(total_words, words) & seq_along(names) != key
  known <- is_text | is_total | seq_along(names) == key | !nzchar(names) |
    in_rows & grepl(numeric_metadata, words) | names %in% source$settings$metadata
  scan <- function(is_text, ...) scan_table(source, is_text, key, !in_rows, members, ...)
  # The first rows suggest which columns are text, and the whole table decides.
  text_in <- function(table) known | holds_text(table, grepl(descriptive_words, words))
  is_text <- text_in(scan(known, max_rows = 20))
  table <- scan(is_text)
  if (!identical(text_in(table), is_text)) {
    is_text <- text_in(table)
    table <- scan(is_text)
  }
  check_scan(source, table)
  if (!nzchar(members)) check_ending(source, table, is_text)
  check_columns(source, table, is_text, key)
  check_totals(source, table, is_text, is_total, in_rows)

  margins <- if (in_rows) c("genome", "class") else c("class", "genome")
  rows <- numbered(margins[1], length(table$line))
  if (key > 0) {
    rows[[1]] <- check_table_names(
      source, table$texts[[key]], margins[1], table$line, key
    )
  }
  described <- setdiff(which(is_text & !is_total & nzchar(names)), key)
  if (length(described) > 0) {
    note(source, "Set aside as metadata: {.val {names[described]}}.")
  }
  rows[make.unique(c(margins[1], names[described]))[-1]] <- table$texts[described]
  columns <- numbered(margins[2], sum(!is_text))
  columns[[1]] <- check_table_names(
    source, names[!is_text], margins[2], header$line, which(!is_text)
  )
  note(source, "Genomes are in {if (in_rows) 'rows' else 'columns'}.")
  if (in_rows) {
    new_domainome(table$counts, rows, columns)
  } else {
    new_domainome(table$counts, columns, rows)
  }
}

#' Refuse a table whose header does not cover its counts
#' @param source Environment from `open_source()`.
#' @param table List from `scan_table()`.
#' @param is_text Logical vector, by column.
#' @param key Number: the column of names.
#' @return `NULL`.
#' @noRd
check_columns <- function(source, table, is_text, key) {
  header <- table_header(source)
  if (all(is_text)) fail_unknown(source)
  unnamed <- !nzchar(header$names) & table$blanks < length(table$line)
  unnamed[key] <- FALSE
  # An unnamed first column holds row numbers, as pandas and R write them.
  if (unnamed[1]) note(source, "Set aside the unnamed first column.")
  for (column in setdiff(which(unnamed), 1)) {
    fail_in(source, "the column has values but no name.", header$line, column)
  }
  if (lacks_header(source, header$names[!is_text], header$names[max(key, 1)])) {
    fail_in(source, "the line holds counts where a header should be.", header$line)
  }
}

#' Whether a header of numbers is really the first row of counts
#' @param source Environment from `open_source()`.
#' @param counted Character vector: the headers of the columns of counts.
#' @param corner String: the header of the column of names.
#' @return Logical.
#' @noRd
lacks_header <- function(source, counted, corner) {
  names_margin <- !is.na(margin_named(corner)) ||
    plain_words(corner) %in% c("", "id", "name")
  doubtful <- c(
    source$settings$genomes == "auto", table_header(source)$titles > 0, "0" %in% counted
  )
  !names_margin && any(doubtful) && all(fits_field(counted, "number", NULL))
}

#' Report the totals that were set aside, and warn if they do not add up
#' @inheritParams check_columns
#' @param is_total Logical vector, by column.
#' @param in_rows Logical: are the genomes in rows?
#' @return `NULL`.
#' @noRd
check_totals <- function(source, table, is_text, is_total, in_rows) {
  compare <- function(stated, by_row, what) {
    sums <- if (by_row == in_rows) Matrix::rowSums else Matrix::colSums
    note(source, "Set aside the totals in {what}.")
    if (any(as_numbers(stated) != sums(table$counts), na.rm = TRUE)) {
      caution("{source$path}: the totals in {what} are not the sums of the counts.")
    }
  }
  for (column in which(is_total)) {
    compare(table$texts[[column]], TRUE, paste("column", column))
  }
  for (line in table$total_lines) {
    cells <- line_at(source, line, find_separator(source))
    compare(cells[which(!is_text)], FALSE, paste("line", line))
  }
}
