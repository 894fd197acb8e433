#' How fast each class changes
#'
#' Says which classes duplicate and lose their copies fast, all over the tree. That is
#' much of what CAFE's list of significant families means. [rapid_changes()] asks another
#' question: which did something on one branch that their own pace does not explain.
#'
#' A class's speed is its rate of duplication plus loss, for each copy, over the mean of
#' the table's classes. For a fit from [fit_tree()] it is the posterior mean over the
#' categories, and so 1 if there is only one. For a history, each class may also be from a
#' quarter to eight times as fast as its category, by a law that is learnt from the table.
#' @param fit A fit from [fit_history()] or [fit_tree()].
#' @param level Number: the posterior probability between the limits.
#' @inheritParams tree_likelihood
#' @return A data frame with a row for each class: `class`; its `speed`, with the limits
#'   `speed_low` and `speed_high`; its rates of `gain`, `duplication` and `loss`, averaged
#'   over the branches by their lengths; and the classes' metadata. A class of few copies
#'   says little, and has wide limits. One that was set aside as empty has the table's
#'   mean.
#' @examples
#' group <- c("Eco", "Sty", "Ype", "Buc", "Vch")
#' tree <- ape::keep.tip(prokaryote_tree, group)
#' history <- fit_history(cogs[group, 1900:2200], tree)
#' speeds <- class_rates(history)
#' head(speeds[order(-speeds$speed), 1:7])
#' @export
class_rates <- function(fit, level = 0.95, threads = getOption("domainome.threads", 2)) {
  check_tree_fit(fit)
  tails <- (1 + c(-1, 1) * check_level(level)) / 2
  layout <- table_layout(fit)
  paces <- as.matrix(category_paces(fit$rates, layout))
  posterior <- fit$posterior
  width <- 0
  if (inherits(fit, "domainome_history")) {
    factors <- 2^(-2:3)
    width <- log(2)
    posterior <- spread_posterior(fit, factors, layout, threads)
    paces <- factors %x% paces
  }
  means <- posterior %*% paces
  unit <- mean(means[classes_kept(fit, kinds = "empty"), 1])
  speed <- if (unit > 0) means[, 1] / unit else means[, 1] + 1
  limits <- lapply(tails, function(tail) {
    if (unit > 0) spread_quantile(posterior, paces[, 1] / unit, width, tail) else speed
  })
  beside_names(fit$data$classes, list(
    speed = speed, speed_low = pmin(limits[[1]], speed),
    speed_high = pmax(limits[[2]], speed), gain = means[, 2], duplication = means[, 3],
    loss = means[, 4]
  ))
}

#' @param rates List, from `model_rates()`.
#' @param layout List, from `table_layout()`.
#' @return Data frame with a row for each category: its `speed`, and its mean rates.
#' @noRd
category_paces <- function(rates, layout) {
  amounts <- tree_process(rates, layout)$amounts[, layout$length > 0, , drop = FALSE]
  means <- apply(amounts, c(3, 1), sum) / sum(layout$length)
  data.frame(
    speed = means[, 2] + means[, 3], gain = means[, 1], duplication = means[, 2],
    loss = means[, 3]
  )
}

#' The posterior of each class's category, and of a factor on its speed
#' @inheritParams class_rates
#' @param factors Double vector, with a 1.
#' @param layout List, from `table_layout()`.
#' @return Matrix with a row for each class, and the categories of each factor in turn.
#' @noRd
spread_posterior <- function(fit, factors, layout, threads) {
  kept <- classes_kept(fit, kinds = c("empty", "swaying"))
  engine <- local_engine(fit$data[, kept], layout, "likelihood", threads, rough = TRUE)
  engine$tried <- t(fit$posterior[kept, , drop = FALSE] > 1e-3)
  runs <- with_progress("Finding speeds", function(advance) {
    lapply(factors, function(factor) {
      rates <- fit$rates
      rates$categories["speed", ] <- factor * rates$categories["speed", ]
      faster_run(engine, filtered_process(rates, layout, fit), function(share) {
        advance(share / length(factors))
      })
    })
  })
  log_lik <- vapply(runs, `[[`, numeric(length(kept)), "log_lik")
  dim(log_lik) <- c(length(kept), length(factors))
  chances <- exp(log_lik - apply(log_lik, 1, max))
  # Expectation and maximisation. One made-up class for each factor keeps it possible.
  law <- factors^0
  for (step in 1:50) law <- 1 + law * colSums(chances / drop(chances %*% law))
  shares <- t(t(chances) * law) / drop(chances %*% law)
  posterior <- t(law / sum(law)) %x% fit$posterior
  posterior[fit$aside$swaying, ] <- 0
  posterior[fit$aside$swaying, ncol(posterior)] <- 1
  posterior[kept, ] <- do.call(cbind, lapply(seq_along(runs), function(k) {
    t(runs[[k]]$categories) * shares[, k]
  }))
  posterior
}

#' @inheritParams run_engine
#' @param law List, from `filtered_process()`.
#' @return List: each class's `log_lik` in the table, and its `categories`. Rates beyond
#'   the core's reach count as impossible.
#' @noRd
faster_run <- function(engine, law, advance) {
  tryCatch({
    result <- run_engine(engine, law$process, "likelihood", advance)
    list(log_lik = result$log_lik - log(law$chance), categories = result$categories)
  }, domainome_out_of_reach = function(error) {
    list(log_lik = rep(-Inf, ncol(engine$data)), categories = 0 * engine$tried)
  })
}

#' Quantiles of a law on some values, each spread evenly over a span of logarithms
#' @param posterior Matrix, with a row for each class and a column for each value.
#' @param values Double vector.
#' @param width Number: that span.
#' @param tail Number: the probability below.
#' @return Double vector, for each class.
#' @noRd
spread_quantile <- function(posterior, values, width, tail) {
  width <- max(width, 1e-12)
  starts <- log(pmax(values, 1e-300)) - width / 2
  knots <- sort(c(starts, starts + width))
  below <- posterior %*% pmin(pmax(-outer(starts, knots, `-`) / width, 0), 1)
  k <- pmin(rowSums(below < tail), length(knots) - 1)
  from <- below[cbind(seq_along(k), k)]
  to <- below[cbind(seq_along(k), k + 1)]
  exp(knots[k] + diff(knots)[k] * (tail - from) / (to - from))
}
