test_that("the hint about isoforms shows what it would give", {
  path <- fixture(c("protein,pfam", "g1.t1,PF00001", "g1.t2,PF00001", "g2.t1,PF00002"))
  expect_match(reading_message(path), "gives 1 genome, 2 classes, total 2, in place of 3")
})

test_that("genes that are numbered along a contig get no such hint", {
  reading <- try_reading(case_path("contig-genes.txt"), genome_id = "^([a-z]+)")
  expect_identical(unname(as.matrix(reading$x)), rbind(c(2, 1, 2), 1))
  expect_no_match(reading$said, "isoform")
})

test_that("no pattern is offered that would merge another genome's genes", {
  path <- fixture(c(
    "genome,protein,pfam", "fly,g1.1,PF00001", "fly,g1.2,PF00001", "fly,g2.1,PF00002",
    paste0("worm,c1.", 1:4, ",PF0000", 1:4)
  ))
  said <- reading_message(path)
  expect_match(said, "In \"worm\" such names are different genes")
  expect_no_match(said, "gene_id = ")
})
