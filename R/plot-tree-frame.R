# The bare drawing of a tree: where its nodes go, its lines, and the names beside it.

# Beyond `large_tips`, a page has no room to label every node. Beyond `crowded_tips`, even
# a faint line for each tip would merge into a grey field.
large_tips <- 80
crowded_tips <- 400

#' @param phylo A checked `phylo`.
#' @param even Logical: give the branches equal steps, with the tips aligned?
#' @return Data frame with a row for each node: `x`, `y`, and its parent's, which are
#'   `from` and `joint`.
#' @noRd
tree_coordinates <- function(phylo, even) {
  attr(phylo, "order") <- NULL
  phylo <- ape::reorder.phylo(phylo, "cladewise")
  tips <- length(phylo$tip.label)
  x <- if (even) -ape::node.depth(phylo, method = 2) else node_depths(phylo)
  y <- numeric(length(x))
  y[phylo$edge[phylo$edge[, 2] <= tips, 2]] <- rev(seq_len(tips))
  children <- split(phylo$edge[, 2], phylo$edge[, 1])
  for (node in rev(unique(phylo$edge[, 1]))) {
    y[node] <- mean(range(y[children[[node - tips]]]))
  }
  parent <- replace(rep(NA, length(x)), phylo$edge[, 2], phylo$edge[, 1])
  new_table(x = x, y = y, from = x[parent], joint = y[parent])
}

#' @param branches Data frame, as from `tree_coordinates()`.
#' @param mapping Further aesthetics.
#' @param ... Arguments of [ggplot2::geom_segment()].
#' @return A ggplot2 layer.
#' @noRd
branch_layer <- function(branches, mapping = NULL, ...) {
  ends <- ggplot2::aes(xend = .data$from, yend = .data$y)
  ends[names(mapping)] <- mapping
  ggplot2::geom_segment(ends, branches, ...)
}

#' @param phylo A checked `phylo`.
#' @return Logical: are its tips level, up to the rounding of a file? Equal lengths
#'   throughout stand for unknown ones, and date nothing.
#' @noRd
is_dated <- function(phylo) {
  depths <- node_depths(phylo)[seq_along(phylo$tip.label)]
  diff(range(depths)) <= 1e-3 * max(depths) && length(unique(phylo$edge.length)) > 1
}

#' What lies under the branches: their joints, the axes and the theme
#' @param nodes Data frame, as from `tree_coordinates()`, with each node's `label`, its
#'   label's `tier`, and whether it is a `tip`.
#' @param look List, from `tree_look()`.
#' @return List of ggplot2 components.
#' @noRd
tree_frame <- function(nodes, look) {
  tips <- nodes[nodes$tip, ]
  guides <- function(tips, colour) {
    ggplot2::geom_segment(
      ggplot2::aes(xend = max(nodes$x), yend = .data$y), tips,
      colour = colour, linewidth = 0.2
    )
  }
  list(
    if (nrow(tips) <= crowded_tips) guides(tips, if (look$large) "grey95" else "grey90"),
    if (look$large) guides(tips[tips$tier == 1, ], "grey82"),
    ggplot2::geom_segment(
      ggplot2::aes(.data$from, xend = .data$from, yend = .data$joint),
      nodes[!is.na(nodes$from), ], lineend = "square",
      colour = if (look$shaded) "grey65" else "grey30",
      linewidth = if (look$shaded) 0.25 else 0.4
    ),
    # These plain names show only if the user replaces the coordinates of `tree_labels()`.
    ggplot2::scale_y_continuous(
      NULL, breaks = tips$y, labels = tips$label, position = "right",
      expand = ggplot2::expansion(c(0.005, 0.02), 0.6),
      guide = ggplot2::guide_axis(check.overlap = TRUE)
    ),
    length_axis(max(nodes$x), look),
    tree_theme(),
    ggplot2::theme(
      axis.line.x = if (look$lengths) {
        ggplot2::element_line(colour = "grey30", linewidth = 0.3)
      } else {
        ggplot2::element_blank()
      },
      legend.key.width = ggplot2::unit(if (look$shaded) 22 else 10, "pt")
    )
  )
}

#' @return A ggplot2 theme, for a figure with a tree.
#' @noRd
tree_theme <- function() {
  theme_domainome(11) + ggplot2::theme(
    panel.grid.major = ggplot2::element_blank(),
    panel.border = ggplot2::element_blank(),
    axis.title.x = ggplot2::element_text(size = 9),
    axis.ticks.y = ggplot2::element_blank(),
    axis.text.y = ggplot2::element_text(size = 9, colour = "grey10"),
    legend.key.width = ggplot2::unit(10, "pt"),
    legend.key.height = ggplot2::unit(10, "pt"),
    legend.text = ggplot2::element_text(size = 8, hjust = 0.5),
    legend.title = ggplot2::element_text(size = 8),
    legend.justification = "left", legend.box.just = "left",
    plot.caption = ggplot2::element_text(size = 7, hjust = 0, colour = "grey25"),
    plot.margin = ggplot2::margin(6, 6, 6, 8)
  )
}

#' @param height Number: the greatest distance from the root.
#' @inheritParams tree_frame
#' @return List of ggplot2 components. A dated tree's axis counts back from its tips.
#' @noRd
length_axis <- function(height, look) {
  ticks <- if (look$lengths) pretty(c(0, height), 6)
  title <- if (look$dated) "Time before the present" else "Distance from the root"
  list(
    ggplot2::scale_x_continuous(
      breaks = if (look$lengths && look$dated) height - ticks else ticks,
      labels = if (look$lengths) axis_labels(ticks),
      expand = ggplot2::expansion(c(0.03, 0.01))
    ),
    ggplot2::xlab(if (look$lengths) title)
  )
}

#' The nodes' labels: the tips' in a column, and the others' beside their dots
#' @param nodes Data frame, as for `tree_frame()`, with each node's `priority`, and the
#'   half `thickness` of its branch in millimetres.
#' @param labels Data frame from `label_table()`, with a row for each node.
#' @param marks Data frame or `NULL`: the `x` and `y` of symbols on the branches.
#' @inheritParams tree_frame
#' @return List of ggplot2 components. An inner node of tier `NA` is left bare.
#' @noRd
tree_labels <- function(nodes, labels, marks, look) {
  # A tip that the user left nameless keeps its numbers.
  labels$name[!nzchar(labels$name)] <- " "
  labels$tier <- nodes$tier
  ranked <- order(-nodes$priority)
  inner <- ranked[!nodes$tip[ranked] & !is.na(nodes$tier[ranked])]
  tips <- ranked[nodes$tip[ranked]]
  branches <- nodes[!is.na(nodes$from), ]
  # The inner nodes, and then what their labels avoid: branches, joints and marks.
  boxes <- data.frame(
    x = c(nodes$x[inner], branches$x, branches$from, marks$x),
    xend = c(nodes$x[inner], branches$from, branches$from, marks$x),
    y = c(nodes$y[inner], branches$y, branches$y, marks$y),
    yend = c(nodes$y[inner], branches$y, branches$joint, marks$y)
  )
  pad <- c(branches$thickness, rep(0.15, nrow(branches)), rep(1.5, NROW(marks)))
  # The few that matter most would sooner hide a branch than be left out.
  labels$insist <- nodes$node %in% utils::head(inner, 5) & nodes$priority > 0 &
    !is.na(nodes$priority)
  firm <- rep(c(TRUE, FALSE, TRUE), c(nrow(branches), nrow(branches), NROW(marks)))
  beside <- rbind(
    labels[inner, ], label_table(character(length(pad)), pad = pad, firm = firm)
  )
  boxes$label <- beside$name
  crowd <- if (look$large) length(tips)
  list(
    ggplot2::geom_point(
      data = nodes[inner[nodes$tier[inner] == 1], ], colour = "grey20", stroke = 0,
      size = if (look$large) 1 else 1.5
    ),
    label_layer(
      boxes, beside, label_style(8, "grey40", "inner label", lines = TRUE, tips = crowd),
      xend = .data$xend, yend = .data$yend
    ),
    tip_column(nodes$y[tips], labels[tips, ], crowd)
  )
}

#' The nodes whose labels a large tree keeps when it is crowded
#' @param nodes Data frame with each node's `priority`, and whether it is a `tip`.
#' @param changed Logical vector: the nodes that may be among them.
#' @return Logical vector: the 12 inner nodes and the 20 tips that changed most.
#' @noRd
most_changed <- function(nodes, changed) {
  ranks <- function(x) rank(x, ties.method = "first")
  place <- stats::ave(ifelse(changed, -nodes$priority, Inf), nodes$tip, FUN = ranks)
  changed & place <= ifelse(nodes$tip, 20, 12)
}

#' Coordinates whose right axis is the tips' labels, so that the plot makes room for them
#' @param y Numeric vector: the tips' places, the most important first.
#' @param labels Data frame from `label_table()`, with a row for each.
#' @inheritParams label_style
#' @return A ggplot2 coordinate system. The theme's `axis.text.y` sets the font.
#' @noRd
tip_column <- function(y, labels, tips) {
  render_axis_v <- function(self, panel_params, theme) {
    axes <- list(left = ggplot2::zeroGrob(), right = ggplot2::zeroGrob())
    text <- ggplot2::calc_element("axis.text.y.right", theme)
    if (inherits(text, "element_blank")) {
      return(axes)
    }
    device <- 25.4 * grDevices::dev.size()
    # The room is set aside before the panel's height is known: guess it from the device.
    row <- (device[2] - 35) / length(y) * 72 / 25.4
    style <- label_style(
      min(text$size, max(if (is.null(tips)) smallest_font else 6, floor(row))),
      text$colour[1], column = TRUE, tips = tips,
      font = list(fontface = text$face[1], fontfamily = text$family)
    )
    # Legends may take more than was guessed, and leave the tips crowded.
    leaders <- leader_room * is_crowded(device[2] - 80, style)
    needed <- max(measure_labels(labels, style$sizes[1], style)$width) + 2 + leaders
    # At least the width of the note on names left out, and at most half the figure.
    width <- grid::unit(max(min(needed, device[1] / 2), 18), "mm")
    at <- data.frame(x = 0, y = panel_params$y$scale$transform(y))
    at <- data.frame(x = 0, y = self$transform(at, panel_params)$y)
    axes$right <- grid::placeGrob(
      grid::frameGrob(grid::grid.layout(1, 1, width)), label_grob(at, labels, style)
    )
    axes
  }
  ggplot2::ggproto(
    "CoordTree", ggplot2::coord_cartesian(default = TRUE, clip = "off"),
    render_axis_v = render_axis_v
  )
}
