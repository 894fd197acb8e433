#' Measure how the number of classes scales with genome size
#'
#' Estimates by simulation how fast the number of classes (gene or domain families)
#' grows with genome size, under one model or many. The results hold for the sizes
#' simulated; [scaling_limit()] gives their limits for very large genomes.
#'
#' As in Angelini et al. (2010), three straight lines are fitted to the means over each
#' model's replicates. Standard errors come from a jackknife over the replicates. The
#' models are divided among the workers of your [future::plan()].
#' @param models A model or a list of models, as from `Map(crp, alpha, theta)`.
#' @param n Numeric vector: the genome sizes over which the lines are fitted. A single
#'   number stands for 11 sizes, from `n / 10` to `n`.
#' @param nsim Whole number of replicates for each model, at least 2.
#' @inheritParams simulate.domainome_model
#' @return A data frame with a row for each model: `model`, its parameters, the largest
#'   `n`, and three slopes, each followed by its standard error (`_se`). Below, `F(n)`
#'   is the mean number of classes in a genome of size `n`.
#' * `exponent`: the slope of `log(F(n))` against `log(n)`.
#' * `chi1`: the slope of the number of single-copy classes, `F(1, n)`, against `F(n)`.
#'   It estimates the fraction of classes that have one copy.
#' * `theta_r`: the slope of `F(n)` against `log(n + theta)`, where `theta` is the
#'   concentration. It is `NA` unless the discount `alpha` is 0.
#' @examples
#' models <- Map(crp_weighted_loss, alpha = c(0, 0.4, 0.8), theta = 50, delta = 0.2)
#' measure_scaling(models, n = 1e5, nsim = 10, seed = 1)
#' @export
measure_scaling <- function(models, n, nsim = 20, seed = NULL,
                            threads = getOption("domainome.threads", 2),
                            max_moves = getOption("domainome.max_moves", 1e11)) {
  if (!rlang::is_bare_list(models)) models <- list(models)
  if (length(models) == 0) fail("{.arg models} is empty.")
  models <- unname(lapply(models, check_model, "models"))
  n <- unique(check_counts(n, max = 1e12))
  if (length(n) == 1) n <- spread_sizes(c(max(n / 10, 1), n), 11)
  if (length(n) < 2) fail("{.arg n} must be above 1.")
  jobs <- lapply(
    models, new_job, n, check_count(nsim, 2), 0,
    threads = threads, max_moves = max_moves
  )
  check_moves(jobs[[1]], sum(vapply(jobs, job_cost, 1)))

  slopes <- map_tasks(
    models, measure_slopes, n, nsim, threads, max_moves,
    label = "Measuring", seed = seed
  )
  described <- stack_tables(lapply(models, function(model) {
    list2DF(c(list(model = model$name), coef(model), declared(model)$columns))
  }))
  data.frame(described, n = max(n), do.call(rbind, slopes))
}

#' @param model A `domainome_model`.
#' @inheritParams measure_scaling
#' @return Named numeric vector: three slopes, each with its error.
#' @noRd
measure_slopes <- function(model, n, nsim, threads, max_moves) {
  genomes <- simulate_summaries(
    model, n, nsim,
    threads = threads, max_moves = max_moves, edges = 1
  )
  classes <- jackknife_means(matrix(genomes$classes, length(n)))
  singletons <- jackknife_means(matrix(genomes$bins[, 1], length(n)))
  offset <- declared(model)$log_offset
  values <- c(
    jackknife_slope(log(n), log(classes)),
    jackknife_slope(classes, singletons),
    if (is.null(offset)) c(NA, NA) else jackknife_slope(log(n + offset), classes)
  )
  names(values) <- paste0(rep(c("exponent", "chi1", "theta_r"), each = 2), c("", "_se"))
  replace(values, is.nan(values), NA)
}

#' @param values Numeric matrix, with a column for each history.
#' @return Numeric matrix: the mean of all histories, then of all but each one.
#' @noRd
jackknife_means <- function(values) {
  cbind(rowMeans(values), (rowSums(values) - values) / (ncol(values) - 1))
}

#' @param x,y Numeric matrices from `jackknife_means()`; `x` may be one column.
#' @return Numeric vector: the least-squares slope and its standard error.
#' @noRd
jackknife_slope <- function(x, y) {
  x <- scale(array(x, dim(y)), scale = FALSE)
  slopes <- colSums(x * y) / colSums(x^2)
  histories <- ncol(y) - 1
  c(slopes[1], stats::sd(slopes[-1]) * (histories - 1) / sqrt(histories))
}
