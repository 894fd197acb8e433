# The search for the best match of moments.

#' @param objective Function of all the parameters, named.
#' @param derivatives Function of those and of the free ones' names, giving the
#'   `gradient` and an approximate `hessian`.
#' @param x A `domainome`.
#' @param spec List from `fit_spec()`.
#' @param fixed Named list.
#' @param start Named numeric vector, or `NULL` to try a few.
#' @return List, as `new_estimator()` describes.
#' @noRd
minimise_moments <- function(objective, derivatives, x, spec, fixed, start) {
  free <- setdiff(spec$free, names(fixed))
  spec$fixed <- fixed
  n <- genome_sizes(x)
  if (max(n) < 2) {
    return(list(status = "too few domains"))
  }
  if (spec$method == "classes" && length(unique(n[n > 1])) < length(free)) {
    return(list(status = "too few sizes"))
  }
  starts <- lapply(if (is.null(start) || "m" %in% free) first_guesses(x) else list(start),
                   complete_guess, spec, free)
  starts <- unique(starts)
  errors <- vapply(starts, objective, numeric(1))
  values <- starts[[which.min(errors)]]
  if (length(setdiff(free, "m")) == 0) {
    status <- if (length(free) == 0) "fixed" else "converged"
    return(list(coefficients = values, status = status, objective = min(errors)))
  }
  search_from(values, free, objective, derivatives, spec)
}

#' Values of every parameter that a search may start from
#' @param x A `domainome`.
#' @return List of named numeric vectors. They hold every `m` worth trying.
#' @noRd
first_guesses <- function(x) {
  totals <- colSums(cpp_genome_totals(x$counts))
  density <- totals[["classes"]] / totals[["n"]]
  guesses <- expand.grid(
    alpha = c(0.1, 0.4, 0.7, 0.9),
    theta = totals[["classes"]] / nrow(x) * c(0.02, 0.08, 0.3, 1, 4),
    delta = 0.1, p_new = density
  )
  # Barabasi-Albert has about n / 2m classes; real spectra prefer a smaller m.
  guesses$m <- pmax(1, c(1:5, round(c(1 / (2 * density) + -7:6, min(x$counts@x)))))
  lapply(asplit(as.matrix(guesses), 1), c)
}

#' @param guess Named numeric vector.
#' @param spec List from `fit_spec()`.
#' @param free Character vector: the parameters to take from `guess`.
#' @return Named numeric vector: the fixed values, and the rest within range.
#' @noRd
complete_guess <- function(guess, spec, free) {
  values <- c(within_range(guess[free], spec), unlist(spec$fixed))
  values[intersect(names(coef(spec$template)), names(values))]
}

#' Gauss-Newton steps within the parameters' ranges, with theta on a log scale
#' @param values Named numeric vector: the start.
#' @param free Character vector.
#' @inheritParams minimise_moments
#' @return List, as `new_estimator()` describes.
#' @noRd
search_from <- function(values, free, objective, derivatives, spec) {
  is_log <- free == "theta"
  to_search <- function(x) ifelse(is_log, log1p(x), x)
  from_search <- function(p) replace(values, free, ifelse(is_log, expm1(p), p))
  last <- NULL
  at <- function(p) {
    if (!identical(p, last$p)) {
      scale <- ifelse(is_log, exp(p), 1)
      found <- derivatives(from_search(p), free)
      last <<- list(
        p = p, gradient = found$gradient * scale,
        hessian = found$hessian * tcrossprod(scale)
      )
    }
    last
  }
  ranges <- vapply(free, parameter_range, numeric(2), spec)
  lower <- to_search(ranges[1, ])
  upper <- to_search(ranges[2, ])
  search <- stats::nlminb(
    to_search(values[free]), function(p) objective(from_search(p)),
    function(p) at(p)$gradient, function(p) at(p)$hessian,
    lower = lower, upper = upper, control = list(rel.tol = 1e-8, abs.tol = 1e-12)
  )
  values <- from_search(search$par)
  on_edge <- search$par <= lower | search$par >= upper
  # Converged means that one more step would gain next to nothing.
  end <- at(search$par)
  gain <- if (all(on_edge)) {
    0
  } else {
    slope <- end$gradient[!on_edge]
    c(slope %*% invert(end$hessian[!on_edge, !on_edge, drop = FALSE]) %*% slope)
  }
  status <- if (!isTRUE(gain < 1e-3)) {
    "not converged"
  } else if (any(on_edge)) {
    paste("boundary:", format_parameters(values[free[on_edge]], 3))
  } else {
    "converged"
  }
  list(
    coefficients = values, status = status, objective = search$objective,
    edge = free[on_edge]
  )
}
