test_that("the integrator meets every closed form", {
  models <- list(
    crp(0.32, 50), crp(0, 75), crp(1e-12, 3), crp(0.5, -0.25), crp(1, 2), crp(0, 0),
    crp(0.3, 1e7), constant_innovation(0.3), constant_innovation(0),
    constant_innovation(1), barabasi_albert(1), barabasi_albert(40)
  )
  n <- c(1, 7, 1000, 1e12)
  for (model in models) {
    values <- function(method) {
      c(
        mean_field(model, n, method = method)$classes,
        mean_field(model, 1e5, cogs, method = method)$classes,
        mean_field_spectrum(model, n, c(1, 2, 7, 41, 300), method = method)$classes,
        mean_field_class(model, n, c(1, 500, 1e12), method = method)$size
      )
    }
    expect_close(values("integrate"), values("auto"), 1e-6, floor = 1)
  }
})

test_that("a class starts at size 1, and is 0 before its birth", {
  sizes <- mean_field_class(crp(0.25, 10), c(5, 10, 90), born = 10)$size
  expect_equal(sizes, c(0, 1, 0.75 * 100 / 20 + 0.25))
})
