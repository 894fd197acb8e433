test_that("summaries agree with plain R on random tables", {
  withr::local_seed(1)
  for (i in 1:30) {
    x <- as_domainome(as.matrix(random_genomes())^2)
    dense <- unname(as.matrix(x))
    expect_equal(genome_summary(x), data.frame(
      genome = rownames(x), n = rowSums(dense), classes = rowSums(dense > 0),
      singletons = rowSums(dense == 1), largest = apply(dense, 1, max)
    ))
    classes <- class_summary(x)
    expect_equal(classes$occurrence, colMeans(dense > 0))
    expect_equal(classes$total, colSums(dense))
    expect_false(is.unsorted(-classes$occurrence[order(classes$rank)]))
    spectrum <- size_spectrum(x)
    first <- spectrum[spectrum$genome == "1", ]
    expect_equal(rep(first$size, first$classes), sort(dense[1, dense[1, ] > 0]))
  }
})

test_that("metadata follows the statistics, and cannot replace them", {
  x <- as_domainome(c(2, 1), genome_info = data.frame(n = "text"))
  expect_named(
    genome_summary(x), c("genome", "n", "classes", "singletons", "largest", "n.1")
  )
  expect_refusal(genome_summary(matrix(1)), "`x` must be a <domainome>")
})
