# How many classes a genome gains as it grows on, under the CRP.

#' @param fit A `domainome_fit`.
#' @param x A `domainome`.
#' @inheritParams predict.domainome_fit
#' @return Data frame, as `predict()` describes.
#' @noRd
predict_gains <- function(fit, x, m, level, nsim, seed) {
  if (!has_crp_law(fit$model) || loss_rate(fit$model) > 0) {
    fail(c(
      "New classes have an exact law only under {.fn crp}.",
      i = "{.fn mean_field} with {.arg start} gives the mean for other models."
    ))
  }
  m <- check_counts(m, 0, 1e12)
  genomes <- genome_summary(without_empty(x))
  rows <- rep(seq_len(nrow(genomes)), each = length(m))
  table <- data.frame(genome = genomes$genome[rows], n = genomes$n[rows], m = m)
  classes <- genomes$classes[rows]
  gained <- cpp_gained_classes(fit$model, table$n, classes, table$n + table$m)
  table$new_classes <- gained[, "mean"]
  table$variance <- gained[, "variance"]
  with_intervals(
    table, draw_gains, table, classes,
    fit = fit, level = level, nsim = nsim, seed = seed
  )
}

#' Draw the new classes
#'
#' A beta-binomial share of the added domains falls outside the old classes, and
#' forms a CRP whose concentration is `theta + alpha * classes`.
#' @param model A `domainome_model`.
#' @param nsim Number of draws.
#' @param table Data frame: `n`, `m`.
#' @param classes Numeric vector: each genome's classes.
#' @return Numeric matrix, with a column for each draw.
#' @noRd
draw_gains <- function(model, nsim, table, classes) {
  draws <- Map(function(n, m, classes) {
    novelty <- model$theta + model$alpha * classes
    share <- stats::rbeta(nsim, novelty, n - model$alpha * classes)
    outside <- stats::rbinom(nsim, m, share)
    if (any(outside > 0)) {
      rest <- crp(model$alpha, min(novelty, 1e100))
      outside[outside > 0] <- draw_classes(rest, outside[outside > 0])
    }
    outside
  }, table$n, table$m, classes)
  do.call(rbind, draws)
}

#' @param model A [crp()] model.
#' @param n Numeric vector of sizes.
#' @return Numeric vector: the classes of an independent genome of each size.
#' @noRd
draw_classes <- function(model, n) {
  reached <- if (max(n) > 2e5) pmin(n, affordable_size(model)) else n
  classes <- simulate_summaries(model, reached, 1, independent = TRUE)$classes
  if (all(reached == n)) classes else carry_classes(model, classes, reached, n)
}
