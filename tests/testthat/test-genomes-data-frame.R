expected <- as_domainome(list(g1 = c(a = 3, b = 1), g2 = c(b = 2)))

test_that("a wide data frame's name column becomes the names", {
  counts <- list(a = c(3, 0), b = 1:2)
  expect_identical(as_domainome(data.frame(x = c("g1", "g2"), counts)), expected)
  expect_identical(as_domainome(data.frame(counts, x = c("g1", "g2"))), expected)
  expect_identical(
    as_domainome(data.frame(counts, row.names = c("g1", "g2"))), expected
  )
  by_class <- data.frame(family = c("a", "b"), g1 = c(3, 1), g2 = c(0, 2))
  expect_identical(as_domainome(by_class, "columns"), expected)
  numbered <- as_domainome(data.frame(genome = c(100000, 7), counts))
  expect_identical(dimnames(numbered), list(c("100000", "7"), c("a", "b")))
})

test_that("other text is metadata, but a stray word in counts is an error", {
  wide <- data.frame(id = c("g1", "g2"), phylum = c("P", "Q"), a = 1, b = 2)
  expect_message(x <- as_domainome(wide), "phylum")
  expect_identical(genome_summary(x)$phylum, c("P", "Q"))
  wide$phylum <- c("4", "many")
  expect_refusal(as_domainome(wide), "genome \"g2\" is not a number: \"many\"")
})

test_that("a long data frame is read by its names or by its shape", {
  long <- as.data.frame(expected)
  expect_identical(as_domainome(long[3:1]), expected)
  expect_identical(as_domainome(setNames(long, c("x", "y", "z"))), expected)
  expect_identical(as_domainome(long[rep(1:3, long$count), 1:2]), expected)
  expect_message(twice <- as_domainome(rbind(long, long)), "Added up 3 rows")
  expect_identical(as.matrix(twice), 2 * as.matrix(expected))
  long$genome <- factor(long$genome, c("g1", "g2", "g3"))
  expect_identical(genome_summary(as_domainome(long))$n, c(4, 2, 0))
})

test_that("repeated rows cannot hide a bad count", {
  long <- data.frame(genome = "g", class = "a", count = c(2, -1))
  expect_refusal(as_domainome(long), "negative")
})
