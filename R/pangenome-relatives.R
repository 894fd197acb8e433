# Groups of close relatives, each of which counts as one genome of a pangenome.

#' Group genomes around centres, each the farthest from those before it
#'
#' A copy of a genome is never the farthest, so copies change no other genome's group.
#' @inheritParams fit_pangenome
#' @param genomes Character vector of names.
#' @return List of integer vectors: each genome's `group`, and its `place` among the tips.
#' @noRd
group_relatives <- function(tree, genomes, radius) {
  if (is.null(tree)) {
    return(list(group = seq_along(genomes), place = seq_along(genomes)))
  }
  if (rlang::is_string(tree)) tree <- read_tree(tree)
  # Only distances are used, so an unrooted tree needs no note.
  if (inherits(tree, "phylo")) tree$root.edge <- 0
  matched <- match_tree(tree, genomes)
  tips <- tips_in_order(matched$phylo)
  place <- match(matched$tip, tips$tip)
  # Genomes are taken in the tree's order, so that the table's order breaks no ties.
  places <- sort(place)
  distances <- function(from) tip_distances(tips, places[from])[places]
  # Distances are differences of depths, so those below this are rounding errors.
  reach <- 1e-12 * max(tips$depth)
  nearest <- distances(which.max(distances(1)))
  group <- rep(1L, length(genomes))
  while (max(nearest) > reach) {
    if (max(group) == 3) reach <- max(reach, radius * max(nearest))
    offered <- distances(which.max(nearest))
    group[offered < nearest] <- max(group) + 1L
    nearest <- pmin(nearest, offered)
  }
  if (max(group) < 4) {
    fail("A pangenome's curve needs four different genomes or more, but the branch lengths
          of {.arg tree} tell only {max(group)} apart.")
  }
  list(group = group[match(place, places)], place = place)
}

#' @param phylo A checked `phylo`.
#' @return List: each `tip`, in an order in which the tree can be drawn; its `depth` below
#'   the root; and `fork`, the depth at which it parts from the next.
#' @noRd
tips_in_order <- function(phylo) {
  attr(phylo, "order") <- NULL
  phylo <- ape::reorder.phylo(phylo, "cladewise")
  depth <- ape::node.depth.edgelength(phylo)
  ends <- which(phylo$edge[, 2] <= length(phylo$tip.label))
  tip <- phylo$edge[ends, 2]
  # The edge after a tip's starts at the fork between that tip and the next.
  forks <- phylo$edge[ends[-length(ends)] + 1, 1]
  list(tip = tip, depth = depth[tip], fork = depth[forks])
}

#' Distances along the tree from one tip, with no matrix of all pairs
#' @param tips List from `tips_in_order()`.
#' @param from Number: a place in that order.
#' @return Double vector, in that order.
#' @noRd
tip_distances <- function(tips, from) {
  before <- seq_along(tips$fork) < from
  # Two tips part at the shallowest fork between them.
  parting <- c(
    rev(cummin(rev(tips$fork[before]))), tips$depth[from], cummin(tips$fork[!before])
  )
  tips$depth + tips$depth[from] - 2 * parting
}

#' The mean tally of panels that have one genome from each group
#'
#' The panels step evenly through each group, so nothing is random.
#' @inheritParams tally_genomes
#' @param relatives List from `group_relatives()`.
#' @return List: a tally of presences, in which a group is a genome.
#' @noRd
tally_groups <- function(presence, relatives) {
  members <- order(relatives$group, relatives$place)
  sizes <- tabulate(relatives$group)
  panels <- pangenome_settings$panels
  # Columns of a sparse matrix are quicker to take than rows.
  by_genome <- Matrix::t(presence)
  total <- list(spectrum = 0, none = 0, own = NULL)
  for (step in (seq_len(panels) - 0.5) / panels) {
    chosen <- members[cumsum(sizes) - sizes + ceiling(step * sizes)]
    tally <- tally_genomes(Matrix::t(by_genome[, chosen]))
    total$spectrum <- total$spectrum + tally$spectrum
    total$own <- if (is.null(total$own)) tally$own else total$own + tally$own
  }
  lapply(total, `/`, panels)
}
