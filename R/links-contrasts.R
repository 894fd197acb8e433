# What `linked_classes()` correlates: contrasts on the tree, with the genomes' likeness
# taken out.

#' A tree of the genomes from their content alone, by average linkage
#' @param profiles List, from `log_profiles()`.
#' @param genomes Character vector.
#' @param threads Number.
#' @return A `phylo`.
#' @noRd
content_tree <- function(profiles, genomes, threads) {
  values <- as.matrix(profiles$values)
  products <- run_core("Comparing genomes", cpp_row_products, values, threads = threads)
  distances <- pmax(outer(diag(products), diag(products), `+`) - 2 * products, 0)
  if (all(distances == 0)) fail("The genomes of {.arg x} are all the same.")
  dimnames(distances) <- list(genomes, genomes)
  # Sorted, so that ties are broken alike whatever the order of the table.
  sorted <- order(genomes, method = "radix")
  ape::as.phylo(stats::hclust(stats::as.dist(distances[sorted, sorted]), "average"))
}

#' Contrasts that are uncorrelated over the whole table
#'
#' Genomes may be alike for reasons that the tree lacks: a habitat, an error in the tree,
#' a way of sequencing. The contrasts' covariance over all profiles measures that.
#' @inheritParams content_tree
#' @param adjustment List, from `descent_adjustment()`.
#' @param chosen Integer vector: the profiles that are wanted.
#' @return Numeric matrix, with a column for each of those.
#' @noRd
whitened_contrasts <- function(profiles, adjustment, chosen, threads) {
  contrasts <- adjusted_contrasts(profiles$values, adjustment, threads, unit = TRUE)
  size <- nrow(contrasts)
  likeness <-
    run_core("Comparing genomes", cpp_row_products, contrasts, threads = threads)
  weight <- size / (ncol(contrasts) + link_settings$prior_classes * size)
  whitener <- inverse_root(diag(size) + weight * likeness, threads)
  if (!identical(chosen, seq_len(ncol(contrasts)))) {
    contrasts <- contrasts[, chosen, drop = FALSE]
  }
  column_products(whitener, contrasts, threads)
}

#' `crossprod()`, on the core's threads and in single precision
#' @param x,y Numeric matrices.
#' @inheritParams content_tree
#' @return Numeric matrix.
#' @noRd
column_products <- function(x, y, threads) {
  run_core("Comparing genomes", cpp_column_products, x, y, threads = threads)
}

#' The inverse of `chol()`'s factor
#'
#' A large matrix is halved, so that most of the work is in products that are fast and
#' can be interrupted.
#' @param covariance Numeric matrix.
#' @inheritParams content_tree
#' @return Upper triangular matrix `G`, such that `t(G) %*% covariance %*% G` is `I`.
#' @noRd
inverse_root <- function(covariance, threads) {
  size <- nrow(covariance)
  if (size <= 128) {
    return(backsolve(chol(covariance), diag(size)))
  }
  head <- seq_len(size %/% 2)
  first <- inverse_root(covariance[head, head], threads)
  shared <- column_products(first, covariance[head, -head], threads)
  rest <- covariance[-head, -head] - column_products(shared, shared, threads)
  second <- inverse_root(rest, threads)
  slopes <- column_products(shared, t(first), threads)
  root <- matrix(0, size, size)
  root[head, head] <- first
  root[head, -head] <- -column_products(slopes, second, threads)
  root[-head, -head] <- second
  root
}
