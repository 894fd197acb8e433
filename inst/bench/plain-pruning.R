# The likelihood on a tree in plain R, which is the benchmarks' unit of time.

#' Pruning in plain R, with one matrix product for each branch
#' @param model A model from `birth_death()`.
#' @param counts Matrix, with genomes in rows.
#' @param tree A `phylo`.
#' @param transitions List of matrices, for each edge in postorder.
#' @param bound Number: the largest size followed.
#' @return Numeric vector of log-likelihoods.
prune <- function(model, counts, tree, transitions, bound) {
  sizes <- seq_len(bound + 1)
  below <- vector("list", max(tree$edge))
  scale <- 0
  for (k in seq_len(nrow(tree$edge))) {
    ends <- tree$edge[k, ]
    message <- if (ends[2] <= nrow(counts)) {
      transitions[[k]][sizes, counts[tree$tip.label[ends[2]], ] + 1, drop = FALSE]
    } else {
      transitions[[k]][sizes, sizes] %*% below[[ends[2]]]
    }
    if (!is.null(below[[ends[1]]])) message <- message * below[[ends[1]]]
    total <- colSums(message)
    below[[ends[1]]] <- message / rep(total, each = bound + 1)
    below[ends[2]] <- list(NULL)
    scale <- scale + log(total)
  }
  prior <- dnbinom(0:bound, size = 1 / model$root_dispersion, mu = model$root_mean)
  scale + log(colSums(prior * below[[nrow(counts) + 1]]))
}

#' @inheritParams prune
#' @param span Number: a branch's length.
#' @return Matrix: the law of the child's size, a row for each size of the parent.
transition <- function(span, model, bound) {
  drift <- model$duplication - model$loss
  g <- if (drift == 0) span else expm1(drift * span) / drift
  p <- model$loss * g / (1 + model$duplication * g)
  q <- model$duplication * g / (1 + model$duplication * g)
  rows <- matrix(0, bound + 1, bound + 1)
  rows[, 1] <- dnbinom(0:bound, model$gain / model$duplication, 1 - q)
  for (i in seq_len(bound)) {
    grown <- stats::filter(c(0, rows[-(bound + 1), i]), q, "recursive")
    rows[, i + 1] <- p * rows[, i] + (1 - p) * (1 - q) * grown
  }
  t(rows)
}

#' @inheritParams prune
#' @param table List, from `real_table()`.
#' @param bound Function of each class's largest count, giving its bound.
#' @return Number: the table's log-likelihood.
plain_likelihood <- function(model, table, bound) {
  tree <- ape::reorder.phylo(table$tree, "postorder")
  counts <- as.matrix(table$x)
  bounds <- bound(apply(counts, 2, max))
  transitions <- lapply(tree$edge.length, transition, model, max(bounds))
  sum(vapply(unique(bounds), function(each) {
    sum(prune(model, counts[, bounds == each, drop = FALSE], tree, transitions, each))
  }, 1))
}
