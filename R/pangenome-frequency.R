# How common each class of a pangenome is, allowing for relatives and drafts.

#' @inheritParams tally_genomes
#' @param group Integer vector: each genome's group of relatives.
#' @param completeness Double vector.
#' @return Data frame: each class's `frequency`, `compartment` and plain `occurrence`.
#' @noRd
class_compartments <- function(presence, group, completeness) {
  weights <- 1 / tabulate(group)[group]
  carriers <- as.vector(Matrix::crossprod(presence, weights))
  missed <- if (any(completeness < 1)) missed_carriers(presence, weights, completeness)
  # Rounding keeps a sum of weights from falling just short of a threshold.
  frequency <- pmin(round((carriers + (missed %||% 0)) / max(group), 12), 1)
  thresholds <- pangenome_settings$thresholds
  in_one_group <- diff((Matrix::fac2sparse(group) %*% presence)@p) == 1
  compartment <- rep("shell", ncol(presence))
  compartment[frequency < thresholds[["shell"]] | in_one_group] <- "cloud"
  compartment[frequency >= thresholds[["soft_core"]]] <- "core"
  new_table(
    frequency = frequency, compartment = compartment,
    occurrence = diff(presence@p) / nrow(presence)
  )
}

#' The expected number of genomes that have each class, though their assemblies lack it
#'
#' A class of frequency p is seen in a genome of completeness c with the chance p c. If it
#' is not seen, it is there with the chance p (1 - c) / (1 - p c). For p we take its
#' posterior median, on a grid that is finest near 0 and 1, so that a class falls on the
#' likelier side of each threshold.
#' @inheritParams class_compartments
#' @param weights Double vector: for how much each genome counts.
#' @return Double vector.
#' @noRd
missed_carriers <- function(presence, weights, completeness) {
  points <- pangenome_settings$frequencies
  grid <- sin(seq_len(points) / points * pi / 2)^2
  unseen <- pmax(1 - outer(completeness, grid), 1e-12)
  # Sums over the genomes that lack each class, with a column for each frequency.
  over_lacking <- function(values) {
    rep(colSums(weights * values), each = ncol(presence)) -
      as.matrix(Matrix::crossprod(presence, weights * values))
  }
  carriers <- as.vector(Matrix::crossprod(presence, weights))
  # A class that no genome shows is not in the table.
  log_listed <- log(-expm1(colSums(weights * log(unseen))))
  logs <- outer(carriers, log(grid)) + over_lacking(log(unseen)) -
    rep(log_listed, each = ncol(presence))
  likelihood <- exp(logs - logs[cbind(seq_along(carriers), max.col(logs, "first"))])
  below <- likelihood %*% (mixture_shares(likelihood) * upper.tri(diag(points), TRUE))
  median <- 1 + rowSums(below < below[, points] / 2)
  missed <- over_lacking(outer(1 - completeness, grid) / unseen)
  pmax(missed[cbind(seq_along(median), median)], 0)
}

#' The shares of a mixture's components, by expectation and maximisation
#' @param likelihood Matrix, with a row for each class and a column for each component.
#' @return Double vector that sums to 1.
#' @noRd
mixture_shares <- function(likelihood) {
  shares <- rep(1 / ncol(likelihood), ncol(likelihood))
  for (step in 1:1000) {
    before <- shares
    shares <- shares * c(crossprod(likelihood, 1 / (likelihood %*% shares))) /
      nrow(likelihood)
    if (max(abs(shares - before)) < 1e-4) break
  }
  shares
}

#' The counts that Roary and Panaroo report, in which every assembly counts once
#' @param occurrence Double vector: the share of genomes in which each class was seen.
#' @return Integer vector: `core`, `soft_core`, `shell` and `cloud`.
#' @noRd
usual_counts <- function(occurrence) {
  thresholds <- c(cloud = 0, pangenome_settings$thresholds)
  counts <- tabulate(findInterval(occurrence, thresholds), length(thresholds))
  rev(rlang::set_names(counts, names(thresholds)))
}
