# Classes on a tree in plain R: transition matrices, and pruning up to a fixed size.

slow_transitions <- function(gain, duplication, loss, bound) {
  drift <- duplication - loss
  g <- if (drift == 0) 1 else expm1(drift) / drift
  unit <- g / (1 + duplication * g)
  p <- loss * unit
  q <- duplication * unit
  one <- c(p, (1 - p) * (1 - q) * q^(seq_len(bound) - 1))
  step <- outer(0:bound, 0:bound, function(i, j) (j >= i) * one[abs(j - i) + 1])
  rows <- matrix(0, bound + 1, bound + 1)
  rows[1, ] <- if (q > 0 && gain > 0) {
    dnbinom(0:bound, gain / duplication, 1 - q)
  } else {
    dpois(0:bound, gain * unit)
  }
  for (i in seq_len(bound)) rows[i + 1, ] <- rows[i, ] %*% step
  rows
}

slow_likelihood <- function(model, x, tree, bound = 100, completeness = NULL) {
  counts <- as.matrix(x)
  tree <- ape::reorder.phylo(tree, "postorder")
  below <- lapply(seq_len(max(tree$edge)), function(node) {
    row <- match(tree$tip.label[node], rownames(counts))
    if (is.na(row)) {
      return(matrix(1, bound + 1, ncol(counts)))
    }
    seen <- if (is.null(completeness)) 1 else completeness[row]
    outer(0:bound, counts[row, ], function(size, count) dbinom(count, size, seen))
  })
  scale <- 0
  for (k in seq_len(nrow(tree$edge))) {
    amounts <- coef(model)[1:3] * tree$edge.length[k]
    step <- slow_transitions(amounts[[1]], amounts[[2]], amounts[[3]], bound)
    product <- below[[tree$edge[k, 1]]] * step %*% below[[tree$edge[k, 2]]]
    total <- pmax(colSums(product), 1e-300)
    below[[tree$edge[k, 1]]] <- product / rep(total, each = bound + 1)
    scale <- scale + log(total)
  }
  prior <- dnbinom(0:bound, size = 1 / model$root_dispersion, mu = model$root_mean)
  unname(scale + log(colSums(prior * below[[length(tree$tip.label) + 1]])))
}

# A table from a string for each class, with counts in the order of the tips.
tip_table <- function(profiles, tree) {
  counts <- sapply(strsplit(profiles, " "), as.numeric)
  dimnames(counts) <- list(tree$tip.label, profiles)
  as_domainome(counts)
}

newick <- function(text) ape::read.tree(text = text)

six_tips <- function() {
  newick("(((A:.1,B:.2)AB:.3,C:.5)ABC:.2,((D:.25,E:.15)DE:.1,F:.6)DEF:.4)root;")
}

# A case of the reference tables: its `model`, `tree` and `completeness`.
reference_case <- function(case) {
  row <- read.csv(testthat::test_path("reference", "tree_models.csv"))[case, ]
  list(
    model = do.call(birth_death, as.list(row[3:7])), tree = newick(row$tree),
    completeness = scan(text = row$completeness, quiet = TRUE)
  )
}

# A table like a small study's: slow rates, an outgroup, and no empty classes.
plain_case <- function(classes = 1200, seed = 1) {
  tree <- newick(
    "(A:100,(((B:10,C:10):30,(D:25,E:25):15):30,(F:50,(G:20,H:20):30):20):30);"
  )
  model <- birth_death(0.0003, 0.002, 0.0025, 1, 0.5)
  counts <- as.matrix(simulate(model, 1, seed, tree, classes, min_copies = 1))
  colnames(counts) <- paste0("c", seq_len(classes))
  list(model = model, tree = tree, counts = counts)
}

quiet_fit <- function(counts, tree, ...) {
  suppressMessages(fit_tree(as_domainome(counts), tree, ...))
}

quiet_history <- function(counts, tree, ...) {
  suppressMessages(fit_history(as_domainome(counts), tree, ...))
}

expect_note <- function(code, pattern) {
  note <- testthat::expect_message(code, class = "domainome_message")
  testthat::expect_match(gsub("\\s+", " ", conditionMessage(note)), pattern)
}

# The gradient of a problem's objective, against central differences.
expect_gradient <- function(point, rates, problem, tolerance = 1e-5) {
  value <- function(k, step) {
    evaluate_point(replace(point, k, point[k] + step), rates, problem)$value
  }
  slopes <- vapply(seq_along(point), function(k) {
    (value(k, 1e-5) - value(k, -1e-5)) / 2e-5
  }, 1)
  found <- evaluate_point(point, rates, problem)$gradient
  testthat::expect_lte(max(abs(found - slopes) / pmax(abs(slopes), 1)), tolerance)
}
