# From rates to what happens on each branch. The core takes a `process`: for each place
# and category some `amounts`. The first three are rates times a length, or at the root
# the parameters of its law. Counts have two more, which are 0 unless there are bursts.

#' @param layout List, from `table_layout()`.
#' @return Character vector.
#' @noRd
amount_names <- function(layout) c(rate_names, if (!is_presence(layout)) burst_names)

burst_names <- c("burst", "burst_ratio")

#' Turn rates into a process
#'
#' A category's speed multiplies all three rates, its expansion the duplication, and its
#' size the gain, at the root too. Steps are alike in all categories.
#' @param rates List, from `model_rates()`. In a search, its `steps` are amounts, named by
#'   term, that stand in for the layout's.
#' @param layout List, from `table_layout()`.
#' @return List: the categories' `weights`; `amounts`, an array by rate, place and
#'   category; the layout's `copies`; the `exponent` and `cutoff` of a power tail at the
#'   root; and the constants of `jumps`.
#' @noRd
tree_process <- function(rates, layout) {
  group <- rates$group[layout$node]
  amounts <- array(
    0, c(length(amount_names(layout)), length(group), ncol(rates$categories)),
    list(amount_names(layout))
  )
  amounts[rate_names, , ] <- group_rates(rates)[, group, ] * rep(layout$length, each = 3)
  if (has_jumps(rates)) {
    amounts["burst", , ] <-
      amounts["duplication", , ] * rep(rates$categories["burst", ], each = length(group))
    amounts["burst_ratio", layout$length > 0, ] <- rates$burst_ratio
  }
  amounts[rate_names, length(group), ] <- root_amounts(rates)
  steps <- unname(c(rates$steps, numeric())[layout$steps$term])
  steps[is.na(steps)] <- layout$steps$amount[is.na(steps)]
  amounts[step_cells(layout$steps, amounts)] <- steps
  if (!isTRUE(all(amounts == 0 | amounts >= 1e-50 & amounts <= 1e12))) {
    fail(
      "Each rate times its branch's length must be 0, or from 1e-50 to 1e12.",
      class = "domainome_out_of_reach"
    )
  }
  list(
    amounts = amounts, weights = rates$prior %||% rates$categories["weight", ],
    copies = layout$copies, exponent = rates$exponent, cutoff = rates$cutoff,
    jumps = rates$jumps
  )
}

#' @inheritParams tree_process
#' @return Logical: are there bursts and collapses? Only a history of counts has them.
#' @noRd
has_jumps <- function(rates) !is.null(rates[["jumps"]])

#' @inheritParams tree_process
#' @return Array by rate, group of branches and category.
#' @noRd
group_rates <- function(rates) {
  trait <- function(name) category_trait(rates, name)
  factors <- rbind(trait("size"), trait("expansion"), 1) * rep(trait("speed"), each = 3)
  branches <- rates$branches
  each <- vapply(seq_len(ncol(factors)), function(k) branches * factors[, k], branches)
  if (has_jumps(rates)) {
    balance <- rep(trait("balance"), each = ncol(branches))
    each[2, , ] <- (each[2, , ] + balance * each[3, , ]) / (1 + balance)
  }
  each
}

#' @inheritParams tree_process
#' @param name String.
#' @return Double vector: that trait of each category, or 1 if the rates have none such.
#' @noRd
category_trait <- function(rates, name) {
  if (name %in% rownames(rates$categories)) rates$categories[name, ] else 1
}

#' @inheritParams tree_process
#' @return Logical: are these a history's rates, whose root has a power law? Those of a
#'   model, of `fit_tree()` and of a history from version 0.3.0 are not.
#' @noRd
has_power_root <- function(rates) !is.null(rates$cutoff)

#' The parameters of each category's law at the root
#'
#' A history's has its odds, its scale and its tail's odds; for presence, the odds alone.
#' A negative binomial is the law of gain and duplication from none, with those amounts.
#' @inheritParams tree_process
#' @return Matrix with three rows, and a column for each category.
#' @noRd
root_amounts <- function(rates) {
  trait <- function(name) category_trait(rates, name)
  presence <- trait("size") * trait("ancestry")
  if (is_presence(rates)) {
    return(rbind(presence * rates$root, 0, 0))
  }
  if (has_power_root(rates)) {
    return(rbind(presence, trait("tail"), 1) * rates$root)
  }
  law <- root_law(rates$root)
  rbind(presence * law[1], log1p(trait("tail") * law[2]), 0)
}

#' A negative binomial root, in terms that stay finite at its logarithmic limit
#' @param root Double vector: its mean and dispersion.
#' @return Double vector: its origins, which is minus the log-probability of no copy, and
#'   the odds of one copy more, which is the mean times the dispersion.
#' @noRd
root_law <- function(root) {
  odds <- prod(root)
  c(root[[1]] * if (odds > 0) log1p(odds) / odds else 1, odds)
}

#' @param law Double vector, from `root_law()`.
#' @return Double vector: the root's mean and dispersion.
#' @noRd
root_moments <- function(law) {
  mean <- law[[1]] * if (law[[2]] > 0) law[[2]] / log1p(law[[2]]) else 1
  c(mean, law[[2]] / mean)
}
