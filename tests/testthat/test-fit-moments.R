test_that("every model's parameters are recovered, within their errors", {
  for (model in example_models()) {
    fit <- suppressWarnings(fit_model(
      simulate_prokaryotes(model, 1), model$name,
      pool = model$pool, candidates = model$candidates, rescale = model$rescale
    ))
    limits <- confint(fit, level = 0.999)
    truth <- coef(model)[rownames(limits)]
    expect_true(all(limits[, 1] <= truth & truth <= limits[, 2]), label = format(model))
    expect_lt(diff(limits[1, ]), 0.15)
  }
})

test_that("the estimate minimises the deviance that the help page states", {
  x <- superfamilies[1:12, ]
  spectra <- genome_rows(x)
  observed <- t(vapply(spectra, function(k) {
    c(length(k), table(cut(k, c(0, 2^(0:5), Inf))))
  }, numeric(8)))
  deviance <- function(p) {
    model <- crp(p[1], p[2])
    means <- t(vapply(spectra, function(k) {
      spectrum <- expected_spectrum(model, sum(k), seq_len(sum(k)))
      c(sum(spectrum$classes), xtabs(classes ~ cut(size, c(0, 2^(0:5), Inf)), spectrum))
    }, numeric(8)))
    -sum(t(dnbinom(observed + 1, 100, mu = means + 1, log = TRUE)) * c(7, rep(1, 7)))
  }
  fit <- fit_model(x, method = "moments")
  for (shift in list(c(1, 0), c(0, 1), c(1, -1))) {
    steps <- vapply(-1:1, function(by) deviance(coef(fit) * (1 + 0.002 * by * shift)), 1)
    expect_identical(which.min(steps), 2L)
  }
})

test_that("model-based and sandwich errors agree when the model is right", {
  model <- crp_specific(0.75, 32, class_pool(superfamilies))
  x <- rbind(simulate_prokaryotes(model, 1), simulate_prokaryotes(model, 2))
  errors <- function(se) {
    tidy(fit_model(x, "crp_specific", pool = model$pool, se = se, seed = 1))$std.error
  }
  expect_close(errors("model"), errors("sandwich"), 0.25)
})

test_that("the curve of classes prefers a smaller alpha than the spectrum", {
  curve <- fit_model(superfamilies, method = "classes")
  whole <- fit_model(superfamilies)
  expect_lt(confint(curve)["alpha", 2], confint(whole)["alpha", 1])
  expect_lt(glance(curve)$classes_error, glance(whole)$classes_error)
  expect_refusal(fit_model(cogs[1, ], method = "classes"), "different genome sizes")
})

test_that("a fit says how it was made, and has no likelihood if it used none", {
  fit <- fit_model(superfamilies, "crp_specific")
  expect_identical(fit$model$pool, class_pool(superfamilies))
  expect_match(
    printed(summary(fit)), "matching classes and binned spectra to the mean field"
  )
  expect_refusal(logLik(fit), "compare_models")
  expect_refusal(AIC(fit), "no `logLik\\(\\)` or `AIC\\(\\)`")
  expect_identical(glance(fit)$AIC, NA_real_)
  expect_refusal(fit_model(cogs, "crp_specific", method = "likelihood"), "no closed")
  expect_refusal(fit_model(cogs, pool = infinite_pool(1)), "`pool` does not apply")
})

test_that("uniform loss is fitted as the CRP, and delta is left alone", {
  fit <- fit_model(cogs, "crp_uniform_loss")
  expect_identical(coef(fit), coef(fit_model(cogs)))
  expect_identical(AIC(fit), AIC(fit_model(cogs)))
  expect_match(printed(fit), "cannot reveal delta")
  held <- fit_model(cogs, "crp_uniform_loss", list(delta = 0.2))
  expect_identical(coef(held$model), c(coef(fit), delta = 0.2))
})

test_that("the trade-off of delta against alpha shows in the intervals", {
  n <- genome_summary(superfamilies)$n
  x <- simulate(crp_weighted_loss(0.32, 50, 0.2), 6, 1, n, independent = TRUE)
  free <- fit_model(x, "crp_weighted_loss")
  held <- lapply(c(0.15, 0.2, 0.25), function(delta) {
    fit_model(x, "crp_weighted_loss", list(delta = delta))
  })
  expect_true(all(diff(vapply(held, function(fit) coef(fit)[["alpha"]], 1)) < 0))
  width <- function(fit) diff(confint(fit, "alpha")[1, ])
  expect_gt(width(free), width(held[[2]]))
  expect_match(printed(summary(free)), "correlation of -0")
  expect_warning(fit_model(superfamilies, "crp_weighted_loss"), "boundary: delta = 0")
})

test_that("degenerate genomes give a boundary, not a crash", {
  for (name in c("crp_weighted_loss", "crp_specific", "constant_innovation")) {
    for (sizes in list(rep(1, 30), 30)) {
      expect_warning(
        fit <- fit_model(as_domainome(sizes), name, seed = 1),
        class = "domainome_boundary"
      )
      expect_lt(abs(residuals(fit, "relative")), 0.5)
    }
  }
})
