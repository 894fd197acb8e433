test_that("likelihoods meet the reference table", {
  expected <- reference("tree_loglik")
  for (rows in split(expected, expected$case)) {
    case <- reference_case(rows$case[1])
    x <- tip_table(rows$counts, case$tree)
    for (least in 0:2) {
      found <- tree_likelihood(case$model, x, case$tree, least, case$completeness)
      expect_close(found, rows[[paste0("min_copies_", least)]], 1e-9)
    }
  }
})

test_that("likelihoods agree with plain pruning on random trees", {
  withr::local_seed(1)
  for (turn in 1:25) {
    tree <- ape::di2multi(ape::rtree(sample(3:12, 1)), 0.2)
    tree$root.edge <- 0
    rates <- runif(5, 0, c(1, 0.5, 1.5, 3, 1)) * (runif(5) > 0.2)
    model <- do.call(birth_death, as.list(rates))
    seen <- pmin(runif(length(tree$tip.label), 0.3, 1.5), 1)
    x <- simulate(model, seed = turn, tree = tree, classes = 12, completeness = seen)
    kept <- sample(nrow(x), nrow(x) - 1)
    expect_close(
      tree_likelihood(model, x[kept, ], tree, completeness = seen[kept]),
      slow_likelihood(model, x[kept, ], tree, 130, seen[kept]), 1e-9, floor = 1
    )
  }
})

# Two or more tips on a star, in logarithms throughout, over the given root sizes.
star_likelihood <- function(model, counts, span, roots) {
  log_sum <- function(x) max(x) + log(sum(exp(x - max(x))))
  drift <- model$duplication - model$loss
  g <- expm1(drift * span) / drift
  p <- model$loss * g / (1 + model$duplication * g)
  calm <- 1 / (1 + model$duplication * g)
  tips <- vapply(unique(counts), function(count) {
    kept <- 0:count
    grown <- dnbinom(
      count - kept, model$gain / model$duplication + kept, calm, log = TRUE
    )
    sum(counts == count) * vapply(roots, function(size) {
      log_sum(dbinom(size - kept, size, p, log = TRUE) + grown)
    }, 1)
  }, as.numeric(roots))
  prior <- dnbinom(roots, 1 / model$root_dispersion, mu = model$root_mean, log = TRUE)
  log_sum(prior + rowSums(tips))
}

test_that("nothing underflows or is cut off, however large or unlikely the class", {
  agrees <- function(model, counts, span, roots) {
    tree <- ape::stree(length(counts))
    tree$edge.length <- rep(span, length(counts))
    tree$root.edge <- 0
    found <- tree_likelihood(model, tip_table(paste(counts, collapse = " "), tree), tree)
    expect_close(found, star_likelihood(model, counts, span, roots), 1e-10)
  }
  model <- birth_death(0.2, 0.5, 0.6, 100, 2)
  agrees(model, c(5000, 4700), 0.2, 4600:5100)
  agrees(model, c(1, 300), 1e-4, 0:400)
  agrees(model, c(1, 300), 1, 0:400)
  agrees(model, c(0, 2000), 1e-3, 0:2100)
  agrees(model, c(rep(0, 300), rep(7, 200)), 1e-6, 0:30)
  # A long branch: the root must have had far more than any tip.
  agrees(birth_death(0.01, 0.1, 1.1, 300, 1), c(12, 9), 4, 0:5000)
})

test_that("a very long branch forgets its parent", {
  tree <- newick("(A:5000,B:3000);")
  x <- tip_table(c("0 0", "3 1", "40 2"), tree)
  stationary <- dnbinom(as.matrix(x), 0.4, 0.5, log = TRUE)
  model <- birth_death(0.2, 0.5, 1, 2, 1)
  expect_close(tree_likelihood(model, x, tree), colSums(stationary), 1e-10)
})

test_that("low completeness is followed to sizes far above the counts", {
  tree <- newick("(A:0,B:0);")
  sizes <- 0:20000
  exact <- dnbinom(sizes, 1, mu = 1000) * dbinom(30, sizes, 0.01) *
    dbinom(70, sizes, 0.02)
  found <- tree_likelihood(
    birth_death(1, 1, 1, 1000, 1), tip_table("30 70", tree), tree,
    completeness = c(0.01, 0.02)
  )
  expect_close(found, log(sum(exact)), 1e-10)
})

test_that("the chance of min_copies is the sum over the tables that have fewer", {
  tree <- newick("((A:0.3,B:0.5):0.2,(C:1,D:0.1):0.4);")
  grid <- expand.grid(A = 0:15, B = 0:15, C = 0:15)
  x <- as_domainome(t(as.matrix(grid)))
  totals <- rowSums(grid)
  # In the second, so few classes have five copies that a difference would not do.
  models <- list(birth_death(0.2, 0.5, 1, 1, 1), birth_death(1e-4, 1e-3, 20, 1e-4))
  for (k in 1:2) {
    plain <- tree_likelihood(models[[k]], x, tree, completeness = c(1, 0.7, 1))
    chance <- c(1 - sum(exp(plain[totals < 5])), sum(exp(plain[totals >= 5])))[k]
    given <- tree_likelihood(models[[k]], x[, totals == 5], tree, 5, c(1, 0.7, 1))
    expect_close(given, plain[totals == 5] - log(chance), 1e-9)
  }
})

test_that("gradients agree with finite differences", {
  tree <- newick("(((A:.1,B:.2,G:.3):0,C:.5):.2,((D:2.5,E:0):.1,F:.6):.4);")
  x <- simulate(birth_death(0.5, 0.6, 0.9, 2, 1), 1, 1, tree, 60, min_copies = 8)
  x <- x[-2, colSums(as.matrix(x[-2, ])) >= 3]
  withr::local_seed(1)
  for (balanced in c(FALSE, TRUE)) {
    table <- table_to_fit(x, tree, 3 * balanced, FALSE, c(1, 0.6, 1, 0.9, 1, 1))
    problem <- fit_case(
      table, "branch", balanced, c(`loss[A]` = 0.3), shrink = 0.7, centre = c(1, 2, 2)
    )
    rates <- list(
      branches = matrix(1, 3, length(problem$spec$names)), group = problem$spec$group,
      root = c(1, 1), categories = rbind(weight = 1:2, speed = 1, size = 1, expansion = 1)
    )
    point <- runif(length(as_point(rates, problem$spec)), 0.2, 0.9)
    expect_gradient(point, rates, problem)
  }
})

test_that("results do not depend on threads, or on the order of the table", {
  model <- birth_death(0.1, 0.9, 2, 1.5, 1)
  one <- tree_likelihood(model, cogs, prokaryote_tree, threads = 1)
  expect_identical(tree_likelihood(model, cogs, prokaryote_tree, threads = 2), one)
  shuffled <- tree_likelihood(model, cogs[63:1, 900:1], prokaryote_tree)
  expect_close(shuffled, one[900:1], 1e-10)
})

test_that("the real tables have their known log-likelihoods", {
  folder <- file.path(Sys.getenv("DOMAINOME_DATA"), "trees")
  skip_if_not(dir.exists(folder), "DOMAINOME_DATA has no trees")
  total <- function(name, ...) {
    path <- file.path(folder, name, "counts.tsv")
    x <- suppressWarnings(suppressMessages(read_domainome(path)))
    sum(tree_likelihood(birth_death(..., 1), x, file.path(folder, name, "tree.nwk")))
  }
  expect_close(total("mammals", 1e-4, 0.002, 0.002, 1.5), -156230.85784, 1e-10)
  expect_close(total("thermoproteota", 0.1, 0.3, 1, 0.5), -410140.30878, 1e-10)
  # Count 25's own value, which needs no bound on sizes.
  expect_close(total("archaea", 0.01, 0.03, 0.15, 0.3), -153940.462098, 1e-10)
})
