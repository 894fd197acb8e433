test_that("only KofamScan's starred hits count, in every reader", {
  path <- case_path("kofam-detail.tsv")
  expected <- one_genome("kofam-detail", K00001 = 1, K00004 = 1)
  expect_identical(counts_in(path), expected)
  expect_identical(counts_in(path, columns = c(protein = "gene name", class = "KO")),
                   expected)
  expect_identical(genes_in(path), c("K00001 kofam-detail gA", "K00004 kofam-detail gC"))
  genes <- one_each(c("gA", "gB", "gC"))
  for (columns in list(NULL, c(gene = 2, term = 3))) {
    expect_identical(case_terms("kofam-detail.tsv", genes, columns = columns),
                     c("OG1 K00001", "OG3 K00004"))
  }
})

test_that("GO's NOT and ND hold in any table, for every reader", {
  expect_identical(case_terms("gene2go.tsv", one_each()), "OG1 GO:0000005")
  columns <- c(protein = "GeneID", class = "GO_ID")
  expect_identical(counts_in(case_path("gene2go.tsv"), columns = columns),
                   one_genome("gene2go", "GO:0000005" = 1))
  gpad <- tabs("DB", c("g1", "g2", "g3"), c("enables", "NOT|enables", "enables"),
               go_id(1), "REF:1", c("ECO:0000314", "ECO:0000314", "ECO:0000307"))
  expect_identical(terms_in(gpad, one_each()), "OG1 GO:0000001")
})

test_that("a PANTHER subfamily counts once with its family, in any file", {
  expect_identical(counts_in(case_path("subfamilies.tsv"), database = "PANTHER"),
                   one_genome("subfamilies", PTHR10001 = 1, PTHR10002 = 2))
  path <- fixture(c("p1,PTHR10001", "p1,PTHR10001:SF2", "p2,PTHR10001:SF3"))
  expect_identical(genes_in(path), c("PTHR10001 table p1", "PTHR10001 table p2"))
})

test_that("HMMER's weak and overlapping hits are no terms either", {
  hit <- function(accession, evalue, score, from, to) {
    paste("name", accession, 90, "g1 - 300 1e-30 99 0 1 1 1e-30", evalue, score, "0 1 90",
          from, to, from, to, "0.9 -")
  }
  lines <- c(hit("PF00001.2", "1e-30", 99, 1, 90), hit("PF00002.1", "1e-9", 30, 5, 95),
             hit("PF00003.1", "0.5", 3, 200, 290))
  expect_identical(terms_in(lines, one_each()), "OG1 PF00001")
  # Only the user's genes show which of HMMER's programs wrote this line.
  searched <- "g2 - 90 K00001 - 90 1e-30 99 0 1 1 1e-30 1e-30 99 0 1 90 1 90 1 90 0.9 -"
  expect_identical(terms_in(searched, one_each()), "OG2 K00001")
})

test_that("KinFin's numbers of copies are counted, and ranges are not taken for them", {
  list_of <- function(...) fixture(c("#protein_id\tPfam", tabs(c("p1", "p2"), c(...))))
  expect_identical(counts_in(list_of("PF00001:3;PF00002:1", "PF00001:12")),
                   one_genome("table", PF00001 = 15, PF00002 = 1))
  expect_identical(counts_in(list_of("PF00001:1-90;PF00002:100-150", "PF00001:12-80")),
                   one_genome("table", PF00001 = 2, PF00002 = 1))
})

test_that("a line that has lost its tabs is not taken for a protein without a class", {
  path <- fixture(c("protein\tpfam", "g1\tPF00001", "g2", "g3  PF00002", "g4\tPF00001"))
  expect_refusal(read_domainome(path), "line 4: .* has spaces where other lines have")
  expect_match(terms_error(path, one_each()), "line 4: .* has spaces")
})
