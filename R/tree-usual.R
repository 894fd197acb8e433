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

#' The table's mean class, with a root that is free
#'
#' One category is absent at the root, so that a first origin costs nothing once the class
#' is known to be in the table. The other is present, with any size: each order of
#' magnitude is as likely as another.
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
  }
  replace(process, "weights", list(c(0.5, 0.5)))
}

#' Multiply a process's speed
#'
#' Gain rises in proportion, and so does loss for presence. Duplication and the loss of
#' copies rise by equal amounts, so that growth does not compound.
#' @param process List, from `free_root_process()`.
#' @inheritParams usual_process
#' @param speed Number.
#' @return List, as `process`.
#' @noRd
at_speed <- function(process, layout, speed) {
  rated <- which(layout$length > 0)
  amounts <- matrix(process$amounts[rate_names, rated, ], 3)
  rising <- amounts
  if (!is_presence(layout)) rising[2:3, ] <- rep(colMeans(amounts[2:3, ]), each = 2)
  process$amounts[rate_names, rated, ] <- amounts + (speed - 1) * rising
  process
}

#' Is each class faster than the table?
#'
#' It is the likelihood ratio of the best speed above 1 against 1. Speeds are tried in
#' turn, each for the classes that still gained from the last.
#' @inheritParams usual_process
#' @param threads Any object: the user's argument.
#' @return Double vector of p-values, for each class.
#' @noRd
speed_p_values <- function(fit, layout, threads) {
  process <- free_root_process(fit, layout)
  rising <- classes_kept(fit, kinds = "empty")
  ratio <- numeric(ncol(fit$data))
  speeds <- setting("tested_speeds")
  with_progress("Testing speeds", function(advance) {
    log_lik <- function(speed) {
      faster <- at_speed(process, layout, speed)
      weights <- faster$weights / chance_seen(layout, faster, fit)$chances
      faster$weights <- proportions(weights)
      engine <- local_engine(fit$data[, rising], layout, "rough", threads)
      log(sum(weights)) + run_engine(engine, faster, "likelihood", function(share) {
        advance(share / (length(speeds) + 1))
      })$log_lik
    }
    usual <- replace(ratio, rising, log_lik(1))
    for (speed in speeds) {
      gained <- log_lik(speed) - usual[rising]
      is_better <- gained > ratio[rising] & !is.na(gained)
      rising <<- rising[is_better]
      if (length(rising) == 0) break
      ratio[rising] <<- gained[is_better]
    }
  })
  p <- stats::pnorm(sqrt(2 * ratio), lower.tail = FALSE)
  ifelse(ratio > 0, pmax(p, .Machine$double.xmin), 1)
}

#' How surprising some classes' changes would be for the table's mean class
#'
#' The changes are the fit's. But its ancestors owe something to its root and its bursts,
#' and the null's own ancestors may need no such change. They may also put it on the next
#' branch. So a surprise is at most theirs, summed over the branch and those it touches.
#' @param moments Array of the core's `"moments"`, from `class_values()`.
#' @param test List: the settings of `rapid_changes()`.
#' @return Array, as the core's `"surprise"`.
#' @noRd
usual_surprises <- function(moments, test) {
  x <- attr(moments, "classes")
  layout <- test$layout
  is_whole <- holds_all_copies(x, layout)
  fitted <- surprises_of(moments["size", , ], is_whole, layout, test$null)
  sizes <- class_values(
    x, layout, test$free_root, "moments", test$threads, identity,
    function(values) values["size", , ]
  )
  own <- surprises_of(sizes, is_whole, layout, test$null)
  surprise <- pmin(fitted$surprise, as.matrix(touching_branches(layout) %*% own$surprise))
  array(rbind(c(fitted$change), c(surprise)), c(2, dim(is_whole)))
}

#' @inheritParams usual_process
#' @return Sparse matrix by place and place: do the branches to them share a node?
#' @noRd
touching_branches <- function(layout) {
  ends <- layout$place[rated_nodes(layout)]
  nodes <- Matrix::sparseMatrix(
    c(ends, branch_starts(layout)[ends]), c(ends, ends), x = 1,
    dims = rep(length(layout$node), 2)
  )
  Matrix::crossprod(nodes) > 0
}

#' A class has arisen somewhere, so its first origin is judged given that
#' @param sizes Double vector: mean sizes, by place and class.
#' @param is_whole Matrix, from `holds_all_copies()`.
#' @inheritParams at_speed
#' @return List of two such matrices: the `change` from a branch's start, and its
#'   `surprise` under the process.
#' @noRd
surprises_of <- function(sizes, is_whole, layout, process) {
  dim(sizes) <- dim(is_whole)
  from <- sizes[branch_starts(layout), , drop = FALSE]
  surprise <- from_core(cpp_tree_surprises(layout, process, sizes))
  origins <- sum(process$amounts["gain", layout$length > 0, 1])
  if (origins > 0) {
    arose <- is_whole * pmax(pmin(sizes, 1) - from, 0)
    surprise <- pmax(surprise + arose * log(-expm1(-origins)), 0)
  }
  list(change = sizes - from, surprise = surprise)
}

#' @param x A `domainome`.
#' @inheritParams usual_process
#' @return Logical matrix by place and class: are all of its copies seen below there?
#' @noRd
holds_all_copies <- function(x, layout) {
  totals <- matrix(0, ncol(x), length(layout$node))
  totals[, genome_places(layout)] <- t(as.matrix(x$counts))
  for (place in which(layout$parent >= 0)) {
    above <- layout$parent[place] + 1
    totals[, above] <- totals[, above] + totals[, place]
  }
  t(totals == totals[, ncol(totals)])
}
