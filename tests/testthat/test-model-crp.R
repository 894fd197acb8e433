test_that("the parameters' domain is checked", {
  expect_identical(coef(crp(0.5, -0.25)), c(alpha = 0.5, theta = -0.25))
  expect_identical(coef(crp(0L, 0L)), c(alpha = 0, theta = 0))
  expect_refusal(crp(0.5, -0.5), "`theta` must be above")
  expect_refusal(crp(-0.1, 1), "`alpha` must be from 0 to 1")
  expect_refusal(crp(0.5, Inf), "finite")
})

test_that("a model prints, and is checked again when it is used", {
  model <- crp(0.32, 50)
  expect_match(printed(model), "restaurant process: alpha = 0.32, theta = 50")
  model$alpha <- 7
  expect_refusal(simulate(model, n = 5), "`alpha` must be from 0 to 1")
})
