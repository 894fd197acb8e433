test_that("the reference limits of weighted loss are met", {
  table <- reference("weighted_loss_limit")
  found <- do.call(rbind, Map(function(alpha, delta) {
    scaling_limit(crp_weighted_loss(alpha, 50, delta))
  }, table$alpha, table$delta))
  columns <- c("chi1", "exponent", "classes_per_domain")
  expect_close(unlist(found[columns]), unlist(table[columns]), 1e-7, floor = 1)
  expect_close(critical_alpha(table$delta), table$critical_alpha, 1e-7)
  expect_identical(found$regime == "linear", table$alpha > table$critical_alpha)
})

test_that("limits are where the mean field goes", {
  models <- c(example_models()[-(5:6)], list(
    crp_weighted_loss(0.95, 5, 0.3, "both"), crp_weighted_loss(0.8, 5, 0.3),
    crp_specific(0.9, 5, infinite_pool(0.7)), crp_specific(0.9, 5, infinite_pool(0.5)),
    crp_specific(0.5, 5, infinite_pool(0.7), candidates = 4)
  ))
  for (model in models) {
    limit <- scaling_limit(model)
    classes <- mean_field(model, c(1e59, 1e60))$classes
    expect_close(limit$exponent, diff(log10(classes)), 1e-4)
    expect_close(limit$classes_per_domain, classes[2] / 1e60, 1e-4, floor = 1)
    size <- founders(model) + c(0, 1, 20)
    shares <- mean_field_spectrum(model, 1e60, size)$classes / classes[2]
    expect_close(limit_spectrum(model, size), shares, 1e-4)
    tail <- limit_spectrum(model, c(1e5, 1e7))
    expect_close(limit$tail_exponent, -diff(log10(tail)) / 2, 1e-3)
  }
})

test_that("the closed forms of the limits hold", {
  expect_equal(
    limit_spectrum(crp(0.3, 5), 1:4), 0.3 * gamma(1:4 - 0.3) / gamma(0.7) / factorial(1:4)
  )
  expect_equal(limit_spectrum(barabasi_albert(2), 1:3), c(0, 12 / 24, 12 / 60))
  expect_equal(scaling_limit(crp_specific(0.6, 5, infinite_pool(0.4)))$exponent, 0.48)
  expect_equal(
    scaling_limit(crp_specific(0.9, 5, infinite_pool(0.7)))$classes_per_domain,
    0.26 / (0.81 * 0.4)
  )
})

test_that("the boundary separates the regimes in both readings", {
  for (rescale in c("duplication", "both")) {
    alpha <- critical_alpha(0.3, rescale) + c(-1e-6, 1e-6)
    regime <- function(a) scaling_limit(crp_weighted_loss(a, 5, 0.3, rescale))$regime
    expect_identical(vapply(alpha, regime, ""), c("sublinear", "linear"))
  }
  expect_identical(critical_alpha(0), 1)
  expect_true(all(diff(critical_alpha(c(0.4, 0.49, 0.4999))) < 0))
  expect_refusal(critical_alpha(0.5), "below 1/2")
})

test_that("the paper's closure gives its formulas", {
  expect_equal(
    scaling_limit(crp_weighted_loss(0.3, 5, 0.2), chi1 = 0.4)$exponent,
    (0.3 - 0.4 * 0.2 * 0.7) / 0.6
  )
  expect_equal(
    scaling_limit(crp_uniform_loss(0.3, 5, 0.2), chi1 = 0.4)$exponent,
    (0.8 * 0.3 - 0.2 * 0.4) / 0.6
  )
  expect_equal(critical_alpha(0.2, chi1 = 0.4), 0.68 / 1.08)
})

test_that("the edges have their regimes", {
  models <- list(
    crp(0, 0), constant_innovation(0), crp_specific(0.5, 5, class_pool(score = 1)),
    crp_specific(0.5, 5, infinite_pool(0)), crp(0, 5), crp_weighted_loss(0, 5, 0.2),
    crp_weighted_loss(1, 5, 0.2), constant_innovation(1)
  )
  expect_identical(
    vapply(models, function(model) scaling_limit(model)$regime, ""),
    rep(c("saturating", "logarithmic", "linear"), c(4, 2, 2))
  )
  expect_identical(limit_spectrum(crp(1, 5), 1:2), c(1, 0))
  expect_identical(limit_spectrum(crp(0, 5), 1:2), c(0, 0))
})
