#' Confidence intervals of a fit
#'
#' Confidence intervals for the parameters estimated by [fit_model()]. If your genomes
#' include close relatives, give `tree` or `by`; otherwise the intervals will be too
#' narrow. There are three methods.
#'
#' * `"profile"` gives the values of a parameter at which the model, with its other
#'   parameters refitted, fits almost as well as at the estimate. For a
#'   maximum-likelihood fit with model-based standard errors, this is the
#'   likelihood-ratio interval. Otherwise the profile is rescaled to agree with the
#'   standard errors.
#' * `"parametric"` is a parametric bootstrap. It refits the model to genomes simulated
#'   from the fit, and so assumes that the model is right. With `tree`, the genomes are
#'   simulated along the tree, which allows for shared ancestry.
#' * `"bootstrap"` refits the model to genomes resampled with replacement. With `by`, it
#'   resamples whole groups, such as phyla, which allows for shared ancestry within
#'   them; you should have at least ten groups. A pool of classes that was taken from
#'   the data is rebuilt for each replicate.
#'
#' Both bootstraps give percentile intervals, keep fixed parameters fixed, and run in
#' parallel if you have set a [future::plan()]. If a replicate's estimate is on the
#' boundary of the parameter's range, the boundary value is used. A replicate with no
#' estimate counts as the lowest possible value for the lower limit, and as the highest
#' for the upper limit. A message says how many replicates there were of each kind.
#' @param object A `domainome_fit`.
#' @param parm Character or numeric vector of parameters; all by default.
#' @param level Number: the confidence level.
#' @param method String: `"profile"`, `"parametric"` or `"bootstrap"`. The default,
#'   `NULL`, means `"parametric"` if `tree` is given, `"bootstrap"` if `by` is given,
#'   and `"profile"` otherwise.
#' @param by String or `NULL`: a column of the genomes' metadata, which defines the
#'   groups to resample.
#' @param nsim Number of bootstrap replicates.
#' @inheritParams goodness_of_fit
#' @inheritParams simulate.domainome_model
#' @return A matrix with a row for each parameter, and the lower and upper limits in its
#'   columns. For a fixed parameter, both limits are its value. `"profile"` gives `NA`
#'   if every class has a single copy, or if every genome has a single class. After a
#'   bootstrap, the matrix has the attribute `replicates`: a data frame of the `status`
#'   and the estimates of each replicate.
#' @examples
#' fit <- fit_model(superfamilies)
#' confint(fit)
#' confint(fit, by = "phylum", nsim = 200, seed = 1)
#' @export
confint.domainome_fit <- function(object, parm, level = 0.95,
                                  method = NULL, by = NULL, nsim = 1000, seed = NULL,
                                  tree = NULL, turnover = NULL, ...) {
  check_no_dots(...)
  method <- interval_method(method, by, tree %||% turnover)
  names <- names(coef(object))
  if (!missing(parm)) names <- names[locate(parm, names, "parameter")]
  tails <- (1 + c(-1, 1) * check_level(level)) / 2
  limits <- matrix(
    coef(object)[names], length(names), 2,
    dimnames = list(names, paste(format(100 * tails, trim = TRUE), "%"))
  )
  free <- intersect(names, object$spec$free)
  if (method == "profile") {
    with_progress("Profiling", function(advance) {
      for (name in free) {
        limits[name, ] <<- profile_limits(object, name, level)
        advance(1 / length(free))
      }
    })
    return(limits)
  }
  nsim <- check_count(nsim, 2)
  draw <- if (method == "parametric") {
    related_like(object, tree, turnover, seed) %||% null_model(object)$draw
  }
  replicates <- bootstrap_fit(object, draw, by, nsim, seed)
  for (name in free) {
    range <- parameter_range(name, object$spec)
    limits[name, ] <- vapply(1:2, function(side) {
      values <- replace(replicates[[name]], is.na(replicates[[name]]), range[side])
      stats::quantile(values, tails[side], names = FALSE, type = 6)
    }, numeric(1))
  }
  structure(
    limits,
    replicates = replicates, class = c("domainome_intervals", "matrix", "array")
  )
}

#' @param method,by,tree Any objects: the user's arguments.
#' @return String.
#' @noRd
interval_method <- function(method, by, tree) {
  implied <- c(by = "bootstrap", tree = "parametric")[c(!is.null(by), !is.null(tree))]
  if (length(implied) > 1) fail("Give {.arg by} or {.arg tree}, not both.")
  method <- method %||% c(implied, "profile")[[1]]
  check_choice(method, c("profile", "parametric", "bootstrap"))
  if (any(implied != method)) {
    fail("{.arg {names(implied)}} needs {.code method = \"{implied}\"}.")
  }
  method
}

#' @export
print.domainome_intervals <- function(x, ...) {
  print(x[, , drop = FALSE], ...)
  say(paste0("Replicates: ", count_statuses(attr(x, "replicates")$status), "."))
  invisible(x)
}
