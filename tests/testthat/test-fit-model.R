test_that("the pooled estimate for cogs is met", {
  fit <- fit_model(cogs)
  expect_close(coef(fit), c(0.603052, 376.969), 1e-6)
  expect_named(coef(fit), c("alpha", "theta"))
})

test_that("fixed parameters are honoured and checked", {
  fit <- fit_model(as_domainome(rep(1:2, c(80, 10))), fixed = list(alpha = 0))
  expect_close(coef(fit), c(0, 429.8084), 1e-7)
  expect_identical(glance(fit)$status, "converged")
  expect_identical(attr(logLik(fit), "df"), 1L)
  both <- fit_model(cogs, fixed = c(theta = 3, alpha = 0.2))
  expect_identical(coef(both), c(alpha = 0.2, theta = 3))
  expect_refusal(fit_model(cogs, fixed = list(beta = 1)), "\"beta\"")
  expect_refusal(fit_model(cogs, fixed = list(0.5)), "must name")
  expect_refusal(fit_model(cogs, fixed = list(alpha = 2)), "`alpha`")
  expect_refusal(fit_model(cogs, fixed = list(alpha = 1)), "cannot arise")
  expect_refusal(fit_model(cogs, "nothing"), "`model`")
})

test_that("a boundary is reported, and the methods still work", {
  cases <- list(
    "alpha = 0" = rep(5, 10), "single class" = 7, "only singletons" = rep(1, 5)
  )
  for (status in names(cases)) {
    x <- as_domainome(cases[[status]])
    expect_warning(fit <- fit_model(x), status, class = "domainome_boundary")
    expect_match(printed(summary(fit)), paste("boundary:", status))
    expect_identical(tidy(fit)$std.error[1], NA_real_)
    expect_equal(unname(residuals(fit)), 0, tolerance = 1e-6)
  }
})

test_that("empty genomes are named and left out", {
  x <- as_domainome(list(a = c(9, 2, 1, 1, 1), none = numeric()))
  expect_message(fit <- fit_model(x), "none")
  expect_identical(nobs(fit), 1L)
  expect_refusal(fit_model(x["none", ]), "no domains")
  expect_refusal(fit_model(as_domainome(1)), "two domains or more")
})
