known <- fit_model(cogs[1, ], fixed = list(alpha = 0.3, theta = 50))

test_that("means are exact, and intervals as wide as the exact variance", {
  n <- c(5000, 1e12, 300)
  exact <- expected_classes(known, n)
  predicted <- predict(known, n, seed = 1)
  expect_identical(predicted$classes, exact$mean)
  width <- predicted$upper - predicted$lower
  expect_close(width, 2 * qnorm(0.975) * sqrt(exact$variance), 0.12)
})

test_that("the spectrum is predicted at every size, near and far", {
  predicted <- predict(known, c(5000, 1e12), size = c(3, 1), nsim = 200, seed = 1)
  expect_identical(predicted[1:3], expected_spectrum(known, c(5000, 1e12), c(3, 1)))
  expect_close((predicted$lower + predicted$upper) / 2, predicted$classes, 0.1)
  expect_named(predict(known, level = NULL), c("n", "classes"))
})

test_that("the fit's uncertainty widens the interval", {
  fit <- fit_model(cogs["Mge", ])
  held <- fit_model(cogs["Mge", ], fixed = coef(fit))
  width <- function(fit) diff(unlist(predict(fit, 1e4, nsim = 200, seed = 1)[3:4]))
  expect_gt(width(fit), 3 * width(held))
})

test_that("intervals hold new genomes under a model without exact theory", {
  model <- crp_specific(0.75, 32, class_pool(superfamilies))
  fit <- fit_model(superfamilies, "crp_specific", coef(model))
  predicted <- predict(fit, c(3000, 1e12), level = 0.8, seed = 1)
  classes <- genome_summary(simulate(model, 400, 2, 3000))$classes
  expect_mean(classes >= predicted$lower[1] & classes <= predicted$upper[1], 0.8)
  expect_identical(predicted$classes, mean_field(model, c(3000, 1e12))$classes)
  expect_lte(predicted$upper[2], ncol(superfamilies))
})
