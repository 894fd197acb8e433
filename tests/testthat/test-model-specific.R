test_that("the sampler follows the exact law, and no other", {
  law <- reference("small_specific")
  p_value <- function(occurrence, candidates = 2) {
    model <- crp_specific(0.4, 4.5, class_pool(occurrence = occurrence), candidates)
    drawn <- outcomes(simulate(model, 60000, 1, n = 6), sorted = FALSE)
    law_p_value(drawn, law$counts, law$probability)
  }
  expect_gt(p_value(c(0.9, 0.7, 0.4, 0.1)), 1e-3)
  expect_lt(p_value(c(0.9, 0.7, 0.4, 0.1), candidates = 3), 1e-6)
  expect_lt(p_value(c(0.9, 0.9, 0.4, 0.1)), 1e-6)
})

test_that("any number of candidates, ties and zero scores agree with plain R", {
  withr::local_seed(1)
  score <- c(2, 2, 0.5, 0, -1, -1, -3)
  for (candidates in c(1, 3, 6)) {
    slow <- t(replicate(2000, slow_specific_history(0.5, 12, score, candidates, 10)))
    model <- crp_specific(0.5, 12, class_pool(score = score), candidates)
    fast <- as.matrix(simulate(model, 20000, 1, 10))
    expect_same_means(cbind(fast[, 1:5], fast[, 1:5] > 0),
                      cbind(slow[, 1:5], slow[, 1:5] > 0))
  }
})

test_that("one candidate and an infinite pool are the CRP", {
  law <- subset(reference("small_genomes"), model == "crp")
  model <- crp_specific(0.4, 1.5, infinite_pool(0.3), candidates = 1)
  drawn <- outcomes(simulate(model, 40000, 1, n = 6))
  expect_gt(law_p_value(drawn, law$sizes, law$probability), 1e-3)
})

test_that("genomes have the pool's classes, in its order", {
  x <- simulate(crp_specific(0.75, 32, class_pool(superfamilies)), 2, 1, n = 5)
  expect_identical(class_summary(x)$fold, class_summary(superfamilies)$fold)
  expect_identical(colnames(x), colnames(superfamilies))
})

test_that("the edges of the pool have defined results", {
  summarise <- function(alpha, theta, score, ...) {
    model <- crp_specific(alpha, theta, class_pool(score = score), ...)
    genome_summary(simulate(model, 50, 1, n = 30))
  }
  expect_identical(unique(summarise(0.5, 1e6, c(1, 1, -1))$classes), 3)
  expect_identical(unique(summarise(1, 0, c(1, 1, -1))$largest), 28)
  expect_identical(unique(summarise(0, 0, c(1, 1, -1))$classes), 1)
  expect_identical(unique(summarise(0.5, 1, -(1:9), candidates = 1e6)$classes), 1)
  expect_gt(max(summarise(0.5, 5, -(1:9))$classes), 1)
})

test_that("the compound moves are the paper's table", {
  model <- crp_specific(0.5, 3, class_pool(score = c(a = 1, b = 1, c = -1, d = 0)))
  moves <- compound_moves(model, as_domainome(c(a = 4)))
  new <- 3.5 / 7
  expect_equal(c(tapply(moves$probability, moves$winner, sum)), c(
    contextual = (new * 2 / 3)^2, duplication = (1 - new) * (1 - new + new * 4 / 3),
    universal = new / 3 * (2 - new / 3)
  ))
  expect_refusal(compound_moves(model, as_domainome(c(z = 4))), "\"z\".*not in")
  expect_refusal(compound_moves(crp(0.5, 3), cogs[1, ]), "crp_specific")
})
