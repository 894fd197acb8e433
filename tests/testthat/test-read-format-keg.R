organism <- c(
  "+D\tGENES\tKO", "!", "A<b>Top</b>", "B  Middle", "C    00010 One [PATH:ant00010]",
  "D      g1 aaa; first\tK00001 aaa; first enzyme",
  "D      g2 bbb\tK00001 aaa; first enzyme",
  "C    00020 Two [PATH:ant00020]", "D      g1 aaa; first\tK00001 aaa; first enzyme",
  "D      g3 ccc\tK00003 ccc; third enzyme", "C    99999 Other", "D      g4 unknown", "!"
)

test_that("KEGG's hierarchy of KOs gives their pathways, or their headings", {
  terms <- quiet_terms(case_path("hierarchy.keg"))
  expect_identical(
    term_pairs(terms),
    c("K00001 map00010", "K00002 map00010", "K00002 map00020", "K00003 map00020")
  )
  expect_identical(terms$name, rep(c("First route", "Second route"), each = 2))
  expect_identical(case_terms("hierarchy.keg", database = "text")[1:3],
                   paste("K00001", c("First route", "Middle level", "Top level")))
  expect_refusal(read_domainome(case_path("hierarchy.keg")), "with read_terms")
})

test_that("an organism's hierarchy counts each gene once, and gives it terms", {
  path <- fixture(organism, "ant.keg")
  expect_identical(counts_in(path), one_genome("ant", K00001 = 2, K00003 = 1))
  expect_identical(terms_in(organism, one_each()),
                   c("OG1 map00010", "OG1 map00020", "OG2 map00010", "OG3 map00020"))
})

test_that("a module is not taken for the pathways that its heading names", {
  lines <- c("+C\tModule", "!", "ATop", "B  M00001  Route [PATH:map00010]",
             "C    K00001  a")
  expect_identical(terms_in(lines), "K00001 M00001")
})

test_that("a line at no level is an error", {
  expect_refusal(read_domainome(fixture(replace(organism, 7, "g2 bbb"))),
                 "line 7: \"g2 bbb\" is at no level")
})
