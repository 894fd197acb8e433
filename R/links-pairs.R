# Testing pairs of distinct profiles. `links-table.R` turns them into pairs of classes.

#' What the core needs to test the pairs
#' @param profiles List, from `log_profiles()`.
#' @param adjustment List, from `descent_adjustment()`.
#' @param question List: the `classes` whose pairs are wanted and the `focus`, as
#'   positions in the table; and the `level`. With a focus, only its pairs are tested.
#' @param threads Number.
#' @return List. Its nodes are the profiles of those classes: each has its `contrasts`,
#'   its counts in the `views`, its `members`, and whether it `varies` and is `testable`.
#'   Untestable profiles are nodes only if every pair is to be listed.
#' @noRd
pair_job <- function(profiles, adjustment, question, threads) {
  views <- change_views(profiles$counts, adjustment$tree, threads)
  changes <- views[[1]]$changes
  testable <- changes >= 2
  classes <- question$classes
  if (question$level < 1) {
    kept <- function(classes) testable[profiles$profile[classes]]
    classes <- classes[kept(classes) & all(kept(question$focus))]
  }
  nodes <- sort(unique(profiles$profile[classes]))
  node <- match(profiles$profile[classes], nodes)
  # Fisher's transform of a correlation has the variance 1 / (genomes - 3), and each
  # covariate costs a genome.
  freedom <- adjustment$freedom - 2
  list(
    tree = adjustment$tree[c("tips", "parent")], testable = testable[nodes],
    varies = changes[nodes] > 0, members = unname(split(classes, node)),
    views = lapply(views, function(view) {
      list(factors = view$factors, counts = view$counts[, nodes, drop = FALSE])
    }),
    contrasts = whitened_contrasts(profiles, adjustment, nodes, threads),
    focus = c(node[classes %in% question$focus], 0)[1], level = question$level,
    least_correlation = tanh(-stats::qnorm(question$level / 2) / sqrt(freedom)),
    freedom = freedom, neighbours = link_settings$neighbours
  )
}

#' The changes of copies and, if that differs, those of presence
#'
#' Two classes may be gained and lost together while the copies of one go their own way.
#' @param counts A `dgCMatrix` of profiles.
#' @param tree List, from `genome_lineages()`.
#' @inheritParams pair_job
#' @return List of one or two views. Each has the `counts`, each profile's number of
#'   `changes`, and the branches' `factors`.
#' @noRd
change_views <- function(counts, tree, threads) {
  presence <- counts
  presence@x[] <- 1
  # Without data, a branch is expected to lie between its length and the mean length.
  usual <- (tree$length + 1) / 2
  lapply(c(list(counts), if (any(counts@x > 1)) list(presence)), function(counts) {
    fit <- run_core("Finding changes", cpp_branch_factors, counts, tree, usual,
                    threads = threads)
    c(fit, list(counts = counts))
  })
}

#' Test the pairs, in blocks that follow the user's plan
#' @param job List, from `pair_job()`.
#' @inheritParams pair_job
#' @return List: the `pairs` of nodes with an adjusted p-value of at most `level`, as a
#'   list of columns; and the nodes' best `neighbours`, likewise.
#' @noRd
test_pairs <- function(job, threads) {
  job$parts <- max(plan_workers(), 1)
  parts <- with_progress("Testing pairs", function(advance) {
    map_workers(seq_len(job$parts), scan_part, job = job, threads = threads,
                advance = advance)
  })
  joined <- function(field) {
    columns <- lapply(parts, `[[`, field)
    if (length(parts) == 1) columns[[1]] else do.call(Map, c(list(c), columns))
  }
  list(
    pairs = adjust_pairs(joined("pairs"), parts[[1]]$least_p, job),
    neighbours = joined("neighbours")
  )
}

#' @param part Number: which of `job$parts`.
#' @inheritParams test_pairs
#' @param advance Function that reports progress.
#' @return List, from the core.
#' @noRd
scan_part <- function(part, job, threads, advance) {
  from_core(cpp_scan_pairs(
    job, part, usable_threads(threads), core_progress(advance, 1 / job$parts)
  ))
}

#' Benjamini and Hochberg's adjustment, of the pairs that may be discoveries
#' @param pairs List of columns, from the core. A node paired with itself is a block.
#' @param least_p Numeric vector: the least p-value that each node can have with another.
#' @inheritParams test_pairs
#' @return `pairs` with `p_adjusted`, for those in which it is at most `job$level`.
#' @noRd
adjust_pairs <- function(pairs, least_p, job) {
  sizes <- lengths(job$members)
  blocks <- which(pairs$first == pairs$second)
  node <- pairs$first[blocks]
  pairs$correlation[blocks] <- as.numeric(job$varies[node])
  pairs$p_value[blocks] <-
    block_p_values(pairs$p_value[blocks], sizes[node], sum(sizes[job$testable]))
  # A class that is alone with its profile is no block.
  pairs$p_value[blocks[sizes[node] == 1]] <- Inf
  rising <- order(pairs$p_value)
  p <- pairs$p_value[rising]
  adjusted <- p * pmax(possible_tests(p, least_p, job) / seq_along(p), 1)
  adjusted <- pmin(rev(cummin(rev(adjusted))), 1)
  kept <- which(adjusted <= job$level & p <= 1)
  c(lapply(pairs, `[`, rising[kept]), list(p_adjusted = adjusted[kept]))
}

#' How many tests could have given each p-value
#'
#' A class with few changes cannot reach a small one, so its pairs add no false
#' discoveries there (Tarone 1990; Gilbert 2005). Every block could.
#' @param p Numeric vector.
#' @inheritParams adjust_pairs
#' @return Numeric vector.
#' @noRd
possible_tests <- function(p, least_p, job) {
  is_block <- job$testable & lengths(job$members) > 1
  if (job$focus > 0) {
    findInterval(p, sort(least_p[-job$focus])) + is_block[job$focus]
  } else {
    nodes <- as.double(findInterval(p, sort(least_p)))
    nodes * (nodes - 1) / 2 + sum(is_block)
  }
}

#' One test for all the classes that share a profile
#'
#' Each other class matches a given one with a chance of at most `p`. The first match has
#' that p-value, and further matches multiply it by their binomial chance.
#' @param p Numeric vector: the p-value of two classes with each profile.
#' @param sizes Integer vector: how many classes have it.
#' @param classes Number of classes that could.
#' @return Numeric vector.
#' @noRd
block_p_values <- function(p, sizes, classes) {
  at_least <- function(matches) {
    stats::pbinom(matches - 1, pmax(classes, sizes) - 1, p, lower.tail = FALSE)
  }
  pmax(p * pmin(at_least(sizes - 1) / at_least(1), 1), pmin(p, 1e-300), na.rm = TRUE)
}

#' Rank the pairs by how closely the network of correlations joins them
#' @param found List, from `test_pairs()`.
#' @inheritParams test_pairs
#' @return Numeric vector: each pair's score.
#' @noRd
pair_scores <- function(found, job, threads) {
  pairs <- found$pairs
  joined <- run_core(
    "Ranking pairs", cpp_network_scores,
    network_weights(found$neighbours, length(job$members)), link_settings$damping,
    pairs$first - 1L, pairs$second - 1L, threads = threads
  )
  avoided <- pmax(-pairs$correlation, 0)^link_settings$power
  (joined - avoided) * (job$testable[pairs$first] & job$testable[pairs$second])
}

#' @param neighbours List of `owner`, `neighbour` and `correlation`. Each worker gave its
#'   own best.
#' @param nodes Number.
#' @return A symmetric `dgCMatrix`, whose eigenvalues are smaller than the damping.
#' @noRd
network_weights <- function(neighbours, nodes) {
  falling <- order(neighbours$owner, -neighbours$correlation, neighbours$neighbour)
  rank <- sequence(tabulate(neighbours$owner, nodes))
  best <- lapply(neighbours, `[`, falling[rank <= link_settings$neighbours])
  low <- pmin(best$owner, best$neighbour)
  high <- pmax(best$owner, best$neighbour)
  once <- !duplicated(low + high * as.double(nodes))
  weights <- Matrix::sparseMatrix(
    c(low[once], high[once]), c(high[once], low[once]),
    x = rep(best$correlation[once]^link_settings$power, 2), dims = c(nodes, nodes)
  )
  scale <- 1 / sqrt(Matrix::colSums(weights) + link_settings$idle_weight)
  weights@x <- link_settings$damping * weights@x * scale[weights@i + 1] *
    rep(scale, diff(weights@p))
  weights
}
