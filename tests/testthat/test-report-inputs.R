test_that("OrthoFinder's tree is found from any part of its results", {
  results <- shared_report()$project
  groups <- file.path(results, "Orthogroups")
  tree <- file.path(results, "Species_Tree", "SpeciesTree_rooted.txt")
  for (folder in c(results, dirname(results), groups)) {
    expect_identical(found_tree(folder, folder), tree)
  }
  expect_identical(found_tree(file.path(groups, "Orthogroups.tsv"), NULL), tree)
})

test_that("a folder's one tree is taken, two are a question, and a file has none", {
  folder <- fixture_folder(list(counts.tsv = "", a.nwk = "(a,b);"))
  expect_identical(basename(found_tree(folder, folder)), "a.nwk")
  expect_null(found_tree(file.path(folder, "counts.tsv"), NULL))
  writeLines("(a,b);", file.path(folder, "b.tre"))
  expect_refusal(found_tree(folder, folder), "Give one of")
})

test_that("a tree that is mostly of other tips is pruned, in code that can be run", {
  run <- new_run(withr::local_tempdir(), "report")
  run$values$x <- cogs[c("Eco", "Sty", "Vch"), 1:5]
  run$values$tree <- prokaryote_tree
  expect_note(prune_tree(run), "only the 3 with a genome")
  expect_setequal(run$values$tree$tip.label, c("Eco", "Sty", "Vch"))
  expect_identical(run$code, "tree <- ape::keep.tip(tree, rownames(x))")
})

test_that("the report's quality allows for the history's genome duplications", {
  tree <- six_tips()
  event <- list(genome_duplication("AB", retention = 0.9))
  run <- new_run(withr::local_tempdir(), "report")
  run$values$x <- two_paces(tree, 300, 1, duplications = event)
  run$values$tree <- tree
  run$values$history <- quiet_history(run$values$x, tree, duplications = event)
  run$changes <- described_changes(run$values$history)
  expect_match(answer_quality(run)$findings, "^No genome")
  expect_match(run$code[1], "duplications = history$duplications", fixed = TRUE)
})
