# Maximum likelihood for the Chinese restaurant process.

# In the order of FitStatus in src/core/exact/crp_fit.h.
fit_statuses <- c(
  "converged", "boundary: alpha = 0", "boundary: single class",
  "boundary: only singletons", "too few domains", "impossible", "fixed"
)

# Where the likelihood has no maximum, only a limit.
degenerate_statuses <- fit_statuses[3:4]

#' Maximise the likelihood, of all genomes together or of each
#' @param x A `domainome`.
#' @param fixed Named list.
#' @param pooled Logical.
#' @return Data frame: estimates, `status`, second derivatives and `kernel`.
#' @noRd
maximise_crp <- function(x, fixed, pooled) {
  fits <- as.data.frame(from_core(cpp_fit_crp(
    x$counts, fixed$alpha %||% NA_real_, fixed$theta %||% NA_real_, pooled
  )))
  fits$status <- fit_statuses[fits$status]
  fits[c("alpha", "theta")][is.na(fits[c("alpha", "theta")])] <- NA
  fits
}

#' The estimator for models with the CRP's law
#' @param x A `domainome` without empty genomes.
#' @param spec List from `fit_spec()`.
#' @return List of functions, as `new_estimator()` describes.
#' @noRd
crp_estimator <- function(x, spec) {
  estimate <- function(fixed, start = NULL) {
    fit <- maximise_crp(x, fixed, pooled = TRUE)
    names <- c("alpha", "theta")
    list(
      coefficients = c(unlist(fit[names]), unlist(fixed[setdiff(names(fixed), names)])),
      status = fit$status,
      objective = if (fit$status == "impossible") Inf else -fit$kernel,
      edge = if (fit$status == "boundary: alpha = 0") "alpha",
      information = -matrix(
        c(fit$alpha_alpha, fit$alpha_theta, fit$alpha_theta, fit$theta_theta),
        2, dimnames = list(names, names)
      )
    )
  }
  scores <- function(coefficients, genomes, summaries) {
    slopes <- cpp_crp_scores(
      genomes$counts, coefficients[["alpha"]], coefficients[["theta"]]
    )
    slopes[, spec$free, drop = FALSE]
  }
  list(
    estimate = estimate, information = function(estimate) estimate$information,
    scores = scores
  )
}

#' Fit the Chinese restaurant process to each genome
#'
#' Estimates the discount `alpha` and the concentration `theta` of [crp()] separately
#' for every genome, so that genomes can be compared. The estimates are by maximum
#' likelihood. Standard errors come from the observed information, and assume that the
#' model is right.
#' @inheritParams fit_model
#' @return A data frame with a row for each genome: `genome`, `n` (its domains or
#'   genes), `classes` (its domain or gene families), `alpha`, `theta`, `alpha_se`,
#'   `theta_se` and `status`. A parameter has no standard error if it is fixed, or on
#'   the boundary of its range. The status is one of:
#'
#'   | status | meaning |
#'   |---|---|
#'   | `converged` | the likelihood has an ordinary maximum |
#'   | `boundary: alpha = 0` | the maximum is at `alpha = 0` |
#'   | `boundary: single class` | the likelihood rises towards `theta = -alpha` |
#'   | `boundary: only singletons` | it rises towards `alpha = 1`, `theta = Inf` |
#'   | `too few domains` | the genome has fewer than the two domains needed |
#'   | `impossible` | the values in `fixed` cannot produce this genome |
#'   | `fixed` | both parameters were fixed, so nothing was estimated |
#' @examples
#' head(fit_genomes(cogs))
#' fit_genomes(superfamilies["Eco", ], fixed = list(alpha = 0))
#' @export
fit_genomes <- function(x, fixed = list()) {
  caution_if_binary(check_genomes(x))
  fixed <- fit_spec(x, "crp", fixed)$fixed
  fits <- maximise_crp(x, fixed, pooled = FALSE)
  interior <- fits$status == "converged"
  alpha_free <- interior & is.null(fixed$alpha)
  theta_free <- (interior | fits$status == "boundary: alpha = 0") &
    is.null(fixed$theta)
  # The diagonal of the inverse of the free parameters' information.
  shared <- ifelse(alpha_free & theta_free, fits$alpha_theta^2, 0)
  error <- function(free, own, other) {
    sqrt(ifelse(free, 1 / (ifelse(shared > 0, shared / other, 0) - own), NA))
  }
  totals <- as.data.frame(cpp_genome_totals(x$counts))
  data.frame(
    genome = rownames(x), totals[c("n", "classes")], fits[c("alpha", "theta")],
    alpha_se = error(alpha_free, fits$alpha_alpha, fits$theta_theta),
    theta_se = error(theta_free, fits$theta_theta, fits$alpha_alpha),
    status = fits$status
  )
}
