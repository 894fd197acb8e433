#' The finite-size cutoff of the spectrum
#'
#' The *spectrum* is the number of classes (gene or domain families) with each number of
#' copies. In a genome of finite size, it follows the model's limit for infinite genomes
#' only up to some class size. `spectrum_cutoff()` estimates that size, the *cutoff*,
#' from simulations.
#'
#' `spectrum_ratio()` gives the ratios \eqn{r_j} on which the estimate rests. For each
#' class size \eqn{j}, it divides the mean spectrum by the mean number of classes, and
#' then by [limit_spectrum()]. The ratio is near 1 where the spectrum follows its limit.
#'
#' The cutoff is defined as in Angelini et al. (2010). The mean of the first `head`
#' ratios is the baseline. A window of `window` consecutive ratios then slides over the
#' larger sizes. The cutoff is the start of the first window whose root-mean-square
#' distance from the baseline is above `threshold`.
#' @param x A `domainome_ensemble`, from [simulate_ensemble()]; or a model or a fit,
#'   from which an ensemble is then simulated.
#' @param ... With a model: `n`, `seed` and other arguments of [simulate_ensemble()].
#' @param nsim With a model: the number of replicates to simulate.
#' @param head,window Whole numbers: how many class sizes set the baseline, and how many
#'   are compared with it at a time.
#' @param threshold Number: the distance from the baseline that marks the cutoff.
#' @return `spectrum_ratio()` gives a data frame of `n`, `size` and `ratio`.
#'   `spectrum_cutoff()` gives a data frame of `n`, `cutoff` and `resolved`. If the very
#'   first window exceeds the threshold, or no window does up to the ensemble's
#'   `max_size`, then `cutoff` is `NA` and `resolved` is `FALSE`.
#' @examples
#' spectrum_cutoff(crp(0.44, 60), n = c(5000, 10000), seed = 1)
#' head(spectrum_ratio(crp(0.32, 50), n = 5000, seed = 1))
#' @export
spectrum_cutoff <- function(x, ..., nsim = 500, head = 30, window = 10, threshold = 0.5) {
  head <- check_count(head)
  window <- check_count(window)
  threshold <- check_number(threshold, 0)
  ratios <- spectrum_ratio(x, ..., nsim = nsim)
  sizes <- max(ratios$size)
  if (sizes < head + window) {
    fail("The spectrum has {sizes} sizes, fewer than {.arg head} plus {.arg window}.")
  }
  cutoff <- apply(matrix(ratios$ratio, sizes), 2, function(ratio) {
    squares <- (ratio[-seq_len(head)] - mean(ratio[seq_len(head)]))^2
    first <- which(diff(c(0, cumsum(squares)), window) > window * threshold^2)[1]
    if (isTRUE(first > 1)) head + first else NA_real_
  })
  data.frame(n = ratios$n[ratios$size == 1], cutoff = cutoff, resolved = !is.na(cutoff))
}

#' @rdname spectrum_cutoff
#' @export
spectrum_ratio <- function(x, ..., nsim = 500) {
  if (inherits(x, "domainome_ensemble")) {
    check_no_dots(...)
  } else {
    x <- simulate_ensemble(check_model(x), ..., nsim = nsim, occurrence = FALSE)
  }
  table <- x$spectrum
  limit <- limit_spectrum(x$model, seq_len(max(table$size)))
  if (any(limit == 0)) {
    fail("The ratio needs a limiting spectrum above 0 at every size; see
          {.fn limit_spectrum}.")
  }
  classes <- rep(x$classes$mean, each = length(limit))
  data.frame(table[c("n", "size")], ratio = table$mean / classes / limit)
}
