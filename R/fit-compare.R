#' Compare models by cross-validation
#'
#' Finds which model best predicts genomes that it was not fitted to. The model with the
#' lowest `error` is best. To judge whether another is really worse, compare its
#' `excess` with `excess_se`.
#'
#' The genomes are split into folds. Each fold is left out in turn, every model is
#' fitted to the remaining genomes, and its errors are measured on the fold. The
#' parameters, and any pool of classes, come from the remaining genomes alone. The fits
#' run in parallel if you have set a [future::plan()].
#'
#' Two errors are measured for each genome. The first is the error in its number of
#' classes (gene or domain families), relative to the model's mean. The second is the
#' error in its *spectrum*, the distribution of class sizes. This is the Hellinger
#' distance, from 0 to 1, between the observed and expected fractions of classes in the
#' size bins of [fit_model()]. Standard errors assume that the genomes, or the groups in
#' `by`, are independent.
#' @param x A `domainome`.
#' @param models Character vector of model names, in which `"classes"` stands for
#'   [fit_classes()]. Or a list, optionally named, in which each element is one of:
#'   * such a name;
#'   * a model to start the fit from, such as a [custom_model()];
#'   * a fit, which is redone for each fold;
#'   * a list of arguments for [fit_model()].
#' @param folds Whole number of folds; at most one for each genome or group.
#' @param by String or `NULL`: a column of the genomes' metadata. Genomes with the same
#'   value are kept in the same fold.
#' @inheritParams simulate.domainome_model
#' @return A data frame with a row for each model, in the order given.
#' * `classes_error`, `spectrum_error`: the root mean square of each error over the
#'   genomes. Their standard errors are `classes_se` and `spectrum_se`.
#' * `error`: the two combined, as the square root of the sum of their squares.
#' * `excess`, `excess_se`: how far `error` is above that of the best model, and the
#'   standard error of this difference.
#' * `rank`: 1 for the lowest `error`.
#' * `irregular`: how many of the model's fits did not converge, or ended with a
#'   parameter at the boundary of its range.
#' @examples
#' compare_models(superfamilies, c("crp", "classes"), folds = 3, seed = 1)
#' @export
compare_models <- function(x, models = c("crp", "crp_weighted_loss", "crp_specific",
                                         "constant_innovation"),
                           folds = 10, by = NULL, seed = NULL) {
  x <- without_empty(caution_if_binary(check_genomes(x)))
  specs <- compared_specs(x, models)
  if (nrow(x) < 2) fail("{.arg x} needs two genomes or more.")
  groups <- resampled_groups(x, by)
  if (missing(folds)) folds <- min(folds, length(groups))
  folds <- check_count(folds, 2, length(groups))
  fold <- with_seed(seed, sample(rep_len(seq_len(folds), length(groups))))
  held_out <- lapply(split(groups, fold), unlist)
  tasks <- Map(
    function(spec, rows) list(spec = spec, rows = rows),
    rep(specs, each = folds), held_out
  )
  results <- map_tasks(tasks, validate_fold, x, label = "Cross-validating", seed = 0)

  by_model <- function(name) {
    matrix(unlist(lapply(results, `[[`, name), use.names = FALSE), ncol = length(specs))
  }
  group <- rep(seq_along(groups), lengths(groups))
  group <- group[match(unlist(held_out), unlist(groups))]
  classes <- by_model("classes")
  spectrum <- by_model("spectrum")
  error <- sqrt(colMeans(classes + spectrum))
  # By the delta method, each genome's part in the root of a mean square.
  parts <- function(squares) {
    root <- sqrt(colMeans(squares))
    t((t(squares) - root^2) / pmax(2 * root * nrow(squares), 1e-300))
  }
  se <- function(parts) sqrt(length(groups) * apply(rowsum(parts, group), 2, stats::var))
  total <- parts(classes + spectrum)
  data.frame(
    model = names(specs),
    classes_error = sqrt(colMeans(classes)), classes_se = se(parts(classes)),
    spectrum_error = sqrt(colMeans(spectrum)), spectrum_se = se(parts(spectrum)),
    error = error, excess = error - min(error),
    excess_se = se(total - total[, which.min(error)]),
    rank = rank(error, ties.method = "min"), irregular = colSums(by_model("irregular"))
  )
}

#' @inheritParams compare_models
#' @return Named list, from `as_contender()`.
#' @noRd
compared_specs <- function(x, models) {
  if (is.list(models) && is.object(models)) models <- list(models)
  if (length(models) == 0 || !is.character(models) && !is.list(models)) {
    fail("{.arg models} must name one or more models, not {describe(models)}.")
  }
  specs <- lapply(models, function(model) as_contender(model, x))
  given <- rlang::names2(models)
  own <- vapply(specs, `[[`, "", "name")
  rlang::set_names(specs, make.unique(ifelse(nzchar(given), given, own)))
}

#' What cross-validation asks of one entry of `models`
#' @param model Any object.
#' @param x A `domainome`.
#' @return List: a `name`; `settings`; and `train(settings, training, n)`, which fits
#'   and gives a list of the `status` and the `expected` moments at the sizes `n`.
#' @noRd
as_contender <- function(model, x) UseMethod("as_contender")

#' @export
as_contender.default <- function(model, x) {
  if (check_choice(model, c(model_names(), "classes"), "models") == "classes") {
    return(list(name = "classes", settings = TRUE, train = train_classes))
  }
  as_contender(list(model), x)
}

#' @export
as_contender.list <- function(model, x) {
  for (name in setdiff(names(model), c("", names(formals(fit_spec))[-1]))) {
    fail("{.arg models} cannot set {.arg {name}}.")
  }
  spec_contender(do.call(fit_spec, c(list(x), model)))
}

#' @export
as_contender.domainome_model <- function(model, x) spec_contender(fit_spec(x, model))

#' @export
as_contender.domainome_fit <- function(model, x) spec_contender(model$spec)

#' @export
as_contender.domainome_classes <- function(model, x) { # nolint: object_length_linter.
  list(name = "classes", settings = model$shrink, train = train_classes)
}

#' @param spec List from `fit_spec()`.
#' @return List, as from `as_contender()`.
#' @noRd
spec_contender <- function(spec) {
  list(name = spec$template$name, settings = spec, train = train_model)
}

#' @param settings List from `fit_spec()`; for named classes, `shrink`.
#' @param training A `domainome`.
#' @param n Numeric vector of sizes.
#' @return List: `status`, and `expected`, as from `expected_moments()`.
#' @noRd
train_model <- function(settings, training, n) {
  spec <- respecify(settings, training)
  estimate <- check_estimate(new_estimator(training, spec)$estimate(spec$fixed))
  list(
    status = estimate$status,
    expected = expected_moments(model_at(spec, estimate$coefficients), n)
  )
}

#' @inherit train_model params return
#' @noRd
train_classes <- function(settings, training, n) {
  if (nrow(training) < 3) {
    fail("Named classes need three genomes outside each fold, not {nrow(training)}.")
  }
  fit <- estimate_classes(training, settings)
  means <- class_totals(fit, n, max(moment_edges))$mean
  bin <- findInterval(seq_len(max(moment_edges)), moment_edges, left.open = TRUE)
  bins <- t(rowsum(t(means[, -1, drop = FALSE]), bin))
  list(
    status = fit$status,
    expected = unname(cbind(means[, 1], bins, pmax(means[, 1] - rowSums(bins), 0)))
  )
}

#' Fit without some genomes, and measure the errors on them
#' @param task List: a `spec` from `as_contender()`, and the `rows` that are held out.
#' @param x A `domainome`.
#' @return List: the squared errors `classes` and `spectrum`, and `irregular`.
#' @noRd
validate_fold <- function(task, x) {
  training <- x[-task$rows, ]
  # A class that only held-out genomes have must not enter the pool.
  training <- training[, diff(training$counts@p) > 0]
  test <- x[task$rows, ]
  fit <- withCallingHandlers(
    task$spec$train(task$spec$settings, training, genome_sizes(test)),
    domainome_boundary = function(warning) invokeRestart("muffleWarning")
  )
  observed <- observed_moments(binned_summaries(test, moment_edges))
  root_shares <- function(moments) sqrt(moments[, -1, drop = FALSE] / moments[, 1])
  list(
    classes = (observed[, 1] / fit$expected[, 1] - 1)^2,
    spectrum = rowSums((root_shares(observed) - root_shares(fit$expected))^2) / 2,
    irregular = !fit$status %in% c("converged", "fixed")
  )
}
