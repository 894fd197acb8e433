tree <- six_tips()
completeness <- c(0.7, 1, 1, 1, 0.85, 1)
surplus <- c(0, 0, 0.3, 0, 0.15, 0)
# F has lost half of its fast classes, and is whole.
counts <- as.matrix(
  two_paces(tree, 1200, 1, completeness = completeness, surplus = surplus)
)
counts["F", 600 + 1:300] <- 0
x <- as_domainome(counts[, colSums(counts) > 0])
quality <- genome_quality(x, tree)

test_that("completeness and surplus are found, and a reduced genome is whole", {
  expect_equal(quality$genome, rownames(x))
  expect_close(quality$completeness, completeness, 0.05, floor = 1)
  expect_close(quality$surplus, surplus, 0.05, floor = 1)
  for (of in c("completeness", "surplus")) {
    ends <- quality[paste0(of, c("_low", "", "_high"))]
    expect_true(all(apply(cbind(0, ends, 1), 1, diff) >= 0))
    expect_gte(sum(ends[[1]] <= get(of) & get(of) <= ends[[3]]), 5)
    expect_lt(max(ends[[3]] - ends[[1]]), 0.15)
  }
  expect_equal(quality$completeness_high[6], 1)
  expect_false(any(quality$ambiguous))
})

test_that("one huge class is no surplus", {
  counts <- as.matrix(x)
  counts["B", which(colSums(counts == 1) == 6)[1]] <- 2000
  expect_note(found <- genome_quality(as_domainome(counts), tree), "does not count")
  expect_lt(found$surplus[2], 0.05)
})

test_that("both fits estimate the same quality, or take its table", {
  history <- fit_history(x, tree, "estimate", "estimate")
  expect_close(unname(history$completeness), quality$completeness, 0.002)
  expect_close(unname(history$surplus), quality$surplus, 0.002, floor = 1)
  expect_equal(coef(history)[["surplus[C]"]], history$surplus[["C"]])
  expect_equal(sum(tree_likelihood(history)), c(logLik(history)))
  expect_match(printed(history), "Completeness: down to ..%, estimated. Surplus: up to")
  changes <- branch_changes(history)
  seen <- genome_summary(x)$n
  expect_close(changes$n[1:6], seen / completeness / (1 + surplus), 0.06)
  expect_true(all(changes$n_low <= changes$n & changes$n <= changes$n_high))
  estimated <- fit_tree(x, tree, completeness = "estimate", surplus = "estimate")
  given <- fit_tree(x, tree, completeness = quality[6:1, ], surplus = quality)
  expect_equal(coef(estimated), coef(given), tolerance = 1e-3)
})

test_that("a genome with many isoforms to a gene is named, and has the most surplus", {
  counts <- as.matrix(two_paces(tree, 400, 2))
  isoforms <- withr::with_seed(1, rnbinom(400, 2, mu = 2 * counts["D", ]))
  counts["D", ] <- counts["D", ] + isoforms
  expect_note(found <- genome_quality(as_domainome(counts), tree), "\"D\" has far more")
  expect_equal(found$surplus > 0.1, found$genome == "D")
})

test_that("a declared event is not taken for the surplus of the genomes below it", {
  x <- two_paces(tree, 400, 1, duplications = genome_duplication("AB", retention = 1))
  history <- quiet_history(x, tree, NULL, "estimate", genome_duplication("AB"))
  expect_lt(max(history$surplus), 0.1)
  limits <- confint(history, "retention[AB]")
  expect_true(limits[1] > 0.7 && limits[2] > 0.99)
  expect_true(all(is.na(confint(history, "surplus[A]"))))
})

test_that("a genome with nothing in it is named, and may be of any completeness", {
  counts <- as.matrix(two_paces(tree, 200, 1))
  counts["A", ] <- 0
  x <- as_domainome(counts[, colSums(counts) > 0])
  expect_note(found <- genome_quality(x, tree), "\"A\" lacks half")
  expect_lt(found$completeness_low[1], 0.05)
})

test_that("Buchnera, among a few relatives, is never said to be a draft for sure", {
  quality_in <- function(group) {
    x <- cogs[group, seq(1, ncol(cogs), 3)]
    x <- x[, class_summary(x)$total > 0]
    genome_quality(x, ape::keep.tip(prokaryote_tree, group))[1, ]
  }
  group <- c("Buc", "Eco", "Sty", "Ype", "Vch")
  expect_note(
    expect_note(alone <- quality_in(group), "\"Buc\" lacks half"),
    "cannot tell whether \"Buc\" is incomplete"
  )
  expect_true(alone$ambiguous && alone$completeness_high == 1)
  expect_note(resolve_completeness(alone, cogs["Buc", ]), "cannot tell whether \"Buc\"")
  nested <- suppressMessages(quality_in(c(group, "Hin", "Pae", "Xfa")))
  expect_equal(nested$completeness_high, 1)
})

test_that("markers are chosen without the genome that they measure", {
  counts <- matrix(1, 4, 100)
  counts[1, 1:30] <- 0
  counts[2, 91:100] <- 2
  markers <- marker_counts(as_domainome(counts))
  expect_equal(unname(markers$completeness[, 1:3]), cbind(c(30, 90), c(0, 70), c(0, 60)))
  expect_equal(unname(markers$surplus[, 2]), c(10, 70))
})

test_that("the plot has the worst genomes, with their limits", {
  plot <- autoplot(quality, most = 3)
  expect_draws(plot)
  lines <- drawn(plot, "GeomLinerange")[[1]]
  worst <- quality[c(1, 3, 5), ]
  expect_setequal(lines$xmin, c(worst$completeness_low, worst$surplus_low))
  expect_refusal(autoplot(quality[1:3]), "lacks the column")
})

test_that("a surplus is a share, and a bad one is refused by name", {
  expect_equal(resolve_surplus(c("2.5%", "0", "0.1", "0 %", "100%", "1"), x),
               c(0.025, 0, 0.1, 0, 1, 1))
  expect_note(given <- resolve_surplus(c(B = 0.2), x), "taken to have none")
  expect_equal(given, c(0, 0.2, 0, 0, 0, 0))
  expect_refusal(resolve_surplus(c(0, 12, 0, 0, 0, 0), x), "\"B\".* 0 to 1, not 12.*100")
  expect_refusal(resolve_surplus(-0.1, x), "0 to 1")
  expect_refusal(resolve_surplus(c(0.1, 0.2), x), "`surplus` needs names")
  expect_refusal(
    tree_likelihood(birth_death(1, 1, 1, 1), x, tree, surplus = "estimate"),
    "genome_quality"
  )
  expect_refusal(genome_quality(x, tree, level = 2), "`level`")
})
