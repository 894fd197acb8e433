#' Work with a fit on a tree
#'
#' Methods for the results of [fit_history()] and [fit_tree()]. They also have
#' [predict()][predict.domainome_tree_fit],
#' [simulate()][simulate.domainome_birth_death] and [autoplot()][plot_tree].
#'
#' Standard errors come from the observed information. They assume that the model is right
#' and that the classes are independent. In a fit with more than 100 parameters, they are
#' computed only when you call `vcov()` or `confint()`, which takes one evaluation of the
#' gradient for each parameter.
#'
#' For a *history*, the result of [fit_history()], standard errors come from the gradients
#' of the classes' log-likelihoods and from the prior. A history has no profile-likelihood
#' intervals. For confidence limits on its completeness and surplus, see
#' [genome_quality()].
#'
#' AIC counts every parameter in full, even if it is shrunk. So it is too high for a
#' history, and for a fit with `shrink`.
#' @param object,x A `domainome_tree_fit`.
#' @param parm Character or numeric vector of parameters; all by default.
#' @param level,conf.level Number: the confidence level.
#' @param method String: the kind of confidence interval.
#'   * `"wald"` intervals are symmetric on the log scale. For the retention of a genome
#'     duplication, the scale is the arcsine of the square root.
#'   * `"profile"` gives profile-likelihood intervals for the rates, the retentions and
#'     the root's parameters.
#'   * `"auto"` gives Wald intervals, with two exceptions that are profiled in a fit from
#'     [fit_tree()]. One is an estimate within three standard errors of 0, if the fit has
#'     one category and at most 20 parameters. The other is a retention within three
#'     standard errors of 0 or 1.
#' @param by String: a row for each parameter (`"term"`), or for each `"class"`.
#' @param conf.int Logical: add the limits from `confint()`?
#' @inheritParams tree_likelihood
#' @param ... For `anova()`, further fits of the same table, each nested in the next.
#'   For `tidy()`, arguments of `confint()`.
#' @return
#' * `coef()`: a named numeric vector, fixed parameters included.
#' * `vcov()`: a matrix, with 0 for fixed parameters. It has `NA` for parameters on a
#'   bound, and for those that the data cannot estimate separately.
#' * `confint()`: a matrix of lower and upper limits.
#' * `logLik()`, `nobs()`: the log-likelihood, and the number of classes that are not set
#'   aside. [AIC()] and [BIC()] use them.
#' * `anova()`: a data frame with a row for each fit: `model`, `categories`, `df`,
#'   `logLik`, `AIC`, `BIC`, and the `statistic` and `p_value` of a likelihood-ratio test
#'   against the previous fit. There is no test between fits with different numbers of
#'   categories, for fits with `shrink`, or between histories, whose rates are always
#'   shrunk. If a fit adds a genome duplication, the null hypothesis is a retention of 0,
#'   which is a boundary. So for one event the p-value is half the usual one. For several
#'   events, the test takes their estimates as independent.
#' * `tidy()`: a data frame of `term`, `estimate`, `std.error` and `fixed`. With
#'   `by = "class"`: `class`, its likeliest `category`, that category's posterior
#'   `probability`, and the classes' metadata.
#' * `glance()`: a data frame of one row: `model`, `method`, `status`, `nobs`, `df`,
#'   `logLik`, `AIC`, `BIC`, `categories`, `min_copies` and `spanning`.
#' * `summary()`: a list of the `fit`, its `coefficients`, its `glance`, and `choices`,
#'   which compares the numbers of categories that were tried. The coefficients have 95%
#'   intervals, unless each branch has its own rates.
#' @examples
#' tree <- ape::keep.tip(prokaryote_tree, c("Bsu", "Bha", "Lin", "Sau", "Lla"))
#' model <- birth_death(0.2, 0.5, 1, root_mean = 1, root_dispersion = 1)
#' x <- simulate(model, seed = 1, tree = tree, classes = 2000, min_copies = 1)
#' fit <- fit_tree(x, tree)
#' tidy(fit, conf.int = TRUE)
#' glance(fit)
#' anova(fit, fit_tree(x, tree, rates = list(listeria = "Lin")))
#' @name domainome_tree_fit
NULL

#' @rdname domainome_tree_fit
#' @export
coef.domainome_tree_fit <- function(object, ...) object$coefficients

#' @rdname domainome_tree_fit
#' @export
nobs.domainome_tree_fit <- function(object, ...) length(classes_kept(object))

#' @rdname domainome_tree_fit
#' @export
logLik.domainome_tree_fit <- function(object, ...) {
  check_no_dots(...)
  structure(object$log_lik, df = object$df, nobs = nobs(object), class = "logLik")
}

#' @export
residuals.domainome_tree_fit <- function(object, ...) {
  fail(c(
    "A fit on a tree has no residuals.",
    i = "{.fn rapid_changes} finds the classes that depart from it."
  ))
}

#' @rdname domainome_tree_fit
#' @export
tidy.domainome_tree_fit <- function(x,
                                    conf.int = FALSE, # nolint: object_name_linter.
                                    conf.level = 0.95, # nolint: object_name_linter.
                                    by = "term", ...) {
  if (check_choice(by, c("term", "class")) == "class") {
    category <- max.col(x$posterior, "first")
    return(beside_names(x$data$classes, list(
      category = category, probability = x$posterior[cbind(seq_along(category), category)]
    )))
  }
  if (check_flag(conf.int)) x$vcov <- vcov(x)
  fixed <- unname(!free_terms(x))
  errors <- if (is.null(x$vcov)) NA_real_ else sqrt(diag(x$vcov))
  table <- data.frame(
    term = names(coef(x)), estimate = unname(coef(x)),
    std.error = ifelse(fixed, NA_real_, errors), fixed = fixed
  )
  if (conf.int) {
    table[c("conf.low", "conf.high")] <- unname(confint(x, level = conf.level, ...))
  }
  table
}

#' @rdname domainome_tree_fit
#' @export
glance.domainome_tree_fit <- function(x, ...) {
  data.frame(
    model = if (inherits(x, "domainome_history")) {
      "history"
    } else {
      paste0(if (x$spec$balanced) "balanced ", x$spec$kind, " rates")
    },
    method = if (x$shrink > 0) "penalised likelihood" else "likelihood",
    status = x$status, nobs = nobs(x), df = x$df, logLik = x$log_lik,
    AIC = stats::AIC(logLik(x)), BIC = stats::BIC(logLik(x)),
    categories = ncol(x$posterior), min_copies = x$min_copies,
    spanning = isTRUE(x$spanning)
  )
}

#' @rdname domainome_tree_fit
#' @export
print.domainome_tree_fit <- function(x, ...) {
  print_tree_estimates(x, tidy(x))
  say("Next: summary(), plot_tree(), branch_changes(), rapid_changes(), predict()")
  invisible(x)
}

#' @rdname domainome_tree_fit
#' @export
summary.domainome_tree_fit <- function(object, ...) {
  structure(
    list(
      fit = object, coefficients = tidy(object, conf.int = object$spec$kind != "branch"),
      glance = glance(object), choices = object$choices
    ),
    class = "summary.domainome_tree_fit"
  )
}

#' @export
print.summary.domainome_tree_fit <- function(x, ...) {
  print_tree_estimates(x$fit, x$coefficients)
  say(
    if (x$fit$spec$kind != "branch") {
      "Intervals: 95%. They assume that the model is right and the classes independent."
    },
    sprintf(
      "Log-likelihood: %.2f. AIC: %.2f. BIC: %.2f.",
      x$glance$logLik, x$glance$AIC, x$glance$BIC
    )
  )
  if (NROW(x$choices) > 1) print(x$choices, row.names = FALSE)
  invisible(x)
}

#' Print a fit's heading, estimates and status
#' @param fit A `domainome_tree_fit`.
#' @param table Data frame from `tidy()`.
#' @return `NULL`.
#' @noRd
print_tree_estimates <- function(fit, table) {
  print_heading(
    paste(if (is_presence(fit)) "Gain" else "Gain, duplication", "and loss on a tree"),
    table_size(fit$data),
    paste0(
      glance(fit)$model,
      if (fit$shrink > 0) paste0(" (shrink = ", signif(fit$shrink, 3), ")")
    )
  )
  if (fit$spec$kind == "branch") {
    terms <- fit$spec$terms[nzchar(fit$spec$terms$group), ]
    by_rate <- split(coef(fit)[terms$term], factor(terms$parameter, rate_names))
    say(paste0("Over ", counted(nrow(terms) / 3, "branch", "branches"), ":"))
    print(signif(t(vapply(by_rate, stats::quantile, numeric(5))), 3))
    table <- table[!table$term %in% terms$term, ]
    if (is.null(fit$vcov)) table$std.error <- NULL
  }
  if (inherits(fit, "domainome_history")) {
    print(signif(`colnames<-`(fit$rates$categories, seq_len(ncol(fit$posterior))), 2))
    table <- table[table$term %in% root_names | startsWith(table$term, "retention["), ]
  }
  print_terms(table)
  oversize <- oversize_note(fit$largest_ancestor, fit, 1.3)
  say(
    paste0("Status: ", fit$status, ". ", paste(fit_assumptions(fit), collapse = " ")),
    if (isTRUE(fit$logarithmic)) {
      "The distribution of sizes at the root is at its logarithmic limit, so only the
       ratios of gain and root_mean can be estimated. See ?fit_tree."
    },
    event_notes(fit), sway_notes(fit),
    if (!is.null(oversize)) paste(oversize, "Compare fit_history()."),
    if (NROW(fit$choices) > 1) {
      paste0("Categories: ", ncol(fit$posterior), ", the best by BIC of ",
             toString(fit$choices$categories), ".")
    }
  )
}

#' @param fit A `domainome_tree_fit`.
#' @return Character vector: sentences on what it took its table to be.
#' @noRd
fit_assumptions <- function(fit) {
  c(
    paste0(
      "min_copies: ", fit$min_copies,
      if (fit$min_copies_found) ", taken from the table", "."
    ),
    filter_notes(fit, fit$data),
    if (any(fit$completeness < 1)) {
      quality_note("completeness", "down to", min(fit$completeness), fit)
    },
    if (any(surplus_of(fit) > 0)) quality_note("surplus", "up to", max(fit$surplus), fit)
  )
}

#' @param of String: `"completeness"` or `"surplus"`.
#' @param way String.
#' @param share Number: the worst genome's.
#' @inheritParams fit_assumptions
#' @return String.
#' @noRd
quality_note <- function(of, way, share, fit) {
  paste0(
    tools::toTitleCase(of), ": ", way, " ", format_share(share),
    if (of %in% fit$estimated) ", estimated", "."
  )
}
