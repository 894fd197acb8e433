test_that("a table of counts stays one, though a description occurs twice", {
  expected <- rbind(ant = c(1, 2, 0, 3), bee = c(0, 1, 4, 0), cod = c(2, 1, 1, 0))
  colnames(expected) <- sprintf("KO:K%05d", c(1, 3, 5, 6))
  expect_identical(counts_in(case_path("functions-by-genome.tsv")), expected)
  twice <- fixture(c("id,definition,ant,bee", "K00001,a [EC:1.1.1.1],1,0",
                     "K00002,b [EC:1.1.1.2],2,1", "K00003,b [EC:1.1.1.2],0,4"))
  expect_identical(unname(counts_in(twice)), rbind(c(1, 2, 0), c(0, 1, 4)))
})

test_that("a list that would leave out mostly counts is a question", {
  path <- fixture(c("protein,pfam,s1,s2,s3", "p1,PF00001,1,0,2", "p2,PF00001,0,1,1",
                    "p3,PF00002,2,2,0"))
  expect_refusal(read_domainome(path), "leaves out .* \"s1\", \"s2\", and \"s3\"")
  ways <- counts_by_hints(path)
  expect_identical(unname(ways[[1]]), rbind(c(1, 0, 2), c(0, 1, 2), c(2, 1, 0)))
  expect_identical(ways[[2]], one_genome("table", PF00001 = 2, PF00002 = 1))
})

test_that("a list says which counts, or which columns, it leaves out", {
  rows <- paste0("p", 1:4, ",PF0000", c(1, 1, 1, 2), ",x,y,",
                 c("1,0", "0,1", "2,1", "1,1"))
  path <- fixture(c("protein,pfam,note,kind,s1,s2", rows))
  reading <- try_reading(path, format = "list")
  expect_identical(as.matrix(reading$x), one_genome("table", PF00001 = 3, PF00002 = 1))
  expect_match(gsub("\\s+", " ", reading$said), "leaves out .* \"s1\" and \"s2\"")
  worded <- fixture(c("id,KO,ant,bee,cod", "f1,K00001,a1,b1,c1", "f2,K00001,a3,b2,c2"))
  expect_match(reading_message(worded), "not used: \"ant\", \"bee\", and \"cod\"")
})

test_that("a column called Count does not make a table of test results one of counts", {
  rows <- c("x,4,0.01,a1,30,12.5", "y,5,0.02,a2,60,2.5", "z,5,0.03,a1,70,2.2")
  own <- fixture(c("Term,Count,PValue,Genes,Background,Fold", rows))
  expect_refusal(read_domainome(own), "leaves out the columns|positions, scores")
  david <- fixture(c("Term,Count,PValue,Genes,Pop Hits,Pop Total", rows))
  expect_refusal(read_domainome(david), "test for enriched terms")
})

test_that("accessions name the rows, though a description before them has one too", {
  path <- fixture(c("name,ref,ant,bee", "one enzyme [EC:1.1.1.1],KO:K00001,1,0",
                    "one enzyme [EC:1.1.1.1],KO:K00002,2,1"))
  expect_identical(colnames(read_quietly(path)), c("KO:K00001", "KO:K00002"))
})
