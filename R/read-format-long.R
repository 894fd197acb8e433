# Any long table: a row for each genome and class with its count, or else a row
# for each domain.

count_words <- paste0(
  "^(n|counts?|copies|copynumber|number|num|hits|abundance|value|freq|frequency|size|",
  "domains|genes|members)$"
)

#' The columns of a long table
#' @param source Environment from `open_source()`.
#' @return List: `pair`, the two columns of names; `margins`, what their headers
#'   say of each; `count`, perhaps empty. `NULL` if the table is not long.
#' @noRd
long_roles <- function(source) {
  names <- table_header(source)$names
  if (length(names) < 2 || length(names) > 30) {
    return(NULL)
  }
  count <- grep(count_words, plain_words(names))
  named <- replace(margin_named(names), count, NA)
  sample <- scan_table(source, rep(TRUE, length(names)), max_rows = 200)
  used <- nzchar(names) & sample$blanks < max(length(sample$line), 1)
  numeric <- which(used & !holds_text(sample) & is.na(named) &
                     !names %in% source$settings$metadata)
  pair <- match(c("genome", "class"), named)
  if (anyNA(pair)) pair <- unnamed_pair(sample, setdiff(which(used), numeric), count)
  if (length(count) == 0 && sum(used) == 3) count <- numeric
  if (length(pair) == 2 && (length(count) == 1 || length(numeric) == 0)) {
    shown <- vapply(sample$texts[pair], margin_shown, "")
    list(
      pair = pair, margins = ifelse(is.na(named[pair]), shown, named[pair]), count = count
    )
  }
}

#' Two columns of text that no header names are a long table's if one repeats
#' @param sample List from `scan_table()`.
#' @param columns,count Integer vectors: the columns of text, and of counts.
#' @return Integer vector of two, or `NULL`.
#' @noRd
unnamed_pair <- function(sample, columns, count) {
  if (length(columns) != 2 || length(sample$texts) > 3) {
    return(NULL)
  }
  repeats <- vapply(sample$texts[columns], anyDuplicated, 1) > 0
  if (length(sample$texts) == 3 && (repeats[1] || length(count) == 1)) columns
}

#' @param source Environment from `open_source()`.
#' @return Logical.
#' @noRd
is_long <- function(source) !is.null(long_roles(source))

#' @param source Environment from `open_source()`.
#' @return List of one `domainome`.
#' @noRd
read_long <- function(source) {
  roles <- long_roles(source)
  if (is.null(roles)) {
    fail_in(source, "a long table needs the columns genome, class and count.")
  }
  first <- roles$margins[1]
  if (is.na(first)) first <- other_margin(roles$margins[2])
  if (is.na(first)) {
    first <- decide_margin(
      source, NA, "whether its first column names genomes (\"rows\") or classes"
    )
  }
  pair <- if (first == "genome") roles$pair else rev(roles$pair)
  names <- table_header(source)$names
  is_text <- !seq_along(names) %in% roles$count
  table <- check_scan(source, scan_table(source, is_text, min(pair)))
  check_ending(source, table, is_text)
  drop_count(source, "rows of totals", length(table$total_lines))
  unused <- names[-c(pair, roles$count)]
  if (any(nzchar(unused))) note(source, "Set aside: {.val {unused[nzchar(unused)]}}.")
  note(
    source, "Genomes are in {.val {names[pair[1]]}}, classes in {.val {names[pair[2]]}}."
  )

  margins <- Map(function(column, margin) {
    check_table_names(source, table$texts[[column]], margin, table$line, column, FALSE)
  }, pair, c("genome", "class"))
  count <- if (all(is_text)) rep(1, length(table$line)) else table$counts[, 1]
  x <- from_long(margins[[1]], margins[[2]], count)
  repeats <- sum(count > 0) - length(x$counts@x)
  if (all(is_text)) {
    note(source, "Each row is one domain.")
  } else if (repeats > 0) {
    caution("{source$path}: added up {repeats} row{?s} with a repeated genome and class.")
  }
  list(table = x)
}
