# Finding nodes and clades in a checked `phylo`.

#' @param phylo A checked `phylo`.
#' @return List: for each node, the integer vector of the tips at or below it.
#' @noRd
tips_under <- function(phylo) {
  under <- c(as.list(seq_along(phylo$tip.label)), vector("list", phylo$Nnode))
  for (k in postorder_edges(phylo)) {
    ends <- phylo$edge[k, ]
    under[[ends[1]]] <- c(under[[ends[1]]], under[[ends[2]]])
  }
  under
}

#' @inheritParams tips_under
#' @param node Number.
#' @return Numeric vector: that node, and its ancestors up to the root.
#' @noRd
path_up <- function(phylo, node) {
  parent <- replace(rep(NA, nrow(phylo$edge) + 1), phylo$edge[, 2], phylo$edge[, 1])
  while (!is.na(above <- parent[node[length(node)]])) node <- c(node, above)
  node
}

#' @param names Character vector: tips or genomes; or else one node's label.
#' @param what String: whose names they are, to begin a sentence.
#' @param table List, from `tree_data()`.
#' @return Number: their last common ancestor. Further genomes below it get a note.
#' @noRd
named_node <- function(names, what, table) {
  phylo <- table$tree
  at <- table$tip[match(names, rownames(table$data))]
  if (identical(at, NA_integer_) && names %in% node_labels(phylo)) {
    return(match(names, node_labels(phylo)))
  }
  if (anyNA(at)) at[is.na(at)] <- match_tips(names[is.na(at)], phylo$tip.label)
  if (anyNA(at)) {
    fail("{what} has {.val {few(names[is.na(at)])}}, which {.arg tree} does not have.")
  }
  if (all(at == at[1])) {
    return(at[1])
  }
  node <- ape::getMRCA(phylo, unique(at))
  others <- setdiff(intersect(table$tip, tips_under(phylo)[[node]]), at)
  if (length(others) > 0) {
    inform("{what} also holds {.val {few(phylo$tip.label[others])}}.")
  }
  node
}

#' The nodes of the smallest clade that holds some tips
#' @param tips Any object: names of tips or of genomes.
#' @param name String: the clade's.
#' @inheritParams named_node
#' @return Integer vector.
#' @noRd
clade_nodes <- function(tips, name, table) {
  what <- cli::format_inline("Clade {.val {name}} of {.arg rates}")
  if (!is.atomic(tips) || length(tips) == 0) {
    fail("{what} must list tips, not {describe(tips)}.")
  }
  edges <- table$tree$edge[rev(postorder_edges(table$tree)), ]
  inside <- seq_len(nrow(edges) + 1) == named_node(unique(as_names(tips)), what, table)
  for (k in seq_len(nrow(edges))) {
    inside[edges[k, 2]] <- inside[edges[k, 2]] || inside[edges[k, 1]]
  }
  which(inside)
}

#' Read a tree whose branch lengths number the sets of rates, as for CAFE's `-y`
#' @param rates A `phylo`, or the path of one.
#' @inheritParams named_node
#' @return Double vector: the number of each node's branch in the table's tree, or `NA`.
#' @noRd
rate_numbers <- function(rates, table) {
  # CAFE takes such a tree without its semicolon.
  if (!inherits(rates, "phylo")) {
    rates <- tree_in_file(tree_path(rates), ends = c(";", ")"))
  }
  check_edges(rates)
  numbers <- rates$edge.length
  if (!is.numeric(numbers) || !all(is.finite(numbers) & numbers == round(numbers))) {
    fail("As a tree, {.arg rates} needs a whole number in place of each branch's length.")
  }
  genomes <- rownames(table$data)
  tips <- match_tips(genomes, unquote(rates$tip.label))
  if (anyNA(tips)) fail("{.arg rates} has no tip {.val {few(genomes[is.na(tips)])}}.")
  # A branch is known in both trees by the genomes that it leads to.
  leads_to <- function(phylo, tips) {
    lapply(tips_under(phylo), function(under) sort(match(under, tips)))
  }
  wanted <- leads_to(table$tree, table$tip)
  offered <- leads_to(rates, tips)[rates$edge[, 2]]
  at <- match(vapply(wanted, toString, ""), vapply(offered, toString, ""))
  for (clade in wanted[is.na(at) & lengths(wanted) %in% seq_len(length(genomes) - 1)]) {
    fail("{.arg rates} lacks the branch of {.arg tree} to {.val {few(genomes[clade])}}.")
  }
  replace(numbers[at], is.na(at), min(numbers))
}
