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
