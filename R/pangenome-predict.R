#' The classes and the core of any number of genomes
#'
#' Gives the two accumulation curves of a pangenome. For each number of genomes, `classes`
#' is the number of classes that at least one of them has, and `core` is the number that
#' all of them have.
#'
#' Up to the number of genomes in the table, each curve is the exact mean over all subsets
#' of that size, so no random permutations are needed. The limits show how much one random
#' subset may differ from that mean, by an approximation to its variance. They close to a
#' point at the whole table.
#'
#' Beyond that number, the prediction is for the table's genomes plus new ones like them.
#' Each curve continues from its last step, and flattens as a fitted model does. The model
#' is that of [fit_pangenome()] for `classes`, and a beta-binomial distribution of
#' absences for `core`. The limits allow for the error of the fit and for chance variation
#' among the new genomes, but not for kinds of genome that the table lacks.
#'
#' The core is the harder to predict, because one poor assembly can remove much of it. So
#' its lower limit lets it keep falling at its last observed rate. If rare classes were
#' removed from the table, the prediction is for a larger table from which they are
#' removed in the same way.
#' @param object A `domainome_pangenome`.
#' @param genomes Numeric vector of numbers of genomes; by default from 1 to the table's.
#' @param level Number: the confidence level of the limits. `NULL` gives none.
#' @param distinct Logical: count only one genome from each group of close relatives? This
#'   is the curve that the parameters of a fit with a tree describe.
#' @param ... Not used.
#' @return A data frame: `genomes`, `classes`, `classes_low`, `classes_high`, `core`,
#'   `core_low` and `core_high`.
#' @examples
#' fit <- fit_pangenome(superfamilies)
#' predict(fit, genomes = c(1, 10, 63, 100, 300))
#' @export
predict.domainome_pangenome <- function(object, genomes = NULL, level = 0.95,
                                        distinct = FALSE, ...) {
  check_no_dots(...)
  if (!is.null(level)) check_level(level)
  if (check_flag(distinct) && !object$has_tree) {
    fail("{.code distinct = TRUE} needs a fit with a {.arg tree}.")
  }
  growth <- object$growth[[if (distinct) "distinct" else "all"]]
  presences <- growth$tally
  absences <- tally_absences(presences)
  observed <- length(presences$spectrum)
  genomes <- check_counts(genomes %||% seq_len(observed), arg = "genomes")
  within <- genomes <= observed
  total <- sum(presences$spectrum)

  classes <- core <- matrix(0, length(genomes), if (is.null(level)) 1 else 3)
  if (any(within)) {
    # The core is the classes with no absence.
    core[within, ] <- absences$none + eventless(absences, genomes[within], level)
    unseen <- eventless(presences, genomes[within], level)
    classes[within, ] <- total - with_limits_swapped(unseen)
  }
  if (!all(within)) {
    beyond <- genomes[!within]
    classes[!within, ] <- total + extrapolate(growth$rare, presences, beyond, level)
    if (absences$none > 0) {
      decay <- extrapolate(growth$common, absences, beyond, level)
      core[!within, ] <- absences$none * exp(-with_limits_swapped(decay))
    }
  }
  cbind(genomes, curve_columns(classes, "classes"), curve_columns(core, "core"))
}

#' @param curve Matrix: a column of means, and perhaps two of limits.
#' @return Matrix.
#' @noRd
with_limits_swapped <- function(curve) if (ncol(curve) > 1) curve[, c(1, 3, 2)] else curve

#' @inheritParams with_limits_swapped
#' @param name String.
#' @return Data frame, with the limits widened to whole numbers.
#' @noRd
curve_columns <- function(curve, name) {
  table <- data.frame(curve)
  if (ncol(curve) > 1) {
    table[2:3] <- list(floor(curve[, 2] + 1e-6), ceiling(curve[, 3] - 1e-6))
  }
  rlang::set_names(table, paste0(name, c("", "_low", "_high"))[seq_along(table)])
}

#' Of the classes with an event in the table, those with none in a subset of genomes
#' @param tally List.
#' @param sizes Numeric vector: sizes of subsets.
#' @param level Number or `NULL`.
#' @return Matrix: a column of means, and with `level` two of limits.
#' @noRd
eventless <- function(tally, sizes, level) {
  genomes <- length(tally$spectrum)
  events <- which(tally$spectrum > 0)
  counts <- tally$spectrum[events]
  # choose(N - k, n) / choose(N, n), as a product over the k events.
  left <- genomes:1
  chances <- function(size) cumprod(pmax.int(left - size, 0) / left)[events]
  means <- vapply(sizes, function(size) sum(counts * chances(size)), 1)
  if (is.null(level)) {
    return(cbind(means))
  }
  # The spread is smooth, and changes fastest at the two ends.
  angles <- seq(0, pi / 2, length.out = pangenome_settings$knots)
  knots <- unique(round(1 + (genomes - 1) * sin(angles)^2))
  at_knots <- matrix(vapply(knots, chances, numeric(length(events))), length(events))
  spreads <- sqrt(subset_variances(tally, events, at_knots))
  reach <- stats::qnorm((1 + level) / 2) * stats::approx(knots, spreads, sizes)$y
  cbind(means, pmax(means - reach, 0), pmin(means + reach, sum(counts)))
}

#' The variance of `eventless()` between subsets
#'
#' It is that of independent classes, times a design effect for their going together: the
#' variance of single genomes' contributions, over what independent classes would give.
#' This is exact for subsets of one genome, and of all but one.
#' @inheritParams eventless
#' @param events Integer vector: the filled places of the spectrum.
#' @param chances Matrix: the chance of no event, with a row for each of those and a
#'   column for each size of subset.
#' @return Double vector.
#' @noRd
subset_variances <- function(tally, events, chances) {
  genomes <- length(tally$spectrum)
  counts <- tally$spectrum[events]
  effects <- chances / pmax(genomes - events, 1)
  actual <- colSums(centred_columns(tally$own[, events, drop = FALSE] %*% effects)^2)
  independent <- colSums(counts * events * (1 - events / genomes) * effects^2)
  colSums(counts * chances * (1 - chances)) *
    ifelse(independent > 0, actual / independent, 0)
}

#' What further genomes add: new classes, or the fall in the logarithm of the core
#'
#' It is the curve's last step, times the `steps_ahead()`. Its limits are log-normal.
#' @param law List from `fit_law()`.
#' @param sizes Numeric vector: numbers of genomes, above the tally's.
#' @inheritParams eventless
#' @return Matrix: a column of means, and with `level` two of limits.
#' @noRd
extrapolate <- function(law, tally, sizes, level) {
  genomes <- length(tally$spectrum)
  is_core <- law$events[1] == 0
  # The last step is made of the classes that one genome fewer would not have counted.
  fewest <- fewest_events(law)
  per_genome <- function(classes) fewest * classes / genomes
  step_of <- function(classes) {
    if (is_core) log1p(per_genome(classes) / tally$none) else per_genome(classes)
  }
  steps <- steps_ahead(law, genomes, sizes)
  means <- step_of(tally$spectrum[fewest]) * steps
  if (is.null(level)) {
    return(cbind(means))
  }
  # A table with no such class does not rule them out.
  classes <- max(tally$spectrum[fewest], 1)
  # New genomes differ as much as the table's do, and at least as Poisson counts would.
  dispersion <- max(1, stats::var(tally$own[, fewest]) / per_genome(classes))
  limit <- function(side, steps, fit_variance) {
    luck <- log1p(dispersion / (per_genome(classes) * steps))
    reach <- stats::qt((1 + level) / 2, genomes - 1) * sqrt(fit_variance + luck)
    step_of(classes) * steps * exp(side * reach - luck / 2)
  }
  fit_variance <- extrapolation_variance(law, genomes, sizes)
  # At most, a curve goes on without bending. The core may do just that, since poor
  # assemblies take its classes at a steady rate.
  high <- limit(1, sizes - genomes, law$covariance[4, 4])
  if (!is_core) high <- pmin(high, limit(1, steps, fit_variance))
  cbind(means, pmin(limit(-1, steps, fit_variance), means), pmax(high, means))
}

#' @inheritParams steps_ahead
#' @return Double vector: the variance that the fit gives the logarithm of each mean.
#' @noRd
extrapolation_variance <- function(law, genomes, sizes) {
  log_steps <- function(shift) {
    law$point <- law$point + shift
    log(steps_ahead(law, genomes, sizes))
  }
  slopes <- apply(diag(1e-4, 3), 2, function(by) (log_steps(by) - log_steps(0)) / 1e-4)
  # The fourth estimate is the last step itself.
  slopes <- cbind(matrix(slopes, ncol = 3), 1)
  rowSums(slopes %*% law$covariance * slopes)
}

#' How far a curve goes on, in units of its step to the last observed genome
#'
#' Genome n + 1 brings mass B(1 + a, n + b) new classes, and leaves the share
#' (n + b) / (n + a + b) of the core. Both are read off B(a, n + b) as a function of n.
#' @inheritParams extrapolate
#' @param genomes Number of observed genomes.
#' @return Double vector.
#' @noRd
steps_ahead <- function(law, genomes, sizes) {
  shapes <- law_shapes(law)
  # At a = 0 the ratio has a limit, which this is near enough.
  a <- if (abs(shapes$a) < 1e-6) 1e-6 else shapes$a
  # log B(a, n + b) but for a constant, in a form that holds down to a = -1.
  log_beta <- function(n) lbeta(1 + a, n + shapes$b) + log(n + a + shapes$b)
  ahead <- log_beta(sizes) - log_beta(genomes)
  behind <- log1p(a / (genomes - 1 + shapes$b))
  if (law$events[1] == 0) {
    return(-ahead / behind)
  }
  steps <- -expm1(ahead) / expm1(behind)
  fewest <- fewest_events(law)
  if (fewest == 1) {
    return(steps)
  }
  # A filtered table gains the new classes, less the growth of those that it leaves out.
  means <- function(n, events) exp(law_log_means(law, n, events))
  left_out <- function(n) sum(means(n, seq_len(fewest - 1)))
  gain <- steps * means(genomes, 1) / genomes -
    (vapply(sizes, left_out, 1) - left_out(genomes))
  gain / (fewest * means(genomes, fewest) / genomes)
}
