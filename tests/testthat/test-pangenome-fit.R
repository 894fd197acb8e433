test_that("the exponent of a buffet is found, and says whether it is open", {
  set.seed(1)
  for (alpha in c(-1, 0.5)) {
    fit <- pangenome_of(buffet_table(50, alpha, 4, 500))
    expect_lt(abs(coef(fit)[["alpha"]] - alpha), if (alpha < 0) 0.3 else 0.04)
    expect_equal(glance(fit)$openness, if (alpha < 0) "closed" else "open")
  }
  expect_equal(glance(pangenome_of(buffet_table(30, 0)))$openness, "undecided")
})

test_that("counts are read as presence, and empty classes are left out", {
  set.seed(2)
  table <- buffet_table(10)
  counts <- cbind(none = 0, table * (1 + rpois(length(table), 0.3)))
  expect_equal(glance(pangenome_of(counts)), glance(pangenome_of(table)))
  expect_match(printed(pangenome_of(counts)), "Left out 1 class ")
})

test_that("a table without its singletons is noticed, and is not taken for closed", {
  set.seed(3)
  table <- buffet_table(60, 0.5, 2, 600)
  filtered <- table[, colSums(table) > 1]
  expect_warning(fit <- pangenome_of(filtered), "filtered", class = "domainome_warning")
  expect_lt(abs(coef(fit)[["alpha"]] - 0.5), 0.1)
  expect_equal(coef(expect_silent(pangenome_of(filtered, min_genomes = 2))), coef(fit))
  expect_lt(coef(pangenome_of(filtered, min_genomes = 1))[["alpha"]], 0)
  # OrthoFinder keeps a class of one genome if it has two copies.
  doubled <- which(colSums(table) == 1)[1:40]
  table[, doubled] <- 2 * table[, doubled]
  expect_warning(orthogroups <- pangenome_of(table[, colSums(table) > 1]), "filtered")
  expect_equal(coef(orthogroups), coef(fit))
})

test_that("two pairs of near twins are not taken for a filter", {
  twins <- cbind(diag(4), diag(2)[c(1, 1, 2, 2), rep(1:2, 40)], 1)
  expect_equal(expect_silent(pangenome_of(twins))$min_genomes, 1)
})

test_that("tables that have no curve are refused", {
  set.seed(4)
  table <- unname(buffet_table(6))
  expect_refusal(pangenome_of(table[1:3, ]), "four genomes or more, not 3")
  expect_refusal(pangenome_of(table[rep(1, 5), ]), "5 genomes are identical")
  expect_refusal(pangenome_of(table[c(1:3, 1:3), ]), "identical copies of 3")
  expect_refusal(pangenome_of(0 * table), "no copies")
  expect_refusal(pangenome_of(1 - diag(10)), "no rare classes")
  expect_refusal(pangenome_of(table, min_genomes = 5), "lower `min_genomes`")
  expect_refusal(pangenome_of(table, radius = 2), "`radius` must be from 0 to 0.5")
  expect_warning(fit <- pangenome_of(rbind(table, 0)), "has no classes")
  expect_equal(predict(fit, 20)$core_high, 0)
})
