# What a history assumes before it sees a table, and what it learns of that from it.
# vignette("history-model") writes it out. The terms on sizes are in tree-history-sizes.R.

#' @param spec List, from `history_spec()`.
#' @inheritParams usual_size_change
#' @return List. For the logarithms of the branches' rates: their `centre`; a `basis`
#'   whose product with its transpose takes them to the posterior mean of their
#'   regression; and their `covariance` about that. For the steps' amounts: each
#'   `step_median` and `step_sd`. For each node, the growth that its genome duplications
#'   have `allowed`. And the usual `size_change`.
#' @noRd
new_prior <- function(spec, table, layout) {
  predictors <- cbind(
    level = 1, length = log(spec$span) - mean(log(spec$span)),
    tip = (spec$node %in% table$tip) - 0.5
  )
  precision <- crossprod(predictors) + diag(1 / setting("regression_sd")^2)
  list(
    centre = -log(spec$height),
    basis = predictors %*% backsolve(chol(precision), diag(3)),
    covariance = diag(setting("rate_sd")^2, length(spec$law$rates)),
    step_median = unname(setting("step_median")[spec$moved$parameter]),
    step_sd = rep(setting("step_sd"), nrow(spec$moved)), allowed = event_growth(table),
    size_change = usual_size_change(table, layout)
  )
}

#' @inheritParams with_prior
#' @param spec List, from `history_spec()`.
#' @return List of two matrices by rate and branch: how far each logarithm is `away` from
#'   the centre, and its `residual` from the regression.
#' @noRd
branch_deviations <- function(state, spec) {
  at <- history_positions(spec, ncol(state$rates$categories))
  away <- matrix(state$point[c(at$branches)], nrow(at$branches)) - spec$prior$centre
  basis <- spec$prior$basis
  list(away = away, residual = away - tcrossprod(away %*% basis, basis))
}

#' The independent normal priors of the root, the steps and the categories
#' @inheritParams branch_deviations
#' @return List of double vectors over the whole point: `centre`, and `precision`, which
#'   is 0 for the branches.
#' @noRd
normal_priors <- function(state, spec) {
  at <- history_positions(spec, ncol(state$rates$categories))
  centre <- precision <- 0 * state$point
  centre[at$steps] <- log(spec$prior$step_median)
  precision[at$steps] <- 1 / spec$prior$step_sd^2
  precision[at$root] <- 1 / setting("root_sd")^2
  precision[c(at$categories)] <- 1 / setting("trait_sd")[spec$traits]^2
  centre[c(at$categories)] <- log(setting("trait_median")[spec$traits])
  if (has_jumps(state$rates)) {
    bursts <- setting("bursts")
    centre[at$burst_ratio] <- log(bursts[["ratio"]])
    precision[at$burst_ratio] <- 1 / bursts[["ratio_sd"]]^2
  }
  list(centre = centre, precision = precision)
}

#' @inheritParams with_prior
#' @return List, as from `log_prior()`.
#' @noRd
history_prior <- function(state, problem) {
  spec <- problem$spec
  normal <- normal_priors(state, spec)
  away <- state$point - normal$centre
  gradient <- -normal$precision * away
  branches <- branch_deviations(state, spec)
  rows <- c(history_positions(spec, ncol(state$rates$categories))$branches)
  away[rows] <- branches$away
  gradient[rows] <- -solve(spec$prior$covariance, branches$residual)
  terms <- list(
    list(value = sum(away * gradient) / 2, gradient = gradient),
    weight_prior(state, spec), burst_limit(state, spec), size_prior(state, problem)
  )
  total <- function(field) Reduce(`+`, lapply(terms, `[[`, field))
  list(value = total("value"), gradient = total("gradient"))
}

#' The Dirichlet prior of the categories' weights
#'
#' It credits each category with some classes, so that none is spent on one odd class.
#' @inheritParams branch_deviations
#' @return List, as from `log_prior()`, with its `precision` matrix among the weights.
#' @noRd
weight_prior <- function(state, spec) {
  weights <- state$rates$categories["weight", ]
  rows <- history_positions(spec, length(weights))$categories["weight", ]
  each <- setting("prior_classes")
  all <- each * length(weights)
  list(
    value = each * sum(log(weights)),
    gradient = replace(0 * state$point, rows, each - all * weights),
    precision = all * (diag(weights, length(weights)) - outer(weights, weights))
  )
}

#' The term that keeps bursts rarer than duplications
#'
#' Without it, small bursts can stand in for all duplication, whose rate then falls to 0.
#' @inheritParams branch_deviations
#' @return List, as from `log_prior()`, with each coordinate's `precision`.
#' @noRd
burst_limit <- function(state, spec) {
  at <- history_positions(spec, ncol(state$rates$categories))$categories
  is_over <- seq_along(state$point) %in% at[rownames(at) == "burst", ] & state$point > 0
  precision <- is_over / setting("bursts")[["excess_sd"]]^2
  gradient <- -precision * state$point
  value <- sum(gradient * state$point) / 2
  list(value = value, gradient = gradient, precision = precision)
}

#' @inheritParams prior_blocks
#' @return List, as from `prior_blocks()`. Branches that are near each other share a
#'   block.
#' @noRd
history_blocks <- function(state, problem, for_errors) {
  spec <- problem$spec
  at <- history_positions(spec, ncol(state$rates$categories))
  normal <- normal_priors(state, spec)$precision + burst_limit(state, spec)$precision
  # The terms on sizes make the errors no smaller. The likelihood has seen the genomes'
  # sizes, and the limit on an ancestor says nothing of how much smaller it might be.
  sizes <- if (for_errors) cbind(0 * state$point) else size_slopes(state, problem)
  branches <- order(problem$layout$place[spec$node])
  count <- max(ceiling(length(at$branches) / problem$block_size), 1)
  if (count > 1 && !for_errors) {
    count <- ceiling(length(at$branches) / setting("steering_block_size"))
  }
  parts <- split(branches, ceiling(seq_along(branches) * count / length(branches)))
  shared <- c(at$root, at$burst_ratio, at$steps[is.na(spec$moved$branch)], at$categories)
  lapply(seq_len(count), function(k) {
    own <- c(at$branches[, parts[[k]]])
    # A step goes with its branch, whose rates can stand in for it.
    rows <- c(own, at$steps[spec$moved$branch %in% parts[[k]]], if (k == count) shared)
    precision <- diag(normal[rows])
    basis <- spec$prior$basis[parts[[k]], , drop = FALSE]
    precision[seq_along(own), seq_along(own)] <-
      (diag(nrow(basis)) - tcrossprod(basis)) %x% solve(spec$prior$covariance)
    if (k == count) {
      weights <- match(at$categories["weight", ], rows)
      precision[weights, weights] <-
        precision[weights, weights] + weight_prior(state, spec)$precision
    }
    list(
      rows = rows,
      precision = precision + cpp_tree_information(sizes, rep(1, ncol(sizes)), rows)
    )
  })
}

#' A step towards the likeliest covariance of the branches' rates
#'
#' It is MacKay's: the rates' squares, over the number of branches that the table
#' determines. It ends where expectation and maximisation does, and in fewer steps.
#' @inheritParams branch_deviations
#' @param curvature List, from `curvature_at()`.
#' @return Matrix with a row and a column for each rate.
#' @noRd
learn_covariance <- function(state, spec, curvature) {
  at <- history_positions(spec, ncol(state$rates$categories))
  deviations <- branch_deviations(state, spec)
  unit <- diag(nrow(at$branches))
  # The posterior variance of the rates, less the part that the regression takes up.
  variance <- rowSums(posterior_covariances(curvature, at$branches), dims = 2)
  for (line in seq_len(ncol(spec$prior$basis))) {
    along <- matrix(0, length(state$point), ncol(unit))
    along[c(at$branches), ] <- spec$prior$basis[, line] %x% unit
    variance <- variance -
      crossprod(along, apply(along, 2, newton_step, curvature = curvature))
  }
  weight <- setting("prior_branches")
  squares <- tcrossprod(deviations$residual, deviations$away) +
    weight * setting("rate_sd")^2 * unit
  # In units of the present covariance.
  factor <- t(chol(spec$prior$covariance))
  in_units <- function(matrix) forwardsolve(factor, t(forwardsolve(factor, matrix)))
  determined <- eigen((length(spec$node) + weight) * unit - in_units(variance), TRUE)
  over_root <- determined$vectors %*% (t(determined$vectors) / sqrt(determined$values))
  tcrossprod(factor %*% over_root %*% t(chol(in_units(squares))))
}
