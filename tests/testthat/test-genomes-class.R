test_that("subsetting agrees with a matrix's, and keeps the metadata", {
  dense <- as.matrix(cogs)
  expect_identical(as.matrix(cogs[2:3, -1]), dense[2:3, -1])
  expect_identical(as.matrix(cogs["Eco", ]), dense["Eco", , drop = FALSE])
  wide <- colSums(dense) > 500
  expect_identical(as.matrix(cogs[, wide]), dense[, wide])
  expect_identical(genome_summary(cogs["Bsu", ])$species, "Bacillus subtilis")
  expect_identical(rownames(cogs[c(1, 1), ]), c("Aae", "Aae.1"))
  expect_identical(dim(head(cogs, 2)), c(2L, ncol(cogs)))
  expect_identical(nrow(genome_summary(cogs[0, ])), 0L)
})

test_that("a bad subscript is refused", {
  expect_refusal(cogs["Xyz", ], "no genome \"Xyz\"")
  expect_refusal(cogs[64, ], "1 to 63")
  expect_refusal(cogs[1.5, ], "not by 1.5")
  expect_refusal(cogs[c(TRUE, FALSE), ], "one logical value each")
  expect_refusal(cogs[1], "with the comma")
})

test_that("rbind matches classes by name and fills missing metadata", {
  other <- as_domainome(list(new = c(novel = 2, COG0002 = 7)))
  both <- rbind(other, cogs["Eco", 1:2])
  expect_identical(colnames(both), c("novel", "COG0002", "COG0001"))
  expect_identical(as.matrix(both)["new", ], c(novel = 2, COG0002 = 7, COG0001 = 0))
  expect_identical(genome_summary(both)$phylum, c(NA, "Proteobacteria"))
  expect_identical(class_summary(both)$category, c(NA, "E", "H"))
  expect_refusal(rbind(cogs, 1), "must be a <domainome>")
})

test_that("splitting and binding is the identity", {
  withr::local_seed(1)
  for (i in 1:20) {
    x <- random_genomes(genomes = 5)
    cut <- sample(1:4, 1)
    expect_identical(rbind(x[1:cut, ], x[-(1:cut), ]), x)
  }
})

test_that("names can be replaced, and are checked", {
  x <- cogs[1:2, 1:2]
  rownames(x) <- c("p", "q")
  expect_identical(genome_summary(x)$genome, c("p", "q"))
  expect_refusal(colnames(x) <- c("a", "a"), "more than once")
})

test_that("print and summary describe the table", {
  expect_match(printed(cogs), "63 genomes x 4,588 classes, 137,122 domains")
  expect_match(printed(cogs[0, ]), "0 genomes")
  expect_identical(summary(cogs)$max[1], max(rowSums(as.matrix(cogs))))
})

test_that("a table of 10,000 by 20,000 stays sparse", {
  x <- as_domainome(Matrix::sparseMatrix(1:10000, 2 * (1:10000), x = 3))
  expect_lt(object.size(x), 4e6)
  expect_identical(genome_summary(x)$largest, rep(3, 10000))
})
