#' Work with a fit of named classes
#'
#' Extract each class's estimates, and other details, from the result of
#' [fit_classes()]. That page defines the parameters `a`, `b`, `c`, `d` and `k`. The fit
#' also has [predict() and simulate()][predict.domainome_classes] and
#' [autoplot()][plot_classes] methods, and can be given to [goodness_of_fit()],
#' [compare_models()] and [class_pool()].
#' @param object,x A `domainome_classes`.
#' @param newdata A `domainome` or `NULL`: genomes for which to compute the
#'   log-likelihood, instead of the fitted ones.
#' @inheritParams domainome_fit
#' @param ... Not used.
#' @return
#' * `coef()`: a matrix with a row for each class, and these columns:
#'   * `conservation` (`a`): the log-odds that a genome of the reference size `n0` has
#'     the class.
#'   * `presence_slope` (`b`): how the log-odds change with `log(n)`.
#'   * `log_copies` (`c`): the log of the mean number of copies beyond the first, in a
#'     genome of size `n0` that has the class.
#'   * `copies_slope` (`d`): how that log mean changes with `log(n)`.
#'   * `log_dispersion` (`k`): how much more the copies vary than a Poisson count would.
#' * `tidy()`: a data frame with a row for each class: `class`, `occurrence` (the
#'   fraction of genomes that have it), the five parameters, their standard errors (such
#'   as `conservation_se`), then the classes' metadata. With shrinkage, the estimates
#'   and errors are posterior means and standard deviations.
#' * `logLik()`: the log-probability of the fitted counts, at the estimates. Its `df` is
#'   the effective number of parameters, which shrinkage lowers. With `newdata`, it is
#'   the log-probability of those genomes' counts of the fitted classes, under the
#'   distributions that [unusual_classes()] would use. It cannot be compared with the
#'   log-likelihood from [fit_model()], which ignores which class has which count.
#' * `nobs()`: the number of genomes.
#' * `residuals()`: a numeric vector, named by genome.
#' * `glance()`: a data frame of one row: `model`, `method`, `status`, `nobs`, `df`,
#'   `logLik`, `AIC`, `classes_error` (the root mean square of the relative
#'   residuals), the number of `classes`, and the reference size `n0`.
#' * `summary()`: a list of the `fit`, the `quantiles` of its parameters over the
#'   classes, and its `glance`.
#' @examples
#' fit <- fit_classes(superfamilies)
#' classes <- tidy(fit)
#' head(classes[order(-classes$conservation), 1:7])
#' glance(fit)
#' @name domainome_classes
NULL

class_terms <- c(
  "conservation", "presence_slope", "log_copies", "copies_slope", "log_dispersion"
)

#' @rdname domainome_classes
#' @export
coef.domainome_classes <- function(object, ...) {
  laws <- object$laws
  values <- cbind(laws$presence[, 1:2, drop = FALSE], laws$copies[, 1:3, drop = FALSE])
  dimnames(values) <- list(colnames(object$data), class_terms)
  values
}

#' @export
vcov.domainome_classes <- function(object, ...) {
  fail(c(
    "A fit of named classes has no {.fn vcov} or {.fn confint}.",
    i = "{.fn tidy} has each class's standard errors, and {.fn predict} intervals for
         its copies."
  ))
}

#' @export
confint.domainome_classes <- function(object, parm, level = 0.95, ...) vcov(object)

#' @rdname domainome_classes
#' @export
nobs.domainome_classes <- function(object, ...) nrow(object$data)

#' @rdname domainome_classes
#' @export
logLik.domainome_classes <- function(object, newdata = NULL, ...) {
  check_no_dots(...)
  value <- object$log_likelihood
  genomes <- nobs(object)
  if (!is.null(newdata)) {
    judged <- judged_genomes(object, newdata)
    value <- sum(unlist(map_cells(object, judged, function(cells) {
      sum(log(cells$at[cells$class <= ncol(object$data)]))
    })))
    genomes <- nrow(judged$x)
  }
  structure(value, df = object$df, nobs = genomes, class = "logLik")
}

#' @rdname domainome_classes
#' @export
residuals.domainome_classes <- function(object, type = "response", ...) {
  check_no_dots(...)
  relative <- check_choice(type, c("response", "relative")) == "relative"
  genomes <- genome_summary(object$data)
  expected <- class_totals(object, genomes$n)$mean[, 1]
  rlang::set_names(
    (genomes$classes - expected) / if (relative) expected else 1, genomes$genome
  )
}

#' @rdname domainome_classes
#' @export
tidy.domainome_classes <- function(x, ...) {
  check_no_dots(...)
  errors <- sqrt(cbind(
    x$laws$presence[, c(3, 6), drop = FALSE], x$laws$copies[, c(4, 8, 12), drop = FALSE]
  ))
  errors[, c(if (x$one_size) c(2, 4), if (x$binary) 3:5)] <- NA
  colnames(errors) <- paste0(class_terms, "_se")
  beside_names(x$data$classes, data.frame(
    occurrence = diff(x$data$counts@p) / nobs(x), coef(x), errors, row.names = NULL
  ))
}

#' @rdname domainome_classes
#' @export
glance.domainome_classes <- function(x, ...) {
  data.frame(
    model = "classes", method = if (x$shrink) "empirical Bayes" else "likelihood",
    status = x$status, nobs = nobs(x), df = x$df, logLik = x$log_likelihood,
    AIC = 2 * x$df - 2 * x$log_likelihood,
    classes_error = sqrt(mean(residuals(x, "relative")^2)), classes = ncol(x$data),
    n0 = x$n0
  )
}

#' @rdname domainome_classes
#' @export
print.domainome_classes <- function(x, ...) {
  print_class_laws(x, term_quantiles(x)[, 2:4, drop = FALSE])
  say("Next: unusual_classes(), plot_class(), tidy(), summary(), autoplot()")
  invisible(x)
}

#' @rdname domainome_classes
#' @export
summary.domainome_classes <- function(object, ...) {
  structure(
    list(fit = object, quantiles = term_quantiles(object), glance = glance(object)),
    class = "summary.domainome_classes"
  )
}

#' @export
print.summary.domainome_classes <- function(x, ...) {
  print_class_laws(x$fit, x$quantiles)
  say(
    sprintf(
      "Log-likelihood: %.2f, with %.0f effective parameters. AIC: %.2f.",
      x$glance$logLik, x$glance$df, x$glance$AIC
    ),
    sprintf(
      "Root-mean-square relative error of the number of classes: %.1f%%.",
      100 * x$glance$classes_error
    ),
    "The fit assumes that the genomes are independent and complete."
  )
  invisible(x)
}

#' @param fit A `domainome_classes`.
#' @return Numeric matrix: a row for each fitted term, and five quantiles.
#' @noRd
term_quantiles <- function(fit) {
  terms <- setdiff(1:5, c(if (fit$one_size) c(2, 4), if (fit$binary) 3:5))
  shares <- c(0.025, 0.25, 0.5, 0.75, 0.975)
  t(apply(coef(fit)[, terms, drop = FALSE], 2, stats::quantile, shares))
}

#' Print a fit's heading, quantiles and status
#' @param fit A `domainome_classes`.
#' @param quantiles Numeric matrix from `term_quantiles()`.
#' @return `NULL`.
#' @noRd
print_class_laws <- function(fit, quantiles) {
  print_heading(
    "Named classes", table_size(fit$data),
    if (fit$shrink) "by empirical Bayes" else method_words$likelihood
  )
  print(round(quantiles, 2))
  say(
    paste0(
      "Quantiles over the classes, at n0 = ", format_count(fit$n0), ". Status: ",
      fit$status, "."
    ),
    if (fit$left_out > 0) {
      paste("Left out", counted(fit$left_out, "class", "classes"), "that no genome has.")
    }
  )
}
