test_that("the ascent finds the maximum that L-BFGS-B does, within a box", {
  withr::local_seed(1)
  bend <- crossprod(matrix(rnorm(900), 30)) + diag(30)
  top <- rnorm(30)
  visit <- function(point) {
    slope <- -c(bend %*% (point - top))
    list(point = point, value = sum(slope * (point - top)) / 2, gradient = slope)
  }
  box <- list(lower = rep(-0.5, 30), upper = rep(1, 30))
  best <- optim(
    numeric(30), function(point) -visit(point)$value,
    function(point) -visit(point)$gradient,
    method = "L-BFGS-B", lower = -0.5, upper = 1, control = list(factr = 10)
  )
  last <- NULL
  watched <- function(point) last <<- visit(point)
  newton <- function(slope) slope / diag(bend)
  ascent <- ascend(numeric(30), watched, box, 500, newton, 1e-10)
  expect_true(ascent$settled)
  expect_close(last$point, best$par, 1e-4, floor = 1)
  open <- list(lower = -Inf, upper = Inf)
  first <- ascend(numeric(30), visit, open, 1, function(slope) slope, 0)
  expect_false(first$settled)
  expect_lte(max(abs(first$memory[[1]]$moved)), setting("longest_step"))
})
