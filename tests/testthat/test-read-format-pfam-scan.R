test_that("significant hits are counted, whatever their E-value", {
  lines <- paste(
    "p 1 90 1 92", c("PF00001.2", "PF00001.2", "PF00002.1"), "Name Domain 1 80 80 20.1",
    c("1e-20", "0.01", "0.5"), c(1, 1, 0), "No_clan"
  )
  for (top in list(NULL, c("# pfam_scan.pl,  run at noon", ""))) {
    path <- fixture(c(top, lines), "g.pfam_scan.out")
    expect_identical(counts_in(path), one_genome("g", PF00001 = 2))
  }
  expect_match(reading_message(path), "not significant: 1")
})
