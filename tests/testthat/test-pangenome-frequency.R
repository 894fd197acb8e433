test_that("compartments and plain counts turn at 15%, 95% and 99%", {
  carriers <- c(100, 99, 98, 95, 94, 15, 14, 3, 2, 1)
  fit <- pangenome_of(1 * outer(1:100, carriers, `<=`))
  classes <- tidy(fit, by = "class")
  expect_equal(classes$frequency, carriers / 100)
  expect_equal(classes$compartment, rep(c("core", "shell", "cloud"), c(4, 2, 4)))
  expect_equal(
    unlist(glance(fit)[c("usual_core", "usual_soft_core", "usual_shell", "usual_cloud")]),
    c(2, 2, 2, 4), ignore_attr = TRUE
  )
})

test_that("a class of one genome is cloud, however few the genomes", {
  classes <- tidy(pangenome_of(1 * outer(1:4, 1:4, `<=`)), by = "class")
  expect_equal(classes$compartment, c("cloud", "shell", "shell", "core"))
})

test_that("a core class stays core though drafts lack it, and the shell stays shell", {
  set.seed(1)
  chances <- rep(c(1, 0.6, 0.05), each = 300)
  whole <- chance_table(40, chances)
  completeness <- runif(40, 0.6, 1)
  drafts <- whole * (runif(length(whole)) < completeness)
  seen <- colSums(drafts) > 0
  told <- tidy(pangenome_of(drafts, completeness = completeness), by = "class")
  is_core <- told$compartment == "core"
  expect_gt(mean(is_core[chances[seen] == 1]), 0.98)
  expect_lt(mean(is_core[chances[seen] < 1]), 0.01)
  expect_lt(mean(told$occurrence[chances[seen] == 1] >= 0.95), 0.05)
  gap <- tapply(told$frequency - colMeans(whole)[seen], chances[seen], mean)
  expect_lt(max(abs(gap)), 0.01)
})

test_that("absence from a complete genome is real", {
  table <- cbind(matrix(1, 10, 50), diag(10))
  table[1:3, 1:20] <- 0
  table[8:10, 21] <- 0
  fit <- pangenome_of(table, completeness = rep(c(0.6, 1), c(3, 7)))
  expect_equal(tidy(fit, by = "class")$compartment[20:21], c("core", "shell"))
  expect_equal(tidy(fit, by = "class")$frequency[21], 0.7)
})
