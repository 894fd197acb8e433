# Ancestors' sizes that need the fewest changes of one copy.

#' @param counts Matrix, with a row for each genome.
#' @param table List, from `tree_data()`.
#' @return List: each `node` that has a genome at or below it, and two matrices by class
#'   and such node: the `size`, and its `change` from the parent's. The root's is from
#'   none.
#' @noRd
seen_parsimony <- function(counts, table) {
  postorder <- postorder_edges(table$tree)
  nodes <- which(genomes_under(table, postorder) > 0)
  edge <- matrix(match(table$tree$edge[postorder, ], nodes), ncol = 2)
  edge <- edge[!is.na(edge[, 2]), , drop = FALSE]
  low <- high <- matrix(0, ncol(counts), length(nodes))
  low[, match(table$tip, nodes)] <- high[, match(table$tip, nodes)] <- t(counts)
  children <- split(edge[, 2], factor(edge[, 1], seq_along(nodes)))
  for (node in unique(edge[, 1], fromLast = TRUE)) {
    below <- children[[node]]
    # The best sizes lie between the two middle ends of the children's ranges.
    ends <- cbind(low[, below, drop = FALSE], high[, below, drop = FALSE])
    ends <- matrix(ends[order(row(ends), ends)], ncol = nrow(ends))
    low[, node] <- ends[length(below), ]
    high[, node] <- ends[length(below) + 1, ]
  }
  size <- change <- low
  for (k in rev(seq_len(nrow(edge)))) {
    node <- edge[k, 2]
    above <- size[, edge[k, 1]]
    size[, node] <- pmin(pmax(above, low[, node]), high[, node])
    change[, node] <- size[, node] - above
  }
  list(node = nodes, size = size, change = change)
}

#' The same for every node. One without a genome stays as its parent is.
#' @inheritParams seen_parsimony
#' @return List of two matrices, by class and node: `size` and `change`.
#' @noRd
parsimony_sizes <- function(counts, table) {
  seen <- seen_parsimony(counts, table)
  edge <- table$tree$edge[rev(postorder_edges(table$tree)), , drop = FALSE]
  own <- nearest <- match(seq_len(nrow(edge) + 1), seen$node)
  for (k in which(is.na(own[edge[, 2]]))) nearest[edge[k, 2]] <- nearest[edge[k, 1]]
  change <- seen$change[, nearest, drop = FALSE]
  change[, is.na(own)] <- 0
  list(size = seen$size[, nearest, drop = FALSE], change = change)
}

#' The same, as the core gives ancestors
#' @inheritParams seen_parsimony
#' @param classes Integer vector of positions.
#' @return Array by the fields of `ancestral_sizes()`, node and class.
#' @noRd
parsimony_fields <- function(table, classes) {
  nodes <- nrow(table$tree$edge) + 1
  fields <- array(0, c(length(ancestor_fields), nodes, length(classes)))
  rownames(fields) <- ancestor_fields
  if (length(classes) == 0) {
    return(fields)
  }
  found <- parsimony_sizes(as.matrix(table$data$counts[, classes, drop = FALSE]), table)
  size <- c(t(found$size))
  above <- size - c(t(found$change))
  fields[] <- rbind(
    size = size, present = size > 0, gained = above == 0 & size > 0,
    lost = above > 0 & size == 0, expanded = above > 0 & size > above,
    contracted = size > 0 & size < above, size_low = size, size_high = size
  )[ancestor_fields, ]
  fields
}
