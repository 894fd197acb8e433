#' Draw what changed along a tree
#'
#' `plot_tree(fit)` shows how many classes (gene families, orthogroups or domain families)
#' expanded and contracted on each branch. With `rapid`, it counts only those that did so
#' significantly. For the usual figure of a genome paper, give
#' `rapid = rapid_changes(fit, by = "branch", against = "table")`.
#'
#' `plot_tree(fit, class)` shows one class's number of copies in each genome and ancestor.
#' It marks significant changes only if `rapid` tested all classes. A class is usually
#' picked after looking at the results, so its p-values must be adjusted for all the
#' others.
#'
#' A branch's numbers stand beside the node that it leads to, together with that node's
#' `label` from [branch_changes()] and the other tables. If all tips are equally far from
#' the root, the tree is taken as dated. Its axis then counts back from the present in the
#' unit of the branch lengths, which you can name with [ggplot2::xlab()].
#'
#' A diamond marks each genome duplication of the fit, and the legend gives its retention.
#' Classes that grew by no more than the event added are not counted as expanded, but are
#' shown separately as `doubled`.
#'
#' Labels are placed when the figure is drawn, and never overlap. If they do not fit, they
#' are made smaller. If they still do not fit, the branches that changed most keep their
#' labels, and the figure says how many are left out. To see them all, allow a quarter of
#' an inch of height for each tip. The theme's `axis.text.y` sets the font of the tips.
#' @section Large trees:
#' If a tree has over 80 tips and the figure is too short for every label, only the 12
#' inner branches and the 20 tips that changed most are labelled. Names are then moved
#' apart, and joined to their tips by lines.
#'
#' On such a tree, the figure of one class has fewer labels, whatever its height. An inner
#' node is labelled only if the class changed by half a copy or more on its branch, or if
#' the branch is marked. A strip beside the tips shows the count in every genome. The
#' genomes that have the class are named if there is room for all of them, which takes
#' about a twelfth of an inch each.
#' @section Presence and absence:
#' For a fit of presence and absence, `type` is always `"presence"`. The figure of one
#' class shows its probability of being present. Unless `rapid` is given, it marks the
#' gains and losses whose probability is a half or more. A change that could have happened
#' on any of several branches may have no mark, and shows as a gradual change of colour.
#' @param fit,object A fit from [fit_history()] or [fit_tree()].
#' @param class The name or position of one class, or `NULL` for all.
#' @param type String. `"size"` counts all the classes that grew and shrank, as CAFE does:
#'   `expanded + gained` and `contracted + lost` in [branch_changes()]. `"presence"`
#'   counts only those that were gained and lost.
#' @param labels Names to show for the tips: the name of a column of metadata, or a
#'   character vector named by genome. `NULL` shows the genomes' own.
#' @param level Number: the false-discovery rate at which changes are significant.
#' @param numbers Logical or `NULL`: write the numbers of classes on each branch? With
#'   `FALSE`, a branch's colour shows its net change, and its width shows how many classes
#'   changed in either direction. `NULL` writes the numbers, and on a tree of over 30 tips
#'   it colours the branches too.
#' @param pies Logical: draw each branch's expansions and contractions as a pie, with
#'   their sum beside it?
#' @param lengths Logical or `NULL`: draw the branches to scale? `NULL` does so if the
#'   tree is dated or its branches are coloured, and otherwise spaces the nodes evenly.
#' @inheritParams branch_changes
#' @param ... Arguments of `plot_tree()`.
#' @return A ggplot.
#' @examples
#' group <- c("Eco", "Sty", "Ype", "Buc", "Vch")
#' tree <- ape::keep.tip(prokaryote_tree, group)
#' history <- fit_history(cogs[group, 1900:2200], tree)
#' plot_tree(history, labels = "species", pies = TRUE)
#' rapid <- rapid_changes(history, by = "branch", nsim = 200, against = "table")
#' plot_tree(history, rapid = rapid)
#' plot_tree(history, "COG2199", rapid = rapid)
#' @export
plot_tree <- function(fit, class = NULL, type = "size", labels = NULL, level = 0.05,
                      numbers = NULL, rapid = NULL, pies = FALSE, lengths = NULL) {
  check_tree_fit(fit)
  check_choice(type, c("size", "presence"))
  check_level(level)
  look <- tree_look(fit$tree, numbers, pies, lengths)
  presence <- is_presence(fit)
  if (pies && !is.null(class)) fail("{.arg pies} count classes, so cannot show one.")
  if (presence) {
    type <- "presence"
  } else if (!is.null(rapid) && type == "presence") {
    fail("{.arg rapid} tests changes of size, so {.arg type} cannot be {.val presence}.")
  }
  nodes <- if (is.null(class)) {
    branch_changes(fit, rapid = rapid, level = level)
  } else {
    node_table(fit, class)
  }
  nodes <- cbind(nodes, tree_coordinates(fit$tree, even = !look$lengths))
  nodes$label[fit$tip] <- tip_names(fit$data, labels)
  nodes$tip <- nodes$node <= length(fit$tree$tip.label)
  drawing <- if (is.null(class)) {
    counts <- change_counts(nodes, type, level, presence, test_of(rapid)$against)
    changes_drawing(nodes, counts, look)
  } else {
    class_drawing(nodes, fit, class_marks(nodes, fit, rapid, level), look)
  }
  events <- event_marks(fit, nodes)
  caption <- c(drawing$caption, if (!look$lengths) "Branch lengths are not to scale.")
  ggplot2::ggplot(drawing$nodes, ggplot2::aes(.data$x, .data$y)) +
    tree_frame(drawing$nodes, look) + drawing$layers + events$layers +
    tree_labels(drawing$nodes, drawing$labels, rbind(drawing$marks, events$marks), look) +
    ggplot2::labs(caption = paste(caption, collapse = "\n"))
}

#' @rdname plot_tree
#' @export
autoplot.domainome_tree_fit <- function(object, ...) plot_tree(object, ...)

#' Settle how a tree is drawn
#' @param phylo A checked `phylo`.
#' @inheritParams plot_tree
#' @return List of flags: `numbers`, `pies` and `lengths`, whether the branches are
#'   `shaded` by their change, and whether the tree is `dated` and `large`.
#' @noRd
tree_look <- function(phylo, numbers, pies, lengths) {
  shaded <- if (is.null(numbers)) length(phylo$tip.label) > 30 else !check_flag(numbers)
  dated <- is_dated(phylo)
  list(
    numbers = numbers %||% TRUE, pies = check_flag(pies), shaded = shaded, dated = dated,
    large = length(phylo$tip.label) > large_tips,
    lengths = check_flag(lengths %||% (dated || shaded), "lengths")
  )
}

#' A size at which all of a tree's labels are legible, or a page if that would be absurd
#' @param fit A `domainome_tree_fit`.
#' @inheritParams plot_tree
#' @return Numeric vector: the `width` and `height` of `plot_tree()`, in inches.
#' @noRd
tree_figure_size <- function(fit, labels = NULL) {
  tips <- length(fit$tree$tip.label)
  names <- max(nchar(tip_names(fit$data, labels), "width"))
  inner <- max(nchar(node_labels(fit$tree)[-seq_len(tips)], "width"))
  events <- ceiling(length(fit$duplications) / 2)
  # Nearly every branch of a pangenome changes, so its labels are best thinned sooner.
  is_page <- tips > if (is_presence(fit)) large_tips else crowded_tips
  c(
    width = max(7, 3 + 0.45 * log2(tips) + 0.075 * names + 0.1 * inner),
    height = if (is_page) 11 else max(4, 1.8 + 0.22 * tips + 0.2 * events)
  )
}

#' @param fit A `domainome_tree_fit`.
#' @param nodes Data frame, as from `tree_coordinates()`.
#' @return List: the `marks`, with their `x` and `y`, and the `layers`. `NULL` if the fit
#'   has no genome duplication.
#' @noRd
event_marks <- function(fit, nodes) {
  events <- event_table(fit)
  if (nrow(events) == 0) {
    return(NULL)
  }
  marks <- nodes[events$node, ]
  marks$x <- marks$from + events$at * (marks$x - marks$from)
  words <- paste0(
    events$name, ifelse(events$copies == 3, " (triplication)", ""), ": ",
    format_share(events$retention), " kept"
  )
  marks$event <- factor(words, words)
  list(marks = marks[c("x", "y")], layers = list(
    ggplot2::geom_point(ggplot2::aes(fill = .data$event), marks, shape = 23, size = 2.6),
    ggplot2::scale_fill_manual(
      "Genome duplication", values = grDevices::hcl.colors(max(nrow(events), 2), "Set 2"),
      guide = ggplot2::guide_legend(ncol = 2, byrow = TRUE)
    )
  ))
}

#' @param x A `domainome`.
#' @inheritParams plot_tree
#' @return Character vector, for each genome.
#' @noRd
tip_names <- function(x, labels) {
  names <- if (rlang::is_named(labels) && is.character(labels)) {
    unname(labels[rownames(x)])
  } else {
    as_names(x$genomes[[check_choice(labels %||% "genome", names(x$genomes), "labels")]])
  }
  ifelse(is.na(names), rownames(x), names)
}
