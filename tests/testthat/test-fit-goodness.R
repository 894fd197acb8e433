test_that("a true model is rejected at the stated rate, with few genomes too", {
  skip_on_cran()
  withr::local_seed(1)
  # With three genomes, tests that ignored the fitting would seldom reject.
  rates <- replicate(150, {
    tests <- goodness_of_fit(fit_model(simulate_prokaryotes(crp(0.4, 84), NULL, 3)), 99)
    tapply(tests$p_value <= 0.2, tests$statistic, mean)
  })
  for (statistic in rownames(rates)) expect_mean(rates[statistic, ], 0.2)
})

test_that("a planted outlier is found, and named in the plot", {
  outlier <- simulate(crp(0.4, 30), seed = 2, n = 2000)
  rownames(outlier) <- "planted"
  fit <- fit_model(rbind(simulate_prokaryotes(crp(0.4, 84), 1), outlier))
  tests <- goodness_of_fit(fit, 200, seed = 1)
  expect_identical(unique(tests$genome[tests$p_adjusted <= 0.01]), "planted")
  expect_true(all(tests$p_adjusted >= tests$p_value))
  expect_true("planted" %in% drawn(autoplot(tests), "GeomText")[[1]]$label)
  expect_draws(autoplot(tests))
})

test_that("the table holds the genomes' own statistics", {
  x <- superfamilies[1:12, ]
  fit <- fit_model(x, "crp_specific")
  tests <- goodness_of_fit(fit, 100, seed = 1, adjust = "holm")
  for (name in c("classes", "singletons", "largest")) {
    expect_identical(tests$observed[tests$statistic == name], genome_summary(x)[[name]])
  }
  classes <- tests[tests$statistic == "classes", ]
  expect_close(classes$expected, mean_field(fit, classes$n)$classes, 0.02)
  expect_identical(tests$p_adjusted, p.adjust(tests$p_value, "holm"))
})

test_that("what the fit or the model determines cannot be rejected", {
  lone <- goodness_of_fit(fit_model(cogs["Eco", ]), 100, seed = 1)
  expect_identical(lone$p_value[1], 1)
  rigid <- fit_model(simulate_prokaryotes(barabasi_albert(2), 1, 3), "barabasi_albert")
  tests <- goodness_of_fit(rigid, 20, seed = 1)
  expect_identical(unique(tests$p_value[tests$statistic == "classes"]), 1)
  expect_draws(autoplot(lone))
  expect_refusal(goodness_of_fit(crp(0.3, 5)), "`fit` must be a fit")
})

test_that("named classes get the largest class right, where the CRP does not", {
  x <- superfamilies[seq(1, 63, 2), ]
  largest <- function(fit) {
    tests <- goodness_of_fit(fit, 100, seed = 1)
    mean(tests$z[tests$statistic == "largest"])
  }
  expect_lt(abs(largest(fit_classes(x))), 0.5)
  expect_gt(largest(fit_model(x)), 2)
})

test_that("every set is standardised alike, so the adjustment holds its level", {
  withr::local_seed(1)
  values <- matrix(rnorm(40 * 200), 40)
  ones <- qr(matrix(1, 40))
  z <- standardise(values, ones)
  centred <- values[, 1] - mean(values[, 1])
  expect_equal(z[7, 1], centred[7] / sqrt(mean(centred[-7]^2)))
  # With each set in turn as the observed one, exactly 2 of the 40 are rejected at 5%.
  least <- vapply(1:40, function(set) {
    turned <- standardise(values[c(set, (1:40)[-set]), ], ones)
    min(p_values(turned, rep(TRUE, 200), "maxT")$p_adjusted)
  }, 1)
  expect_equal(sum(least <= 0.05), 2)
})

test_that("a set's residual is as wide whatever its score", {
  withr::local_seed(1)
  score <- c(0, 4, rnorm(19))
  values <- matrix(rnorm(21 * 4000), 21) + score
  z <- standardise(values, qr(cbind(1, score)))
  expect_mean(abs(z[1, ]) - abs(z[2, ]), 0)
})
