# Asking a report's questions in turn, and saying how far it has got.

#' @inheritParams run_code
#' @return `NULL`.
#' @noRd
ask_questions <- function(run) {
  x <- run$values$x
  minutes <- estimated_seconds(x, !is.null(run$values$tree)) / 60
  if (minutes >= 0.75) {
    inform("A table of this size takes roughly {ceiling(minutes)} minute{?s}.")
  }
  start <- Sys.time()
  for (question in report_questions) {
    if (question$is_possible(run$values)) {
      seconds <- round(as.numeric(Sys.time() - start, units = "secs"))
      inform(sprintf(
        "[%d:%02d] {in_own_words(question$title, table_words(x))}", seconds %/% 60,
        seconds %% 60
      ))
      ask(run, question$title, question$answer(run))
    }
  }
}

#' A guess at a report's time on one thread, which is good to a factor of about two
#'
#' The work on a tree grows with the cells of the distinct profiles. A cell of counts
#' costs more than one of presence, and the more the larger the counts are.
#' @param x A `domainome`.
#' @param has_tree Logical.
#' @return Number.
#' @noRd
estimated_seconds <- function(x, has_tree) {
  cells <- nrow(x) * as.double(length(distinct_columns(x$counts, rownames(x))$column))
  on_tree <- if (is_binary(x)) 1e-5 else 2e-4 * mean(c(x$counts@x, 1))
  10 + cells * (2e-6 + has_tree * on_tree)
}
