# Finding the best rates. A `problem` is a list of the `engine`, the `spec`, the filter's
# `min_copies` and `spanning`, what its `objective()` needs, and `pace`, which gives each
# evaluation its share of the progress bar.

#' The penalised log-likelihood at a point, and its gradient
#' @param point Double vector.
#' @param rates List, as from `model_rates()`: the shape of the rates.
#' @param problem List.
#' @return List, as from `table_likelihood()`, with the `point`, its `rates`, the
#'   `value` and the `gradient`.
#' @noRd
evaluate_point <- function(point, rates, problem) {
  rates <- at_point(point, rates, problem$spec)
  result <- table_likelihood(problem$engine, rates, problem, problem$pace())
  c(result, list(point = point, rates = rates), objective(result, point, rates, problem))
}

#' What the search maximises. For `fit_tree()`, the problem has the precision `shrink`
#' and its `centre`.
#' @param result List, from `table_likelihood()`.
#' @inheritParams evaluate_point
#' @return List: the `value` and the `gradient`.
#' @noRd
objective <- function(result, point, rates, problem) UseMethod("objective", problem$spec)

#' @export
objective.default <- function(result, point, rates, problem) {
  spec <- problem$spec
  value <- result$log_lik
  scores <- rate_scores(result$by_amount, rates, problem$engine$layout)
  scores$categories["weight", ] <- result$by_weight
  if (problem$shrink > 0) {
    moved <- spec$free[nzchar(spec$terms$group[spec$free])]
    away <- log(rates$branches[moved] / problem$centre[(moved - 1) %% 3 + 1])
    value <- value - problem$shrink * sum(away^2) / 2
    scores$branches[moved] <- scores$branches[moved] - problem$shrink * away
  }
  list(value = value, gradient = point_gradient(scores, point, rates, spec))
}

#' Evaluate the points of a search, none of them twice in a row
#'
#' A model that does not suit its table can gain without end from faster rates and larger
#' ancestors, each step slower than the last. So the search is sent back from a point that
#' costs eight times its start, and over a few seconds, and is ended by the third such.
#' @param start List, from `evaluate_point()`.
#' @param problem List.
#' @param search Function of `visit`, which is `evaluate_point()` for a point alone.
#' @param budget Number: the most effort for one point.
#' @return List, from `evaluate_point()`: the best point visited, and whether the search
#'   `ran_away`.
#' @noRd
best_visited <- function(start, problem, search, budget = max(8 * start$effort, 8e7)) {
  best <- last <- start
  problem$engine$budget <- budget
  costly <- 0
  refuse <- function(point, error) {
    costly <<- costly + inherits(error, "domainome_over_budget")
    if (costly == 3) invokeRestart("end_search")
    list(point = point, value = best$value - abs(best$value), gradient = 0 * point)
  }
  visit <- function(point) {
    if (identical(point, best$point)) {
      return(best)
    }
    if (!identical(point, last$point)) {
      last <<- tryCatch(
        evaluate_point(point, start$rates, problem),
        domainome_error = function(error) refuse(point, error)
      )
      if (last$value > best$value) best <<- last
    }
    last
  }
  withRestarts(search(visit), end_search = function() NULL)
  best$ran_away <- costly == 3
  best
}

#' Climb from some rates to a maximum
#' @inheritParams evaluate_point
#' @param steps Number: the most iterations in one go, or `NULL` to see it through.
#' @param curvature Matrix or `NULL`: the information near the maximum, if known.
#' @return List, from `climb_once()`, with `converged`.
#' @noRd
climb <- function(rates, problem, steps = NULL, curvature = NULL) {
  best <- list(value = -Inf)
  for (round in seq_len(if (is.null(steps)) 8 else 1)) {
    state <- climb_once(rates, problem, steps %||% 1000, curvature)
    converged <- state$value - best$value < 1e-3 || state$level
    best <- best_of(list(best, state))
    if (converged || state$ran_away) break
    rates <- state$restart
    curvature <- NULL
  }
  c(best, converged = converged && !state$ran_away)
}

#' One run of an optimiser, in the coordinates that suit its start
#' @inheritParams climb
#' @return List, from `best_visited()`, with its `spec`, whether it ended on `level`
#'   ground, and the rates from which to `restart` if not.
#' @noRd
climb_once <- function(rates, problem, steps, curvature) {
  problem$spec$relative <- suits_relative(rates, problem)
  box <- search_box(rates, problem$spec)
  point <- pmin(pmax(as_point(rates, problem$spec), box$lower), box$upper)
  state <- evaluate_point(point, rates, problem)
  box$scale <- search_scale(state, box, problem)
  state <- best_visited(state, problem, function(visit) {
    if (length(point) > 0) minimise(point, visit, box, steps, curvature)
  })
  # A rate of 0 has no slope on the search's scale, even where it should rise.
  rising <- state$point * box$scale < 0.05 & box$lower > 0 &
    state$gradient / state$point > 0.01 * box$scale^2
  restart <- at_point(ifelse(rising, 1 / box$scale, state$point), rates, problem$spec)
  slopes <- abs(state$gradient / box$scale)[!blocked(state, box)]
  level <- !any(rising) && all(slopes < 0.02) &&
    problem$spec$relative == suits_relative(restart, problem)
  c(state, list(spec = problem$spec, level = level, restart = restart))
}

#' @param state List, from `evaluate_point()`.
#' @param box List, from `search_box()`.
#' @param problem List.
#' @return Double vector: about the inverse of each coordinate's standard error.
#' @noRd
search_scale <- function(state, box, problem) {
  spec <- problem$spec
  scale <- box$scale
  # Of the classes that could be gained, a filtered table holds only some.
  absent <- c("gain", if (!spec$relative) "root_mean")
  gains <- which(spec$terms$parameter[spec$free] %in% absent)
  unit <- if (spec$relative) root_law(state$rates$root)[1] else 1
  scale[gains] <- scale[gains] * sqrt(unit / state$chance)
  pulled <- which(nzchar(spec$terms$group[spec$free]))
  replace(scale, pulled, sqrt(scale^2 + 4 * problem$shrink / state$point^2)[pulled])
}

#' Run an optimiser; `visit` keeps the best point
#' @param point Double vector: the start.
#' @param visit Function of a point, giving its `value` and `gradient`.
#' @param box List, from `search_box()`.
#' @inheritParams climb
#' @return The optimiser's result.
#' @noRd
minimise <- function(point, visit, box, steps, curvature) {
  # The dense method is the surer, but its memory is the square of the parameters.
  if (length(point) > 100) {
    return(ascend(point, visit, box, steps, function(slope) slope / box$scale^2, 1e-3))
  }
  stats::nlminb(
    point, function(point) -visit(point)$value, function(point) -visit(point)$gradient,
    if (!is.null(curvature)) function(point) curvature,
    scale = box$scale, lower = box$lower, upper = box$upper,
    control = list(iter.max = steps, eval.max = 2 * steps + 10, step.min = 10)
  )
}

#' The observed information, from differences of the gradient
#' @param state List, from `evaluate_point()`.
#' @param problem List.
#' @param moved Logical vector: the coordinates wanted.
#' @return Matrix.
#' @noRd
information <- function(state, problem, moved = rep(TRUE, length(state$point))) {
  steps <- 0.01 / search_box(state$rates, problem$spec)$scale
  slopes <- vapply(which(moved), function(k) {
    beside <- replace(state$point, k, state$point[k] + steps[k])
    gradient <- evaluate_point(beside, state$rates, problem)$gradient
    (state$gradient - gradient)[moved] / steps[k]
  }, numeric(sum(moved)))
  (slopes + t(slopes)) / 2
}

#' Fit rates that all branches share, in one category, with no start given
#' @param problem List, whose `spec` has shared rates.
#' @param table List, from `tree_data()`.
#' @return List, from `climb()`.
#' @noRd
climb_from_nothing <- function(problem, table) {
  x <- table$data <- problem$engine$data
  table$aside <- NULL
  if (ncol(x) >= 8000 && nrow(x) >= 300) {
    return(climb_from_sample(problem, table))
  }
  size <- max(sum(x$counts@x) / prod(dim(x)), 1e-4)
  height <- mean(node_depths(table$tree)[table$tip])
  starts <- lapply(c(0.05, 0.3, 1.5) / height, function(rate) {
    model <- birth_death(0.2 * rate * min(size, 1), 0.8 * rate, rate, size, 1)
    rates <- model_rates(model, table$tree)
    rates$steps <- first_steps(problem$spec)
    evaluate_point(as_point(rates, problem$spec), rates, problem)
  })
  climb(best_of(starts)$rates, problem)
}

#' On a large table, let a tenth of the classes find the way and the curvature
#' @inheritParams climb_from_nothing
#' @return List, from `climb()`.
#' @noRd
climb_from_sample <- function(problem, table) {
  by_total <- order(Matrix::colSums(table$data$counts))
  table$data <- table$data[, by_total[seq(5, length(by_total), 10)]]
  part <- problem
  part$engine <- local_likelihood(table, problem$engine$threads)
  part$spec$terms$exposure <- part$spec$terms$exposure / 10
  rough <- climb_from_nothing(part, table)
  part$spec <- rough$spec
  climb(rough$rates, problem, curvature = 10 * information(rough, part))
}

#' @param states List of lists, each with a `value`.
#' @return The one whose value is highest.
#' @noRd
best_of <- function(states) states[[which.max(vapply(states, `[[`, 1, "value"))]]

#' Fit one category more, by splitting one of a fit's in two
#'
#' Each category is tried, split by speed and by size. The best start is followed.
#' @param rates List: the fitted rates.
#' @param problem List.
#' @return List, from `climb()`.
#' @noRd
climb_with_one_more <- function(rates, problem) {
  split <- function(k, factors) {
    halves <- rates$categories[, k] * cbind(c(0.5, 1 / factors), c(0.5, factors))
    rates$categories <- cbind(rates$categories[, -k, drop = FALSE], halves)
    climb(rates, problem, steps = 6)
  }
  each <- seq_len(ncol(rates$categories))
  larger <- if ("expansion" %in% problem$spec$traits) 1.5 else 1
  starts <- c(lapply(each, split, c(2, 1, 1)), lapply(each, split, c(1, 2, larger)))
  climb(best_of(starts)$rates, problem)
}

#' Climb again from next to no retention, and keep the better maximum
#'
#' A branch that duplicates fast explains much the same as an event, so the likelihood
#' often has a maximum for each.
#' @param state List, from `climb()`.
#' @param problem List.
#' @return List, from `climb()`.
#' @noRd
climb_without_events <- function(state, problem) {
  open <- problem$spec$steps$estimated
  if (!any(open) || state$ran_away) {
    return(state)
  }
  rates <- off_limit(state$rates, state$spec)
  rates$steps[open] <- 1e-3
  best_of(list(state, climb(rates, problem)))
}

#' Shares of a progress bar for an unknown number of evaluations
#' @param advance Function of the share done.
#' @param part Number: how much of the rest each one takes.
#' @return Function without arguments, which gives the `advance` of the next one.
#' @noRd
open_ended <- function(advance, part) {
  left <- 1
  function() {
    left <<- left * (1 - part)
    function(share) advance(share * left * part)
  }
}
