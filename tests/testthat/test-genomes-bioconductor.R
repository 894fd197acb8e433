counts <- matrix(c(3, 0, 1, 2, 0, 5), 3, dimnames = list(c("a", "b", "c"), c("x", "y")))
genomes <- data.frame(host = c("cow", "cat"), row.names = c("x", "y"))
classes <- data.frame(fold = c("p", "q", "r"), row.names = c("a", "b", "c"))
expected <- as_domainome(counts, "columns", genomes, classes)

test_that("a SummarizedExperiment keeps its counts and metadata", {
  skip_on_cran()
  skip_if_not_installed("SummarizedExperiment")
  experiment <- SummarizedExperiment::SummarizedExperiment(
    list(scaled = counts / 7, counts = counts),
    colData = genomes, rowData = classes
  )
  expect_identical(as_domainome(experiment), expected)
})

test_that("a phyloseq object does, in either orientation", {
  skip_on_cran()
  skip_if_not_installed("phyloseq")
  tables <- list(phyloseq::otu_table(counts, TRUE), phyloseq::otu_table(t(counts), FALSE))
  for (table in tables) {
    whole <- phyloseq::phyloseq(
      table, phyloseq::sample_data(genomes), phyloseq::tax_table(as.matrix(classes))
    )
    expect_identical(as_domainome(whole), expected)
    expect_identical(as.matrix(as_domainome(table)), t(counts))
  }
})
