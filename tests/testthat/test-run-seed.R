model <- crp(0.4, 10)

test_that("set.seed() works, and a given seed leaves R's stream alone", {
  draw <- function() simulate(model, 3, n = 200)
  expect_identical(withr::with_seed(1, draw()), withr::with_seed(1, draw()))
  withr::local_seed(1)
  expect_false(identical(draw(), draw()))
  before <- .Random.seed
  simulate(model, 3, seed = 5, n = 200)
  predict(fit_model(cogs[1, ]), 100, nsim = 5, seed = 5)
  expect_identical(.Random.seed, before)
})

test_that("a history depends on its seed and index alone", {
  sizes <- function(nsim, seed) genome_rows(simulate(model, nsim, seed, n = 200))
  expect_identical(sizes(5, 1)[1:2], sizes(2, 1))
  expect_length(unique(c(sizes(5, 1), sizes(5, 2), sizes(5, -1))), 15)
})
