# Three paces of classes, and one lineage that loses five times as fast.
tree <- six_tips()
drawn <- withr::with_seed(1, {
  pace <- rep(c(0.1, 0.6, 2.5), c(4200, 3000, 1800))
  sizes <- matrix(0, 11, length(pace))
  sizes[7, ] <- rnbinom(length(pace), 2, mu = 1.3)
  for (k in seq_len(nrow(tree$edge))) {
    ends <- tree$edge[k, ]
    for (each in unique(pace)) {
      amounts <- each * tree$edge.length[k] * c(0.1, 0.5, if (ends[2] == 3) 2.5 else 0.5)
      step <- slow_transitions(amounts[1], amounts[2], amounts[3], 80)
      own <- pace == each
      sizes[ends[2], own] <- vapply(sizes[ends[1], own], function(size) {
        sample(0:80, 1, prob = step[size + 1, ])
      }, 1)
    }
  }
  seen <- colSums(sizes[1:6, ]) > 0
  list(sizes = sizes[, seen], pace = pace[seen])
})
counts <- drawn$sizes[1:6, ]
dimnames(counts) <- list(tree$tip.label, paste0("c", seq_len(ncol(counts))))
x <- as_domainome(counts)
history <- fit_history(x, tree)

test_that("a history finds the ancestors, within their ranges", {
  changes <- branch_changes(history)
  truth <- rowSums(drawn$sizes)
  expect_close(changes$n, truth, 0.06)
  expect_true(all(changes$n_low <= truth + 1e-6 & truth - 1e-6 <= changes$n_high))
  expect_lt(median((changes$n_high - changes$n_low)[7:11] / truth[7:11]), 0.2)
  expect_identical(changes$n_low[1:6], changes$n_high[1:6])
  expect_equal(changes[1:8], branch_changes(history, x, tree), tolerance = 1e-7)
  expect_gt(coef(history)[["loss[C]"]], 3 * coef(history)[["loss[F]"]])
  expect_gt(glance(history)$categories, 1)
})

test_that("a history predicts new classes better than branch rates alone", {
  odd <- seq_len(ncol(x)) %% 2 == 1
  score <- function(fit) sum(tree_likelihood(fit, x[, !odd], tree, 1))
  expect_gt(
    score(fit_history(x[, odd], tree)),
    score(fit_tree(x[, odd], tree, "branch", shrink = 1)) + 50
  )
})

test_that("a history hangs on no seed, threads or order of classes", {
  withr::local_seed(99)
  before <- .Random.seed
  expect_identical(fit_history(x, tree, threads = 1), history)
  expect_identical(.Random.seed, before)
  expect_identical(coef(fit_history(x[, rev(colnames(x))], tree)), coef(history))
})

test_that("the unit of the branch lengths does not change the ancestors", {
  years <- tree
  years$edge.length <- 1e6 * tree$edge.length
  expect_close(branch_changes(fit_history(x, years))$n, branch_changes(history)$n, 1e-3)
})

test_that("one class more or less, and the genomes' order, hardly move an ancestor", {
  other <- quiet_history(counts[6:1, -which(colSums(counts) == 4)[1]], tree)
  expect_close(branch_changes(other)$n, branch_changes(history)$n, 0.01)
  expect_equal(history$status, "converged")
})

test_that("a class with many copies everywhere always had them, in every result", {
  steady <- quiet_history(cbind(counts[, seq(1, ncol(counts), 4)], thirty = 30), tree)
  sizes <- ancestral_sizes(steady, classes = "thirty")
  expect_close(sizes$size, rep(30, 11), 0.1)
  expect_true(all(sizes$size_low <= 30 & 30 <= sizes$size_high))
  tests <- rapid_changes(steady, by = "branch", classes = "thirty", nsim = 20)
  parent <- tree$edge[match(tests$node, tree$edge[, 2]), 1]
  expect_close(tests$change, sizes$size[tests$node] - sizes$size[parent], 1e-5, floor = 1)
})

test_that("growth does not compound, though two genomes doubled undeclared", {
  counts <- counts[, seq(1, ncol(counts), 4)]
  kept <- withr::with_seed(1, rbinom(2 * ncol(counts), counts[1:2, ], 0.8))
  counts[1:2, ] <- counts[1:2, ] + kept
  simulated <- simulate(quiet_history(counts, tree), seed = 1)
  expect_close(genome_sizes(simulated), rowSums(counts), 0.15)
})

test_that("every call that takes a tree fit takes a history", {
  expect_match(printed(history), "deepest ancestors.*root.*largest changes.* C .*Next:")
  expect_lt(length(capture.output(print(history))), 35)
  expect_match(printed(summary(history)), "Over 10 branches.*ancestry")
  terms <- tidy(history, conf.int = TRUE)
  loss <- terms[terms$term == "loss[C]", ]
  truth <- 2.5 * mean(drawn$pace)
  expect_true(loss$conf.low < 1.3 * truth && truth < 1.3 * loss$conf.high)
  expect_lt(loss$conf.high / loss$conf.low, 2.5)
  expect_refusal(confint(history, method = "profile"), "no profiles")
  expect_equal(nrow(tidy(history, by = "class")), ncol(x))
  expect_equal(anova(suppressWarnings(fit_tree(x, tree)), history)$model[2], "history")
  expect_equal(dim(simulate(history, seed = 1)), dim(x))
  sizes <- ancestral_sizes(history)
  expect_close(c(rowsum(sizes$size, sizes$node)), branch_changes(history)$n, 1e-7)
  written <- write_tree(history, withr::local_tempfile(fileext = ".nhx"))
  expect_match(readLines(written), "n_low=")
  expect_draws(plot_tree(history))
  expect_draws(plot_tree(history, 1))
  expect_identical(printed(unserialize(serialize(history, NULL))), printed(history))
})

test_that("drafts and missing genomes get ranges too", {
  thinned <- counts[-5, ]
  thinned["A", ] <- withr::with_seed(1, rbinom(ncol(counts), counts["A", ], 0.7))
  draft <- quiet_history(thinned, tree, c(0.7, 1, 1, 1, 1))
  changes <- branch_changes(draft)[c(1, 5), ]
  truth <- rowSums(counts[c(1, 5), colSums(thinned) > 0])
  expect_true(all(changes$n_low < truth & truth < changes$n_high))
  expect_equal(predict(draft, c("A", "E"))$n, changes$n, tolerance = 1e-7)
})

test_that("what the table leaves open at the root is said", {
  pair <- newick("(A:1,C:1);")
  vague <- quiet_history(counts[c(1, 3), ], pair)
  expect_match(printed(vague), "branch to C, gains cannot be told from losses")
  span <- function(fit, root) with(fit$changes[root, ], log(n_high / n_low))
  expect_gt(span(vague, 3), span(history, 7))
  expect_no_match(printed(history), "root is not determined")
  history$changes$n_high[7] <- 1.6 * history$changes$n_low[7]
  expect_match(printed(history), "root is not determined")
})

test_that("tiny and degenerate tables give an answer", {
  tables <- list(
    counts[, 1, drop = FALSE], counts[, 1:30] * 0 + 1, pmin(counts[, 1:200], 1)
  )
  for (table in tables) {
    changes <- branch_changes(quiet_history(table, tree))
    expect_true(all(changes$n_low <= changes$n & changes$n <= changes$n_high))
    expect_lt(max(changes$n), 1.3 * max(rowSums(table)) + 1)
  }
  unfiltered <- quiet_history(cbind(counts[, 1:99], none = 0), tree, min_copies = 0)
  expect_equal(nobs(unfiltered), 100)
  expect_refusal(fit_history(x[1, ], tree), "two genomes")
  expect_refusal(fit_history(counts, tree), "`x`")
  expect_refusal(fit_history(x, tree, threads = 0), "`threads`")
})

test_that("class_rates() ranks the classes by their true pace", {
  speeds <- class_rates(history)
  expect_named(speeds[1:7], c("class", "speed", "speed_low", "speed_high", rate_names))
  expect_equal(mean(speeds$speed), 1)
  expect_gt(cor(speeds$speed, drawn$pace, method = "spearman"), 0.6)
  truth <- drawn$pace / mean(drawn$pace)
  expect_gt(mean(speeds$speed_low <= truth & truth <= speeds$speed_high), 0.85)
  shared <- suppressWarnings(fit_tree(x, tree))
  expect_equal(
    unlist(class_rates(shared)[1, 2:7]), c(1, 1, 1, coef(shared)[1:3]), ignore_attr = TRUE
  )
  expect_refusal(class_rates(history, 2), "`level`")
  expect_refusal(class_rates(x), "fit_history")
})

test_that("fast classes are not rapid, but a burst in a slow one is", {
  planted <- which(colSums(counts == 1) == 6)[1:5]
  counts[cbind(c(1, 2, 3, 4, 5), planted)] <- 14
  found <- rapid_changes(quiet_history(counts, tree), level = 0.05)
  expect_gte(sum(names(planted) %in% found$class), 4)
  expect_lte(sum(!found$class %in% names(planted)), 2)
})
