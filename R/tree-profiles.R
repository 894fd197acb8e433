# A table's distinct profiles, and samples of them that stand for the whole.

#' A table's distinct profiles, in an order that does not depend on the table's own
#' @param table List, from `tree_data()`.
#' @return List. For each profile: the `column` of one class that has it, how many classes
#'   are `counted` in it, and a `draw` from 0 to 1 that its counts alone decide. For each
#'   class, its `profile`.
#' @noRd
distinct_profiles <- function(table) {
  counts <- table$data$counts
  by_name <- order(order(table$tree$tip.label[table$tip], method = "radix"))
  # Whole numbers below 2^26, so that each key is exact whatever the order of its sum.
  keys <- matrix(with_seed(1, sample.int(2^26, 2 * nrow(counts))), ncol = 2)[by_name, ]
  keys <- as.matrix(Matrix::crossprod(counts, cbind(1, keys)))
  order <- order(keys[, 1], keys[, 2], keys[, 3])
  keys <- unname(keys[order, , drop = FALSE])
  fresh <- rowSums(keys != rbind(-1, keys[-nrow(keys), ])) > 0
  list(
    column = order[fresh], counted = as.double(tabulate(cumsum(fresh))),
    draw = keys[fresh, 3] %% 2^26 / 2^26, profile = cumsum(fresh)[order(order)]
  )
}

#' A sample of profiles, which keeps all the common ones
#'
#' A profile's own draw decides, so one class more or less leaves the rest of the sample
#' as it was, and a smaller sample is part of a larger one.
#' @param profiles List, from `distinct_profiles()`.
#' @param size Number: about how many to keep.
#' @return List: the profiles that are `kept`, and the classes that each is `counted` for.
#' @noRd
sample_profiles <- function(profiles, size) {
  chance <- sampling_chances(profiles$counted, size)
  kept <- which(profiles$draw < chance)
  list(kept = kept, counted = (profiles$counted / chance)[kept])
}

#' @param counted Double vector: the classes in each profile.
#' @inheritParams sample_profiles
#' @return Double vector: chances in proportion to `counted`, or 1, that sum to `size`.
#' @noRd
sampling_chances <- function(counted, size) {
  if (length(counted) <= size) {
    return(counted^0)
  }
  share <- stats::uniroot(
    function(share) sum(pmin(share * counted, 1)) - size, 0:1, tol = 1e-9
  )$root
  pmin(share * counted, 1)
}

#' Try each class only in the categories where it has some weight
#' @param problem List, from `local_sample()`.
#' @param shares Matrix by category and class: posteriors. `NULL` tries them all.
#' @return `problem`.
#' @noRd
screened <- function(problem, shares) {
  tried <- function(use, classes) {
    if (!is.null(shares)) shares[, classes, drop = FALSE] > setting("least_share")[[use]]
  }
  problem$engine$tried <- tried("search", TRUE)
  problem$single$tried <-
    tried("curvature", match(problem$single$kept, problem$engine$kept))
  problem
}
