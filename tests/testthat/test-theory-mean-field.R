test_that("the reference tables are met", {
  table <- reference("mean_field")
  for (i in seq_len(nrow(table))) {
    row <- table[i, ]
    model <- reference_model(row$model, row$alpha, row$theta, row$delta)
    found <- c(
      mean_field(model, row$n)$classes,
      mean_field_spectrum(model, row$n, c(1, 2, 10))$classes
    )
    expect_close(found, unlist(row[6:9]), 1e-6, floor = 1)
  }
  pool <- class_pool(score = rep(c(1, -1), c(500, 800)))
  for (rows in split(reference("mean_field_specific"), ~alpha)) {
    found <- mean_field(crp_specific(rows$alpha[1], 32, pool), rows$n)
    expect_close(unlist(found[2:4]), unlist(rows[6:8]), 1e-6, floor = 1)
  }
})

# The mean field misses the true mean by about 1 / (2 theta) of a class's growth,
# and 400 histories leave an error of up to 0.5%: 2% covers both.
test_that("mean field and simulation agree to 2% at n = 5,000", {
  for (model in example_models()) {
    size <- founders(model)
    ensemble <- simulate_ensemble(model, 5000, 400, seed = 1, max_size = size)
    expect_close(mean_field(model, 5000)$classes, ensemble$classes$mean, 0.02)
    expect_close(
      mean_field_spectrum(model, 5000, size)$classes, ensemble$spectrum$mean[size], 0.02
    )
  }
})

test_that("the pool is conserved, and 0 < F <= n, at random parameters", {
  withr::local_seed(1)
  n <- 10^seq(0, 12, 0.5)
  for (i in 1:150) {
    alpha <- sample(c(0, 1, runif(4)), 1)
    theta <- 10^runif(1, -3, 5) - alpha
    size <- round(10^runif(1, 0, 4))
    pool <- class_pool(score = rnorm(size, rnorm(1, 0, 2)))
    field <- mean_field(crp_specific(alpha, theta, pool, sample(1:6, 1)), n)
    expect_equal(rowSums(field[2:4]), rep(size, length(n)))
    expect_true(all(field[3:4] >= 0, field$classes > 0, field$classes <= n))
    expect_true(all(diff(field$classes) > -1e-7 * size))
    name <- sample(c("uniform", "weighted_duplication", "weighted_both"), 1)
    lossy <- mean_field(reference_model(name, alpha, abs(theta), runif(1, 0, 0.47)), n)
    expect_true(all(lossy$classes > 0 & lossy$classes <= n))
  }
})

test_that("sizes come in any order, with repeats", {
  model <- crp_weighted_loss(0.32, 50, 0.2)
  sorted <- mean_field_spectrum(model, c(1, 100, 1e4), c(1, 5))
  shuffled <- mean_field_spectrum(model, c(1e4, 1, 1e4, 100), c(5, 1, 5))
  rows <- rep(c(4, 0, 4, 2), each = 3) + c(2, 1, 2)
  expect_equal(shuffled, sorted[rows, ], ignore_attr = TRUE)
})

test_that("a start from a real genome carries on from its state", {
  smallest <- superfamilies["Mge", ]
  genome <- genome_summary(smallest)
  pool <- class_pool(superfamilies)
  field <- mean_field(crp_specific(0.75, 32, pool), c(genome$n, 5000), superfamilies)
  expect_equal(field$classes[1], genome$classes)
  expect_equal(field$universal_left[1], sum(pool$score > 0 & as.matrix(smallest) == 0))
  lossy <- crp_weighted_loss(0.3, 50, 0.2)
  expect_equal(
    mean_field_spectrum(lossy, genome$n, 1, smallest)$classes, genome$singletons
  )
  expect_refusal(mean_field(lossy, 10, smallest), "at least 499")
})

test_that("the log score uses each group's mean", {
  model <- crp_specific(0.9, 30, class_pool(score = c(1, 3, -2, -4, 0)))
  field <- mean_field(model, c(3, 1e9))
  expect_equal(
    field$log_score,
    2 * (2 - 2 * field$universal_left) - 2 * (3 - 2 * field$contextual_left)
  )
  expect_identical(field$classes[2], 5)
})

test_that("a failed integration is an error with its cause", {
  model <- crp_weighted_loss(0.32, 50, 0.2)
  expect_refusal(mean_field(model, 1e12, max_steps = 3), "stopped at n = .*max_steps")
  expect_refusal(mean_field_spectrum(model, 10, 1e7), "smaller `size`")
  expect_refusal(mean_field(crp_uniform_loss(0.3, 5, 0.4999999), 10), "too near 1/2")
  expect_refusal(mean_field(crp(0.3, 5), 10, chi1 = 0.3), "only for models with loss")
  expect_refusal(mean_field_spectrum(model, 10, 1, chi1 = 0.3), "no spectrum")
  expect_refusal(mean_field(crp_weighted_loss(0.5, -0.49, 0.4), 99), "breaks down")
  expect_refusal(mean_field(model, 0.5), "`n\\[1\\]`")
})
