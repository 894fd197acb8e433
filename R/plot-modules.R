# Modules on the tree, and in the heat map of `plot_profiles()`.

#' @param modules Data frame, from `class_modules()`.
#' @return A ggplot, with a tree for each module.
#' @noRd
plot_module_trees <- function(modules) {
  attr(modules, "source")$tree <- own_tips(module_source(modules, needs_tree = TRUE)$tree)
  history <- module_history(modules)
  tips <- history$tree$tip
  places <- tree_coordinates(history$tree$phylo, even = FALSE)
  titles <- paste0(
    "Module ", history$module, ": ",
    vapply(table(modules$module), counted, "", "class", "classes")
  )
  nodes <- places[rep(seq_len(nrow(places)), length(titles)), ]
  nodes$panel <- factor(rep(titles, each = nrow(places)), titles)
  states <- c("absent", "present")
  nodes$state <- states[1 + c(t(history$size > 0))]
  nodes$before <- states[1 + c(t(history$size > history$change))]
  changes <- changes_in(history)
  changes <- changes[changes$change != "at the root", ]
  panel <- match(changes$module, history$module)
  marks <- nodes[(panel - 1) * nrow(places) + changes$node, ]
  marks$change <- changes$change
  branches <- nodes[!is.na(nodes$from), ]
  lines <- function(...) {
    ggplot2::geom_segment(ggplot2::aes(...), branches, lineend = "square",
                          linewidth = min(0.5, max(0.15, 5 / sqrt(length(tips)))))
  }
  named <- if (length(tips) <= 70) tips
  ggplot2::ggplot(mapping = ggplot2::aes(.data$from, .data$y)) +
    lines(xend = .data$from, yend = .data$joint, colour = .data$before) +
    lines(xend = .data$x, yend = .data$y, colour = .data$state) +
    ggplot2::geom_point(
      ggplot2::aes((.data$from + .data$x) / 2, shape = .data$change, fill = .data$change),
      marks, size = 2.2, stroke = 0.3
    ) +
    ggplot2::facet_wrap("panel", nrow = 1) +
    ggplot2::scale_x_continuous(NULL, breaks = NULL) +
    ggplot2::scale_y_continuous(
      NULL, breaks = places$y[named], labels = history$tree$phylo$tip.label[named],
      position = "right", expand = ggplot2::expansion(0.015)
    ) +
    module_tree_style(states)
}

#' @param tree List, from `match_tree()`.
#' @return The same, without the tips that have no genome.
#' @noRd
own_tips <- function(tree) {
  labels <- tree$phylo$tip.label[tree$tip]
  phylo <- ape::keep.tip(tree$phylo, labels)
  list(phylo = phylo, tip = match(labels, phylo$tip.label))
}

#' @param states Character vector: the words for absent and present.
#' @return List of ggplot2 components.
#' @noRd
module_tree_style <- function(states) {
  kinds <- c("gained", "lost", "expanded", "contracted")
  list(
    ggplot2::scale_colour_manual(
      name = NULL, values = c("grey78", "grey10"), limits = states
    ),
    ggplot2::scale_shape_manual(
      name = NULL, values = rlang::set_names(c(24, 25, 24, 25), kinds), breaks = kinds
    ),
    ggplot2::scale_fill_manual(
      name = NULL, breaks = kinds,
      values = rlang::set_names(c(plot_colours[1:2], "white", "white"), kinds)
    ),
    theme_domainome(),
    ggplot2::theme(
      panel.grid.major = ggplot2::element_line(colour = "grey96", linewidth = 0.2),
      panel.border = ggplot2::element_blank(), axis.ticks = ggplot2::element_blank(),
      axis.text.y = ggplot2::element_text(size = 6), legend.box = "horizontal"
    )
  )
}

#' Lines between the modules of a heat map, and their numbers above it
#' @param module Vector: each column's module; or `NULL`.
#' @param edges Numeric vector: the heat map's left and right.
#' @param rows Number of genomes.
#' @return List of ggplot2 components.
#' @noRd
module_marks <- function(module, edges, rows) {
  if (is.null(module)) {
    return(NULL)
  }
  runs <- rle(as.character(module))
  widths <- diff(edges) * runs$lengths / length(module)
  ends <- edges[1] + cumsum(widths)
  # A number needs about a fortieth of the figure.
  roomy <- widths >= 0.012 * nchar(runs$values)
  between <- utils::head(ends[roomy], if (roomy[length(ends)]) -1 else Inf)
  list(
    if (length(between) > 0) {
      ggplot2::annotate("segment", x = between, xend = between, y = 0.5,
                        yend = rows + 0.5, colour = "grey10", linewidth = 0.4)
    },
    ggplot2::annotate(
      "text", x = c(edges[1], (ends - widths / 2)[roomy]), y = Inf, vjust = -0.4,
      label = c(if (edges[1] > 0.1) "Module " else "", runs$values[roomy]),
      hjust = c(1, rep(0.5, sum(roomy))), size = 3, colour = "grey10"
    ),
    ggplot2::theme(plot.margin = ggplot2::margin(18, 6, 6, 6))
  )
}
