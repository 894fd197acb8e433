# The p-values of `compare_groups()`, from meaningless traits.

# Every class meets the first traits, which give the null of the whole table.
first_draws <- 4000

# A class is simulated until this many traits have matched the real one. If none has, its
# null's tail is fitted to as many of the largest values.
tail_draws <- 30

#' @param values A `dgCMatrix` of transformed counts, with a column for each profile.
#' @param observed Data frame with a row for each profile: the `mean_square` that the
#'   trait explains, that of a `perfect` fit, their ratio the `statistic`, and how many
#'   `classes` have the profile.
#' @param test List, for the core.
#' @inheritParams compare_trait
#' @return List of columns: `p_value`, and on a tree `p_class` and `p_table`.
#' @noRd
trait_p_values <- function(values, observed, test, settings) {
  null <- simulate_traits(values, observed, test, settings)
  of_class <- (1 + null$beaten) / (1 + null$draws)
  beyond <- tail_p_values(observed$mean_square, null$largest, null$draws)
  unmatched <- which(null$beaten == 0 & null$draws > 0)
  of_class[unmatched] <- pmin(of_class, beyond, na.rm = TRUE)[unmatched]
  if (is.null(test$adjustment$tree$length)) {
    return(list(p_value = of_class))
  }
  of_table <- table_p_values(observed, null$pooled)
  list(p_value = sqrt(of_class * of_table), p_class = of_class, p_table = of_table)
}

#' Simulate traits in rounds, with more of them for the classes that few have matched
#' @inheritParams trait_p_values
#' @return List. For each profile: its `draws`, how often it was `beaten`, and its
#'   `largest` null values, as a column. And the first round's `pooled` counts.
#' @noRd
simulate_traits <- function(values, observed, test, settings) {
  ends <- unique(pmin(first_draws * 2^(0:20), settings$nsim))
  with_progress("Simulating traits", function(advance) {
    beaten <- draws <- numeric(nrow(observed))
    largest <- matrix(0, tail_draws + 1, nrow(observed))
    pooled <- 0
    going <- which(observed$mean_square > 0)
    for (round in seq_along(ends)) {
      if (length(going) == 0) break
      first <- c(0, ends)[round]
      tails <- run_core(
        "Simulating traits", cpp_null_tails, values[, going, drop = FALSE],
        observed[going, ], largest[, going, drop = FALSE], test, first,
        ends[round] - first, threads = settings$threads
      )
      if (round == 1) pooled <- tails$pooled
      beaten[going] <- beaten[going] + tails$exceedances
      largest[, going] <- tails$largest
      draws[going] <- ends[round]
      going <- going[beaten[going] < tail_draws]
      room <- max(100, 1000 * sum(observed$classes) / ends[round])
      going <- utils::head(going[order(beaten[going], -observed$statistic[going])], room)
      advance((ends[round] - first) / settings$nsim)
    }
    list(beaten = beaten, draws = draws, largest = largest, pooled = pooled)
  })
}

#' How often any class reaches each statistic. The real trait counts as one of the draws.
#' @inheritParams trait_p_values
#' @param pooled Numeric vector: the simulated statistics' counts, in equal bins of their
#'   square root.
#' @return Numeric vector.
#' @noRd
table_p_values <- function(observed, pooled) {
  bins <- length(pooled)
  bin <- pmin(floor(sqrt(observed$statistic) * bins) + 1, bins)
  tested <- observed$mean_square > 0
  counts <- pooled + tabulate(rep(bin[tested], observed$classes[tested]), bins)
  reached <- rev(cumsum(rev(counts)))
  ifelse(tested, reached[bin] / reached[1], 1)
}

#' The chance of a value beyond all those simulated, if the tail is exponential
#'
#' The tail's scale is the mean excess of the largest values over the next, and the
#' result allows for the error in that mean. A discrete null may have ties at its top, so
#' the scale is never less than that of an exponential law from 0.
#' @param observed Numeric vector: each profile's mean square.
#' @param largest Numeric matrix: each profile's largest simulated values, falling.
#' @param draws Numeric vector: how many were simulated.
#' @return Numeric vector.
#' @noRd
tail_p_values <- function(observed, largest, draws) {
  fitted <- nrow(largest) - 1
  threshold <- largest[fitted + 1, ]
  beyond <- pmin((fitted + 1) / (draws + 1), 1)
  scale <- pmax(
    colMeans(largest[seq_len(fitted), , drop = FALSE]) - threshold,
    threshold / -log(beyond)
  )
  # With no spread to go by, the simulation's own p-value stands.
  scale[scale <= 0] <- NA
  beyond * (1 + (observed - threshold) / (fitted * scale))^-fitted
}
