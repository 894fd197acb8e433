#' @rdname fit_history
#' @export
print.domainome_history <- function(x, ...) {
  presence <- is_presence(x)
  print_heading(
    if (presence) "A history of presence and absence" else "A history on a tree",
    table_size(x$data)
  )
  changes <- described_changes(x)
  sizes <- genome_sizes(x$data)
  say("", paste0(
    "Genomes have ", format_count(min(sizes)), " to ", format_count(max(sizes)),
    " ", size_unit(x), ". The deepest ancestors had:"
  ))
  inner <- changes[changes$is_ancestor, ]
  print_rows(utils::head(inner[order(-inner$genomes), ], 5), function(rows) {
    range <- list(paste(format_count(rows$n_low), "to", format_count(rows$n_high)))
    names(range) <- if (is_stored_history(x)) "range" else "95% range"
    c(
      list(n = format_count(rows$n)), if (!has_few_classes(x)) range,
      if (!presence) list(classes = format_count(rows$classes))
    )
  })
  say("", paste0(
    "The largest changes", if (!presence) ", in copies and in classes,",
    " were on the branches to:"
  ))
  kinds <- if (presence) c("gained", "lost") else change_fields
  print_rows(largest_changes(changes, 5), function(rows) {
    c(
      list(n = paste0(ifelse(rows$net < 0, "-", "+"), format_count(abs(rows$net)))),
      lapply(rows[kinds], format_count)
    )
  })
  doubts <- c(history_doubts(x, changes), sway_notes(x))
  say(
    "", if (length(doubts) > 0) c("Take care:", paste("*", doubts), ""),
    paste0(
      "Learnt: rates for ", counted(length(x$spec$node), "branch", "branches"), ", and ",
      counted(ncol(x$posterior), "category", "categories"), " of classes."
    ),
    fit_assumptions(x), event_notes(x),
    "Next: plot_tree(), branch_changes(), class_rates(), rapid_changes(),
     goodness_of_fit()"
  )
  invisible(x)
}

#' @param history A `domainome_tree_fit`, with its `changes`.
#' @param width Number of characters that a tip may take in a clade's name.
#' @return Data frame: its `changes`, with each node's `parent`; the number of `genomes`
#'   at or below it; whether it `is_root`, their last common ancestor; whether its branch
#'   `is_seen`, on the way from there to a genome; whether it `is_ancestor`, an inner node
#'   of either kind; the `net` change in its copies; and a `name` by which a reader can
#'   find it.
#' @noRd
described_changes <- function(history, width = 14) {
  changes <- history$changes
  tree <- history$tree
  changes$parent <- tree$edge[match(changes$node, tree$edge[, 2]), 1]
  changes$genomes <- genomes_under(history)
  changes$is_root <- changes$node == genomes_root(history)
  changes$is_seen <- changes$genomes > 0 & changes$genomes < length(history$tip)
  changes$is_ancestor <- changes$is_root |
    changes$is_seen & !changes$node %in% history$tip
  changes$net <- changes$n - changes$n[changes$parent]
  ends <- lapply(clade_ends(list(phylo = tree, tip = history$tip)), strtrim, width)
  unnamed <- changes$label == paste0("node", changes$node) & changes$genomes > 0
  changes$name <- ifelse(
    unnamed, paste0(changes$label, " (", ends$first, ", ", ends$last, ")"), changes$label
  )
  root <- changes$is_root & changes$label != "root"
  changes$name[root] <- paste(
    changes$label[root],
    ifelse(is.na(changes$parent[root]), "(the root)", "(all genomes)")
  )
  changes
}

#' @param changes Data frame, from `described_changes()`.
#' @param count Number of branches.
#' @return Data frame: the rows of those that lead to a genome and changed most.
#' @noRd
largest_changes <- function(changes, count) {
  seen <- changes[changes$is_seen, ]
  utils::head(seen[order(-abs(seen$net)), ], count)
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
