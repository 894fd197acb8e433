# What `plot_tree()` puts on the frame for one class: its sizes, or its presence.

#' The branches to mark: significant changes, or else a presence's likely changes
#' @param nodes Data frame: `ancestral_sizes()` of the class.
#' @inheritParams plot_tree
#' @return List: each mark's `node` and `change`, the legend's `title`, and perhaps a
#'   line of `caption`.
#' @noRd
class_marks <- function(nodes, fit, rapid, level) {
  if (!is.null(rapid)) marked <- rapid_rows(rapid, fit, level)
  if (isFALSE(test_of(rapid)$has_all_classes)) {
    caution(c(
      "{.arg rapid} tested only some classes, so its adjusted p-values do not allow for
       the others. No change is marked as significant.",
      i = "Call {.fn rapid_changes} without {.arg classes}."
    ))
    rapid <- NULL
  }
  if (is.null(rapid)) {
    if (!is_presence(fit)) {
      return(list(node = integer(), change = numeric()))
    }
    node <- which(pmax(nodes$gained, nodes$lost) >= 0.5)
    change <- nodes$gained - nodes$lost
    return(list(node = node, change = change[node], title = "Probably"))
  }
  marked <- marked[as_names(marked$class) == nodes$class[1], ]
  title <- paste0("At ", 100 * level, "% FDR")
  caption <- if (nrow(marked) > 0 && !is.null(test_of(rapid))) {
    paste0("Marked where it changed more ", usual_words[[test_of(rapid)$against]], ".")
  }
  list(node = marked$node, change = marked$change, title = title, caption = caption)
}

#' One class's sizes
#' @param nodes Data frame: `ancestral_sizes()` and `tree_coordinates()`.
#' @param marked List, from `class_marks()`.
#' @inheritParams changes_drawing
#' @inheritParams plot_tree
#' @return List, as from `changes_drawing()`, with the `x` and `y` of its `marks`.
#' @noRd
class_drawing <- function(nodes, fit, marked, look) {
  presence <- is_presence(fit)
  if (presence) nodes$size <- nodes$present
  nodes$change <- branch_growth(nodes$size, fit$tree)
  nodes$count <- NA_real_
  nodes$count[fit$tip] <- as.vector(fit$data[, nodes$class[1]]$counts)
  if (presence) nodes$count <- pmin(nodes$count, 1)
  nodes[c("priority", "tier")] <- class_ranks(nodes, marked, look)
  width <- if (look$large) 0.5 else 1.1
  nodes$thickness <- 0.4 * width
  marks <- nodes[marked$node, ]
  marks$x <- (marks$x + marks$from) / 2
  ways <- if (presence) c("gained", "lost") else c("grew", "shrank")
  marks$way <- factor(marked$change > 0, c(TRUE, FALSE), ways)
  layers <- list(
    if (look$large) clade_colours(nodes, fit$tree),
    branch_layer(
      nodes[!is.na(nodes$from), ], ggplot2::aes(colour = .data$size), linewidth = width
    ),
    ggplot2::scale_colour_gradientn(
      if (presence) "Probability of presence" else "Copies",
      colours = c("grey82", plot_colours[c(6, 1)], "#001B2E"), na.value = "white",
      limits = if (presence) c(0, 1),
      labels = if (presence) axis_labels else ggplot2::waiver()
    ),
    if (nrow(marks) > 0) mark_layers(marks, marked$title, presence),
    ggplot2::ggtitle(paste("Class", nodes$class[1])),
    ggplot2::theme(legend.key.width = ggplot2::unit(22, "pt"))
  )
  list(
    nodes = nodes, layers = layers, marks = marks[c("x", "y")],
    labels = class_labels(nodes, look, presence),
    caption = c(class_caption(look, presence), marked$caption)
  )
}

#' Which labels of one class matter most
#' @param nodes Data frame with each node's `size` and `change`, and each tip's `count`.
#' @inheritParams class_drawing
#' @return List: each node's `priority` and `tier`. On a large tree, the first tier is the
#'   root and what changed most, and the second the other changes and the carriers.
#' @noRd
class_ranks <- function(nodes, marked, look) {
  if (!look$large) {
    by_size <- nodes$size / (max(nodes$size) + 1)
    return(list(replace(by_size, marked$node, 1 + abs(marked$change)), 1))
  }
  is_root <- is.na(nodes$from)
  is_marked <- nodes$node %in% marked$node
  moved <- replace(abs(nodes$change), is_root, 0)
  nodes$priority <- moved + (max(moved) + 1) * is_marked
  changed <- moved >= 0.5 | is_marked
  tier <- ifelse(nodes$tip, 3, NA)
  tier[which(changed | nodes$count > 0)] <- 2
  tier[most_changed(nodes, changed) | is_root] <- 1
  list(nodes$priority, tier)
}

#' @inheritParams class_ranks
#' @param presence Logical: is the fit one of presence?
#' @return Data frame, from `label_table()`. A large tree's say what changed, too.
#' @noRd
class_labels <- function(nodes, look, presence) {
  rounded <- function(size) as.character(round(size, ifelse(size < 10, 1, 0)))
  value <- if (presence) as.character(round(nodes$size, 2)) else rounded(nodes$size)
  value[!look$numbers & !nodes$tip] <- ""
  is_told <- look$large & look$numbers & (abs(nodes$change) >= 0.5) %in% TRUE
  change <- if (presence) {
    ifelse(nodes$change > 0, "gained", "lost")
  } else {
    paste0(ifelse(nodes$change > 0, "+", "-"), rounded(abs(nodes$change)))
  }
  # Beside "lost", a probability of presence would be read as that of the loss.
  if (presence && look$large) value[is_told | nodes$tip] <- ""
  label_table(
    nodes$label, value, up = ifelse(is_told & nodes$change > 0, change, ""),
    down = ifelse(is_told & nodes$change < 0, change, "")
  )
}

#' @inheritParams class_labels
#' @return Character vector of lines.
#' @noRd
class_caption <- function(look, presence) {
  c(
    if (presence) {
      "The probability that each genome and each ancestor had the class."
    } else {
      "Copies in each genome, and their posterior mean in each ancestor."
    },
    if (look$large) {
      c(
        "Ancestors are labelled where the class changed. The strip shows every genome.",
        "Its carriers are named if all fit, and otherwise the tips that changed most."
      )
    }
  )
}

#' Colour where a large tree's branches are too short or too close to show any
#' @inheritParams class_ranks
#' @param tree A `phylo`.
#' @return List of ggplot2 layers: the joints, and a strip of the tips' counts.
#' @noRd
clade_colours <- function(nodes, tree) {
  joints <- nodes[!is.na(nodes$from), ]
  joints$size <- nodes$size[tree$edge[match(joints$node, tree$edge[, 2]), 1]]
  tips <- nodes[nodes$tip, ]
  edges <- max(nodes$x) + diff(range(nodes$x)) * c(0.01, 0.04)
  list(
    ggplot2::geom_segment(
      ggplot2::aes(
        .data$from, xend = .data$from, yend = .data$joint, colour = .data$size
      ),
      joints, linewidth = 0.4, lineend = "square"
    ),
    strip_layer(tips$count[order(-tips$y)], "colour", edges[1], edges[2])
  )
}

#' @param marks Data frame: each mark's `x`, `y` and `way`.
#' @param title String: the legend's.
#' @inheritParams class_labels
#' @return List of ggplot2 components: triangles that point up or down.
#' @noRd
mark_layers <- function(marks, title, presence) {
  fills <- plot_colours[c(if (presence) 1 else 2, 2)]
  are_many <- nrow(marks) > 40
  list(
    ggplot2::geom_point(
      ggplot2::aes(shape = .data$way), marks, size = if (are_many) 1.8 else 2.6,
      fill = fills[marks$way], colour = "white", stroke = if (are_many) 0.2 else 0.5
    ),
    ggplot2::scale_shape_manual(
      title, values = rlang::set_names(c(24, 25), levels(marks$way)),
      guide = ggplot2::guide_legend(
        override.aes = list(fill = fills[sort(unique(marks$way))], size = 2.6)
      )
    )
  )
}
