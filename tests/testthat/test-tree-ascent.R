test_that("the ascent finds the maximum that L-BFGS-B does, within a box", {
  withr::local_seed(1)
  bend <- crossprod(matrix(rnorm(900), 30)) + diag(30)
  top <- rnorm(30)
  visit <- function(point) {
    slope <- -c(bend %*% (point - top))
    list(point = point, value = sum(slope * (point - top)) / 2, gradient = slope)
  }
  box <- list(lower = rep(-0.5, 30), upper = rep(1, 30), reach = 0.3)
  best <- optim(
    numeric(30), function(point) -visit(point)$value,
    function(point) -visit(point)$gradient,
    method = "L-BFGS-B", lower = -0.5, upper = 1, control = list(factr = 10)
  )
  found <- ascend(numeric(30), visit, box, 500, function(slope) slope / diag(bend), 1e-10)
  expect_close(found$point, best$par, 1e-4, floor = 1)
  expect_lte(max(abs(ascend(numeric(30), visit, box, 1, identity, 0)$point)), 0.3)
})
