test_that("the slopes are those of the exact means", {
  n <- 1000 * 2^(0:5)
  models <- list(crp(0.5, 20), crp_uniform_loss(0, 75, 0.3))
  measured <- measure_scaling(models, n, nsim = 100, seed = 1)
  expect_identical(measured$delta, c(NA, 0.3))
  classes <- expected_classes(models[[1]], n)$mean
  singletons <- expected_spectrum(models[[1]], n, 1)$classes
  slope <- function(x, y) coef(lm(y ~ x))[[2]]
  first <- measured[1, ]
  expect_lt(abs(first$exponent - slope(log(n), log(classes))), 4 * first$exponent_se)
  expect_lt(abs(first$chi1 - slope(classes, singletons)), 4 * first$chi1_se)
  expect_lt(abs(measured$theta_r[2] - 75), 4 * measured$theta_r_se[2])
  expect_identical(measured$theta_r[1], NA_real_)
})

test_that("standard errors match the scatter between runs", {
  runs <- measure_scaling(rep(list(crp(0.5, 20)), 150), 5000, nsim = 10, seed = 1)
  expect_close(sqrt(mean(runs$exponent_se^2)), sd(runs$exponent), 0.2)
  expect_close(sqrt(mean(runs$chi1_se^2)), sd(runs$chi1), 0.2)
})

test_that("bad grids are refused", {
  expect_refusal(measure_scaling(list(crp(0.3, 1), 5), 100), "`models` must be")
  expect_refusal(measure_scaling(crp(0.3, 1), 100, nsim = 1), "`nsim`")
  expect_refusal(measure_scaling(crp_weighted_loss(0, 1, 0.1), 1e12), "moves")
})
