#' Work with a fit of a model
#'
#' Extract the estimates, residuals and other details from the result of [fit_model()].
#' A fit also has [confint()][confint.domainome_fit],
#' [predict()][predict.domainome_fit], [simulate()][simulate.domainome_model] and
#' [autoplot()][plot_classes] methods, and can be given to any function that takes a
#' model.
#' @param object,x A `domainome_fit`.
#' @param type String: the kind of residual. `"response"` is a genome's observed number
#'   of classes minus the expected number. `"relative"` divides this difference by the
#'   expected number.
#' @param conf.int Logical: add confidence intervals from `confint()`?
#' @param conf.level Number: the confidence level.
#' @param ... For `tidy()`, arguments of `confint()`. Otherwise not used.
#' @return
#' * `coef()`: a named numeric vector, fixed parameters included.
#' * `vcov()`: the covariance matrix of the estimates, with 0 for fixed parameters and
#'   `NA` for those on the boundary of their range.
#' * `logLik()`: the log-probability of the genomes' class sizes. It gives an error
#'   unless the fit was made by maximum likelihood.
#' * `nobs()`: the number of genomes.
#' * `residuals()`: a numeric vector, named by genome.
#' * `tidy()`: a data frame of `term`, `estimate`, `std.error` and `fixed`.
#' * `glance()`: a data frame of one row: `model`, `method`, `status`, `nobs`,
#'   `df`, `logLik`, `AIC`, and `classes_error`, the root mean square of the
#'   relative residuals.
#' * `summary()`: a list of the `fit`, its `coefficients` with 95% intervals, and its
#'   `glance`. Printing it also shows what the standard errors assume.
#' @examples
#' fit <- fit_model(superfamilies)
#' tidy(fit, conf.int = TRUE)
#' glance(fit)
#' head(sort(residuals(fit, "relative")))
#' @name domainome_fit
NULL

#' @rdname domainome_fit
#' @export
coef.domainome_fit <- function(object, ...) object$coefficients

#' @rdname domainome_fit
#' @export
vcov.domainome_fit <- function(object, ...) object$vcov

#' @rdname domainome_fit
#' @export
nobs.domainome_fit <- function(object, ...) nrow(object$data)

#' @rdname domainome_fit
#' @export
logLik.domainome_fit <- function(object, ...) {
  if (object$spec$method != "likelihood") {
    fail(c(
      "This fit was not made by likelihood, so it has no {.fn logLik} or {.fn AIC}.",
      i = "{.fn compare_models} compares any models."
    ))
  }
  # At a degenerate limit, the genomes are certain.
  value <- if (object$status %in% degenerate_statuses) {
    0
  } else {
    sum(log_likelihood(object, object$data))
  }
  structure(
    value,
    df = length(object$spec$free), nobs = nobs(object), class = "logLik"
  )
}

#' @rdname domainome_fit
#' @export
residuals.domainome_fit <- function(object, type = "response", ...) {
  check_no_dots(...)
  relative <- check_choice(type, c("response", "relative")) == "relative"
  genomes <- genome_summary(object$data)
  expected <- mean_classes(object$model, genomes$n)
  rlang::set_names(
    (genomes$classes - expected) / if (relative) expected else 1, genomes$genome
  )
}

#' @rdname domainome_fit
#' @export
tidy.domainome_fit <- function(x,
                               conf.int = FALSE, # nolint: object_name_linter.
                               conf.level = 0.95, # nolint: object_name_linter.
                               ...) {
  term <- as.character(names(coef(x)))
  fixed <- !term %in% x$spec$free
  table <- data.frame(
    term = term, estimate = as.double(coef(x)),
    std.error = ifelse(fixed, NA_real_, sqrt(diag(vcov(x)))), fixed = fixed
  )
  if (check_flag(conf.int)) {
    limits <- confint(x, level = conf.level, ...)
    table$conf.low <- unname(limits[, 1])
    table$conf.high <- unname(limits[, 2])
  }
  table
}

#' @rdname domainome_fit
#' @export
glance.domainome_fit <- function(x, ...) {
  log_lik <- if (x$spec$method == "likelihood") as.numeric(logLik(x)) else NA_real_
  df <- length(x$spec$free)
  data.frame(
    model = x$model$name, method = x$spec$method, status = x$status,
    nobs = nobs(x), df = df, logLik = log_lik, AIC = 2 * df - 2 * log_lik,
    classes_error = sqrt(mean(residuals(x, "relative")^2))
  )
}

#' @rdname simulate.domainome_model
#' @export
simulate.domainome_fit <- function(object, nsim = 1, seed = NULL, n = NULL,
                                   independent = is.null(n), tree = NULL, ...) {
  if (!is.null(tree)) {
    return(
      simulate(object$model, nsim, seed, n %||% named_sizes(object), tree = tree, ...)
    )
  }
  genomes <- simulate(
    object$model, nsim = nsim, seed = seed,
    n = n %||% genome_sizes(object$data), independent = independent, ...
  )
  if (is.null(n)) genomes$genomes$size_of <- rep(rownames(object$data), nsim)
  genomes
}
