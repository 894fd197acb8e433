world <- link_world(1, 60, 150)
counts <- world$counts[, !duplicated(t(world$counts))]
links <- linked_classes(as_domainome(counts), world$tree, level = 1)

# For each class and fork: which of the two lineages has more, by plain parsimony.
forks <- local({
  table <- list(tree = world$tree, tip = seq_len(60))
  size <- parsimony_sizes(counts, table)$size
  sisters <- matrix(world$tree$edge[order(world$tree$edge[, 1]), 2], 2)
  `rownames<-`(sign(size[, sisters[1, ]] - size[, sisters[2, ]]), colnames(counts))
})
changes <- rowSums(forks != 0)

test_that("shared changes are those of parsimony", {
  agree <- forks[links$class, ] * forks[links$partner, ] *
    ifelse(links$correlation < 0, -1, 1)
  expect_equal(links$changes, unname(rowSums(agree > 0)))
})

test_that("as many changes are expected as unlinked classes share", {
  weak <- abs(links$correlation) < 0.5
  either <- rowSums(abs(forks[links$class, ] * forks[links$partner, ]))
  expect_close(2 * sum(links$expected[weak]), sum(either[weak]), 0.1)
})

test_that("a p-value is the larger of the two tests'", {
  of_changes <- mapply(function(a, b, shared, expected) {
    x <- seq_len(min(a, b))
    odds <- expected / (a - expected) / (b - expected)
    law <- choose(a, x) * choose(b, x) * factorial(x) * odds^x
    if (shared < 2) 1 else sum(law * ((x > shared) + (x >= shared))) / sum(law)
  }, changes[links$class], changes[links$partner], links$changes, links$expected)
  of_correlation <- 2 * pnorm(-abs(atanh(links$correlation)) * sqrt(60 - 3 - 3))
  wanted <- pmin(pmax(unname(of_changes), of_correlation), 1)
  # No pair does better than a class with its own copy, which binds for few.
  expect_true(all(links$p_value >= wanted * (1 - 1e-5)))
  expect_gt(mean(abs(links$p_value / wanted - 1)[wanted < 0.5] < 1e-5), 0.95)
})

test_that("scores are those of the inverted network", {
  tested <- names(changes)[changes >= 2]
  kept <- links[links$class %in% tested & links$partner %in% tested, ]
  correlations <- pair_matrix(kept, "correlation", tested)
  weights <- pmax(correlations, 0)^3 - diag(length(tested))
  best <- weights * (apply(-weights, 2, rank) <= 20)
  weights <- pmax(best, t(best))
  scale <- 1 / sqrt(colSums(weights) + 0.1)
  walks <- cov2cor(solve(diag(length(tested)) - 0.9 * weights * outer(scale, scale)))
  wanted <- walks - pmax(-correlations, 0)^3
  expect_lt(max(abs(pair_matrix(kept, "score", tested) - wanted)), 5e-4)
  expect_identical(unique(links$score[!pair_names(links) %in% pair_names(kept)]), 0)
})

test_that("the adjustment counts only the tests that could be as small", {
  p <- c(1e-6, 1e-3, 0.01, 0.5)
  pairs <- list(first = c(1, 1, 2, 3), second = c(2, 3, 3, 4), p_value = p)
  job <- list(members = as.list(1:4), testable = rep(TRUE, 4), focus = 0, level = 1)
  adjusted <- function(least_p) adjust_pairs(pairs, least_p, job)$p_adjusted
  expect_equal(adjusted(rep(0, 4)), p.adjust(p, "BH", 6))
  expect_equal(adjusted(c(0, 0, 1e-4, 0.1)), p * c(1, 3 / 2, 3 / 3, 6 / 4))
})

test_that("a block's p-value falls with its size, as a binomial tail", {
  matches <- dbinom(1:99, 99, 0.01)
  expect_equal(
    block_p_values(0.01, c(2, 5), 100), 0.01 * c(1, sum(matches[4:99]) / sum(matches))
  )
  expect_identical(block_p_values(1, 40, 100), 1)
})
