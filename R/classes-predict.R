#' Predict and simulate genomes from a fit of named classes
#'
#' Predicts, from a result of [fit_classes()], what a new genome of size `n` should
#' contain: its number of classes (gene or domain families), its number of classes of
#' each size, or its copies of particular classes. `simulate()` draws such genomes.
#'
#' The model treats classes as independent given `n`, which has two consequences. The
#' total size of a simulated genome varies around the `n` that you asked for. And the
#' intervals for the number of classes are narrower than the variation among real
#' genomes, which gain and lose classes in sets.
#'
#' Intervals for a number of classes come from a binomial distribution with the exact
#' mean and variance. Intervals for a class's copies are quantiles of the distribution
#' that [unusual_classes()] uses, which includes the uncertainty of the parameters.
#' Predicted spectra and simulations leave that uncertainty out: they use each class's
#' estimated presence, mean and dispersion.
#' @param object A `domainome_classes`.
#' @param n Numeric vector of genome sizes; by default those of `newdata`, or of the
#'   fitted genomes.
#' @param type String: `"classes"` for the number of classes, `"spectrum"` for the
#'   number with each `size`, or `"counts"` for the copies of each `class`. Giving
#'   `size` implies `"spectrum"`, and giving `class` implies `"counts"`.
#' @param class Character vector of classes, or their positions; by default all.
#' @param nsim Number of replicates, each with one genome for every size in `n`.
#' @param ... Not used.
#' @inheritParams predict.domainome_fit
#' @inheritParams fit_classes
#' @return `predict()` gives a data frame: `n`, then `size` for a spectrum, then
#'   `classes` (the mean), `lower` and `upper`. For `"counts"`: `n`, `class`, `present`
#'   (the probability of at least one copy), `expected` (the mean number of copies),
#'   `lower` and `upper`.
#'
#'   `simulate()` gives a `domainome` with the fit's classes. Its genomes have the
#'   metadata `replicate` and `n_asked`, the size that was asked for. If `n` is not
#'   given, `size_of` names the fitted genome whose size was used.
#' @examples
#' fit <- fit_classes(superfamilies)
#' predict(fit, n = c(1000, 5000))
#' predict(fit, n = c(1000, 5000), class = "c.37.1")
#' simulate(fit, n = c(1000, 5000), seed = 1)
#' @export
predict.domainome_classes <- function(object, n = NULL, type = NULL, size = 1:10,
                                      class = NULL, newdata = object$data,
                                      level = 0.95, ...) {
  check_no_dots(...)
  type <- type %||%
    if (!is.null(class)) "counts" else if (missing(size)) "classes" else "spectrum"
  check_choice(type, c("classes", "spectrum", "counts"))
  n <- n %||% genome_sizes(check_genomes(newdata))
  n <- check_counts(n)
  caution_sizes(object, n)
  shares <- if (!is.null(level)) central_shares(level)
  if (type == "counts") {
    at <- locate(class %||% TRUE, colnames(object$data), "class")
    return(predict_counts(object, n, at, shares))
  }
  size <- if (type == "spectrum") check_counts(size, max = 1e6)
  table <- if (is.null(size)) data.frame(n = n) else size_grid(n, size)
  totals <- lapply(class_totals(object, n, max(size, 0)), function(values) {
    c(t(values[, (size %||% 0) + 1]))
  })
  table$classes <- totals$mean
  table[names(shares)] <- lapply(shares, total_quantile, totals$mean, totals$variance)
  table
}

#' @param level Any object.
#' @return Named numeric vector: the shares below the `lower` and `upper` limits.
#' @noRd
central_shares <- function(level) (1 + c(lower = -1, upper = 1) * check_level(level)) / 2

#' @param fit A `domainome_classes`.
#' @param n Numeric vector of sizes.
#' @param at Integer vector of classes.
#' @param shares Named numeric vector, or `NULL`: the quantiles wanted.
#' @return Data frame: `n`, `class`, `present`, `expected` and the quantiles.
#' @noRd
predict_counts <- function(fit, n, at, shares) {
  check_memory(120 * length(n) * length(at), "Ask for fewer classes or sizes.")
  values <- t(run_core(
    "Predicting", cpp_class_counts, class_laws(fit, at), log(n / fit$n0),
    as.double(shares)
  ))
  colnames(values) <- c("present", "expected", names(shares))
  data.frame(
    n = rep(n, each = length(at)), class = rep(colnames(fit$data)[at], length(n)), values
  )
}

#' The number of classes, and of classes of each size
#' @inheritParams predict_counts
#' @param largest Number: the largest class size wanted.
#' @return List of two matrices, `mean` and `variance`, with a row for each `n` and
#'   a column for all classes, then one for each size.
#' @noRd
class_totals <- function(fit, n, largest = 0) {
  check_memory(48 * length(n) * largest, "Ask for fewer or smaller sizes.")
  totals <- t(run_core(
    "Predicting", cpp_class_totals, class_laws(fit), log(n / fit$n0), largest
  ))
  list(
    mean = totals[, c(TRUE, FALSE), drop = FALSE],
    variance = totals[, c(FALSE, TRUE), drop = FALSE]
  )
}

#' A quantile of a sum of independent trials, from the binomial law nearest to it
#' @param share Number.
#' @param mean,variance Numeric vectors.
#' @return Numeric vector.
#' @noRd
total_quantile <- function(share, mean, variance) {
  trials <- pmax(ceiling(mean^2 / pmax(mean - variance, 1e-12) - 1e-6), 1)
  stats::qbinom(share, trials, pmin(mean / trials, 1))
}

#' @rdname predict.domainome_classes
#' @export
simulate.domainome_classes <- function(object, nsim = 1, seed = NULL, n = NULL,
                                       threads = getOption("domainome.threads", 2),
                                       ...) {
  check_no_dots(...)
  sizes <- if (is.null(n)) genome_sizes(object$data) else check_counts(n)
  caution_sizes(object, sizes)
  genomes <- draw_genomes(object, sizes, check_count(nsim), seed, threads)
  if (is.null(n)) genomes$genomes$size_of <- rep(rownames(object$data), nsim)
  genomes
}

#' @inheritParams predict_counts
#' @inheritParams predict.domainome_classes
#' @return A `domainome`: `nsim` sets of genomes, each with the sizes `n`.
#' @noRd
draw_genomes <- function(fit, n, nsim, seed = NULL,
                         threads = getOption("domainome.threads", 2)) {
  rows <- nsim * length(n)
  cells <- nsim * sum(class_totals(fit, n)$mean)
  if (max(rows, cells) > 2e9) fail("A table cannot hold that many cells. Lower nsim.")
  check_memory(40 * cells + 100 * rows, "Lower nsim.")
  slots <- run_core(
    "Simulating", cpp_simulate_classes, class_laws(fit), log(n / fit$n0), nsim,
    resolve_seed(seed),
    threads = threads
  )
  genomes <- numbered("genome", rows)
  genomes$replicate <- rep(seq_len(nsim), each = length(n))
  genomes$n_asked <- rep(n, nsim)
  new_domainome(sparse_from_slots(slots, rows), genomes, fit$data$classes)
}
