# A table's header, and what its first rows show of each column.

#' @param source Environment from `open_source()`.
#' @param at Number: which of the first records is the header; `NULL` if none is.
#' @param width Number of fields in the rows.
#' @return List: the columns' `names` and `words`, the header's `cells` and `line` (0 for
#'   none), the number of `titles` above it, and the `dialect` of the body.
#' @noRd
header_at <- function(source, at = NULL, width = 0) {
  head <- first_records(source)
  if (is.null(at)) {
    width <- max(lengths(first_rows(source, count = 1000)), 1)
    return(list(names = as.character(seq_len(width)), words = character(width), line = 0,
                titles = 0, dialect = new_dialect(find_separator(source), 1, width)))
  }
  cells <- head$records[[at]]
  # R's write.table() leaves out the corner.
  names <- c(if (length(cells) == width - 1) "", sub("^#\\s*", "", cells[1]), cells[-1])
  list(
    names = trimws(names), words = plain_words(names),
    cells = cells[seq_len(max(which(nzchar(cells))))],
    line = head$line[at], titles = sum(!head$comment[seq_len(at - 1)]),
    dialect = new_dialect(find_separator(source), head$next_line[at], length(names))
  )
}

#' @inheritParams header_at
#' @param marks Character vector of regular expressions, or `NULL`.
#' @return List from `header_at()`: the first record to have all those words; or `NULL`.
#' @noRd
find_header <- function(source, marks) {
  records <- if (length(marks) > 0) first_records(source)$records
  at <- seq_along(records)
  for (mark in marks) {
    source$words <- source$words %||% lapply(lapply(records, unique), plain_words)
    found <- matches_word(unlist(source$words[at]), mark)
    at <- unique(rep(at, lengths(source$words[at]))[found])
  }
  below <- records[at[1] + 1][[1]]
  if (length(at) > 0) header_at(source, at[1], length(below) * identical(below[1], "1"))
}

#' @inheritParams header_at
#' @return List from `header_at()`: the first record that is as wide as a header should
#'   be, unless the plan has another; or `NULL`.
#' @noRd
table_header <- function(source) {
  if (!is.null(source$header)) {
    return(source$header)
  }
  head <- first_records(source)
  widths <- lengths(head$records)
  used <- vapply(head$records, function(cells) max(which(nzchar(cells))), 1)
  filled <- vapply(head$records, function(cells) sum(nzchar(cells)), 1)
  width <- usual_width(widths[!head$comment | all(head$comment)])
  # A title fills a cell or two. A header may lack the name of its first column.
  fits <- widths >= max(width - 1, 2) &
    (filled > 2 | filled >= pmin(width, max(used[!head$comment], 0)) - 1) &
    !(filled == 1 & used == 1 & widths > 1) & (!head$comment | widths == width)
  at <- c(which(fits & !head$comment), Inf)[1]
  marked <- which(fits & head$comment & seq_along(fits) < at)
  # A comment is the header only if a row follows it.
  if (length(marked) > 0 && (at == Inf || any(is_number(head$records[[at]][-1])) ||
                               is_row(head$records[[at]], head$records[-seq_len(at)]))) {
    at <- max(marked)
  }
  at <- at + is_stand_in(head$records[seq_along(fits) >= at], fits[at + 1])
  source$header <- if (at < Inf && width > 1) header_at(source, at, width)
}

#' A spreadsheet or R may put `Column1, Column2` or `V1, V2` above a table's own header
#' @param records List of character vectors: a header, and the records after it.
#' @param fits Logical or `NA`: is the second as wide as a header should be?
#' @return Logical: is the first such a line, and the second no row?
#' @noRd
is_stand_in <- function(records, fits) {
  if (length(records) < 3 || !fits) {
    return(FALSE)
  }
  cells <- records[[1]][nzchar(records[[1]])]
  numbers <- as_numbers(pick_id(cells, "^(?i:Column ?|Field|V|X)([0-9]+)$"))
  identical(numbers, as.double(seq_along(cells))) &&
    !is_row(records[[2]], records[-(1:2)])
}

#' @inheritParams header_at
#' @return List from `header_at()`, which is of no header if the first line is a row.
#' @noRd
likely_header <- function(source) {
  header <- table_header(source)
  head <- first_records(source)
  header <- header %||% if (!all(head$comment)) header_at(source, which.min(head$comment))
  below <- head$records[head$line > header$line & !head$comment]
  if (is.null(header) || is_row(header$names, below)) header_at(source) else header
}

#' @param cells Character vector: a record.
#' @param below List of the records after it.
#' @return Logical: is it like those, and so no header?
#' @noRd
is_row <- function(cells, below) {
  shape <- function(text) name_shape(replace(text, is_number(text), "0"))
  below <- Filter(function(row) !identical(row, cells), below)
  votes <- vapply(utils::head(seq_along(cells), 30), function(at) {
    others <- setdiff(vapply(below, `[`, "", at), c(NA, absent_cells))
    has_digit <- grepl("[0-9]", c(cells[at], others))
    if (all(grepl(any_accession, utils::head(c(cells[at], others), 2), perl = TRUE))) {
      return(1e3)
    }
    differs <- all(has_digit[-1] != has_digit[1]) | all(is_number(others))
    is_odd <- any(cells[at] == "" & at == 1, !is.na(margin_named(cells[at])),
                  !cells[at] %in% absent_cells & length(others) > 0 & differs)
    if (shape(cells[at]) %in% shape(others)) 1 else all(has_digit) - 0.5 - 30 * is_odd
  }, 1)
  sum(votes) > 0 && !(length(below) == 0 && any(!is.na(margin_named(cells))))
}

# As is_absent() in src/core/read/text.h.
absent_cells <- c("", "-", "*", ".", "NA", "N/A", "NaN", "nan", "None")

#' @inheritParams header_at
#' @param header List from `header_at()`.
#' @return List: the `header`; matrices of the first rows' `cells`, and of which one
#'   `is_filled`; any marks of `presence`, which the cells have as 1 and 0; and vectors by
#'   column, as the code names them.
#' @noRd
sample_columns <- function(source, header) {
  if (identical(source$sample$header, header)) {
    return(source$sample)
  }
  head <- first_records(source, count = 1000)
  names <- header$names
  is_header <- function(row) identical(row[seq_along(header$cells)], header$cells)
  rows <- Filter(Negate(is_header), head$records[head$line > header$line & !head$comment])
  cells <- unlist(lapply(rows, `[`, seq_along(names)))
  cells <- matrix(as.character(cells), ncol = length(names), byrow = TRUE)
  cells[is.na(cells)] <- ""
  presence <- find_presence(cells)
  cells[, presence$at] <- as.integer(tolower(cells[, presence$at]) == presence$present)
  is_filled <- array(!cells %in% absent_cells, dim(cells))
  numbers <- colSums(array(is_number(cells), dim(cells)))
  is_text <- colSums(is_filled) - numbers > 9 * numbers
  # Of a wide table's many columns, the first and those of text are looked into.
  looked <- union(utils::head(seq_along(names), 30), utils::head(which(is_text), 50))
  each <- function(default, f) {
    found <- vapply(looked, function(at) f(cells[is_filled[, at], at]), default)
    replace(rep(default, length(names)), looked, found)
  }
  is_fraction <- function(x) abs(as_numbers(x) - round(as_numbers(x))) > 1e-6
  column_kind <- function(x) {
    kinds <- accession_kind(utils::head(x, 200))
    c(names(which.max(table(kinds)))[mean(is.na(kinds)) < 0.5], NA_character_)[1]
  }
  source$sample <- list(
    header = header, names = names, words = header$words, cells = cells,
    is_filled = is_filled, numbers = numbers, is_text = is_text, presence = presence,
    lists_genes = is_text & each(FALSE, lists_genes),
    is_numeric = !is_text & numbers > 0 & !names %in% source$settings$metadata,
    named = margin_named(names), is_measure = names_measure(names),
    shown = each(NA_character_, margin_shown), kind = each(NA_character_, column_kind),
    repeats = each(0, function(x) sum(duplicated(x))),
    is_serial = !is_text & each(FALSE, function(x) is_serial(as_numbers(x))),
    is_whole = each(TRUE, function(x) !isTRUE(mean(is_fraction(x)) > 0.2)),
    # Nearly every genome has some class twice or less, and every class some genome.
    is_small = each(TRUE, function(x) any(as_numbers(x) %in% 0:2))
  )
}

#' @param cells Character matrix: some rows of a table.
#' @return List: the element of `presence_marks` that fills most of the columns, and
#'   several, which are `at` those positions; or `NULL`.
#' @noRd
find_presence <- function(cells) {
  words <- unique(c(cells))
  lower <- tolower(words)
  count <- function(marks) colSums(array(cells %in% words[lower %in% marks], dim(cells)))
  for (marks in Filter(function(marks) marks$present %in% lower, presence_marks)) {
    is_marked <- count(c(unlist(marks), "")) == nrow(cells) & count(unlist(marks)) > 0
    if (mean(is_marked) > 0.5 && sum(is_marked & count(marks$present) > 0) > 1) {
      return(c(marks, at = list(which(is_marked))))
    }
  }
}

#' @param cells Character vector: a column's filled cells.
#' @return Logical: do they list names with commas, none of them twice?
#' @noRd
lists_genes <- function(cells) {
  names <- trimws(unlist(split_cells(cells, ",")))
  length(names) > length(cells) && !anyDuplicated(names) &&
    all(grepl("^\\S*[0-9]\\S*$", names, perl = TRUE)) &&
    !any(grepl(paste0("GO:|", any_accession), names, perl = TRUE))
}

#' @param values Numeric vector.
#' @return Logical: do they number rows, or name things, sooner than count them?
#' @noRd
is_serial <- function(values) {
  steps <- diff(values)
  length(values) >= 3 && !anyNA(values) && any(
    length(values) >= 10 & all(steps == 1), min(values) > 1e7,
    min(values) > 1000 & all(steps >= 0) & stats::median(steps) <= 10
  )
}
