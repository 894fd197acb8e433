fit <- fit_model(cogs)

test_that("the likelihood and the residuals are the model's", {
  model <- do.call(crp, as.list(coef(fit)))
  genomes <- genome_summary(cogs)
  expect_equal(AIC(fit), 4 - 2 * sum(log_likelihood(model, cogs)))
  expected <- expected_classes(model, genomes$n)$mean
  expect_equal(unname(residuals(fit)), genomes$classes - expected)
  expect_equal(
    glance(fit)$classes_error, sqrt(mean((genomes$classes / expected - 1)^2))
  )
  expect_equal(glance(fit)$AIC, AIC(fit))
})

test_that("tidy() has a row for each parameter", {
  table <- tidy(fit, conf.int = TRUE)
  expect_identical(table$term, c("alpha", "theta"))
  expect_equal(table$std.error, unname(sqrt(diag(vcov(fit)))))
  expect_equal(table$conf.low, unname(confint(fit)[, 1]))
  expect_match(printed(fit), "alpha 0.603052")
})

test_that("a fit simulates independent genomes of the fitted sizes", {
  genomes <- genome_summary(simulate(fit, 2, seed = 1))
  expect_identical(genomes$n, rep(genome_summary(cogs)$n, 2))
  expect_identical(genomes$size_of, rep(rownames(cogs), 2))
  expect_true(is.unsorted(genomes$classes[1:63][order(genomes$n[1:63])]))
  expect_identical(
    simulate(fit, seed = 1, n = c(10, 99)),
    simulate(fit$model, seed = 1, n = c(10, 99))
  )
})
