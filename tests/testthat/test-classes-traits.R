test_that("changes are counted by parsimony", {
  tree <- ape::read.tree(text = "(((a:1,b:1):1,(c:1,d:1):1):1,(e:1,f:1):1);")
  lineages <- genome_lineages(tree, letters[1:6])
  changes <- function(...) fewest_changes(factor(c(...)), lineages)
  expect_identical(
    c(changes(1, 1, 2, 2, 2, 2), changes(1, 2, 1, 2, 1, 2), changes(1, 2, 3, 3, 1, 1)),
    c(1, 3, 2)
  )
})

test_that("the rate of switches, and the noise of a number, are recovered", {
  withr::local_seed(1)
  tree <- ape::rtree(600)
  lineages <- genome_lineages(tree, tree$tip.label)
  # A change at rate r is a redraw from two groups at rate 2 r.
  groups <- factor(ape::rTraitCont(tree, function(group, length) {
    (group + rpois(1, 0.15 * length)) %% 2
  }))
  expect_close(
    mean(switch_chances(groups, lineages)), mean(-expm1(-0.3 * tree$edge.length)), 0.3
  )
  drift <- ape::rTraitCont(tree, sigma = 1)
  tip_share <- function(trait) {
    scales <- drift_steps(unname(trait), lineages)$scales
    sum(scales[1:600]^2) / sum(scales^2)
  }
  expect_lt(tip_share(drift), 0.6)
  expect_gt(tip_share(sample(drift)), 0.95)
})
