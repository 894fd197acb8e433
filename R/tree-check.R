# Checking trees, and matching their tips to genomes.

#' Check a tree, and find each genome's tip
#' @param tree A `phylo`, or the path of a Newick or Nexus file.
#' @param genomes Character vector of names. The tree may have further tips.
#' @return List: `phylo`, from `check_tree()`, and `tip`, an integer vector with
#'   each genome's tip.
#' @noRd
match_tree <- function(tree, genomes) {
  phylo <- check_tree(tree)
  tip <- match_tips(genomes, phylo$tip.label)
  if (anyNA(tip)) {
    spare <- setdiff(phylo$tip.label, phylo$tip.label[tip])
    fail(c(
      "{sum(is.na(tip))} genome{?s} {?is/are} not in {.arg tree}:
       {.val {few(genomes[is.na(tip)])}}.",
      i = if (length(spare) > 0) "Tips without a genome: {.val {few(spare)}}.",
      i = "Rename them, or leave them out with {.code x[genomes, ]}."
    ))
  }
  list(phylo = phylo, tip = tip)
}

#' Find genomes among tips, whose names may have lost the marks that Newick reserves
#'
#' OrthoFinder writes `E_coli_(K12)` in its tables and `E_coli__K12_` in its tree, and
#' `write_tree()` does much the same.
#' @param genomes,tips Character vectors of unique names.
#' @return Integer vector: each genome's place in `tips`, or `NA`.
#' @noRd
match_tips <- function(genomes, tips) {
  at <- match_names(genomes, tips, "tip")
  open <- which(is.na(at))
  free <- setdiff(seq_along(tips), at)
  respell <- function(names) plain_names(without_marks(names))
  wanted <- respell(genomes[open])
  offered <- respell(tips[free])
  # A spelling that two genomes or two tips share settles nothing.
  shared <- c(wanted[duplicated(wanted)], offered[duplicated(offered)])
  at[open] <- free[match(wanted, offered, incomparables = shared)]
  found <- open[!is.na(at[open])]
  if (length(found) > 0) {
    inform("Matched {length(found)} genome{?s} to a tip that has {.val _} in place of
            punctuation, such as {.val {genomes[found[1]]}} to
            {.val {tips[at[found[1]]]}}.")
  }
  at
}

#' Read a tree if it is a file, and check it
#' @inheritParams match_tree
#' @return A `phylo` with the same node numbers, and its labels unquoted.
#' @noRd
check_tree <- function(tree) {
  if (missing(tree) || is.null(tree)) {
    fail("{.arg tree} is missing. Give a {.cls phylo}, or a Newick or Nexus file.")
  }
  if (rlang::is_string(tree)) tree <- read_tree(tree)
  if (inherits(tree, "multiPhylo")) {
    if (length(tree) != 1) {
      fail(c(
        "{.arg tree} holds {length(tree)} trees, and one is needed.",
        i = "Pick one, as in {.code tree[[1]]}."
      ))
    }
    tree <- tree[[1]]
  }
  check_class(tree, "phylo", "a <phylo>, or the path of a Newick or Nexus file")
  check_edges(tree)
  storage.mode(tree$edge) <- "integer"
  tree$tip.label <- unquote(tree$tip.label)
  if (!is.null(tree$node.label)) tree$node.label <- unquote(tree$node.label)
  check_names(tree$tip.label, "tip")
  check_lengths(tree)
  note_unrooted(tree)
  tree
}

#' @param labels Vector.
#' @return Character vector.
#' @noRd
unquote <- function(labels) sub("^(['\"])(.*)\\1$", "\\2", trimws(as_names(labels)))

#' Refuse a `phylo` whose edges are not a tree in ape's numbering
#' @param tree A `phylo`.
#' @return `NULL`.
#' @noRd
check_edges <- function(tree) {
  tips <- length(tree$tip.label)
  if (tips < 2) fail("{.arg tree} needs two tips or more.")
  edge <- tree$edge
  nodes <- seq_len(NROW(edge) + 1)
  sound <- is.numeric(edge) && NCOL(edge) == 2 && all(
    identical(as.numeric(tree$Nnode), as.numeric(length(nodes) - tips)),
    setequal(edge[, 2], nodes[-(tips + 1)]), setequal(edge[, 1], nodes[-seq_len(tips)])
  )
  if (sound) {
    # Each node looks twice as far up, until all see the root.
    above <- replace(nodes, edge[, 2], edge[, 1])
    depth <- as.numeric(above != nodes)
    for (step in seq_len(ceiling(log2(length(nodes))))) {
      depth <- depth + depth[above]
      above <- above[above]
    }
    sound <- all(above == tips + 1)
  }
  if (!sound) {
    fail(c(
      "The edges of {.arg tree} do not form a tree.",
      i = "{.fn ape::checkValidPhylo} says what is wrong."
    ))
  }
  if (max(depth) > tree_limits[["depth"]]) {
    fail("{.arg tree} is deeper than {format_count(tree_limits[['depth']])}, the limit.")
  }
}

#' @param tree A `phylo` with sound edges.
#' @return `NULL`.
#' @noRd
check_lengths <- function(tree) {
  lengths <- tree$edge.length
  if (!is.numeric(lengths) || length(lengths) != nrow(tree$edge)) {
    fail(c(
      "{.arg tree} has no branch lengths.",
      i = "{.code ape::compute.brlen(tree, 1)} gives every branch the length 1."
    ))
  }
  if (all(is.finite(lengths) & lengths >= 0)) {
    return(invisible())
  }
  check_tip_lengths(tree)
  branches <- function(bad) node_labels(tree)[tree$edge[bad, 2]]
  unknown <- branches(!is.finite(lengths))
  if (length(unknown) > 0) {
    fail("In {.arg tree}, the length of the branch to {.val {few(unknown)}} is missing
          or infinite.")
  }
  fail("In {.arg tree}, the branch to {.val {few(branches(lengths < 0))}} has a negative
        length.")
}

#' Refuse a tree such as ASTRAL's, where only species sampled twice have a tip's length
#' @inheritParams check_lengths
#' @return `NULL`.
#' @noRd
check_tip_lengths <- function(tree) {
  tips <- length(tree$tip.label)
  unknown <- sum(is.na(tree$edge.length[tree$edge[, 2] <= tips]))
  if (unknown > tips / 2) {
    fail(
      c(
        "In {.arg tree}, the length is missing for {unknown} of the {tips} tips.",
        i = "ASTRAL writes such trees. They are unrooted, and their inner lengths are in
             coalescent units, which do not measure time.",
        i = "It is best to estimate lengths on this topology from an alignment. Or take
             the tree from {.fn read_tree}, root it, and make all its branches equal:"
      ),
      code = c(
        "tree <- ape::root(tree, outgroup, resolve.root = TRUE)",
        "tree <- ape::compute.brlen(tree, 1)"
      )
    )
  }
}

#' @param tree A `phylo`.
#' @return `NULL`.
#' @noRd
note_unrooted <- function(tree) {
  if (!ape::is.rooted(tree) && !identical(tolower(tree$node.label[1]), "root")) {
    inform(c(
      "!" = "{.arg tree} looks unrooted, as more than two branches meet at its base.
             That node is taken as the root, and the results depend on it.",
      i = "Root it with {.code ape::root(tree, outgroup, resolve.root = TRUE)}. If the
           base is the root, {.code tree$root.edge <- 0} says so."
    ))
  }
}

#' The names of a tree's nodes
#'
#' A node without a name of its own, or with a support value, is named by its
#' number, as in `node14`.
#' @param tree A `phylo`.
#' @return Character vector, in ape's order: the tips, then the inner nodes.
#' @noRd
node_labels <- function(tree) {
  tips <- tree$tip.label
  given <- c(tree$node.label, character(tree$Nnode))[seq_len(tree$Nnode)]
  given[is.na(given)] <- ""
  support <- grepl("^(100(\\.0*)?|[0-9]{0,2}(\\.[0-9]*)?)(/[0-9.]+)*$", given)
  numbered <- grepl("^[0-9]+$", given) & !support
  if (!any(numbered)) given[support] <- ""
  nameless <- !nzchar(given) | given %in% c(tips, given[duplicated(given)])
  c(tips, ifelse(nameless, paste0("node", length(tips) + seq_along(given)), given))
}
