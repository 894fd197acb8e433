# Where the search for a history starts. Branch rates come first, in one category: under
# shared rates only a huge root explains small genomes, and categories found there would
# inherit it. Every category is then split, several times over. Each stage starts from
# near a maximum, and nothing is tried and taken back, so tables that are alike follow
# paths that are alike.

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
  sample <- local_sample(problem, min(size, setting("sample_profiles")))
  rates <- first_rates(sample)
  law <- law_name(problem$layout)
  # One class moves a small table most, and there it costs little to end each stage well.
  is_small <- prod(dim(problem$data)) <= setting("small_table")
  rounds <- setting("start_rounds")[[if (is_small) "small" else law]]
  share <- if (is_small) setting("small_tolerance") else 1
  for (stage in setting("splits")[[law]]) {
    fit <- climb(rates, sample, rounds, share = share)
    sample <- fit$problem
    rates <- fit$state$rates
    for (factors in stage) {
      rates <- split_categories(rates, seq_len(ncol(rates$categories)), factors)
    }
  }
  # Steps on a sample cost least, so ever larger ones take the search as far as they can.
  problem$spec <- fit$problem$spec
  part <- setting("sample_profiles")
  while (part < min(size, ncol(problem$data)) / 2) {
    fit <- climb(rates, local_sample(problem, part), rounds = 1, setting("sample_steps"))
    rates <- fit$state$rates
    part <- part * setting("sample_growth")
  }
  problem <- local_sample(problem, size)
  climb(rates, problem)
}

#' @param problem List, from `history_problem()` and `local_sample()`.
#' @return List, as from `model_rates()`: the best of a few shared rates.
#' @noRd
first_rates <- function(problem) {
  spec <- problem$spec
  counts <- problem$data$counts
  occurrence <- stats::weighted.mean(diff(counts@p), problem$profiles$counted) /
    nrow(counts)
  traits <- matrix(1, length(spec$traits), dimnames = list(spec$traits))
  odds <- occurrence / (1.2 - occurrence)
  best_of(lapply(setting("first_losses") / spec$height, function(loss) {
    rates <- if (is_presence(problem$layout)) {
      list(branches = c(odds, 0, 1), root = c(odds = odds), presence = TRUE)
    } else {
      list(
        branches = c(0.2 * occurrence, 0.8, 1),
        root = c(odds = odds, scale = 1, tail_odds = 1),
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
