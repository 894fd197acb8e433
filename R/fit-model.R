#' Fit a model to genomes
#'
#' Fits a model of how many classes (gene or domain families) a genome of a given size
#' has, and of how its copies are divided among them. One set of parameters is estimated
#' for all the genomes.
#'
#' The default model is the Chinese restaurant process, [crp()]. Its concentration
#' `theta` sets how fast new classes appear in a small genome. Its discount `alpha` sets
#' how fast they keep appearing in a large one.
#'
#' If an estimate lies on the boundary of its range, a warning and the fit's status say
#' so; [fit_genomes()] lists the cases. They also name any parameters that the data
#' cannot separate, as can happen with a [custom_model()]. Empty genomes carry no
#' information, and are left out with a message.
#' @section Methods:
#' * `"likelihood"` is maximum likelihood, the default for [crp()] and
#'   [crp_uniform_loss()]. These two models give the same distribution of genomes. So
#'   the data say nothing about `delta`, the rate of uniform loss, and it is not
#'   estimated.
#' * `"moments"` is the default for the other models. It matches each genome's number of
#'   classes, and its numbers of classes with 1, 2, 3-4, 5-8, 9-16, 17-32 and more
#'   copies, to the model's approximate means from [mean_field()]. The mismatch is
#'   measured by a negative binomial deviance, which judges large counts by their
#'   relative error. The number of classes has as much weight as all seven size bins
#'   together. The search keeps `theta` between 0 and `1e12`, and `delta` at or below
#'   0.49. For [crp_specific()], the means are corrected because genomes grow in whole
#'   steps and vary between replicates; ignoring this would bias `theta`.
#' * `"classes"` matches only the curve of the number of classes against genome size. It
#'   needs genomes of different sizes.
#' @section Standard errors:
#' Real genomes share ancestry, and vary more than the models predict. So with ten or
#' more genomes the default is *sandwich* (robust) standard errors, which measure the
#' variation among the genomes themselves and are valid even if the model is wrong. With
#' fewer genomes the default is *model-based* standard errors, which assume that the
#' model is right.
#'
#' Both kinds assume that the genomes are independent of each other, so they are too
#' small if the sample has many close relatives. To allow for relatives, give `tree` or
#' `by` to [confint()][confint.domainome_fit]. Neither kind includes any uncertainty in
#' a pool of classes.
#' @param x A `domainome`.
#' @param model String: the name of a model's function, such as `"crp_specific"`. Or a
#'   model object, whose settings are kept and whose parameters may serve as starting
#'   values.
#' @param fixed Named list of parameters to hold at given values, such as
#'   `list(alpha = 0)`.
#' @param method String: `"auto"`, `"likelihood"`, `"moments"` or `"classes"`.
#' @param pool,candidates A pool of classes and a whole number, as in [crp_specific()].
#'   By default the pool is `class_pool(x)`, unless `model` is a model object with its
#'   own.
#' @param rescale String, as in [crp_weighted_loss()].
#' @param seed Whole number or `NULL`. The estimates never depend on it. It matters only
#'   for the model-based standard errors of `"moments"` and `"classes"`, which come from
#'   simulations.
#' @param se String: the kind of standard errors; `"sandwich"`, `"model"`, or `"auto"`
#'   to choose by the number of genomes.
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
      "The fit did not end at an ordinary maximum ({status}).",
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
