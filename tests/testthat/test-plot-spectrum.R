x <- as_domainome(list(a = c(1, 1, 1, 2, 9, 10), b = c(1, 3)))

test_that("points are counts per unit of size, or cumulative counts", {
  heights <- function(...) 10^drawn(plot_spectrum(...), "GeomPoint")[[1]]$y
  expect_equal(heights(x["a", ]), c(3, 1, 1))
  expect_equal(heights(x["a", ], cumulative = TRUE), c(6, 3, rep(2, 7)))
  expect_equal(10^drawn(plot_spectrum(x), "GeomPoint")[[2]]$y, c(2, 0.5, 0.5, 0.5))
})

test_that("a model's line is its mean at the genomes' sizes", {
  model <- crp(0.3, 2)
  line <- function(...) 10^drawn(plot_spectrum(x, model, ...), "GeomLine")[[1]]$y
  expect_equal(line()[1], mean(expected_spectrum(model, c(24, 4), 1)$classes))
  expect_equal(
    line(cumulative = TRUE)[1], mean(expected_classes(model, c(24, 4))$mean)
  )
  expect_draws(plot_spectrum(x, model, facet = TRUE))
  expect_draws(plot_spectrum(cogs, fit_model(cogs), x, nsim = 20))
})
