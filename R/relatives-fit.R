#' How fast related genomes lose their shared classes
#'
#' Estimates how fast the domains of a genome are replaced, from how the share of classes
#' that two genomes have in common falls with their distance on a tree. A *class* is a
#' column of the table, such as a domain family.
#'
#' The model is the Chinese restaurant process, [crp()], in which relatives share the
#' classes that they inherit. One *turnover* removes a random domain, and adds a new one
#' by the rules of that process. In a genome of `n` domains, a branch of length `t` has
#' `turnover * n * t` of them on average. So the estimate is a rate per domain and per
#' unit of branch length.
#'
#' Standard errors assume that the model is right. `autoplot()` shows whether it is.
#' @section Method:
#' For a pair of genomes, *sharing* is the number of classes that both have, divided by
#' the number in the genome that has fewer. Pairs are sorted into up to eight bins by the
#' logarithm of their distance, and sharing is averaged with equal weight for each bin.
#' From a bin of more than 250 pairs, an evenly spaced sample is used.
#'
#' The estimate is the rate at which simulated genomes have the same mean sharing as the
#' real ones. Its standard error comes from how much that mean varies between simulations.
#' @param fit A fit of [crp()], from [fit_model()].
#' @inheritParams tree_likelihood
#' @param nsim Number of simulated sets of genomes; at least 20 for a fit.
#' @inheritParams simulate.domainome_model
#' @return A `domainome_turnover`. It has `coef()`, `vcov()`, `confint()`, `nobs()`,
#'   `summary()`, `tidy()` and `glance()`, like [other fits][domainome_fit], and
#'   `simulate()` and `autoplot()`. [plot_occurrence()] takes it, and so does
#'   `turnover =` in [confint()][confint.domainome_fit] and [goodness_of_fit()].
#' @seealso `vignette("relatives")`
#' @examples
#' fit <- fit_model(superfamilies)
#' turnover <- fit_turnover(fit, prokaryote_tree, nsim = 40, seed = 1)
#' turnover
#' autoplot(turnover)
#' plot_occurrence(turnover, nsim = 20)
#' @export
fit_turnover <- function(fit, tree, nsim = 200, seed = NULL,
                         threads = getOption("domainome.threads", 2)) {
  estimate_turnover(fit, fitted_relatives(check_fit(fit), tree), nsim, seed, threads)
}

#' @inheritParams fit_turnover
#' @return List, from `related_genomes()`.
#' @noRd
fitted_relatives <- function(fit, tree) {
  related_genomes(check_model(fit), tree, named_sizes(fit))
}

#' @inheritParams fit_turnover
#' @return Numeric vector: the fitted genomes' sizes, by name.
#' @noRd
named_sizes <- function(fit) rlang::set_names(genome_sizes(fit$data), rownames(fit$data))

#' @param related List, from `fitted_relatives()`.
#' @inheritParams fit_turnover
#' @return A `domainome_turnover`.
#' @noRd
estimate_turnover <- function(fit, related, nsim = 200, seed = NULL,
                              threads = getOption("domainome.threads", 2)) {
  nsim <- check_count(nsim, 20)
  seeds <- with_seed(seed, draw_seeds(2))
  pairs <- genome_pairs(fit$data, related)
  observed <- sum(pairs$weight * pairs$shared)
  if (observed == 0) {
    fail("These genomes share no classes, so their turnover has no upper limit.")
  }
  rate <- with_progress("Estimating turnover", function(advance) {
    pace <- open_ended(advance, 0.1)
    sharing <- function(rate, nsim, seed) {
      on.exit(pace()(1))
      job <- relatives_job(related, rate, nsim, seed, threads)
      do.call(cbind, run_job(job, cpp_simulate_sharing, pairs$one - 1L, pairs$other - 1L))
    }
    means <- function(shares) drop(pairs$weight %*% shares)
    # The same streams at every rate keep the differences smooth.
    expected <- function(rate) mean(means(sharing(rate, ceiling(nsim / 10), seeds[1])))
    rough <- rough_turnover(expected, observed, 1 / sum(pairs$weight * pairs$distance))
    shares <- sharing(rough$rate, nsim, seeds[2])
    pairs$expected <<- rowMeans(shares)
    # Each set's mean, and the observed one, as the rate that would be inferred.
    inferred <- rough$invert(
      c(observed, means(shares)) - mean(means(shares)) + rough$mean
    )
    list(estimate = inferred[1], replicates = inferred[-1], simulated = rough$rate)
  })
  if (rate$estimate == 0) {
    caution(
      "These genomes share as much as if none had changed, so the turnover is 0.",
      class = "domainome_boundary"
    )
  }
  structure(
    c(rate, list(fit = fit, data = fit$data, tree = related$tree, pairs = pairs)),
    class = "domainome_turnover"
  )
}

#' Bracket the rate at which sharing is as observed
#' @param expected Function of a rate, giving the mean sharing, which falls.
#' @param observed Number.
#' @param start Number: a first guess.
#' @return List: the `rate`, its `mean` sharing, and `invert`, a function that gives the
#'   rate for any sharing nearby.
#' @noRd
rough_turnover <- function(expected, observed, start) {
  rates <- c(0, start)
  means <- vapply(rates, expected, 1)
  # Two steps of a factor 2 on either side, or as near 0 as matters.
  while (sum(means < observed) < 2) {
    rates <- c(rates, 2 * max(rates))
    means <- c(means, expected(max(rates)))
  }
  while (sum(means[-1] >= observed) < 2 && rates[2] > start / 5000) {
    rates <- append(rates, rates[2] / 2, 1)
    means <- append(means, expected(rates[2]), 1)
  }
  falling <- means < c(Inf, cummin(means)[-length(means)])
  curve <- stats::splinefun(means[falling], sqrt(rates[falling]), "monoH.FC")
  invert <- function(shares) pmax(curve(shares), 0)^2
  list(rate = invert(observed), mean = min(observed, means[1]), invert = invert)
}

#' Pairs of genomes, with their distance and what they share
#' @param x A `domainome`.
#' @param related List, from `related_genomes()`.
#' @return Data frame: the rows `one` and `other`, `distance`, `shared`, and `weight`.
#' @noRd
genome_pairs <- function(x, related) {
  phylo <- related$tree
  check_memory(16 * (nrow(phylo$edge) + 1)^2, "Use a tree with fewer tips.")
  attr(phylo, "order") <- NULL
  distance <- ape::dist.nodes(phylo)[related$tip, related$tip, drop = FALSE]
  at <- which(lower.tri(distance) & distance > 0)
  if (length(at) == 0) fail("Turnover needs two genomes that lie apart on {.arg tree}.")
  # Near twins say little, and would otherwise take most of the bins.
  level <- log(pmax(distance[at] / max(distance), 0.01))
  bins <- lapply(split(at, floor(8 * level / min(level, -1e-9) * 0.999)), function(bin) {
    bin[round(seq(1, length(bin), length.out = min(length(bin), 250)))]
  })
  at <- unlist(bins, use.names = FALSE)
  pairs <- new_table(
    one = as.integer((at - 1) %/% nrow(x) + 1),
    other = as.integer((at - 1) %% nrow(x) + 1),
    distance = distance[at], weight = rep(1 / lengths(bins), lengths(bins)) / length(bins)
  )[order(at), ]
  present <- sign(Matrix::t(x$counts))
  classes <- diff(present@p)
  both <- present[, pairs$one, drop = FALSE] * present[, pairs$other, drop = FALSE]
  pairs$shared <- Matrix::colSums(both) / pmin(classes[pairs$one], classes[pairs$other])
  rownames(pairs) <- NULL
  pairs
}

#' Sets of genomes like a fit's, but related
#' @inheritParams fit_turnover
#' @param turnover Any object: a rate, a fit of one, or `NULL` to estimate it.
#' @return Function of a number of sets, giving a `domainome`; `NULL` without a tree.
#' @noRd
related_like <- function(fit, tree, turnover, seed) {
  if (is.null(tree)) {
    if (!is.null(turnover)) fail("{.arg turnover} needs a {.arg tree}.")
    return(NULL)
  }
  related <- fitted_relatives(check_fit(fit), tree)
  turnover <- turnover %||% estimate_turnover(fit, related, 40, seed)
  turnover <- check_turnover(turnover)
  function(nsim) simulate_relatives(related, turnover, nsim)
}

#' @param turnover Any object.
#' @return Number.
#' @noRd
check_turnover <- function(turnover) {
  if (is.null(turnover)) fail("On a tree, {.arg turnover} must be given.")
  if (inherits(turnover, "domainome_turnover")) turnover <- turnover$estimate
  check_number(turnover, 0)
}
