# Labels beside points. They are placed when the plot is drawn, since only then are
# the sizes of the panel and of the text known.

# In points.
smallest_font <- 5

#' What labels say, in one line each
#' @param name Character vector. A row with `""` has no label, and is only kept clear.
#' @param value,up,down Character vectors: numbers to write before the name, in grey and
#'   in the colours of a rise and of a fall.
#' @param share Numeric vector: the rising share of a pie before those, or `NA` for none.
#' @param pad Numeric vector: the millimetres to keep clear around the row's point.
#' @param firm Logical vector: must this unlabelled row stay in view? The others are
#'   covered if there is no free place near.
#' @param insist Logical vector: may the label cover firm rows, rather than be left out?
#' @param tier Numeric vector: on a crowded tree, 1 is served first, and 3 not at all.
#' @return Data frame.
#' @noRd
label_table <- function(name, value = "", up = "", down = "", share = NA_real_, pad = 0.5,
                        firm = FALSE, insist = FALSE, tier = 1) {
  columns <- list(
    value = value, up = up, down = down, name = gsub("[\r\n\t]", " ", name),
    share = share, pad = pad, firm = firm, insist = insist, tier = tier
  )
  list2DF(lapply(columns, rep_len, length(name)))
}

#' How a set of labels looks
#' @param size Number: the font's size in points, where there is room.
#' @param colour String: that of the names.
#' @param what String: one label, in the words of the note on those left out.
#' @param column Logical: are they aligned at the left edge, each level with its point?
#' @param lines Logical: do they stand among lines? They then keep nearer their points, on
#'   dotted leaders that cross no label, and hide what they cover.
#' @param font List of further arguments of [grid::gpar()].
#' @param tips Number of tips, if the labels are a large tree's; otherwise `NULL`.
#' @return List, with the `sizes` to try. They are whole, since [pdf()] rounds them.
#' @noRd
label_style <- function(size = 9, colour = "grey10", what = "name", column = FALSE,
                        lines = FALSE, font = list(), tips = NULL) {
  size <- max(round(size), 1)
  list(
    sizes = seq(size, min(size, smallest_font)), colour = colour, what = what,
    column = column, lines = lines, font = font, tips = tips
  )
}

#' A layer of labels that neither overlap nor leave the panel
#' @param data Data frame of the plot's points, the most important first, with a
#'   column `label`. A point whose label is `""` is only kept clear of names.
#' @param labels Data frame from `label_table()`, with a row for each point.
#' @param style List, from `label_style()`.
#' @param ... Further aesthetics: `xend` and `yend` stretch the points into boxes.
#' @return A ggplot2 layer.
#' @noRd
label_layer <- function(data, labels = label_table(data$label), style = label_style(),
                        ...) {
  force(labels)
  draw_panel <- function(data, panel_params, coord, ...) {
    label_grob(coord$transform(data, panel_params), labels[data$row, ], style)
  }
  geom <- ggplot2::ggproto(
    "GeomNames", ggplot2::GeomText, draw_panel = draw_panel,
    optional_aes = c("row", "xend", "yend")
  )
  data$.row <- seq_len(nrow(data))
  ggplot2::layer(
    geom, "identity", data, ggplot2::aes(label = .data$label, row = .data$.row, ...),
    "identity", show.legend = FALSE
  )
}

#' @param points Data frame: `x`, `y` and perhaps `xend`, `yend`, as shares of the panel.
#' @inheritParams label_layer
#' @return A grob of the labels whose points are in view.
#' @noRd
label_grob <- function(points, labels, style) {
  labels[c("x", "y")] <- points[c("x", "y")]
  labels$xend <- points[["xend"]] %||% points$x
  labels$yend <- points[["yend"]] %||% points$y
  seen <- abs(points$x - 0.5) <= 0.5 & abs(points$y - 0.5) <= 0.5
  labels <- labels[which(seen | !nzchar(labels$name) & !is.na(seen)), ]
  grid::gTree(labels = labels, style = style, cl = "domainome_labels")
}

#' @importFrom grid makeContent
#' @method makeContent domainome_labels
#' @export
makeContent.domainome_labels <- function(x) {
  panel <- viewport_size()
  rows <- x$labels
  rows[c("x", "xend")] <- rows[c("x", "xend")] * panel[1]
  rows[c("y", "yend")] <- rows[c("y", "yend")] * panel[2]
  named <- nzchar(rows$name)
  if (!any(named)) {
    return(x)
  }
  fit <- if (is_crowded(panel[2], x$style)) fit_crowded_labels else fit_labels
  fitted <- fit(rows[named, ], rows[!named, ], panel, x$style)
  missing <- sum(named) - nrow(fitted$labels)
  grid::setChildren(x, grid::gList(
    if (missing < sum(named)) draw_labels(fitted, x$style),
    if (missing > 0) {
      grid::textGrob(
        left_out_note(missing, x$style), 1, panel[2] - note_height / 2,
        default.units = "mm", hjust = 0, name = "note",
        gp = grid::gpar(fontsize = min(x$style$sizes, 6), fontface = 3, col = "grey25")
      )
    }
  ))
}

#' @return Numeric vector: the width and height of what is being drawn in, in millimetres.
#' @noRd
viewport_size <- function() {
  c(
    grid::convertWidth(grid::unit(1, "npc"), "mm", TRUE),
    grid::convertHeight(grid::unit(1, "npc"), "mm", TRUE)
  )
}

#' @param count Number of labels.
#' @inheritParams label_layer
#' @return String.
#' @noRd
left_out_note <- function(count, style) {
  paste0(
    format_count(count), " ", style$what, if (count > 1) "s", " left out",
    if (!style$column) " for want of room"
  )
}

#' @param fitted List, from `fit_labels()`.
#' @inheritParams label_layer
#' @return A `gList`.
#' @noRd
draw_labels <- function(fitted, style) {
  labels <- fitted$labels
  text <- as.matrix(labels[label_parts])
  colours <- c("grey10", plot_colours[1:2], style$colour)[col(text)]
  colours[col(text) < ncol(text) & text %in% c("0", "+0", "-0")] <- "grey60"
  shown <- nzchar(text)
  grid::gList(
    if (!style$column || isTRUE(fitted$spread)) {
      grid::segmentsGrob(
        labels$x, labels$y, labels$edge_x, labels$edge_y, "mm", name = "leaders",
        gp = grid::gpar(
          col = "grey30", lwd = if (style$column) 0.3 else 0.7,
          lty = if (style$lines) "12" else 1
        )
      )
    },
    if (style$lines) {
      grid::rectGrob(
        labels$left, labels$middle, labels$width, labels$height, hjust = 0,
        default.units = "mm", name = "backs", gp = grid::gpar(col = NA, fill = "white")
      )
    },
    pie_grob(labels[!is.na(labels$share), ]),
    grid::textGrob(
      text[shown], (labels$left + labels$starts)[shown], labels$middle[row(text)[shown]],
      default.units = "mm", hjust = 0, name = "text",
      gp = do.call(grid::gpar, c(
        list(fontsize = fitted$size, col = colours[shown]), style$font
      ))
    )
  )
}

#' @param labels Data frame: placed labels, each of which starts with a pie.
#' @return A grob, or `NULL` if there are none.
#' @noRd
pie_grob <- function(labels) {
  if (nrow(labels) == 0) {
    return(NULL)
  }
  pie <- rep(seq_len(nrow(labels)), 2)
  from <- c(0 * labels$share, labels$share)
  span <- c(labels$share, 1 - labels$share)
  angle <- 2 * pi * (from + outer(span, 0:40 / 40))
  radius <- labels$height[pie] / 2
  grid::polygonGrob(
    c(t(labels$left[pie] + radius * (1 + cbind(0, sin(angle))))),
    c(t(labels$middle[pie] + radius * cbind(0, cos(angle)))),
    id.lengths = rep(42, length(pie)), default.units = "mm", name = "pies",
    gp = grid::gpar(col = NA, fill = rep(plot_colours[1:2], each = nrow(labels)))
  )
}

#' Name the first few outliers of each panel
#' @param names Character vector, the most important first.
#' @param outlier Logical vector.
#' @param labels Any object: the user's most names for a panel.
#' @param panel Vector: each point's panel.
#' @return Character vector, with `""` for the other points.
#' @noRd
first_names <- function(names, outlier, labels, panel = rep(1, length(names))) {
  place <- stats::ave(as.numeric(outlier), panel, FUN = cumsum)
  ifelse(outlier & place <= check_count(labels, 0), names, "")
}

#' Points in two kinds, of which the second stands out
#' @param kinds Character vector: the two levels of the plot's column `kind`.
#' @return List of ggplot2 components.
#' @noRd
outlier_points <- function(kinds) {
  list(
    ggplot2::geom_point(ggplot2::aes(shape = .data$kind), show.legend = TRUE),
    ggplot2::scale_colour_manual(
      name = NULL, values = c("grey45", plot_colours[2]), limits = kinds
    ),
    ggplot2::scale_shape_manual(name = NULL, values = c(1, 16), limits = kinds),
    theme_domainome()
  )
}

#' Classes' names, with their descriptions if they have any
#' @param classes Data frame: `class`, and perhaps `description`.
#' @param width Number: the most characters.
#' @return Character vector.
#' @noRd
class_titles <- function(classes, width) {
  words <- as.character(classes[["description"]] %||% rep(NA, nrow(classes)))
  titles <- ifelse(is.na(words), classes$class, paste(classes$class, words))
  room <- pmax(width, nchar(classes$class))
  ifelse(nchar(titles) > room, paste0(trimws(substr(titles, 1, room - 2)), "..."), titles)
}
