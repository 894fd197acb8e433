test_that("an annotated tree reads back, and holds the nodes' values", {
  tree <- six_tips()
  x <- simulate(birth_death(0.3, 0.4, 0.9, 1, 1), 1, 1, tree, 300)
  fit <- suppressMessages(fit_tree(x, tree))
  path <- write_tree(fit, withr::local_tempfile(fileext = ".nhx"))
  back <- check_tree(path)
  expect_true(same_tree(back, tree))
  expect_equal(back$node.label, tree$node.label)

  path <- write_tree(fit, withr::local_tempfile(fileext = ".nex"), class = 2)
  expect_true(same_tree(check_tree(path), tree))
  expect_match(readLines(path), "root\\[&size=[^]]*size_high=[0-9]+\\];", all = FALSE)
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
  }
})

test_that("Newick has the values unless it is plain, and FigTree is pointed to Nexus", {
  tree <- six_tips()
  fit <- fit_tree(simulate(birth_death(0.3, 0.4, 0.9, 1, 1), 1, 1, tree, 100, 1), tree)
  folder <- withr::local_tempdir()
  written <- function(name, ...) readLines(write_tree(fit, file.path(folder, name), ...))
  nhx <- expect_silent(written("a.nhx"))
  sizes <- regmatches(nhx, gregexpr("(?<=\\[&&NHX:n=)[0-9.]+", nhx, perl = TRUE))[[1]]
  expect_close(sort(as.numeric(sizes)), sort(branch_changes(fit)$n), 1e-5)
  for (name in c("a.nwk", "a.tre", "a")) {
    expect_message(text <- written(name), "\\.nex")
    expect_identical(text, nhx)
  }
  expect_identical(expect_silent(written("b.nwk", format = "newick")), nhx)
  expect_identical(
    expect_silent(written("c.nwk", format = "plain")), gsub("\\[[^]]*\\]", "", nhx)
  )

  fit$tree$tip.label[1] <- "M\u00fcller x"
  fit$changes$label[1] <- "M\u00fcller x"
  path <- file.path(folder, "c.nhx")
  withr::with_locale(c(LC_CTYPE = "C"), suppressMessages(write_tree(fit, path)))
  expect_identical(read_tree(path)$tip.label[1], "M\u00fcller_x")
})
