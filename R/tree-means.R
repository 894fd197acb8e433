# The mean size of a class at each place, before any count is seen. Under either law, a
# branch multiplies its parent's mean by a `growth`, and adds what is `gained`.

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
  means <- cpp_tree_descend(layout$parent, gained, growth)
  by_drift <- means - gained * (1 + 1 / expm1(-drift) + 1 / drift)
  amounts[1, , ] <- gained - by_drift * crowding
  amounts[2, , ] <- by_drift * rise$slope
  amounts[3, , ] <- -by_drift * loss
  if (!is.null(law)) amounts[, root, ] <- law$slopes
  list(means = means, growth = growth, slopes = amounts)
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
