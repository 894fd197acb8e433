test_that("an annotated tree reads back, and holds the nodes' values", {
  tree <- six_tips()
  x <- simulate(birth_death(0.3, 0.4, 0.9, 1, 1), 1, 1, tree, 300)
  fit <- suppressMessages(fit_tree(x, tree))
  path <- write_tree(fit, withr::local_tempfile(fileext = ".nhx"))
  back <- check_tree(path)
  expect_true(same_tree(back, tree))
  expect_equal(back$node.label, tree$node.label)
  text <- readLines(path)
  sizes <- regmatches(text, gregexpr("(?<=NHX:n=)[0-9.]+", text, perl = TRUE))[[1]]
  expect_close(sort(as.numeric(sizes)), sort(branch_changes(fit)$n), 1e-5)

  path <- write_tree(fit, withr::local_tempfile(fileext = ".nex"), class = 2)
  expect_true(same_tree(check_tree(path), tree))
  expect_match(readLines(path), "root\\[&size=[^]]*present=[0-9.e-]+\\];", all = FALSE)
  expect_refusal(write_tree(fit, file.path(path, "below")), "Cannot write")
})

test_that("ape reads each form, with any name that had to be changed pointed out", {
  tree <- six_tips()
  tree$tip.label[1:5] <- c("E. coli (K-12)", "O'Hara", "a,b[1]", "x:y", "x_y")
  fit <- fit_tree(simulate(birth_death(0.3, 0.4, 0.9, 1, 1), 1, 1, tree, 100, 1), tree)
  tree$tip.label[1:5] <- c("E._coli_K-12_", "O_Hara", "a_b_1_", "x_y_1", "x_y")
  readers <- c(.nwk = ape::read.tree, .nhx = ape::read.tree, .nex = ape::read.nexus)
  for (ending in names(readers)) {
    path <- withr::local_tempfile(fileext = ending)
    said <- toString(capture_messages(write_tree(fit, path)))
    expect_match(said, "Changed 4 names")
    expect_true(all.equal(readers[[ending]](path), tree))
    # FigTree takes no comment in Newick.
    expect_identical(any(grepl("[", readLines(path), fixed = TRUE)), ending != ".nwk")
    expect_identical(grepl("holds no values", said), ending == ".nwk")
  }
})
