# Standard errors and intervals of a fit on a tree.

#' The problem that a fit solved, loaded until the caller returns
#' @param fit A `domainome_tree_fit`.
#' @inheritParams new_problem
#' @inheritParams local_sample
#' @return List, from `local_sample()`.
#' @noRd
fitted_problem <- function(fit, threads, progress, frame = parent.frame()) {
  problem <- if (is_history_spec(fit$spec)) {
    replace(history_problem(fit, threads, progress), "spec", list(fit$spec))
  } else {
    fit_problem(fit, fit$spec, threads, progress, fit$shrink, fit$centre)
  }
  local_sample(problem, frame = frame)
}

#' The covariance of a fit's coefficients
#' @inheritParams fitted_problem
#' @return Matrix: 0 for a fixed term, and `NA` for one that is on a bound or that the
#'   table cannot tell from the others. If it cannot be found, that is a warning.
#' @noRd
tree_vcov <- function(fit, threads, progress) {
  terms <- names(coef(fit))
  covariance <- matrix(0, length(terms), length(terms), dimnames = list(terms, terms))
  # The limits of a genome's quality are not symmetric: genome_quality() has them.
  unknown <- terms %in% names(fit$bound) | at_limit(fit) |
    sub("\\[.*", "", terms) %in% quality_names
  found <- tryCatch(
    fitted_information(fit, threads, progress),
    domainome_out_of_reach = function(error) list(information = NA)
  )
  if (!all(is.finite(found$information))) {
    caution("The estimates stand, but their standard errors could not be found.")
    return(covariance * NA)
  }
  if (length(found$information) > 0) {
    unit <- 1 / sqrt(pmax(abs(diag(found$information)), 1e-6))
    axes <- eigen(found$information * outer(unit, unit), symmetric = TRUE)
    slopes <- found$slopes %*% (unit * axes$vectors)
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

#' The information on a fit's coordinates that are off their bounds
#'
#' A history has the curvature of its search. `fit_tree()` is for models that may be far
#' from the truth, where the classes' gradients overstate the information, so it has the
#' observed information, from differences of the gradient.
#' @inheritParams fitted_problem
#' @return List of matrices: the `information`, and the coefficients' `slopes` by those
#'   coordinates.
#' @noRd
fitted_information <- function(fit, threads, progress) {
  if (is_stored_history(fit)) {
    return(stored_information(fit, threads, progress))
  }
  spec <- fit$spec
  problem <- fitted_problem(fit, threads, progress)
  state <- evaluate_point(as_point(fit$rates, spec), fit$rates, problem)
  if (is_history_spec(spec)) {
    problem$block_size <- Inf
    whole <- curvature_at(state, problem, for_errors = TRUE)[[1]]
    moved <- whole$rows
    information <- crossprod(whole$factor)
  } else {
    held <- c(names(fit$bound), if (isTRUE(fit$logarithmic)) "root_mean")
    moved <- setdiff(seq_along(state$point), spec$terms$source[spec$terms$term %in% held])
    steps <- 0.01 / search_box(fit$rates, spec)$scale
    information <- vapply(moved, function(k) {
      beside <- replace(state$point, k, state$point[k] + steps[k])
      bent <- state$gradient - evaluate_point(beside, fit$rates, problem)$gradient
      bent[moved] / steps[k]
    }, numeric(length(moved)))
    information <- (information + t(information)) / 2
  }
  coefficients <- if (is_history_spec(spec)) history_coefficients else rate_coefficients
  list(information = information, slopes = if (length(moved) > 0) {
    coefficient_slopes(state$point, function(point) {
      coefficients(at_point(point, fit$rates, spec), spec)
    })[, moved, drop = FALSE]
  })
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
  with_progress("Finding standard errors", function(advance) {
    tree_vcov(object, threads, open_ended(advance, 1 / (object$df + 1)))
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
    if (method == "profile") {
      fail("A history has no profiles of the likelihood. Use {.code method = \"wald\"},
            or a fit from {.fn fit_tree}.")
    }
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
  with_progress("Profiling", function(advance) {
    progress <- open_ended(advance, 1 / (100 * length(profiled)))
    problem <- fitted_problem(object, threads, progress)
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
    drop <- max(best - climb(fit$rates, problem)$state$value, 0)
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
