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
  part <- setting("sample_profiles")
  start <- search_start(problem, min(size, part))
  rates <- start$rates
  problem$spec <- start$problem$spec
  # Steps on a sample cost least, so ever larger ones take the search as far as they can.
  if (!is_brief(problem)) part <- part * setting("sample_growth")
  while (part < min(size, ncol(problem$data)) / 2) {
    fit <- climb(rates, local_sample(problem, part), rounds = 1, setting("sample_steps"))
    rates <- fit$state$rates
    part <- part * setting("sample_growth")
  }
  problem <- local_sample(problem, size)
  # Deep ancestors of counts lie in a flat valley, and need the stages' close tolerance.
  if (!is_presence(problem$layout)) {
    close <- climb(rates, problem, share = stage_of(problem)[["share"]])
    if (close$converged) {
      return(close)
    }
    rates <- close$state$rates
    problem <- close$problem
  }
  climb(rates, problem)
}

#' @inheritParams search_history
#' @return Logical: is it a large table of presence? Its stages get one round each.
#' @noRd
is_brief <- function(problem) {
  is_presence(problem$layout) && prod(dim(problem$data)) > setting("large_table")
}

#' @inheritParams search_history
#' @return Named double vector: one of the `stages` in `tree_settings`.
#' @noRd
stage_of <- function(problem) {
  setting("stages")[[if (is_brief(problem)) "brief" else "whole"]]
}

#' Grow all the categories on a sample, along each path, and keep the best
#'
#' A stage that is cut short passes small differences on, and the next enlarges them. So
#' each converges, the last one too.
#' @inheritParams search_history
#' @return List: the `rates`, and the `problem` with what its prior has learnt.
#' @noRd
search_start <- function(problem, size) {
  stage <- stage_of(problem)
  law <- law_name(problem$layout)
  frame <- environment()
  paths <- lapply(setting("starts")[[law]], function(factors) {
    sample <- local_sample(problem, size, frame)
    list(rates = tilted_rates(first_rates(sample), factors), problem = sample)
  })
  for (splits in setting("splits")[[law]]) {
    paths <- lapply(climb_paths(paths, stage), function(path) {
      path$rates <- Reduce(split_all_categories, splits, path$rates)
      path
    })
  }
  if (is_brief(problem)) paths[[1]] else best_of(climb_paths(paths, stage))
}

#' Take each path through a stage
#' @param paths List of lists, each with its `rates` and a `problem` of its own.
#' @param stage Named double vector, from `stage_of()`.
#' @return List, as `paths`, each with its `value`. A path ends if it has met the first,
#'   or if its rates are too extreme to compute with and another can go on.
#' @noRd
climb_paths <- function(paths, stage) {
  paths <- lapply(paths, function(path) {
    tryCatch({
      fit <- climb(path$rates, path$problem, stage[["rounds"]], share = stage[["share"]])
      list(rates = fit$state$rates, problem = fit$problem, value = fit$state$value)
    }, domainome_out_of_reach = identity)
  })
  failed <- vapply(paths, inherits, TRUE, "error")
  if (all(failed)) stop(paths[[1]])
  paths <- paths[!failed]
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
