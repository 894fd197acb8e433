# The mean size of a class at each place, before any count is seen. Under either law, a
# branch multiplies its parent's mean by a `growth`, and adds what is `gained`. Collapses
# are left out.

#' @param process List, from `tree_process()`.
#' @param layout List, from `table_layout()`.
#' @return List: the `means`, a matrix by place and category; the `growth` of a copy along
#'   each branch, in the same shape; and `slopes`, an array like the amounts. It has the
#'   derivatives of a place's mean by the logarithms of its own amounts.
#' @noRd
mean_sizes <- function(process, layout) {
  amounts <- process$amounts
  root <- ncol(amounts)
  by_place <- function(rate) matrix(amounts[rate, , ], root)
  gain <- by_place(1)
  loss <- by_place(3)
  # A class that is present cannot be gained, so there gain slows the growth as loss does.
  crowding <- gain * is_presence(layout)
  rise <- duplication_rise(by_place(2), layout$copies)
  drift <- pmin(rise$value - loss - crowding, 50)
  drift[abs(drift) < 1e-6] <- 1e-6
  growth <- exp(drift)
  gained <- gain * expm1(drift) / drift
  law <- root_means(process, layout)
  if (!is.null(law)) gained[root, ] <- law$mean
  burst <- burst_means(process)
  means <- cpp_tree_descend(layout$parent, gained + burst$mean, growth)
  by_drift <- means - burst$mean - gained * (1 + 1 / expm1(-drift) + 1 / drift)
  amounts[1, , ] <- gained - by_drift * crowding
  amounts[2, , ] <- by_drift * rise$slope
  amounts[3, , ] <- -by_drift * loss
  for (name in names(burst$slopes)) amounts[name, , ] <- burst$slopes[[name]]
  if (!is.null(law)) amounts[rate_names, root, ] <- law$slopes
  list(means = means, growth = growth, slopes = amounts)
}

#' The copies that bursts add
#' @inheritParams mean_sizes
#' @return List: their `mean`, by place and category; and its `slopes`, a list of the
#'   derivatives by the logarithms of a burst's two amounts.
#' @noRd
burst_means <- function(process) {
  if (is.null(process$jumps)) {
    return(list(mean = 0))
  }
  amounts <- process$amounts
  odds <- c(amounts["burst", , ])
  copies <- process$jumps$burst_means
  rank <- seq_along(copies) - 1
  # All branches that have bursts share the ratio.
  weights <- proportions(max(amounts["burst_ratio", , ])^rank)
  chance <- odds / (1 + odds)
  mean <- chance * sum(weights * copies)
  by_ratio <- chance * sum(weights * copies * (rank - sum(weights * rank)))
  list(mean = mean, slopes = list(burst = mean / (1 + odds), burst_ratio = by_ratio))
}

#' What duplication adds to the logarithm of a mean size
#' @param amounts Matrix by place and category: those of duplication.
#' @param copies Integer vector: what a doubling at each place makes of one copy.
#' @return List of such matrices: the `value`, and its `slope` by the amount's logarithm.
#' @noRd
duplication_rise <- function(amounts, copies) {
  doubles <- copies > 1
  extra <- (copies[doubles] - 1) * -expm1(-amounts[doubles, ])
  rise <- list(value = amounts, slope = amounts)
  rise$value[doubles, ] <- log1p(extra)
  rise$slope[doubles, ] <- amounts[doubles, ] * (copies[doubles] - 1 - extra) /
    (1 + extra)
  rise
}

#' @inheritParams mean_sizes
#' @inheritParams is_presence
#' @return List: each category's `mean` size at a history's root, its mean `square`, and
#'   the mean's three `slopes`. `NULL` for a root that is a branch like any other.
#' @noRd
root_means <- function(process, object) {
  if (is_presence(object)) {
    odds <- process$amounts[1, ncol(process$amounts), ]
    present <- odds / (1 + odds)
    list(mean = present, square = present, slopes = rbind(present / (1 + odds), 0, 0))
  } else if (!is.null(process$cutoff)) {
    cpp_tree_root_means(process)
  }
}
