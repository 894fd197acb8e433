# Finding room for labels. Every length is in millimetres, and a box is a row of a matrix
# of left, right, bottom and top.

label_parts <- c("value", "up", "down", "name")

# The strip along the top of the panel that says how many labels are left out.
note_height <- 2.2

#' Shrink labels until all fit, and failing that leave out the least important
#' @param labels,obstacles Data frames from `label_table()`, with `x`, `y`, `xend` and
#'   `yend`. The labels are in falling order of importance.
#' @param panel Numeric vector: the panel's width and height.
#' @param style List, from `label_style()`.
#' @return List: the font's `size`, and the `labels` from `place_labels()`.
#' @noRd
fit_labels <- function(labels, obstacles, panel, style) {
  for (size in style$sizes) {
    labels <- measure_labels(labels, size, style)
    placed <- place_labels(labels, obstacles, panel, style, all = TRUE)
    if (!is.null(placed)) {
      return(list(size = size, labels = placed))
    }
  }
  panel[2] <- panel[2] - note_height
  list(size = size, labels = place_labels(labels, obstacles, panel, style))
}

#' Measure labels on the current device
#' @inheritParams fit_labels
#' @param size Number: the font's size, in points.
#' @return `labels`, with each one's `width` and `height`, and the matrix `starts` of the
#'   distance of each part from its left edge.
#' @noRd
measure_labels <- function(labels, size, style) {
  font <- do.call(grid::gpar, c(list(fontsize = size), style$font))
  grid::pushViewport(grid::viewport(gp = font), recording = FALSE)
  on.exit(grid::popViewport(recording = FALSE))
  text <- as.matrix(labels[label_parts])
  em <- size * 25.4 / 72
  pies <- ifelse(is.na(labels$share), 0, 1.4 * em)
  widths <- grid::convertWidth(grid::stringWidth(c(text)), "mm", TRUE)
  widths <- cbind(pies, matrix(widths, nrow(text)))
  room <- widths + (widths > 0) * em * if (style$column) 0.5 else 0.3
  last <- ncol(room)
  room[, last] <- widths[, last]
  if (style$column) room[, -last] <- rep(apply(room, 2, max)[-last], each = nrow(room))
  ends <- room %*% upper.tri(diag(last), diag = TRUE)
  # In a column the numbers are flush right, so that their digits line up.
  slack <- (room - widths - 0.5 * em) * style$column * (col(room) < last)
  labels$starts <- (ends - room + slack)[, -1, drop = FALSE]
  labels$width <- ends[, last]
  labels$height <- pmax(em, pies)
  labels
}

#' Give each label in turn the best free place near its point
#' @inheritParams fit_labels
#' @param labels Data frame, from `measure_labels()`.
#' @param all Logical: give up at the first label that finds no room?
#' @return The rows of `labels` that were placed, with the `left` and `middle` of each,
#'   and the end of its leader, `edge_x` and `edge_y`. `NULL` if it gave up.
#' @noRd
place_labels <- function(labels, obstacles, panel, style, all = FALSE) {
  if (all && style$lines) labels$insist <- FALSE
  # A crowd of points counts once for each square millimetre.
  obstacles <- padded_boxes(obstacles[
    obstacles$x != obstacles$xend | obstacles$y != obstacles$yend |
      !duplicated(round(obstacles$x) + 1i * round(obstacles$y)),
  ])
  taken <- padded_boxes(labels)[rep(!style$column, nrow(labels)), , drop = FALSE]
  written <- taken[0, , drop = FALSE]
  found <- matrix(NA_real_, nrow(labels), 4)
  spots <- label_spots(style)
  for (i in seq_len(nrow(labels))) {
    label <- lapply(labels[c("x", "y", "width", "height", "insist")], `[`, i)
    best <- best_spot(label, spots, panel, taken, written, obstacles)
    if (is.null(best)) {
      if (all) return(NULL) else next
    }
    found[i, ] <- c(best$box[1] + 0.3, mean(best$box[3:4]), best$edge)
    written <- rbind(written, best$box)
    # Later labels keep off this one, and off its leader.
    along <- seq(0, 1, length.out = ceiling(best$gap) + 1)[-1]
    x <- label$x + along * (best$edge[1] - label$x)
    y <- label$y + along * (best$edge[2] - label$y)
    taken <- rbind(taken, best$box, if (!style$column) cbind(x, x, y, y))
  }
  labels[c("left", "middle", "edge_x", "edge_y")] <- as.data.frame(found)
  labels[!is.na(labels$left), ]
}

#' @inheritParams place_labels
#' @return List of vectors, for each place that a label may take: the `gap` from its
#'   point, the direction `x` and `y`, and the `cost`. Right of the point is cheapest.
#'   `cover` is the cost of covering an obstacle, or of leading through a label.
#' @noRd
label_spots <- function(style) {
  if (style$column) {
    return(list(gap = 1, x = 1, y = 0, cost = 0, cover = 0))
  }
  gaps <- c(1.3, 2, 3, 4 * if (style$lines) 1.2^(0:7) else 1.35^(0:9))
  gap <- rep(gaps, each = 24)
  angle <- rep(pi * (0:23) / 12, length(gaps))
  list(
    gap = gap, x = cos(angle), y = sin(angle), cost = gap + 0.4 * (1 - cos(angle)),
    cover = if (style$lines) 20 else 4
  )
}

#' @param label List: one label's `x`, `y`, `width`, `height` and `insist`.
#' @param spots List, from `label_spots()`.
#' @param taken,written,obstacles Boxes: those that no label may cover, the labels among
#'   them, and those that a label may cover if it insists.
#' @inheritParams fit_labels
#' @return List: the label's `box` with its margin, and the `edge` and `gap` of its
#'   leader. `NULL` if there is no room.
#' @noRd
best_spot <- function(label, spots, panel, taken, written, obstacles) {
  half <- c(label$width / 2 + 0.3, label$height / 2 + 0.05)
  edge_x <- label$x + spots$gap * spots$x
  edge_y <- label$y + spots$gap * spots$y
  x <- edge_x + half[1] * pmin(pmax(2 * spots$x, -1), 1)
  y <- edge_y + half[2] * pmin(pmax(2 * spots$y, -1), 1)
  boxes <- cbind(x - half[1], x + half[1], y - half[2], y + half[2])
  leaders <- cbind(
    pmin(label$x, edge_x), pmax(label$x, edge_x),
    pmin(label$y, edge_y), pmax(label$y, edge_y)
  )
  among <- function(boxes, others) count_overlaps(boxes[free, , drop = FALSE], others)
  free <- which(pmin(x, panel[1] - x) >= half[1] & pmin(y, panel[2] - y) >= half[2])
  free <- free[among(boxes, taken) == 0]
  covered <- among(boxes, obstacles) + 4 * among(leaders, written)
  cost <- spots$cost[free] + among(leaders, obstacles) / 2 + spots$cover * sqrt(covered)
  if (!label$insist) cost[covered > 0] <- NA
  best <- free[which.min(cost)]
  if (length(best) == 1) {
    list(box = boxes[best, ], edge = c(edge_x[best], edge_y[best]), gap = spots$gap[best])
  }
}

#' @param rows Data frame: `x`, `y`, `xend`, `yend` and `pad`.
#' @return Boxes.
#' @noRd
padded_boxes <- function(rows) {
  cbind(
    pmin(rows$x, rows$xend) - rows$pad, pmax(rows$x, rows$xend) + rows$pad,
    pmin(rows$y, rows$yend) - rows$pad, pmax(rows$y, rows$yend) + rows$pad
  )
}

#' @param boxes,others Boxes.
#' @return Numeric vector: how many of `others` each of `boxes` overlaps.
#' @noRd
count_overlaps <- function(boxes, others) {
  near <- others[, 2] > min(boxes[, 1], Inf) & others[, 1] < max(boxes[, 2], -Inf) &
    others[, 4] > min(boxes[, 3], Inf) & others[, 3] < max(boxes[, 4], -Inf)
  side <- function(k) rep(others[near, k], each = nrow(boxes))
  overlaps <- boxes[, 1] < side(2) & boxes[, 2] > side(1) &
    boxes[, 3] < side(4) & boxes[, 4] > side(3)
  rowSums(matrix(overlaps, nrow(boxes), sum(near)))
}
