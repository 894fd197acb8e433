# Columns of a table that are worked out from its other columns.

#' Set aside the derived columns, and say what each is
#' @inherit settle_counts params return
#' @noRd
drop_derived <- function(source, plan) {
  names <- source$header$names
  derived <- rep(NA_character_, length(names))
  without <- function() replace(plan, "is_text", list(plan$is_text | !is.na(derived)))
  # The one column that may hold fractions is a mean, if the rest bear that out.
  fault <- scan_wide(source, plan)$fault
  mean <- fault$field[names(cell_faults)[fault$kind] %in% c("fraction", "grouped")]
  derived[mean] <- "mean"
  table <- scan_wide(source, without())
  sums <- function() line_sums(table$counts, plan$in_rows)
  # A column of totals vouches for all the columns of counts.
  totals <- table$texts[c(which(plan$is_total), plan$stated)]
  is_vouched <- length(totals) > 0 && isTRUE(all(as_numbers(totals[[1]]) == sums()))
  if (length(table$fault) == 0 && !is_vouched) {
    derived[!table$is_text] <- derived_columns(table$counts, plan$in_rows)
  }
  table <- scan_wide(source, without())
  width <- sum(!table$is_text)
  is_mean <- function(x) all(abs(as_decimals(x) - sums() / width) < 0.051, width > 1)
  fits <- vapply(table$texts[mean], is_mean, NA) & length(table$line) >= 3
  if (length(table$fault) > 0 || !isTRUE(all(fits))) {
    return(plan)
  }
  for (at in which(!is.na(derived))) {
    note(source, "{.val {names[at]}} is the {derived[at]} of the other columns.")
  }
  without()
}

#' The columns that are the sum, the mean or the number of non-zero cells of the rest
#'
#' They are looked for at either end of the counts, and a sum anywhere. Totals are
#' compared first and then some rows, so only a likely set costs a pass over the table.
#' @param counts A `dgCMatrix`.
#' @param in_rows Logical: are its rows the file's? If not, its columns are.
#' @return Character vector, with an element for each of the file's columns of counts:
#'   what it is, or `NA`.
#' @noRd
derived_columns <- function(counts, in_rows) {
  totals <- line_sums(counts, !in_rows)
  width <- length(totals)
  filled <- if (in_rows) diff(counts@p) else row_cells(counts)
  ends <- expand.grid(first = 0:4, last = 0:4)
  ends <- ends[order(-rowSums(ends)), ]
  ends <- ends[rowSums(ends) %in% seq_len(max(width - 2, 0)), ]
  sets <- Map(function(first, last) c(seq_len(first), width + 1 - seq_len(last)),
              ends$first, ends$last)
  sets <- Filter(function(set) {
    sum <- sum(totals[-set])
    all(totals[set] %in% c(sum, sum / (width - length(set)), sum(filled[-set])))
  }, c(sets, if (width > 2) which.max(totals)))
  rows_of <- function(rows) {
    if (in_rows) counts[rows, , drop = FALSE] else Matrix::t(counts[, rows, drop = FALSE])
  }
  rows <- seq_len(if (in_rows) nrow(counts) else ncol(counts))
  spread <- rows[(rows - 1) %% (length(rows) %/% 20 + 1) == 0]
  some <- if (length(sets) > 0) as.matrix(rows_of(spread))
  found <- rep(NA_character_, width)
  for (set in sets) {
    if (anyNA(derivations(some, set, FALSE))) next
    kinds <- derivations(rows_of(rows), set, TRUE)
    if (!anyNA(kinds)) {
      return(replace(found, set, kinds))
    }
  }
  found
}

#' @param counts A matrix or a `dgCMatrix`, laid out as in the file.
#' @param set Integer vector of columns.
#' @param strict Logical: must the agreement be more than chance would give?
#' @return Character vector: how each comes from the other columns, or `NA`.
#' @noRd
derivations <- function(counts, set, strict) {
  rest <- counts[, -set, drop = FALSE]
  sums <- Matrix::rowSums(rest)
  filled <- Matrix::rowSums(rest > 0)
  derived <- list(
    sum = sums, mean = sums / ncol(rest), "number of non-zero cells" = filled
  )
  # A genome of single copies, or one of several that are alike, agrees by chance.
  uneven <- Matrix::rowSums(rest^2) * ncol(rest) != sums^2
  telling <- c(sum(filled > 1), sum(uneven) - 1, sum(filled > 1 & sums > filled)) >= 2 &
    nrow(rest) >= 3 & lengths(lapply(derived, unique)) > 1
  vapply(set, function(column) {
    values <- counts[, column]
    agrees <- vapply(derived, function(expected) all(expected == values), NA)
    c(names(derived)[agrees & (telling | !strict)], NA)[1]
  }, "")
}
