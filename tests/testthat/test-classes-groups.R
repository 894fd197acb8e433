x <- superfamilies[, 1:120]
hot <- rownames(x) %in% c("Aae", "Tma", "Afu", "Ape", "Mja", "Mka", "Pab", "Pho", "Pya")
traits <- withr::with_seed(1, list(hot, sample(letters[1:3], 63, TRUE), rnorm(63, 50, 9)))

test_that("effects are those of generalised least squares", {
  skip_if_not_installed("nlme")
  tree <- prokaryote_tree
  tips <- tree$edge[, 2] <= 63
  tree$edge.length[tips] <- tree$edge.length[tips] +
    mean(tree$edge.length) * plain_noise(as.matrix(x), tree)
  shared <- ape::vcv(tree)[rownames(x), rownames(x)]
  data <- data.frame(z = log(genome_summary(x)$n), depth = diag(shared))
  correlation <- nlme::corSymm(cov2cor(shared)[lower.tri(shared)], fixed = TRUE)
  for (trait in traits) {
    tests <- compare_groups(x, trait, prokaryote_tree, 1, 100)
    data$trait <- trait
    data$y <- log1p(as.matrix(x)[, tests$class[2]])
    peer <- coef(nlme::gls(y ~ poly(z, 3) + trait, data, correlation, ~depth))[-(1:4)]
    if (length(peer) > 1) peer <- diff(range(0, peer))
    expect_equal(tests$effect[2], peer[[1]])
  }
})

test_that("without a tree, p-values are those of every permutation", {
  few <- superfamilies[1:9, order(-class_summary(superfamilies)$total)[1:12]]
  z <- log(genome_summary(few)$n)
  explained <- function(trait) {
    left <- residuals(lm(trait ~ z))
    c(left %*% log1p(as.matrix(few)))^2 / sum(left^2)
  }
  every <- apply(combn(9, 4), 2, function(first) explained(1:9 %in% first))
  exact <- rowMeans(every >= every[, 1] - 1e-9)
  expect_message(tests <- compare_groups(few, 1:9 <= 4, seed = 1), "will inflate")
  p <- tests$p_value[match(colnames(few), tests$class)]
  expect_lt(max(abs(p - exact) - 4 * sqrt(exact * (1 - exact) / 1000)), 0.001)
})

test_that("meaningless traits give uniform p-values on the tree, and not without it", {
  withr::local_seed(1)
  share <- function(trait, ...) {
    tests <- suppressWarnings(suppressMessages(compare_groups(x, trait, ..., nsim = 500)))
    mean(tests$p_value <= 0.05)
  }
  shares <- replicate(25, {
    drift <- ape::rTraitCont(prokaryote_tree)
    groups <- setNames(cut(rank(drift), 3), names(drift))
    c(share(drift, prokaryote_tree), share(groups, prokaryote_tree), share(drift))
  })
  expect_true(all(rowMeans(shares)[1:2] > 0.02 & rowMeans(shares)[1:2] < 0.08))
  expect_gt(mean(shares[3, ]), 0.15)
})

test_that("a planted class reaches the p-value that 10,000 classes need", {
  trait <- seq_len(63) %% 3 == 0
  planted <- as_domainome(cbind(as.matrix(x), planted = 1 + 3 * trait, level = 2))
  tests <- compare_groups(planted, trait, prokaryote_tree, seed = 1)
  expect_identical(c(tests$class[1], tests$highest[1]), c("planted", "TRUE"))
  expect_lt(tests$p_value[1], 0.05 / 1e4)
  expect_equal(tests$effect[1], log(5 / 2))
  expect_identical(unlist(tests[tests$class == "level", 2:3]), c(effect = 0, p_value = 1))
})

test_that("a seed fixes the result, whatever the threads", {
  run <- function(...) compare_groups(x, hot, prokaryote_tree, nsim = 3000, ...)
  expect_identical(run(seed = 1, threads = 1), run(seed = 1, threads = 2))
  expect_false(identical(run(seed = 1), run(seed = 2)))
})

test_that("missing values drop genomes, and few origins warn", {
  run <- function(...) compare_groups(..., tree = prokaryote_tree, seed = 1, nsim = 200)
  expect_message(tests <- run(x, replace(hot, 5:6, NA)), "Left out 2 genomes")
  expect_identical(tests, run(x[-(5:6), ], rev(setNames(hot, rownames(x)))))
  expect_warning(run(x, "superkingdom"), "only 1 time", class = "domainome_few_changes")
  expect_silent(run(x, hot))
})

test_that("a comparison without an answer says why", {
  expect_refusal(compare_groups(x, rep("a", 63)), "nothing to compare")
  expect_refusal(compare_groups(x[1:4, ], c(1, 1, 2, 2)), "needs 5 genomes")
  expect_refusal(compare_groups(x, log(genome_summary(x)$n)), "follows from genome size")
  expect_refusal(compare_groups(x, "species"), "needs [0-9]+ genomes")
  expect_refusal(compare_groups(x, c(Inf, 1:62)), "finite")
  expect_refusal(compare_groups(x), "`by` is missing")
  level <- simulate(crp(0.3, 5), 12, seed = 1, n = 100)
  tests <- suppressMessages(compare_groups(level, 1:12 > 6, nsim = 100, seed = 1))
  means <- rowsum(log1p(as.matrix(level)), 1 * (1:12 > 6)) / 6
  expect_equal(tests$effect, unname(means[2, ] - means[1, ])[as.integer(tests$class)])
})

test_that("the statistic is the partial R-squared, after the covariates", {
  counts <- as.matrix(x)
  covariance <- shared_paths(prokaryote_tree, rownames(x)) +
    plain_noise(counts, prokaryote_tree) * diag(63)
  covariates <- list(kind = traits[[2]], number = traits[[3]], same = rep(1, 63))
  fixed <- model.matrix(~ poly(log(rowSums(counts)), 3) + kind + number, covariates)[, -1]
  tests <- compare_groups(x, hot, prokaryote_tree, 1, 100, covariates = covariates)
  classes <- head(tests$class, 20)
  left <- plain_residuals(cbind(hot, log1p(counts[, classes])), covariance, fixed)
  expect_equal(head(tests$statistic, 20), unname(cov2cor(crossprod(left))[1, -1]^2))
  expect_refusal(compare_groups(x, hot, covariates = list(hot = hot)), "the covariates")
})

test_that("strong classes get p-values of their own, below the simulation's floor", {
  trait <- seq_len(63) %% 3 == 0
  planted <- sapply(c(a = 0, b = 3, c = 6), function(wrong) xor(trait, 1:63 <= wrong))
  tests <- compare_groups(
    as_domainome(cbind(as.matrix(x), planted)), trait, prokaryote_tree, 1, 2000
  )
  expect_identical(tests$class[1:3], c("a", "b", "c"))
  expect_false(is.unsorted(c(tests$p_class[1:3], 1 / 2001), strictly = TRUE))
  expect_equal(tests$p_value, sqrt(tests$p_class * tests$p_table))
  expect_identical(tests$module[1:4], c(1L, 1L, 1L, NA))
  expect_identical(class_modules(tests)$class, c("a", "b", "c"))
  expect_output(print(tests), "3 hits .* in 1 module")
})

test_that("an exponential tail is extrapolated without bias", {
  largest <- withr::with_seed(1, replicate(2000, sort(rexp(500), TRUE)[1:31]))
  # Values from the same law, given that they pass 8.
  observed <- 8 + withr::with_seed(2, rexp(2000))
  p <- tail_p_values(observed, largest, 500)
  expect_lt(exp(-8) * mean(p < 1e-4), 1e-4)
  expect_close(median(log(p) / -observed), 1, 0.2)
  expect_gt(tail_p_values(2, matrix(1, 31), 500), 1e-3)
})

test_that("shares and the raw highest group are those of the counts", {
  tests <- compare_groups(x, traits[[2]], prokaryote_tree, 1, 100)
  counts <- as.matrix(x)[, tests$class]
  expect_equal(tests$share_b, unname(colMeans(counts[traits[[2]] == "b", ] > 0)))
  means <- rowsum(counts, traits[[2]]) / c(table(traits[[2]]))
  varies <- !is.na(tests$highest_raw)
  expect_identical(tests$highest_raw[varies], letters[apply(means, 2, which.max)][varies])
})

test_that("the changes behind a class are the most pairs on separate paths", {
  withr::local_seed(1)
  tree <- ape::rtree(8)
  counts <- matrix(rpois(160, 1), 8, dimnames = list(tree$tip.label, 1:20))
  inside <- 1:8 %in% sample(8, 4)
  most_pairs <- function(pairs, used = integer()) {
    if (nrow(pairs) == 0) {
      return(0)
    }
    path <- ape::nodepath(tree, pairs[1, 1], pairs[1, 2])
    rest <- pairs[-1, , drop = FALSE]
    with_first <- if (!any(path %in% used)) 1 + most_pairs(rest, c(used, path))
    max(most_pairs(rest, used), with_first)
  }
  wanted <- apply(counts, 2, function(copies) {
    more <- outer(copies, copies, `>`)
    c(most_pairs(which(more & outer(inside, !inside), TRUE)),
      most_pairs(which(more & outer(!inside, inside), TRUE)))
  })
  found <- cpp_contrasting_pairs(
    as_domainome(counts)$counts, genome_lineages(tree, tree$tip.label), inside, rep(1, 20)
  )
  expect_equal(found, unname(wanted))
})

test_that("a table's traits are tested one by one, and a useless one is left out", {
  table <- data.frame(strain = rownames(x), hot, kind = traits[[2]], same = "a")[63:1, ]
  run <- function(by, ...) compare_groups(x, by, prokaryote_tree, 1, 100, ...)
  expect_warning(tests <- run(table), "Left out the trait `same`")
  expect_identical(tests$trait, rep(c("hot", "kind"), each = 120))
  alone <- run(traits[[2]])
  expect_equal(tests[121:240, names(alone)], alone, ignore_attr = TRUE)
  expect_true(all(is.na(tests$share_a[1:120])))
  expect_identical(
    run(table[1:3], covariates = "kind")$p_value,
    run(hot, covariates = list(kind = traits[[2]]))$p_value
  )
  expect_length(unique(ggplot2::layer_data(autoplot(tests), 2)$PANEL), 2)
})

test_that("a dash is missing, unless it is a sign", {
  groups <- function(values) {
    tests <- suppressMessages(compare_groups(x[, 1:20], rep_len(values, 63), nsim = 100))
    sort(sub("share_", "", grep("^share_", names(tests), value = TRUE)), method = "radix")
  }
  expect_identical(groups(c("a", "b", "-", ".", "")), c("a", "b"))
  expect_identical(groups(c("+", "-", "variable", ".")), c("+", "-", "variable"))
  expect_identical(groups(factor(c("R", "-"))), c("-", "R"))
})
