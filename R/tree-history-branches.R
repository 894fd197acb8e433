# The branches to which a history gives rates: those of the genomes' own tree.

#' Find the tree of the genomes within the user's
#'
#' Its root is their last common ancestor. A run of edges that only tips without a genome
#' leave is one branch, named after its lowest node. Nothing happens above the root, and a
#' lineage that leaves there is taken to start from the root, as far from it as it is.
#' @param table List, as from `tree_data()`.
#' @return List: the `root`; the lowest `node` of each branch, and its length as its
#'   `span`; each node's `group`, which is 1 off that tree and else 1 plus its branch's
#'   number; the edges' `lengths` as the model has them; and those lengths `joined`, with
#'   all of a branch on its lowest edge.
#' @noRd
history_branches <- function(table) {
  phylo <- table$tree
  edges <- postorder_edges(phylo)
  above <- phylo$edge[, 1]
  below <- phylo$edge[, 2]
  genomes <- genomes_under(table)
  on_stem <- genomes == length(table$tip)
  rated <- genomes[below] > 0 & !on_stem[below]
  # An event's `at` is a share of its own edge, so that edge stays a branch by itself.
  ends <- tabulate(above[rated], length(genomes)) != 1
  ends[phylo$edge[rated & below %in% event_table(table)$node, ]] <- TRUE
  lowest <- seq_along(genomes)
  for (edge in edges[rated[edges] & !ends[above[edges]]]) {
    lowest[above[edge]] <- lowest[below[edge]]
  }
  node <- sort(unique(lowest[below[rated]]))
  span <- c(rowsum(phylo$edge.length[rated], lowest[below[rated]]))
  if (all(span == 0)) fail("The branches of {.arg tree} all have length 0.")
  added <- pmax(setting("shortest_branch") * mean(span) - span, 0)

  depths <- node_depths(phylo)
  root <- genomes_root(table)
  lengths <- phylo$edge.length + on_stem[above] * (depths[root] - depths[above])
  lengths[on_stem[below]] <- 0
  last <- match(node, below)
  lengths[last] <- lengths[last] + added
  list(
    root = root, node = node, span = span + added,
    group = match(lowest, node, nomatch = 0L) + 1L, lengths = lengths,
    joined = replace(lengths * !rated, last, span + added)
  )
}

#' @param table List, as from `tree_data()`.
#' @param edges Integer vector, from `postorder_edges()`.
#' @return Integer vector: the number of genomes at or below each node.
#' @noRd
genomes_under <- function(table, edges = postorder_edges(table$tree)) {
  edge <- table$tree$edge[edges, , drop = FALSE]
  genomes <- tabulate(table$tip, nrow(edge) + 1)
  for (k in seq_len(nrow(edge))) {
    genomes[edge[k, 1]] <- genomes[edge[k, 1]] + genomes[edge[k, 2]]
  }
  genomes
}

#' @inheritParams genomes_under
#' @return Number: the node of the genomes' last common ancestor.
#' @noRd
genomes_root <- function(table) {
  on_stem <- genomes_under(table) == length(table$tip)
  setdiff(which(on_stem), table$tree$edge[on_stem[table$tree$edge[, 2]], 1])
}
