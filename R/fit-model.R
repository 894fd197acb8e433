#' Fit a model to genomes
#'
#' Estimates one set of parameters for all the genomes, given their sizes.
#' The default model is the Chinese restaurant process, [crp()]. Its concentration
#' `theta` sets how fast new classes arrive in a small genome, and its discount `alpha`
#' how fast they keep arriving in a large one.
#'
#' A warning and the fit's status name any estimate on a boundary ([fit_genomes()]
#' lists the cases), and any parameters that the data cannot separate, as a
#' [custom_model()] may have. Empty genomes carry no
#' information, and are left out with a message.
#' @section Methods:
#' * `"likelihood"` is maximum likelihood, the default for [crp()] and
#'   [crp_uniform_loss()]. The two have one law, so genomes cannot reveal the rate
#'   `delta` of uniform loss, and it is not estimated.
#' * `"moments"`, the default for the other models, matches each genome's number
#'   of classes and its spectrum to the model's mean field. The spectrum is binned
#'   at sizes 1, 2, 3-4, 5-8, 9-16, 17-32 and above. The mismatch is a negative
#'   binomial deviance, which weighs large counts by their relative error, and the
#'   number of classes weighs as much as all the bins. The search keeps `theta`
#'   from 0 to `1e12` and `delta` up to 0.49. For [crp_specific()] the mean field
#'   is corrected for whole moves and for the spread between histories, which
#'   would otherwise bias `theta`.
#' * `"classes"` matches the curve of the number of classes alone, and needs
#'   genomes of different sizes.
#' @section Standard errors:
#' Real genomes share ancestry, and scatter more than a model says. With ten
#' genomes or more the default errors are therefore the sandwich ones, which
#' take that scatter from the genomes themselves and hold even if the model is
#' wrong. They still assume that the genomes are independent of each other, so
#' they are too small for a sample full of close relatives; `tree` or `by` in
#' [confint()][confint.domainome_fit] allows for those. With fewer
#' genomes the default errors assume the model too. Errors take a pool as known.
#' @param x A `domainome`.
#' @param model String: the name of a model's function, such as `"crp_specific"`. Or a
#'   model, whose settings are kept and whose parameters the search may start from.
#' @param fixed Named list of parameters that are held at a value.
#' @param method String: `"auto"`, `"likelihood"`, `"moments"` or `"classes"`.
#' @param pool,candidates For [crp_specific()]. The default pool is that of `x`,
#'   unless `model` brings its own.
#' @param rescale For [crp_weighted_loss()].
#' @param seed Whole number or `NULL`. Estimates are never random, but the
#'   model-based errors of a fit without a likelihood come from simulations.
#' @param se String: `"sandwich"`, `"model"`, or `"auto"` to choose by the number
#'   of genomes.
#' @return A `domainome_fit`; see [domainome_fit] for its methods.
#' @seealso [goodness_of_fit()], [compare_models()], `vignette("inference")`
#' @examples
#' fit <- fit_model(superfamilies)
#' summary(fit)
#' coef(fit_model(cogs, fixed = list(alpha = 0)))
#' fit_model(superfamilies, "crp_specific")
#' @export
fit_model <- function(x, model = "crp", fixed = list(), method = "auto", pool = NULL,
                      candidates = NULL, rescale = NULL, se = "auto", seed = NULL) {
  x <- without_empty(caution_if_binary(check_genomes(x)))
  spec <- fit_spec(x, model, fixed, method, pool, candidates, rescale)
  se <- choose_errors(se, nrow(x))
  estimator <- new_estimator(x, spec)
  estimate <- check_estimate(estimator$estimate(spec$fixed))
  fit <- list(
    model = model_at(spec, estimate$coefficients),
    coefficients = estimate$coefficients,
    status = paste(c(estimate$status, report_held(spec)), collapse = "; "),
    spec = spec, se = se, data = x
  )
  structure(
    c(fit, with_seed(seed, uncertainty(fit, estimate, estimator))),
    class = "domainome_fit"
  )
}

#' The estimator of a specification on some genomes
#'
#' It is a list of three functions. `estimate(fixed, start)` gives a list of the
#' `coefficients`, the `status`, the minimised `objective` and the parameters at an
#' `edge`. `information(estimate)` gives the objective's curvature.
#' `scores(coefficients, genomes, summaries)` gives each genome's slope of minus
#' the objective, a row for each; `genomes` are `x`, or replicates at its sizes.
#' @param x A `domainome` without empty genomes.
#' @param spec List from `fit_spec()`.
#' @return List.
#' @noRd
new_estimator <- function(x, spec) {
  exact <- if (spec$method == "likelihood") declared(spec$template)$exact
  (exact$estimator %||% moment_estimator)(x, spec)
}

#' @param x A `domainome`.
#' @return A `domainome`, without the genomes that have no domains.
#' @noRd
without_empty <- function(x) {
  empty <- genome_sizes(x) == 0
  if (all(empty)) fail("{.arg x} has no domains.")
  if (!any(empty)) {
    return(x)
  }
  inform("Left out {sum(empty)} empty genome{?s}: {.val {rownames(x)[empty]}}.")
  x[!empty, ]
}

#' Refuse a failed estimate, and warn of one on a boundary
#' @param estimate List, from an estimator.
#' @return `estimate`.
#' @noRd
check_estimate <- function(estimate) {
  status <- estimate$status
  if (status == "too few domains") {
    fail("{.arg x} needs a genome of two domains or more.")
  }
  if (status == "too few sizes") {
    fail("{.code method = \"classes\"} needs as many different genome sizes as there
          are parameters to estimate.")
  }
  if (status == "impossible") {
    fail("These genomes cannot arise at the values in {.arg fixed}.")
  }
  if (!status %in% c("converged", "fixed")) {
    caution(
      "This estimate is no ordinary maximum ({status}).",
      class = "domainome_boundary"
    )
  }
  estimate
}

#' @param fit Any object.
#' @return A `domainome_fit`.
#' @noRd
check_fit <- function(fit) {
  check_class(fit, "domainome_fit", "a fit from fit_model()")
}
