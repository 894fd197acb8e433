tree <- six_tips()
model <- birth_death(0.2, 0.5, 1, 0.8, 1)

ask <- function(case, call, ...) {
  do.call(call, c(list(case$model, case$x, case$tree), case$steps, list(...)))
}

test_that("likelihoods and roots with events and surplus meet the reference", {
  cases <- reference("tree_events")
  values <- reference("tree_events_loglik")
  for (k in cases$case) {
    tree <- newick(cases$tree[k])
    own <- values[values$case == k, ]
    shares <- lapply(cases[k, c("completeness", "surplus")], function(text) {
      scan(text = text, quiet = TRUE)
    })
    events <- declared_events(event_rows(cases$duplications[k]))
    case <- list(
      model = do.call(birth_death, as.list(cases[k, 3:7])), tree = tree,
      steps = c(shares, list(duplications = events))
    )
    filters <- list(
      min_copies_0 = list(), min_copies_2 = list(min_copies = 2),
      spanning = list(spanning = TRUE)
    )
    for (column in names(filters)) {
      given <- is.finite(own[[column]])
      case$x <- tip_table(own$counts[given], tree)
      found <- do.call(ask, c(list(case, tree_likelihood), filters[[column]]))
      expect_close(unname(found), own[[column]][given], 1e-9)
    }
    case$x <- tip_table(own$counts, tree)
    sizes <- ask(case, ancestral_sizes)
    expect_close(sizes$size[sizes$label == "root"], own$root_size, 1e-9)
  }
})

test_that("events anywhere on a branch give plain R's likelihoods and changes", {
  flat <- newick("(((A:.1,B:0)AB:0,C:.5)ABC:.2,((D:.25,E:.15)DE:.1,F:.6)DEF:.4)root;")
  cases <- list(
    step_case("ABC 2 0.5 0.3;ABC 3 0.2 0.8;A 2 0.4 0", tree),
    step_case("ABC 2 1 1;F 3 1 1;DE 2 0 0.5", tree),
    step_case("ABC 2 0.3 0.5;ABC 2 0.6 0.5;F 2 0.7 1", tree, c(0.7, 1), c(0.3, 0, 1)),
    step_case("AB 2 0.5 0.5;B 2 0.3 0.5;ABC 2 0.99 0", flat)
  )
  meanings <- list(
    size = function(i, j) j, gained = function(i, j) i == 0 && j > 0,
    lost = function(i, j) i > 0 && j == 0, expanded = function(i, j) i > 0 && j > i,
    contracted = function(i, j) j > 0 && j < i
  )
  for (case in cases) {
    chances <- slow_steps(case, bound = 50)
    expect_close(unname(ask(case, tree_likelihood)), log(chances), 1e-9)
    sizes <- ask(case, ancestral_sizes)
    label <- case$events$label[1]
    for (field in names(meanings)) {
      expected <- slow_steps(case, label, meanings[[field]], 50) / chances
      expect_close(sizes[sizes$label == label, field], expected, 1e-8, floor = 1)
    }
    sums <- rowsum(as.matrix(sizes[4:9]), sizes$node)
    expect_equal(as.matrix(ask(case, branch_changes)[3:8]), sums, ignore_attr = TRUE)
  }
})

test_that("sizes that only come in twos and threes are followed far enough", {
  # Below the events nothing else happens, and the drafts say little of their sizes.
  tree <- newick("((A:1e-9,B:1e-9)AB:1e-9,C:1)root;")
  case <- step_case("AB 3 1 0.5;A 2 1 0.5", tree, c(0.1, 0.1, 0.3), classes = 30,
                    model = birth_death(0.1, 0.1, 0.1, 2, 0.1))
  expected <- log(slow_steps(case, bound = 160))
  expect_close(unname(ask(case, tree_likelihood)), expected, 1e-9)
  pair <- newick("(A:1,B:1);")
  found <- tree_likelihood(
    birth_death(0, 0, 0, 1), tip_table(c("4 2", "3 2"), pair), pair,
    duplications = genome_duplication("A", retention = 1)
  )
  expect_equal(unname(found), c(dpois(2, 1, log = TRUE), -Inf))
})

test_that("thousands of copies pass through an event", {
  pair <- newick("(A:1,B:1);")
  found <- tree_likelihood(
    birth_death(0, 0, 0, 3000), tip_table(c("9000 3000", "3001 3000", "7000 4000"), pair),
    pair, duplications = genome_duplication("A", 3, 0.4)
  )
  before <- c(3000, 3000, 4000)
  expected <- dpois(before, 3000, log = TRUE) +
    dbinom(c(6000, 1, 3000), 2 * before, 0.4, log = TRUE)
  expect_close(unname(found), expected, 1e-10)
})

test_that("simulated classes follow the law of their events and surplus", {
  tree <- newick("((A:.2,B:.1)AB:.3,C:.3)root;")
  case <- step_case("AB 3 0.3 0.4;C 2 0.8 1", tree, c(0.8, 1, 1), c(0.3, 0.1, 0),
                    birth_death(0.1, 0.2, 0.5, 0.4, 0.2))
  drawn <- do.call(simulate, c(list(case$model, 1, 5, tree, 30000, 2), case$steps))
  grid <- expand.grid(0:5, 0:5, 0:5)
  profiles <- do.call(paste, grid[rowSums(grid) >= 2, ])
  case$x <- tip_table(profiles, tree)
  chances <- exp(ask(case, tree_likelihood, min_copies = 2))
  seen <- do.call(paste, asplit(as.matrix(drawn), 1))
  seen[!seen %in% profiles] <- "larger"
  expect_gt(law_p_value(seen, c(profiles, "larger"), c(chances, 1 - sum(chances))), 0.001)
})

test_that("a fit's gradient holds for retentions, under each filter", {
  events <- list(
    genome_duplication("ABC", at = 0.2), genome_duplication("ABC", 3, at = 1),
    genome_duplication("E"), genome_duplication("F", retention = 0.3)
  )
  for (filter in list(list(0, FALSE), list(3, FALSE), list(3, TRUE))) {
    x <- simulate(model, 1, 1, tree, 40, filter[[1]], spanning = filter[[2]])
    table <- table_to_fit(x, tree, filter[[1]], filter[[2]], 0.9, 0.1, events)
    problem <- fit_case(table, list(left = c("A", "C", "B")))
    spec <- problem$spec
    rates <- model_rates(model, tree)
    rates[c("branches", "group", "steps")] <-
      list(rates$branches[, c(1, 1)], spec$group, first_steps(spec) + c(0.1, 0.3, 2, 0))
    expect_length(as_point(rates, spec), 11)
    expect_gradient(as_point(rates, spec), rates, problem)
  }
})

test_that("a history's gradient holds for retention, completeness and surplus", {
  x <- simulate(model, 1, 1, tree, 40, min_copies = 2)
  events <- list(genome_duplication("ABC", 3), genome_duplication("E", retention = 0.3))
  table <- table_to_fit(x, tree, 2, FALSE, "estimate", "estimate", events)
  case <- jittered_history(table)
  expect_length(case$point, 48 + 13)
  state <- evaluate_point(case$point, case$rates, case$problem)
  gradients <- class_gradients(state, case$problem)
  counted <- case$problem$single$stands_for
  expect_close(c(gradients %*% counted), state$score, 0.01, floor = 1)
  expect_gradient(case$point, case$rates, case$problem)
})

test_that("the real tables have WGDgc's log-likelihoods", {
  folder <- file.path(Sys.getenv("DOMAINOME_DATA"), "trees")
  skip_if_not(dir.exists(folder), "DOMAINOME_DATA has no trees")
  table <- function(name) {
    path <- file.path(folder, name, c("counts.tsv", "tree.nwk"))
    x <- suppressWarnings(suppressMessages(read_domainome(path[1], genomes = "columns")))
    tree_data(x, path[2])
  }
  dicots <- table("dicots")
  events <- function(retention) {
    tips <- c("ath", "mtr", "ptr", "cqu", "ugi", "sly")
    Map(genome_duplication, tips, c(2, 2, 2, 2, 2, 3), list(retention))
  }
  expect_close(sum(tree_likelihood(
    birth_death(0, 1.5, 2, 0.5, 1), dicots$data, dicots$tree, spanning = TRUE,
    duplications = events(0.3)
  )), -10749.95886, 1e-9)
  fit <- function(...) {
    fixed <- list(gain = 0, root_mean = 0.5, root_dispersion = 1)
    quiet_fit(
      dicots$data, dicots$tree, fixed = fixed, min_copies = 1, spanning = TRUE, ...
    )
  }
  expect_close(c(logLik(fit())), -11351.4466, 1e-8)
  full <- fit(duplications = events(NULL))
  expect_close(c(logLik(full)), -9965.6027, 1e-8)
  expected <- c(1.3861, 1.8768, 0.143, 0.251, 0.568, 0.887, 0.043, 0.098)
  expect_close(unname(coef(full)[2:9]), expected, 1e-3, floor = 1)
  yeasts <- table("yeasts")
  x <- yeasts$data[, spans_root(yeasts) & class_summary(yeasts$data)$total <= 60]
  event <- genome_duplication(c("Scerevisiae", "Vpolyspora"), retention = 0.2)
  expect_close(sum(suppressMessages(tree_likelihood(
    birth_death(0, 0.0005, 0.001, 0.05, 1), x, yeasts$tree, spanning = TRUE,
    duplications = event
  ))), -36565.65016, 1e-9)
})
