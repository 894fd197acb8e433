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
