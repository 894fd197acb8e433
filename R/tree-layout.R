# A tree and its rates, as the core takes them.

#' Lay a tree out for the core
#'
#' Its places run from the leaves to the root. The two ends of an inner branch of
#' no length share a place, and an incomplete genome hangs below its tip, on a
#' branch that only loses copies.
#' @param phylo A checked `phylo`.
#' @param tip Integer vector: each genome's tip.
#' @param completeness Double vector, for each genome.
#' @param whole Logical: keep the clades that have no genome?
#' @return List. For each place, its `parent` and its genome's `row`, both counted
#'   from 0; its `node`, its branch's `length`, and the `thinning` of a genome. For
#'   each node, its `place`, and whether it is `merged` with its parent. For each genome,
#'   its `side` of the root, from 0.
#' @noRd
tree_layout <- function(phylo, tip, completeness = rep(1, length(tip)), whole = FALSE) {
  edges <- postorder_edges(phylo)
  child <- phylo$edge[edges, 2]
  nodes <- c(child, length(phylo$tip.label) + 1L)
  parent <- replace(nodes * NA, child, phylo$edge[edges, 1])
  span <- replace(nodes * 0, child, phylo$edge.length[edges])
  merged <- span == 0 & !is.na(parent) & seq_along(nodes) > length(phylo$tip.label)
  used <- whole | seq_along(nodes) %in% tip
  if (!all(used[seq_along(phylo$tip.label)])) {
    for (node in child) used[parent[node]] <- used[parent[node]] || used[node]
  } else {
    used[] <- TRUE
  }
  stand_in <- seq_along(nodes)
  for (node in rev(child[merged[child]])) stand_in[node] <- stand_in[parent[node]]

  draft <- which(completeness < 1)
  kept <- nodes[used[nodes] & !merged[nodes]]
  place <- match(stand_in, kept) + length(draft)
  row <- match(kept, replace(tip, draft, 0L), nomatch = 0L)
  list(
    parent = c(place[tip[draft]], place[parent[kept[-length(kept)]]], 0L) - 1L,
    row = c(draft, row) - 1L, node = c(tip[draft], kept),
    length = c(numeric(length(draft)), span[kept]),
    thinning = c(-log(completeness[draft]), numeric(length(kept))),
    place = place, merged = merged, side = root_sides(phylo, tip, edges) - 1L
  )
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

#' The root's law, in terms that stay finite at its logarithmic limit
#' @param root Double vector: its mean and dispersion.
#' @return Double vector: its origins, which is minus the log-probability of no copy, and
#'   the odds of one copy more, which is the mean times the dispersion.
#' @noRd
root_law <- function(root) {
  odds <- prod(root)
  c(root[[1]] * if (odds > 0) log1p(odds) / odds else 1, odds)
}

#' @param law Double vector, from `root_law()`.
#' @return Double vector: the root's mean and dispersion.
#' @noRd
root_moments <- function(law) {
  mean <- law[[1]] * if (law[[2]] > 0) law[[2]] / log1p(law[[2]]) else 1
  c(mean, law[[2]] / mean)
}

#' Turn rates into what happens on each branch
#'
#' The root's law is that of gain and duplication from none. A category's speed
#' multiplies all three rates, its expansion the duplication, and its size the gain,
#' at the root too. In a history, its ancestry multiplies the root's origins, and its tail
#' the root's odds.
#' @param rates List, from `model_rates()`.
#' @param layout List, from `tree_layout()`.
#' @return List: the categories' `weights`, and `amounts`, an array of rate times
#'   length by rate, place and category.
#' @noRd
tree_process <- function(rates, layout) {
  base <- rates$branches[, rates$group[layout$node], drop = FALSE] *
    rep(layout$length, each = 3)
  law <- root_law(rates$root)
  own_root <- "tail" %in% rownames(rates$categories)
  amounts <- vapply(seq_len(ncol(rates$categories)), function(k) {
    amounts <- base * rates$categories["speed", k] *
      c(1, rates$categories["expansion", k], 1)
    root <- law * if (own_root) rates$categories[c("ancestry", "tail"), k] else 1
    amounts[, ncol(base)] <- c(root[1], log1p(root[2]), 0)
    amounts[3, ] <- amounts[3, ] + layout$thinning
    amounts * c(rates$categories["size", k], 1, 1)
  }, base)
  if (!isTRUE(all(amounts == 0 | amounts >= 1e-50 & amounts <= 1e12))) {
    fail(
      "Each rate times its branch's length must be 0, or from 1e-50 to 1e12.",
      class = "domainome_out_of_reach"
    )
  }
  list(amounts = amounts, weights = rates$prior %||% rates$categories["weight", ])
}

#' Carry derivatives back through `tree_process()`
#' @param score Double vector: derivatives by the logarithms of the amounts.
#' @inheritParams tree_process
#' @return List of derivatives by logarithms, shaped as in `rates`: `branches`,
#'   `root`, and `categories`, whose weights are left at 0.
#' @noRd
rate_scores <- function(score, rates, layout) {
  places <- length(layout$node)
  score <- array(score, c(3, places, ncol(rates$categories)))
  odds <- prod(rates$root)
  by_gain <- score[1, places, ]
  by_mean <- sum(score[1:2, places, ])
  if (odds > 0) by_mean <- by_mean * odds / (1 + odds) / log1p(odds)
  root <- c(by_mean, by_mean - sum(by_gain))
  score[, layout$length == 0, ] <- 0
  sums <- rowsum(t(rowSums(score, dims = 2)), rates$group[layout$node])
  branches <- 0 * rates$branches
  branches[, as.integer(rownames(sums))] <- t(sums)
  by_rate <- colSums(aperm(score, c(2, 1, 3)))
  list(branches = branches, root = root, categories = rbind(
    weight = 0, speed = colSums(by_rate), size = by_rate[1, ] + by_gain,
    expansion = by_rate[2, ]
  ))
}
