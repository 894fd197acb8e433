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

test_that("a history hangs on no seed, threads, workers or order of classes", {
  withr::local_seed(99)
  before <- .Random.seed
  expect_identical(fit_history(x, tree, threads = 1), history)
  expect_identical(.Random.seed, before)
  expect_identical(coef(fit_history(x[, rev(colnames(x))], tree)), coef(history))
  skip_on_cran()
  expect_identical(on_two_workers(fit_history(x, tree)), history)
})

test_that("the unit of the branch lengths does not change the ancestors", {
  years <- tree
  years$edge.length <- 1e6 * tree$edge.length
  expect_close(branch_changes(fit_history(x, years))$n, branch_changes(history)$n, 1e-3)
})

test_that("a history's likelihood is that of plain pruning, category by category", {
  rates <- history$rates
  layout <- tree_layout(tree, 1:6)
  amounts <- tree_process(rates, layout)$amounts
  profiles <- cbind(0, counts[, 1:40])
  chances <- vapply(seq_len(ncol(rates$categories)), function(k) {
    below <- lapply(1:11, function(node) {
      if (node > 6) matrix(1, 101, 41) else outer(0:100, profiles[node, ], `==`)
    })
    for (place in 1:11) {
      step <- do.call(slow_transitions, c(as.list(amounts[, place, k]), 100))
      message <- step %*% below[[layout$node[place]]]
      if (place == 11) break
      above <- layout$node[layout$parent[place] + 1]
      below[[above]] <- below[[above]] * message
    }
    message[1, -1] / (1 - message[1, 1])
  }, numeric(40))
  found <- tree_likelihood(history)
  mixed <- c(log(chances %*% rates$categories["weight", ]))
  expect_close(unname(found[1:40]), mixed, 1e-7)
  expect_equal(sum(found), as.numeric(logLik(history)))
})

test_that("the gradient holds with the prior and the penalty, and is the classes' sum", {
  some <- x[, seq(1, ncol(x), 60)]
  table <- table_to_fit(some, tree, completeness = c(1, 1, 0.8, 1, 1, 1))
  problem <- history_problem(table, 1)
  problem$pace <- function() identity
  problem <- local_sample(problem, Inf)
  problem$engine <- c(
    local_engine(problem$data, problem$layout, "likelihood", 1),
    list(counted = problem$counted)
  )
  rates <- first_rates(problem, 1)
  point <- c(as_point(rates, problem$spec), numeric(6)) +
    withr::with_seed(1, runif(44, -1, 1))
  problem$prior <- new_prior(problem$spec$span, point)
  state <- evaluate_point(point, rates, problem)
  scores <- class_scores(state, problem)
  expect_close(
    c(scores %*% problem$counted) + log_prior(point, problem$prior)$gradient,
    state$gradient, 0.01, floor = 1
  )
  expect_equal(
    cpp_tree_information(scores, problem$counted, 30:2),
    (scores %*% (problem$counted * t(scores)))[30:2, 30:2], ignore_attr = TRUE
  )
  problem$limit <- size_limit(state, problem)
  problem$limit$ceilings <- problem$limit$ceilings / 3
  problem$limit$tails <- problem$limit$tails / 9
  expect_lt(size_penalty(state, state$rates, problem)$value, -1)
  expect_gradient(point, rates, problem)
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
  doubts <- printed(quiet_history(counts[c(1, 3), ], pair))
  expect_match(doubts, "could as well belong to the other branch")
  expect_match(doubts, "root is not determined")
  expect_no_match(printed(history), "root is not determined")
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
  expect_named(speeds, c("class", "speed", "speed_low", "speed_high", rate_names))
  expect_equal(mean(speeds$speed), 1)
  expect_gt(cor(speeds$speed, drawn$pace, method = "spearman"), 0.6)
  truth <- drawn$pace / mean(drawn$pace)
  expect_gt(mean(speeds$speed_low <= truth & truth <= speeds$speed_high), 0.85)
  shared <- suppressWarnings(fit_tree(x, tree))
  expect_equal(
    unlist(class_rates(shared)[1, -1]), c(1, 1, 1, coef(shared)[1:3]), ignore_attr = TRUE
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
