test_that("both kinds of error agree with numerical derivatives", {
  x <- cogs[1:12, ]
  fit <- fit_model(x)
  each <- function(p) {
    vapply(genome_rows(x), slow_log_likelihood, 1, alpha = p[1], theta = p[2])
  }
  bread <- solve(slow_hessian(function(p) -sum(each(p)), coef(fit)))
  scores <- apply(diag(1e-5 * coef(fit)), 1, function(step) {
    (each(coef(fit) + step) - each(coef(fit) - step)) / (2 * sum(step))
  })
  expect_close(vcov(fit), bread %*% crossprod(scores) %*% bread * 12 / 11, 1e-3)
  expect_close(vcov(fit_model(x, se = "model")), bread, 1e-3)
})

test_that("few genomes get model-based errors", {
  expect_match(printed(summary(fit_model(cogs[1:9, ]))), "Model-based errors")
  expect_match(printed(summary(fit_model(cogs))), "genomes are independent")
  expect_refusal(fit_model(cogs[1, ], se = "sandwich"), "three genomes")
})
