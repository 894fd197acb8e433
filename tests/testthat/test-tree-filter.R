case <- plain_case()
tree <- case$tree
counts <- case$counts
plain <- quiet_fit(counts, tree)
spans <- counts["A", ] > 0 & colSums(counts[-1, ]) > 0

near_truth <- function(fit) {
  all(abs(coef(fit) - coef(case$model)) < 4 * sqrt(diag(vcov(fit))))
}

test_that("an empty class is set aside with a note, and keeps its rows", {
  x <- as_domainome(cbind(none = 0, counts))
  expect_note(fit <- fit_tree(x, tree), "1 empty class is set aside")
  expect_identical(coef(fit), coef(plain))
  expect_identical(logLik(fit), logLik(plain))
  expect_equal(sum(tree_likelihood(fit)), as.numeric(logLik(plain)))
  expect_equal(branch_changes(fit), branch_changes(plain))
  expect_match(printed(fit), "1 empty class is set aside")
  expect_equal(unique(ancestral_sizes(fit, classes = "none")$size), 0)
  expect_equal(
    ancestral_sizes(fit, classes = 3:1)[1:30, ], ancestral_sizes(plain, classes = 2:1)
  )
  tests <- rapid_changes(fit)
  expect_equal(tests$p_adjusted, c(1, rapid_changes(plain)$p_adjusted))
  expect_equal(nrow(predict(fit, "A", "class")), 1201)
  expect_equal(nobs(expect_silent(fit_tree(x, tree, min_copies = 0))), 1201)
})

test_that("a few stray singletons do not undo min_copies", {
  single <- which(colSums(counts) == 1)
  expect_note(
    fit <- fit_tree(as_domainome(counts[, -single[-1]]), tree),
    paste0("min_copies = 2.*1 stray class.*", names(single)[1])
  )
  expect_identical(coef(fit), coef(quiet_fit(counts[, -single], tree)))
  expect_true(near_truth(fit))
  expect_equal(branch_changes(fit)$n[1:8], unname(rowSums(counts[, -single[-1]])))
  expect_equal(plain$min_copies, 1)
  expect_equal(least_total(as_domainome(cbind(c(2, numeric(7)), matrix(1, 8, 500)))), 2)
})

test_that("a table of classes that span the root is noticed, strays and all", {
  expect_false(plain$spanning)
  expect_note(fit <- fit_tree(as_domainome(counts[, spans]), tree), "spanning")
  expect_true(glance(fit)$spanning && near_truth(fit))
  expect_equal(sum(tree_likelihood(fit)), as.numeric(logLik(fit)))
  stray <- quiet_fit(counts[, c(which(spans), which(!spans)[1])], tree)
  expect_equal(coef(stray), coef(fit))
  ignored <- suppressWarnings(quiet_fit(counts[, spans], tree, spanning = FALSE))
  expect_lt(coef(ignored)[["gain"]], coef(fit)[["gain"]] / 3)
  expect_refusal(anova(fit, ignored), "differ")
  expect_refusal(quiet_fit(counts, tree, spanning = TRUE), "absent from one side")
  expect_refusal(quiet_fit(counts, tree, spanning = "yes"), "`spanning`")
  drawn <- as.matrix(simulate(fit, seed = 1))
  expect_true(all(drawn["A", ] > 0 & colSums(drawn[-1, ]) > 0))
  # The classes that the filter took from the outgroup.
  taken <- sum(counts["A", !spans] > 0)
  expect_lt(abs(predict(fit, "A")$unseen / taken - 1), 0.4)
})

test_that("a history finds the same filters", {
  whole <- quiet_history(counts, tree)
  expect_identical(coef(quiet_history(cbind(counts, none = 0), tree)), coef(whole))
  single <- which(colSums(counts) == 1)
  expect_equal(quiet_history(counts[, -single[-1]], tree)$min_copies, 2)
  history <- quiet_history(counts[, spans], tree)
  expect_match(printed(history), "spanning")
  expect_gt(coef(history)[["loss[A]"]], 0.001)
})

test_that("spanning likelihoods meet the reference", {
  models <- reference("tree_events")
  plain_cases <- models$case[
    models$duplications == "" & !grepl("[1-9]", models$surplus)
  ]
  expect_gt(length(plain_cases), 0)
  for (k in plain_cases) {
    rows <- subset(reference("tree_events_loglik"), case == k & is.finite(spanning))
    tree <- newick(models$tree[k])
    found <- tree_likelihood(
      do.call(birth_death, as.list(models[k, 3:7])), tip_table(rows$counts, tree), tree,
      completeness = scan(text = models$completeness[k], quiet = TRUE), spanning = TRUE
    )
    expect_close(unname(found), rows$spanning, 1e-9)
  }
})

test_that("the chance of a filter is the share of simulated classes that pass it", {
  tree <- newick("((A:.3,B:.2):.2,(C:.5,D:.1):.1,(E:.4,Z:.2):.3);")
  tree$root.edge <- 0
  model <- birth_death(0.2, 0.5, 1, 0.6, 1)
  drawn <- as.matrix(simulate(model, 1, 1, tree, 1e5))
  layout <- tree_layout(tree, 1:5)
  process <- tree_process(model_rates(model, tree), layout)
  sides <- rowsum(drawn[1:5, ], c(1, 1, 2, 2, 3))
  for (least in c(1, 6)) {
    filter <- list(min_copies = least, spanning = TRUE)
    passes <- colSums(sides > 0) == 3 & colSums(sides) >= least
    seen <- chance_seen(layout, process, filter)
    expect_mean(passes, seen$chance)
    unseen <- cpp_tree_unseen(layout, process, filter, layout$place[1] - 1L)
    expect_mean(!passes & drawn[1, ] > 0, unseen)
    slopes <- vapply(seq_along(process$amounts), function(k) {
      process$amounts[k] <- process$amounts[k] * exp(1e-6)
      log(chance_seen(layout, process, filter)$chance / seen$chance) / 1e-6
    }, 1)
    expect_close(seen$scores, slopes, 1e-4, floor = 0.01)
  }
})
