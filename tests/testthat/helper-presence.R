# Presence and absence in plain R, from vignette("history-model") alone.

# As slow_category(). The transition matrices are exponentials of the rates' own.
slow_presence <- function(rates, k, tree) {
  trait <- as.list(rates$categories[, k])
  odds <- rates$root[[1]] * trait$size * trait$ancestry
  list(
    root = c(1, odds) / (1 + odds),
    steps = lapply(seq_len(nrow(tree$edge)), function(edge) {
      own <- rates$branches[, rates$group[tree$edge[edge, 2]]] * trait$speed
      gain <- own[1] * trait$size
      moves <- rbind(c(-gain, gain), c(own[3], -own[3]))
      as.matrix(Matrix::expm(moves * tree$edge.length[edge]))
    })
  )
}

# Every history of a class on a small tree: the `states` of all nodes in rows, and the
# `chance` of each under the mixture of a fit.
all_histories <- function(fit) {
  edge <- fit$tree$edge
  states <- as.matrix(expand.grid(rep(list(0:1), max(edge))))
  chances <- vapply(seq_along(fit$rates$prior), function(k) {
    category <- slow_presence(fit$rates, k, fit$tree)
    chance <- category$root[states[, ape::Ntip(fit$tree) + 1] + 1]
    for (e in seq_len(nrow(edge))) {
      chance <- chance * category$steps[[e]][states[, edge[e, ]] + 1]
    }
    chance
  }, numeric(nrow(states)))
  list(states = unname(states), chance = drop(chances %*% fit$rates$prior))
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
