withr::local_options(progressr.enable = TRUE)

# The amounts of progress that `code` signals.
progress_of <- function(code) {
  amounts <- numeric()
  withCallingHandlers(code, progression = function(update) {
    if (update$type == "update") amounts <<- c(amounts, update$amount)
  })
  amounts
}

test_that("progress adds up to the whole, once, also from nested work", {
  model <- crp_weighted_loss(0.3, 5, 0.2)
  expect_equal(sum(progress_of(simulate(model, 4, n = 100))), 999, tolerance = 0.002)
  grid <- progress_of(measure_scaling(list(model, model, model), 100, nsim = 2))
  expect_equal(grid, rep(333, 3), tolerance = 0.004)
})

test_that("one long history reports along the way", {
  skip_on_cran()
  first <- withRestarts(
    withCallingHandlers(
      simulate(crp_weighted_loss(0.3, 5, 0.2), n = 1e9),
      progression = function(update) {
        if (update$type == "update") invokeRestart("stop", update$amount)
      }
    ),
    stop = identity
  )
  expect_lt(first, 999)
})

test_that("the package's own bar leaves the result alone", {
  plain <- simulate(crp(0.3, 5), 2, 1, n = 100)
  withr::local_options(domainome.progress = TRUE)
  expect_identical(suppressMessages(simulate(crp(0.3, 5), 2, 1, n = 100)), plain)
})
