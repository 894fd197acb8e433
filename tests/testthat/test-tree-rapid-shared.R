tree <- withr::with_seed(2, ape::rcoal(16))
tree$edge.length <- pmax(tree$edge.length, 0.2)
tree$node.label <- c("", "Named", character(13))
counts <- as.matrix(simulate(birth_death(0.03, 0.15, 0.15, 2, 1), 1, 1, tree, 2000, 1))
tips <- c(1, 4, 7, 10, 13, 16)
shared <- 1:10
counts[, 1:14] <- 3
counts[tips, shared] <- 5
counts[tips[2], 11] <- 25
counts[tips, 12] <- c(6, 1)
counts[tips, 13] <- 0
counts[, 14] <- 0
fit <- quiet_fit(counts, tree, min_copies = 1)
tests <- rapid_changes(fit, branches = tips)
apart <- rapid_changes(fit, by = "branch", branches = tips)

test_that("a shared change is found where no single branch shows it", {
  expect_named(tests, c(
    "class", "change", "p_value", "p_adjusted", "grew", "shrank", "leading", "p_shared",
    "p_shared_adjusted"
  ))
  expect_lt(max(tests$p_adjusted[c(shared, 13)]), 0.05)
  expect_lt(max(tests$p_shared[c(shared, 13)]), 0.05)
  expect_gt(min(apart$p_adjusted[apart$class %in% tests$class[shared]]), 0.05)
  expect_equal(tests$p_shared_adjusted[-14], p.adjust(tests$p_shared[-14], "BH"))
})

test_that("classes that follow the model are rejected at the stated rate", {
  null <- tests[-(1:14), ]
  expect_mean(null$p_value <= 0.05, 0.05)
  expect_lte(sum(null$p_adjusted <= 0.05), 3)
  expect_true(all(tests$p_shared >= tests$p_value))
})

test_that("one large change, or changes both ways, are not shared", {
  expect_lt(tests$p_adjusted[11], 0.001)
  expect_gt(min(tests$p_shared[11:12]), 0.05)
  expect_equal(tests$leading[11], tree$tip.label[tips[2]])
  expect_equal(c(tests$grew[11:12], tests$shrank[11:12]), c(1, 3, 0, 3))
})

test_that("an empty class has not changed", {
  expect_equal(unlist(tests[14, -c(1, 7)], use.names = FALSE), c(0, 1, 1, 0, 0, 1, 1))
})

test_that("the change is that of the ancestors' sizes", {
  # Larger classes are reconstructed under a wider root.
  small <- which(colSums(counts) %in% 1:63)[1:60]
  sizes <- matrix(ancestral_sizes(fit, classes = small)$size, 31)
  parents <- tree$edge[match(tips, tree$edge[, 2]), 1]
  changes <- sizes[tips, ] - sizes[parents, ]
  expect_equal(tests$change[small], colSums(changes))
  expect_equal(tests$grew[small], colSums(changes >= 0.5))
  expect_equal(tests$shrank[small], colSums(changes <= -0.5))
})

test_that("branches are known by number or label, in any order", {
  some <- function(branches, ...) {
    rapid_changes(fit, classes = c(30, 11), nsim = 50, branches = branches, ...)
  }
  labels <- c("node20", tree$tip.label[4], "Named", "Named")
  expect_identical(some(labels), some(c(4, 18, 20)))
  expect_identical(some(factor(labels)), some(c(4, 18, 20)))
  expect_equal(some(4)$p_shared, c(1, 1))
  every <- some(NULL, by = "branch")
  expect_equal(
    some(labels, by = "branch")[1:5], every[every$node %in% c(4, 18, 20), 1:5],
    ignore_attr = TRUE
  )
})

test_that("a class alone has the same answer, and a level lists the discoveries", {
  alone <- rapid_changes(fit, classes = 3, branches = tips, threads = 1)
  expect_equal(alone[c(2, 3, 8)], tests[3, c(2, 3, 8)], ignore_attr = TRUE)
  found <- rapid_changes(fit, level = 0.05, branches = tips)
  expect_setequal(found$class, tests$class[tests$p_adjusted <= 0.05])
})

test_that("what is no branch is refused", {
  refuses <- function(branches, why) {
    expect_refusal(rapid_changes(fit, branches = branches), why)
  }
  refuses(character(), "names no branch")
  refuses("node99", "`branches` has \"node99\"")
  refuses(c(1, 17), "\"node17\", where no change")
  for (wrong in list(32, -1, 1.5, c(1, NA), NA_character_, TRUE, list(1))) {
    refuses(wrong, "numbers from 1 to 31")
  }
})

test_that("far p-values of a sum err on the safe side of its exact tail", {
  sums <- seq(0, 60, 0.25)
  for (terms in c(2, 6, 20)) {
    p <- summed_p_values(sums, qgamma(ppoints(500), terms), terms)
    expect_true(all(diff(p) <= 0))
    expect_true(all(p >= 0.9 * pgamma(sums, terms, lower.tail = FALSE)))
    expect_lt(p[length(p)], 1e-6)
  }
})
