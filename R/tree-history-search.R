# The search for a history. Branch rates come first, in one category: under shared rates
# only a huge root explains small genomes, and categories found there would inherit it.
# The categories are then split while that pays. All of it runs on a sample, from
# each of several starts, and the best is finished on the whole table.

# Each start has its root's share of the mean genome, and the order of its splits.
history_starts <- list(
  list(root = 1, phase = 0.25, splits = c("speed", "size")),
  list(root = 0.3, phase = 0.75, splits = c("size", "speed"))
)

# The factors by which a split moves its halves apart, for each trait.
category_splits <- list(
  speed = c(speed = 2),
  size = c(size = 2, expansion = 1.4, tail = 2),
  origin = c(speed = 1.4, ancestry = 0.4)
)

#' @param problem List, from `history_problem()`.
#' @param root Number: the root's share of the mean genome.
#' @return List, as from `model_rates()`: the best of a few shared rates.
#' @noRd
first_rates <- function(problem, root) {
  size <- problem$mean_size
  best_of(lapply(c(0.05, 0.3, 1.5) / problem$height, function(rate) {
    gain <- rate * min(size, 1) * (1.2 - root)
    rates <- list(
      branches = matrix(c(gain, 0.8 * rate, rate), 3, length(problem$spec$names)),
      group = problem$spec$group, root = c(root_mean = root * size, root_dispersion = 1),
      steps = first_steps(problem$spec), categories = cbind(trait_spreads^0)
    )
    result <- table_likelihood(problem$engine, rates, problem, problem$pace())
    list(rates = rates, value = result$log_lik)
  }))$rates
}

#' Climb for some rounds, between which the curvature and the prior are renewed
#' @param fit List: a `problem`, and the `state` of its search, as from
#'   `evaluate_point()`.
#' @param rounds,steps Numbers: the most rounds, and the most steps in each.
#' @param enough Number: the share of the log-likelihood that a round must gain, for there
#'   to be another.
#' @return List, as `fit`, and whether the search has `settled`.
#' @noRd
settle <- function(fit, rounds, steps, enough) {
  problem <- fit$problem
  state <- fit$state
  for (round in seq_len(rounds)) {
    # Far from the maximum, the classes' gradients understate the curvature.
    curvature <- history_curvature(state, problem, 100, abs(state$gradient))
    if (!is.null(problem$limit)) {
      doubt <- branch_doubt(curvature, length(problem$spec$place))
      problem$prior <- learn_prior(problem$prior, state$point, doubt)
    }
    problem$limit <- size_limit(state, problem)
    state[c("value", "gradient")] <- objective(state, state$point, state$rates, problem)
    before <- state$log_lik
    little <- max(enough * abs(before), 1)
    state <- best_visited(state, problem, function(visit) {
      ascend(
        state$point, visit, search_box(state$rates, problem$spec), steps,
        function(slope) newton_step(curvature, slope), little / 10
      )
    })
    settled <- state$log_lik - before < little
    if (settled && max(relative_sizes(state, problem)) < size_allowed) break
  }
  list(problem = problem, state = state, settled = settled)
}

#' Evaluate a point in every category, and screen the categories anew
#' @param problem List, from `local_sample()`.
#' @param state List with a `point` and its `rates`.
#' @return List, as in `settle()`.
#' @noRd
rescreen <- function(problem, state) {
  state <- evaluate_point(state$point, state$rates, screened(problem, NULL))
  list(problem = screened(problem, state$categories), state = state)
}

#' Split each category that has classes enough in two
#' @inheritParams settle
#' @param factors Named double vector, from `category_splits`.
#' @return List, as `fit`.
#' @noRd
split_categories <- function(fit, factors) {
  traits <- matrix(utils::tail(fit$state$point, length(fit$state$rates$categories)), 6)
  members <- fit$state$rates$categories["weight", ] * sum(fit$problem$engine$counted)
  parted <- which(members >= min(30, max(members)))
  shift <- replace(0 * trait_spreads, names(factors), log(factors))
  traits[1, parted] <- traits[1, parted] - log(2)
  traits <- cbind(traits, traits[, parted] + shift)
  traits[, parted] <- traits[, parted] - shift
  traits[1, ] <- traits[1, ] - mean(traits[1, ])
  shares <- fit$state$categories[c(seq_along(members), parted), , drop = FALSE]
  problem <- screened(fit$problem, shares)
  point <- c(utils::head(fit$state$point, -6 * length(members)), traits)
  list(problem = problem, state = evaluate_point(point, fit$state$rates, problem))
}

#' Split a fit's categories, and keep the result if it pays
#' @inheritParams settle
#' @param split String: a name in `category_splits`.
#' @return List, as `fit`. It pays if it gains twice what Akaike's criterion asks.
#' @noRd
refine <- function(fit, split, steps = 14) {
  finer <- split_categories(fit, category_splits[[split]])
  # On a large tree each class says so much that the usual split is too wide.
  if (finer$state$log_lik < 1.005 * fit$state$log_lik) {
    finer <- split_categories(fit, category_splits[[split]]^0.4)
  }
  finer <- settle(finer, 1, steps, 1e-3)
  extra <- length(finer$state$point) - length(fit$state$point)
  if (finer$state$log_lik - fit$state$log_lik > 2 * extra) finer else fit
}

#' @inheritParams follow_start
#' @return Number of profiles for a start. On a larger tree each one says more.
#' @noRd
sample_size <- function(problem) min(max(1e5 / length(problem$layout$node), 500), 1000)

#' Follow one start, on a sample
#' @param start List, from `history_starts`.
#' @param problem List, from `history_problem()`.
#' @param advance Function of the share of the whole work that is done.
#' @param part Number: this start's share of it.
#' @return List, from `portable()`.
#' @noRd
follow_start <- function(start, problem, advance, part) {
  problem$pace <- open_ended(function(share) advance(part * share), 1 / 40)
  problem <- local_sample(problem, sample_size(problem), start$phase)
  rates <- first_rates(problem, start$root)
  point <- as_point(rates, problem$spec)
  problem$prior <- new_prior(problem$spec$span, point)
  problem$prior$steps <- step_prior(problem$spec, held = TRUE)
  point[seq_along(problem$prior$centre)] <- problem$prior$centre
  fit <- settle(rescreen(problem, list(point = point, rates = rates)), 5, 12, 5e-3)
  portable(Reduce(refine, start$splits, fit))
}

#' @inheritParams settle
#' @return List: what is needed to go on from a fit, in any process and on any sample.
#' @noRd
portable <- function(fit) {
  c(fit$state[c("point", "rates")], list(
    prior = fit$problem$prior, limit = fit$problem$limit["firm"]
  ))
}

#' @param problem List, from `local_sample()`.
#' @param found List, from `portable()`.
#' @return List, as in `settle()`.
#' @noRd
resume <- function(problem, found) {
  problem[c("prior", "limit")] <- found[c("prior", "limit")]
  rescreen(problem, found)
}

#' Split the better start's categories once more, and finish it on the whole table
#' @param starts List of fits, from `follow_start()`.
#' @param problem List, from `history_problem()`.
#' @return List, from `settle()`. Its engines are gone.
#' @noRd
finish_history <- function(starts, problem) {
  size <- 2.5 * sample_size(problem)
  sampled <- ncol(problem$data) > 1.5 * size
  middle <- local_sample(problem, if (sampled) size else Inf)
  fits <- lapply(starts, resume, problem = middle)
  fit <- fits[[which.max(vapply(fits, function(fit) fit$state$log_lik, 1))]]
  fit$problem$prior$steps <- step_prior(problem$spec)
  # A split must not be credited with what the larger sample alone would gain.
  fit <- refine(settle(fit, 1, 5, 1e-3), "origin", 18)
  fit <- resume(if (sampled) local_sample(problem, Inf) else middle, portable(fit))
  # Ancestors settle early. A step is reported for itself, and must be near its maximum.
  settle(fit, 6, 10, if (nrow(problem$spec$moved) > 0) 2e-4 else 2e-3)
}
