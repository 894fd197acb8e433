# A class's change over several branches together.

#' The nodes whose branches are to be tested
#' @param branches Any object: the user's argument.
#' @param fit A `domainome_tree_fit`.
#' @param layout List, from `table_layout()`.
#' @return Rising integer vector.
#' @noRd
rapid_nodes <- function(branches, fit, layout) {
  if (is.null(branches)) {
    return(rated_nodes(layout))
  }
  labels <- node_labels(fit$tree)
  if (is.factor(branches)) branches <- as.character(branches)
  if (length(branches) == 0) fail("{.arg branches} names no branch.")
  if (is.character(branches) && !anyNA(branches)) {
    branches <- vapply(branches, named_node, 1, "`branches`", fit)
  }
  wrong <- if (is.numeric(branches)) setdiff(branches, seq_along(labels)) else branches
  if (length(wrong) > 0) {
    fail("{.arg branches} must hold nodes' labels, or their numbers from 1 to
          {length(labels)}, not {describe(wrong)}.")
  }
  unrated <- setdiff(branches, rated_nodes(layout))
  if (length(unrated) > 0) {
    fail(c(
      "{.arg branches} has {.val {few(labels[unrated])}}, where no change can be seen.",
      i = "A branch needs a length and a genome below it. The root has no branch."
    ))
  }
  sort(unique(as.integer(branches)))
}

#' Test the classes of one range of totals on all their branches at once
#' @param measured List, from `measure_range()`, with every branch.
#' @return Matrix with a column for each class, and the rows: the number of the leading
#'   branch, the change, its p-value, the branches that grew and that shrank, and the
#'   p-value for a change on more than one.
#' @noRd
judge_together <- function(measured) {
  changes <- matrix(measured$values[2, , ], ncol(measured$values))
  evidence <- signed_surprise(measured$values)
  null <- signed_surprise(measured$null)
  total <- colSums(evidence)
  null_total <- colSums(null)
  way <- ifelse(total < 0, -1, 1)
  p <- summed_p_values(abs(total), abs(null_total), nrow(null))
  # If only one branch changed, the test that leaves it out has a true null.
  shared <- p
  for (k in seq_len(nrow(null))) {
    shared <- pmax(shared, summed_p_values(
      way * (total - evidence[k, ]), abs(null_total - null[k, ]), nrow(null) - 1
    ))
  }
  rbind(
    max.col(way * t(evidence), "first"), colSums(changes), p, colSums(changes >= 0.5),
    colSums(changes <= -0.5), shared,
    deparse.level = 0
  )
}

#' A branch's surprise, in the direction of its change
#'
#' Less than one copy counts in part, or a class that stood still against the odds would
#' take its direction from a rounding error.
#' @param values Array of a branch's number, change and surprise, by branch and class.
#' @return Matrix, by branch and class.
#' @noRd
signed_surprise <- function(values) {
  matrix(pmin(pmax(values[2, , ], -1), 1) * values[3, , ], ncol(values))
}

#' @param sums,null Numeric vectors: observed and simulated sums of surprises.
#' @param terms Number of branches in each sum.
#' @return Numeric vector.
#' @noRd
summed_p_values <- function(sums, null, terms) {
  # A sum's tail falls more slowly than one term's, but ever faster. So the pace of its
  # last tenth errs on the safe side further out.
  top <- utils::tail(sort(null), max(length(null) %/% 10, 20) + 1)
  surprise_p_values(sums, null, terms, max(mean(top[-1] - top[1]), 1, na.rm = TRUE))
}
