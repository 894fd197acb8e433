# A tree, as the core takes it.

#' Lay a tree out for the core
#'
#' Its places run from the leaves to the root. The two ends of an inner branch of
#' no length share a place. `table_layout()` adds the places of a table's steps.
#' @param phylo A checked `phylo`.
#' @param tip Integer vector: each genome's tip.
#' @param also Integer vector of nodes to keep though they have no genome; `TRUE` for all.
#' @param apart Numeric vector: nodes that need a place of their own.
#' @return List. For each place, its `parent` and its genome's `row`, both counted
#'   from 0; its `node`; its branch's `length`; the `copies` that a doubling there makes
#'   of one; and whether it is `midway`. For each node, its `place`, its `first` place,
#'   and whether it is `merged` with its parent. For each genome, its `side` of the
#'   root, from 0. No `steps`, and no `presence`.
#' @noRd
tree_layout <- function(phylo, tip, also = FALSE, apart = numeric()) {
  edges <- postorder_edges(phylo)
  child <- phylo$edge[edges, 2]
  nodes <- c(child, length(phylo$tip.label) + 1L)
  parent <- replace(nodes * NA, child, phylo$edge[edges, 1])
  span <- replace(nodes * 0, child, phylo$edge.length[edges])
  merged <- span == 0 & !is.na(parent) & seq_along(nodes) > length(phylo$tip.label)
  merged[apart] <- FALSE
  used <- replace(seq_along(nodes) %in% tip, also, TRUE)
  if (!all(used[seq_along(phylo$tip.label)])) {
    for (node in child) used[parent[node]] <- used[parent[node]] || used[node]
  } else {
    used[] <- TRUE
  }
  stand_in <- seq_along(nodes)
  for (node in rev(child[merged[child]])) stand_in[node] <- stand_in[parent[node]]

  kept <- nodes[used[nodes] & !merged[nodes]]
  place <- match(stand_in, kept)
  list(
    parent = c(place[parent[kept[-length(kept)]]], 0L) - 1L,
    row = match(kept, tip, nomatch = 0L) - 1L, node = kept, length = span[kept],
    copies = rep(1L, length(kept)), midway = logical(length(kept)), place = place,
    first = place, merged = merged, side = root_sides(phylo, tip, edges) - 1L,
    steps = step_table(), presence = FALSE
  )
}

#' @param layout List, from `table_layout()`.
#' @return Rising integer vector: the nodes whose branches have a length.
#' @noRd
rated_nodes <- function(layout) sort(unique(layout$node[layout$length > 0]))

#' @inheritParams rated_nodes
#' @return Integer vector: the place at which each genome is seen.
#' @noRd
genome_places <- function(layout) match(seq_len(max(layout$row) + 1) - 1, layout$row)

#' @inheritParams rated_nodes
#' @return Integer vector, by place: where its branch starts. The root starts at itself.
#' @noRd
branch_starts <- function(layout) {
  above <- layout$parent[layout$first[layout$node]] + 1L
  replace(above, above == 0, length(above))
}

#' @inheritParams rated_nodes
#' @return List of integer vectors: the places of the `tips` that have a genome, as they
#'   truly are, and of the `inner` nodes.
#' @noRd
node_places <- function(layout) {
  tips <- layout$place[layout$node[genome_places(layout)]]
  list(tips = tips, inner = setdiff(layout$place[layout$node], tips))
}

#' @param phylo A checked `phylo`.
#' @return Integer vector: its edges, each before the one that leads to it.
#' @noRd
postorder_edges <- function(phylo) {
  attr(phylo, "order") <- NULL
  ape::reorder.phylo(phylo, "postorder", index.only = TRUE)
}

#' @param phylo A checked `phylo`.
#' @return Double vector: each node's distance from the root.
#' @noRd
node_depths <- function(phylo) {
  attr(phylo, "order") <- NULL
  ape::node.depth.edgelength(phylo)
}
