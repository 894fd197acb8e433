# The null of `against = "table"`: a class changes as the table's mean class does.

#' @param against Any object: the user's argument.
#' @return String: which of the two nulls.
#' @noRd
check_against <- function(against) check_choice(against, c("class", "table"))

#' A fit's process, with the table's mean rates in every category
#'
#' Each branch keeps rates of its own, and each category its root. There are no jumps: the
#' copies that bursts add on average come one at a time, as gains.
#' @param fit A `domainome_tree_fit`.
#' @param layout List, from `table_layout()`.
#' @return List, as from `tree_process()`.
#' @noRd
usual_process <- function(fit, layout) {
  process <- tree_process(fit$rates, layout)
  kept <- classes_kept(fit, kinds = "empty")
  posterior <- fit$posterior[kept, , drop = FALSE]
  process$weights <- gain_weights <- colMeans(posterior)
  if (is_presence(fit)) {
    # Only a class that is absent can be gained.
    absences <- nrow(fit$data) - diff(fit$data$counts@p)[kept] + 1e-9
    gain_weights <- proportions(colSums(posterior * absences))
  }
  rated <- which(layout$length > 0)
  amounts <- function(name) matrix(process$amounts[name, rated, ], length(rated))
  means <- rbind(
    drop((amounts("gain") + burst_copies(fit$rates, amounts)) %*% gain_weights),
    drop(amounts("duplication") %*% process$weights),
    drop(amounts("loss") %*% process$weights)
  )
  process$amounts[, rated, ] <- 0
  process$amounts[rate_names, rated, ] <- means
  process$jumps$collapse <- if (has_jumps(fit$rates)) 0
  process
}

#' @param rates List, from `model_rates()`.
#' @param amounts Function of an amount's name, giving a matrix by branch and category.
#' @return Such a matrix, or 0: the copies that a class is expected to get from a burst.
#' @noRd
burst_copies <- function(rates, amounts) {
  if (!has_jumps(rates)) {
    return(0)
  }
  means <- rates$jumps$burst_means
  size <- stats::weighted.mean(means, rates$burst_ratio^seq_along(means))
  size * amounts("burst") / (1 + amounts("burst"))
}

#' Give duplication and loss their mean, on every branch
#'
#' A large class that stays as it is defies a branch that grows or shrinks, yet has not
#' changed at all. So a class is significant only if it is so without that trend, too.
#' @param process List, as from `usual_process()`.
#' @inheritParams usual_process
#' @return List, as `process`. That of presence stays as it is.
#' @noRd
without_trend <- function(process, layout) {
  if (!is_presence(layout)) {
    rated <- layout$length > 0
    both <- process$amounts[c("duplication", "loss"), rated, , drop = FALSE]
    process$amounts[c("duplication", "loss"), rated, ] <- rep(colMeans(both), each = 2)
  }
  process
}

#' The table's mean class, with a root that is free
#'
#' One category is absent at the root, so that a first origin costs nothing once the class
#' is known to be in the table. The other is present, with any size: each order of
#' magnitude is as likely as another. For counts, a third is present and has no trend.
#' @inheritParams usual_process
#' @return List, as from `usual_process()`.
#' @noRd
free_root_process <- function(fit, layout) {
  process <- usual_process(fit, layout)
  process$amounts <- process$amounts[, , c(1, 1), drop = FALSE]
  root <- ncol(process$amounts)
  certain <- 1e9
  process$amounts[, root, ] <- 0
  process$amounts[1, root, ] <- c(1 / certain, certain)
  if (!is_presence(fit)) {
    process$amounts[2:3, root, ] <- c(scale = 1, tail_odds = certain)
    process[c("exponent", "cutoff")] <- list(1, max(fit$data$counts@x))
    process$amounts <- process$amounts[, , c(1, 2, 2)]
    process$amounts[, , 3] <- without_trend(process, layout)$amounts[, , 3]
  }
  replace(process, "weights", list(proportions(rep(1, dim(process$amounts)[3]))))
}
