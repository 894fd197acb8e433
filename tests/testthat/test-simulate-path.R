test_that("a path is the history that simulate() reads", {
  for (model in example_models()) {
    path <- simulate_path(model, 2000, seed = 1)
    expect_true(all(abs(diff(path$n)) == 1))
    first <- path[match(c(50, 700), path$n), -1]
    genomes <- genome_summary(simulate(model, 1, 1, c(50, 700), "moves"))
    expect_equal(first, genomes[names(first)], ignore_attr = TRUE)
  }
})

test_that("losses show, and an emptied genome starts again", {
  path <- simulate_path(crp_uniform_loss(0.3, 1, 0.499), 20000, seed = 1)
  empty <- which(head(path$n, -1) == 0)
  expect_gt(length(empty), 0)
  expect_true(all(path$classes[empty] == 0 & path$singletons[empty + 1] == 1))
  expect_mean(diff(path$n)[-empty] < 0, 0.499)
})

test_that("rows come every so many moves, and at the last", {
  model <- crp_weighted_loss(0.3, 5, 0.2)
  sparse <- simulate_path(model, 25, every = 10, seed = 1)
  expect_equal(sparse, simulate_path(model, 25, seed = 1)[c(10, 20, 25), ],
               ignore_attr = TRUE)
  expect_refusal(simulate_path(model, 1e12, 1e9), "max_moves")
  expect_refusal(simulate_path(model, 1e11), "of memory")
})
