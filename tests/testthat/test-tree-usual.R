case <- plain_case(2000)
fast_model <- birth_death(0.003, 0.03, 0.03, 6, 0.2)
fast <- as.matrix(simulate(fast_model, 1, 2, case$tree, 60, min_copies = 8))
colnames(fast) <- paste0("fast", 1:60)
planted <- cbind(
  lone = c(1, 1, 1, 25, 1, 1, 1, 1), sisters = c(2, 30, 28, 2, 2, 2, 2, 2),
  arisen = c(0, 0, 0, 0, 0, 0, 100, 0), steady = 60, young = c(0, 0, 0, 0, 0, 0, 1, 0)
)
history <- quiet_history(cbind(case$counts, fast, planted), case$tree)
even <- quiet_fit(case$counts, case$tree)
speeds <- class_rates(history)
tests <- rapid_changes(history, against = "table", nsim = 500)
is_found <- function(table, classes) table$p_adjusted[match(classes, table$class)] <= 0.05

test_that("fast classes and large jumps are found against the table, and little else", {
  for (table in list(speeds, tests)) {
    expect_identical(is_found(table, colnames(planted)), rep(c(TRUE, FALSE), 3:2))
    expect_gt(mean(table$p_value[table$class %in% colnames(fast)] < 0.05), 0.7)
    expect_lte(sum(is_found(table, colnames(case$counts))), 5)
    expect_gt(min(table$p_value[table$class %in% c("steady", "young")]), 0.3)
    expect_equal(table$p_adjusted, p.adjust(table$p_value, "BH"))
  }
  expect_gt(mean(is_found(speeds, colnames(fast))), 0.7)
  expect_identical(tests$label[2061:2063], c("D", "node12", "G"))
})

test_that("against their own pace the jumps are found, and the fast classes are not", {
  own <- rapid_changes(history, nsim = 500)
  expect_identical(is_found(own, colnames(planted)), rep(c(TRUE, FALSE), 3:2))
  expect_lt(mean(is_found(own, colnames(fast))), 0.1)
})

test_that("a large class that stood still while its genome grew has not changed", {
  counts <- cbind(case$counts, steady = 200)
  counts["A", 1:2000] <- 2 * counts["A", 1:2000]
  fit <- quiet_history(counts, case$tree)
  expect_gt(class_rates(fit)$p_value[2001], 0.5)
  still <- rapid_changes(fit, classes = "steady", nsim = 50, against = "table")
  expect_gt(still$p_value, 0.2)
})

test_that("classes of one speed are rejected at about the stated rate", {
  for (table in list(class_rates(even), rapid_changes(even, against = "table"))) {
    expect_mean(table$p_value < 0.05, 0.05)
    expect_lte(sum(table$p_adjusted <= 0.05), 1)
  }
})

test_that("the test of a speed is the likelihood ratio of plain pruning", {
  classes <- utils::head(order(class_rates(even)$p_value), 4)
  counts <- case$counts[, classes]
  size <- 1:150
  cutoff <- max(case$counts)
  roots <- cbind(c(1, 0 * size), c(0, proportions(exp(-size / cutoff) / size)))
  rates <- unname(coef(even)[1:3])
  level <- c(rates[1], rep(mean(rates[2:3]), 2))
  seen <- function(root, rates) {
    steps <- lapply(case$tree$edge.length, function(length) {
      do.call(slow_transitions, as.list(c(rates * length, 150)))
    })
    chances <- slow_chances(list(root = root, steps = steps), case$tree, cbind(0, counts))
    chances[-1] / (1 - chances[1])
  }
  log_lik <- function(speed) {
    faster <- rates + (speed - 1) * level
    log(rowSums(apply(roots, 2, seen, faster)) + seen(roots[, 2], speed * level))
  }
  ratio <- apply(sapply(setting("tested_speeds")[1:6], log_lik), 1, max) - log_lik(1)
  expect_close(class_rates(even)$p_value[classes], pnorm(-sqrt(2 * ratio)), 0.02)
})

test_that("a change against the table is the ancestors', alone or on several branches", {
  classes <- c(colnames(planted), "fast1")
  apart <- rapid_changes(history, by = "branch", classes = classes, against = "table")
  sizes <- matrix(ancestral_sizes(history, classes = classes)$size, 15)
  changes <- apply(sizes, 2, branch_growth, case$tree)
  expect_close(apart$change, c(changes[-9, ]), 1e-4, floor = 1)
  both <- rapid_changes(
    history, classes = classes, branches = c(4, 12), against = "table"
  )
  expect_close(both$change, colSums(changes[c(4, 12), ]), 1e-4, floor = 1)
  expect_identical(both$p_adjusted[1:5] < 1e-4, rep(c(TRUE, FALSE), 2:3))
})

test_that("a class that comes and goes is fast in a table of presence", {
  tree <- withr::with_seed(1, ape::rcoal(30))
  counts <- as.matrix(simulate(birth_death(0.1, 0, 0.2, 0.5), 1, 1, tree, 500, 1)) > 0
  counts[, 1] <- 1:30 %% 2
  counts[, 2] <- 1
  fit <- quiet_history(counts, tree)
  found <- class_rates(fit)
  expect_identical(which(found$p_adjusted <= 0.05), 1L)
  changes <- rapid_changes(fit, against = "table", nsim = 200)
  expect_lt(mean(changes$p_value < 0.05), 0.08)
  expect_gt(changes$p_value[2], 0.5)
})

test_that("each result says its question, until its p-values are left out", {
  expect_match(printed(head(speeds)), "^Does each class change faster")
  expect_match(printed(tests[1, 1:5]), "on some branch than is usual in the table")
  expect_match(
    printed(subset(rapid_changes(even, classes = 1, branches = 1:2), p_value > 0)),
    "on these branches together than its own speed explains"
  )
  expect_identical(tests[1, 1:2], data.frame(class = "c1", node = tests$node[1]))
  expect_identical(class(as.data.frame(tests)), "data.frame")
  expect_refusal(rapid_changes(even, against = "tree"), "`against` cannot be")
  expect_refusal(class_rates(even, adjust = "some"), "`adjust` cannot be")
})
