expected <- rbind(x = c(a = 2, b = 1, c = 0), y = c(1, 0, 1), z = 1)
roary <- function(x, y, z, extra = NULL, stated = c(4, 2, 2)) {
  table <- data.frame(Gene = c("a", "b", "c"), Annotation = "toy", x, y, z)
  table$`No. sequences` <- stated
  table$Extra <- extra
  path <- tempfile()
  write.csv(table, path, row.names = FALSE)
  path
}
genes <- function(absent, ...) {
  roary(c("x1\tx2", "x3", absent), c("y1", absent, "y2"), paste0("z", 1:3), ...)
}

test_that("cells may hold names, numbered genes, counts, 0 or NA", {
  for (absent in c("", "0", NA, "-")) expect_identical(counts_in(genes(absent)), expected)
  expect_identical(counts_in(roary(c(2, 1, NA), c(1, NA, 1), 1)), expected)
  expect_identical(counts_in(roary(c("1\t2", 3, ""), c(4, "", 5), 6:8)), expected)
  expect_refusal(
    read_quietly(roary("yes", c("no", "no", "no"), "yes")), "neither genes nor counts"
  )
})

test_that("a further column that describes the families is no genome", {
  extras <- list(
    c("core", "shell", "shell"), c("a kinase", "", "a lyase"), c("K00001", "K00002", ""),
    300
  )
  for (extra in extras) {
    path <- genes("", extra)
    expect_identical(expect_silent(counts_in(path)), expected)
    expect_match(reading_message(path), "metadata.*Extra")
  }
  expect_identical(counts_in(genes("", extras[[1]], stated = NULL)), expected)
})

test_that("a table that disagrees with its own numbers says so", {
  expect_warning(
    x <- counts_in(genes("", stated = c(4, 9, 2))), "No. sequences.*disagrees.*line\\s+3"
  )
  expect_identical(x, expected)
})

test_that("Roary's table needs no column but its genes and genomes", {
  path <- fixture(c("Gene,x,y,z", "a,x1 x2,y1,z1", "b,x3,,z2", "c,,y2,z3"))
  expect_identical(counts_in(path), expected)
  expect_refusal(
    read_quietly(fixture(c("gene,locus_tag,protein_id", "a,t1,p1"))), "neither"
  )
})

test_that("NA is no count of OrthoFinder's", {
  path <- fixture(c("Orthogroup\tx\ty", "OG1\t2\tNA", "OG2\t2\t1"))
  expect_refusal(read_quietly(path), "line 2, column 3.*missing value")
})

test_that("a genome whose genes are symbols is no metadata, listed or unassigned", {
  folder <- system.file("extdata", "orthofinder", package = "domainome")
  genes <- suppressMessages(read_genes(folder))
  counts <- counts_in(folder)
  listed <- table(genes$genome, genes$class)[rownames(counts), colnames(counts)]
  expect_equal(c(listed), c(counts))
  expect_equal(counts["Escherichia_coli", ], as.matrix(cogs)["Eco", colnames(counts)])
})
