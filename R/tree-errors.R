# Standard errors and intervals of a fit on a tree.

#' The problem that a fit solved
#' @param fit A `domainome_tree_fit`.
#' @param engine List, from `local_engine()`.
#' @param pace Function, from `open_ended()`.
#' @return List, as in `evaluate_point()`.
#' @noRd
fitted_problem <- function(fit, engine, pace) {
  c(
    fit[c("spec", "shrink", "centre")], core_filter(fit),
    list(engine = engine, pace = pace)
  )
}

#' The covariance of a fit's coefficients
#' @inheritParams fitted_problem
#' @param summit List or `NULL`: the `point`, `rates` and `gradient` at which the search
#'   ended. It serves unless the categories were reordered since.
#' @return Matrix: 0 for a fixed term, and `NA` for one that is on a bound or that the
#'   table cannot tell from the others. If it cannot be found, that is a warning.
#' @noRd
tree_vcov <- function(fit, engine, pace, summit = NULL) {
  spec <- fit$spec
  terms <- names(coef(fit))
  covariance <- matrix(0, length(terms), length(terms), dimnames = list(terms, terms))
  point <- as_point(fit$rates, spec)
  unknown <- terms %in% names(fit$bound) | at_limit(fit)
  held <- c(names(fit$bound), if (isTRUE(fit$logarithmic)) "root_mean")
  moved <- !seq_along(point) %in% spec$terms$source[spec$terms$term %in% held]
  if (any(moved)) {
    problem <- fitted_problem(fit, engine, pace)
    known <- identical(summit$rates$categories, fit$rates$categories)
    curvature <- tryCatch(
      information(
        if (known) summit else evaluate_point(point, fit$rates, problem), problem, moved
      ),
      domainome_error = function(error) NA
    )
    if (!all(is.finite(curvature))) {
      caution("The estimates stand, but their standard errors could not be found.")
      return(covariance * NA)
    }
    unit <- 1 / sqrt(pmax(abs(diag(curvature)), 1e-6))
    axes <- eigen(curvature * outer(unit, unit), symmetric = TRUE)
    slopes <- coefficient_slopes(point, function(point) {
      rate_coefficients(at_point(point, fit$rates, spec), spec)
    })[, moved, drop = FALSE]
    slopes <- slopes %*% (unit * axes$vectors)
    flat <- axes$values < 1e-7
    covariance[] <- tcrossprod(
      t(t(slopes[, !flat, drop = FALSE]) / sqrt(axes$values[!flat]))
    )
    adrift <- rowSums(slopes[, flat, drop = FALSE]^2)
    unknown <- unknown | adrift > 1e-4 * rowSums(slopes^2)
  }
  covariance[unknown, ] <- covariance[, unknown] <- NA
  covariance
}

#' @param point Double vector.
#' @param coefficients Function of a point.
#' @return Matrix: the derivative of each coefficient by each coordinate.
#' @noRd
coefficient_slopes <- function(point, coefficients) {
  vapply(seq_along(point), function(k) {
    step <- 1e-7 * (seq_along(point) == k)
    (coefficients(point + step) - coefficients(point - step)) / 2e-7
  }, coefficients(point))
}

#' @rdname domainome_tree_fit
#' @export
vcov.domainome_tree_fit <- function(object, threads = getOption("domainome.threads", 2),
                                    ...) {
  if (!is.null(object$vcov)) {
    return(object$vcov)
  }
  check_memory(64 * object$df^2, "Use rates for clades.")
  if (inherits(object, "domainome_history")) {
    return(history_vcov(object, threads))
  }
  engine <- local_likelihood(object, threads)
  with_progress("Finding standard errors", function(advance) {
    tree_vcov(object, engine, function() function(share) advance(share / (object$df + 1)))
  })
}

#' @rdname domainome_tree_fit
#' @export
confint.domainome_tree_fit <- function(object, parm, level = 0.95, method = "auto",
                                       threads = getOption("domainome.threads", 2),
                                       ...) {
  check_no_dots(...)
  check_choice(method, c("auto", "wald", "profile"))
  if (inherits(object, "domainome_history")) {
    if (method == "profile") fail("A history has no profiles: use {.fn fit_tree}.")
    method <- "wald"
  }
  terms <- names(coef(object))
  if (!missing(parm)) terms <- terms[locate(parm, terms, "parameter")]
  tails <- (1 + c(-1, 1) * check_level(level)) / 2
  estimate <- coef(object)[terms]
  relative <- sqrt(diag(vcov(object, threads)))[terms] / estimate
  relative[!free_terms(object)[terms]] <- 0
  # On the scale of logarithms; for a weight, of log odds.
  share <- startsWith(terms, "weight[")
  factor <- exp(outer(relative / ifelse(share, 1 - estimate, 1), stats::qnorm(tails)))
  limits <- estimate * factor / (1 + share * estimate * (factor - 1))
  # A retention may be 0 or 1, and has the scale on which a binomial's error is level.
  retention <- startsWith(terms, "retention[")
  step <- which(retention & !relative %in% 0)
  angle <- asin(sqrt(estimate[step]))
  angles <- angle + outer(relative[step] * tan(angle) / 2, stats::qnorm(tails))
  limits[step, ] <- sin(pmin(pmax(angles, 0), pi / 2))^2
  relative[step] <- relative[step] / (1 - estimate[step])
  dimnames(limits) <- list(terms, paste(format(100 * tails, trim = TRUE), "%"))

  quick <- (object$df <= 20 && ncol(object$posterior) == 1) | retention
  weak <- method == "auto" & quick & (is.na(relative) | relative > 1 / 3)
  profiled <- terms[(method == "profile" | weak) & free_terms(object)[terms] &
                      terms %in% object$spec$terms$term & !at_limit(object)[terms]]
  if (length(profiled) == 0) {
    return(limits)
  }
  engine <- local_likelihood(object, threads)
  with_progress("Profiling", function(advance) {
    pace <- open_ended(advance, 1 / (100 * length(profiled)))
    problem <- fitted_problem(object, engine, pace)
    limits[profiled, ] <- t(
      vapply(profiled, tree_profile, c(0, 0), object, problem, level)
    )
    limits
  })
}

#' @param fit A `domainome_tree_fit`.
#' @return Logical vector, named as the coefficients: was each estimated?
#' @noRd
free_terms <- function(fit) {
  terms <- names(coef(fit))
  fixed <- fit$spec$terms$term[is.na(fit$spec$terms$source)]
  rlang::set_names(!terms %in% fixed, terms)
}

#' @inheritParams free_terms
#' @return Logical vector, named as the coefficients: has each lost its scale at the
#'   root's logarithmic limit?
#' @noRd
at_limit <- function(fit) {
  free_terms(fit) & isTRUE(fit$logarithmic) & grepl("^(gain|root_)", names(coef(fit)))
}

#' The values of a term whose best fit is close enough to the overall best
#' @param term String.
#' @param fit A `domainome_tree_fit`.
#' @param problem List, from `fitted_problem()`.
#' @param level Number.
#' @return Double vector of two limits.
#' @noRd
tree_profile <- function(term, fit, problem, level) {
  spec <- fit$spec
  best <- evaluate_point(as_point(fit$rates, spec), fit$rates, problem)$value
  # A term can be held only in the plain coordinates.
  spec$relative <- FALSE
  row <- match(term, spec$terms$term)
  k <- spec$terms$source[row]
  box <- search_box(fit$rates, spec)
  point <- as_point(fit$rates, spec)
  value_at <- function(place) sinh(place)^2 * spec$terms$unit[row]
  held <- spec$terms$source %in% k
  problem$spec$terms$source <- match(spec$free[spec$terms$source], spec$free[-k])
  problem$spec$free <- spec$free[-k]
  excess <- function(place) {
    problem$spec$terms$value[held] <- value_at(place)
    drop <- max(best - climb(fit$rates, problem)$value, 0)
    sqrt(2 * drop) - stats::qnorm(0.5 + level / 2)
  }
  limit <- function(way, end, beyond) {
    inner <- point[k]
    for (step in 2 * 3^(0:30) / box$scale[k]) {
      outer <- if (step < way * (end - point[k])) point[k] + way * step else end
      above <- tryCatch(excess(outer), domainome_out_of_reach = function(error) NA)
      if (isTRUE(above > 0)) {
        return(value_at(stats::uniroot(excess, c(inner, outer), tol = step / 300)$root))
      }
      if (is.na(above) || outer == end) {
        return(beyond)
      }
      inner <- outer
    }
  }
  limits <- c(limit(-1, box$lower[k], 0), limit(1, box$upper[k], Inf))
  if (is_step(spec$terms)[row]) step_shares(limits, "retention") else limits
}
