test_that("the exponent's interval holds for the buffet", {
  set.seed(1)
  limits <- replicate(40, c(confint(pangenome_of(buffet_table(25, 0.3)), "alpha", 0.9)))
  expect_gte(mean(limits[1, ] < 0.3 & 0.3 < limits[2, ]), 0.85)
  expect_lt(median(limits[2, ] - limits[1, ]), 0.6)
})

test_that("one contaminated genome does not make a closed pangenome open", {
  set.seed(2)
  table <- buffet_table(40, -0.5, 3, 300)
  fit <- pangenome_of(cbind(unname(table), matrix(1:40 == 1, 40, 1500)))
  expect_gt(coef(fit)[["alpha"]], 0.3)
  expect_equal(glance(fit)$openness, "undecided")
})

test_that("the quantile is Student's, with 2 degrees of freedom for one outlier", {
  expect_equal(jackknife_quantile(rep(c(-1, 1), 5), 0.9), qt(0.95, 9))
  expect_close(jackknife_quantile(c(1, numeric(9999)), 0.9), qt(0.95, 2), 1e-3)
})

test_that("simulated tables give back the parameters, and their errors", {
  set.seed(3)
  fit <- pangenome_of(buffet_table(20, first = 200))
  tables <- simulate(fit, 25, seed = 1)
  expect_identical(simulate(fit, seed = 1)[[1]], tables[[1]])
  estimates <- sapply(tables, function(x) coef(fit_pangenome(x)))
  expect_mean(estimates["alpha", ], coef(fit)[["alpha"]])
  ratios <- sqrt(diag(vcov(fit))) / apply(estimates, 1, sd)
  expect_true(all(ratios > 0.6 & ratios < 2))
})

test_that("the verbs agree with each other", {
  fit <- fit_pangenome(superfamilies)
  terms <- tidy(fit, conf.int = TRUE, conf.level = 0.8)
  expect_equal(terms$conf.high, unname(confint(fit, level = 0.8)[, "90 %"]))
  expect_true(all(terms$conf.low < terms$estimate & terms$estimate < terms$conf.high))
  classes <- tidy(fit, by = "class")
  expect_equal(classes$frequency, class_summary(superfamilies)$occurrence)
  expect_says <- function(text) expect_match(printed(summary(fit)), text, fixed = TRUE)
  expect_says(paste(sum(classes$frequency >= 0.95), "core"))
  expect_says(sprintf("exponent is %.2f", coef(fit)[["alpha"]]))
  expect_says(paste(nobs(fit), ncol(superfamilies)))
  expect_refusal(tidy(fit, by = "genome"), "The choices are")
  expect_refusal(confint(fit, "delta"), "delta")
})
