test_that("the built-in tables, as formulas, follow their exact laws and no others", {
  p_value <- function(model, law) {
    law_p_value(outcomes(simulate(model, 30000, 1, n = 6)), law$sizes, law$probability)
  }
  for (law in split(reference("small_genomes"), ~model)) {
    expect_gt(p_value(reference_formulas(law$model[1], 0.4, 1.5, 0.3), law), 1e-3)
    expect_lt(p_value(reference_formulas(law$model[1], 0.46, 1.5, 0.3), law), 1e-6)
  }
  constant <- custom_model(~ p, ~ (1 - p) * size / n, parameters = c(p = 0.4))
  expect_gt(p_value(constant, reference("small_constant_innovation")), 1e-3)
})

test_that("the built-in tables, as formulas, meet the mean field's reference values", {
  table <- reference("mean_field")
  for (row in split(table, seq_len(nrow(table)))) {
    model <- reference_formulas(row$model, row$alpha, row$theta, row$delta)
    found <- c(
      mean_field(model, row$n)$classes,
      mean_field_spectrum(model, row$n, c(1, 2, 10))$classes
    )
    expect_close(found, unlist(row[6:9]), 1e-6, floor = 1)
  }
  values <- function(model) {
    c(
      mean_field(model, 1e6)$classes, mean_field_spectrum(model, 1e6, 1:5)$classes,
      mean_field_class(model, 1e6, 20)$size
    )
  }
  constant <- custom_model(~ p, ~ (1 - p) * size / n, parameters = c(p = 0.4))
  expect_close(values(constant), values(constant_innovation(0.4)), 1e-6)
  # So near a balance, the first margin of the hierarchy is far too narrow.
  expect_close(
    values(reference_formulas("weighted_duplication", 0.1, 5, 0.48)),
    values(crp_weighted_loss(0.1, 5, 0.48)), 1e-6
  )
})

test_that("weights of any shape in size follow the exact law of small genomes", {
  tables <- list(
    list(~ 2, ~ size + 1.5, ~ 0.6 * (size + 3)), list(~ 2, ~ size + 4, ~ 0),
    list(~ 1 + n %% 2, ~ 1, ~ 0.5), list(~ 1, ~ 3 - size, ~ 0.2 * size),
    list(~ 1, ~ size, ~ (7 - size) / 9), list(~ 1, ~ n * size, ~ 4 * (size - 1))
  )
  for (table in tables) {
    weights <- lapply(table, function(formula) {
      function(n, classes, size) eval(formula[[2]])
    })
    law <- do.call(slow_small_law, c(weights, n = 7))
    drawn <- outcomes(simulate(do.call(custom_model, table), 20000, 1, n = 7))
    expect_gt(law_p_value(drawn, law$sizes, law$probability), 1e-3)
  }
})

test_that("weights that jump and swing are sampled exactly", {
  innovation <- ~ 3 + 2 * (n %% 3) + abs(classes - 40) / 9 +
    2000 * max(0, 1 - abs(n - 700)) + 400 * exp(-(n - 333)^2 / 4)
  law <- 1
  for (n in 1:799) {
    classes <- seq_along(law)
    new <- vapply(classes, function(classes) eval(innovation[[2]]), 1)
    new <- new / (new + n - 0.2 * classes)
    law <- c(law * (1 - new), 0) + c(0, law * new)
  }
  # A loss that is never made sends the same table through the other sampler.
  for (loss in list(NULL, ~ 1e-200 * size)) {
    model <- custom_model(innovation, ~ size - 0.2, loss)
    drawn <- simulate_summaries(model, 800, 6000, 1)$classes
    expect_gt(law_p_value(drawn, seq_along(law), law), 1e-3)
  }
})

test_that("uniform loss, at a rate that swings, keeps the law of a Polya urn", {
  model <- custom_model(
    ~ a * (total - classes), ~ size + a,
    ~ (0.2 + 0.2 * n %% 2) * (n + a * total) * size / n,
    parameters = c(a = 0.7, total = 4000)
  )
  n <- 40000
  exact <- 4000 * exp(lchoose(n, 1:40) + lbeta(1:40 + 0.7, n - 1:40 + 0.7 * 3999) -
                        lbeta(0.7, 0.7 * 3999))
  edges <- c(1, 2, 12, 13, 40)
  bins <- simulate_summaries(model, n, 150, 1, edges = edges)$bins
  exact <- diff(c(0, cumsum(exact)[edges]))
  for (bin in seq_along(edges)) expect_mean(bins[, bin], exact[bin])
})

test_that("a weight that is negative or not finite stops the run at its state", {
  run <- function(...) simulate(custom_model(...), 4, seed = 1, n = 5000)
  expect_refusal(run(~ 3000.5 - n, ~ size), "n = 3001 and .*`innovation` is negative")
  expect_refusal(run(~ 1, ~ size / abs(n - 4000)), "n = 4000 and .*`duplication` is not")
  expect_refusal(run(~ 1, ~ size, ~ size * sqrt(1 - n / 2000) / 9), "n = 2001 .*NaN")
  expect_refusal(run(~ 1, ~ size - 2), "n = 1 and classes = 1.*class of size 1")
  expect_refusal(run(~ 1, ~ 5.5 - size), "negative \\(-0.5\\) for a class of size 6")
  expect_refusal(run(~ 0, ~ size - 1), "no move can be made")
  expect_refusal(mean_field(custom_model(~ 99 - n, ~ size), 500), "at n = .*negative")
  # A flaw that no history meets is none.
  expect_s3_class(run(~ 5000 - n, ~ size), "domainome")
  expect_identical(max(run(~ 1, ~ 0.3 - 0.1 * size)$counts), 3)
})

test_that("losses that bar the way stop the run, and the mean field", {
  barred <- karev_model(mu = 1.2)
  expect_refusal(simulate(barred, n = 1e9), "losses keep it from reaching")
  expect_refusal(mean_field(barred, 5000), "n = 145.9.*losses match gains")
  expect_lt(max(simulate_path(barred, 1e5, 100, seed = 1)$n), 400)
  # With more classes this one would grow, so only the run can tell.
  expect_refusal(
    simulate(karev_model(a = 1, mu = 1.5), seed = 1, n = 5000), "losses.*stayed between"
  )
  # A drift against growth that chance can overcome is no bar.
  expect_s3_class(simulate(karev_model(nu = 1, mu = 1.1), seed = 1, n = 40), "domainome")
})

test_that("a model is plain data, and gives the same genomes on workers", {
  model <- karev_model(lower = c(mu = 0))
  expect_true(all(vapply(unclass(model), is.atomic, TRUE)))
  expect_match(printed(model), "loss ~ mu \\* \\(size \\+ b\\).*nu = 50")
  skip_on_cran()
  expect_identical(
    on_two_workers(simulate(model, 6, 1, 300)), simulate(model, 6, 1, 300)
  )
})

test_that("bad parameters and bounds are named", {
  make <- function(...) custom_model(~ a, ~ size, ...)
  expect_refusal(make(parameters = 1), "`parameters` must be numbers")
  expect_refusal(make(parameters = c(a = 1, a = 2)), "name of their own")
  expect_refusal(make(parameters = c(a = Inf)), "`a` must be one finite")
  expect_refusal(make(parameters = c(a = 1, n = 2)), "\"n\" cannot name")
  expect_refusal(make(parameters = c(a = 1, b = 2)), "\"b\" is in no formula")
  expect_refusal(make(parameters = c(a = 1), lower = c(a = 2)), "`a` must be at least 2")
  expect_refusal(make(parameters = c(a = 1), upper = c(z = 2)), "`upper` names \"z\"")
  expect_refusal(scaling_limit(karev_model()), "measure_scaling")
  expect_refusal(expected_classes(karev_model(), 5), "mean_field")
})

test_that("a model may have no parameters", {
  fit <- fit_model(cogs[1:3, ], custom_model(~ 300, ~ size - 0.6), seed = 1)
  expect_match(printed(summary(fit)), "Status: fixed")
  expect_equal(
    predict(fit, 100, nsim = 5, seed = 1)$classes, mean_field(fit, 100)$classes
  )
  expect_match(printed(fit$model), "no parameters")
})

test_that("long and nested formulas get an answer, or a clear refusal", {
  model <- function(...) {
    custom_model(as.formula(paste("~", ...)), ~ size, parameters = c(nu = 6))
  }
  drawn <- function(model) as.matrix(simulate(model, 1, 1, 300, method = "moves"))
  nested <- paste0("(2^25 * n)", strrep(" %/% 2", 25))
  expect_identical(drawn(model("nu + n - (", nested, ")")), drawn(model("nu + n - n")))
  long <- paste(rep(c("nu / 4", "1"), 100), collapse = " - ")
  expect_identical(drawn(model(long, "+ 247 + nu")), drawn(model("nu - 0")))
  expect_refusal(model("nu", strrep("/ 1", 1500)), "nested too deeply")
  expect_refusal(model("nu", strrep("+ 1", 2500)), "`innovation` has over 2,000")
})
