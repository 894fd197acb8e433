test_that("the mean and variance meet the reference", {
  table <- reference("crp_classes")
  found <- do.call(rbind, Map(function(alpha, theta, n) {
    expected_classes(crp(alpha, theta), n)
  }, table$alpha, table$theta, table$n))
  expect_close(found$mean, table$mean, 1e-9)
  expect_close(found$variance, table$variance, 1e-6)
})

test_that("the spectrum meets the reference", {
  table <- reference("crp_spectrum")
  found <- mapply(function(alpha, theta, n, size) {
    expected_spectrum(crp(alpha, theta), n, size)$classes
  }, table$alpha, table$theta, table$n, table$size)
  expect_close(found, table$mean, 1e-9)
})

test_that("the log-likelihood meets the reference", {
  table <- reference("crp_loglik")
  found <- function(labelled) {
    mapply(function(alpha, theta, sizes) {
      x <- as_domainome(scan(text = sizes, quiet = TRUE))
      log_likelihood(crp(alpha, theta), x, labelled)
    }, table$alpha, table$theta, table$sizes)
  }
  expect_close(found(FALSE), table$log_p_sizes, 1e-9, floor = 1)
  expect_close(found(TRUE), table$log_p_labelled, 1e-9, floor = 1)
})

test_that("the spectrum sums to the classes and to the domains", {
  withr::local_seed(1)
  for (i in 1:25) {
    alpha <- runif(1)
    model <- crp(alpha, 10^runif(1, -3, 4) - alpha)
    n <- sample(2000, 1)
    spectrum <- expected_spectrum(model, n, 1:(n + 1))
    expect_close(sum(spectrum$classes), expected_classes(model, n)$mean, 1e-11)
    expect_close(sum(spectrum$size * spectrum$classes), n, 1e-11)
  }
})

test_that("the variance follows its recurrence, also for a huge theta", {
  for (theta in c(1e-6, 3, 1e9, 1e15)) {
    duplications <- variance <- 0
    for (n in 1:99) {
      old <- (0.6 * n + 0.4 * duplications) / (n + theta)
      variance <- variance * (1 + 0.8 / (n + theta)) + old * (1 - old)
      duplications <- duplications + old
    }
    expect_close(expected_classes(crp(0.4, theta), 100)$variance, variance, 1e-6)
  }
})

test_that("the edges of the parameters have exact results", {
  expect_equal(unlist(expected_classes(crp(1, 2), 9)[-1]), c(mean = 9, variance = 0))
  expect_equal(unlist(expected_classes(crp(0, 0), 9)[-1]), c(mean = 1, variance = 0))
  expect_equal(expected_spectrum(crp(1, 2), 3, 1:3)$classes, c(3, 0, 0))
  expect_equal(expected_spectrum(crp(0, 0), 3, 1:3)$classes, c(0, 0, 1))
  x <- as_domainome(list(a = c(1, 1), b = 2, c = numeric()))
  expect_equal(log_likelihood(crp(1, 2), x), c(a = 0, b = -Inf, c = 0))
  expect_equal(log_likelihood(crp(0, 0), x), c(a = -Inf, b = 0, c = 0))
})
