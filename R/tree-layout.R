# A tree and its rates, as the core takes them.

#' Lay a tree out for the core
#'
#' Its places run from the leaves to the root. The two ends of an inner branch of
#' no length share a place. `table_layout()` adds the places of a table's steps.
#' @param phylo A checked `phylo`.
#' @param tip Integer vector: each genome's tip.
#' @param whole Logical: keep the clades that have no genome?
#' @param apart Numeric vector: nodes that need a place of their own.
#' @return List. For each place, its `parent` and its genome's `row`, both counted
#'   from 0; its `node`; its branch's `length`; the `copies` that a doubling there makes
#'   of one; and whether it is `midway`. For each node, its `place`, its `first` place,
#'   and whether it is `merged` with its parent. For each genome, its `side` of the
#'   root, from 0. No `steps`.
#' @noRd
tree_layout <- function(phylo, tip, whole = FALSE, apart = numeric()) {
  edges <- postorder_edges(phylo)
  child <- phylo$edge[edges, 2]
  nodes <- c(child, length(phylo$tip.label) + 1L)
  parent <- replace(nodes * NA, child, phylo$edge[edges, 1])
  span <- replace(nodes * 0, child, phylo$edge.length[edges])
  merged <- span == 0 & !is.na(parent) & seq_along(nodes) > length(phylo$tip.label)
  merged[apart] <- FALSE
  used <- whole | seq_along(nodes) %in% tip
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
    steps = step_table()
  )
}

#' @param layout List, from `table_layout()`.
#' @return Rising integer vector: the nodes whose branches have a length.
#' @noRd
rated_nodes <- function(layout) sort(unique(layout$node[layout$length > 0]))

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
#' the root's odds. Steps are alike in all categories.
#' @param rates List, from `model_rates()`. In a search, its `steps` are amounts, named by
#'   term, that stand in for the layout's.
#' @param layout List, from `table_layout()`.
#' @return List: the categories' `weights`; `amounts`, an array of rate times
#'   length by rate, place and category; and the layout's `copies`.
#' @noRd
tree_process <- function(rates, layout) {
  base <- rates$branches[, rates$group[layout$node], drop = FALSE] *
    rep(layout$length, each = 3)
  law <- root_law(rates$root)
  own_root <- "tail" %in% rownames(rates$categories)
  steps <- unname(c(rates$steps, numeric())[layout$steps$term])
  steps[is.na(steps)] <- layout$steps$amount[is.na(steps)]
  cells <- step_cells(layout$steps)
  amounts <- vapply(seq_len(ncol(rates$categories)), function(k) {
    amounts <- base * rates$categories["speed", k] *
      c(1, rates$categories["expansion", k], 1)
    root <- law * if (own_root) rates$categories[c("ancestry", "tail"), k] else 1
    amounts[, ncol(base)] <- c(root[1], log1p(root[2]), 0)
    amounts[cells] <- steps
    amounts * c(rates$categories["size", k], 1, 1)
  }, base)
  if (!isTRUE(all(amounts == 0 | amounts >= 1e-50 & amounts <= 1e12))) {
    fail(
      "Each rate times its branch's length must be 0, or from 1e-50 to 1e12.",
      class = "domainome_out_of_reach"
    )
  }
  list(
    amounts = amounts, weights = rates$prior %||% rates$categories["weight", ],
    copies = layout$copies
  )
}

#' Carry derivatives back through `tree_process()`
#' @param score Double vector: derivatives by the logarithms of the amounts.
#' @inheritParams tree_process
#' @return List of derivatives by logarithms, shaped as in `rates`: `branches`,
#'   `steps`, `root`, and `categories`, whose weights are left at 0.
#' @noRd
rate_scores <- function(score, rates, layout) {
  places <- length(layout$node)
  score <- array(score, c(3, places, ncol(rates$categories)))
  odds <- prod(rates$root)
  by_gain <- score[1, places, ]
  by_mean <- sum(score[1:2, places, ])
  if (odds > 0) by_mean <- by_mean * odds / (1 + odds) / log1p(odds)
  root <- c(by_mean, by_mean - sum(by_gain))
  moved <- match(names(rates$steps), layout$steps$term)
  steps <- rowSums(score, dims = 2)[step_cells(layout$steps)[moved]]
  score[, layout$length == 0, ] <- 0
  sums <- rowsum(t(rowSums(score, dims = 2)), rates$group[layout$node])
  branches <- 0 * rates$branches
  branches[, as.integer(rownames(sums))] <- t(sums)
  by_rate <- colSums(aperm(score, c(2, 1, 3)))
  list(branches = branches, steps = steps, root = root, categories = rbind(
    weight = 0, speed = colSums(by_rate), size = by_rate[1, ] + by_gain,
    expansion = by_rate[2, ]
  ))
}
