# What the benchmarks on real genomes share: third-party tables, their trees, and traits.

#' @param name String: a folder of `trees/`, in the folder DOMAINOME_DATA.
#' @param file String.
#' @return String.
tree_file <- function(name, file) {
  file.path(Sys.getenv("DOMAINOME_DATA"), "trees", name, file)
}

#' @inheritParams tree_file
#' @return A `domainome`, or `NULL` if the table is not there.
table_of <- function(name) {
  path <- Sys.glob(tree_file(name, "counts.tsv*"))
  if (length(path) == 1) {
    suppressWarnings(suppressMessages(
      domainome::read_domainome(path, genomes = "columns")
    ))
  }
}

#' @inheritParams tree_file
#' @return A `phylo`.
tree_of <- function(name) ape::read.tree(tree_file(name, "tree.nwk"))

#' @inheritParams tree_file
#' @return List: the table `x`, its `tree`, and their two `files`.
real_table <- function(name) {
  files <- Sys.glob(tree_file(name, c("counts.tsv*", "tree.nwk")))
  if (length(files) != 2) stop("DOMAINOME_DATA has no trees/", name, ".")
  list(x = table_of(name), tree = tree_of(name), files = files)
}

#' A meaningless trait, with at least five tips in each of its two states
#' @param tree A `phylo`.
#' @param changes Number of branches on which it changes.
#' @param weights Numeric vector, or `NULL` for none: the branches' chances.
#' @return Numeric vector of 0 and 1, named by tip.
random_trait <- function(tree, changes, weights = tree$edge.length) {
  repeat {
    changed <- sample(nrow(tree$edge), changes, prob = weights)
    tree$edge.length <- as.numeric(seq_len(nrow(tree$edge)) %in% changed)
    trait <- ape::node.depth.edgelength(tree)[seq_along(tree$tip.label)] %% 2
    if (min(sum(trait), sum(1 - trait)) >= 5) {
      return(stats::setNames(trait, tree$tip.label))
    }
  }
}
