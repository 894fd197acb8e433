test_that("both CRP samplers follow the exact law of small genomes", {
  law <- subset(reference("small_genomes"), model == "crp")
  p_value <- function(model, method, n) {
    x <- simulate(model, 40000, seed = 1, n = n, method = method)
    drawn <- outcomes(x[genome_summary(x)$n == 6, ])
    law_p_value(drawn, law$sizes, law$probability)
  }
  for (method in c("moves", "direct")) {
    expect_gt(p_value(crp(0.4, 1.5), method, 6), 1e-3)
    expect_gt(p_value(crp(0.4, 1.5), method, c(2, 4, 6)), 1e-3)
    expect_lt(p_value(crp(0.43, 1.5), method, 6), 1e-6)
  }
})

test_that("large genomes have the exact means and variance", {
  cases <- list(
    list(crp(0.32, 50), 2e5, "moves"), list(crp(0.9, 2), 1e5, "moves"),
    list(crp(0.32, 50), 2e5, "direct"), list(crp(0.1, -0.05), 1e12, "direct"),
    list(crp(0, 20), 1e12, "direct"), list(crp(0.3, 1e7), 3e4, "direct")
  )
  for (case in cases) {
    n <- case[[2]]
    x <- simulate(case[[1]], 200, 1, n = c(n / 10, n), method = case[[3]])
    x <- x[c(FALSE, TRUE)[rep(1:2, 200)], ]
    genomes <- genome_summary(x)
    exact <- expected_classes(case[[1]], n)
    expect_identical(unique(genomes$n), n)
    expect_mean(genomes$classes, exact$mean)
    expect_mean((genomes$classes - exact$mean)^2, exact$variance)
    expect_mean(genomes$singletons, expected_spectrum(case[[1]], n, 1)$classes)
    # Two domains share a class with probability (1 - alpha) / (1 + theta).
    counts <- as.matrix(x, sparse = TRUE)
    pairs <- (Matrix::rowSums(counts^2) - n) / (n * (n - 1))
    expect_mean(pairs, (1 - case[[1]]$alpha) / (1 + case[[1]]$theta))
  }
})

test_that("classes are numbered by birth, and a history only grows", {
  for (method in c("moves", "direct")) {
    x <- simulate(crp(0.5, 3), 2000, 1, n = c(40, 100), method = method)
    early <- as.matrix(x)[c(TRUE, FALSE), ]
    late <- as.matrix(x)[c(FALSE, TRUE), ]
    expect_true(all(late >= early))
    expect_true(all(late[, -1] == 0 | late[, -ncol(late)] > 0))
    expect_mean(late[, 1], 1 + 99 * 0.5 / 4)
    # The first class keeps its share of the weight, on average.
    expect_mean(late[, 1] - 0.5 - (early[, 1] - 0.5) * 103 / 43, 0)
  }
})

test_that("sizes come back in the order given, with repeats", {
  x <- simulate(crp(0.3, 5), 2, 1, n = c(50, 10, 50, 20))
  expect_identical(genome_summary(x)$n, rep(c(50, 10, 50, 20), 2))
  expect_identical(genome_summary(x)$replicate, rep(1:2, each = 4))
  expect_identical(as.matrix(x)[1, ], as.matrix(x)[3, ])
  apart <- simulate(crp(0.3, 5), 1, 1, n = c(50, 10, 50), independent = TRUE)
  expect_identical(genome_summary(apart)$n, c(50, 10, 50))
  expect_false(identical(as.matrix(apart)[1, ], as.matrix(apart)[3, ]))
  expect_true(methods::validObject(as.matrix(x, sparse = TRUE)))
})

test_that("the edges of the CRP have defined results", {
  for (method in c("moves", "direct")) {
    classes <- function(alpha, theta, n = 50) {
      x <- simulate(crp(alpha, theta), 20, 1, n = n, method = method)
      unique(genome_summary(x)$classes)
    }
    expect_identical(classes(1, 0), 50)
    expect_identical(classes(1, -0.999999), 50)
    expect_identical(classes(0, 0), 1)
    expect_identical(classes(0.5, 1e100), 50)
    expect_identical(classes(0.5, -0.5 + 1e-12), 1)
    expect_identical(classes(0.5, 1, n = 1), 1)
  }
})

test_that("summaries are those of the genomes that simulate() gives", {
  n <- c(3000, 10, 500)
  edges <- c(1, 4, 300)
  for (method in c("moves", "direct")) {
    expect_identical(
      simulate_summaries(crp(0.3, 2), n, 5, 1, method, edges = edges),
      binned_summaries(simulate(crp(0.3, 2), 5, 1, n, method), edges)
    )
  }
})
