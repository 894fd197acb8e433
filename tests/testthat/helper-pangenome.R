# A table of 0 and 1 from the buffet process, genome by genome, and `core` classes in all.
buffet_table <- function(genomes, alpha = 0.4, theta = 2, first = 60, core = 30) {
  carriers <- numeric()
  rows <- lapply(seq_len(genomes) - 1, function(before) {
    old <- runif(length(carriers)) < (carriers - alpha) / (before + theta)
    rate <- beta(1 - alpha, before + alpha + theta) / beta(1 - alpha, alpha + theta)
    new <- rep(1, rpois(1, first * rate))
    carriers <<- c(carriers + old, new)
    c(old, new)
  })
  table <- t(vapply(rows, function(row) {
    c(rep(1, core), row, numeric(length(carriers) - length(row)))
  }, numeric(core + length(carriers))))
  rownames(table) <- paste0("g", seq_len(genomes))
  colnames(table) <- paste0("c", seq_len(ncol(table)))
  table
}

# A table in which each class has its own chance of being in a genome.
chance_table <- function(genomes, chances) {
  draws <- rbinom(genomes * length(chances), 1, rep(chances, each = genomes))
  matrix(draws, genomes, dimnames = list(paste0("g", seq_len(genomes)), NULL))
}

pangenome_of <- function(table, ...) fit_pangenome(as_domainome(table), ...)

# A tree in which no two of a table's genomes are close.
distant_tree <- function(table) {
  tree <- ape::rtree(nrow(table), tip.label = rownames(table))
  tree$edge.length <- tree$edge.length + (tree$edge[, 2] <= nrow(table))
  tree
}

# The table and its tree with copies of the first genome, each with `private` new classes.
with_outbreak <- function(table, tree, copies = 50, private = 0, branch = 0) {
  names <- paste0("copy", seq_len(copies))
  own <- rbind(matrix(0, nrow(table), copies), diag(copies))
  more <- cbind(table[c(seq_len(nrow(table)), rep(1, copies)), ],
                own[, rep(seq_len(copies), private)])
  dimnames(more) <- list(c(rownames(table), names), paste0("c", seq_len(ncol(more))))
  star <- ape::stree(copies + 1, tip.label = c("g1", names))
  star$edge.length <- c(0, rep(branch, copies))
  list(table = more, tree = ape::bind.tree(tree, star, match("g1", tree$tip.label)))
}

# A pangenome of core, shell and cloud: its `table` of 0 and 1, and the `truth` at every
# node.
pangenome_on <- function(tree, classes, seed = 1) {
  withr::local_seed(seed)
  tips <- seq_along(tree$tip.label)
  frequency <- sample(c(0.999, 0.5, 0.05), classes, TRUE)
  speed <- sample(c(0.3, 2), classes, TRUE)
  truth <- matrix(0, max(tree$edge), classes, dimnames = list(NULL, seq_len(classes)))
  truth[length(tips) + 1, ] <- runif(classes) < frequency
  for (edge in rev(ape::reorder.phylo(tree, "postorder", index.only = TRUE))) {
    redrawn <- runif(classes) > exp(-speed * tree$edge.length[edge])
    truth[tree$edge[edge, 2], ] <-
      ifelse(redrawn, runif(classes) < frequency, truth[tree$edge[edge, 1], ])
  }
  truth <- truth[, colSums(truth[tips, ]) > 0]
  list(table = `rownames<-`(truth[tips, ], tree$tip.label), truth = truth)
}
