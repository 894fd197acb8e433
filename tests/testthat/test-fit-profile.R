test_that("profile intervals cover the truth as often as they say", {
  skip_on_cran()
  withr::local_seed(1)
  for (genomes in c(1, 20)) {
    covered <- replicate(150, {
      limits <- confint(
        fit_model(simulate_prokaryotes(crp(0.4, 84), NULL, genomes)), level = 0.8
      )
      limits[, 1] <= c(0.4, 84) & c(0.4, 84) <= limits[, 2]
    })
    expect_mean(covered["alpha", ], 0.8)
    expect_mean(covered["theta", ], 0.8)
  }
})
