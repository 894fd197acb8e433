# Tables that hold only presence and absence.

#' @param x A `domainome`.
#' @return Logical: does it hold only 0 and 1?
#' @noRd
is_binary <- function(x) max(x$counts@x, 0) == 1

#' @inheritParams is_binary
#' @return `x`, with 1 for every count above 0.
#' @noRd
as_presence <- function(x) {
  if (!is_binary(x)) x$counts@x[] <- 1
  x
}

#' Warn that a call needs copies
#' @param outcome String, for cli: what follows.
#' @param hint String or `NULL`: what to do.
#' @return `NULL`.
#' @noRd
caution_no_copies <- function(outcome, hint = NULL) {
  caution(
    c(paste0("Presence and absence say nothing of copies, so ", outcome, "."), i = hint),
    class = "domainome_no_copies"
  )
}

#' Warn if a model of class sizes is to be fitted to a table of presence and absence
#' @inheritParams is_binary
#' @return `x`.
#' @noRd
caution_if_binary <- function(x) {
  if (nrow(x) > 1 && is_binary(x)) {
    caution_no_copies(
      "this fit of a table with only 0 and 1 will mislead",
      "{.fn fit_pangenome} fits such a table."
    )
  }
  x
}
