test_that("within the table, the curves are the means over all subsets", {
  set.seed(1)
  table <- buffet_table(8)
  curve <- predict(pangenome_of(table))
  for (size in 1:8) {
    carriers <- combn(8, size, function(rows) colSums(table[rows, , drop = FALSE]))
    found <- list(classes = colSums(carriers > 0), core = colSums(carriers == size))
    expect_equal(unlist(curve[size, names(found)]), sapply(found, mean))
    spread <- sqrt(mean((found$classes - mean(found$classes))^2))
    reach <- curve$classes[size] - curve$classes_low[size]
    # The variance is exact at both ends, and limits are widened to whole numbers.
    expect_lte(abs(reach - 1.96 * spread), 1 + (size %in% 2:6) * spread / 2)
  }
})

test_that("beyond the table, the steps are the sums of the laws' terms", {
  for (alpha in c(-2, 0, 0.7)) {
    law <- list(events = 1:5, point = c(0, log(1 - alpha), log1p(3)))
    terms <- beta(1 - alpha, 9:39 + 3)
    expect_close(steps_ahead(law, 10, 11:40), cumsum(terms[-1]) / terms[1], 1e-5)
    # Under a filter at 3, a class is gained with its third genome.
    law <- list(events = 3:5, point = c(0, log(3 - alpha), log1p(3)))
    terms <- choose(9:39, 2) * beta(3 - alpha, 9:39 - 2 + 3)
    expect_close(steps_ahead(law, 10, 11:40), cumsum(terms[-1]) / terms[1], 1e-4)
  }
  law <- list(events = 0:4, point = c(0, log(0.2), log1p(3)))
  terms <- log((9:39 + 3) / (9:39 + 3.2))
  expect_close(steps_ahead(law, 10, 11:40), cumsum(terms[-1]) / terms[1], 1e-9)
})

test_that("predictions from a quarter of the genomes are near, and their limits hold", {
  set.seed(2)
  trials <- replicate(25, {
    common <- chance_table(60, rbeta(400, 8, 0.2))
    table <- cbind(unname(buffet_table(60, core = 0)), common)
    truth <- c(sum(colSums(table) > 0), sum(colSums(table) == 60))
    found <- matrix(unlist(predict(pangenome_of(table[1:15, ]), 60)[-1]), 3)
    c(found[1, ] / truth - 1, found[2, ] <= truth & truth <= found[3, ],
      (found[3, ] - found[2, ]) / truth)
  })
  means <- rowMeans(trials)
  expect_lt(max(abs(means[1:2])), 0.04)
  expect_gte(min(means[3:4]), 0.84)
  expect_lt(max(means[5:6]), 0.7)
})

test_that("a filtered table predicts a larger one with the same filter", {
  set.seed(3)
  table <- buffet_table(80, first = 800)
  part <- table[1:20, colSums(table[1:20, ]) > 1]
  found <- predict(pangenome_of(part, min_genomes = 2), 80)
  expect_close(found$classes, sum(colSums(table) > 1), 0.08)
})

test_that("rows come in the order asked, and bad requests are refused", {
  set.seed(4)
  fit <- pangenome_of(buffet_table(6))
  curve <- predict(fit, 1:9)
  expect_equal(predict(fit, c(9, 2, 6)), curve[c(9, 2, 6), ], ignore_attr = TRUE)
  expect_equal(predict(fit, 1:9, NULL), curve[c("genomes", "classes", "core")])
  expect_true(all(is.finite(unlist(predict(fit, 1e12)))))
  expect_refusal(predict(fit, 0), "`genomes` must be whole")
  expect_refusal(predict(fit, n = 5), "no argument `n`")
  expect_refusal(predict(fit, distinct = TRUE), "needs a fit with a `tree`")
})
