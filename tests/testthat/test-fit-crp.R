test_that("known estimates are met", {
  eco <- subset(fit_genomes(cogs), genome == "Eco")
  expect_close(c(eco$alpha, eco$theta), c(0.569662, 528.418), 1e-6)
  pairs <- as_domainome(rep(1:2, c(80, 10)))
  expect_close(fit_genomes(pairs, list(alpha = 0))$theta, 429.8084, 1e-7)
})

test_that("no search in plain R finds a higher likelihood", {
  withr::local_seed(1)
  for (i in 1:40) {
    x <- simulate(crp(runif(1, 0, 0.9), 10^runif(1, 0, 2)), n = sample(100:3000, 1))
    sizes <- genome_rows(x)[[1]]
    objective <- function(p) -slow_log_likelihood(sizes, p[1], exp(p[2]) - p[1])
    search <- nlminb(c(0.5, 1), objective, lower = c(0, -9), upper = c(0.9999, 20))
    fit <- fit_genomes(x)
    expect_lte(
      objective(c(fit$alpha, log(fit$theta + fit$alpha))), search$objective + 1e-9
    )
  }
})

test_that("standard errors are those of the numerical Hessian", {
  sizes <- genome_rows(cogs["Eco", ])[[1]]
  objective <- function(p) -slow_log_likelihood(sizes, p[1], p[2])
  fit <- fit_genomes(cogs["Eco", ])
  hessian <- slow_hessian(objective, c(fit$alpha, fit$theta))
  expect_close(c(fit$alpha_se, fit$theta_se), sqrt(diag(solve(hessian))), 1e-3)
  held <- fit_genomes(cogs["Eco", ], list(alpha = fit$alpha))
  expect_close(held$theta_se, 1 / sqrt(hessian[2, 2]), 1e-3)
  expect_identical(held$alpha_se, NA_real_)
})

test_that("theta has no hidden bound", {
  n <- 1e6
  fit <- fit_genomes(as_domainome(rep(1:2, c(n - 2, 1))), list(alpha = 0))
  # One duplication is expected where theta is n (n - 1) / 2, to order 1 / n.
  expect_close(fit$theta, n * (n - 1) / 2, 1e-5)
})

test_that("a fixed theta is honoured, a negative one too", {
  sizes <- c(40, 9, 3, 1, 1, 1)
  for (theta in c(-0.3, 0, 0.2)) {
    best <- optimize(
      slow_log_likelihood, c(max(0, -theta), 1),
      sizes = sizes, theta = theta, maximum = TRUE, tol = 1e-9
    )
    fit <- fit_genomes(as_domainome(sizes), list(theta = theta))
    expect_close(c(fit$alpha, fit$theta), c(best$maximum, theta), 1e-6)
  }
})

test_that("every boundary has its own status", {
  x <- as_domainome(list(rep(5, 10), 7, rep(1, 5), 1, numeric()))
  fits <- fit_genomes(x)
  expect_identical(fits$status, c(
    "boundary: alpha = 0", "boundary: single class", "boundary: only singletons",
    "too few domains", "too few domains"
  ))
  expect_identical(fits$alpha, c(0, 0, 1, NA, NA))
  expect_identical(fits$theta[-1], c(0, Inf, NA, NA))
  expect_identical(is.na(fits$theta_se), c(FALSE, rep(TRUE, 4)))
  expect_true(all(is.na(fits$alpha_se)))
  expect_identical(fit_genomes(x, list(alpha = 1))$status[1], "impossible")
  expect_identical(fit_genomes(x, list(alpha = 0.3))$theta[2], -0.3)
})
