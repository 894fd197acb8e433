#' Test each genome against a fitted model
#'
#' Finds the genomes that a fitted model describes badly, and shows in what way. The
#' whole set of genomes is simulated from the fit `nsim` times, and each real genome is
#' compared with its simulated replicates. A small `p_adjusted` marks a genome that
#' departs from the model.
#'
#' Four statistics are tested, the first three with two-sided tests:
#' * `classes`: the number of classes (gene or domain families).
#' * `singletons`: the number of classes with one copy.
#' * `largest`: the number of copies in the largest class.
#' * `spectrum`: how far the distribution of class sizes is from its mean. This is the
#'   root mean square of the standardised counts in the size bins of [fit_model()].
#' @section Method:
#' A model fits the genomes that it was fitted to better than it would fit new ones. To
#' allow for this, each replicate is corrected for the part of each statistic that
#' refitting would absorb. The correction is a regression on the replicate's score, the
#' gradient of the fitting criterion. A statistic that the fit almost fully determines,
#' such as the number of classes when only one genome was fitted, gets a p-value of 1.
#' There is no correction for a fit from [fit_classes()], so its tests are conservative.
#'
#' By default, p-values are adjusted for multiple testing by Westfall and Young's
#' step-down method, based on the largest standardised statistic. This controls the
#' chance of reporting any false outlier. It can detect an outlier even when there are
#' too few replicates for [p.adjust()] to do so. It loses power when one statistic has
#' long tails, as `largest` has under [fit_classes()].
#' @section Fits on a tree:
#' For a fit from [fit_history()] or [fit_tree()], whole tables are simulated, and their
#' classes are filtered in the same way as in the fit. The statistics are then:
#' * `n` and `classes`: each genome's total copies, and its number of classes.
#' * `occurrence`: the numbers of classes, binned by how many genomes have them.
#' * `total`: the numbers of classes, binned by their copies in all genomes.
#'
#' There is no correction for fitting, so after [fit_history()] the tests of single
#' genomes are conservative. With thousands of classes even a small misfit is
#' significant, so use the plot to see how large it is.
#' @param fit A fit from [fit_model()], [fit_classes()], [fit_history()] or
#'   [fit_tree()].
#' @param nsim Number of replicates, at least 20; by default 100 for a fit on a tree.
#'   They run in parallel if you have set a [future::plan()].
#' @param adjust String: the adjustment for multiple testing; `"maxT"` for Westfall and
#'   Young's, or a method of [p.adjust()].
#' @param tree A tree of the genomes, as in [fit_tree()], or `NULL`. With a tree, the
#'   simulated genomes are related as the tree says. This needs a fit of [crp()].
#' @param turnover With `tree`: a number, the rate at which each domain is replaced per
#'   unit of branch length; the result of [fit_turnover()]; or `NULL` to estimate it.
#' @inheritParams simulate.domainome_model
#' @return A data frame with a row for each genome and statistic: `genome`, `statistic`,
#'   `observed`, `expected` (the mean of the replicates), `p_value`, `p_adjusted`, `z`
#'   (the standardised deviation) and `n` (the genome's size). It has an
#'   [autoplot()][autoplot.domainome_goodness] method.
#'
#'   For a fit on a tree, four columns replace `n`. `low` and `high` enclose 95% of the
#'   replicates. `from` and `to` are the ends of the bin, in the rows for `occurrence`
#'   and `total`, which belong to no single genome.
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
      fail("A fit on a tree has its own tree: leave out {.arg tree} and {.arg turnover}.")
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
