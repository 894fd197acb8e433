test_that("contrasts are those of the tree's covariance, polytomies included", {
  withr::local_seed(1)
  tree <- ape::di2multi(ape::rtree(30), 0.25)
  tree$root.edge <- 0
  genomes <- rev(tree$tip.label)[-(1:4)]
  counts <- unlinked_presence(tree, 200)[genomes, ] * rpois(26 * 200, 3)
  kept <- ape::keep.tip(tree, genomes)
  covariance <- shared_paths(kept, genomes) + plain_noise(counts, kept) * diag(26)
  terms <- matrix(rnorm(52), 26)
  # A term that repeats another costs no degree of freedom.
  adjustment <- descent_adjustment(
    log_profiles(as_domainome(counts)), genome_lineages(tree, genomes),
    cbind(terms, terms[, 1]), 1
  )
  expect_identical(adjustment$freedom, 23)
  expect_equal(
    crossprod(adjusted_contrasts(diag(26), adjustment, 1)),
    crossprod(plain_residuals(diag(26), covariance, terms))
  )
})

test_that("the noise at the tips is recovered to within a half", {
  withr::local_seed(1)
  tree <- ape::rphylo(60, 1, 0)
  root <- chol(shared_paths(tree, tree$tip.label))
  estimate <- function(noise) {
    values <- crossprod(root, matrix(rnorm(6e4), 60)) + rnorm(6e4, 0, sqrt(noise))
    profiles <- list(values = as(values, "CsparseMatrix"), counted = rep(1, 1000))
    tip_noise(profiles, genome_lineages(tree, tree$tip.label), 1)$variance
  }
  # Scaling each class to unit variance plays down the deepest splits, and so errs high.
  ratios <- c(estimate(4), estimate(16)) / c(4, 16)
  expect_true(all(ratios > 0.9 & ratios < 1.5))
  expect_gt(estimate(1e6), 100)
})
