# Parts of a table that stand for the whole.

#' A table's distinct profiles, in an order that does not depend on the table's own
#' @param table List, from `tree_data()`.
#' @return List: for each profile, the `column` of one class that has it and how many
#'   classes are `counted` in it.
#' @noRd
distinct_profiles <- function(table) {
  counts <- table$data$counts
  by_name <- order(order(table$tree$tip.label[table$tip], method = "radix"))
  # Whole numbers below 2^26, so that each key is exact whatever the order of its sum.
  keys <- matrix(with_seed(1, sample.int(2^26, 2 * nrow(counts))), ncol = 2)[by_name, ]
  keys <- as.matrix(Matrix::crossprod(counts, cbind(1, keys)))
  order <- order(keys[, 1], keys[, 2], keys[, 3])
  keys <- keys[order, , drop = FALSE]
  fresh <- rowSums(keys != rbind(-1, keys[-nrow(keys), ])) > 0
  list(column = order[fresh], counted = as.double(tabulate(cumsum(fresh))))
}

#' A systematic sample of profiles, which keeps all the common ones
#' @param counted Double vector: the classes in each, in the order of their totals.
#' @param size Number: about how many to keep.
#' @param phase Number from 0 to 1: sets one sample apart from another.
#' @return List: the profiles that are `kept`, and the classes `counted` in each.
#' @noRd
sample_profiles <- function(counted, size, phase = 0.5) {
  if (length(counted) <= size) {
    return(list(kept = seq_along(counted), counted = counted))
  }
  share <- stats::uniroot(
    function(share) sum(pmin(share * counted, 1)) - size, 0:1, tol = 1e-9
  )$root
  chance <- pmin(share * counted, 1)
  kept <- which(diff(floor(c(0, cumsum(chance)) + phase)) > 0)
  list(kept = kept, counted = (counted / chance)[kept])
}

#' Give a problem its engines, for a sample of the profiles, until the caller returns
#' @param problem List, from `history_problem()`.
#' @inheritParams sample_profiles
#' @param single Number: about how many of them give their gradients.
#' @param frame Environment: the caller.
#' @return `problem`, with an `engine` for the sample, and a `single` one that gives the
#'   gradients of some of its classes: those `picked`, each of which `stands_for` others.
#' @noRd
local_sample <- function(problem, size, phase = 0.5, single = 1500,
                         frame = parent.frame()) {
  sample <- sample_profiles(problem$counted, size, phase)
  # A sample has only its own evidence to set against the prior.
  counted <- sample$counted / max(sample$counted / problem$counted[sample$kept])
  load <- function(kept, use) {
    local_engine(problem$data[, kept], problem$layout, use, problem$threads, frame, TRUE)
  }
  problem$engine <- c(
    load(sample$kept, "likelihood"), list(counted = counted, kept = sample$kept)
  )
  few <- sample_profiles(counted, single, phase)
  problem$single <- c(
    load(sample$kept[few$kept], "scores"),
    list(picked = few$kept, stands_for = few$counted)
  )
  problem
}

#' Try each class only in the categories where it has some weight
#' @param problem List, from `local_sample()`.
#' @param shares Matrix by category and class: posteriors. `NULL` tries them all.
#' @return `problem`.
#' @noRd
screened <- function(problem, shares) {
  problem$engine$tried <- if (!is.null(shares)) shares > 1e-3
  problem$single$tried <- problem$engine$tried[, problem$single$picked, drop = FALSE]
  problem
}
