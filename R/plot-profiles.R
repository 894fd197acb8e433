#' Draw a heat map of classes beside the tree
#'
#' Each row is a genome and each column a class, from a few classes to a whole pangenome.
#' Strips between the tree and the heat map show the genomes' traits.
#'
#' What fits is settled as the figure is drawn. Genomes are named if all their names fit,
#' and so are classes: allow a twelfth of an inch for each. Counts are written in cells
#' that are large enough. Where cells are smaller than a pixel, the pixel gets their mean
#' colour, so a rare class is faint, and is neither dropped nor enlarged.
#'
#' The theme's `axis.text.y` sets the font of the genomes, and `axis.text.x` that of the
#' classes. The heat map's colours are a discrete `fill` scale. A column is named by
#' the class and its `description`, if the metadata has one.
#' @param x A `domainome`; or a fit from [fit_history()] or [fit_tree()], which gives its
#'   table and its tree. So do modules from [class_modules()].
#' @param tree A tree of the genomes, as in [fit_tree()]; it needs no branch lengths. Tips
#'   without a genome are left out, with a message. Without a tree, the genomes are sorted
#'   by their traits, and otherwise keep their order.
#' @param classes Names, positions or a logical vector: the classes to draw. `NULL` draws
#'   all that some genome has. Modules from [class_modules()], or some of their rows, are
#'   drawn side by side under their numbers.
#' @param traits The names of columns of the genomes' metadata; a data frame, matched by
#'   its column of genomes, or its row names, or else in the order of `x`; the path of a
#'   table, as in [compare_groups()]; a vector, named by genome or in that order; or a
#'   named list of such vectors. Numbers get a gradient, and anything else a colour for
#'   each value. Of over 12 values, the 11 commonest get their own. A missing value is
#'   white.
#' @param type String: `"size"` shows counts, and `"presence"` only whether a genome has
#'   the class. A table of 0 and 1, or a history of presence, is always shown as presence.
#' @param sort Logical: sort the classes? They go from common to rare in a few bands, and
#'   within a band by where their genomes are, so that a lineage's classes form a block.
#'   `NULL` sorts them unless `classes` gives names or positions.
#' @param lengths Logical: draw the branches to scale, if they have lengths?
#' @inheritParams plot_tree
#' @return A ggplot.
#' @seealso [shared_classes()] and [compare_groups()], to choose classes; [plot_tree()],
#'   for the history of one.
#' @examples
#' plot_profiles(cogs, prokaryote_tree, traits = "superkingdom", type = "presence")
#'
#' group <- c("Eco", "Sty", "Ype", "Buc", "Vch", "Hin", "Pae")
#' plot_profiles(
#'   cogs[group, ], ape::keep.tip(prokaryote_tree, group),
#'   classes = c("COG0583", "COG2199", "COG0840", "COG1344", "COG0050"),
#'   traits = list(symbiont = group == "Buc"), labels = "species"
#' )
#' @export
plot_profiles <- function(x, tree = NULL, classes = NULL, traits = NULL, type = "size",
                          labels = NULL, sort = NULL, lengths = TRUE) {
  if (inherits(x, "domainome_modules")) {
    if (nrow(x) == 0) fail("{.arg x} holds no module.")
    source <- module_source(x)
    own_tree <- if (!is.null(source$tree)) own_tips(source$tree)$phylo
    return(plot_profiles(
      source$x, tree %||% own_tree, classes %||% x, traits, type, labels, sort, lengths
    ))
  }
  check_class(
    x, c("domainome", "domainome_tree_fit"),
    "a <domainome>, or a fit from fit_history() or fit_tree()"
  )
  check_choice(type, c("size", "presence"))
  check_flag(lengths)
  sort <- check_flag(sort %||% (is.null(classes) || is.logical(classes)), "sort")
  if (inherits(x, "domainome_tree_fit")) {
    if (is_presence(x)) type <- "presence"
    tree <- tree %||% x$tree
    x <- x$data
  }
  if (any(dim(x) == 0)) fail("{.arg x} has no genomes, or no classes.")
  if (all(x$counts@x == 1)) type <- "presence"
  traits <- genome_traits(traits, x)
  names <- tip_names(x, labels)
  modules <- profile_modules(classes)
  x <- x[, profile_classes(x, modules$class %||% classes)]
  branches <- if (!is.null(tree)) profile_tree(tree, rownames(x), lengths)
  rows <- branches$rows %||% do.call(order, c(unname(traits), list(seq_len(nrow(x)))))
  x <- x[rows, ]
  if (sort) x <- x[, profile_order(x$counts)]
  module <- modules$module[match(colnames(x), modules$class)]

  spans <- profile_spans(!is.null(tree), length(traits), ncol(x))
  ggplot2::ggplot() +
    profile_branches(branches, spans$tree) +
    trait_strips(lapply(traits, `[`, rows), spans$strips) +
    profile_cells(x$counts, type, spans$cells) +
    profile_axes(names[rows], class_titles(x$classes, 32), names(traits), spans) +
    module_marks(module, spans$cells, nrow(x)) +
    ggplot2::labs(caption = profile_caption(x, traits, branches, sort))
}

#' @inheritParams plot_profiles
#' @return Data frame of `class` and `module`, in the order to draw; or `NULL` if
#'   `classes` are not modules.
#' @noRd
profile_modules <- function(classes) {
  if (!is.data.frame(classes)) {
    return(NULL)
  }
  if (!all(c("class", "module") %in% names(classes))) {
    fail("A table in {.arg classes} needs the columns {.field class} and {.field module},
          as {.fn class_modules} gives.")
  }
  modules <- new_table(class = as_names(classes$class), module = classes$module)
  modules[order(modules$module, na.last = NA), ]
}

#' @inheritParams plot_profiles
#' @param x A `domainome`.
#' @return Integer vector: the positions of the classes to draw.
#' @noRd
profile_classes <- function(x, classes) {
  chosen <- unique(locate(classes %||% (diff(x$counts@p) > 0), colnames(x), "class"))
  if (length(chosen) == 0) {
    fail(if (is.null(classes)) "{.arg x} is empty." else "{.arg classes} names no class.")
  }
  chosen
}

#' Sort classes into bands of frequency, and within a band by where they occur
#' @param counts A `dgCMatrix`, with its rows as they are drawn.
#' @return Integer vector.
#' @noRd
profile_order <- function(counts) {
  total <- Matrix::colSums(counts)
  share <- diff(counts@p) / nrow(counts)
  band <- findInterval(share, c(0.02, 0.15, 0.5, 0.95))
  counts@x[] <- 1
  middle <- as.vector(seq_len(nrow(counts)) %*% counts) / diff(counts@p)
  # A class's pattern is the stretches of rows in which it is at least half as common as
  # in its best one, read as a binary number.
  stretches <- min(nrow(counts), 16)
  shares <- t(as.matrix(pixel_shares(nrow(counts), stretches) %*% counts))
  best <- shares[cbind(seq_along(share), max.col(shares, "first"))]
  pattern <- c((shares >= best / 2) %*% 2^(stretches:1))
  # Near the core, frequency says more than any pattern.
  order(-band, -share * (share >= 0.95), -pattern, middle, -total)
}

#' Where the parts of the figure lie, on an axis from 0 to 1
#' @param has_tree Logical.
#' @param strips,classes Numbers of traits and of classes.
#' @return List: the width of the `tree`; the matrix of the `strips`' left and right
#'   edges, with a row for each; and those two edges of the `cells`.
#' @noRd
profile_spans <- function(has_tree, strips, classes) {
  gap <- 0.008
  widths <- c(0.3 * has_tree, rep(0.035, strips), min(0.05 * classes, 0.8))
  right <- cumsum(widths + gap) - gap
  edges <- matrix(c(right - widths, right), ncol = 2) / max(right)
  list(
    tree = edges[1, 2], strips = edges[1 + seq_len(strips), , drop = FALSE],
    cells = edges[strips + 2, ]
  )
}

#' The tree of a table's genomes, ready to draw
#' @inheritParams plot_profiles
#' @param genomes Character vector.
#' @return List: the `nodes`, from `tree_coordinates()`; the genomes' positions in the
#'   order of the `rows`, from the top; and whether the branches are `to_scale`.
#' @noRd
profile_tree <- function(tree, genomes, lengths) {
  if (rlang::is_string(tree)) tree <- read_tree(tree)
  if (inherits(tree, "phylo")) {
    # A picture needs neither a root nor lengths, which a model's checks ask for.
    tree$root.edge <- 0
    known <- tree$edge.length
    lengths <- lengths && all(is.finite(known) & known >= 0) && any(known > 0)
    if (!lengths) tree$edge.length <- rep(1, NROW(tree$edge))
  }
  matched <- match_tree(tree, genomes)
  if (length(genomes) < 2) fail("{.arg x} needs two genomes or more to draw a tree.")
  tips <- matched$phylo$tip.label[matched$tip]
  spare <- setdiff(matched$phylo$tip.label, tips)
  if (length(spare) > 0) {
    inform("Left out {length(spare)} tip{?s} without a genome: {.val {few(spare)}}.")
  }
  phylo <- ape::keep.tip(matched$phylo, tips)
  lengths <- lengths && any(phylo$edge.length > 0)
  nodes <- tree_coordinates(phylo, even = !lengths)
  nodes[c("x", "from")] <- nodes[c("x", "from")] - min(nodes$x)
  list(
    nodes = nodes, rows = order(-nodes$y[match(tips, phylo$tip.label)]),
    to_scale = lengths
  )
}

#' @param branches List from `profile_tree()`, or `NULL`.
#' @param width Number: the tree's share of the figure.
#' @return List of ggplot2 components: the tree, and a bar for its scale.
#' @noRd
profile_branches <- function(branches, width) {
  if (is.null(branches)) {
    return(NULL)
  }
  tips <- length(branches$rows)
  nodes <- branches$nodes
  height <- max(nodes$x)
  nodes[c("x", "from")] <- nodes[c("x", "from")] * width / height
  edges <- nodes[!is.na(nodes$from), ]
  lines <- function(x, xend, y, yend, ...) {
    ggplot2::annotate("segment", x = x, xend = xend, y = y, yend = yend, ...)
  }
  leaves <- nodes[seq_len(tips), ]
  bar <- 10^floor(log10(height / 2))
  bar <- bar * max(Filter(function(step) step * bar <= height / 2, c(1, 2, 5)), 1)
  list(
    if (tips <= crowded_tips) {
      lines(leaves$x, width, leaves$y, leaves$y, colour = "grey88", linewidth = 0.2)
    },
    lines(
      c(edges$from, edges$from), c(edges$x, edges$from), c(edges$y, edges$y),
      c(edges$y, edges$joint), colour = "grey20", lineend = "square",
      linewidth = min(0.4, max(0.12, 3.5 / sqrt(tips)))
    ),
    if (branches$to_scale) {
      list(
        lines(0, bar * width / height, -Inf, -Inf, colour = "grey20", linewidth = 0.4),
        ggplot2::annotate(
          "text", x = 0, y = -Inf, label = format(bar, scientific = bar < 1e-4),
          hjust = 0, vjust = 1.5, size = 2.5, colour = "grey20"
        )
      )
    }
  )
}

#' @param counts A `dgCMatrix`, as it is drawn.
#' @inheritParams plot_profiles
#' @param edges Numeric vector: the heat map's left and right.
#' @return List of ggplot2 components: the heat map and its scale.
#' @noRd
profile_cells <- function(counts, type, edges) {
  is_size <- type == "size"
  starts <- if (is_size) count_bins(max(counts@x, 1)) else 1
  ends <- c(starts[-1] - 1, max(counts@x, 1))
  ranges <- ifelse(ends > starts, paste0("-", format_count(ends)), "")
  bins <- c("0", paste0(format_count(starts), ranges))
  if (!is_size) bins <- c("absent", "present")
  codes <- counts
  codes@x <- as.double(findInterval(counts@x, starts))
  blues <- grDevices::colorRampPalette(c("#A9D3EE", plot_colours[1], "#001B2E"))
  colours <- c("grey95", if (length(starts) > 1) blues(length(starts)) else "#005A8E")
  written <- if (is_size) counts
  list(
    cell_layer(codes, factor(bins, bins), "fill", edges[1], edges[2], written),
    ggplot2::scale_fill_manual(
      values = colours, guide = ggplot2::guide_legend(order = 1, byrow = TRUE)
    ),
    ggplot2::labs(fill = if (is_size) "Copies" else "Class")
  )
}

#' @param largest Number: the largest count.
#' @return Numeric vector: the least count of each colour, of which there are few.
#' @noRd
count_bins <- function(largest) {
  choices <- list(1:6, c(1, 2, 3, 5, 10, 20, 50, 100, 200), 10^(0:16))
  starts <- choices[[1 + (largest > 6) + (largest >= 500)]]
  starts[starts <= largest]
}

#' @param x A `domainome`, as it is drawn.
#' @param traits List, from `genome_traits()`.
#' @inheritParams profile_branches
#' @param sort Logical: were the classes sorted?
#' @return String, or `NULL` if there is nothing to explain.
#' @noRd
profile_caption <- function(x, traits, branches, sort) {
  lines <- c(
    if (sort) "Classes go from common to rare, in bands sorted by where they occur.",
    if (max(dim(x)) > 500) "Cells that are too small to draw are averaged.",
    if (anyNA(traits, recursive = TRUE)) "A trait is white where it is unknown.",
    if (isFALSE(branches$to_scale)) "Branch lengths are not to scale."
  )
  if (length(lines) > 0) paste(lines, collapse = "\n")
}
