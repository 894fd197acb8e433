# How many classes a genome gains as it grows on.

#' @param fit A `domainome_fit`.
#' @param x A `domainome`.
#' @inheritParams predict.domainome_fit
#' @return Data frame, as `predict()` describes.
#' @noRd
predict_gains <- function(fit, x, m, level, nsim, seed) {
  gains <- require_ability(
    fit$model, "gains", "exact prediction of new classes", "mean_field"
  )
  m <- check_counts(m, 0, 1e12)
  genomes <- genome_summary(without_empty(x))
  rows <- rep(seq_len(nrow(genomes)), each = length(m))
  table <- data.frame(genome = genomes$genome[rows], n = genomes$n[rows], m = m)
  classes <- genomes$classes[rows]
  gained <- gains$moments(table$n, classes, table$m)
  table$new_classes <- gained[, "mean"]
  table$variance <- gained[, "variance"]
  with_intervals(
    table, draw_gains, table, classes,
    fit = fit, level = level, nsim = nsim, seed = seed
  )
}

#' Draw the new classes
#' @param model A `domainome_model`.
#' @param nsim Number of draws.
#' @param table Data frame: `n`, `m`.
#' @param classes Numeric vector: each genome's classes.
#' @return Numeric matrix, with a column for each draw.
#' @noRd
draw_gains <- function(model, nsim, table, classes) {
  do.call(rbind, Map(declared(model)$gains$draw, nsim, table$n, classes, table$m))
}

#' @param model A `domainome_model`.
#' @param n Numeric vector of sizes.
#' @return Numeric vector: the classes of an independent genome of each size.
#' @noRd
draw_classes <- function(model, n) {
  reached <- if (max(n) > 2e5) pmin(n, affordable_size(model)) else n
  classes <- simulate_summaries(model, reached, 1, independent = TRUE)$classes
  if (all(reached == n)) classes else carry_classes(model, classes, reached, n)
}
