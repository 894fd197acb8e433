tree <- withr::with_seed(1, ape::rtree(12))
truth <- birth_death(0.2, 0.3, 0.6, 1.5, 0.8)
x <- simulate(truth, seed = 1, tree = tree, classes = 1500, min_copies = 2)
fit <- fit_tree(x, tree)

test_that("a fit is the maximum that optim() finds, near the truth", {
  value <- function(logs) {
    -sum(tree_likelihood(do.call(birth_death, as.list(unname(exp(logs)))), x, tree, 2))
  }
  best <- optim(log(coef(truth)), value, method = "L-BFGS-B", hessian = TRUE,
                control = list(factr = 100))
  expect_close(coef(fit), exp(best$par), 1e-3)
  expect_equal(as.numeric(logLik(fit)), -best$value, tolerance = 1e-9)
  errors <- sqrt(diag(vcov(fit)))
  expect_close(errors, coef(fit) * sqrt(diag(solve(best$hessian))), 0.01)
  expect_true(all(abs(coef(fit) - coef(truth)) < 4 * errors))
  expect_equal(sum(tree_likelihood(fit)), as.numeric(logLik(fit)))
  expect_match(printed(fit), "converged. min_copies: 2, taken from the table")
})

test_that("the unit of the branch lengths changes only the unit of the rates", {
  years <- tree
  years$edge.length <- 1e6 * tree$edge.length
  other <- fit_tree(x, years)
  expect_close(coef(other) * c(1e6, 1e6, 1e6, 1, 1), coef(fit), 1e-6)
  expect_equal(logLik(other), logLik(fit))
})

test_that("a fit does not depend on threads, and survives saveRDS", {
  on <- function(threads) {
    fit_tree(superfamilies[, 1:500], prokaryote_tree, threads = threads)
  }
  expect_identical(on(1), on(2))
  expect_identical(branch_changes(unserialize(serialize(fit, NULL))), branch_changes(fit))
})

test_that("balanced and fixed rates hold, and anova() tests them", {
  balanced <- fit_tree(x, tree, balanced = TRUE, fixed = list(root_dispersion = 1))
  expect_equal(coef(balanced)[["duplication"]], coef(balanced)[["loss"]])
  expect_equal(tidy(balanced)$fixed, c(FALSE, FALSE, FALSE, FALSE, TRUE))
  expect_equal(unname(confint(balanced)[5, ]), c(1, 1))
  table <- anova(fit, balanced)
  expect_equal(table$df, c(3, 5))
  expect_equal(table$AIC, c(AIC(balanced), AIC(fit)))
  expect_lt(table$p_value[2], 1e-6)
  expect_refusal(anova(fit, fit_tree(x[, -1], tree)), "differ in their table")
  all_fixed <- fit_tree(x, tree, fixed = as.list(coef(truth)))
  expect_equal(glance(all_fixed)$logLik, sum(tree_likelihood(truth, x, tree, 2)))
  expect_equal(glance(all_fixed)$status, "fixed")
})

test_that("a clade's own rates are found", {
  tips <- ape::extract.clade(tree, 15)$tip.label
  stretched <- tree
  inside <- c(ape::which.edge(tree, tips), which(tree$edge[, 2] == 15))
  stretched$edge.length[inside] <- 3 * tree$edge.length[inside]
  fast <- simulate(truth, seed = 2, tree = stretched, classes = 1500)
  clades <- fit_tree(fast, tree, rates = list(fast = tips), min_copies = 0)
  terms <- tidy(clades)
  expect_equal(terms$term[4:6], c("gain[fast]", "duplication[fast]", "loss[fast]"))
  wanted <- coef(truth)[c(1:3, 1:5)] * rep(c(1, 3, 1), c(3, 3, 2))
  expect_true(all(abs(terms$estimate - wanted) < 4 * terms$std.error))
  expect_message(
    branch_groups(list(a = tree$tip.label[c(1, 12)]), fit, tree_layout(tree, 1:12)),
    "also holds"
  )
})

test_that("branch rates can end on a bound, and shrinking keeps them off it", {
  few <- x[, 1:150]
  expect_warning(free <- fit_tree(few, tree, "branch"), "shrink = 1")
  expect_match(free$status, "boundary")
  expect_length(coef(free), 3 * 22 + 2)
  expect_true(all(is.na(diag(vcov(free))[coef(free) == 0])))
  shrunk <- fit_tree(few, tree, "branch", shrink = 1)
  expect_equal(shrunk$status, "converged")
  shared <- fit_tree(few, tree)
  expect_true(logLik(free) > logLik(shrunk) && logLik(shrunk) > logLik(shared))
  tight <- fit_tree(few, tree, "branch", shrink = 1e6)
  expect_close(coef(tight)[1:3], coef(shared)[1:3], 1e-3)
  expect_match(printed(summary(shrunk)), "Over 22 branches")
})

test_that("BIC finds two categories, and the classes' own", {
  slow <- simulate(birth_death(0.02, 0.04, 0.06, 1), 1, 1, tree, 600)
  fast <- simulate(birth_death(2, 0.8, 1.2, 5), 1, 2, tree, 200)
  mixed <- as_domainome(unname(cbind(as.matrix(slow), as.matrix(fast))))
  rownames(mixed) <- tree$tip.label
  chosen <- fit_tree(
    mixed, tree, categories = 1:3, fixed = list(root_dispersion = 0), min_copies = 0
  )
  expect_equal(glance(chosen)$categories, 2)
  expect_match(printed(summary(chosen)), "best by BIC of 1, 2, 3")
  terms <- tidy(chosen, conf.int = TRUE)[6:13, ]
  wanted <- c(0.75, 0.25, c(1, 20) / 5.75, c(1, 5) / 2, 1, 1)
  expect_true(all(abs(terms$estimate - wanted) < 4 * terms$std.error))
  expect_true(all(terms$conf.low < terms$estimate & terms$estimate < terms$conf.high))
  expect_gt(mean(tidy(chosen, by = "class")$category == rep(1:2, c(600, 200))), 0.98)
  expect_equal(glance(fit_tree(x, tree, categories = 1:2))$categories, 1)
})

test_that("a rate at 0 is reported, and its interval comes from the profile", {
  counts <- as.matrix(x[, 1:300])
  expect_warning(
    single <- fit_tree(
      as_domainome(pmin(counts, 1)), tree, fixed = list(root_dispersion = 0)
    ),
    "duplication at 0"
  )
  expect_identical(coef(single)[["duplication"]], 0)
  limits <- confint(single, "duplication")
  expect_identical(limits[[1]], 0)
  edge <- fit_tree(
    single$data, tree, fixed = list(duplication = limits[2], root_dispersion = 0)
  )
  expect_equal(2 * c(logLik(single) - logLik(edge)), qchisq(0.95, 1), tolerance = 0.02)
  expect_close(confint(fit, "loss", method = "profile"), confint(fit, "loss"), 0.005)
})

test_that("one huge class does not stop a fit", {
  counts <- cbind(as.matrix(x[, 1:200]), huge = c(1, 300, rep(900, 10)))
  expect_true(is.finite(logLik(quiet_fit(counts, tree))))
})

test_that("bad arguments are named", {
  expect_refusal(fit_tree(x, tree, "clade"), "`rates` cannot be")
  expect_refusal(fit_tree(x, tree, list("t1")), "needs a name")
  expect_refusal(fit_tree(x, tree, list(a = "zz")), "Clade \"a\".*\"zz\"")
  expect_refusal(
    fit_tree(x[-1, ], tree, list(a = rownames(x)[1])), "no branch of its own"
  )
  expect_refusal(fit_tree(x, tree, fixed = list(lambda = 1)), "\"lambda\", which is no")
  expect_refusal(fit_tree(x, tree, fixed = list(gain = -1)), "fixed\\$gain")
  expect_refusal(
    fit_tree(x, tree, balanced = TRUE, fixed = list(duplication = 1, loss = 2)),
    "different"
  )
  expect_refusal(fit_tree(x, tree, categories = 0), "`categories`")
  expect_refusal(fit_tree(x, tree, shrink = 1), "`shrink` needs")
  expect_refusal(fit_tree(x[1, ], tree), "two genomes")
  expect_refusal(
    fit_tree(x, tree, fixed = list(gain = 0, loss = 0)), "cannot give the counts"
  )
})

test_that("verbs and arguments follow the other fits", {
  expect_equal(names(glance(fit))[1:7], names(glance(fit_model(superfamilies)))[1:7])
  expect_match(printed(fit), "^<fit> .* on a tree, 12 genomes x 1,500 classes, shared")
  expect_refusal(residuals(fit), "rapid_changes")
  expect_refusal(logLik(fit, newdata = x), "no argument `newdata`")
  clade <- list(some = ape::extract.clade(tree, 15)$tip.label)
  shrunk <- fit_tree(x, tree, clade, shrink = TRUE)
  expect_identical(coef(shrunk), coef(fit_tree(x, tree, clade, shrink = 1)))
  expect_equal(glance(shrunk)$method, "penalised likelihood")
})
