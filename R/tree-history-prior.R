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

# The medians of the steps' amounts. Most genomes are nearly as they seem.
step_medians <- c(retention = 0.5, completeness = 0.01, surplus = 0.01)

#' The prior of the steps that are estimated
#' @param spec List, from `history_spec()`.
#' @param held Logical: keep them at their first values? Until there are categories,
#'   nothing tells a step from its branch's rates.
#' @return List of double vectors: the `centre` and `spread` of each one's logarithm.
#' @noRd
step_prior <- function(spec, held = FALSE) {
  centre <- if (held) spec$moved$amount else step_medians[spec$moved$parameter]
  list(centre = log(unname(centre)), spread = rep(if (held) 0.01 else 2, length(centre)))
}

#' A prior that keeps a refit on part of a table near the history of the whole
#'
#' It stands for what the other genomes and classes say. Without it, fast categories drift
#' towards huge ancestors.
#' @param rates List, as from `model_rates()`: the history's.
#' @inheritParams step_prior
#' @return List, as from `new_prior()`, with the priors of the `others`.
#' @noRd
anchored_prior <- function(rates, spec) {
  point <- as_point(rates, spec)
  branches <- seq_len(3 * length(spec$node))
  steps <- step_prior(spec)
  spreads <- c(0.5, 0.5, steps$spread, rep(0.2, length(rates$categories)))
  list(
    centre = matrix(point[branches], 3), covariance = diag(0.25, 3),
    basis = matrix(0, length(spec$node), 1), others = list(
      centre = replace(point[-branches], 2 + seq_along(steps$centre), steps$centre),
      precision = 1 / spreads^2
    )
  )
}

#' @inheritParams branch_deviations
#' @return List of double vectors: the `centre` and the `precision` of the coordinates
#'   after the branches'.
#' @noRd
other_priors <- function(point, prior) {
  if (!is.null(prior$others)) {
    return(prior$others)
  }
  traits <- length(point) - length(prior$centre) - 2 - length(prior$steps$centre)
  list(
    centre = c(0, 0, prior$steps$centre, numeric(traits)),
    precision = 1 / c(3, 2, prior$steps$spread, rep_len(trait_spreads, traits))^2
  )
}

#' @inheritParams branch_deviations
#' @return List: the `value`, up to a constant, and its `gradient`.
#' @noRd
log_prior <- function(point, prior) {
  branches <- seq_along(prior$centre)
  others <- other_priors(point, prior)
  away <- point - c(prior$centre, others$centre)
  gradient <- -c(
    solve(prior$covariance, branch_deviations(point, prior)),
    others$precision * away[-branches]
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
  others <- other_priors(point, prior)$precision[rows[-rated] - length(prior$centre)]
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
