#' @rdname fit_history
#' @export
print.domainome_history <- function(x, ...) {
  print_heading("A history on a tree", table_size(x$data))
  changes <- described_changes(x)
  tips <- length(x$tree$tip.label)
  sizes <- genome_sizes(x$data)
  say("", paste0(
    "Genomes have ", format_count(min(sizes)), " to ", format_count(max(sizes)),
    " copies. The deepest ancestors had:"
  ))
  inner <- changes[-seq_len(tips), ]
  print_rows(utils::head(inner[order(-inner$tips), ], 5), function(rows) {
    list(
      n = format_count(rows$n),
      range = paste(format_count(rows$n_low), "to", format_count(rows$n_high)),
      classes = format_count(rows$classes)
    )
  })
  say("", "The largest changes, in copies and in classes, were on the branches to:")
  largest <- utils::head(order(-abs(changes$net), na.last = NA), 5)
  print_rows(changes[largest, ], function(rows) {
    c(
      list(n = paste0(ifelse(rows$net < 0, "-", "+"), format_count(abs(rows$net)))),
      lapply(rows[c("gained", "lost", "expanded", "contracted")], format_count)
    )
  })
  doubts <- c(history_doubts(x, changes), sway_notes(x))
  say(
    "", if (length(doubts) > 0) c("Take care:", paste("*", doubts), ""),
    paste0(
      "Learnt: rates for ", counted(length(x$spec$place), "branch", "branches"), ", and ",
      counted(ncol(x$posterior), "category", "categories"), " of classes."
    ),
    fit_assumptions(x), event_notes(x),
    "Next: plot_tree(), branch_changes(), class_rates(), rapid_changes(),
     goodness_of_fit()"
  )
  invisible(x)
}

#' @param history A `domainome_history`.
#' @param width Number of characters that a tip may take in a clade's name.
#' @return Data frame: its `changes`, with each node's `parent`, the `net` change in its
#'   copies, its number of `tips`, and a `name` by which a reader can find it.
#' @noRd
described_changes <- function(history, width = 14) {
  changes <- history$changes
  tree <- history$tree
  changes$parent <- tree$edge[match(changes$node, tree$edge[, 2]), 1]
  changes$net <- changes$n - changes$n[changes$parent]
  changes$tips <- as.numeric(changes$node <= length(tree$tip.label))
  first <- last <- ifelse(changes$tips > 0, changes$label, NA)
  for (edge in postorder_edges(tree)) {
    ends <- tree$edge[edge, ]
    changes$tips[ends[1]] <- changes$tips[ends[1]] + changes$tips[ends[2]]
    if (is.na(first[ends[1]])) first[ends[1]] <- first[ends[2]]
    last[ends[1]] <- last[ends[2]]
  }
  unnamed <- changes$label == paste0("node", changes$node)
  changes$name <- ifelse(
    unnamed,
    paste0(changes$label, " (", strtrim(first, width), ", ", strtrim(last, width), ")"),
    changes$label
  )
  root <- is.na(changes$parent) & changes$label != "root"
  changes$name[root] <- paste(changes$label[root], "(the root)")
  changes
}

#' @param rows Data frame: some of `described_changes()`.
#' @param columns Function of `rows`, giving a named list of character vectors.
#' @return `NULL`.
#' @noRd
print_rows <- function(rows, columns) {
  shown <- do.call(cbind, columns(rows))
  rownames(shown) <- paste(" ", rows$name)
  print(shown, quote = FALSE, right = TRUE)
}

#' @inheritParams described_changes
#' @param changes Data frame, from `described_changes()`.
#' @return Character vector: a sentence for each thing that the table leaves open.
#' @noRd
history_doubts <- function(history, changes) {
  root <- changes[is.na(changes$parent), ]
  below <- changes[changes$parent %in% root$node, ]
  # The root could be nearer to the child than to its own estimate.
  halfway <- (below$n + root$n) / 2
  movable <- below$name[
    abs(below$net) > 0.03 * root$n & halfway > root$n_low & halfway < root$n_high
  ]
  inner <- changes$node[-seq_along(history$tree$tip.label)]
  oversize <- oversize_note(largest_ancestor(changes$n, history), history, 1.1)
  vague <- changes$n_high > 1.5 * changes$n_low
  others <- sum(vague[setdiff(inner, root$node)])
  c(
    if (vague[root$node]) {
      paste0(
        "The root is not determined: it may have had from ", format_count(root$n_low),
        " to ", format_count(root$n_high), " copies. An outgroup would help."
      )
    },
    if (length(movable) > 0) {
      paste0(
        "The change on the way to ", paste(movable, collapse = " or "), " could as well ",
        "belong to ", if (nrow(below) > 2) "another" else "the other",
        " branch at the root, in the opposite direction."
      )
    },
    if (others > 0) {
      paste("The range of", counted(others, "ancestor"), "below the root spans a factor",
            "of 1.5 or more.")
    },
    if (!is.null(oversize)) {
      paste(oversize, "Only a penalty may be keeping it from growing further.")
    },
    if (length(history$doubled) > 0) {
      paste0(
        "Many single copies doubled on the way to ",
        cli::format_inline("{few(changes$name[history$doubled])}"),
        ". find_duplications() tests for a genome duplication."
      )
    },
    if (history$status != "converged") "The search was still gaining when it was stopped."
  )
}
