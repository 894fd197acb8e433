#' @rdname domainome_fit
#' @export
print.domainome_fit <- function(x, ...) {
  print_estimates(x, tidy(x))
  say("Next: summary(), autoplot(), confint(), predict(), simulate()")
  invisible(x)
}

#' @rdname domainome_fit
#' @export
summary.domainome_fit <- function(object, ...) {
  structure(
    list(
      fit = object, coefficients = tidy(object, conf.int = TRUE),
      glance = glance(object)
    ),
    class = "summary.domainome_fit"
  )
}

#' @export
print.summary.domainome_fit <- function(x, ...) {
  print_estimates(x$fit, x$coefficients)
  say(
    "Intervals: 95%, from the profile.",
    error_assumptions[[x$fit$se]],
    if (!is.na(x$glance$logLik)) {
      sprintf("Log-likelihood: %.2f. AIC: %.2f.", x$glance$logLik, x$glance$AIC)
    },
    trade_off(x$fit),
    sprintf(
      "Root-mean-square relative error of the number of classes: %.1f%%.",
      100 * x$glance$classes_error
    )
  )
  invisible(x)
}

method_words <- list(
  likelihood = "by maximum likelihood",
  moments = "by matching classes and binned spectra to the mean field",
  classes = "by matching the number of classes alone to the model's mean"
)

error_assumptions <- list(
  sandwich = "Sandwich errors hold even if the model is wrong, but assume that the
    genomes are independent. Close relatives make them too small.",
  model = "Model-based errors assume that the model is right and the genomes
    independent."
)

#' Print a fit's heading, estimates and status
#' @param fit A `domainome_fit`.
#' @param table Data frame from `tidy()`.
#' @return `NULL`.
#' @noRd
print_estimates <- function(fit, table) {
  print_heading(
    model_title(fit$model), counted(nobs(fit), "genome"), method_words[[fit$spec$method]]
  )
  if (nrow(table) > 0) print_terms(table)
  say(
    paste0("Status: ", fit$status, ". Standard errors: ", fit$se, "."),
    parameter_entries(names(coef(fit$model)), "hidden", fit$spec)
  )
}

#' Print the first line of any fit
#' @param ... Strings: what was fitted, to how much, and how.
#' @return `NULL`.
#' @noRd
print_heading <- function(...) say(paste("<fit>", toString(c(...))))

#' @param x A `domainome`.
#' @return String, as in "63 genomes x 1,321 classes".
#' @noRd
table_size <- function(x) {
  paste(counted(nrow(x), "genome"), "x", counted(ncol(x), "class", "classes"))
}

#' Print the estimates of any fit
#' @param table Data frame from `tidy()`.
#' @return `NULL`.
#' @noRd
print_terms <- function(table) {
  numbers <- as.matrix(table[setdiff(names(table), c("term", "fixed"))])
  shown <- formatC(numbers, digits = 6, format = "g")
  shown[, -1] <- formatC(numbers[, -1], digits = 4, format = "g")
  shown[table$fixed, -1] <- "fixed"
  rownames(shown) <- table$term
  print(shown, quote = FALSE, right = TRUE)
}

#' @param fit A `domainome_fit`.
#' @return String on how two parameters trade off, or `NULL`.
#' @noRd
trade_off <- function(fit) {
  pair <- declared(fit$model)$trade_off
  if (sum(pair %in% fit$spec$free) == 2 && !anyNA(vcov(fit)[pair, pair])) {
    sprintf(
      "The estimates of %s and %s have a correlation of %.2f.", pair[1], pair[2],
      stats::cov2cor(vcov(fit)[pair, pair])[1, 2]
    )
  }
}
