width <- function(limits) unname(limits[, 2] - limits[, 1])

test_that("each bootstrap agrees with the errors that share its assumptions", {
  fit <- fit_model(cogs)
  resampled <- confint(fit, method = "bootstrap", nsim = 400, seed = 1)
  expect_close(width(resampled), width(confint(fit)), 0.2)
  few <- fit_model(cogs[1:3, ])
  simulated <- confint(few, method = "parametric", nsim = 400, seed = 1)
  expect_close(width(simulated), width(confint(few)), 0.2)
  expect_match(printed(simulated), "Replicates: 400 converged")
})

test_that("copies of a genome add nothing when whole groups are drawn", {
  x <- cogs[1:15, ]
  once <- confint(fit_model(x), method = "bootstrap", nsim = 50, seed = 1)
  copied <- confint(fit_model(rbind(x, x, x)), by = "code", nsim = 50, seed = 1)
  expect_equal(copied[, ], once[, ], tolerance = 1e-6)
})

test_that("a fixed parameter stays fixed in every refit", {
  for (name in c("crp", "crp_specific")) {
    fit <- fit_model(superfamilies[1:12, ], name, list(alpha = 0.5))
    for (method in c("parametric", "bootstrap")) {
      replicates <- attr(confint(fit, method = method, nsim = 8, seed = 1), "replicates")
      expect_identical(unique(replicates$alpha), 0.5)
      expect_length(unique(replicates$theta), 8)
    }
  }
})

test_that("degenerate replicates are counted, and stay in the interval", {
  fit <- fit_model(as_domainome(c(2, 1, 1, 1, 1)), fixed = list(alpha = 0))
  expect_message(
    limits <- confint(fit, method = "parametric", nsim = 100, seed = 1), "only singletons"
  )
  expect_identical(nrow(attr(limits, "replicates")), 100L)
  expect_identical(limits["theta", 2], Inf)
  mixed <- fit_model(as_domainome(list(c(9, 3, 1, 1), 1, 1)), fixed = list(alpha = 0))
  expect_message(
    limits <- confint(mixed, method = "bootstrap", nsim = 50, seed = 1), "too few domains"
  )
  expect_identical(limits["theta", 2], Inf)
})

test_that("a bootstrap that cannot work is refused", {
  expect_refusal(confint(fit_model(cogs[1, ]), method = "bootstrap"), "two genomes")
  expect_refusal(confint(fit_model(cogs), by = "clade"), "`by`")
  expect_refusal(
    confint(fit_model(cogs), method = "profile", by = "phylum"), "`by` needs"
  )
})
