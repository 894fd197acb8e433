# A table's distinct profiles, and samples of them that stand for the whole.

#' @param table List, from `tree_data()`.
#' @return List, from `distinct_columns()`.
#' @noRd
distinct_profiles <- function(table) {
  distinct_columns(table$data$counts, table$tree$tip.label[table$tip])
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
