test_that("an offer shows what it gives, and gives that", {
  path <- fixture(c("x,a,b,c", "r1,1,2,0", "r2,0,3,1"))
  expect_refusal(read_domainome(path), paste0(
    "in rows \\(2 genomes, 3 classes, total 7\\).*",
    "in columns \\(3 genomes, 2 classes, total 7\\)"
  ))
  expect_identical(lapply(counts_by_hints(path), dim), list(2:3, 3:2))
})

test_that("what is plainly wrong is not offered", {
  # Shares of pathways, a column of presence, pairs of orthologues, and pfam2go.
  shares <- try_reading(case_path("dram-product.tsv"))
  expect_match(shares$said, "fraction|share|whole")
  marks <- try_reading(fixture(c("name,found", "a,yes", "b,no", "c,yes")))
  pairs <- try_reading(fixture(c("x,y", "a1,b1", "b1,a1", "a2,b1", "b2,a2")))
  mapping <- try_reading(fixture("Pfam:PF00001 one > GO:a process ; GO:0000001"))
  for (refusal in list(shares, marks, pairs, mapping)) {
    expect_null(refusal$x)
    expect_length(plans_in(refusal$said), 0)
  }
})

test_that("read_genes() is offered only calls that name genes", {
  error <- expect_error(read_genes(fixture(c("x,a,b", "r1,1,2", "r2,0,3"))))
  expect_length(plans_in(conditionMessage(error)), 0)
})

test_that("marks of presence are read as 1 and 0", {
  expected <- rbind(c(1, 1, 0, 1), c(1, 0, 1, 1), c(0, 0, 1, 1))
  lines <- readLines(case_path("plus-minus.tsv"))
  for (marks in list(c("+", "-"), c("Y", "N"), c("TRUE", "FALSE"))) {
    spelt <- gsub("-", marks[2], gsub("+", marks[1], lines, fixed = TRUE), fixed = TRUE)
    reading <- try_reading(fixture(spelt))
    expect_identical(unname(as.matrix(reading$x)), expected)
    expect_match(reading$said, "was read as 1")
  }
})

test_that("a spreadsheet's own header gives way to the table's", {
  expected <- rbind(ant = c(2, 0, 1), bee = c(1, 2, 0), cod = 1)
  colnames(expected) <- sprintf("OG%07d", 0:2)
  expect_identical(counts_in(case_path("excel-column1.csv")), expected)
})
