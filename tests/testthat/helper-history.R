# A history's objective in plain R, from the formulas of vignette("history-model") alone.

slow_root <- function(odds, scale, tail_odds, cutoff, bound) {
  power <- function(size) size^-2 * exp(-size / cutoff)
  size <- seq_len(bound)
  tail <- power(size) / sum(power(1:50000))
  c(1, odds * (dpois(size - 1, scale) + tail_odds * tail) / (1 + tail_odds)) / (1 + odds)
}

# The matrix of a burst, and the `mean` copies that it adds.
slow_burst <- function(odds, ratio, means, bound) {
  chances <- odds / (1 + odds) * proportions(ratio^(0:3))
  added <- sapply(0:(bound - 1), function(more) sum(chances * dgeom(more, 1 / means)))
  matrix <- toeplitz(c(1 / (1 + odds), added))
  list(matrix = matrix * upper.tri(matrix, diag = TRUE), mean = sum(chances * means))
}

# The matrix of a collapse, which has that chance from five copies on.
slow_collapse <- function(chance, bound) {
  falls <- outer(0:bound, 0:bound, function(from, to) {
    ifelse(from >= 5 & to < from, chance / from, 0)
  })
  falls + diag(1 - rowSums(falls))
}

# One category's law at the `root`. For each edge: its transition matrix among the
# `steps`, and the `means` at its end from no copy and from one, without a collapse.
slow_category <- function(rates, k, tree, bound, collapse = rates$jumps$collapse) {
  trait <- as.list(rates$categories[, k])
  edges <- lapply(seq_len(nrow(tree$edge)), function(edge) {
    own <- rates$branches[, rates$group[tree$edge[edge, 2]]]
    own[2] <- (own[2] + trait$balance * own[3]) / (1 + trait$balance)
    amounts <- own * trait$speed * c(trait$size, 1, 1) * tree$edge.length[edge]
    step <- do.call("slow_transitions", c(as.list(amounts), bound))
    burst <- slow_burst(
      amounts[2] * trait$burst, rates$burst_ratio, rates$jumps$burst_means, bound
    )
    list(
      step = slow_collapse(collapse, bound) %*% step %*% burst$matrix,
      means = step[1:2, ] %*% (0:bound) + burst$mean
    )
  })
  list(
    root = slow_root(
      rates$root[[1]] * trait$size * trait$ancestry, rates$root[[2]] * trait$tail,
      rates$root[[3]], rates$cutoff, bound
    ),
    steps = lapply(edges, `[[`, "step"), means = lapply(edges, `[[`, "means")
  )
}

# The same for presence and absence, from exponentials of the matrices of rates.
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

# The chance of each column of `counts`, whose rows are the tips. With `at`, a node's
# number, each history counts `weight(size)` times.
slow_chances <- function(category, tree, counts, at = 0, weight = identity) {
  sizes <- seq_along(category$root) - 1
  below <- lapply(seq_len(max(tree$edge)), function(node) {
    own <- if (node <= nrow(counts)) outer(sizes, counts[node, ], `==`) else 1
    matrix(own, length(sizes), ncol(counts)) * if (node == at) weight(sizes) else 1
  })
  for (edge in ape::reorder.phylo(tree, "postorder", index.only = TRUE)) {
    ends <- tree$edge[edge, ]
    below[[ends[1]]] <- below[[ends[1]]] * category$steps[[edge]] %*% below[[ends[2]]]
  }
  colSums(category$root * below[[nrow(counts) + 1]])
}

# The mean size at each node, before any count is seen.
slow_means <- function(category, tree) {
  means <- numeric(max(tree$edge))
  means[ape::Ntip(tree) + 1] <- sum(category$root * (seq_along(category$root) - 1))
  for (edge in rev(ape::reorder.phylo(tree, "postorder", index.only = TRUE))) {
    ends <- category$means[[edge]] %||% category$steps[[edge]][, 2]
    means[tree$edge[edge, 2]] <- ends[1] + (ends[2] - ends[1]) * means[tree$edge[edge, 1]]
  }
  means
}

# The terms, for a table that holds the classes of two copies or more.
slow_objective <- function(rates, covariance, counts, tree, bound = 250) {
  tips <- seq_len(nrow(counts))
  unseen <- cbind(0, diag(length(tips)))
  presence <- max(counts) == 1
  parts <- lapply(seq_len(ncol(rates$categories)), function(k) {
    law <- function(...) {
      if (presence) slow_presence(rates, k, tree) else slow_category(rates, k, tree, ...)
    }
    category <- law(bound)
    missed <- slow_chances(law(bound, collapse = 0), tree, unseen)
    weight <- rates$categories["weight", k] / (1 - sum(missed))
    list(
      chances = weight * slow_chances(category, tree, counts),
      absent = category$root[1] - 2 * mean(1 / (1 + slow_means(category, tree)[tips])),
      copies = ncol(counts) * weight * slow_means(category, tree),
      missed = ncol(counts) * weight * missed[-1]
    )
  })
  each <- function(field) sapply(parts, `[[`, field)
  total <- rowSums(each("copies"))
  copies <- cbind(each("copies"), total)
  shown <- total[tips] - rowSums(each("missed"))
  size <- rowSums(counts) + 1
  excess <- log(t(copies[-tips, ]) / apply(copies[tips, ], 2, max))
  contrasts <- ape::pic(log(size), ape::compute.brlen(tree, 1))
  variance <- (sum(contrasts^2) + 1 / mean(size)) / length(tips)
  changes <- log(total[tree$edge[, 2]] / total[tree$edge[, 1]])
  c(
    likelihood = sum(log(rowSums(each("chances")))),
    genomes = -sum(log((shown + 1) / size)^2 * size) / 2,
    ancestors = -sum(pmax(excess, 0)^2) / (2 * 0.1^2),
    root = if (!presence) -sum(pmax(each("absent"), 0)^2) / (2 * 0.1^2),
    changes = if (presence) -sum(changes^2) / (2 * variance),
    prior = slow_prior(rates, covariance, tree, if (presence) c(1, 3) else 1:3)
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

slow_prior <- function(rates, covariance, tree, rows) {
  node <- tree$edge[, 2]
  length <- log(tree$edge.length)
  height <- mean(ape::node.depth.edgelength(tree)[seq_along(tree$tip.label)])
  away <- c(log(rates$branches[rows, rates$group[node]] * height))
  design <- cbind(1, length - mean(length), (node <= ape::Ntip(tree)) - 0.5)
  between <- diag(length(node)) + design %*% diag(c(7, 0.5, 1)^2) %*% t(design)
  traits <- log(rates$categories)
  traits["weight", ] <- traits["weight", ] - mean(traits["weight", ])
  sd <- c(weight = 2, speed = 2, size = 2, ancestry = 2, tail = 1.5, burst = 2)
  sd["balance"] <- 0.5
  bursts <- 0
  if ("burst" %in% rownames(traits)) {
    bursts <- log(3 * rates$burst_ratio)^2 + sum((pmax(traits["burst", ], 0) / 0.1)^2)
    traits[c("burst", "balance"), ] <- traits[c("burst", "balance"), ] - log(c(0.03, 0.1))
  }
  -(sum(away * solve(between %x% covariance, away)) + sum((log(rates$root) / 2)^2) +
      sum((traits / sd[rownames(traits)])^2) + bursts) / 2 +
    10 * sum(log(rates$categories["weight", ]))
}

# A history's problem with an exact engine, and some rates of two categories far from its
# maximum. The engines last until the caller returns.
jittered_history <- function(table, frame = parent.frame()) {
  problem <- local_sample(history_problem(table, 1), frame = frame)
  exact <- local_engine(problem$data, problem$layout, "likelihood", 1, frame)
  problem$engine[names(exact)] <- exact
  rates <- split_categories(first_rates(problem), 1, c(speed = 2, size = 2))
  rates$steps[problem$spec$moved$term] <- 0.2
  point <- as_point(rates, problem$spec)
  point <- point + withr::with_seed(1, runif(length(point), -0.7, 0.7))
  list(problem = problem, rates = at_point(point, rates, problem$spec), point = point)
}

# The problem of fit_tree() for a table from table_to_fit().
fit_case <- function(table, rates = "shared", balanced = FALSE, fixed = numeric(), ...,
                     progress = function() identity, frame = parent.frame()) {
  layout <- table_layout(table)
  groups <- branch_groups(rates, table, layout)
  spec <- tree_spec(groups, layout, data_kept(table), balanced, fixed)
  local_sample(fit_problem(table, spec, 1, progress, ...), frame = frame)
}
