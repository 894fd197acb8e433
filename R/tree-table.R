# A table that is to be fitted on a tree.

#' Check what a fit is given, and look its table over
#' @inheritParams fit_tree
#' @param estimated Character vector: the qualities to estimate, beside those given as
#'   `"estimate"`. A column of metadata with that name is taken as a column.
#' @inheritParams find_filter
#' @inheritParams resolve_presence
#' @return List: the fields of `tree_data()` and `find_filter()`, whether `min_copies` was
#'   `found`, which of `completeness` and `surplus` are `estimated`, and what may `sway` a
#'   fit: the positions of `classes`, and of `inflated` and `depleted` genomes. Steps that
#'   are to be estimated have their first values.
#' @noRd
table_to_fit <- function(x, tree, min_copies = "auto", spanning = "auto",
                         completeness = NULL, surplus = NULL, duplications = NULL,
                         estimated = character(), least = least_total,
                         presence = FALSE) {
  presence <- resolve_presence(presence, check_genomes(x))
  quality <- list(completeness = completeness, surplus = surplus)
  if (!"estimate" %in% names(x$genomes)) {
    estimated <- c(estimated, names(which(vapply(quality, identical, NA, "estimate"))))
  }
  quality[estimated] <- list(NULL)
  if (presence && "surplus" %in% estimated) {
    caution_no_copies("no surplus is estimated")
    estimated <- setdiff(estimated, "surplus")
  }
  table <- tree_data(
    x, tree, quality$completeness, quality$surplus, duplications, presence
  )
  x <- table$data
  if (nrow(x) < 2) fail("{.arg x} needs two genomes or more.")
  if (length(x$counts@x) == 0) fail("{.arg x} has no copies of any class.")
  names(table$completeness) <- names(table$surplus) <- rownames(x)
  given <- table
  table <- with_first_steps(c(
    table, find_filter(table, min_copies, spanning, least),
    list(min_copies_found = identical(min_copies, "auto"), estimated = estimated)
  ))
  table$sway <- list(
    classes = swaying_classes(table), depleted = depleted_genomes(x, given$completeness),
    inflated = inflated_genomes(x, (1 + given$surplus) * event_growth(table)[table$tip])
  )
  table
}

#' The same, for a history
#'
#' Its filter may have left many stray classes, and classes that would sway its rates are
#' set aside.
#' @param ... Arguments of `table_to_fit()`.
#' @return List, from `table_to_fit()`.
#' @noRd
table_for_history <- function(...) {
  table <- without_swaying(table_to_fit(..., least = least_whole_total))
  notes <- c(sway_notes(table), if (has_few_classes(table)) few_classes_note(table))
  for (note in notes) inform("{note}")
  table
}

#' @param table List, from `table_to_fit()`.
#' @return `table`, with the classes that sway it set aside.
#' @noRd
without_swaying <- function(table) {
  table$aside$swaying <- setdiff(table$sway$classes, table$aside$stray)
  table
}

#' @param tree List, from `match_tree()`.
#' @return List of character vectors: the `first` and the `last` genome below each node.
#' @noRd
clade_ends <- function(tree) {
  edge <- tree$phylo$edge[postorder_edges(tree$phylo), , drop = FALSE]
  first <- last <- rep(NA_character_, nrow(edge) + 1)
  first[tree$tip] <- last[tree$tip] <- tree$phylo$tip.label[tree$tip]
  for (k in seq_len(nrow(edge))) {
    if (is.na(first[edge[k, 1]])) first[edge[k, 1]] <- first[edge[k, 2]]
    if (!is.na(last[edge[k, 2]])) last[edge[k, 1]] <- last[edge[k, 2]]
  }
  list(first = first, last = last)
}
