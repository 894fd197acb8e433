# The adjustment for descent, genome size and covariates. `compare_groups()` and
# `linked_classes()` both work on the contrasts that it gives.

#' The genomes' tree, in the order that the core wants
#' @param tree As in `compare_groups()`; `NULL` gives a star.
#' @param genomes Character vector.
#' @return List: the number of `tips`, which are `genomes` in order; and for each
#'   node but the root, which is last, its `parent` and the `length` of its branch (with
#'   a mean of 1). `matched` is from `match_tree()`. A star has neither of the last two.
#' @noRd
genome_lineages <- function(tree, genomes) {
  tips <- length(genomes)
  if (is.null(tree)) {
    return(list(tips = tips, parent = rep(tips + 1, tips)))
  }
  matched <- match_tree(tree, genomes)
  labels <- matched$phylo$tip.label[matched$tip]
  phylo <- stats::reorder(ape::keep.tip(matched$phylo, labels), "postorder")
  child <- phylo$edge[, 2]
  nodes <- c(match(labels, phylo$tip.label), child[child > tips], tips + 1)
  edge <- match(nodes[-length(nodes)], child)
  lengths <- phylo$edge.length[edge]
  if (all(lengths == 0)) fail("Every branch of {.arg tree} has the length 0.")
  list(
    tips = tips, parent = match(phylo$edge[edge, 1], nodes),
    length = lengths / mean(lengths), matched = matched
  )
}

#' A table's distinct profiles, on the scale on which they are compared
#' @param x A `domainome`.
#' @return List, from `distinct_columns()`, with their `counts`, and their `values` of
#'   `log(1 + count)`. Both are a `dgCMatrix`.
#' @noRd
log_profiles <- function(x) {
  profiles <- distinct_columns(x$counts, rownames(x))
  profiles$counts <- profiles$values <- x$counts[, profiles$column, drop = FALSE]
  profiles$values@x <- log1p(profiles$values@x)
  profiles
}

#' Set up generalised least squares on the tree
#'
#' The covariance is that of Brownian motion, plus independent noise at each tip.
#' @param profiles List, from `log_profiles()`.
#' @param tree List, from `genome_lineages()`.
#' @param terms Numeric matrix: what else to allow for, with a row for each genome.
#' @param threads Number.
#' @return List: the `tree`; the `lengths` of its branches, with the noise on those of the
#'   tips; the orthonormal contrasts of the `covariates`; the degrees of `freedom` that
#'   are left; and the `noise_share` of a genome's variance.
#' @noRd
descent_adjustment <- function(profiles, tree, terms, threads) {
  is_tip <- seq_along(tree$parent) <= tree$tips
  noise <- tip_noise(profiles, tree, threads)
  adjustment <- list(
    tree = tree, lengths = (tree$length %||% 0) + noise$variance * is_tip,
    covariates = numeric()
  )
  fit <- qr(adjusted_contrasts(terms, adjustment, threads = 1))
  adjustment$covariates <- qr.Q(fit)[, seq_len(fit$rank)]
  c(adjustment, list(freedom = tree$tips - 1 - fit$rank, noise_share = noise$share))
}

#' @param values A matrix or a `dgCMatrix`, with a row for each genome.
#' @param adjustment List, from `descent_adjustment()`.
#' @inheritParams descent_adjustment
#' @param unit Logical: scale each column to unit length?
#' @return Numeric matrix with a row fewer: the columns' contrasts, less their regression
#'   on the covariates.
#' @noRd
adjusted_contrasts <- function(values, adjustment, threads, unit = FALSE) {
  if (is.matrix(values)) {
    values <- Matrix::sparseMatrix(row(values), col(values), x = c(values) + 0,
                                   dims = dim(values))
  }
  run_core("Allowing for descent", cpp_contrasts, values, adjustment, unit,
           threads = threads)
}

#' A polynomial in `log(n)`: a line, a quadratic from 20 genomes, a cubic from 30
#' @param x A `domainome`.
#' @return Numeric matrix, with a row for each genome.
#' @noRd
size_polynomial <- function(x) {
  n <- genome_sizes(x)
  degree <- min(max(length(n) %/% 10, 1), 3, length(unique(n)) - 1)
  if (degree == 0) matrix(0, length(n), 0) else unclass(stats::poly(log(n), degree))
}

#' The noise at the tips, by Haseman and Elston's regression
#'
#' The genomes' covariance over all classes, each at unit variance, is fitted by least
#' squares with `a V + b I`, where `V` holds the lengths of shared paths. The noise is
#' `b / a`. Maximum likelihood would be ruled by the many classes in which close relatives
#' agree exactly, and find almost none; one difference between them would then outweigh
#' the rest of the tree.
#' @inheritParams descent_adjustment
#' @return List: the noise's `variance`, in units of the mean branch and at least 1; and
#'   its `share` of a genome's variance.
#' @noRd
tip_noise <- function(profiles, tree, threads) {
  if (is.null(tree$length)) {
    return(list(variance = 1, share = 1))
  }
  along <- run_core("Allowing for descent", cpp_variance_along, profiles$values, tree,
                    threads = threads)
  along <- stats::weighted.mean(along, profiles$counted, na.rm = TRUE)
  traces <- shared_path_traces(tree)
  contrasts <- tree$tips - 1
  # The two normal equations' solution, but for their determinant.
  a <- contrasts * along - traces$of_paths
  b <- traces$of_square - traces$of_paths * along
  tree_variance <- traces$of_paths / contrasts
  # A table that ignores the tree gets noise that drowns it.
  variance <- max(1, min(if (isTRUE(a > 0)) b / a, 100 * tree_variance))
  list(variance = variance, share = variance / (variance + tree_variance))
}

#' The traces of the centred matrix of shared paths, and of its square
#' @inheritParams descent_adjustment
#' @return List of two numbers: `of_paths` and `of_square`.
#' @noRd
shared_path_traces <- function(tree) {
  branches <- seq_along(tree$parent)
  below <- as.numeric(c(branches, Inf) <= tree$tips)
  for (i in branches) below[tree$parent[i]] <- below[tree$parent[i]] + below[i]
  depth <- row_sum <- 0 * below
  for (i in rev(branches)) {
    depth[i] <- depth[tree$parent[i]] + tree$length[i]
    row_sum[i] <- row_sum[tree$parent[i]] + tree$length[i] * below[i]
  }
  row_sum <- row_sum[seq_len(tree$tips)]
  squares <- sum(below[branches]^2 * (depth[branches]^2 - depth[tree$parent]^2))
  list(
    of_paths = sum(depth[seq_len(tree$tips)]) - mean(row_sum),
    of_square = squares - 2 * mean(row_sum^2) + mean(row_sum)^2
  )
}
