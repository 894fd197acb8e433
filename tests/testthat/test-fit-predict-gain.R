fit <- fit_model(cogs[1, ], fixed = list(alpha = 0.4, theta = 3))
genome <- as_domainome(c(20, 5, 2, 1, 1))

test_that("new classes have the law of the recurrence over moves", {
  law <- 1
  for (n in 29 + 0:199) {
    new <- (3 + 0.4 * (5 + seq_along(law) - 1)) / (n + 3)
    law <- c(law * (1 - new), 0) + c(0, law * new)
  }
  gained <- seq_along(law) - 1
  found <- predict(fit, m = c(200, 0), newdata = genome, nsim = 4000, seed = 1)
  expect_equal(found$new_classes, c(sum(law * gained), 0))
  expect_equal(found$variance, c(sum(law * gained^2) - sum(law * gained)^2, 0))
  limits <- gained[findInterval(c(0.025, 0.975), cumsum(law)) + 1]
  expect_lte(max(abs(c(found$lower[1], found$upper[1]) - limits)), 1)
})

test_that("a huge addition works, and other models are refused", {
  found <- predict(fit, m = 1e12, newdata = genome, nsim = 50, seed = 1)
  expect_true(found$lower < found$new_classes && found$new_classes < found$upper)
  expect_refusal(predict(fit_model(cogs, "constant_innovation"), m = 5), "mean_field")
})
