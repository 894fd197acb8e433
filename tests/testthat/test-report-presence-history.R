example <- panaroo_example()
history <- suppressMessages(fit_history(example$x, example$tree))

run <- run_with(history = history, x = history$data)
run$changes <- described_changes(history)

test_that("a history's words add up its gains and losses, and doubt an unrooted tree", {
  run <- rlang::env_clone(run)
  words <- presence_history_words(run)
  totals <- round(colSums(branch_changes(history)[c("gained", "lost")], na.rm = TRUE))
  expect_match(words$findings[1], paste(totals[1], "gains and", totals[2], "losses"))
  expect_null(words$cautions)
  run$changes$parent[1] <- run$changes$node[run$changes$is_root]
  expect_match(presence_history_words(run)$cautions, "unrooted")
})

test_that("a history of presence lists its island where it was gained", {
  changed <- changed_classes(history)
  island <- changed[changed$class == "islA", ]
  expect_gt(island$change, 0.5)
  expect_equal(island$node, ape::getMRCA(history$tree, c("sim21", "sim26")))
})

test_that("the check of a history does not count the sizes that were fitted", {
  check <- data.frame(
    statistic = rep(c("n", "classes", "occurrence"), c(3, 3, 2)),
    observed = c(rep(50, 6), 60, 40), expected = c(rep(50, 6), 72.5, 27.5),
    p_adjusted = c(0.01, 1, 1, 0.01, 1, 1, 0.01, 1)
  )
  expect_match(
    check_words(check, 0, history), "within 13% .* Of 2 statistics, 1 differs .* fitted"
  )
  counts <- replace(history, "presence", FALSE)
  expect_match(check_words(check, 0, counts), "Of 5 statistics, 2 differ ")
})

test_that("the fastest classes are counted, unless none stands out", {
  expect_match(fastest_lost(c(8, 7.9, 7.5, 2), "a"), "8 times .* 3 classes are")
  expect_match(fastest_lost(c(1.1, 1, 0.9), "a"), "^No class")
})

test_that("figures of presence have no panels for copies or surplus", {
  panels <- function(plot) {
    layout <- ggplot2::ggplot_build(plot)$layout$layout
    as.character(layout$statistic %||% layout$of)
  }
  check <- panels(autoplot(goodness_of_fit(history, nsim = 20, seed = 1)))
  expect_length(check, 3)
  expect_no_match(check, "opies")
  quality <- suppressWarnings(genome_quality(example$x, example$tree))
  expect_identical(panels(autoplot(quality)), "Completeness")
})

test_that("a large tree of presence gets a page, where one of counts grows", {
  fit <- clade_fit()
  expect_equal(tree_figure_size(fit)[["height"]], 11)
  fit$presence <- NULL
  expect_gt(tree_figure_size(fit)[["height"]], 25)
})
