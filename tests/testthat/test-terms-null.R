test_that("classes share a pattern only if they have the same counts", {
  withr::local_seed(1)
  counts <- matrix(rpois(5 * 600, 0.6), 5)
  patterns <- count_patterns(as_domainome(counts), 101:600)
  text <- apply(counts[, 101:600], 2, toString)
  expect_identical(patterns$pattern, match(text, unique(text)))
  expect_identical(counts[, patterns$first[patterns$pattern]], counts[, 101:600])
  expect_true(all(is.finite(patterns$traits)))
})

test_that("the regression finds the top of its posterior", {
  withr::local_seed(2)
  basis <- matrix(rnorm(600), 200)
  trials <- runif(200, 0, 3)
  events <- trials * rbeta(200, exp(basis[, 1]), 2)
  chances <- function(slopes) plogis(drop(cbind(1, basis) %*% slopes))
  best <- optim(numeric(4), function(slopes) {
    p <- chances(slopes)
    sum(slopes[-1]^2) / 2 - sum(events * log(p) + (trials - events) * log(1 - p))
  }, method = "BFGS")
  expect_close(logistic_chances(basis, events, trials), chances(best$par), 0.005)
})

test_that("the regression has an answer with no events, all, or a perfect split", {
  basis <- cbind(-5:5)
  trials <- rep(1, 11)
  expect_equal(logistic_chances(basis, 0 * trials, trials), 0 * trials)
  expect_equal(logistic_chances(basis, trials, trials), trials)
  expect_equal(logistic_chances(basis, 0 * trials, 0 * trials), 0 * trials)
  split <- logistic_chances(basis, as.numeric(basis > 2), trials)
  expect_true(all(split > 0 & split < 1))
  expect_close(sum(split), 3, 0.01)
})

test_that("a class that the parent lacks cannot shrink", {
  case <- plain_case(600)
  fit <- quiet_fit(case$counts, case$tree)
  patterns <- history_patterns(fit, seq_len(600), 1)
  patterns$basis <- trait_basis(patterns$traits, patterns$weight)
  parent <- ape::getMRCA(case$tree, c("B", "C"))
  sizes <- ancestral_sizes(fit)
  present <- sizes$present[sizes$node == parent]
  down <- branch_chances(patterns, 2, parent, "down")
  expect_gt(sum(present < 0.01), 20)
  expect_true(all(down$chance <= present + 1e-9))
  expect_close(sum(down$chance), sum(down$changed), 0.01)
  up <- branch_chances(patterns, 2, parent, "up")
  expect_close(sum(up$chance), sum(up$changed), 0.01)
})
