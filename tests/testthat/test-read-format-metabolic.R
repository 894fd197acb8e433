test_that("METABOLIC's worksheet gives the hits of each profile", {
  path <- case_path("metabolic-guessed.tsv")
  expect_warning(counts <- counts_in(path), "1 class name is repeated")
  expect_identical(dim(counts), c(2L, 10L))
  expect_identical(unname(counts[, colSums(counts) > 0]), rbind(c(2, 1, 0), c(0, 3, 1)))
  expect_identical(rownames(counts), c("binA", "binB"))
})

test_that("a profile that is listed under two functions counts once", {
  path <- fixture(c(
    tabs("Function", "Hmm file", "A Hmm presence", "A Hit numbers", "A Hits"),
    tabs(c("one", "two", "two"), c("x.hmm", "x.hmm", "y.hmm"),
         c("Present", "Present", "Absent"), c(2, 2, 0), c("a1,a2", "a1,a2", "None"))
  ))
  expect_identical(counts_in(path), one_genome("A", x.hmm = 2, y.hmm = 0))
  expect_identical(genes_in(path), c("x.hmm A a1", "x.hmm A a2"))
  respelt <- fixture(chartr(" ", "_", tolower(readLines(path))))
  expect_identical(counts_in(respelt), one_genome("a", x.hmm = 2, y.hmm = 0))
})

test_that("its lists of KOs give counts or genes, and a repeated KO counts once", {
  kos <- c("K00001", "K00002", "K00002 ", "K00003")
  folder <- fixture_folder(list(
    A.result.txt = tabs(kos, c("", 2, 2, 1)), B.result.txt = tabs(kos, c(1, "", "", "")),
    A.hits.txt = tabs(kos, c("", "a1,a2", "a1,a2", "a3")),
    B.hits.txt = tabs(kos, c("b1", "", "", ""))
  ))
  expect_identical(counts_in(folder),
                   rbind(A = c(K00001 = 0, K00002 = 2, K00003 = 1), B = c(1, 0, 0)))
  expect_setequal(genes_in(folder),
                  c("K00002 A a1", "K00002 A a2", "K00003 A a3", "K00001 B b1"))
})

test_that("its tables of modules are refused, with the sheets to read", {
  path <- fixture(c("Module ID\tA Module presence\tB Module presence",
                    "M00001\tPresent\tAbsent"))
  expect_refusal(read_domainome(path), "worksheet 1, 5 or 6")
})
