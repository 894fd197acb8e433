case <- plain_case()
tree <- case$tree
counts <- case$counts

test_that("parsimony finds the fewest changes", {
  tree <- newick("((A:1,B:1,C:1):1,((D:1,Z:1):1,E:1):1);")
  counts <- withr::with_seed(1, matrix(sample(0:4, 150, TRUE), 5))
  table <- list(tree = tree, tip = c(1:4, 6))
  found <- parsimony_sizes(counts, table)
  inner <- as.matrix(expand.grid(rep(list(0:4), 4)))
  edge <- tree$edge[tree$edge[, 2] != 5, ]
  least <- apply(counts, 2, function(tips) {
    sizes <- cbind(matrix(append(tips, 0, 4), nrow(inner), 6, TRUE), inner)
    min(rowSums(abs(sizes[, edge[, 1]] - sizes[, edge[, 2]])))
  })
  expect_equal(rowSums(abs(found$change[, -7])), least)
})

test_that("one huge class is named, and does not sway a history", {
  x <- as_domainome(cbind(counts, big = c(rep(0, 7), 1500)))
  expect_note(fit <- fit_tree(x, tree), "Class \"big\".*distort the rates")
  expect_match(printed(fit), "\"big\"")
  expect_note(history <- fit_history(x, tree), "Class \"big\".*does not count")
  without <- fit_history(as_domainome(counts), tree)
  expect_identical(coef(history), coef(without))
  added <- branch_changes(history)$n - branch_changes(without)$n
  expect_equal(added, 1500 * (1:15 == 8))
  expect_equal(ancestral_sizes(history, classes = "big")$gained[-9], 1 * (1:14 == 8))
  expect_equal(which.max(class_rates(history)$speed), 1201)
  rapid <- rapid_changes(history, classes = "big", level = 0.05)
  expect_equal(rapid[c("label", "change")], data.frame(label = "H", change = 1500))
})

test_that("inflated genomes are named, and do not move a history's root", {
  inflated <- counts
  inflated[c("B", "G"), ] <- withr::with_seed(1, {
    counts[c("B", "G"), ] * (1 + rgeom(2 * ncol(counts), 0.3))
  })
  expect_note(history <- fit_history(as_domainome(inflated), tree), "\"B\" and \"G\"")
  expect_match(printed(history), "Take care.*\"B\" and \"G\"")
  clean <- branch_changes(case$model, as_domainome(counts), tree)
  expect_close(branch_changes(history)$n[9:10], clean$n[9:10], 0.1)
  expect_length(inflated_genomes(as_domainome(counts)), 0)
})

test_that("a huge ancestor is a warning that names fit_history(), which has none", {
  folder <- system.file("extdata", "orthofinder", package = "domainome")
  x <- read_quietly(folder)[, seq(1, 3000, 3)]
  tree <- file.path(folder, "Species_Tree", "SpeciesTree_rooted.txt")
  expect_warning(fit_tree(x, tree), "fit_history", class = "domainome_oversize")
  expect_lt(max(branch_changes(fit_history(x, tree))$n[-(1:9)]), max(genome_sizes(x)))
})

test_that("patchy classes do not blow up a history's root", {
  patchy <- withr::with_seed(1, replicate(1200, tabulate(sample(8, sample(2:3, 1)), 8)))
  counts <- unname(cbind(counts, patchy))
  rownames(counts) <- tree$tip.label
  changes <- branch_changes(quiet_history(counts, tree))
  expect_lt(max(changes$n[9:15]), 1.3 * max(rowSums(counts)))
})

test_that("a depleted genome is named, unless its completeness says so", {
  counts["C", ] <- withr::with_seed(1, rbinom(ncol(counts), counts["C", ], 0.2))
  expect_match(printed(quiet_history(counts, tree)), "Genome \"C\" lacks half")
  expect_length(depleted_genomes(as_domainome(counts), c(1, 1, 0.2, rep(1, 5))), 0)
})
