#' Draw the network of links, or where its modules were gained and lost
#'
#' In the network, a point is a class or a block of classes with one profile, and a line
#' is a link. Each module has a place of its own. A class that is linked to those modules
#' only by avoidance is drawn with the "others".
#'
#' On the tree, a branch is dark where the module is present, and the marks are the
#' changes of [module_changes()].
#' @param object The result of [linked_classes()] or of [class_modules()], or some of its
#'   rows.
#' @param type String: `"network"` or `"tree"`. `NULL` is the network, except for the
#'   modules of [compare_groups()], which keep no links.
#' @param modules The numbers of the modules to draw. `NULL` draws the first 9 as a
#'   network, and the first 4 on the tree.
#' @param labels Whole number: the most classes to name in the network. The modules take
#'   turns, each with its best-linked class first.
#' @param ... Not used.
#' @return A ggplot.
#' @seealso [plot_profiles()], for the modules' classes in each genome.
#' @examples
#' links <- linked_classes(cogs, prokaryote_tree)
#' autoplot(links, modules = 1:4)
#' autoplot(class_modules(links), type = "tree", modules = 1:2)
#' @export
autoplot.domainome_links <- function(object, type = NULL, modules = NULL, labels = 30,
                                     ...) {
  autoplot.domainome_modules(class_modules(object), type, modules, labels, ...)
}

#' @rdname autoplot.domainome_links
#' @export
autoplot.domainome_modules <- function(object, type = NULL, modules = NULL, labels = 30,
                                       ...) {
  check_no_dots(...)
  links <- attr(object, "source")$links
  types <- c(if (!is.null(links)) "network", "tree")
  type <- check_choice(type %||% types[1], types, "type")
  if (nrow(object) == 0 && (type == "tree" || nrow(links) == 0)) {
    fail("{.arg object} has nothing to draw.")
  }
  known <- unique(object$module)
  for (module in setdiff(modules, known)) fail("There is no module {describe(module)}.")
  modules <- modules %||% utils::head(known, c(network = 9, tree = 4)[[type]])
  caption <- if (length(modules) < length(known)) {
    paste(length(modules), "of", counted(length(known), "module"), "shown.")
  }
  drawn <- object[object$module %in% modules, ]
  plot <- if (type == "tree") {
    plot_module_trees(drawn)
  } else {
    plot_network(drawn, links, attr(object, "source")$linked, labels)
  }
  plot + ggplot2::labs(caption = caption)
}

#' @param modules Data frame, from `class_modules()`.
#' @param links Data frame, from `discovered_links()`.
#' @param linked Character vector: the classes of all modules, drawn or not.
#' @inheritParams autoplot.domainome_links
#' @return A ggplot.
#' @noRd
plot_network <- function(modules, links, linked, labels) {
  is_drawn <- function(classes) classes %in% modules$class
  is_other <- function(classes) !classes %in% linked
  ends <- is_drawn(links$class) + is_drawn(links$partner)
  others <- is_other(links$class) + is_other(links$partner)
  network <- block_network(links[ends + others == 2 & (ends > 0 | nrow(modules) == 0), ])
  nodes <- network_nodes(network, modules)
  nodes$label <- first_names(nodes$title[order(nodes$turn)], rep(TRUE, nrow(nodes)),
                             labels)[rank(nodes$turn, ties.method = "first")]
  pairs <- igraph::as_edgelist(network$graph, names = FALSE)
  kinds <- c("Attraction", "Avoidance")
  edges <- new_table(
    x = nodes$x[pairs[, 1]], y = nodes$y[pairs[, 1]], xend = nodes$x[pairs[, 2]],
    yend = nodes$y[pairs[, 2]],
    kind = kinds[1 + (as.numeric(igraph::E(network$graph)$correlation) < 0)],
    between = nodes$group[pairs[, 1]] != nodes$group[pairs[, 2]]
  )
  titles <- nodes[!duplicated(nodes$group), ]
  titles <- new_table(x = titles$column, y = titles$row + 0.43, label = titles$heading)
  ggplot2::ggplot(nodes, ggplot2::aes(.data$x, .data$y)) +
    ggplot2::geom_segment(
      ggplot2::aes(xend = .data$xend, yend = .data$yend, colour = .data$kind), edges,
      linewidth = 0.3, alpha = ifelse(edges$between & edges$kind == kinds[1], 0.3, 1)
    ) +
    ggplot2::geom_point(
      ggplot2::aes(size = .data$classes), shape = 21, colour = "white",
      fill = plot_colours[1]
    ) +
    ggplot2::geom_text(ggplot2::aes(label = .data$label), titles, fontface = 2,
                       size = 3.2) +
    network_labels(nodes[order(nodes$turn), ], titles) +
    network_style(edges, nodes, kinds)
}

#' @param network List, from `block_network()`.
#' @inheritParams plot_network
#' @return Data frame with a row for each block: its `classes` and `title`; its `group`,
#'   with that group's `heading`, `column` and `row`; its `x` and `y`; and its `turn` to
#'   be named.
#' @noRd
network_nodes <- function(network, modules) {
  leaders <- network$classes[!duplicated(network$blocks)]
  own <- match(leaders, modules$class)
  sizes <- tabulate(network$blocks)
  described <- new_table(class = leaders, description = modules[["description"]][own])
  titles <- class_titles(described[lengths(described) > 0], 30)
  groups <- sort(unique(modules$module[own]), na.last = TRUE)
  group <- match(modules$module[own], groups)
  across <- ceiling(sqrt(length(groups)))
  nodes <- new_table(
    classes = sizes, title = ifelse(sizes > 1, paste0(titles, " +", sizes - 1), titles),
    group = group, column = (group - 1) %% across, row = -((group - 1) %/% across),
    heading = paste0(
      ifelse(is.na(groups), "Others", paste("Module", groups)), ": ",
      vapply(rowsum(sizes, group), counted, "", "class", "classes")
    )[group],
    x = 0 * group, y = 0 * group, turn = 0 * group
  )
  weight <- igraph::strength(network$graph) + sizes
  for (members in split(seq_along(group), group)) {
    places <- module_layout(igraph::induced_subgraph(network$graph, members))
    nodes$x[members] <- nodes$column[members] + 0.33 * places[, 1]
    nodes$y[members] <- nodes$row[members] + 0.33 * places[, 2]
    nodes$turn[members] <- rank(-weight[members], ties.method = "first")
  }
  nodes
}

#' @param graph An igraph graph.
#' @return Numeric matrix: each vertex's place, within 1 of the origin on both axes.
#' @noRd
module_layout <- function(graph) {
  places <- with_seed(1, igraph::layout_with_kk(graph, weights = NA))
  places <- sweep(places, 2, (apply(places, 2, min) + apply(places, 2, max)) / 2)
  # A few points need less room than many.
  places / max(abs(places), 1e-9) * min(1, sqrt(nrow(places) / 8))
}

#' @param nodes,titles Data frames with `x`, `y` and `label`. The titles are kept clear.
#' @return A ggplot2 layer.
#' @noRd
network_labels <- function(nodes, titles) {
  named <- rbind(titles, nodes[names(titles)])
  is_title <- seq_len(nrow(named)) <= nrow(titles)
  radii <- 1.2 + 1.6 * sqrt((nodes$classes - 1) / max(nodes$classes))
  pad <- c(rep(2, nrow(titles)), radii)
  named$xend <- named$x + 0.3 * is_title
  named$x <- named$x - 0.3 * is_title
  named$label[is_title] <- ""
  label_layer(
    named, label_table(named$label, pad = pad, firm = is_title),
    label_style(8), xend = .data$xend, yend = .data$y
  )
}

#' @param edges,nodes Data frames, as they are drawn.
#' @param kinds Character vector: the names of attraction and avoidance.
#' @return List of ggplot2 components.
#' @noRd
network_style <- function(edges, nodes, kinds) {
  list(
    ggplot2::scale_colour_manual(
      name = NULL, values = rlang::set_names(c("grey72", plot_colours[2]), kinds),
      guide = if (kinds[2] %in% edges$kind) "legend" else "none"
    ),
    ggplot2::scale_size(
      name = "Classes with one profile", range = c(2.5, 7),
      limits = c(1, max(nodes$classes, 8)), breaks = unique(range(1, nodes$classes)),
      guide = if (max(nodes$classes) > 1) "legend" else "none"
    ),
    ggplot2::coord_cartesian(
      range(nodes$column) + c(-0.5, 0.5), range(nodes$row) + c(-0.5, 0.5), expand = FALSE
    ),
    tree_theme(),
    ggplot2::scale_x_continuous(NULL, breaks = NULL),
    ggplot2::scale_y_continuous(NULL, breaks = NULL)
  )
}
