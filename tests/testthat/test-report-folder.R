test_that("a folder that is not a report's is refused, and left as it was", {
  folder <- dirname(fixture("mine", "index.html"))
  expect_refusal(write_report(cogs, path = folder), "not a report's")
  expect_identical(dir(folder, all.files = TRUE, no.. = TRUE), "index.html")
  page <- file.path(folder, "index.html")
  expect_refusal(write_report(cogs, path = page), "is a file")
  expect_refusal(write_report(cogs, path = file.path(page, "report")), "Cannot write in")
  expect_refusal(write_report(cogs, path = NA), "`path` must name one folder")
  expect_identical(readLines(page), "mine")
})

test_that("a folder with only the system's hidden files counts as empty", {
  path <- fixture_folder(list(.DS_Store = "view", Thumbs.db = "view"))
  expect_no_error(check_report_folder(path))
  publish_report(finished_run(path, "new"))
  expect_identical(readLines(file.path(path, ".DS_Store")), "view")
})
