held <- function(...) vapply(file.path(...), readLines, "", USE.NAMES = FALSE)

test_that("a new report replaces the old one's files, and no others", {
  path <- file.path(withr::local_tempdir(), "a [1]", "report")
  publish_report(finished_run(path, "old", c("terms.tsv", "stale.tsv", "edited.tsv")))
  mine <- c("notes.txt", "edited.tsv", "../outside.txt")
  for (name in mine) writeLines("mine", file.path(path, name))
  cat(manifest_lines(path, mine[3]), mine[3], "*", sep = "\n",
      file = file.path(path, report_manifest), append = TRUE)
  page <- expect_silent(publish_report(finished_run(path, "new", "terms.tsv")))
  expect_identical(page, file.path(path, "index.html"))
  written <- c("index.html", "report.R", "terms.tsv")
  expect_setequal(names(folder_state(path)), c(report_manifest, written, mine[1:2]))
  expect_identical(held(path, c("terms.tsv", mine)), c("new", "mine", "mine", "mine"))
  expect_identical(
    readLines(file.path(path, report_manifest)),
    paste0(folder_state(path)[written], "  ", written)
  )
})

test_that("files that were added, edited or given keep their names, run after run", {
  path <- withr::local_tempfile()
  publish_report(finished_run(path, "old", c("genes.tsv", "model.tsv")))
  mine <- c("terms.tsv", "terms-2.tsv", "model.tsv", "index.html", "inputs.rds")
  for (name in mine) writeLines("mine", file.path(path, name))
  dir.create(file.path(path, "tree.nex"))
  own <- c("genes-2.tsv", "model-2.tsv", "terms-3.tsv", "tree-2.nex")
  for (text in c("new", "newer")) {
    run <- finished_run(path, text, c("genes.tsv", "model.tsv", "terms.tsv", "tree.nex"))
    take_object(run, "a", 1)
    expect_warning(
      page <- publish_report(run, file.path(path, ".", "genes.tsv")), "terms-3.tsv"
    )
    expect_identical(basename(page), "index-2.html")
    expect_identical(held(path, c(mine, "genes.tsv")), c(rep("mine", 5), "old"))
    expect_identical(held(path, own), rep(text, 4))
    expect_setequal(linked_files(page), c(own, "inputs-2.rds", "report.R"))
    expect_match(readLines(file.path(path, "report.R"))[2], "inputs-2.rds", fixed = TRUE)
    expect_length(dir(path), 14)
  }
})

test_that("a link is neither replaced nor written through", {
  skip_on_os("windows")
  path <- withr::local_tempfile()
  publish_report(finished_run(path, "old"))
  links <- file.path(path, c("terms.tsv", "tree.nex"))
  targets <- c(fixture("old"), tempfile())
  unlink(links)
  file.symlink(targets, links)
  expect_warning(publish_report(finished_run(path, "new")), class = "domainome_renamed")
  expect_identical(Sys.readlink(links), targets)
  expect_identical(readLines(targets[1]), "old")
  expect_false(file.exists(targets[2]))
})

test_that("a report without checksums is moved aside, but for the files given", {
  old <- list(index.html = "old", terms.tsv = "edited", tree.nex = "given")
  path <- fixture_folder(c(old, notes.txt = "mine", "earlier-report/terms.tsv" = "x"))
  writeLines(names(old), file.path(path, report_manifest))
  said <- evaluate_promise(
    publish_report(finished_run(path, "new"), file.path(path, "tree.nex"))
  )
  expect_match(said$messages, "earlier-report-2")
  expected <- c(
    "earlier-report-2/index.html" = "old", "earlier-report-2/terms.tsv" = "edited",
    "earlier-report/terms.tsv" = "x", notes.txt = "mine", tree.nex = "given",
    terms.tsv = "new", "tree-2.nex" = "new"
  )
  expect_identical(held(path, names(expected)), unname(expected))
})

test_that("a report with a failed question does not delete a fuller one", {
  path <- withr::local_tempfile()
  publish_report(finished_run(path, "old"))
  run <- finished_run(path, "new", "terms.tsv")
  run$unanswered <- "What changed?"
  expect_message(publish_report(run), "earlier-report")
  expect_identical(
    held(path, c("terms.tsv", "earlier-report/terms.tsv", "earlier-report/tree.nex")),
    c("new", "old", "old")
  )
  # The same failure again loses no answer, so no copies pile up.
  expect_silent(publish_report(run))
})

test_that("a finished report is kept, whatever has appeared at its path", {
  path <- fixture_folder(list(notes.txt = "mine"))
  expect_identical(publish_report(finished_run(path, "a")), file.path(path, "index.html"))
  expect_identical(held(path, c("notes.txt", "terms.tsv")), c("mine", "a"))

  path <- fixture("mine", "domainome-report")
  expect_warning(page <- publish_report(finished_run(path, "b")), "domainome-report-2")
  expect_identical(dirname(page), paste0(path, "-2"))
  expect_identical(held(c(path, file.path(dirname(page), "terms.tsv"))), c("mine", "b"))
})

test_that("in the C locale, the page's path is one that the caller can open", {
  skip_on_os("windows")
  withr::local_locale(c(LC_CTYPE = "C"))
  path <- paste0(withr::local_tempdir(), "/", rawToChar(charToRaw("\u00e9")))
  publish <- function() {
    local_portable_text()
    publish_report(finished_run(path, "new"))
  }
  page <- publish()
  expect_true(file.exists(page))
})
