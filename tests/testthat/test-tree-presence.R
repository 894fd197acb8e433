tree <- withr::with_seed(1, ape::rphylo(24, 1, 0))
tree$edge.length <- tree$edge.length / max(node_depths(tree)) + 0.02
world <- pangenome_on(tree, 2500)
x <- as_domainome(world$table)
history <- fit_history(x, tree)
core <- which(colSums(world$table) == 24)

test_that("a table of 0 and 1 gets its true gains and losses", {
  steps <- world$truth[tree$edge[, 2], ] - world$truth[tree$edge[, 1], ]
  changes <- branch_changes(history)
  expect_close(sum(changes$gained, na.rm = TRUE), sum(steps > 0), 0.12)
  expect_close(sum(changes$lost, na.rm = TRUE), sum(steps < 0), 0.12)
  n <- rowSums(world$truth)
  expect_gt(mean((changes$n_low <= n & n <= changes$n_high)[-(1:24)]), 0.8)
  size <- ancestral_sizes(history)$size
  expect_lte(max(size), 1)
  error <- function(size) mean((size - c(world$truth))^2)
  expect_lt(error(size), error(c(t(parsimony_sizes(world$table, history)$size))))
  expect_equal(history$status, "converged")
})

test_that("the answer does not depend on threads, or on the table's order", {
  turned <- fit_history(x[24:1, rev(seq_len(ncol(x)))], tree, threads = 1)
  expect_equal(branch_changes(turned), branch_changes(history), tolerance = 1e-6)
})

test_that("counts are read as presence on request, and 0 and 1 as counts", {
  counts <- world$table * withr::with_seed(1, sample(c(1, 2, 20000), ncol(x), TRUE))[
    col(world$table)
  ]
  read <- fit_history(as_domainome(counts), tree, presence = TRUE)
  expect_equal(coef(read), coef(history))
  expect_equal(
    tree_likelihood(history, as_domainome(counts)), tree_likelihood(history, x)
  )
  plain <- fit_history(x[, 1:200], tree, presence = FALSE)
  expect_gt(min(class_rates(plain)$duplication), 0)
  expect_equal(max(class_rates(history)$duplication), 0)
  expect_refusal(fit_history(x, tree, presence = "yes"), "`presence` must be")
})

test_that("a gene that a draft missed is not a loss", {
  draft <- world$table
  draft[3, ] <- withr::with_seed(1, rbinom(ncol(x), draft[3, ], 0.8))
  draft <- as_domainome(draft[, colSums(draft) > 0])
  missed <- intersect(names(core), colnames(draft)[draft$counts[3, ] == 0])
  lost <- function(fit) {
    found <- ancestral_sizes(fit, classes = missed)
    mean(found$lost[found$node == 3])
  }
  expect_gt(lost(fit_history(draft, tree)), 0.9)
  given <- rlang::set_names(replace(rep(1, 24), 3, 0.8), rownames(x))
  expect_lt(lost(fit_history(draft, tree, given)), 0.1)
  estimated <- fit_history(draft, tree, "estimate")
  expect_lt(lost(estimated), 0.1)
  expect_no_match(printed(estimated), "taken as complete")

  expect_warning(quality <- genome_quality(draft, tree), "no surplus is estimated")
  expect_lt(abs(quality$completeness[3] - 0.8), 0.04)
  expect_gt(min(quality$completeness_low[-3]), 0.95)
  expect_equal(max(quality$surplus_high), 0)
})

test_that("calls that need copies say so, and still answer", {
  small <- x[, 1:150]
  plain <- fit_history(small, tree)
  event <- list(genome_duplication(tree$tip.label[1]))
  expect_warning(fit <- fit_history(small, tree, duplications = event), "`duplications`")
  expect_equal(coef(fit), coef(plain))
  expect_warning(fit <- fit_history(small, tree, surplus = 0.1), "`surplus` is left out")
  expect_equal(coef(fit), coef(plain))
  expect_warning(fit_history(small, tree, surplus = "estimate"), "no surplus")
  expect_warning(found <- find_duplications(plain), "no genome duplication")
  expect_equal(sum(found$statistic), 0)
  expect_warning(found <- retained_duplicates(plain), "no duplicates")
  expect_equal(nrow(found), 0)
  expect_warning(
    suppressWarnings(fit_model(small), "domainome_boundary"), "will mislead"
  )
  expect_warning(fit_genomes(small), "will mislead")
  expect_note(suppressWarnings(fit_tree(small, tree)), "model of presence")
})

test_that("the other verbs speak of presence", {
  text <- printed(history)
  expect_match(text, "presence and absence")
  expect_match(text, "taken as complete")
  expect_no_match(text, "expanded| copies")
  speed <- class_rates(history)$speed
  steps <- colSums(world$truth[tree$edge[, 2], ] != world$truth[tree$edge[, 1], ])
  expect_gt(median(speed[steps > 5]), 10 * median(speed[core]))
  limits <- confint(history)
  expect_true(all(limits[, 1] <= coef(history) & coef(history) <= limits[, 2]))
  expect_gt(min(goodness_of_fit(history, 60, seed = 1)$p_adjusted), 0.05)
})

test_that("tests of changes are calibrated, and agree with the ancestors", {
  tests <- rapid_changes(history)
  expect_gt(mean(tests$p_value < 0.05), 0.01)
  expect_lt(mean(tests$p_value < 0.05), 0.08)
  by_branch <- rapid_changes(history, by = "branch", classes = 1:30)
  found <- ancestral_sizes(history, classes = 1:30)
  found <- found[!is.na(found$gained), ]
  expect_equal(by_branch$change, found$gained - found$lost, tolerance = 1e-8)
})

test_that("identical genomes and a pair of genomes have a history", {
  same <- quiet_history(world$table[, core], tree)
  expect_equal(same$min_copies, 1)
  expect_lt(sum(branch_changes(same)[c("gained", "lost")], na.rm = TRUE), 5)
  common <- quiet_history(world$table[, colSums(world$table) >= 3], tree)
  expect_equal(common$min_copies, 3)
  pair <- quiet_history(world$table[1:2, ], tree)
  expect_equal(branch_changes(pair)$n[1:2], unname(rowSums(world$table[1:2, ])))
})
