#' How fast each class changes
#'
#' Estimates how fast each class (a gene family, orthogroup or domain family) changes over
#' the whole tree, and tests whether it is faster than the table's average class. The
#' classes with a small `p_adjusted` are what CAFE calls significant families.
#' [rapid_changes()] says on which branches they changed.
#'
#' A class's *speed* is its rate of duplication plus its rate of loss, per copy, divided
#' by the mean of that sum over the table's classes. So a speed of 2 is twice the average.
#' For a table of presence and absence, only the rate of loss is used.
#'
#' Speed and significance can disagree. The test counts every change, whereas `speed`
#' leaves out gains and bursts, in which many copies are added at once. So a slow class
#' with one large burst can be significant. And a class of few copies can have a high
#' `speed`, yet too few changes to be significant.
#' @section How speed is estimated:
#' A fit sorts classes into categories, each with one speed. A class's speed is the mean
#' of these, weighted by the posterior probability that it belongs to each category. So no
#' class is estimated to be faster than the fastest category, and in a fit with one
#' category every speed is 1.
#'
#' For `speed_low` and `speed_high`, each category of a fit from [fit_history()] is
#' treated as a band of speeds, which reaches about as far as the speeds of the
#' neighbouring categories.
#' @section The test:
#' It is a likelihood-ratio test. Under the null hypothesis, the class has the table's
#' mean rates on each branch, and may have any size at the root. Its first origin counts
#' as no evidence.
#'
#' The null hypothesis also allows a second version of those rates, in which duplication
#' and loss are both set to the mean of the two. Such a class changes just as often, but
#' has no tendency to grow or shrink. Without this version, a class that kept its size
#' while the genomes grew would look fast.
#'
#' The alternative multiplies the rate of gain, and the sum of the rates of duplication
#' and loss, by a factor above 1. If `r` is the log-likelihood ratio of the best factor
#' against the null, the p-value is `pnorm(-sqrt(2 * r))`. It is 1 if no factor fits
#' better than the null.
#' @param fit A fit from [fit_history()] or [fit_tree()].
#' @param level Number: the posterior probability that the speed lies between `speed_low`
#'   and `speed_high`.
#' @param adjust String: a method of [p.adjust()]. The default controls the
#'   false-discovery rate.
#' @inheritParams tree_likelihood
#' @return A data frame with a row for each class:
#'   * `class`;
#'   * `speed`, with its limits `speed_low` and `speed_high`. A class of few copies holds
#'     little information, and has wide limits;
#'   * `gain`, `duplication`, `loss`: its rates, averaged over the branches in proportion
#'     to their lengths;
#'   * `p_value`, `p_adjusted`;
#'   * the classes' metadata.
#'
#'   A class that the fit set aside for having no copies gets the table's mean values.
#' @examples
#' group <- c("Eco", "Sty", "Ype", "Buc", "Vch")
#' tree <- ape::keep.tip(prokaryote_tree, group)
#' history <- fit_history(cogs[group, 1900:2200], tree)
#' speeds <- class_rates(history)
#' head(speeds[order(speeds$p_value), 1:9])
#' @export
class_rates <- function(fit, level = 0.95, threads = getOption("domainome.threads", 2),
                        adjust = "BH") {
  check_tree_fit(fit)
  check_choice(adjust, stats::p.adjust.methods)
  tails <- (1 + c(-1, 1) * check_level(level)) / 2
  layout <- table_layout(fit)
  paces <- as.matrix(category_paces(fit$rates, layout))
  posterior <- fit$posterior
  width <- 0
  if (is_stored_history(fit)) {
    spread <- stored_speeds(fit, layout, threads)
    posterior <- spread$posterior
    paces <- spread$factors %x% paces
    width <- log(2)
  } else if (inherits(fit, "domainome_history")) {
    width <- category_widths(paces[, "speed"])
  }
  means <- posterior %*% paces
  unit <- mean(means[classes_kept(fit, kinds = "empty"), 1])
  speed <- if (unit > 0) means[, 1] / unit else means[, 1] + 1
  limits <- lapply(tails, function(tail) {
    if (unit > 0) spread_quantile(posterior, paces[, 1] / unit, width, tail) else speed
  })
  p <- speed_p_values(fit, layout, threads)
  tested <- classes_kept(fit, kinds = "empty")
  table <- beside_names(fit$data$classes, list(
    speed = speed, speed_low = pmin(limits[[1]], speed),
    speed_high = pmax(limits[[2]], speed), gain = means[, 2], duplication = means[, 3],
    loss = means[, 4], p_value = p,
    p_adjusted = replace(p, tested, stats::p.adjust(p[tested], adjust))
  ))
  question <- "Does each class change faster, over the whole tree, than is usual here?"
  with_question(table, question = question)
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

#' How wide a band of speeds each of a history's categories stands for
#' @param speeds Double vector.
#' @return Number: the mean distance between the logarithms of neighbours, twice over.
#' @noRd
category_widths <- function(speeds) 2 * diff(range(log(speeds))) / (length(speeds) - 1)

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
