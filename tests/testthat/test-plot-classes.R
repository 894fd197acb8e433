fit <- fit_model(cogs)

test_that("genomes are points, and a model its mean inside a band", {
  plot <- plot_classes(cogs, fit)
  expect_equal(drawn(plot, "GeomPoint")[[1]]$y, genome_summary(cogs)$classes)
  line <- drawn(plot, "GeomLine")[[1]]
  band <- drawn(plot, "GeomRibbon")[[1]]
  expect_equal(line$y, expected_classes(fit, line$x)$mean)
  expect_true(all(band$ymin < line$y & line$y < band$ymax))
  expect_identical(drawn(autoplot(fit), "GeomLine")[[1]], line)
  expect_length(drawn(plot_classes(fit, nsim = 0), "GeomRibbon"), 0)
})

test_that("all kinds of source and option draw", {
  simulated <- simulate(fit, seed = 1)
  expect_draws(plot_classes(fit, simulated, other = crp(0, 900), by = "phylum"))
  expect_draws(autoplot(simulate(crp(0.1, 5), 1, 1, 10^(1:12)), log = TRUE))
  expect_draws(autoplot(cogs[1, ], crp(0.5, 5)))
})

test_that("what cannot be drawn is refused", {
  expect_refusal(plot_classes(cogs, colour = "red"), "`colour` must be a model")
  expect_refusal(plot_classes(cogs, by = "size"), "`by` cannot be")
  expect_refusal(autoplot(cogs, type = "pie"), "`type`")
})

test_that("every model is drawn with its theory, in all three plots", {
  x <- superfamilies[1:4, ]
  for (model in example_models()[-(1:2)]) {
    line <- drawn(plot_classes(x, model, nsim = 5), "GeomLine")[[1]]
    expect_equal(line$y, mean_field(model, line$x)$classes)
    expect_draws(plot_spectrum(x, model, nsim = 5))
    expect_draws(plot_occurrence(x, model, nsim = 5))
  }
})
