with_cell <- function(value) {
  matrix(c(1, 0, 2, value), 2, dimnames = list(c("g1", "g2"), c("a", "b")))
}

test_that("a count within rounding error of a whole number is that number", {
  expect_identical(as.matrix(as_domainome(with_cell(0.1 * 3 * 10))), with_cell(3))
  expect_identical(as_domainome(with_cell(-1e-12)), as_domainome(with_cell(0)))
})

test_that("a bad count is refused with its genome and class", {
  faults <- list(
    "not a whole" = 2.5, "not a whole" = 1e12 + 0.5, "not a whole" = Inf,
    "not a whole" = 1e-4, negative = -1, missing = NA, missing = NaN
  )
  for (i in seq_along(faults)) {
    pattern <- paste("class \"b\" in genome \"g2\" is", names(faults)[i])
    bad <- with_cell(faults[[i]])
    expect_refusal(as_domainome(bad), pattern)
    expect_refusal(as_domainome(t(bad), "columns"), pattern)
    expect_refusal(as_domainome(as.data.frame(bad)), pattern)
    expect_refusal(as_domainome(as.data.frame(as.table(bad))), pattern)
  }
  expect_refusal(as_domainome(c(2^52, 2^52)), "cannot be counted exactly")
})

test_that("names must be present and distinct", {
  expect_refusal(as_domainome(list(a = 1, a = 2)), "\"a\" occurs more than once")
  expect_refusal(as_domainome(c(a = 1, 2)), "name of class 2 is missing")
})
