tree <- newick("(((A:.1,B:.2):.3,C:.5):.2,(D:.25,E:.15):.4);")
model <- birth_death(0.2, 0.3, 0.6, 1, 0.3)
x <- simulate(model, 1, 1, tree, 60, min_copies = 2)

test_that("the objective is the one that the vignette writes out", {
  case <- jittered_history(table_to_fit(x, tree, 2, FALSE))
  case$problem$spec$prior$covariance <- covariance <- 0.3 + diag(c(0.2, 0.5, 0.1))
  # With more loss, the ancestors exceed the tips. One category has too many bursts.
  case$rates$branches[3, ] <- 4 * case$rates$branches[3, ]
  case$rates$categories["burst", 1] <- 1.2
  point <- as_point(case$rates, case$problem$spec)
  state <- evaluate_point(point, case$rates, case$problem)
  terms <- slow_objective(case$rates, covariance, as.matrix(x), tree)
  expect_true(all(terms[names(terms) != "root"] < -1))
  expect_close(state$log_lik, terms[["likelihood"]], 1e-9)
  expect_close(state$value, sum(terms), 1e-7)
})

test_that("a category that fills the genomes is not absent from the root for free", {
  case <- jittered_history(table_to_fit(x, tree, 2, FALSE))
  case$rates$categories[c("size", "ancestry"), 2] <- c(60, 0.001)
  point <- as_point(case$rates, case$problem$spec)
  covariance <- case$problem$spec$prior$covariance
  terms <- slow_objective(case$rates, covariance, as.matrix(x), tree, 400)
  expect_lt(terms[["root"]], -1)
  expect_close(evaluate_point(point, case$rates, case$problem)$value, sum(terms), 1e-7)
  expect_gradient(point, case$rates, case$problem)
})

test_that("its gradient holds under each filter, and is the classes' sum", {
  for (filter in list(list(1, FALSE), list(2, FALSE), list(2, TRUE), list(4, TRUE))) {
    x <- simulate(model, 1, 1, tree, 40, filter[[1]], spanning = filter[[2]])
    case <- jittered_history(table_to_fit(x, tree, filter[[1]], filter[[2]]))
    expect_gradient(case$point, case$rates, case$problem)
  }
  state <- evaluate_point(case$point, case$rates, case$problem)
  gradients <- class_gradients(state, case$problem)
  counted <- case$problem$single$stands_for
  expect_close(c(gradients %*% counted), state$score, 0.01, floor = 1)
  expect_equal(
    cpp_tree_information(gradients, counted, 30:2),
    (gradients %*% (counted * t(gradients)))[30:2, 30:2], ignore_attr = TRUE
  )
})

test_that("a fitted history has plain pruning's likelihoods, sizes and limits", {
  history <- fit_history(x, tree, min_copies = 2)
  counts <- as.matrix(x)[, 1:12]
  categories <- lapply(1:8, function(k) slow_category(history$rates, k, tree, 120))
  mixed <- function(counts, ...) {
    drop(sapply(categories, slow_chances, tree, counts, ...) %*% history$rates$prior)
  }
  chances <- mixed(counts)
  seen <- 1 - sum(mixed(cbind(0, diag(5))))
  expect_close(unname(tree_likelihood(history)[1:12]), log(chances / seen), 1e-8)
  expect_equal(sum(tree_likelihood(history)), c(logLik(history)))
  for (node in 6:7) {
    found <- ancestral_sizes(history, classes = 1:12)
    found <- found[found$node == node, ]
    expect_close(found$size, mixed(counts, node) / chances, 1e-7)
    below <- sapply(0:12, function(most) mixed(counts, node, function(j) j <= most))
    expect_equal(found$size_low, unname(rowSums(below / chances < 0.025)))
    expect_equal(found$size_high, unname(rowSums(below / chances < 0.975)))
  }
})

test_that("a history draws its roots from their law", {
  rates <- fit_history(x, tree, min_copies = 2)$rates
  rates$root[] <- c(1, 0.5, 0.3)
  rates$prior <- c(1, numeric(7))
  layout <- tree_layout(tree, 1:5)
  process <- tree_process(rates, layout)
  process$amounts[, layout$length > 0, ] <- 0
  drawn <- draw_on_tree(layout, process, 20000, list(min_copies = 0), 1, 1)[1, ]
  law <- slow_category(rates, 1, tree, 4)$root
  seen <- tabulate(pmin(drawn, 5) + 1, 6)
  expect_gt(chisq.test(seen, p = c(law, 1 - sum(law)))$p.value, 0.001)
})

test_that("the core refuses a request that it does not know", {
  layout <- tree_layout(tree, 1:5)
  engine <- local_engine(x, layout, "likelihood", 1)
  process <- tree_process(model_rates(birth_death(1, 1, 1, 1), tree), layout)
  expect_error(run_engine(engine, process, "scores", identity), "scores")
  expect_equal(
    rownames(run_engine(engine, process, "score", identity)$values),
    c(rate_names, burst_names, "copies", "classes")
  )
})
