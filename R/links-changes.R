# Where on the tree modules were gained and lost.

#' @rdname class_modules
#' @param modules,object The result of `class_modules()`, or some of its rows.
#' @export
module_changes <- function(modules) {
  module_source(modules, needs_tree = TRUE)
  changes_in(module_history(modules))
}

#' @param history List from `module_history()`, with a tree.
#' @return Data frame, as `module_changes()` gives it.
#' @noRd
changes_in <- function(history) {
  phylo <- history$tree$phylo
  after <- t(history$size)
  before <- after - t(history$change)
  at <- which(after != before, arr.ind = TRUE)
  node <- unname(at[, 1])
  change <- ifelse(
    after[at] > before[at], ifelse(before[at] == 0, "gained", "expanded"),
    ifelse(after[at] == 0, "lost", "contracted")
  )
  ends <- lapply(clade_ends(history$tree), `[`, node)
  clade <- ends$first
  several <- ends$first != ends$last
  clade[several] <- paste(ends$first, "to", ends$last)[several]
  new_table(
    module = history$module[at[, 2]], node = node, label = node_labels(phylo)[node],
    change = replace(as.character(change), node == length(phylo$tip.label) + 1,
                     "at the root"),
    genomes = genomes_under(list(tree = phylo, tip = history$tree$tip))[node],
    clade = clade
  )
}

#' @rdname class_modules
#' @param ... Not used.
#' @export
summary.domainome_modules <- function(object, ...) {
  check_no_dots(...)
  history <- module_history(object)
  members <- unname(split(object$class, object$module))
  table <- new_table(
    module = history$module, classes = lengths(members),
    genomes = colSums(history$counts > 0)
  )
  if (!is.null(history$tree)) {
    changes <- changes_in(history)
    for (kind in c("gained", "lost")) {
      changed <- match(changes$module[changes$change == kind], table$module)
      table[[kind]] <- tabulate(changed, nrow(table))
    }
  }
  table$members <- vapply(members, function(classes) {
    toString(c(utils::head(classes, 3), if (length(classes) > 3) "..."))
  }, "")
  table
}

#' @inheritParams module_changes
#' @param needs_tree Logical: refuse modules that have no tree?
#' @return List: the `x`, `tree` and `links` that the modules came from.
#' @noRd
module_source <- function(modules, needs_tree = FALSE) {
  check_class(modules, "domainome_modules", "the result of class_modules()")
  source <- attr(modules, "source")
  if (is.null(source$x)) {
    fail(c(
      "These modules do not know their genomes.",
      i = "Give {.fn class_modules} the result of {.fn linked_classes} itself, or some of
           its rows, and not a copy that was read from a file."
    ))
  }
  if (needs_tree && is.null(source$tree)) {
    fail("These modules come from a comparison without a tree.")
  }
  source
}

#' @inheritParams module_changes
#' @return List: each `module`, rising; their `counts`, by genome and module; and with a
#'   `tree`, the `size` and `change` of `parsimony_sizes()`.
#' @noRd
module_history <- function(modules) {
  source <- module_source(modules)
  all <- as.matrix(source$x[, modules$class])
  members <- split(seq_len(nrow(modules)), modules$module)
  counts <- vapply(unname(members), function(classes) {
    cells <- all[, classes, drop = FALSE]
    sorted <- matrix(cells[order(row(cells), cells)], length(classes))
    sorted[length(classes) %/% 2 + 1, ]
  }, numeric(nrow(source$x)))
  history <- list(module = sort(unique(modules$module)), counts = counts)
  if (is.null(source$tree)) {
    return(history)
  }
  table <- list(tree = source$tree$phylo, tip = source$tree$tip)
  # An empty module goes along, since there may be no other.
  found <- lapply(parsimony_sizes(cbind(counts, 0), table), utils::head, -1)
  c(history, list(tree = source$tree), found)
}
