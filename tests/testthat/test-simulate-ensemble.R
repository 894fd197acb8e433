test_that("an ensemble holds the moments of the genomes that simulate() gives", {
  n <- c(400, 30, 900, 400, 200)
  models <- c(example_models(), list(crp_uniform_loss(0.6, 3, 0.48)))
  for (model in models) {
    ensemble <- simulate_ensemble(model, n, 6, seed = 1, max_size = 4)
    counts <- as.matrix(simulate(model, 6, 1, n))
    expect_moments <- function(table, values) {
      expect_equal(table$mean, rowMeans(values))
      expect_equal(table$sd, apply(values, 1, sd))
      expect_equal(table$se, table$sd / sqrt(6))
    }
    expect_moments(as.data.frame(ensemble), matrix(rowSums(counts > 0), 5))
    spectrum <- as.data.frame(ensemble, type = "spectrum")
    expect_moments(subset(spectrum, size == 3), matrix(rowSums(counts == 3), 5))
    ranked <- apply(rowsum(sign(counts), rep(1:6, each = 5)) / 5, 1, sort, TRUE)
    expect_moments(ensemble$occurrence, unname(ranked[rowSums(ranked) > 0, ]))
    if (has_finite_pool(model)) {
      scores <- (2 * (counts > 0) - 1) %*% model$pool$score
      expect_moments(ensemble$score, matrix(scores, 5))
    }
  }
})

test_that("the paper's 7,701 sizes give a result that does not grow with nsim", {
  size <- function(nsim) {
    ensemble <- simulate_ensemble(crp(0.32, 50), 300:8000, nsim, 1)
    expect_identical(ensemble$classes$n, as.double(300:8000))
    as.numeric(object.size(ensemble))
  }
  expect_lt(size(20), 1.01 * size(2))
})

test_that("an ensemble prints, and names the tables that it lacks", {
  ensemble <- simulate_ensemble(crp(0.3, 5), 100, 1, 1)
  expect_match(printed(ensemble), "1 replicate at 1 size.*up to size 100")
  expect_identical(ensemble$classes$sd, NA_real_)
  expect_refusal(as.data.frame(ensemble, type = "score"), "finite pool")
  expect_refusal(as.data.frame(ensemble, type = "occurrence"), "occurrence = TRUE")
})
