# What a history assumes before it sees a table, and what it learns of that from it.
#
# The logarithms of a branch's three amounts (rate times length) are normal about a line
# in the logarithm of its length. The lines, and the covariance of the three, are learnt.

#' @param lengths Double vector: the branches'.
#' @param point Double vector: the start of a search, with shared rates.
#' @return List. The `centre` of each branch's coordinates, before the lines are fitted;
#'   a `basis`, whose outer product takes the lines' share of the deviations from it; and
#'   the `covariance` of what is left.
#' @noRd
new_prior <- function(lengths, point) {
  # A length next to 0 says that no substitution was seen, not that no class changed.
  spans <- log(lengths + 0.01 * mean(lengths))
  lines <- cbind(1, spans - mean(spans))
  # The lines' levels are all but free. Their slopes are 1, give or take a half.
  precision <- crossprod(lines) + diag(c(0.02, 4))
  list(
    centre = outer(point[1:3], spans - log(lengths), `+`), covariance = diag(3),
    basis = lines %*% backsolve(chol(precision), diag(2))
  )
}

#' @param point Double vector.
#' @param prior List, from `new_prior()`.
#' @return Matrix: how far each branch's three coordinates lie from their lines.
#' @noRd
branch_deviations <- function(point, prior) {
  away <- point[seq_along(prior$centre)] - prior$centre
  away - tcrossprod(away %*% prior$basis, prior$basis)
}

#' @inheritParams branch_deviations
#' @return Double vector: the prior precisions of the coordinates after the branches'.
#' @noRd
other_precisions <- function(point, prior) {
  1 / c(3, 2, rep_len(trait_spreads, length(point) - length(prior$centre) - 2))^2
}

#' @inheritParams branch_deviations
#' @return List: the `value`, up to a constant, and its `gradient`.
#' @noRd
log_prior <- function(point, prior) {
  branches <- seq_along(prior$centre)
  away <- c(point[branches] - prior$centre, point[-branches])
  gradient <- -c(
    solve(prior$covariance, branch_deviations(point, prior)),
    other_precisions(point, prior) * away[-branches]
  )
  list(value = sum(away * gradient) / 2, gradient = gradient)
}

#' The prior's precision matrix, for some branches and perhaps the other coordinates
#' @param rows Integer vector: coordinates, those of whole branches first.
#' @inheritParams branch_deviations
#' @return Matrix.
#' @noRd
prior_precision <- function(rows, point, prior) {
  rated <- which(rows <= length(prior$centre))
  basis <- prior$basis[unique((rows[rated] + 2) %/% 3), , drop = FALSE]
  others <- other_precisions(point, prior)[rows[-rated] - length(prior$centre)]
  precision <- diag(c(0 * rated, others))
  precision[rated, rated] <- (diag(nrow(basis)) - tcrossprod(basis)) %x%
    solve(prior$covariance)
  precision
}

#' One step of expectation and maximisation for the branches' covariance
#' @inheritParams branch_deviations
#' @param doubt Matrix: the sum over branches of their posterior covariances.
#' @return List, as `prior`.
#' @noRd
learn_prior <- function(prior, point, doubt) {
  away <- branch_deviations(point, prior)
  # Two made-up branches keep a small tree's covariance from collapsing.
  prior$covariance <- (tcrossprod(away) + doubt + diag(3)) / (ncol(away) + 2)
  prior
}
