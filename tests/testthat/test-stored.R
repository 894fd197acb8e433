test_that("what each release stored still opens whole", {
  releases <- dir(test_path("stored"), full.names = TRUE)
  expect_gt(length(releases), 0)
  for (release in releases) {
    stored <- readRDS(file.path(release, "objects.rds"))
    for (x in list(stored$genomes, read_quietly(file.path(release, "genomes.tsv")))) {
      expect_identical(as.matrix(x), stored$counts)
      expect_identical(genome_summary(x)[names(stored$summary)], stored$summary)
    }
    expect_equal(
      lapply(stored$models, mean_field, 1000), stored$classes, tolerance = 1e-6
    )
    expect_equal(
      lapply(stored$fits, tidy, conf.int = TRUE), stored$estimates, tolerance = 1e-3
    )
    for (model in c(stored$models, stored$fits)) {
      expect_identical(genome_summary(simulate(model, seed = 1, n = 50))$n, 50)
    }
  }
})

test_that("stored models and fits work in every call", {
  for (release in dir(test_path("stored"), full.names = TRUE)) {
    stored <- readRDS(file.path(release, "objects.rds"))
    for (model in c(stored$models, stored$fits)) {
      expect_output(print(model), names(coef(model))[1])
      expect_identical(simulate_path(model, 20, 20, 1)$step, 20)
      expect_gte(simulate_ensemble(model, 50, 2, 1)$classes$mean, 1)
      expect_gte(measure_scaling(model, 100, 2, 1)$exponent, 0)
      expect_gt(mean_field_spectrum(model, 100, 2)$classes, 0)
      expect_gt(mean_field_class(model, 100, 2)$size, 1)
      expect_gte(scaling_limit(model)$exponent, 0)
      expect_s3_class(plot_classes(stored$genomes, model, nsim = 2), "ggplot")
    }
    for (fit in stored$fits) {
      expect_output(print(summary(fit)), "Status: converged")
      expect_length(residuals(fit), nobs(fit))
      expect_gt(predict(fit, 100, nsim = 5, seed = 1)$upper, 1)
      expect_false(anyNA(goodness_of_fit(fit, 20, seed = 1)$p_value))
      for (method in c("bootstrap", "parametric")) {
        limits <- suppressMessages(confint(fit, method = method, nsim = 3, seed = 1))
        expect_false(anyNA(limits))
      }
      expect_s3_class(suppressWarnings(fit_model(fit$data, fit)), "domainome_fit")
    }
  }
})

test_that("stored custom models, and fits of classes and on trees, still work", {
  files <- dir(test_path("stored"), "others.rds", full.names = TRUE, recursive = TRUE)
  expect_gt(length(files), 0)
  for (file in files) {
    stored <- readRDS(file)
    objects <- stored$objects
    for (object in objects) expect_output(print(object), "Next:")
    expect_equal(lapply(objects[names(stored$estimates)], tidy), stored$estimates)
    expect_equal(mean_field(objects$custom, 1000), stored$classes, tolerance = 1e-6)
    expect_equal(unusual_classes(objects$classes), stored$unusual, tolerance = 1e-6)
    expect_equal(
      tree_likelihood(objects$birth_death, objects$tree$data, objects$tree$tree),
      stored$likelihood
    )
    expect_equal(lapply(objects[names(stored$changes)], branch_changes), stored$changes)
    for (fit in objects[names(stored$estimates)]) {
      expect_identical(nrow(simulate(fit, seed = 1)), 12L)
      expect_s3_class(autoplot(fit), "ggplot")
    }
    expect_equal(nrow(rapid_changes(objects$clades, 1, classes = 1:3, nsim = 20)), 3)
    counted <- classes_kept(objects$clades, kinds = "empty")
    expect_equal(mean(class_rates(objects$clades)$speed[counted]), 1)
    expect_false(anyNA(goodness_of_fit(objects$tree, 20, 1)$p_value))
    expect_false(anyNA(confint(objects$tree, "loss", method = "profile")))
    expect_equal(predict(objects$tree)$completeness, rep(0.9, 12))
    expect_equal(tree_likelihood(objects$tree, surplus = 0),
                 tree_likelihood(objects$tree, duplications = list()))
  }
})

test_that("stored histories, events, qualities and terms still work", {
  files <- dir(test_path("stored"), "history.rds", full.names = TRUE, recursive = TRUE)
  expect_gt(length(files), 0)
  for (file in files) {
    stored <- readRDS(file)
    history <- stored$history
    expect_output(print(history), "A history on a tree")
    expect_equal(tidy(history), stored$estimates, tolerance = 1e-4)
    expect_equal(branch_changes(history), stored$changes)
    expect_equal(
      class_rates(history)[names(stored$speeds)], stored$speeds, tolerance = 1e-6
    )
    # The p-values of terms have been corrected since.
    enriched <- enriched_terms(history, stored$terms)
    expect_identical(names(enriched)[seq_along(stored$enriched)], names(stored$enriched))
    shown <- if (nrow(stored$enriched) > 0) "p_adjusted" else "No terms to list"
    expect_output(print(stored$enriched), shown)
    expect_output(print(stored$events$one), "Ape")
    expect_false(anyNA(tree_likelihood(
      history, completeness = stored$quality, surplus = stored$quality
    )))
    for (object in stored[c("history", "quality", "enriched")]) {
      expect_s3_class(autoplot(object), "ggplot")
    }
  }
})

test_that("stored pangenomes, links and tests of traits still work", {
  files <- dir(test_path("stored"), "pangenome.rds", full.names = TRUE, recursive = TRUE)
  expect_gt(length(files), 0)
  for (file in files) {
    stored <- readRDS(file)
    expect_equal(branch_changes(stored$presence), stored$changes)
    expect_equal(predict(stored$pangenome, c(10, 60)), stored$curves)
    expect_equal(module_changes(stored$modules), stored$events)
    expect_setequal(class_modules(stored$links)$class, stored$modules$class)
    for (object in stored[c("presence", "pangenome", "links", "modules", "tests")]) {
      expect_output(print(object), "[Cc]lass")
      expect_s3_class(autoplot(object), "ggplot")
    }
  }
})
