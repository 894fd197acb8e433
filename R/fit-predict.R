#' Predict from a fit of a model
#'
#' Predicts how many classes (gene or domain families) a new genome of size `n` will
#' have, either in total or with each number of copies. For a fit of [crp()], it can
#' also predict how many new classes a given genome would gain if `m` more domains were
#' added. The mean and variance of that gain are exact.
#'
#' `lower` and `upper` are a prediction interval for one new genome, not a confidence
#' interval for the mean. They come from simulations with parameters drawn around the
#' estimates, so they include the uncertainty of the fit, and assume that the model is
#' right. A genome that would take over 200,000 moves to simulate is grown only as far
#' as that allows, and its deviation from the mean is then scaled up to the size asked
#' for.
#' @param object A `domainome_fit`.
#' @param n Numeric vector of genome sizes; by default those of `newdata`.
#' @param type String: `"classes"` for the number of classes, `"spectrum"` for the
#'   number with each `size`, or `"new_classes"` for the number gained. Giving `size`
#'   implies `"spectrum"`, and giving `m` implies `"new_classes"`.
#' @param size Numeric vector of class sizes (numbers of copies), for the spectrum.
#' @param m Numeric vector: numbers of domains added to each genome of `newdata`.
#' @param newdata A `domainome`; by default the fitted genomes.
#' @param level Number: the level of the prediction intervals. `NULL` gives no
#'   intervals.
#' @param nsim Number of genomes simulated for each interval.
#' @inheritParams simulate.domainome_model
#' @return A data frame: `n`, then `size` for a spectrum, then `classes` (the mean),
#'   `lower` and `upper`. For `"new_classes"`: `genome`, `n`, `m`, `new_classes` (the
#'   mean), `variance`, `lower` and `upper`.
#' @examples
#' fit <- fit_model(superfamilies)
#' predict(fit, n = c(2000, 20000), seed = 1)
#' predict(fit, n = 2000, size = 1:3, seed = 1)
#' predict(fit, m = 1000, newdata = superfamilies["Eco", ], seed = 1)
#' @export
predict.domainome_fit <- function(object, n = NULL, type = NULL, size = 1:10,
                                  m = NULL, newdata = object$data, level = 0.95,
                                  nsim = 1000, seed = NULL, ...) {
  check_no_dots(...)
  type <- type %||%
    if (!is.null(m)) "new_classes" else if (missing(size)) "classes" else "spectrum"
  if (check_choice(type, c("classes", "spectrum", "new_classes")) == "new_classes") {
    if (!is.null(n)) {
      fail("New classes are predicted for the genomes in {.arg newdata}, not for
            {.arg n}.")
    }
    return(predict_gains(object, check_genomes(newdata), m, level, nsim, seed))
  }
  n <- n %||% genome_sizes(check_genomes(newdata))
  n <- check_counts(n)
  if (type == "classes") {
    size <- NULL
    table <- data.frame(n = n, classes = mean_classes(object$model, n))
  } else {
    size <- check_counts(size)
    table <- size_grid(n, size)
    table$classes <- c(t(mean_spectrum(object$model, n, size)))
  }
  with_intervals(
    table, draw_predictions, n, size,
    fit = object, level = level, nsim = nsim, seed = seed
  )
}

#' Add prediction intervals to a table
#' @param table Data frame with a row for each prediction.
#' @param fit A `domainome_fit`.
#' @param draw Function of a model, `nsim` and `...`, giving a matrix with a row
#'   for each prediction and a column for each draw.
#' @param ... Further arguments of `draw`.
#' @inheritParams predict.domainome_fit
#' @return Data frame, with `lower` and `upper`.
#' @noRd
with_intervals <- function(table, draw, ..., fit, level, nsim, seed) {
  if (is.null(level)) {
    return(table)
  }
  check_level(level)
  check_memory(24 * nrow(table) * check_count(nsim), "Lower nsim.")
  draws <- with_seed(seed, map_tasks(
    plausible_models(fit, min(nsim, 200)), draw,
    ceiling(nsim / 200), ..., label = "Predicting", seed = NULL
  ))
  cbind(table, central_range(do.call(cbind, draws), level))
}

#' @param draws Numeric matrix, with a column for each draw.
#' @param level Number.
#' @return Data frame: `lower` and `upper`, a row for each of `draws`.
#' @noRd
central_range <- function(draws, level) {
  limits <- apply(
    draws, 1, stats::quantile, (1 + c(-1, 1) * level) / 2,
    names = FALSE
  )
  data.frame(lower = limits[1, ], upper = limits[2, ])
}

#' Models drawn from the normal approximation to a fit's uncertainty
#' @param fit A `domainome_fit`.
#' @param count Number of models.
#' @return List of `domainome_model`.
#' @noRd
plausible_models <- function(fit, count) {
  names <- names(which(diag(vcov(fit)) > 0))
  if (length(names) == 0) {
    return(rep(list(fit$model), count))
  }
  error <- sqrt(diag(vcov(fit))[names])
  axes <- eigen(stats::cov2cor(vcov(fit)[names, names, drop = FALSE]), TRUE)
  root <- error * t(t(axes$vectors) * sqrt(pmax(axes$values, 0)))
  vetted <- declared(fit$model)$vetted
  lapply(seq_len(count), function(i) {
    # A draw whose weights are not valid is made again.
    for (attempt in 1:20) {
      drawn <- coef(fit)[names] + c(root %*% stats::rnorm(length(names)))
      values <- replace(coef(fit), names, within_range(drawn, fit$spec))
      if (vetted || has_field(values, fit$spec, fit$data)) {
        return(model_at(fit$spec, values))
      }
    }
    fit$model
  })
}

#' Draw the classes, or the spectrum, of new genomes
#' @param model A `domainome_model`.
#' @param nsim Number of draws.
#' @param n Numeric vector of genome sizes.
#' @param size Numeric vector of class sizes, or `NULL` for all classes.
#' @return Numeric matrix, with a column for each draw.
#' @noRd
draw_predictions <- function(model, nsim, n, size) {
  reached <- pmin(n, affordable_size(model))
  edges <- sort(unique(c(size - 1, size)))
  genomes <- simulate_summaries(model, reached, nsim, edges = edges)
  far <- rep(n > reached, nsim)
  classes <- genomes$classes
  if (any(far)) classes[far] <- carry_classes(model, classes, reached, n)[far]
  if (is.null(size)) {
    return(matrix(classes, ncol = nsim))
  }
  spectrum <- genomes$bins[, match(size, edges), drop = FALSE]
  if (any(far)) {
    theory <- model_means(model, n, size)
    share <- theory$spectrum / theory$classes
    means <- classes[far] * share[rep(seq_along(n), nsim)[far], ]
    spectrum[far, ] <- stats::rpois(length(means), means)
  }
  matrix(t(spectrum), ncol = nsim)
}

#' The largest genome that costs about 200,000 moves
#' @param model A `domainome_model`.
#' @return Number.
#' @noRd
affordable_size <- function(model) {
  if (declared(model)$direct_reads == 0) {
    return(round(2e5 * max(net_gain(model, 2e5, rough_classes(model, 2e5)), 0.05)))
  }
  sizes <- 10^(6:12)
  max(2e5, sizes[moves_per_class * mean_classes(model, sizes) <= 2e5])
}

#' Scale deviations from the mean number of classes to a larger size
#' @param model A `domainome_model`.
#' @param classes Numeric vector, at the sizes `from`, recycled.
#' @param from,to Numeric vectors of genome sizes.
#' @return Numeric vector.
#' @noRd
carry_classes <- function(model, classes, from, to) {
  # With no exact variance, a deviation grows as the mean does.
  spread <- function(n) {
    if (has_exact_law(model)) {
      sqrt(expected_classes(model, n)$variance)
    } else {
      mean_classes(model, n)
    }
  }
  deviation <- (classes - mean_classes(model, from)) / pmax(spread(from), 1e-9)
  pool <- declared(model)$pool
  most <- if (is.null(pool)) to else pmin(to, length(pool$score))
  pmin(pmax(round(mean_classes(model, to) + deviation * spread(to)), 1), most)
}
