tree <- six_tips()
event <- function(...) list(left = genome_duplication("ABC", ...))
x <- two_paces(tree, 800, 1, duplications = event(retention = 0.6))
history <- fit_history(x, tree)
found <- find_duplications(history)

test_that("a history points to a doubled branch, and the scan finds it once", {
  expect_match(printed(history), "doubled on the way to ABC. find_duplications()")
  expect_named(
    found, c("node", "label", "retention", "statistic", "likely", "possible_surplus")
  )
  expect_setequal(found$node, tree$edge[, 2])
  expect_equal(found$label[found$likely], "ABC")
  expect_equal(found$likely, 1:10 == 1)
  expect_lt(abs(found$retention[1] - 0.6), 0.1)
  expect_lt(found$statistic[2], 30)
  expect_false(any(found$possible_surplus))
})

test_that("the scan does not depend on the threads", {
  expect_identical(find_duplications(history, threads = 1), found)
})

test_that("a history estimates a declared event, and then has the right root", {
  declared <- fit_history(x, tree, duplications = event())
  limits <- confint(declared, "retention[left]", level = 0.999)
  expect_true(limits[1] < 0.6 && 0.6 < limits[2] && diff(c(limits)) < 0.25)
  expect_equal(sum(tree_likelihood(declared)), c(logLik(declared)))
  expect_no_match(printed(declared), "find_duplications")
  sizes <- branch_changes(declared)$n
  expect_close(sizes[8] / sizes[7], 1.6, 0.1)
  expect_equal(
    branch_changes(declared, x)[3:8], branch_changes(declared)[3:8], tolerance = 1e-6
  )
})

test_that("a fast branch is no event, and a doubled tip may be surplus", {
  fast <- newick("(((A:3,B:.2)AB:.3,C:.5)ABC:.2,((D:.25,E:.15)DE:.1,F:.6)DEF:.4)root;")
  x <- two_paces(fast, 600, 2, surplus = c(0, 0, 0, 0.6, 0, 0))[-6, ]
  shared <- suppressWarnings(quiet_fit(x, tree))
  expect_note(
    expect_note(found <- find_duplications(shared), "a history is fitted first"),
    "tip \"D\" stands out.* surplus"
  )
  expect_equal(found$label[found$likely], "D")
  expect_equal(found$possible_surplus, found$likely)
  # Without F, the branches to DEF and DE are one.
  expect_setequal(found$label[is.na(found$statistic)], c("F", "DEF"))
  expect_refusal(find_duplications(x), "`fit` must be")
  expect_refusal(find_duplications(history, 4), "`copies`")
})

test_that("a branch's result does not hang on which other events are declared", {
  events <- list(genome_duplication("A", 2, 0.7), genome_duplication("E", 2, 0.6))
  x <- two_paces(tree, 600, 3, duplications = events)
  retention_of_e <- function(declared) {
    history <- quiet_history(x, tree, duplications = declared)
    found <- suppressMessages(find_duplications(history))
    expect_true(found$likely[found$label == "E"])
    found$retention[found$label == "E"]
  }
  expect_close(c(retention_of_e(NULL), retention_of_e(events[1])), c(0.6, 0.6), 0.15)
})
