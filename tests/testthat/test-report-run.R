test_that("a table's text is guarded against spreadsheets, and its numbers are not", {
  run <- new_run(withr::local_tempdir(), "report")
  table <- list2DF(list(
    `=name` = c("=1+1", "-x", "007", "a\tb", NA), change = c(-1.5, 2, NA, 1e-30, 3),
    members = list("@a", c("b", "c"), character(), "d", "e")
  ))
  save_table(run, "table", "About.", table)
  expect_identical(readLines(file.path(run$folder, "table.tsv")), c(
    "'=name\tchange\tmembers", "'=1+1\t-1.5\t'@a", "'-x\t2\t\"b, c\"", "'007\tNA\t",
    "\"a\tb\"\t1e-30\td", "\t3\te"
  ))
  save_table(run, "table", "About.", table[0, ])
  expect_length(readLines(file.path(run$folder, "table.tsv")), 1)
})

test_that("a name that a spreadsheet would respell as a number is guarded", {
  run <- new_run(withr::local_tempdir(), "report")
  risky <- c("562.10", "1E5", "2310009E13", "1e-05", "5.", "1234567890123456", "00.10")
  safe <- c("562.1", "562", "0", "0.5", "1.1.1.10", "E5", "1E")
  save_table(run, "table", "About.", data.frame(name = c(risky, safe)))
  expect_identical(
    readLines(file.path(run$folder, "table.tsv")), c("name", paste0("'", risky), safe)
  )
})

test_that("no cell of a report's tables starts a formula", {
  for (file in dir(shared_report()$folder, "tsv$", full.names = TRUE)) {
    cells <- unlist(utils::read.delim(file, header = FALSE, colClasses = "character"))
    expect_false(any(grepl("^([=+@]|-[^0-9I])", cells)), label = basename(file))
  }
})

test_that("a question's warnings become cautions, and code that failed is not kept", {
  run <- new_run(withr::local_tempdir(), "report")
  expect_warning(ask(run, "One?", {
    caution("Take care.")
    list(findings = run_code(run, quote(a <- "Found.")))
  }))
  expect_warning(
    ask(run, "Two?", run_code(run, quote(stop("No {way}.")))), "No \\{way\\}"
  )
  expect_identical(run$code, "a <- \"Found.\"")
  expect_identical(
    gathered(run, "cautions"),
    c("On \"One?\" Take care.", "No answer to \"Two?\" No {way}.")
  )
})
