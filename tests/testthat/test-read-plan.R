test_that("columns are found by name, in any order and behind row numbers", {
  table <- read.delim(case_path("prokka.tsv"))
  expected <- one_genome("g", COG9001 = 2, COG9002 = 1)
  path <- fixture("", "g.tsv")
  for (columns in list(7:1, c(1, 2, 6))) {
    write.table(table[columns], path, sep = "\t")
    expect_identical(counts_in(path), expected)
    write.csv(table[columns], path)
    expect_identical(counts_in(path), expected)
  }
  write.csv(table[-6], path)
  expect_refusal(read_quietly(path), "no column of classes.*COG")
})

test_that("lines may have lost their empty last fields, unless the file stops there", {
  lines <- trimws(readLines(case_path("uniprot.tsv")))
  expect_identical(sum(counts_in(fixture(lines))), 3)
  expect_refusal(
    read_quietly(fixture(paste(lines, collapse = "\n"), eol = "")), "cut off"
  )
})
