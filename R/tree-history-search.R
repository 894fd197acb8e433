# Where the search for a history starts. Branch rates come first, in one category: under
# shared rates only a huge root explains small genomes, and categories found there would
# inherit it. Every category is then split, several times over. Each stage starts from
# near a maximum, so tables that are alike follow paths that are alike. Counts follow two
# paths, since poor ancestors that gained and rich ones that lost can both be a maximum.

#' @inheritParams new_problem
#' @param branches List, from `history_branches()`.
#' @return List, from `new_problem()`.
#' @noRd
history_problem <- function(table, threads, progress = function() identity,
                            branches = history_branches(table)) {
  force(branches)
  table$lengths <- branches$joined
  problem <- new_problem(table, history_spec(table, branches), threads, progress)
  c(problem, list(sizes = unname(genome_sizes(data_kept(table)))))
}

#' @param problem List, from `history_problem()`.
#' @param size Number of profiles on which to finish.
#' @return List, from `climb()`. Its engines are gone.
#' @noRd
search_history <- function(problem, size = Inf) {
  start <- search_start(problem, min(size, setting("sample_profiles")))
  rates <- start$rates
  problem$spec <- start$problem$spec
  # Steps on a sample cost least, so ever larger ones take the search as far as they can.
  part <- setting("sample_profiles")
  while (part < min(size, ncol(problem$data)) / 2) {
    fit <- climb(rates, local_sample(problem, part), rounds = 1, setting("sample_steps"))
    rates <- fit$state$rates
    part <- part * setting("sample_growth")
  }
  problem <- local_sample(problem, size)
  climb(rates, problem)
}

#' Grow all the categories on a sample, along each path, and keep the best
#' @inheritParams search_history
#' @return List: the `rates`, and the `problem` with what its prior has learnt.
#' @noRd
search_start <- function(problem, size) {
  law <- law_name(problem$layout)
  # A stage that is cut short passes small differences on, and the next enlarges them.
  is_large <- prod(dim(problem$data)) > setting("large_table")
  stages <- setting("stages")[[if (law == "presence" && is_large) "brief" else "whole"]]
  advanced <- function(path, ...) {
    fit <- climb(path$rates, path$problem, ...)
    list(rates = fit$state$rates, problem = fit$problem, value = fit$state$value)
  }
  frame <- environment()
  paths <- lapply(setting("starts")[[law]], function(factors) {
    sample <- local_sample(problem, size, frame)
    list(rates = tilted_rates(first_rates(sample), factors), problem = sample)
  })
  for (stage in setting("splits")[[law]]) {
    paths <- distinct_paths(
      lapply(paths, advanced, stages[["rounds"]], share = stages[["share"]])
    )
    paths <- lapply(paths, function(path) {
      path$rates <- Reduce(split_all_categories, stage, path$rates)
      path
    })
  }
  if (length(paths) == 1) {
    return(paths[[1]])
  }
  paths <- lapply(paths, advanced, rounds = 1, setting("sample_steps"))
  best_of(distinct_paths(paths))
}

#' @param paths List of lists, each with a `value`.
#' @return `paths`, without those that have met the first.
#' @noRd
distinct_paths <- function(paths) {
  values <- vapply(paths, `[[`, 1, "value")
  paths[c(TRUE, abs(values[-1] / values[1] - 1) > setting("paths_meet"))]
}

#' @inheritParams split_categories
#' @return List, as `rates`.
#' @noRd
split_all_categories <- function(rates, factors) {
  split_categories(rates, seq_len(ncol(rates$categories)), factors)
}

#' @inheritParams climb
#' @param factors Double vector: one of the `starts` in `tree_settings`.
#' @return List, as `rates`.
#' @noRd
tilted_rates <- function(rates, factors) {
  rates$branches <- rates$branches * factors[c("adding", "adding", "loss")]
  rates$root[["odds"]] <- rates$root[["odds"]] * factors[["odds"]]
  rates
}

#' @param problem List, from `history_problem()` and `local_sample()`.
#' @return List, as from `model_rates()`: the best of a few shared rates.
#' @noRd
first_rates <- function(problem) {
  spec <- problem$spec
  counts <- problem$data$counts
  occurrence <- stats::weighted.mean(diff(counts@p), problem$profiles$counted) /
    nrow(counts)
  traits <- cbind(setting("trait_median")[spec$traits])
  odds <- occurrence / (1.2 - occurrence)
  best_of(lapply(setting("first_losses") / spec$height, function(loss) {
    rates <- if (is_presence(problem$layout)) {
      list(branches = c(odds, 0, 1), root = c(odds = odds), presence = TRUE)
    } else {
      list(
        branches = c(0.2 * occurrence, 0.8, 1),
        root = c(odds = odds, scale = 1, tail_odds = 1),
        burst_ratio = setting("bursts")[["ratio"]], jumps = setting("jumps"),
        exponent = setting("root_exponent"), cutoff = max(counts@x)
      )
    }
    rates$branches <- matrix(rates$branches * loss, 3, length(spec$names))
    rates <- c(rates, list(
      group = spec$group, steps = first_steps(spec), categories = traits
    ))
    result <- table_likelihood(problem$engine, rates, problem$filter, problem$progress())
    list(rates = rates, value = result$log_lik)
  }))$rates
}
