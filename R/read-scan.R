# Scanning a delimited table: its counts, and their faults.

# In the order of CellKind in src/core/read/cell.h.
cell_faults <- c(
  count = "", blank = "", word = "is not a number",
  failed = "is a formula, an error or a missing value, not a count",
  fraction = "is not a whole number", negative = "is negative",
  huge = "is too large to be counted exactly",
  grouped = "is either a fraction or has a thousands separator",
  ambiguous = "is ambiguous: its mark may be a decimal or a thousands separator"
)

#' Read a table's body
#' @param source Environment from `open_source()`.
#' @param is_text Logical vector: which columns are text, not counts.
#' @param key Number: the column in which a row may be called Total, or 0.
#' @param transpose Logical: make the file's rows the matrix's columns?
#' @param lists List from `gene_lists()` if the program lists genes, else `NULL`.
#' @param max_rows Number.
#' @param presence List from `find_presence()`, or `NULL`.
#' @return List: the sparse `counts`, the `texts` in a list by column (`NULL` for
#'   counts), each row's `line`, each column's `filled` cells, and tallies and faults.
#' @noRd
scan_table <- function(source, is_text, key = 0, transpose = FALSE, lists = NULL,
                       max_rows = 2e9, presence = NULL) {
  header <- table_header(source)
  layout <- list(
    column = ifelse(is_text, -1L, cumsum(!is_text) - 1L), transpose = transpose,
    key = key, copies = lists$copies %||% "", fragments = lists$fragments %||% "",
    may_be_absent = !is.null(lists), max_rows = max_rows, header_line = header$line,
    present = as.character(presence$present), absent = as.character(presence$absent)
  )
  # Planning and reading share the last scan.
  if (identical(source$scan$layout, layout)) {
    return(source$scan)
  }
  source$scan <- NULL
  table <- scan_source(source, cpp_read_table, header$dialect, layout)
  table$counts <- sparse_from_slots(
    table, if (transpose) sum(!is_text) else length(table$line)
  )
  texts <- vector("list", length(is_text))
  texts[is_text] <- lapply(table$texts, function(text) trimws(decode(source, text)))
  filled <- if (transpose) row_cells(table$counts) else diff(table$p)
  table[c("texts", "is_text", "layout", "filled")] <-
    list(texts, is_text, layout, replace(numeric(length(is_text)), !is_text, filled))
  source$scan <- table
}

#' Stop at the first fault that a scan found
#' @param source Environment from `open_source()`.
#' @param table List from `scan_table()`.
#' @param has_zeros Logical: may it spell out zeros, so that an open end is a cut?
#' @return `table`.
#' @noRd
check_scan <- function(source, table, has_zeros = FALSE) {
  names <- table_header(source)$names
  fault <- table$fault
  misfit <- table$misfit
  # Only where one column of several is at fault can the rest be counts.
  faulty <- table$faults[!table$is_text] > 0
  if (length(fault) > 0) {
    fail_in(
      source, "{excerpt(fault$text)} {cell_faults[[fault$kind]]}.",
      fault$line, fault$field, names[fault$field],
      hint = if (fault$kind >= 8) {
        "Save the counts as plain digits."
      } else if (sum(faulty) == 1 && length(faulty) > 1) {
        "If this column holds no counts, name it in {.arg metadata}."
      }
    )
  }
  source$offers <- NULL
  if (length(misfit) > 0) {
    if (nzchar(misfit$text)) {
      fail_in(source, "{excerpt(misfit$text)} {beyond_header}", misfit$line, misfit$field)
    }
    fail_short(source, misfit$line, misfit$field - 1, length(names), table$at_end)
  }
  if (length(table$line) == 0) fail_in(source, "the table has a header but no rows.")
  last <- length(names)
  if (all(has_zeros, !table$is_text[last], sum(table$blanks[!table$is_text]) == 1,
          utils::tail(source$bytes, 1) == charToRaw(find_separator(source)))) {
    fail_short(source, max(table$line), last - 1, last, TRUE)
  }
  drop_count(source, "comment lines in the table", table$comments)
  drop_count(source, "title or header lines", source$header$titles + table$headers)
  table
}

#' Check a table's names of genomes or classes
#' @param source Environment from `open_source()`.
#' @param names Character vector.
#' @param margin String: `"genome"` or `"class"`.
#' @param line,column Numeric vectors, recycled, or `NULL`: where each name stands.
#' @param once Logical: must each name occur once? Repeated classes are then kept
#'   apart, with a warning.
#' @return Character vector.
#' @noRd
check_table_names <- function(source, names, margin, line, column, once = TRUE) {
  repeated <- unique(names[duplicated(names) & nzchar(names)])
  if (once && margin == "class" && length(repeated) > 0) {
    caution("{source$path}: {length(repeated)} class name{?s} {?is/are} repeated, as
             {excerpt(repeated[1])} is. The repeats were kept apart, with a suffix.")
    names[nzchar(names)] <- make.unique(names[nzchar(names)])
  }
  at <- which(!nzchar(names) | once & duplicated(names))[1]
  if (!is.na(at)) {
    problem <- c("the name of a {margin} is missing.",
                 "the {margin} name {excerpt(names[at])} is repeated.")
    place <- function(numbers) if (!is.null(numbers)) rep_len(numbers, length(names))[at]
    fail_in(source, problem[1 + nzchar(names[at])], place(line), place(column))
  }
  names
}
