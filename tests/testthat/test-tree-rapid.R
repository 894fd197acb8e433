tree <- withr::with_seed(2, ape::rcoal(10))
tree$edge.length <- pmax(tree$edge.length, 0.1)
counts <- as.matrix(simulate(birth_death(0.03, 0.1, 0.1, 2, 1), 1, 1, tree, 2000, 1))
planted <- 1:20
tip <- rep(1:10, 2)
counts[cbind(tip, planted)] <- 2 * counts[cbind(tip, planted)] + 12
counts[, 21] <- 400
fit <- fit_tree(as_domainome(counts), tree)
tests <- rapid_changes(fit, seed = 1, nsim = 1000)

test_that("planted changes are found on their branch, and little else", {
  expect_named(tests, c("class", "node", "label", "change", "p_value", "p_adjusted"))
  expect_gte(mean(tests$p_adjusted[planted] < 0.05 & tests$node[planted] == tip), 0.9)
  expect_gt(min(tests$change[planted]), 8)
  null <- tests$p_value[-(1:21)]
  expect_lt(mean(null < 0.05), 0.06)
  expect_gt(mean(null < 0.05), 0.015)
  expect_lte(sum(tests$p_adjusted[-planted] < 0.05), 4)
})

test_that("a level lists the discoveries, the worst first", {
  found <- rapid_changes(fit, seed = 1, nsim = 1000, level = 0.05)
  expect_setequal(found$class, tests$class[tests$p_adjusted <= 0.05])
  expect_equal(found$p_value, sort(tests$p_value)[seq_len(nrow(found))])
  expect_refusal(rapid_changes(fit, level = 5), "`level` must lie")
})

test_that("a large class is not significant for being large", {
  expect_gt(tests$p_value[21], 0.2)
})

test_that("every branch can be listed, for some classes", {
  branches <- rapid_changes(fit, 1, "branch", classes = c(30, 3), nsim = 200)
  expect_equal(branches$class, rep(c("30", "3"), each = 18))
  expect_equal(branches$node, rep(c(1:10, 12:19), 2))
  expect_equal(branches$node[which.min(branches$p_value)], 3)
  sizes <- ancestral_sizes(fit, classes = 30)$size
  edge <- tree$edge[order(tree$edge[, 2]), ]
  expect_equal(branches$change[1:18], sizes[edge[, 2]] - sizes[edge[, 1]])
})

test_that("tests are the same on any threads, and for a class alone", {
  some <- rapid_changes(fit, seed = 1, classes = 15:40, nsim = 1000, threads = 1)
  expect_equal(some$p_value, tests$p_value[15:40])
})

test_that("the surprise of a change is close to its exact tail", {
  pair <- newick("(A:1,B:0);")
  model <- birth_death(0.1, 0.2, 0.3, 5, 1)
  exact <- slow_transitions(0.1, 0.2, 0.3, 150)
  x <- tip_table(c("14 1", "60 30", "9 30", "0 12", "6 0"), pair)
  layout <- tree_layout(pair, 1:2)
  process <- tree_process(model_rates(model, pair), layout)
  found <- class_values(x, layout, process, "surprise", 1, identity, function(values) {
    values[2, layout$place[1], ]
  })
  tails <- apply(as.matrix(x), 2, function(ends) {
    chances <- exact[ends[2] + 1, ]
    min(sum(chances[0:150 >= ends[1]]), sum(chances[0:150 <= ends[1]]))
  })
  expect_lt(max(abs(found + log(tails))), 0.3)
})

test_that("a change in a slow class does not hide in a fast category", {
  fast <- as.matrix(simulate(birth_death(3, 1.5, 2, 6, 0.2), 1, 2, tree, 300))
  slow <- as.matrix(simulate(birth_death(0.01, 0.01, 0.01, 2), 1, 3, tree, 700, 1))
  slow[cbind(1:10, 1:10)] <- 2 * slow[cbind(1:10, 1:10)] + 12
  x <- as_domainome(`colnames<-`(cbind(slow, fast), NULL))
  mixed <- suppressWarnings(fit_tree(x, tree, categories = 2))
  found <- rapid_changes(mixed, seed = 1, nsim = 500)
  expect_gte(mean(found$p_adjusted[1:10] < 0.05 & found$node[1:10] == 1:10), 0.9)
  expect_lt(mean(found$p_value[-(1:10)] < 0.05), 0.06)
})

test_that("a block of equal profiles has one answer, whatever the seed", {
  case <- plain_case()
  ties <- matrix(c(rep(1, 7), 4), 8, 100, dimnames = list(NULL, paste0("t", 1:100)))
  fit <- quiet_fit(cbind(case$counts, ties), case$tree)
  tests <- rapid_changes(fit, seed = 1)
  expect_identical(rapid_changes(fit, seed = 2), tests)
  expect_identical(rapid_changes(fit), tests)
  expect_length(unique(tests$p_value[1200 + 1:100]), 1)
})

test_that("p-values fall steadily past the last simulated class", {
  null <- qexp(ppoints(500))
  surprise <- seq(0, 20, 0.05)
  p <- surprise_p_values(surprise, null, 5)
  expect_true(all(diff(p) <= 0))
  expect_true(all(p >= 0.9 * exp(-surprise)))
  expect_equal(p[401], 10 * exp(-20))
})

test_that("a class's only origin is no surprise where origins are rare", {
  model <- birth_death(1e-8, 0.1, 0.1, 1e-7, 1e7)
  x <- simulate(model, 1, 1, tree, 600, 1)
  fit <- quiet_fit(x, tree, fixed = as.list(coef(model)))
  expect_gt(sum(class_summary(x)$total == 1), 20)
  expect_lte(nrow(rapid_changes(fit, level = 0.05)), 1)
})
