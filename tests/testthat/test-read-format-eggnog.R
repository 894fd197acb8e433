groups <- c("COG1@1|root,X@2|Bacteria", "COG1@1|root", "4Q@10239|Viruses", "-")
expected <- one_genome("g", "4Q" = 1, COG1 = 2)

test_that("each protein counts in its first group, with or without a header", {
  rows <- tabs(paste0("p", 1:4), "1.x", "1e-9", 50, groups, "a \"quote", "PF1,PF1")
  header <- tabs("#query", "seed_ortholog", "evalue", "score", "eggNOG_OGs", "D", "PFAMs")
  for (top in list(NULL, c("## emapper", header), sub("#", "", header))) {
    path <- fixture(c(top, rows, "## 4 queries"), "g.emapper.annotations")
    expect_identical(counts_in(path), expected)
  }
  expect_match(reading_message(path), "without an orthologous group: 1")
  expect_refusal(read_quietly(fixture(c(header, rows, "p5\t1.x\t1\t5\tCO"))), "line 6")
})

test_that("older files have their groups beyond the header", {
  old <- c(
    tabs("#query_name", "seed_eggNOG_ortholog", "seed_ortholog_evalue", "score", "GOs"),
    tabs(
      paste0("p", 1:4), "1.x", "1e-9", 50, "", "Bacteria", gsub("\\|\\w+", "", groups), ""
    )
  )
  expect_identical(counts_in(fixture(old, "g.tsv")), expected)
})
