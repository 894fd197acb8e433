# What the benchmarks of linked classes share: known pathways, and tables without links.

#' @param name String: `"kegg"`, `"thermoproteota"`, or a table of COGs.
#' @return Data frame of `class` and `term`: pathways, or GO terms of at most 20 domains.
known_terms <- function(name) {
  file <- function(name) file.path(Sys.getenv("DOMAINOME_DATA"), "terms", name)
  if (name == "kegg") {
    return(utils::read.delim(file("kegg-modules.tsv")))
  }
  if (name == "thermoproteota") {
    terms <- suppressMessages(domainome::read_terms(file("pfam2go.txt")))
    return(terms[table(terms$term)[terms$term] %in% 2:20, ])
  }
  cogs <- utils::read.delim(file("cog-24.def.tab"), header = FALSE, quote = "")
  data.frame(class = cogs$V1, term = cogs$V5)[nzchar(cogs$V5), ]
}

#' @param x A `domainome`.
#' @param terms Data frame, from `known_terms()`.
#' @return Character vector: the classes with a term that are in 5% to 95% of the genomes.
judged_classes <- function(x, terms) {
  share <- colMeans(as.matrix(x) > 0)
  intersect(names(share)[share >= 0.05 & share <= 0.95], terms$class)
}

#' Classes that come and go on their own
#'
#' Each has a speed and a frequency of its own, and both drift along the tree. Each branch
#' speeds up or slows down all classes alike.
#' @param tree A `phylo`.
#' @param classes Number of classes to draw. Those that are the same everywhere are
#'   dropped.
#' @param drift Number: the standard deviation of a log speed's change along a mean
#'   branch.
#' @return Matrix of 0 and 1, with a row for each tip.
unlinked_classes <- function(tree, classes, drift = 0.25) {
  tree <- ape::reorder.phylo(tree, "cladewise")
  spans <- tree$edge.length / mean(tree$edge.length)
  tips <- length(tree$tip.label)
  at_root <- function(values) matrix(values, tips + tree$Nnode, classes, byrow = TRUE)
  logit <- at_root(stats::rnorm(classes, -1, 2))
  log_speed <- at_root(stats::rnorm(classes, -2, 0.8))
  draw <- function(node) stats::runif(classes) < stats::plogis(logit[node, ])
  present <- at_root(draw(tips + 1))
  for (edge in seq_along(spans)) {
    from <- tree$edge[edge, 1]
    to <- tree$edge[edge, 2]
    step <- function() stats::rnorm(classes, 0, drift * sqrt(spans[edge]))
    log_speed[to, ] <- log_speed[from, ] + step()
    logit[to, ] <- logit[from, ] + 2 * step()
    rate <- exp(log_speed[to, ]) * spans[edge] * stats::rlnorm(1, 0, 0.5)
    present[to, ] <- ifelse(stats::rexp(classes) < rate, draw(to), present[from, ])
  }
  counts <- 1 * present[seq_len(tips), ]
  dimnames(counts) <- list(tree$tip.label, paste0("c", seq_len(classes)))
  counts[, colSums(counts) %in% seq_len(tips - 1)]
}
