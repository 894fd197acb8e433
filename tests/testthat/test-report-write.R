test_that("a folder gives every answer, with its tree, genes and terms found", {
  made <- shared_report()
  expect_length(attr(made$page, "unanswered"), 0)
  tables <- c(
    "genomes", "genes", "terms", "branch-changes", "branch-classes", "rapid-changes",
    "enriched-terms", "class-rates", "duplications", "genome-quality", "unusual-classes"
  )
  figures <- c("classes", "tree", "tree-rapid", "rapid-changes", "tree-check")
  expected <- c(
    "index.html", "tree.nex", paste0(tables, ".tsv"),
    outer(figures, c(".pdf", ".png"), paste0)
  )
  expect_identical(setdiff(expected, dir(made$folder)), character())
  expect_identical(setdiff(linked_files(made$page), dir(made$folder)), character())
  text <- page_text(made$page)
  parts <- c(
    "Findings", "Take care", "What changed along", "Methods", "What to cite", "R code"
  )
  at <- vapply(paste0("<h2>", parts), regexpr, 1L, text, fixed = TRUE)
  expect_true(all(diff(c(0, at)) > 0))
  text <- gsub("</?a\\b[^>]*>", "", text)
  said <- c(
    "The clearest is &lt;/script&gt;&lt;!--&lt;script&gt; (K00003), with a change of +7",
    "\"K00001\" went down on the way to =1+1", "The tree (SpeciesTree_rooted.txt) had 4",
    "Terms were read from kegg.txt. A gene family was given a term if at least 50%"
  )
  for (words in said) expect_true(grepl(words, text, fixed = TRUE), label = words)
})

test_that("the report's code repeats its tables, with the exported functions alone", {
  made <- shared_report()
  repeated <- new.env(parent = globalenv())
  without_remarks(sys.source(file.path(made$folder, "report.R"), repeated))
  written <- function(name) report_table(made$folder, name)$p_value
  expect_equal(written("rapid-branches") / signif(repeated$rapid$p_value, 6), 1)
  expect_close(written("enriched-terms"), signif(repeated$enriched$p_value, 6), 1e-8)
  expect_close(
    written("significant-changes"), signif(repeated$significant$p_value, 6), 1e-8
  )
  history <- readRDS(file.path(made$folder, "history.rds"))
  expect_equal(history$changes, repeated$history$changes)
})

test_that("a decimal comma and the C locale do not reach the report", {
  made <- shared_report()
  expect_identical(made$settings, c(",", "C"))
  expect_identical(report_table(made$folder, "genomes")$genome[3], awkward_genomes[3])
  expect_type(report_table(made$folder, "branch-changes")$n, "double")
  tree <- read_tree(file.path(made$folder, "tree.nex"))
  expect_identical(tree$tip.label[3], "M\u00fcller_co")
  for (file in dir(made$folder, "\\.(tsv|nex|R|html)$", full.names = TRUE)) {
    expect_false(grepl("U\\+00FC|<c3>|&lt;c3", page_text(file)), label = basename(file))
  }
  expect_match(page_text(made$page), "\"growth\":-?0\\.[0-9]")
})

test_that("a named input that cannot be read is an error, and the old report stays", {
  made <- shared_report()
  before <- folder_state(made$folder)
  refused <- function(cause, ...) {
    expect_refusal(quiet_report(cogs[1:3, 1:20], path = made$folder, ...), cause)
  }
  refused("`tree`, there is no file 'typo'", tree = "typo")
  refused("`genes`, there is no file 'typo'", genes = "typo")
  refused("`ontology`, there is no file 'typo'", ontology = "typo")
  refused("typo", terms = "typo")
  refused("brackets do not pair", tree = fixture("((a:1,b:1);"))
  refused("empty", terms = fixture(""))
  refused("empty", genes = fixture(""))
  refused("go.obo", terms = fixture("a\tGO:0000001"), ontology = fixture("?", "go.obo"))
  expect_identical(folder_state(made$folder), before)
})

test_that("an input is left in the report's folder, though the report wrote it", {
  path <- withr::local_tempfile()
  publish_report(finished_run(path, c("class\tterm", "COG0001\ta"), "terms.tsv"))
  terms <- file.path(path, "terms.tsv")
  expect_warning(quiet_report(cogs[1, ], path = path, terms = terms), "terms-2.tsv")
  expect_identical(readLines(terms), c("class\tterm", "COG0001\ta"))
  expect_identical(report_table(path, "terms-2")$class, "COG0001")
})

test_that("one genome gets the one answer that it allows, from a stored input", {
  folder <- dirname(quiet_report(superfamilies[1, ], path = withr::local_tempfile()))
  expect_setequal(dir(folder, "tsv$"), c("genomes.tsv", "model.tsv", "families.tsv"))
  repeated <- new.env(parent = globalenv())
  sys.source(file.path(folder, "report.R"), repeated)
  expect_equal(
    report_table(folder, "model")$estimate, signif(repeated$estimates$estimate, 6)
  )
})

test_that("a question that fails is named, and the others are answered", {
  expect_warning(
    page <- quiet_report(cogs[1:3, 1:80], six_tips(), withr::local_tempfile()),
    class = "domainome_unanswered"
  )
  expect_identical(attr(page, "unanswered"), "What changed along the tree?")
  expect_match(
    page_text(page), "No answer to \"What changed along the tree?\"", fixed = TRUE
  )
  expect_true(all(c("classes.pdf", "unusual-classes.tsv") %in% dir(dirname(page))))
})

test_that("a fit that misses the table is said to, and one speed ranks no class", {
  # One rate of loss cannot shrink Buchnera and spare its four relatives.
  group <- c("Eco", "Sty", "Ype", "Buc", "Vch")
  fit <- suppressWarnings(suppressMessages(
    fit_tree(cogs[group, 1:300], ape::keep.tip(prokaryote_tree, group))
  ))
  run <- new_run(withr::local_tempdir(), "report")
  run$values$history <- fit
  expect_match(answer_check(run)$cautions, "misses .* fit_history")
  expect_match(answer_rates(run)$findings, "one speed")
})

test_that("bad arguments are refused by name, and nothing is written", {
  path <- withr::local_tempfile()
  x <- cogs[1:3, 1:20]
  fit <- readRDS(file.path(shared_report()$folder, "history.rds"))
  expect_refusal(write_report(path = path), "`x` must be a table")
  expect_refusal(write_report(x, 1, path), "`tree` must be")
  expect_refusal(write_report(fit, fit$tree, path), "has its own tree")
  expect_refusal(write_report(fit, path = path, completeness = 1), "own completeness")
  expect_refusal(write_report(x, path = path, traits = "no/such.csv"), "is no file")
  expect_refusal(write_report(x, path = path, duplications = "a"), "need a `tree`")
  expect_refusal(
    write_report(x, path = path, terms = data.frame(a = 1)), "`terms` must have"
  )
  expect_refusal(write_report(x, path = path, database = "Pfam"), "is not a path")
  expect_refusal(
    write_report(x, path = path, terms = data.frame(class = 1, term = 1), ontology = "a"),
    "`ontology` is for"
  )
  expect_refusal(write_report(x, path = path, labels = "colour"), "`labels`")
  expect_refusal(write_report("no such file", path = path), "no such file")
  expect_false(file.exists(path))
})
