tree <- six_tips()

test_that("the root's logarithmic limit is an ordinary point", {
  x <- simulate(birth_death(0, 0.3, 0.4, 1e-7, 2e7), 1, 2, tree, 1500, min_copies = 1)
  visits <- 0
  table <- table_to_fit(x, tree, 1, FALSE)
  problem <- fit_case(table, fixed = c(gain = 0), progress = function() {
    visits <<- visits + 1
    identity
  })
  state <- climb_from_nothing(problem, table)$state
  expect_lt(visits, 60)
  expect_close(prod(state$rates$root), 2, 0.2)
  # Classes rarer at the root than any negative binomial has them put the maximum there.
  counts <- cbind(as.matrix(x), matrix(1, 6, 300), matrix(30, 6, 5))
  colnames(counts) <- NULL
  fit <- expect_silent(quiet_fit(counts, tree, fixed = list(gain = 0)))
  expect_equal(fit$status, "converged")
  expect_match(printed(summary(fit)), "logarithmic limit")
  expect_equal(is.na(tidy(fit)$std.error), c(TRUE, FALSE, FALSE, TRUE, TRUE))
  expect_equal(sum(tree_likelihood(fit)), as.numeric(logLik(fit)))
})

test_that("the gradient holds in the relative coordinates, for a spanning table", {
  x <- simulate(birth_death(0.2, 0.3, 0.4, 1, 1), 1, 1, tree, 60, 4, spanning = TRUE)
  problem <- fit_case(table_to_fit(x, tree, 4, TRUE), list(a = "A"))
  problem$spec$relative <- TRUE
  rates <- list(
    branches = matrix(1, 3, 2), group = problem$spec$group, root = c(1, 1),
    categories = rbind(weight = 1:2, speed = 1, size = 1, expansion = 1)
  )
  point <- withr::with_seed(1, runif(12, 0.2, 0.9))
  expect_equal(as_point(at_point(point, rates, problem$spec), problem$spec), point)
  expect_gradient(point, rates, problem)
})

test_that("a search whose steps grow too costly is ended", {
  x <- simulate(birth_death(0.2, 0.3, 0.4, 1, 1), 1, 1, tree, 60, 1)
  fit <- quiet_fit(x, tree)
  problem <- fitted_problem(fit, 1, function() identity)
  start <- evaluate_point(as_point(fit$rates, fit$spec), fit$rates, problem)
  tried <- 0
  end <- best_visited(start, problem, budget = 10, function(visit) {
    for (step in 1:10) {
      tried <<- step
      visit(start$point + step / 100)
    }
  })
  expect_true(end$ran_away)
  expect_equal(tried, 3)
  expect_identical(end$point, start$point)
  expect_match(tree_status(list(state = end)), "ran away")
})

test_that("a fit outlives a failure in its standard errors", {
  tree <- newick("((A:1,B:1):1,(C:1,D:1):1);")
  x <- simulate(birth_death(0.05, 0.1, 0.12, 1, 0.5), 1, 1, tree, 300, 1)
  counts <- cbind(as.matrix(x), big = c(3000, 0, 0, 0))
  expect_true(is.finite(logLik(suppressWarnings(quiet_fit(counts, tree)))))
  fit <- quiet_fit(x, tree)
  fit$rates$branches[] <- 1e13
  expect_warning(
    errors <- tree_vcov(fit, 1, function() identity), "standard errors could not"
  )
  expect_true(all(is.na(errors)))
})

test_that("a category without gain is no cause for a warning", {
  once <- simulate(birth_death(0, 0.02, 0.02, 1e-6), 1, 1, tree, 500, 1)
  often <- simulate(birth_death(1, 0.8, 1.2, 2), 1, 2, tree, 300, 1)
  counts <- `colnames<-`(cbind(as.matrix(once), as.matrix(often)), NULL)
  fit <- expect_silent(
    quiet_fit(counts, tree, categories = 2, fixed = list(root_dispersion = 0))
  )
  expect_equal(coef(fit)[["size[1]"]], 0)
  expect_equal(fit$status, "converged")
})

test_that("rates for branches do not inherit the huge root of shared rates", {
  group <- c("Atu", "Sme", "Bme", "Mlo", "Ccr", "Rpr", "Rco")
  tree <- ape::keep.tip(prokaryote_tree, group)
  fit <- suppressWarnings(quiet_fit(cogs[group, ], tree, "branch"))
  # The maximum that version 0.3.0 found, with nlminb().
  expect_gt(c(logLik(fit)), -20246.31)
})
