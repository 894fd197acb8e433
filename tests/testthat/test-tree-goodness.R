case <- plain_case()
fit <- quiet_fit(case$counts, case$tree)
tests <- goodness_of_fit(fit, seed = 1)

test_that("a tree fit is set beside its table's own statistics", {
  of <- function(statistic) tests[tests$statistic == statistic, ]
  expect_equal(of("n")$observed, unname(rowSums(case$counts)))
  expect_equal(of("classes")$observed, unname(rowSums(case$counts > 0)))
  expect_equal(of("occurrence")$observed, tabulate(colSums(case$counts > 0)))
  totals <- colSums(case$counts)
  expect_equal(
    of("total")$observed,
    rowSums(outer(of("total")$from, totals, `<=`) & outer(of("total")$to, totals, `>=`))
  )
  expect_equal(sum(of("total")$expected), 1200)
  expect_gt(min(tests$p_adjusted), 0.05)
  expect_identical(goodness_of_fit(fit, 100, seed = 1), tests)
  expect_draws(autoplot(tests))
  expect_refusal(goodness_of_fit(fit, tree = case$tree), "has its own")
})

test_that("a reduced genome breaks shared rates, and not a history", {
  counts <- case$counts
  counts["C", ] <- withr::with_seed(1, rbinom(1200, counts["C", ], 0.7))
  outliers <- function(fit) {
    tests <- goodness_of_fit(fit, seed = 1)
    tests$genome[tests$p_adjusted <= 0.05]
  }
  expect_true("C" %in% outliers(quiet_fit(counts, case$tree)))
  expect_length(outliers(quiet_history(counts, case$tree)), 0)
})
