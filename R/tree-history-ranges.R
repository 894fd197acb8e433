# How far a history's ancestors, and its parameters, might be from their estimates.

#' What else the ancestors' sizes could be
#' @param fit List, from `settle()`.
#' @param starts List of other fits, from `portable()`.
#' @return List of double vectors, by place: the `low` and `high` ratios of other fits'
#'   sizes to this one's, and the standard `error` of the logarithm. Also the `layout`.
#' @noRd
range_factors <- function(fit, starts) {
  state <- fit$state
  problem <- local_sample(fit$problem, 1500)
  problem <- screened(problem, state$categories[, problem$engine$kept, drop = FALSE])
  # The sample stands for the whole table here.
  scale <- sum(problem$counted) / sum(problem$engine$counted)
  problem$single$stands_for <- scale * problem$single$stands_for
  curvature <- history_curvature(state, problem, 500)
  likelihood <- function(point, rates = state$rates, engine = problem$engine) {
    rates <- at_point(point, rates, problem$spec)
    table_likelihood(engine, rates, problem, problem$pace())
  }
  log_sizes <- function(result) log(rowSums(result$copies) + 1e-9)
  own <- likelihood(state$point)
  # Ridges are curved, so only a short step along one says how the sizes change.
  slope <- function(step) {
    length <- 0.1 / max(abs(step), 1)
    (log_sizes(likelihood(state$point + length * step)) - log_sizes(own)) / length
  }
  draws <- with_seed(1, matrix(stats::rnorm(20 * length(state$point)), ncol = 20))
  errors <- apply(draws, 2, function(draw) slope(newton_step(curvature, draw, FALSE)))
  force <- size_penalty(state, state$rates, problem)
  released <- slope(-newton_step(curvature, history_gradient(
    force$by_amount + 0 * state$by_amount, force$by_weight + 0 * state$by_weight,
    state$rates, problem$spec
  )))
  others <- lapply(starts, function(start) {
    other <- likelihood(start$point, start$rates, screened(problem, NULL)$engine)
    (other$log_lik > 1.05 * own$log_lik) * (log_sizes(other) - log_sizes(own))
  })
  others <- c(others, list(0, pmin(pmax(released, -1), 1)))
  list(
    low = exp(do.call(pmin, others)), high = exp(do.call(pmax, others)),
    error = sqrt(rowMeans(errors^2) + size_variances(state, problem) /
                   (scale * rowSums(own$copies) + 1)^2),
    layout = problem$layout
  )
}

#' @inheritParams history_curvature
#' @return Double vector: the posterior variance of each place's copies, at known rates.
#' @noRd
size_variances <- function(state, problem) {
  engine <- problem$single
  moments <- run_engine(engine, state$process, "moments", problem$pace())$values
  dim(moments) <- c(2, length(moments) / 2)
  variances <- matrix(pmax(moments[2, ] - moments[1, ]^2, 0), ncol = ncol(engine$data))
  drop(variances %*% engine$stands_for)
}

#' @param history A `domainome_history`.
#' @param factors List, from `range_factors()`.
#' @return Data frame: its `changes`, with `n_low` and `n_high`.
#' @noRd
with_ranges <- function(history, factors) {
  changes <- history$changes
  tree <- history$tree
  place <- factors$layout$place
  # A node above no genome is as unsure as its parent, and more by its own branch's rates.
  unseen <- numeric(length(place))
  for (edge in rev(postorder_edges(tree))) {
    ends <- tree$edge[edge, ]
    if (!is.na(place[ends[2]])) next
    place[ends[2]] <- place[ends[1]]
    events <- sum(changes[ends[2], c("gained", "lost", "expanded", "contracted")])
    unseen[ends[2]] <- unseen[ends[1]] + (events / (changes$n[ends[2]] + 1))^2
  }
  margin <- 2.5 * sqrt(factors$error[place]^2 + unseen)
  low <- changes$n * factors$low[place] * exp(-margin)
  # The errors know nothing of the penalty on large ancestors.
  largest <- max(true_sizes(history))
  high <- pmin(changes$n * (factors$high[place] + margin), 1.5 * pmax(largest, changes$n))
  tip <- history$tip
  seen <- genome_sizes(history$data) * (surplus_of(history) == 0)
  low[tip] <- pmin(pmax(low[tip], seen), changes$n[tip])
  whole <- tip[is_exact(history)]
  low[whole] <- high[whole] <- changes$n[whole]
  cbind(changes, n_low = low, n_high = high)
}

#' @param history A `domainome_history`.
#' @param threads Number.
#' @return Matrix: the covariance of its coefficients.
#' @noRd
history_vcov <- function(history, threads) {
  problem <- local_sample(history_problem(history, threads), Inf, single = 5000)
  problem$prior <- history$prior
  coefficients <- function(point) {
    rates <- at_point(point, history$rates, problem$spec)
    rates <- standard_rates(rates, problem$spec)
    rates$categories <- rates$categories[, history$order, drop = FALSE]
    rate_coefficients(rates, problem$spec)
  }
  curvature <- with_progress("Finding standard errors", function(advance) {
    problem$pace <- function() advance
    rates <- at_point(history$point, history$rates, problem$spec)
    state <- filtered_process(rates, problem$layout, problem)
    state[c("point", "rates")] <- list(history$point, rates)
    history_curvature(state, problem, Inf)[[1]]
  })
  slopes <- coefficient_slopes(history$point, coefficients)[, curvature$rows]
  covariance <- crossprod(backsolve(curvature$factor, t(slopes), transpose = TRUE))
  dimnames(covariance) <- rep(list(names(coef(history))), 2)
  # Their checks against the markers are no part of the curvature.
  quality <- sub("\\[.*", "", names(coef(history))) %in% quality_names
  covariance[quality, ] <- covariance[, quality] <- NA
  covariance
}
