# The one search for the best rates.

#' Climb to a maximum of a problem's objective
#'
#' Each round takes the curvature afresh, and then some quasi-Newton steps.
#' @param rates List, as from `model_rates()`: the start.
#' @param problem List, from `local_sample()`.
#' @param rounds,steps Numbers: the most rounds, and the most steps in each.
#' @param share Number: the part of its usual tolerance within which it must converge.
#' @return List: the best `state`, from `evaluate_point()`; the `problem`, with what its
#'   prior has learnt; and whether the search `converged`.
#' @noRd
climb <- function(rates, problem, rounds = setting("most_rounds"),
                  steps = setting("round_steps")[[law_name(problem$layout)]],
                  share = 1) {
  ascent <- NULL
  for (round in seq_len(rounds)) {
    start <- open_round(rates, problem, round)
    same_chart <- identical(start$problem$spec$relative, problem$spec$relative)
    problem <- start$problem
    tolerance <- share * start$tolerance
    state <- best_visited(start$state, problem, function(visit) {
      ascent <<- ascend(
        start$state$point, visit, search_box(rates, problem$spec), steps,
        function(gradient) newton_step(start$curvature, gradient),
        tolerance[["step"]], if (same_chart) ascent$memory
      )
    })
    rates <- state$rates
    converged <- !state$ran_away && ascent$settled &&
      state$value - start$before < tolerance[["round"]]
    if (converged || state$ran_away) break
  }
  list(state = state, problem = problem, converged = converged)
}

#' Begin a round of a search
#' @inheritParams climb
#' @param round Number, from 1.
#' @return List: the `state` to climb from, and the objective's value `before` it; the
#'   `problem` for this round; its `curvature`; and the `tolerance` for the gain of a
#'   `step` and of a `round`.
#' @noRd
open_round <- function(rates, problem, round) UseMethod("open_round", problem$spec)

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
  # Those of presence are the same at every point.
  slopes <- if (is_history_spec(problem$spec) && !has_jumps(start$rates)) start$slopes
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
        evaluate_point(point, start$rates, problem, slopes),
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

#' Split categories in two
#' @inheritParams climb
#' @param parted Integer vector: the categories to split.
#' @param factors Double vector, named by trait. One half's are divided by them, and the
#'   other's multiplied.
#' @return List, as `rates`.
#' @noRd
split_categories <- function(rates, parted, factors) {
  traits <- rates$categories
  shift <- replace(traits[, 1]^0, names(factors), factors)
  traits["weight", parted] <- traits["weight", parted] / 2
  rates$categories <- cbind(
    traits[, -parted, drop = FALSE], traits[, parted] / shift, traits[, parted] * shift
  )
  rates
}

#' @param states List of lists, each with a `value`.
#' @return The one whose value is highest.
#' @noRd
best_of <- function(states) states[[which.max(vapply(states, `[[`, 1, "value"))]]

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
