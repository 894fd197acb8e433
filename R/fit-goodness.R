#' Test each genome against a fitted model
#'
#' Takes the model as the null, and simulates the whole set of genomes `nsim`
#' times. Each genome is compared with its replicates on four statistics: its
#' `classes`, its `singletons`, its `largest` class, and the distance of its
#' `spectrum` from the mean, which is the root mean square of the standardised
#' counts in the bins of [fit_model()]. The first three tests are two-sided.
#'
#' A fit lies closer to its own genomes than to new ones. To allow for that, the
#' part of each statistic that a refit would absorb is taken out of every
#' replicate, by regression on the replicate's score. A statistic that the fit all
#' but determines, such as the classes of a lone genome, gets a p-value of 1. Nothing
#' is taken out for a fit of named classes, so its tests err on the safe side.
#'
#' The default adjustment is Westfall and Young's step-down method on the largest
#' standardised statistic. It controls the chance of any false outlier, and can
#' single one out where the p-values are too coarse for [p.adjust()]. It loses power
#' when one statistic has long tails, as the largest class has under [fit_classes()].
#' @section Fits on a tree:
#' Whole tables are simulated from the fit, with its filter. They are compared with its
#' own on each genome's copies, `n`, and `classes`; on the numbers of classes by
#' `occurrence`, which is how many genomes have them; and by their `total` copies.
#' Nothing is taken out for the fit, so a history's tests of its genomes err on the safe
#' side. Among thousands of classes a small misfit is significant: look at its size in
#' the plot.
#' @param fit A fit from [fit_model()], [fit_classes()], [fit_history()] or [fit_tree()].
#' @param nsim Number of replicates, at least 20; on a tree, 100 if left out. They follow
#'   the user's [future::plan()].
#' @param adjust String: `"maxT"`, or a method of [p.adjust()].
#' @param tree A tree of the genomes, as in [fit_tree()], or `NULL`. With one, the
#'   replicates are relatives on it, which needs a fit of [crp()].
#' @param turnover With `tree`: a rate, or the result of [fit_turnover()], or `NULL` to
#'   estimate it.
#' @inheritParams simulate.domainome_model
#' @return A data frame with a row for each genome and statistic: `genome`,
#'   `statistic`, `observed`, `expected` (the replicates' mean), `p_value`,
#'   `p_adjusted`, then `z`, the standardised deviation, and the genome's `n`. It
#'   has an [autoplot()][autoplot.domainome_goodness] method. For a fit on a tree,
#'   `n` gives way to `low` and `high`, between which 95% of the replicates lie, and to
#'   `from` and `to`, the bin of a row that is no genome's.
#' @examples
#' tests <- goodness_of_fit(fit_model(superfamilies), nsim = 200, seed = 1)
#' head(tests[order(-abs(tests$z)), ])
#' @export
goodness_of_fit <- function(fit, nsim = 1000, seed = NULL, adjust = "maxT", tree = NULL,
                            turnover = NULL) {
  check_class(
    fit, c("domainome_fit", "domainome_classes", "domainome_tree_fit"),
    "a fit from fit_model(), fit_classes(), fit_history() or fit_tree()"
  )
  check_choice(adjust, c("maxT", stats::p.adjust.methods))
  if (inherits(fit, "domainome_tree_fit")) {
    if (!is.null(tree) || !is.null(turnover)) {
      fail("A fit on a tree has its own: leave out {.arg tree} and {.arg turnover}.")
    }
    nsim <- if (missing(nsim)) 100 else check_count(nsim, 20)
    return(tree_goodness(fit, nsim, seed, adjust))
  }
  nsim <- check_count(nsim, 20)
  genomes <- nobs(fit)
  check_memory(400 * nsim * genomes, "Lower nsim.")
  null <- null_model(fit)
  null$draw <- related_like(fit, tree, turnover, seed) %||% null$draw
  sets <- c(list(measure_sets(fit$data, null, genomes)), map_tasks(
    block_sizes(nsim, 5000 / genomes), measure_replicates, null, genomes,
    label = "Simulating", seed = seed
  ))
  # Each table has a row for each set, the observed first, and a column a genome.
  stacked <- function(name) do.call(rbind, lapply(sets, `[[`, name))
  scores <- qr(cbind(1, stacked("scores")))
  binned <- stacked("bins")
  bins <- standardise(binned, scores, floor = 0.5)
  values <- list(
    classes = stacked("classes"), singletons = binned[, seq_len(genomes)],
    largest = stacked("largest"),
    spectrum = sqrt(rowMeans(array(bins^2, c(nsim + 1, genomes, ncol(bins) / genomes)),
                             dims = 2))
  )
  z <- cbind(
    standardise(cbind(values$classes, values$singletons, log(values$largest)), scores),
    standardise(values$spectrum, qr(matrix(1, nsim + 1)))
  )
  statistic <- rep(names(values), each = genomes)
  values <- do.call(cbind, unname(values))
  table <- data.frame(
    genome = rownames(fit$data), statistic = statistic, observed = values[1, ],
    expected = colMeans(values[-1, ]), p_values(z, statistic != "spectrum", adjust),
    z = z[1, ], n = genome_sizes(fit$data)
  )
  table <- table[order(rep(seq_len(genomes), 4)), ]
  rownames(table) <- NULL
  structure(table, class = c("domainome_goodness", "data.frame"))
}

#' What a test asks of a fit
#' @param fit A fit.
#' @return List of functions. `draw(nsim)` gives a `domainome` of that many sets of
#'   genomes, at the fitted sizes. `scores(genomes, summaries)` gives a matrix with a
#'   row for each genome; it is `NULL` if a refit would absorb nothing.
#' @noRd
null_model <- function(fit) UseMethod("null_model")

#' @export
null_model.domainome_fit <- function(fit) {
  list(
    draw = function(nsim) simulate_like(fit, nsim),
    scores = if (has_scores(fit)) {
      estimator <- new_estimator(fit$data, fit$spec)
      function(genomes, summaries) estimator$scores(coef(fit), genomes, summaries)
    }
  )
}

#' @export
null_model.domainome_classes <- function(fit) {
  list(draw = function(nsim) draw_genomes(fit, genome_sizes(fit$data), nsim))
}

#' @param total Number of items.
#' @param size Number: about how many go in a block.
#' @return Numeric vector: the sizes of the blocks.
#' @noRd
block_sizes <- function(total, size) diff(unique(c(seq(0, total, ceiling(size)), total)))

#' @param nsim Number of replicates of the fitted genomes.
#' @inheritParams measure_sets
#' @return List, from `measure_sets()`.
#' @noRd
measure_replicates <- function(nsim, null, size) measure_sets(null$draw(nsim), null, size)

#' @param genomes A `domainome`: one or more sets at the sizes of the fit's.
#' @param null List from `null_model()`.
#' @param size Number of genomes in a set.
#' @return List of matrices with a row for each set: `classes`, `largest`, `bins`
#'   (genome by genome within a bin), and the sets' `scores`.
#' @noRd
measure_sets <- function(genomes, null, size) {
  summaries <- binned_summaries(genomes, moment_edges)
  set <- rep(seq_len(nrow(genomes) / size), each = size)
  by_set <- function(values) t(matrix(values, size))
  list(
    classes = by_set(summaries$classes), largest = by_set(summaries$largest),
    bins = do.call(cbind, lapply(asplit(summaries$bins, 2), by_set)),
    scores = if (is.null(null$scores)) {
      matrix(0, max(set))
    } else {
      rowsum(null$scores(genomes, summaries), set)
    }
  )
}

#' Standardise what the scores do not explain
#'
#' Each set is scaled by the spread of all the others. A replicate that was part of its
#' own spread could never stand out as far as the observed set. Residuals are also
#' evened out for their leverage, of which the observed set, with no score, has the least.
#' @param values Numeric matrix, with the observed set in its first row.
#' @param scores The QR decomposition of the sets' scores, with a column of ones.
#' @param floor Number: the least standard deviation.
#' @return Numeric matrix; 0 in a column that the scores all but determine.
#' @noRd
standardise <- function(values, scores, floor = 1e-6) {
  spread <- function(x) {
    sqrt(pmax(rep(colSums(x^2), each = nrow(x)) - x^2, 0) / (nrow(x) - 1))
  }
  leverage <- rowSums(qr.Q(scores)[, seq_len(scores$rank), drop = FALSE]^2)
  residuals <- qr.resid(scores, values) *
    sqrt((1 - 1 / nrow(values)) / pmax(1 - leverage, 1e-6))
  total <- spread(values - rep(colMeans(values), each = nrow(values)))
  left <- spread(residuals)
  residuals[abs(residuals) < 1e-9] <- 0
  residuals * (left^2 >= 0.05 * total^2) / pmax(left, floor)
}

#' @param z Numeric matrix: a column for each test, the observed in the first row.
#' @param two_sided Logical vector, for each test.
#' @param adjust String.
#' @return List: `p_value`, `p_adjusted`.
#' @noRd
p_values <- function(z, two_sided, adjust) {
  # Rounding must not break a tie.
  excess <- z - rep(z[1, ], each = nrow(z))
  upper <- colMeans(excess >= -1e-9)
  p <- ifelse(two_sided, pmin(2 * pmin(upper, colMeans(excess <= 1e-9)), 1), upper)
  if (adjust != "maxT") {
    return(list(p_value = p, p_adjusted = stats::p.adjust(p, adjust)))
  }
  z[, two_sided] <- abs(z[, two_sided])
  rising <- order(z[1, ])
  largest <- rep(-Inf, nrow(z))
  adjusted <- numeric(ncol(z))
  for (test in rising) {
    largest <- pmax(largest, z[, test])
    adjusted[test] <- mean(largest >= z[1, test] - 1e-9)
  }
  adjusted[rev(rising)] <- cummax(adjusted[rev(rising)])
  list(p_value = p, p_adjusted = pmax(adjusted, p))
}
