# The surprises of `rapid_changes(against = "table")`.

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
#'   `surprise` under the process, with or without its trend.
#' @noRd
surprises_of <- function(sizes, is_whole, layout, process) {
  dim(sizes) <- dim(is_whole)
  from <- sizes[branch_starts(layout), , drop = FALSE]
  surprise <- from_core(pmin(
    cpp_tree_surprises(layout, process, sizes),
    cpp_tree_surprises(layout, without_trend(process, layout), sizes)
  ))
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
