# How the package's own format spells a cell.

# From a column's cells, and its levels or time zone, to its values.
column_types <- list(
  character = function(text, extra) text,
  logical = function(text, extra) as.logical(text),
  integer = function(text, extra) as.integer(replace(text, grepl("[.]", text), "?")),
  numeric = function(text, extra) as.double(text),
  factor = function(text, extra) factor(text, decode_levels(extra)),
  ordered = function(text, extra) factor(text, decode_levels(extra), ordered = TRUE),
  Date = function(text, extra) as.Date(text, "%Y-%m-%d"),
  POSIXct = function(text, extra) .POSIXct(as.double(text), if (length(extra)) extra)
)

#' Line breaks in a header line's text are written as %0A and %0D
#' @param text Character vector.
#' @return Character vector.
#' @noRd
encode_levels <- function(text) {
  gsub("\r", "%0D", gsub("\n", "%0A", gsub("%", "%25", text)))
}

decode_levels <- function(text) {
  gsub("%25", "%", gsub("%0A", "\n", gsub("%0D", "\r", text)))
}

#' Guard text against a spreadsheet, which would run `=A1` and shorten `007`
#'
#' An apostrophe goes before such text, and marks the empty string. `NA` is an
#' empty cell.
#' @param text Character vector.
#' @return Character vector.
#' @noRd
guard <- function(text) {
  risky <- grepl("^([-=+@#'\\s]|0[0-9]|$)", text, perl = TRUE)
  text[risky] <- paste0("'", text[risky])
  replace(text, is.na(text), "")
}

unguard <- function(text) {
  text[!nzchar(text)] <- NA
  guarded <- which(startsWith(text, "'"))
  replace(text, guarded, substring(text[guarded], 2, .Machine$integer.max))
}

#' Quote the cells that need it
#' @param text Character vector.
#' @return Character vector.
#' @noRd
quote_cells <- function(text) {
  needs <- grepl("[\"\r\n\t,;]|^[ \u00a0]|[ \u00a0]$", text)
  text[needs] <- paste0("\"", gsub("\"", "\"\"", text[needs]), "\"")
  text
}
