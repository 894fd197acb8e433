# A quasi-Newton ascent for many parameters. Unlike optim(), it starts from a known
# curvature and limits each step, so it does not try rates whose likelihood takes minutes.

#' Climb by limited-memory BFGS, within a box
#' @param point Double vector: the start.
#' @param visit Function of a point, giving it with its `value` and `gradient`.
#' @param box List, from `search_box()`.
#' @param steps Number: the most iterations.
#' @param newton Function of a gradient, giving about the step to the maximum.
#' @param enough Number: stop once a step gains less than this, and the next promises
#'   less.
#' @param memory List of earlier steps on much the same objective, as it is returned.
#' @return List: whether the climb `settled` within its steps; and its `memory`, the
#'   latest step first, of how each `moved` and `bent` the slope. `visit` has seen the
#'   best point.
#' @noRd
ascend <- function(point, visit, box, steps, newton, enough, memory = list()) {
  here <- visit(point)
  gained <- Inf
  for (step in seq_len(steps)) {
    free <- !blocked(here, box)
    way <- free * bfgs_step(free * here$gradient, memory, newton, free)
    if (max(gained, sum(way * here$gradient)) < enough) {
      return(list(settled = TRUE, memory = memory))
    }
    way <- way / max(1, abs(way) / setting("longest_step"))
    there <- step_along(here, way, visit, box)
    if (is.null(there)) {
      if (length(memory) == 0) {
        return(list(settled = TRUE, memory = memory))
      }
      memory <- list()
      next
    }
    pair <- list(moved = there$point - here$point, bent = here$gradient - there$gradient)
    memory <- utils::head(c(list(pair), memory), setting("remembered_steps"))
    gained <- there$value - here$value
    here <- there
  }
  list(settled = FALSE, memory = memory)
}

#' @param state List with a `point` and its `gradient`.
#' @inheritParams ascend
#' @return Logical vector: does the slope lead out of the box?
#' @noRd
blocked <- function(state, box) {
  state$point <= box$lower & state$gradient < 0 |
    state$point >= box$upper & state$gradient > 0
}

#' The two-loop recursion
#' @param slope Double vector.
#' @inheritParams ascend
#' @param free Logical vector: the coordinates that may move.
#' @return Double vector.
#' @noRd
bfgs_step <- function(slope, memory, newton, free) {
  memory <- lapply(memory, function(pair) {
    bent <- pair$bent * free
    list(moved = pair$moved, bent = bent, size = sum(pair$moved * bent))
  })
  memory <- Filter(function(pair) pair$size > 0, memory)
  if (length(memory) == 0) {
    return(newton(slope))
  }
  parts <- numeric(length(memory))
  for (k in seq_along(memory)) {
    parts[k] <- sum(memory[[k]]$moved * slope) / memory[[k]]$size
    slope <- slope - parts[k] * memory[[k]]$bent
  }
  last <- memory[[1]]
  way <- newton(slope) * last$size / sum(last$bent * newton(last$bent))
  for (k in rev(seq_along(memory))) {
    pair <- memory[[k]]
    way <- way + (parts[k] - sum(pair$bent * way) / pair$size) * pair$moved
  }
  way
}

#' Take a step, and shorten it until it gains
#' @param here List, from `visit`.
#' @param way Double vector.
#' @inheritParams ascend
#' @return List, from `visit`; or `NULL` if no step gains.
#' @noRd
step_along <- function(here, way, visit, box) {
  for (attempt in 1:6) {
    point <- pmin(pmax(here$point + way, box$lower), box$upper)
    promised <- sum((point - here$point) * here$gradient)
    shorter <- 0.25
    if (promised > 0) {
      there <- visit(point)
      gained <- there$value - here$value
      if (gained > 1e-4 * promised) {
        return(there)
      }
      shorter <- max(promised / (promised - gained) / 2, 0.1)
    }
    way <- way * shorter
  }
}
