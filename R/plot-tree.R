#' Draw what changed along a tree
#'
#' `plot_tree(fit)` shows the classes gained and lost on each branch.
#' `plot_tree(fit, class)` shows one class's sizes, and marks the branches on which it
#' changed significantly. That is against the fit's expectation, so a poor fit marks
#' many branches.
#'
#' Up to 30 tips, each branch is drawn with its numbers, and with the same length so
#' that they fit. On a larger tree, lengths are true, a branch's colour is its net
#' change and its width the gains and losses together. Beyond 80 tips, only the
#' branches that changed most are named. Names that would overlap are left out, so make
#' the figure taller to see them all: 7 inches hold 63.
#'
#' A diamond marks each genome duplication of the fit, and the legend has its retention.
#' @param fit,object A fit from [fit_history()] or [fit_tree()].
#' @param class The name or position of one class, or `NULL` for all.
#' @param type String. `"presence"` counts the classes that appeared and vanished.
#'   `"size"` counts all that grew and shrank, as CAFE does.
#' @param labels Names to show for the tips: the name of a column of metadata, or a
#'   character vector named by genome. `NULL` shows the genomes' own.
#' @param level Number: the false-discovery rate at which branches are marked. The
#'   tests are those of [rapid_changes()], adjusted over this class's branches.
#' @param numbers Logical: write the numbers on the branches? `NULL` decides by the
#'   number of tips.
#' @param ... Arguments of `plot_tree()`.
#' @return A ggplot.
#' @examples
#' group <- c("Eco", "Sty", "Ype", "Buc", "Vch")
#' tree <- ape::keep.tip(prokaryote_tree, group)
#' history <- fit_history(cogs[group, 1900:2200], tree)
#' plot_tree(history, labels = "species")
#' plot_tree(history, "COG2199")
#' @export
plot_tree <- function(fit, class = NULL, type = "presence", labels = NULL, level = 0.05,
                      numbers = NULL) {
  check_tree_fit(fit)
  check_choice(type, c("presence", "size"))
  check_level(level)
  tips <- length(fit$tree$tip.label)
  numbers <- check_flag(numbers %||% (tips <= 30))
  nodes <- cbind(node_table(fit, class), tree_coordinates(fit$tree, even = numbers))
  nodes$label[fit$tip] <- tip_names(fit$data, labels)
  nodes$tip <- nodes$node <= tips
  drawing <- if (is.null(class)) {
    changes_drawing(nodes, type, numbers)
  } else {
    tests <- rapid_changes(fit, by = "branch", classes = class)
    class_drawing(nodes, tests[tests$p_adjusted <= level, ], numbers, level)
  }
  ggplot2::ggplot(drawing$nodes, ggplot2::aes(.data$x, .data$y)) +
    tree_frame(drawing$nodes, numbers) + drawing$layers + event_marks(fit, nodes, numbers)
}

#' @rdname plot_tree
#' @export
autoplot.domainome_tree_fit <- function(object, ...) plot_tree(object, ...)

#' @param fit A `domainome_tree_fit`.
#' @param nodes Data frame, as from `tree_coordinates()`.
#' @inheritParams plot_tree
#' @return List of ggplot2 components, or `NULL` if the fit has no genome duplication.
#' @noRd
event_marks <- function(fit, nodes, numbers) {
  events <- event_table(fit)
  if (nrow(events) == 0) {
    return(NULL)
  }
  marks <- nodes[events$node, ]
  # The middle of a branch is for its numbers, and its length then means nothing.
  at <- if (numbers) 0.08 + 0.2 * events$at else events$at
  marks$x <- marks$from + at * (marks$x - marks$from)
  words <- paste0(
    events$name, ifelse(events$copies == 3, " (triplication)", ""), ": ",
    format_share(events$retention), " kept"
  )
  marks$event <- factor(words, words)
  list(
    ggplot2::geom_point(ggplot2::aes(fill = .data$event), marks, shape = 23, size = 2.6),
    ggplot2::scale_fill_manual(
      "Genome duplication", values = grDevices::hcl.colors(max(nrow(events), 2), "Set 2"),
      guide = ggplot2::guide_legend(ncol = 2, byrow = TRUE)
    )
  )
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

#' Gains and losses on each branch
#' @param nodes Data frame: `branch_changes()` and `tree_coordinates()`.
#' @inheritParams plot_tree
#' @return List: the `nodes`, with the `note` and `priority` of each, and the `layers`.
#' @noRd
changes_drawing <- function(nodes, type, numbers) {
  nodes$up <- nodes$gained + (type == "size") * nodes$expanded
  nodes$down <- nodes$lost + (type == "size") * nodes$contracted
  words <- if (type == "size") c("grew", "shrank") else c("gained", "lost")
  nodes$priority <- abs(nodes$up - nodes$down)
  nodes$note <- paste0(nodes$label, "  +", round(nodes$up), " -", round(nodes$down))
  branches <- nodes[!is.na(nodes$up), ]
  if (numbers) {
    counts <- data.frame(
      x = (branches$x + branches$from) / 2, y = branches$y,
      way = factor(rep(words, each = nrow(branches)), words),
      text = c(paste0("+", round(branches$up)), paste0("-", round(branches$down))),
      side = rep(c(-0.4, 1.4), each = nrow(branches))
    )
    return(list(nodes = nodes, layers = list(
      branch_layer(branches, colour = "grey30"),
      ggplot2::geom_text(
        ggplot2::aes(label = .data$text, colour = .data$way, vjust = .data$side), counts,
        size = number_size(nodes), key_glyph = "rect"
      ),
      ggplot2::scale_colour_manual(
        if (type == "size") "Classes that" else "Classes", values = plot_colours[1:2]
      )
    )))
  }
  reach <- max(branches$priority, 1)
  list(nodes = nodes, layers = list(
    branch_layer(branches[order(branches$priority), ], ggplot2::aes(
      colour = .data$up - .data$down, linewidth = .data$up + .data$down
    )),
    ggplot2::scale_colour_gradientn(
      paste("Classes", words[1], "less", words[2]), limits = c(-reach, reach),
      colours = c("#8C3400", plot_colours[2], "grey65", plot_colours[1], "#003A5C"),
      values = c(0, 0.35, 0.5, 0.65, 1), breaks = c(-1, 0, 1) * signif(0.65 * reach, 1),
      guide = ggplot2::guide_colourbar(order = 1)
    ),
    ggplot2::scale_linewidth(
      paste("Classes", words[1], "plus", words[2]),
      range = c(0.2, if (sum(nodes$tip) > 80) 1.5 else 2.4)
    )
  ))
}

#' One class's sizes
#' @param nodes Data frame: `ancestral_sizes()` and `tree_coordinates()`.
#' @param marked Data frame: the significant rows of `rapid_changes()`.
#' @inheritParams plot_tree
#' @return List, as from `changes_drawing()`.
#' @noRd
class_drawing <- function(nodes, marked, numbers, level) {
  nodes$copies <- as.character(round(nodes$size, ifelse(nodes$size < 10, 1, 0)))
  nodes$note <- paste0(nodes$label, "  (", nodes$copies, ")")
  nodes$priority <- replace(nodes$size * nodes$tip / (max(nodes$size) + 1), marked$node,
                            1 + abs(marked$change))
  nodes$label[nodes$tip] <- nodes$note[nodes$tip]
  marks <- nodes[marked$node, ]
  marks$way <- factor(marked$change > 0, c(TRUE, FALSE), c("grew", "shrank"))
  list(nodes = nodes, layers = list(
    branch_layer(
      nodes[!is.na(nodes$from), ], ggplot2::aes(colour = .data$size),
      linewidth = if (sum(nodes$tip) > 80) 0.5 else 1.1
    ),
    ggplot2::scale_colour_gradientn(
      "Copies", colours = c("grey82", plot_colours[c(6, 1)], "#001B2E")
    ),
    if (numbers) {
      ggplot2::geom_text(
        ggplot2::aes(label = .data$copies), nodes[!nodes$tip, ],
        hjust = 1.25, vjust = -0.6, size = number_size(nodes)
      )
    },
    if (nrow(marks) > 0) {
      list(
        ggplot2::geom_point(
          ggplot2::aes((.data$x + .data$from) / 2, shape = .data$way), marks,
          size = 2.6, fill = plot_colours[2], colour = "white"
        ),
        ggplot2::scale_shape_manual(
          paste0("At ", 100 * level, "% FDR"), values = c(grew = 24, shrank = 25)
        )
      )
    },
    ggplot2::ggtitle(paste("Class", nodes$class[1]))
  ))
}

#' @param nodes Data frame with a column `tip`.
#' @return Number: the size of the text on the branches.
#' @noRd
number_size <- function(nodes) min(3.2, max(2, 48 / sum(nodes$tip)))
