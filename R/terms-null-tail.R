# How far a term's changes may exceed what is expected of its classes. A posterior chance
# varies less than an event, so the law of the excess comes from the residuals themselves:
# a term's are drawn from those of classes that had about the same chance.

#' Test terms for having more changes than their classes' chances give
#' @param members Sparse matrix of ones, by class and term.
#' @param changed Double vector: each class's chance of having changed, given the genomes.
#' @param chance Double vector: that under the null.
#' @return List of double vectors, by term: `observed`, `expected` and `p_value`.
#' @noRd
excess_tests <- function(members, changed, chance) {
  chance <- pmax(chance, 1e-12)
  stratum <- chance_strata(chance)
  size <- tabulate(stratum)
  # Each stratum is expected to have the changes that it has.
  chance <- chance * (rowsum(changed, stratum) / rowsum(chance, stratum))[stratum]
  residual <- changed - chance
  sums <- unname(as.matrix(Matrix::crossprod(members, cbind(changed, chance))))
  excess <- sums[, 1] - sums[, 2]
  in_stratum <- Matrix::sparseMatrix(seq_along(stratum), stratum, x = 1)
  drawn <- as.matrix(Matrix::crossprod(members, in_stratum))
  variances <- drop(rowsum(residual^2, stratum)) / size
  # Classes are drawn without replacement, so a term of nearly all of them hardly varies.
  variance <- drop((drawn * t(size - t(drawn))) %*% (variances / pmax(size - 1, 1)))
  p <- rep(1, length(excess))
  below <- which(excess <= 0 & variance > 1e-12 & sums[, 1] > 1e-9)
  p[below] <- stats::pnorm(-excess[below] / sqrt(variance[below]))
  above <- which(excess > 0 & variance > 1e-12)
  if (length(above) > 0) {
    p[above] <- pmax(
      saddlepoint_tails(
        excess[above], drawn[above, , drop = FALSE], variance[above],
        residual_cumulants(residual, stratum)
      ),
      # One change is at most as surprising as one class among all. So a trace of a
      # change, however regular, is no finding.
      length(stratum)^-excess[above], .Machine$double.xmin
    )
  }
  list(observed = sums[, 1], expected = sums[, 2], p_value = p)
}

#' Sort classes into groups of like chance
#'
#' They are cut into equal numbers of classes, and again into equal numbers of expected
#' changes, since a few classes may have most of those.
#' @param chance Double vector, above 0.
#' @return Integer vector, from 1. Equal chances share a stratum.
#' @noRd
chance_strata <- function(chance) {
  rule <- setting("term_strata")
  sorted <- sort(chance)
  cuts <- function(weight) {
    parts <- min(rule[["most"]], sum(weight) %/% rule[["least_size"]])
    ends <- seq_len(max(parts - 1, 0)) / parts * sum(weight)
    sorted[findInterval(ends, cumsum(weight)) + 1]
  }
  limits <- sort(unique(c(cuts(sorted^0), cuts(sorted))))
  stratum <- findInterval(chance, limits)
  match(stratum, sort(unique(stratum)))
}

#' The cumulant generating function of one residual from each stratum
#' @param residual Double vector, by class, with the mean 0 in each stratum.
#' @param stratum Integer vector, from `chance_strata()`.
#' @return List: a grid of `tilts` from 0; matrices by tilt and stratum of the function's
#'   `value`, and of the tilted `mean` and `variance`; and the usual `step` of a sum.
#' @noRd
residual_cumulants <- function(residual, stratum) {
  # Residuals within about a tenth of each other are taken together, at their mean.
  cell <- 1000L * stratum + as.integer(round(10 * asinh(500 * residual)))
  cells <- rowsum(cbind(1, residual, stratum), cell)
  value <- cells[, 2] / cells[, 1]
  tilts <- c(0, exp(seq(log(0.005), log(40), length.out = 127)))
  weights <- cells[, 1] * exp(outer(value, tilts))
  sums <- function(terms) t(rowsum(terms, cells[, 3] / cells[, 1]))
  total <- sums(weights)
  mean <- sums(weights * value) / total
  list(
    tilts = tilts, value = log(t(t(total) / total[1, ])), mean = mean,
    variance = pmax(sums(weights * value^2) / total - mean^2, 0),
    step = sum(abs(residual)^3) / sum(residual^2)
  )
}

#' Upper tails of sums of residuals, in Barndorff-Nielsen's form for a lattice
#' @param excess Double vector, above 0: each term's sum.
#' @param drawn Matrix: its classes in each stratum.
#' @param variance Double vector: that of its sum, without replacement.
#' @param cumulants List, from `residual_cumulants()`.
#' @return Double vector.
#' @noRd
saddlepoint_tails <- function(excess, drawn, variance, cumulants) {
  at <- function(name, k) rowSums(drawn * cumulants[[name]][k, , drop = FALSE])
  tilts <- cumulants$tilts
  # The two neighbouring tilts between which the mean of a sum is as observed.
  low <- rep(1L, length(excess))
  high <- low * length(tilts)
  while (any(high - low > 1)) {
    middle <- (low + high) %/% 2L
    is_short <- at("mean", middle) < excess
    low[is_short] <- middle[is_short]
    high[!is_short] <- pmax(middle, low + 1L)[!is_short]
  }
  from <- at("mean", low)
  share <- pmin(pmax((excess - from) / pmax(at("mean", high) - from, 1e-300), 0), 1)
  between <- function(one, other) one + share * (other - one)
  tilt <- between(tilts[low], tilts[high])
  rate <- tilts[low] * from - at("value", low) + (excess - from) * (tilts[low] + tilt) / 2
  w <- sqrt(2 * pmax(rate, 1e-300))
  u <- -expm1(-tilt * cumulants$step) / cumulants$step *
    sqrt(between(at("variance", low), at("variance", high)))
  z <- w * sqrt(at("variance", low^0) / variance)
  # Where nearly all that can happen has, Chernoff's bound is the closer.
  pmin(stats::pnorm(z + log(u / w) / pmax(z, 0.5), lower.tail = FALSE), exp(-z^2 / 2))
}

#' Fisher's test of terms in a set of classes
#' @inheritParams excess_tests
#' @return List, as from `excess_tests()`.
#' @noRd
fisher_tests <- function(members, changed) {
  observed <- as.vector(Matrix::crossprod(members, changed))
  size <- diff(members@p)
  p <- stats::phyper(observed - 1, sum(changed), sum(1 - changed), size, FALSE)
  list(
    observed = observed, expected = size * mean(changed),
    p_value = pmax(p, .Machine$double.xmin)
  )
}
