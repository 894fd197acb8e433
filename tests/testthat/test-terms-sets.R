gmt_terms <- function(lines, ...) quiet_terms(fixture(lines, "sets.gmt"), ...)

test_that("a GMT gives its term to every member, whatever the file is called", {
  expected <- paste0("OG", 1:6, rep(c(" GO:0006096", " GO:0006412"), each = 3))
  terms <- quiet_terms(case_path("go.gmt"), one_each())
  expect_identical(term_pairs(terms), expected)
  expect_identical(terms$name[c(1, 6)], c("glycolytic process", "protein translation"))
  expect_identical(terms_in(readLines(case_path("go.gmt")), one_each()), expected)
  expect_refusal(read_domainome(case_path("go.gmt")), "with read_terms")
})

test_that("a set's term is its accession, or else its name", {
  enrichr <- gmt_terms("glycolysis (GO:0006096)\t\tg1,1.0\tg2,0.5", one_each())
  expect_identical(paste(term_pairs(enrichr), enrichr$name),
                   paste(c("OG1", "OG2"), "GO:0006096 glycolysis"))
  worded <- gmt_terms(c("SUGAR\tna\tOG1\tOG2", "FAT\tna\tOG2"), one_each())
  expect_identical(term_pairs(worded), c("OG1 SUGAR", "OG2 FAT", "OG2 SUGAR"))
})

test_that("a GMT without descriptions keeps its first members", {
  terms <- gmt_terms(c("SUGAR\tg1\tg2", "FAT\tg3\tg4\tg1"), one_each())
  expect_identical(term_pairs(terms),
                   c("OG1 FAT", "OG1 SUGAR", "OG2 SUGAR", "OG3 FAT", "OG4 FAT"))
})

test_that("members may share a cell, but a name that the user has stays whole", {
  for (mark in c(", ", "/", "|", " ")) {
    lines <- c(paste0("GO:0000001\tg1", mark, "g2"), "GO:0000002\tg3")
    expect_identical(terms_in(lines, one_each()),
                     c("OG1 GO:0000001", "OG2 GO:0000001", "OG3 GO:0000002"))
  }
  expect_identical(terms_in("g1|g2\tGO:0000001", one_each(c("g1", "g2", "g1|g2"))),
                   "OG3 GO:0000001")
})

test_that("gene families are not taken for sets, and a broken GMT is refused", {
  groups <- case_path("orthomcl-groups.txt")
  expect_match(terms_error(groups, suppressMessages(read_genes(groups))), "no column")
  expect_refusal(gmt_terms(c("SUGAR\tna\tg1", "\tna\tg2")), "line 2, .* no name")
  expect_refusal(gmt_terms("SUGAR\tsweet things"), "no line has a name, a description")
})
