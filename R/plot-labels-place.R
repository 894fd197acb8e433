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
    placed <- place_every_label(labels, obstacles, panel, style)
    if (!is.null(placed)) {
      return(list(size = size, labels = placed))
    }
  }
  panel[2] <- panel[2] - note_height
  placed <- place_labels(labels, obstacles, panel, style)
  # With most of them left out anyway, filling every gap would only bury the lines.
  if (style$lines && nrow(placed) < nrow(labels) / 2) placed <- utils::head(placed, 20)
  list(size = size, labels = placed)
}

#' Place every label, if that can be done
#'
#' One label may take the only place of another. So a few that find no room go first in
#' the next round.
#' @inheritParams place_labels
#' @return Data frame, as from `place_labels()`, or `NULL`.
#' @noRd
place_every_label <- function(labels, obstacles, panel, style) {
  labels$insist <- FALSE
  labels$rank <- seq_len(nrow(labels))
  for (round in seq_len(if (style$column) 1 else 5)) {
    placed <- place_labels(labels, obstacles, panel, style, 2 + nrow(labels) %/% 10)
    if (is.null(placed)) break
    if (nrow(placed) == nrow(labels)) {
      return(placed[order(placed$rank), ])
    }
    labels <- labels[order(labels$rank %in% placed$rank), ]
  }
  NULL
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
#' @param patience Number: it gives up if more labels than this find no room.
#' @return The rows of `labels` that were placed, with the `left` and `middle` of each,
#'   and the end of its leader, `edge_x` and `edge_y`. `NULL` if it gave up.
#' @noRd
place_labels <- function(labels, obstacles, panel, style, patience = Inf) {
  # A crowd of points counts once for each square millimetre.
  obstacles <- obstacles[
    obstacles$x != obstacles$xend | obstacles$y != obstacles$yend |
      !duplicated(round(obstacles$x) + 1i * round(obstacles$y)),
  ]
  scene <- list(
    taken = padded_boxes(labels[rep(!style$column, nrow(labels)), ]),
    firm = padded_boxes(obstacles[obstacles$firm, ]),
    soft = padded_boxes(obstacles[!obstacles$firm, ]), written = matrix(0, 0, 4)
  )
  found <- matrix(NA_real_, nrow(labels), 4)
  spots <- label_spots(style)
  for (i in seq_len(nrow(labels))) {
    label <- lapply(labels[c("x", "y", "width", "height", "insist")], `[`, i)
    best <- best_spot(label, spots, panel, scene)
    if (is.null(best)) {
      patience <- patience - 1
      if (patience < 0) return(NULL) else next
    }
    found[i, ] <- c(best$box[1] + 0.3, mean(best$box[3:4]), best$edge)
    scene$written <- rbind(scene$written, best$box)
    # Later labels keep off this one, and off its leader.
    along <- seq(0, 1, length.out = ceiling(best$gap) + 1)[-1]
    x <- label$x + along * (best$edge[1] - label$x)
    y <- label$y + along * (best$edge[2] - label$y)
    scene$taken <- rbind(scene$taken, best$box, if (!style$column) cbind(x, x, y, y))
  }
  labels[c("left", "middle", "edge_x", "edge_y")] <- as.data.frame(found)
  labels[!is.na(labels$left), ]
}

#' @inheritParams place_labels
#' @return List of vectors, for each place that a label may take: the `gap` from its
#'   point, the direction `x` and `y`, and the `cost`. Right of the point is cheapest.
#'   `cover` is the cost of covering an obstacle, and `cross` of leading through a label.
#' @noRd
label_spots <- function(style) {
  if (style$column) {
    return(list(gap = 1, x = 1, y = 0, cost = 0, cover = 0, cross = 0))
  }
  gaps <- c(1.3, 2, 3, 4 * if (style$lines) 1.2^(0:7) else 1.35^(0:9))
  gap <- rep(gaps, each = 24)
  angle <- rep(pi * (0:23) / 12, length(gaps))
  list(
    gap = gap, x = cos(angle), y = sin(angle), cost = gap + 0.4 * (1 - cos(angle)),
    cover = if (style$lines) 12 else 4, cross = if (style$lines) Inf else 8
  )
}

#' @param label List: one label's `x`, `y`, `width`, `height` and `insist`.
#' @param spots List, from `label_spots()`.
#' @param scene List of boxes: those `taken`, which no label may cover; the labels
#'   `written` among them; and the `firm` and `soft` obstacles.
#' @inheritParams fit_labels
#' @return List: the label's `box` with its margin, and the `edge` and `gap` of its
#'   leader. `NULL` if there is no room.
#' @noRd
best_spot <- function(label, spots, panel, scene) {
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
  free <- free[among(boxes, scene$taken) == 0]
  if (!label$insist) free <- free[among(boxes, scene$firm) == 0]
  covered <- among(boxes, scene$soft) + 9 * among(boxes, scene$firm)
  cost <- spots$cost[free] + spots$cover * sqrt(covered) +
    (among(leaders, scene$firm) + among(leaders, scene$soft) / 4) +
    ifelse(among(leaders, scene$written) > 0, spots$cross, 0)
  if (any(is.finite(cost))) {
    best <- free[which.min(cost)]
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
