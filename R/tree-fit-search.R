# Where the search of fit_tree() starts: from nothing, from one category fewer, and from
# no retention. Each `fit` here is a list, from `climb()`.

#' @inheritParams new_problem
#' @param shrink Number: the precision with which groups' rates are pulled to `centre`.
#' @param centre Double vector of three rates, or `NULL`.
#' @return List, from `new_problem()`, with those two.
#' @noRd
fit_problem <- function(table, spec, threads, progress, shrink = 0, centre = NULL) {
  c(new_problem(table, spec, threads, progress), list(shrink = shrink, centre = centre))
}

#' Fit each number of categories, each from the one before
#' @param problem List, from `fit_problem()` and `local_sample()`.
#' @param table List, from `table_to_fit()`.
#' @param categories Rising numeric vector.
#' @return List of fits.
#' @noRd
fit_categories <- function(problem, table, categories) {
  spec <- problem$spec
  shared <- problem
  shared$shrink <- 0
  shared$spec <- tree_spec(
    branch_groups("shared", table, problem$layout), problem$layout, data_kept(table),
    spec$balanced, spec$fixed
  )
  fit <- climb_from_nothing(shared, table)
  lapply(categories, function(count) {
    while (ncol(fit$state$rates$categories) < count) fit <<- climb_with_one_more(fit)
    if (spec$kind == "shared") {
      return(climb_without_events(fit))
    }
    # A shared rate of 0 would be no place to start from, nor to shrink to.
    rates <- off_limit(fit)
    floor <- ifelse(is.na(shared$spec$terms$value[1:3]), 1e-4 * max(rates$branches), 0)
    problem$centre <- pmax(rates$branches[, 1], floor)
    rates$branches <- matrix(problem$centre, 3, length(spec$names))
    rates$group <- spec$group
    grouped <- climb(rates, problem)
    # Shared rates may need a huge root, from which the groups' rates find no way back.
    if (count == 1 && grouped$state$ran_away) {
      other <- climb_from_nothing(problem, table)
      if (spec$kind == "branch") other$state$rates$branches[, 1] <- problem$centre
      if (other$state$value > grouped$state$value) grouped <- other
    }
    climb_without_events(grouped)
  })
}

#' Fit one category, with no start given
#' @inheritParams fit_categories
#' @return A fit.
#' @noRd
climb_from_nothing <- function(problem, table) {
  x <- data_kept(table)
  size <- max(sum(x$counts@x) / prod(dim(x)), 1e-4)
  height <- mean(node_depths(table$tree)[table$tip])
  # On a large table, a sample finds the way.
  large <- ncol(problem$data) * nrow(x) > 2e6
  first <- if (large) local_sample(problem, setting("sample_profiles")) else problem
  starts <- lapply(setting("first_losses") / height, function(loss) {
    model <- birth_death(0.2 * loss * min(size, 1), 0.8 * loss, loss, size, 1)
    rates <- model_rates(model)
    rates$branches <- matrix(rates$branches, 3, length(problem$spec$names))
    rates$group <- problem$spec$group
    rates$steps <- first_steps(problem$spec)
    evaluate_point(as_point(rates, problem$spec), rates, first)
  })
  fit <- climb(best_of(starts)$rates, first)
  if (large) climb(fit$state$rates, problem) else fit
}

#' Fit one category more, by splitting one of a fit's in two
#'
#' Each category is tried, split by speed and by size. The best start is followed.
#' @param fit A fit.
#' @return A fit.
#' @noRd
climb_with_one_more <- function(fit) {
  rates <- off_limit(fit)
  ways <- lapply(setting("trial_splits"), function(factors) {
    factors[names(factors) %in% fit$problem$spec$traits]
  })
  starts <- lapply(ways, function(factors) {
    lapply(seq_len(ncol(rates$categories)), function(k) {
      start <- split_categories(rates, k, factors)
      climb(start, fit$problem, rounds = 1, steps = setting("trial_steps"))$state
    })
  })
  climb(best_of(unlist(starts, recursive = FALSE))$rates, fit$problem)
}

#' Climb again from next to no retention, and keep the better maximum
#'
#' A branch that duplicates fast explains much the same as an event, so the likelihood
#' often has a maximum for each.
#' @inheritParams climb_with_one_more
#' @return A fit.
#' @noRd
climb_without_events <- function(fit) {
  open <- fit$problem$spec$steps$estimated
  if (!any(open) || fit$state$ran_away) {
    return(fit)
  }
  rates <- off_limit(fit)
  rates$steps[open] <- 1e-3
  other <- climb(rates, fit$problem)
  if (other$state$value > fit$state$value) other else fit
}

#' Move rates back from the logarithmic limit, where gains have no scale of their own
#' @inheritParams climb_with_one_more
#' @return List, as from `model_rates()`.
#' @noRd
off_limit <- function(fit) {
  rates <- fit$state$rates
  if (!fit$problem$spec$relative) {
    return(rates)
  }
  law <- root_law(rates$root)
  factor <- max(0.02 / law[1], 1)
  rates$branches[1, ] <- rates$branches[1, ] * factor
  rates$root[] <- root_moments(law * c(factor, 1))
  rates
}
