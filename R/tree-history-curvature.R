# The curvature of a history's posterior, from its classes' own gradients. It steers the
# search, says how far to shrink the branches, and gives the errors.

#' The information in a table, with the prior's
#'
#' A large tree is cut into stretches of neighbouring branches that are taken as
#' independent, so that the cost grows only in proportion to the tree.
#' @param state List, from `evaluate_point()`.
#' @param problem List, as in `evaluate_point()`, with a `single` engine.
#' @param most Number of branches in a stretch.
#' @param damping Double vector, added to the diagonal.
#' @return List of stretches: the `rows` of its coordinates, and their Cholesky `factor`.
#' @noRd
history_curvature <- function(state, problem, most, damping = 0 * state$point) {
  scores <- class_scores(state, problem)
  branches <- order(problem$spec$place)
  count <- max(ceiling(length(branches) / most), 1)
  stretches <- split(branches, ceiling(seq_along(branches) * count / length(branches)))
  # A step goes with its branch, whose rates can stand in for it.
  steps <- step_coordinates(problem$spec)
  rest <- setdiff(
    (3 * length(branches) + 1):nrow(scores), steps[!is.na(problem$spec$moved$branch)]
  )
  lapply(seq_len(count), function(k) {
    rows <- rep(3 * stretches[[k]], each = 3) - 2:0
    rows <- c(rows, steps[problem$spec$moved$branch %in% stretches[[k]]])
    if (k == count) rows <- c(rows, rest)
    information <- cpp_tree_information(scores, problem$single$stands_for, rows) +
      prior_precision(rows, state$point, problem$prior) + diag(damping[rows])
    list(rows = rows, factor = chol(information))
  })
}

#' @inheritParams history_curvature
#' @return Matrix: the gradient of each class of the `single` engine, in a column.
#' @noRd
class_scores <- function(state, problem) {
  engine <- problem$single
  process <- c(
    state$process, list(seen = state$seen$scores, rated = engine$layout$length > 0)
  )
  result <- run_engine(engine, process, "scores", problem$pace())
  dim(result$values) <- c(length(result$values) / ncol(engine$data), ncol(engine$data))
  history_scores(
    result$values, result$categories - state$rates$categories["weight", ], state$rates,
    problem$spec
  )
}

#' @param curvature List, from `history_curvature()`.
#' @param slope Double vector.
#' @param whole Logical. `FALSE` applies only a square root of the inverse, which turns
#'   standard normal numbers into a draw of the parameters' errors.
#' @return Double vector: the inverse of the curvature, times `slope`.
#' @noRd
newton_step <- function(curvature, slope, whole = TRUE) {
  for (stretch in curvature) {
    part <- slope[stretch$rows]
    if (whole) part <- backsolve(stretch$factor, part, transpose = TRUE)
    slope[stretch$rows] <- backsolve(stretch$factor, part)
  }
  slope
}

#' @inheritParams newton_step
#' @param branches Number of branches.
#' @return Matrix: the sum of their three coordinates' posterior covariances.
#' @noRd
branch_doubt <- function(curvature, branches) {
  Reduce(`+`, lapply(curvature, function(stretch) {
    inverse <- chol2inv(stretch$factor)
    first <- which(stretch$rows <= 3 * branches & stretch$rows %% 3 == 1)
    outer(0:2, 0:2, Vectorize(function(i, j) sum(inverse[cbind(first + i, first + j)])))
  }))
}
