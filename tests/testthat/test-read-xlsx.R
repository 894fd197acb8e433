workbook <- function(sheets) {
  skip_if_not_installed("readxl")
  skip_if_not_installed("writexl")
  writexl::write_xlsx(sheets, tempfile())
}
table <- data.frame(genome = rownames(clean_counts), clean_counts, check.names = FALSE)

test_that("a sheet reads as its text would", {
  expect_identical(counts_in(workbook(table)), clean_counts)
  path <- workbook(list(notes = data.frame(a = "b"), counts = table))
  expect_identical(counts_in(path, sheet = "counts"), clean_counts)
  expect_match(reading_message(path, sheet = 2), "sheet \"counts\" of 2")
  expect_refusal(read_quietly(path, sheet = 3), "no sheet 3")
  expect_refusal(read_quietly(fixture(readBin(path, "raw", 2000))), "cut off")
})

test_that("formulas and dates are not counts, but totals may be formulas", {
  skip_if_not_installed("writexl")
  formulas <- writexl::xl_formula(c("=B2+1", "=B3+1"))
  with_column <- function(name, values) workbook(`[[<-`(table, name, value = values))
  expect_identical(counts_in(with_column("Total", formulas)), clean_counts)
  expect_refusal(
    read_quietly(with_column("b", formulas)), "line 2, column 3.*\"=B2\\+1\""
  )
  expect_refusal(read_quietly(with_column("b", c(1, 2.5))), "line 3, column 3")
  dated <- read_quietly(with_column("seen", as.Date(c("2024-01-02", NA))))
  expect_identical(as.matrix(dated), clean_counts)
})
