#' Power laws of class sizes
#'
#' Estimates, for each genome, how steeply the number of classes (gene or domain
#' families) falls with their number of copies. If \eqn{F(j, n)} classes have \eqn{j}
#' copies, this is the exponent \eqn{z} of the power law \eqn{F(j, n) \sim j^{-z}}. A
#' larger exponent means relatively fewer large classes.
#'
#' There are two estimates. The first follows Angelini et al. (2010) in fitting the
#' cumulative histogram, with a cutoff \eqn{c}. The number of classes with \eqn{j} or
#' more copies is modelled as \eqn{C(j) = A j^{1 - z} e^{-j / c}}. Its logarithm is
#' fitted by least squares, at each class size found in the genome.
#'
#' The second is the maximum-likelihood estimate for a discrete power law without a
#' cutoff. It gives most weight to the many small classes, so the two estimates differ
#' unless the sizes follow a power law exactly.
#' @param x A `domainome`.
#' @param min_size Whole number: classes with fewer copies are left out.
#' @return A data frame with a row for each genome:
#' * `genome`, `n`, `classes`, as in [genome_summary()].
#' * `exponent`, `cutoff` and `scale`: \eqn{z}, \eqn{c} and \eqn{A} of the cumulative
#'   fit. `cutoff` is `Inf` if the data show none. All are `NA` if the genome has fewer
#'   than three different class sizes.
#' * `ml_exponent` and `ml_se`: the maximum-likelihood estimate and its standard error.
#'   Both are `NA` if no class is larger than `min_size`.
#' @examples
#' head(spectrum_exponent(superfamilies))
#' @export
spectrum_exponent <- function(x, min_size = 1) {
  min_size <- check_count(min_size)
  spectra <- size_spectrum(x)
  spectra <- spectra[spectra$size >= min_size, ]
  rows <- split(seq_len(nrow(spectra)), factor(spectra$genome, rownames(x)))
  fits <- vapply(unname(rows), function(rows) {
    size <- spectra$size[rows]
    classes <- spectra$classes[rows]
    c(fit_cumulative(size, classes), fit_zeta(size, classes, min_size))
  }, c(exponent = 0, cutoff = 0, scale = 0, ml_exponent = 0, ml_se = 0))
  data.frame(genome_summary(x)[1:3], t(fits))
}

#' @param size,classes Numeric vectors: a spectrum, by rising size.
#' @return Numeric vector: exponent, cutoff, scale.
#' @noRd
fit_cumulative <- function(size, classes) {
  if (length(size) < 3) {
    return(rep(NA_real_, 3))
  }
  above <- log(rev(cumsum(rev(classes))))
  terms <- cbind(1, -log(size), -size)
  fit <- stats::lm.fit(terms, above)$coefficients
  if (!isTRUE(fit[3] > 0)) fit <- c(stats::lm.fit(terms[, 1:2], above)$coefficients, 0)
  c(1 + fit[2], 1 / fit[3], exp(fit[1]))
}

#' @inheritParams fit_cumulative
#' @param min_size Number.
#' @return Numeric vector: the exponent and its standard error.
#' @noRd
fit_zeta <- function(size, classes, min_size) {
  if (!any(size > min_size)) {
    return(c(NA_real_, NA_real_))
  }
  mean_log <- sum(classes * log(size / min_size)) / sum(classes)
  # Searched in log(z - 1), which has no bound.
  per_class <- function(z) log_zeta(z, min_size) + z * mean_log
  best <- stats::optimize(function(x) per_class(1 + exp(x)), c(-6, 25), tol = 1e-9)
  z <- 1 + exp(best$minimum)
  step <- 1e-3 * (z - 1)
  curvature <- (per_class(z + step) - 2 * per_class(z) + per_class(z - step)) / step^2
  c(z, 1 / sqrt(sum(classes) * curvature))
}

#' The log of the sum of `(j / from)^-z` over `j = from, from + 1, ...`
#' @param z,from Numbers.
#' @return Number, by the Euler-Maclaurin formula after 30 terms.
#' @noRd
log_zeta <- function(z, from) {
  end <- from + 30
  tail <- end / (z - 1) + 1 / 2 + z / (12 * end) - z * (z + 1) * (z + 2) / (720 * end^3)
  log(sum((1 + 0:29 / from)^-z) + (end / from)^-z * tail)
}
