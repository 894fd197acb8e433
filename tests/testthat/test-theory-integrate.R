desolve <- function(start, n, slopes) {
  skip_if_not_installed("deSolve")
  in_log_n <- function(x, y, parameters) list(exp(x) * slopes(exp(x), y))
  solution <- deSolve::lsoda(start, log(n), in_log_n, NULL, rtol = 1e-10, atol = 1e-10)
  solution[length(n), -1]
}

test_that("deSolve agrees on the hierarchy, a class and the closure", {
  withr::local_seed(1)
  for (name in rep(c("uniform", "weighted_duplication", "weighted_both"), 3)) {
    model <- reference_model(name, runif(1), 10^runif(1, 0, 2), runif(1, 0, 0.35))
    n <- 10^runif(1, 2, 7)
    slopes <- function(n, y) {
      moves <- slow_moves(model, n, y[1], c(1:70, y[72]))
      up <- moves$up[1:70] * y[2:71]
      down <- moves$down[1:70] * y[2:71]
      c(
        moves$new - down[1], c(moves$new, up[-70]) - up - down + c(down[-1], 0),
        moves$up[71] - moves$down[71]
      ) / (1 - 2 * moves$loss)
    }
    at_birth <- desolve(c(1, 1, numeric(69), 1), c(1, 20), slopes)
    expected <- desolve(c(at_birth[1:71], 1), c(20, n), slopes)
    found <- c(
      mean_field(model, n)$classes, mean_field_spectrum(model, n, 1:20)$classes,
      mean_field_class(model, n, 20)$size
    )
    expect_close(found, expected[c(1:21, 72)], 1e-6, floor = 1)

    closed <- desolve(1, c(1, n), function(n, classes) {
      moves <- slow_moves(model, n, classes, 1)
      (moves$new - moves$down * 0.4 * classes) / (1 - 2 * moves$loss)
    })
    expect_close(mean_field(model, n, chi1 = 0.4)$classes, closed, 1e-6, floor = 1)
  }
})

test_that("deSolve agrees on specificity, for finite and infinite pools", {
  withr::local_seed(1)
  for (i in 1:8) {
    alpha <- runif(1, 0, 0.8)
    theta <- 10^runif(1, 0, 1.5)
    candidates <- sample(2:5, 1)
    left <- sample(500:2000, 2)
    finite <- i %% 2 == 0
    pool <- infinite_pool(left[1] / sum(left))
    if (finite) pool <- class_pool(score = rep(c(1, -1), left))
    slopes <- function(n, y) {
      named <- (theta + alpha * y[1]) / (n + theta) * y[2:3] / sum(y[2:3])
      taken <- c(1 - (1 - named[1])^candidates, named[2]^candidates)
      leaving <- (1 - sum(taken)) * (1 - alpha) / (n - alpha * y[1]) * y[4]
      c(sum(taken), -finite * taken, sum(taken) - leaving)
    }
    first <- (left[2] / sum(left))^candidates
    expected <- desolve(c(1, left - finite * c(1 - first, first), 1), c(1, 1e5), slopes)
    model <- crp_specific(alpha, theta, pool, candidates)
    found <- c(unlist(mean_field(model, 1e5)[-1])[seq_len(1 + 2 * finite)],
               mean_field_spectrum(model, 1e5, 1)$classes)
    expect_close(found, expected[c(1, if (finite) 2:3, 4)], 1e-6, floor = 1)
  }
})

test_that("the spectrum sums to the classes, past the end of the pool too", {
  model <- crp_specific(0.8, 100, class_pool(score = rep(c(1, -1), c(60, 20))))
  spectrum <- mean_field_spectrum(model, 400, 1:2000)
  expect_identical(mean_field(model, 400)$classes, 80)
  expect_close(c(sum(spectrum$classes), sum(spectrum$size * spectrum$classes)),
               c(80, 400), 1e-7)
})
