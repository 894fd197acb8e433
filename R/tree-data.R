#' The tree of the bundled genomes
#'
#' A rooted phylogeny of the 63 prokaryotes in [cogs] and [superfamilies],
#' computed from the same proteins.
#' @section Method:
#' The 32 COGs that have exactly one member in every genome were aligned with
#' MAFFT 7. Columns with gaps in more than a fifth of the genomes were dropped,
#' which left 7,351. FastTree 2 found the tree, under the LG model with gamma
#' rates. The root is in the middle of the branch between Archaea and Bacteria.
#' The script is `data-raw/prokaryote-tree.R` in the source repository.
#' @section Limits:
#' The Euryarchaeota and the Firmicutes are not monophyletic in this tree: the
#' Crenarchaeota branch inside the Euryarchaeota, and the Tenericutes inside the
#' Firmicutes. The order of the bacterial phyla is uncertain, and fast-evolving parasites
#' may be grouped by long-branch attraction. Lengths are substitutions per site, not time.
#' @format A `phylo` with 63 tips, named as the genomes are. An inner node has a
#'   name if it holds exactly one superkingdom or phylum.
#' @source NCBI's COG release of 2003, as for [cogs].
#' @examples
#' prokaryote_tree
#' plot(ape::extract.clade(prokaryote_tree, "Archaea"))
"prokaryote_tree"
