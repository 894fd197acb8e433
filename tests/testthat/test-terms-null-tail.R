# Terms of one size, whose classes are the columns of `sets`.
as_members_of <- function(sets, classes) {
  Matrix::sparseMatrix(c(sets), c(col(sets)), x = 1, dims = c(classes, ncol(sets)))
}

test_that("sure changes have the hypergeometric tail, from the mean to far out", {
  for (case in list(c(200, 400), c(30, 50), c(500, 2000))) {
    size <- case[1]
    changed <- rep(1:0, c(case[2], 5000 - case[2]))
    mean <- size * mean(changed)
    hits <- ceiling(mean + c(1, 2, 3, 5, 7) * max(sqrt(mean * (1 - mean / size)), 1))
    sets <- sapply(hits, function(count) c(seq_len(count), 5001 - seq_len(size - count)))
    found <- excess_tests(as_members_of(sets, 5000), changed, rep(0.3, 5000))
    exact <- phyper(hits - 1, case[2], 5000 - case[2], size, lower.tail = FALSE)
    expect_equal(found$expected, rep(mean, 5))
    expect_close(log(found$p_value), log(exact), 0.08)
    expect_lt(min(exact), 1e-7)
  }
})

test_that("uncertain changes have the tail that shuffling gives", {
  withr::local_seed(1)
  changed <- rbeta(2000, 0.2, 2)
  for (size in c(20, 600)) {
    sets <- replicate(10000, sample(2000, size))
    p <- excess_tests(as_members_of(sets, 2000), changed, rep(0.1, 2000))$p_value
    # A lattice of the usual step errs a little on the safe side.
    for (level in c(0.05, 0.01)) {
      expect_lt(mean(p < level), 1.15 * level)
      expect_gt(mean(p < level), 0.5 * level)
    }
  }
})

test_that("a term of likely changers is judged against their like", {
  withr::local_seed(2)
  chance <- plogis(rnorm(3000, -2, 2))
  changed <- rbinom(3000, 1, chance)
  sets <- replicate(2000, sample(3000, 80, prob = chance))
  p <- excess_tests(as_members_of(sets, 3000), changed, chance)$p_value
  expect_lt(mean(p < 0.05), 0.06)
  expect_gt(mean(p < 0.05), 0.02)
})

test_that("tails hold where nothing happened, a trace of a change, or all that could", {
  test <- function(changed, set) {
    excess_tests(as_members_of(cbind(set), 1000), changed, rep(0.1, 1000))$p_value
  }
  few <- rep(1:0, c(3, 997))
  expect_identical(test(few, 4:50), 1)
  expect_identical(test(0 * few, 1:50), 1)
  expect_identical(test(few, 1:1000), 1)
  expect_close(test(few, 1), 0.003, 0.1)
  expect_close(test(few, 1:3), 0.003^3, 0.1)
  expect_gt(test(rep(c(0.001, 0), c(50, 950)), 1:50), 0.5)
})

test_that("strata rise with the chance, and equal chances share one", {
  withr::local_seed(3)
  chance <- c(rep(0.01, 700), runif(300))
  stratum <- chance_strata(chance)
  expect_false(is.unsorted(stratum[order(chance)]))
  expect_length(unique(stratum[1:700]), 1)
  expect_gt(max(stratum), 4)
  expect_identical(chance_strata(c(0.1, 0.5, 0.9)), rep(1L, 3))
})
