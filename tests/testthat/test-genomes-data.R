test_that("cogs has the release's counts and descriptions", {
  expect_identical(dim(cogs), c(63L, 4588L))
  expect_identical(sum(genome_summary(cogs)$n), 137122)
  first <- class_summary(cogs)[1, ]
  expect_identical(first$description, "Glutamate-1-semialdehyde aminotransferase")
  expect_identical(first$category, "H")
})

test_that("both tables describe the same genomes", {
  columns <- c("genome", "code", "species", "superkingdom", "phylum")
  genomes <- genome_summary(superfamilies)
  expect_identical(genomes[columns], genome_summary(cogs)[columns])
  expect_identical(sum(genomes$superkingdom == "Archaea"), 13L)
  expect_gt(cor(genomes$n, genome_summary(cogs)$n), 0.98)
  classes <- class_summary(superfamilies)
  expect_match(classes$class, "^[a-g]\\.[0-9]+\\.[0-9]+$")
  # The P-loop hydrolases are the largest superfamily in prokaryotes.
  expect_identical(classes$class[which.max(classes$total)], "c.37.1")
})
