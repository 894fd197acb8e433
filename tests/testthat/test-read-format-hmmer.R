hits <- data.frame(
  protein = c("p", "p", "p", "p", "q", "q", "q"),
  family = c("A", "B", "C", "D", "B", "A", "E"),
  from = c(1, 50, 51, 200, 1, 1, 300), to = c(100, 149, 150, 250, 90, 90, 350),
  score = c(90, 80, 70, 5, 60, 60, 20), evalue = c(rep(1e-9, 3), 1, 1e-9, 1e-9, 1e-5)
)

accessions <- paste0("PF0000", match(hits$family, LETTERS), ".7")

domtblout <- function(scan, accession = accessions, profile_length = 60) {
  profile <- paste(hits$family, accession, profile_length)
  protein <- paste(hits$protein, "-", 400)
  paste(
    if (scan) profile else protein, if (scan) protein else profile, "1e-9 99 0 1 1 1e-9",
    hits$evalue, hits$score, "0 1 60", hits$from, hits$to, hits$from, hits$to,
    "0.9 a \"free\" #description"
  )
}

test_that("hits are filtered, and their overlaps resolved, for both programs", {
  # B loses to A by one residue in p, and wins the tie in q by coming first.
  expected <- one_genome("g", PF00001 = 1, PF00002 = 1, PF00003 = 1, PF00005 = 1)
  for (scan in c(TRUE, FALSE)) {
    path <- fixture(domtblout(scan), "g.domtblout")
    expect_identical(counts_in(path), expected)
    expect_match(reading_message(path), if (scan) "hmmscan" else "hmmsearch")
  }
  expect_match(reading_message(path), "overlap a better one: 2.*above 1e-05: 1")
  expect_identical(sum(counts_in(path, evalue = 10)), 5)
})

test_that("without accessions the program shows by lengths, or must be named", {
  classes <- c("A", "B", "C", "E")
  expect_identical(colnames(read_quietly(fixture(domtblout(FALSE, "-")))), classes)
  unclear <- domtblout(FALSE, "-", profile_length = 400)
  expect_refusal(read_quietly(fixture(unclear)), "format = \"hmmscan\"")
  expect_identical(colnames(read_quietly(fixture(unclear), "hmmsearch")), classes)
  footer <- fixture(c(unclear, "# Program:   hmmsearch"))
  expect_identical(colnames(read_quietly(footer)), classes)
})

test_that("a file with a header alone is a genome with no hits", {
  path <- fixture("# target name accession tlen query name c-Evalue i-Evalue", "none.out")
  expect_warning(x <- read_quietly(path), "no hits.*none")
  expect_identical(dim(x), c(1L, 0L))
  expect_refusal(
    read_quietly(fixture(c(domtblout(TRUE), "A PF1 60 p"))), "line 8.*cut off"
  )
})
