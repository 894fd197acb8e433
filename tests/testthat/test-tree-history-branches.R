tree <- six_tips()
x <- two_paces(tree, 600, 1)
history <- fit_history(x, tree)

test_that("tips without a genome change nothing, and findings keep to the genomes", {
  large <- newick(paste0(
    "((u:1,v:2):1,(w:3,((((A:.1,B:.2)AB:.1,y:1):.2,C:.5)ABC:.2,",
    "((D:.25,E:.15)DE:.1,F:.6)DEF:.4)own:1):2)all;"
  ))
  within <- fit_history(x, large)
  rows <- match(c(rownames(x), "own", tree$node.label[-1]), branch_changes(within)$label)
  expect_equal(
    branch_changes(within)[rows, c("n", "n_low", "n_high")],
    branch_changes(history)[c("n", "n_low", "n_high")],
    tolerance = 1e-4, ignore_attr = TRUE
  )
  expect_match(printed(within), "own \\(all genomes\\)")
  expect_no_match(printed(within), " (all|u|v|w|y) +[-+0-9]")
  predicted <- predict(within)
  expect_equal(predicted$n, branch_changes(within)$n[1:10], tolerance = 1e-7)
  expect_equal(predict(within, "w"), predicted[3, ], ignore_attr = TRUE)
  expect_gt(min(predicted$n), 0.5 * min(genome_sizes(x)))
})

test_that("a branch of no length gets the floor, so that twins may differ", {
  twins <- tree
  twins$edge.length[twins$edge[, 2] <= 2] <- 0
  fit <- fit_history(x, twins)
  expect_equal(fit$lengths, pmax(twins$edge.length, 0.01 * mean(twins$edge.length)))
  expect_equal(branch_changes(fit)$n[1:6], genome_summary(x)$n)
  twins$edge.length[] <- 0
  expect_refusal(fit_history(x, twins), "length")
})

test_that("a table of a few classes gets a caution, and no range", {
  expect_note(few <- fit_history(x[, 1:4], tree), "only 4 classes")
  expect_match(printed(few), "Take care: \\* With only 4 classes")
  expect_no_match(printed(few), "range +classes")
  expect_match(printed(history), "95% range +classes")
})

test_that("a filtered table is still seen as one when a genome is dropped", {
  case <- plain_case(2500)
  filtered <- as_domainome(case$counts[, colSums(case$counts) >= 2])
  whole <- quiet_history(filtered, case$tree)
  expect_equal(quiet_history(case$counts, case$tree)$min_copies, 1)
  part <- quiet_history(filtered[-2, ], case$tree)
  expect_equal(part$min_copies, 2)
  typical <- function(fit) colMeans(class_rates(fit)[c("duplication", "loss")])
  expect_close(typical(part), typical(whole), 1 / 3)
  plain <- suppressWarnings(quiet_fit(filtered[-2, ], case$tree))
  expect_equal(plain$min_copies, 1)
  expect_equal(
    anova(plain, part)$logLik[2], sum(tree_likelihood(part, plain$data, min_copies = 1))
  )
})
