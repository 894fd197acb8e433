# The names along a heat map's sides. Every third name would seem to label the rows
# between, so a side has all its names or none.

#' The scales, coordinates and theme of `plot_profiles()`
#' @param genomes,classes,traits Character vectors of names, as they are drawn.
#' @param spans List, from `profile_spans()`.
#' @return List of ggplot2 components.
#' @noRd
profile_axes <- function(genomes, classes, traits, spans) {
  rows <- length(genomes)
  strips <- spans$strips
  render_axis_v <- function(self, panel_params, theme) {
    ends <- self$transform(data.frame(x = 0, y = c(rows, 0) + 0.5), panel_params)$y
    side <- name_side(genomes, ends, "genomes", theme, across = FALSE)
    list(left = ggplot2::zeroGrob(), right = side_frame(list(side), across = FALSE))
  }
  render_axis_h <- function(self, panel_params, theme) {
    side <- function(names, edges, what) {
      ends <- self$transform(data.frame(x = edges, y = 1), panel_params)$x
      name_side(names, ends, what, theme, across = TRUE)
    }
    sides <- list(
      side(classes, spans$cells, "classes"),
      if (length(traits) > 0) side(traits, range(strips), "traits")
    )
    list(top = ggplot2::zeroGrob(), bottom = side_frame(sides, across = TRUE))
  }
  list(
    ggplot2::scale_x_continuous(breaks = NULL, expand = ggplot2::expansion(c(0.005, 0))),
    ggplot2::scale_y_continuous(breaks = NULL, expand = ggplot2::expansion(0.004)),
    ggplot2::ggproto(
      "CoordProfiles", ggplot2::coord_cartesian(default = TRUE, clip = "off"),
      render_axis_v = render_axis_v, render_axis_h = render_axis_h
    ),
    tree_theme(),
    ggplot2::labs(x = NULL, y = NULL),
    ggplot2::theme(
      axis.text.x = ggplot2::element_text(size = 9, colour = "grey10"),
      legend.text = ggplot2::element_text(hjust = 0),
      legend.key.width = grid::unit(16, "pt"), legend.spacing.y = grid::unit(3, "pt")
    )
  )
}

#' Names at equal steps along one side of the panel
#' @param names Character vector.
#' @param ends Numeric vector: where the first step starts and the last ends, as shares of
#'   the panel.
#' @param what String: what they name, in the plural.
#' @param theme The plot's complete theme.
#' @param across Logical: do they run along the bottom, or down the right?
#' @return A grob with the `depth` that it needs, in millimetres; or `NULL`, if the theme
#'   wants no text there.
#' @noRd
name_side <- function(names, ends, what, theme, across) {
  text <- ggplot2::calc_element(if (across) "axis.text.x" else "axis.text.y", theme)
  if (inherits(text, "element_blank")) {
    return(NULL)
  }
  style <- label_style(
    text$size, text$colour[1], what,
    font = list(fontface = text$face[1], fontfamily = text$family)
  )
  side <- grid::gTree(
    labels = label_table(names), ends = ends, style = style, across = across,
    depth = 5, cl = "domainome_side"
  )
  # Room is set aside before the panel's size is known: guess that from the device.
  device <- 25.4 * grDevices::dev.size()
  if (!across) device <- rev(device)
  size <- side_font_size(side, device[1] - 25)
  side$style$sizes <- style$sizes[which(style$sizes <= size)]
  if (!is.na(size)) {
    longest <- max(measure_labels(side$labels, size, style)$width)
    side$depth <- min(longest + 2, device[2] / 2)
  }
  side
}

#' @param side A grob, from `name_side()`.
#' @param panel Number: the panel's length on that side, in millimetres.
#' @return Number: the largest size of font at which the names are apart, or `NA`.
#' @noRd
side_font_size <- function(side, panel) {
  step <- panel * abs(diff(side$ends)) / nrow(side$labels)
  side$style$sizes[side$style$sizes <= step * 72 / 25.4][1]
}

#' @param sides List of grobs from `name_side()`, or of `NULL`.
#' @inheritParams name_side
#' @return A grob that ggplot2 can measure as an axis.
#' @noRd
side_frame <- function(sides, across) {
  sides <- Filter(Negate(is.null), sides)
  depth <- grid::unit(max(vapply(sides, `[[`, numeric(1), "depth"), 3 * across), "mm")
  layout <- if (across) {
    grid::grid.layout(heights = depth)
  } else {
    grid::grid.layout(widths = depth)
  }
  Reduce(grid::placeGrob, sides, grid::frameGrob(layout))
}

#' @method makeContent domainome_side
#' @export
makeContent.domainome_side <- function(x) {
  names <- x$labels$name
  size <- side_font_size(x, viewport_size()[if (x$across) 1 else 2])
  write <- function(text, along, rot, just, ...) {
    along <- grid::unit(along, "npc")
    gap <- grid::unit(1, "mm")
    grid::textGrob(
      text, if (x$across) along else gap,
      if (x$across) grid::unit(1, "npc") - gap else along, just, rot = rot, ...
    )
  }
  grid::setChildren(x, grid::gList(if (is.na(size)) {
    write(
      paste(format_count(length(names)), x$style$what), mean(x$ends),
      if (x$across) 0 else 90, "top", name = "count",
      gp = grid::gpar(fontsize = 8, col = x$style$colour)
    )
  } else {
    write(
      names, x$ends[1] + diff(x$ends) * (seq_along(names) - 0.5) / length(names),
      if (x$across) 90 else 0, if (x$across) "right" else "left", name = "names",
      gp = do.call(grid::gpar, c(
        list(fontsize = size, col = x$style$colour), x$style$font
      ))
    )
  }))
}
