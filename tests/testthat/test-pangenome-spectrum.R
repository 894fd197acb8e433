test_that("a genome's own events are those that leave with it", {
  set.seed(1)
  table <- buffet_table(7)
  presences <- tally_genomes(as_domainome(table)$counts)
  own <- function(events) {
    t(apply(events, 1, function(has) tabulate(colSums(events)[has > 0], 7)))
  }
  expect_equal(as.matrix(presences$own), own(table), ignore_attr = TRUE)
  absences <- tally_absences(presences)
  expect_equal(absences$spectrum, tabulate(colSums(1 - table), 7))
  expect_equal(absences$none, sum(colSums(table) == 7))
  expect_equal(c(centred_columns(absences$own)), c(scale(own(1 - table), scale = FALSE)))
})

test_that("the fit is the maximum of the Poisson likelihood, written out", {
  set.seed(2)
  table <- buffet_table(40, first = 500)
  counts <- tabulate(colSums(table), 20)
  log_lik <- function(p) {
    means <- p[3] * choose(40, 1:20) * beta(1:20 - p[1], 40 - 1:20 + p[1] + p[2])
    sum(dpois(counts, means, log = TRUE))
  }
  best <- optim(c(0.4, 2, 500), log_lik, control = list(
    fnscale = -1, parscale = c(0.1, 1, 100), reltol = 1e-12, maxit = 2000
  ))
  fit <- pangenome_of(table)
  expect_close(unname(coef(fit)), best$par, 0.005)
  expect_equal(as.numeric(logLik(fit)), log_lik(coef(fit)))
})

test_that("the error is that of new samples of genomes, though classes go in blocks", {
  set.seed(3)
  chances <- rbeta(1500, 0.1, 4)
  fits <- replicate(40, {
    blocks <- chance_table(30, chances)
    fit <- fit_growth(tally_genomes(as_domainome(blocks[, rep(1:1500, 9)])$counts), 1, 1)
    c(fit$rare$point[2], sqrt(fit$rare$covariance[2, 2]))
  })
  # Independent classes would give a third of the error.
  expect_gt(mean(fits[2, ]) / sd(fits[1, ]), 0.85)
  expect_lt(mean(fits[2, ]) / sd(fits[1, ]), 1.7)
})

test_that("the core of poor drafts stays out of the rare classes", {
  set.seed(4)
  table <- buffet_table(30, 0.4, 10, 400, core = 3000)
  drafts <- table * rbinom(length(table), 1, 0.55)
  expect_lt(abs(coef(pangenome_of(drafts, completeness = 0.55))[["alpha"]] - 0.4), 0.15)
})
