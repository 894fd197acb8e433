# A class's profile is its count in each genome. Many classes share one.

#' A table's distinct profiles, in an order that does not depend on the table's own
#' @param counts A `dgCMatrix`.
#' @param genomes Character vector: a name for each row.
#' @return List. For each profile: the `column` of one class that has it, how many classes
#'   are `counted` in it, and a `draw` from 0 to 1 that its counts alone decide. For each
#'   class, its `profile`.
#' @noRd
distinct_columns <- function(counts, genomes) {
  by_name <- order(order(genomes, method = "radix"))
  # Whole numbers below 2^26, so that each key is exact whatever the order of its sum.
  keys <- matrix(with_seed(1, sample.int(2^26, 2 * nrow(counts))), ncol = 2)
  keys <- as.matrix(Matrix::crossprod(counts, cbind(1, keys[by_name, , drop = FALSE])))
  order <- order(keys[, 1], keys[, 2], keys[, 3])
  keys <- unname(keys[order, , drop = FALSE])
  fresh <- rowSums(keys != rbind(-1, keys[-nrow(keys), , drop = FALSE])) > 0
  list(
    column = order[fresh], counted = as.double(tabulate(cumsum(fresh))),
    draw = keys[fresh, 3] %% 2^26 / 2^26, profile = cumsum(fresh)[order(order)]
  )
}
