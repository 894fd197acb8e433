test_that("a file of 0 and 1 is reported as a pangenome, without a word on copies", {
  example <- panaroo_example()
  path <- withr::local_tempfile(fileext = ".Rtab")
  table <- data.frame(Gene = colnames(example$table), t(example$table))
  utils::write.table(table, path, sep = "\t", quote = FALSE, row.names = FALSE)
  expect_no_warning(
    page <- suppressMessages(write_report(path, example$tree, withr::local_tempfile()))
  )
  folder <- dirname(page)
  expect_identical(setdiff(linked_files(page), dir(folder)), character())
  figures <- c("pangenome", "profiles", "shared-classes", "tree", "genome-quality")
  expect_identical(setdiff(paste0(figures, ".pdf"), dir(folder)), character())
  expect_equal(dim(report_table(folder, "model")), c(0, 6))
  expect_equal(dim(report_table(folder, "duplications")), c(0, 6))
  expect_true("classes.pdf" %in% dir(folder))

  words <- page_words(page)
  sentences <- strsplit(sub("What to cite [^?]*$", "", words), ". ", fixed = TRUE)[[1]]
  sentences <- sentences[!grepl("tsv Empty", sentences)]
  expect_match(
    grep("cop(y|ies)|expan|contract|surplus|duplicat|theta", sentences, value = TRUE),
    "^So this report leaves out what needs copies"
  )
  expect_true(any(grepl("went from about .* genes. About .* gained", readLines(page))))
  carriers <- colSums(example$table)
  expect_match(words, paste0(
    sum(carriers == 8), " are in every genome, and ", sum(carriers == 1), " in only one"
  ))
  expect_match(words, paste(sum(carriers %in% 2:7), "in 15 to 95% (shell)"), fixed = TRUE)
  expect_match(words, "its exponent is")
  curves <- report_table(folder, "pangenome-curves")
  expect_equal(curves$classes[c(1, 8)], c(sum(carriers) / 8, length(carriers)))

  # Scripts that read the files of 0.3.0 find their columns.
  expect_named(report_table(folder, "branch-changes"), c(
    "node", "label", "n", "classes", "gained", "lost", "expanded", "contracted", "n_low",
    "n_high", "rapid_expanded", "rapid_contracted", "net", "grew", "shrank",
    "significant_grew", "significant_shrank"
  ), ignore.order = TRUE)
  expect_named(
    report_table(folder, "rapid-branches"),
    c("class", "node", "label", "change", "p_value", "p_adjusted")
  )
})

test_that("too few genomes, or identical ones, get a page with what can be said", {
  words <- function(x, tree = NULL) {
    expect_no_warning(
      page <- suppressMessages(write_report(x, tree, withr::local_tempfile()))
    )
    page_words(page)
  }
  example <- panaroo_example(c(1, 11, 21))
  expect_match(words(example$x[1, ]), paste("its genome has", sum(example$table[1, ])))
  expect_match(
    words(example$x),
    paste(sum(colSums(example$table) == 3), "are in every .* four genomes or more, not 3")
  )
  same <- panaroo_example()
  same$table[] <- 1
  said <- words(as_domainome(same$table), same$tree)
  expect_match(said, "genomes are identical")
  expect_no_match(said, "gained|drafts")
})

test_that("a table without singletons is fitted without them, with a warning", {
  example <- panaroo_example(1:30)
  run <- run_with(x = example$x[, colSums(example$table) > 1])
  expect_warning(answer <- answer_core(run), "filtered")
  expect_match(answer$findings[1], "and 0 in only one")
  expect_equal(run$values$pangenome$min_genomes, 2)
})

test_that("the core allows for the drafts of a history, and needs no usable tree", {
  example <- panaroo_example(1:30)
  completeness <- replace(rep(1, 30), c(4, 9, 17, 19), c(0.86, 0.92, 0.81, 0.9))
  plain <- run_with(x = example$x, tree = six_tips())
  expect_match(answer_core(plain)$cautions, "as if every genome were complete")
  expect_false(plain$values$pangenome$has_tree)
  drafts <- run_with(
    x = example$x, tree = example$tree, history = list(completeness = completeness)
  )
  answer <- answer_core(drafts)
  expect_match(answer$findings[2], "allows for 4 incomplete genomes")
  expect_null(answer$cautions)
  core <- function(run) glance(run$values$pangenome)$core
  expect_gt(core(drafts), core(plain) + 10)
})

test_that("many genomes have shared sets only by a column that groups them", {
  example <- panaroo_example(1:30)
  x <- example$x
  x$genomes$species <- "one"
  x$genomes$strain <- paste("strain", 1:30)
  x$genomes$year <- rep(2001:2002, 15)
  expect_null(answer_shared(run_with(x = x))$findings)
  x$genomes$host <- rep(c("hen", "pig"), c(20, 10))
  own <- sum(colSums(example$table[1:20, ]) == 0)
  expect_match(
    unmarked(answer_shared(run_with(x = x))$findings),
    paste0("one host: .*\\b", own, " to pig")
  )
})

test_that("the cells of a huge table of presence are not tested, and the page says so", {
  cells <- Matrix::sparseMatrix(1:4000, 1:4000, x = 1)
  expect_match(answer_unusual(run_with(x = new_domainome(cells)))$findings, "not sought")
})

test_that("an unusual cell of a table of presence is said to be lacking", {
  table <- matrix(1, 400, 3, dimnames = list(paste0("g", 1:400), c("a", "b", "c")))
  table[7, "b"] <- 0
  table <- cbind(table, d = 1 - table[, "b"] + (1:400 %% 2 == 0), e = 1:400 %% 2)
  run <- run_with(x = as_domainome(table))
  answer <- suppressWarnings(suppressMessages(answer_unusual(run)))
  expect_match(unmarked(answer$findings), "The clearest is b in g7, which lacks it")
  expect_match(plot_class(run$values$laws, "b")$labels$y, "^Presence")
})
