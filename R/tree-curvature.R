# The curvature of an objective, from its classes' own gradients and its prior. It steers
# every search, says how far a history's branches are shrunk, and gives its errors.

#' The information in a table, with the prior's
#'
#' On a large tree the coordinates fall into blocks that are taken as independent, so that
#' the cost grows only in proportion to the tree.
#' @param state List, from `evaluate_point()`.
#' @param problem List, from `local_sample()`.
#' @param damping Double vector, added to the diagonal.
#' @inheritParams prior_blocks
#' @return List of blocks: the `rows` of its coordinates, and their Cholesky `factor`.
#' @noRd
curvature_at <- function(state, problem, damping = 0 * state$point, for_errors = FALSE) {
  gradients <- class_gradients(state, problem)
  lapply(prior_blocks(state, problem, for_errors), function(block) {
    information <- block$precision + diag(damping[block$rows], length(block$rows)) +
      cpp_tree_information(gradients, problem$single$stands_for, block$rows)
    list(rows = block$rows, factor = chol(information))
  })
}

#' The curvature from which a history's errors come
#' @param found List, from `climb()`.
#' @return List, as from `curvature_at()`.
#' @noRd
error_curvature <- function(found) {
  size <- found$problem$size
  singles <- min(size, setting("error_profiles")[[law_name(found$problem$layout)]])
  problem <- local_sample(found$problem, size, singles = singles)
  curvature_at(found$state, screened(problem, found$state$categories), for_errors = TRUE)
}

#' @inheritParams curvature_at
#' @return Matrix: the gradient of each class of the `single` engine, in a column.
#' @noRd
class_gradients <- function(state, problem) {
  gradients <- parameter_gradients(state, problem$single, problem$progress())
  to_point(gradients, state, problem$spec)
}

#' @inheritParams curvature_at
#' @inheritParams run_engine
#' @return Matrix: each class's derivatives by the parameters of the state's `slopes`.
#' @noRd
parameter_gradients <- function(state, engine, advance) {
  process <- c(state$process, list(seen = state$seen$scores, slopes = state$slopes))
  result <- run_engine(engine, process, "gradients", advance)
  result$values[state$slopes$weights, ] <-
    result$categories - state$rates$categories["weight", ]
  result$values
}

#' @param curvature List, from `curvature_at()`.
#' @param gradient Double vector.
#' @return Double vector: the inverse of the curvature, times `gradient`.
#' @noRd
newton_step <- function(curvature, gradient) {
  for (block in curvature) {
    half <- backsolve(block$factor, gradient[block$rows], transpose = TRUE)
    gradient[block$rows] <- backsolve(block$factor, half)
  }
  gradient
}

#' @inheritParams newton_step
#' @param normal Double vector of standard normal numbers.
#' @return Double vector: a draw of the point's error.
#' @noRd
error_draw <- function(curvature, normal) {
  for (block in curvature) {
    normal[block$rows] <- backsolve(block$factor, normal[block$rows])
  }
  normal
}

#' @inheritParams newton_step
#' @param sets Integer matrix. Each column has coordinates that lie in one block.
#' @return Array: the posterior covariance matrix of each column.
#' @noRd
posterior_covariances <- function(curvature, sets) {
  size <- nrow(sets)
  covariances <- array(0, c(size, size, ncol(sets)))
  for (block in curvature) {
    own <- which(sets[1, ] %in% block$rows)
    if (length(own) == 0) next
    rows <- matrix(match(sets[, own], block$rows), size)
    pairs <- cbind(c(rows[rep(1:size, size), ]), c(rows[rep(1:size, each = size), ]))
    covariances[, , own] <- chol2inv(block$factor)[pairs]
  }
  covariances
}
