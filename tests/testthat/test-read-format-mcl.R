by_prefix <- "^([a-z]+)"

test_that("each line of MCL's output is a cluster", {
  expected <- rbind(ant = c(2, 1, 1, 0), bee = c(2, 1, 0, 1), cod = c(1, 1, 1, 0))
  colnames(expected) <- paste0("cluster", 1:4)
  path <- case_path("mcl-dump.txt")
  expect_identical(counts_in(path, genome_id = by_prefix), expected)
  expect_refusal(read_domainome(path), "Give `genome_id`")
})

test_that("names that say their taxon need no pattern, and no order of lines", {
  expect_identical(
    genes_in(fixture(c("a|1\tb|1", "a|2\ta|3\tb|2"))),
    c("cluster1 a a|1", "cluster1 b b|1", "cluster2 a a|2", "cluster2 a a|3",
      "cluster2 b b|2")
  )
})

test_that("a cluster's name is not counted as a gene", {
  for (names in list(paste0("fam", 1:3), sprintf("OG%07d", 1:3))) {
    path <- fixture(tabs(names, c("ant_1\tant_2\tbee_1", "ant_3\tbee_3", "ant_4")))
    expected <- `colnames<-`(rbind(ant = c(2, 1, 1), bee = c(1, 1, 0)), names)
    expect_identical(counts_in(path, genome_id = by_prefix), expected)
  }
})

test_that("a gene in two clusters, and MCL's matrix, are refused", {
  twice <- fixture(c("a|1\tb|1\tb|2", "a|2\tb|1"))
  expect_refusal(read_domainome(twice, "mcl"), "line 2, column 2: \"b\\|1\" is in two")
  expect_refusal(read_domainome(fixture(c("(mclheader", "mcltype matrix"))), "mcxdump")
})
