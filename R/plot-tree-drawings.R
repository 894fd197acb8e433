# What `plot_tree()` puts on the frame for all classes: the changes on each branch.

#' The two numbers of each branch, and what they mean
#' @param changes Data frame, from `branch_changes()`.
#' @param presence Logical: is the fit one of presence, which knows no sizes?
#' @param against String or `NULL`: the null of the rapid changes, if it is known.
#' @inheritParams plot_tree
#' @return List: the vectors `up` and `down`, the two `words` for them, the `title` that
#'   those complete, and lines of `caption`. With a genome duplication, also `doubled`.
#' @noRd
change_counts <- function(changes, type, level, presence, against = NULL) {
  words <- if (type == "size") c("expanded", "contracted") else c("gained", "lost")
  rate <- paste0(100 * level, "%")
  if (!is.null(changes[["rapid_expanded"]])) {
    list(
      up = changes$rapid_expanded, down = changes$rapid_contracted, words = words,
      doubled = changes[["rapid_doubled"]], title = "Classes significantly",
      caption = c(
        paste0("Only those significant at a false-discovery rate of ", rate, "."),
        paste0("Each changed more ", usual_words[against], ".", recycle0 = TRUE)
      )
    )
  } else if (type == "size") {
    list(
      up = pmax(changes$gained + changes$expanded - changes[["doubled"]] %||% 0, 0),
      down = changes$lost + changes$contracted, doubled = changes[["doubled"]],
      words = words, title = "Classes",
      caption = "All changes count, significant or not, including gains and losses."
    )
  } else {
    list(
      up = changes$gained, down = changes$lost, words = words, title = "Classes",
      caption = if (!presence) "Classes that only changed in size do not count."
    )
  }
}

#' Changes on each branch
#' @param nodes Data frame: `branch_changes()` and `tree_coordinates()`.
#' @param counts List, from `change_counts()`.
#' @param look List, from `tree_look()`.
#' @return List: the `nodes` and their `labels`, for `tree_labels()`; the `layers`; and
#'   the lines of the `caption`.
#' @noRd
changes_drawing <- function(nodes, counts, look) {
  nodes$up <- counts$up
  nodes$down <- counts$down
  nodes$doubled <- counts$doubled %||% 0
  nodes$priority <- nodes$up + nodes$down
  nodes$tier <- 1
  if (look$large) {
    changed <- round(nodes$up) + round(nodes$down) > 0 & !is.na(nodes$priority)
    nodes$tier <- ifelse(most_changed(nodes, changed), 1, 3)
  }
  nodes$thickness <- 0.15
  if (look$shaded) {
    most <- max(nodes$priority, 1, na.rm = TRUE)
    nodes$thickness <- 0.1 + 0.45 * sqrt(nodes$priority / most)
  }
  branches <- nodes[!is.na(nodes$from), ]
  meaning <- if (look$pies) {
    paste0("Classes %s (blue), %s (orange)", if (look$numbers) " and their sum")
  } else if (look$numbers) {
    "Classes %s (+) and %s (-) on the way to a node"
  }
  list(
    nodes = nodes, labels = change_labels(nodes, look),
    layers = if (look$shaded) {
      shaded_branches(branches, counts, if (look$large) c(0.2, 1.1) else c(0.25, 1.4))
    } else {
      plain_branches(branches, counts)
    },
    caption = c(
      sprintf(paste0(meaning, ".", recycle0 = TRUE), counts$words[1], counts$words[2]),
      counts$caption,
      if (look$numbers && any(nodes$doubled >= 0.5, na.rm = TRUE)) {
        "Those that a genome duplication explains are counted apart, as doubled."
      },
      if (look$large) "Where labels are left out, those shown changed most."
    )
  )
}

#' @param nodes Data frame with each node's `label`, `tip`, `up`, `down` and `doubled`.
#' @inheritParams changes_drawing
#' @return Data frame, from `label_table()`. Inner branches without change have no number.
#' @noRd
change_labels <- function(nodes, look) {
  total <- round(nodes$up) + round(nodes$down)
  changed <- !is.na(total) & total > 0
  written <- function(sign, count) {
    ifelse(look$numbers & (changed | nodes$tip), paste0(sign, format_count(count)), "")
  }
  doubled <- ifelse(
    look$numbers & (nodes$doubled >= 0.5) %in% TRUE,
    paste(format_count(nodes$doubled), "doubled"), ""
  )
  if (look$pies) {
    share <- ifelse(changed, nodes$up / (nodes$up + nodes$down), NA_real_)
    value <- trimws(paste(written("", total), sub("(.+)", "and \\1", doubled)))
    return(label_table(nodes$label, value, share = share))
  }
  label_table(nodes$label, doubled, written("+", nodes$up), written("-", nodes$down))
}

#' @param branches Data frame: the nodes but the root, with their `up` and `down`.
#' @inheritParams changes_drawing
#' @return List of ggplot2 components: grey branches, and a key to the labels' colours.
#' @noRd
plain_branches <- function(branches, counts) {
  key <- data.frame(x = branches$x[1], y = 1, way = factor(counts$words, counts$words))
  list(
    branch_layer(branches, colour = "grey30", linewidth = 0.4),
    ggplot2::geom_text(
      ggplot2::aes(colour = .data$way), key, label = "", key_glyph = "rect"
    ),
    ggplot2::scale_colour_manual(
      counts$title, values = plot_colours[1:2], guide = ggplot2::guide_legend(order = 1)
    )
  )
}

#' @inheritParams plain_branches
#' @param widths Numeric vector: the least and the greatest width of a line.
#' @return List of ggplot2 components: branches whose colour and width are their changes.
#' @noRd
shaded_branches <- function(branches, counts, widths) {
  net <- abs(branches$up - branches$down)
  reach <- max(net, 1)
  title <- function(joint) {
    paste0(counts$title, "\n", counts$words[1], " ", joint, " ", counts$words[2])
  }
  list(
    branch_layer(branches[order(net), ], ggplot2::aes(
      colour = .data$up - .data$down, linewidth = .data$up + .data$down
    )),
    ggplot2::scale_colour_gradientn(
      title("less"), limits = c(-reach, reach), labels = axis_labels,
      colours = c("#8C3400", plot_colours[2], "grey65", plot_colours[1], "#003A5C"),
      values = c(0, 0.35, 0.5, 0.65, 1),
      breaks = c(-1, 0, 1) * ceiling(signif(0.65 * reach, 1)),
      guide = ggplot2::guide_colourbar(order = 1)
    ),
    ggplot2::scale_linewidth(
      title("plus"), range = widths, labels = axis_labels,
      limits = c(0, max(branches$priority, 1)),
      breaks = function(limits) unique(floor(pretty(limits, 3))),
      guide = ggplot2::guide_legend(order = 2)
    )
  )
}
