# The labels of a tree that has more tips than its figure has lines. Filling every gap
# would bury the tree under whichever labels happened to fit, so they go by their `tier`.

# The millimetres between a column's points and its labels, which leaders cross.
leader_room <- 6

#' @param height Number: the panel's, in millimetres.
#' @param style List, from `label_style()`.
#' @return Logical: is there too little height for all the labels of a large tree?
#' @noRd
is_crowded <- function(height, style) {
  needed <- if (style$column) line_height(smallest_font) else 4
  !is.null(style$tips) && height / style$tips < needed
}

#' @param size Numeric vector: sizes of font, in points.
#' @return Numeric vector: the least millimetres between two lines of a column.
#' @noRd
line_height <- function(size) size * 25.4 / 72 + 0.15

#' Place the labels of the first tier, and in a column the second too if all of it fits
#' @inheritParams fit_labels
#' @return List, as from `fit_labels()`, which says whether a column was `spread`.
#' @noRd
fit_crowded_labels <- function(labels, obstacles, panel, style) {
  panel[2] <- panel[2] - note_height
  style$sizes <- unique(pmin(style$sizes, 6))
  lines <- max(floor(panel[2] / line_height(min(style$sizes))), 0)
  last <- if (style$column && sum(labels$tier <= 2) <= lines) 2 else 1
  labels <- utils::head(labels[labels$tier <= last, ], lines)
  if (nrow(labels) == 0) {
    return(list(labels = labels))
  }
  if (!style$column) {
    return(fit_labels(labels, obstacles, panel, style))
  }
  # A larger font is not worth much longer leaders.
  is_roomy <- nrow(labels) * line_height(style$sizes) <= panel[2] / 2
  size <- max(style$sizes[is_roomy], min(style$sizes))
  labels <- measure_labels(labels, size, style)
  labels <- labels[labels$width + leader_room <= panel[1], ]
  labels$middle <- labels$edge_y <- spread_out(labels$y, line_height(size), panel[2])
  labels$left <- rep(leader_room, nrow(labels))
  labels$edge_x <- labels$left - 0.5
  list(size = size, labels = labels, spread = TRUE)
}

#' Move points apart, as little as possible in least squares, and keep their order
#' @param y Numeric vector.
#' @param step Number: the room that each needs.
#' @param height Number: they stay between 0 and this.
#' @return Numeric vector.
#' @noRd
spread_out <- function(y, step, height) {
  if (length(y) == 0) {
    return(y)
  }
  # Less the room of those below it, each point need only be no lower than the last.
  below <- step * (seq_along(y) - 0.5)
  slack <- stats::isoreg(sort(y) - below)$yf
  replace(y, order(y), below + pmin(pmax(slack, 0), height - step * length(y)))
}
