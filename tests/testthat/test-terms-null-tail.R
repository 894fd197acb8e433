# The whole law of the count, by convolution, and its tail between whole numbers.
slow_tail <- function(chances, observed) {
  law <- 1
  for (p in chances) law <- c(law * (1 - p), 0) + c(0, law * p)
  tails <- rev(cumsum(rev(law)))
  share <- observed %% 1
  tails[floor(observed) + 1]^(1 - share) * tails[ceiling(observed) + 1]^share
}

same_term <- function(classes, times) {
  Matrix::sparseMatrix(
    rep(seq_len(classes), times), rep(seq_len(times), each = classes), x = 1
  )
}

test_that("small terms have exact tails, whatever terms are beside them", {
  withr::local_seed(1)
  chance <- plogis(rnorm(200, -2, 3))
  sets <- lapply(c(1, 32, sample(32, 60, TRUE)), sample, x = 200)
  members <- Matrix::sparseMatrix(
    unlist(sets), rep(seq_along(sets), lengths(sets)), x = 1, dims = c(200, length(sets))
  )
  observed <- c(1, 32, runif(60) * lengths(sets)[-(1:2)])
  slow <- mapply(function(set, count) slow_tail(chance[set], count), sets, observed)
  expect_close(count_tails(members, chance, observed), slow, 1e-9)
})

test_that("large terms have the right tails, from below the mean to far out", {
  withr::local_seed(2)
  for (case in list(c(60, -1, 1), c(400, -3, 2), c(300, -7, 1), c(1000, 1, 3))) {
    chance <- plogis(rnorm(case[1], case[2], case[3]))
    spread <- sqrt(sum(chance * (1 - chance)))
    observed <- sum(chance) + c(-2, 0, 0.01, 1, 3, 6, 9) * max(spread, 2)
    observed <- observed[observed >= 1 & observed < 0.95 * case[1]]
    tails <- count_tails(same_term(case[1], length(observed)), chance, observed)
    slow <- vapply(observed, slow_tail, 1, chances = chance)
    expect_close(tails, slow, 0.1)
    expect_lt(min(slow), 1e-12)
  }
})

test_that("tails hold where nothing happened, or all that could", {
  chance <- c(rep(0.3, 6), rep(0, 94))
  tails <- count_tails(same_term(100, 3), chance, c(0, 6, 100))
  expect_identical(tails[1], 1)
  expect_close(tails[2], 0.3^6, 0.1)
  expect_gt(tails[3], 0)
  expect_close(count_tails(same_term(50, 1), rep(0.5, 50), 50), 0.5^50, 0.05)
  expect_close(count_tails(same_term(50, 2), rep(1, 50), c(20, 50)), c(1, 1), 0.01)
})

test_that("the quick bound is never above the tail", {
  withr::local_seed(3)
  gaps <- replicate(200, {
    chance <- plogis(rnorm(sample(c(1:5, 30, 200), 1), runif(1, -8, 4), runif(1, 0, 3)))
    variance <- sum(chance * (1 - chance))
    observed <- c(min(sum(chance) + sqrt(variance), length(chance)), runif(1), 1)
    vapply(observed, slow_tail, 1, chances = chance) -
      least_tails(observed, sum(chance), variance)
  })
  expect_gte(min(gaps), -1e-12)
})
