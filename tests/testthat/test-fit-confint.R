test_that("profile limits lie at the likelihood-ratio cutoff", {
  x <- cogs["Eco", ]
  fit <- fit_model(x)
  limits <- confint(fit, level = 0.9)
  expect_identical(dimnames(limits), list(c("alpha", "theta"), c("5 %", "95 %")))
  for (name in rownames(limits)) {
    for (limit in limits[name, ]) {
      held <- fit_model(x, fixed = setNames(list(limit), name))
      expect_close(2 * c(logLik(fit) - logLik(held)), qchisq(0.9, 1), 1e-3)
    }
  }
})

test_that("with sandwich errors the profile is as wide as they are", {
  fit <- fit_model(cogs)
  expect_close(
    apply(confint(fit), 1, diff), 2 * qt(0.975, 62) * sqrt(diag(vcov(fit))), 0.01
  )
})

test_that("boundaries and fixed values give their own limits", {
  fit <- suppressWarnings(fit_model(as_domainome(rep(5, 10))))
  expect_identical(confint(fit, "alpha")[1], 0)
  expect_gt(confint(fit, 1)[2], 0)
  held <- fit_model(cogs, fixed = list(alpha = 0.5))
  expect_identical(unname(confint(held)["alpha", ]), c(0.5, 0.5))
  expect_refusal(confint(fit, "delta"), "no parameter \"delta\"")
  expect_refusal(confint(fit, level = 95), "`level`")
})
