test_that("the message says what was decided", {
  message <- reading_message(system.file("extdata", "counts.csv", package = "domainome"))
  expect_match(message, "3 genomes.*totals in column 6.*\"description\".*in columns")
})

test_that("a repeated or missing genome name is an error", {
  expect_refusal(
    read_quietly(fixture(c(clean_lines, "12,1,1,1"))),
    "line 4, column 1.*\"12\" is repeated"
  )
  expect_refusal(
    read_quietly(fixture(c("family,x,x", "a,1,2"))), "line 1, column 3.*is repeated"
  )
  expect_refusal(read_quietly(fixture(c(clean_lines, ",1,1,1"))), "line 4.*is missing")
  expect_refusal(read_quietly(fixture(c("genome,a,,c", "g,1,2,3"))), "column 3.*no name")
})

test_that("repeated classes stay apart, and false totals are pointed out", {
  expect_warning(x <- read_quietly(fixture(c("genome,a,a", "g,1,2"))), "kept apart")
  expect_identical(colnames(x), c("a", "a.1"))
  expect_warning(read_quietly(fixture(c(clean_lines, "Total,3,25,4"))), "not the sums")
})

test_that("counts are not taken for a header", {
  expect_refusal(
    read_quietly(fixture(c("g1,3,0,1", "g2,1,2,2")), genomes = "rows"), "a header should"
  )
  expect_refusal(
    read_quietly(fixture(c("PF00001,3,1", "PF00002,1,2"))), "a header should"
  )
})

test_that("a table of measures is no table of counts", {
  for (columns in list(1:3, 1:5)) {
    path <- tempfile()
    write.csv(genome_summary(cogs)[columns], path, row.names = FALSE)
    expect_refusal(read_quietly(path), "neither a table of counts")
  }
})
