tree <- newick("(((A:.1,B:.2):.3,C:.5):.2,(D:.25,E:.15):.4);")
x <- simulate(birth_death(0.05, 0.1, 0.2, 1), 1, 1, tree, 400, min_copies = 1)
jumps <- cbind(
  sisters = c(32, 38, 0, 0, 0), lone = c(1, 1, 90, 1, 1), apart = c(40, 0, 2, 45, 1),
  steady = c(60, 61, 60, 58, 60), fallen = c(25, 0, 24, 25, 26)
)
history <- suppressMessages(fit_history(as_domainome(cbind(as.matrix(x), jumps)), tree))
rownames(jumps) <- tree$tip.label

# The same history with many jumps. Its tails are short enough for plain R to follow.
bursting <- history
bursting$rates$jumps[c("collapse", "burst_means")] <- list(0.1, c(1.5, 3, 5, 8))
bursting$rates$categories["burst", ] <- 1:8
bursting$rates$burst_ratio <- 0.8
bursting$rates$cutoff <- 10

uncut <- function(fit) {
  fit$rates$jumps$tolerance <- 1e-14
  fit
}

sizes_at <- function(class, node) ancestral_sizes(history, classes = class)[node, ]

test_that("a burst that two sisters share is in their ancestor, and a lone one is not", {
  expect_close(sizes_at("sisters", 8)$size, 35, 0.1)
  expect_lt(sizes_at("sisters", 7)$size_high, 3)
  expect_lt(sizes_at("lone", 7)$size_high, 3)
})

test_that("a large class was large at the root, though one genome lacks it", {
  expect_close(sizes_at("steady", 6)$size, 60, 0.1)
  expect_close(sizes_at("fallen", 6)$size, 25, 0.1)
  expect_gt(sizes_at("fallen", 2)$lost, 0.99)
})

test_that("likelihoods and changes with jumps are those of plain pruning", {
  for (fit in lapply(list(history, bursting), uncut)) {
    categories <- lapply(1:8, function(k) slow_category(fit$rates, k, tree, 220))
    # The chances of the counts, together with some event on one edge.
    chances <- function(edge = 1, event = function(from, to) 1 + 0 * from) {
      drop(sapply(categories, function(category) {
        category$steps[[edge]] <- category$steps[[edge]] * outer(0:220, 0:220, event)
        slow_chances(category, tree, jumps)
      }) %*% fit$rates$prior)
    }
    all <- chances()
    expect_close(unname(tree_likelihood(fit, as_domainome(jumps))), log(all), 1e-8)
    found <- ancestral_sizes(fit, as_domainome(jumps))
    events <- list(
      gained = function(from, to) from == 0 & to > 0,
      lost = function(from, to) from > 0 & to == 0,
      expanded = function(from, to) from > 0 & to > from,
      contracted = function(from, to) to > 0 & to < from,
      size = function(from, to) to
    )
    for (edge in 2:4) {
      own <- found[found$node == tree$edge[edge, 2], ]
      for (name in names(events)) {
        expect_close(own[[name]], chances(edge, events[[name]]) / all, 1e-7, floor = 1)
      }
    }
  }
})

test_that("what a history cuts off changes no ancestor by a ten-thousandth", {
  found <- function(fit) na.omit(unlist(ancestral_sizes(fit)[c("size", "expanded")]))
  expect_false(identical(found(history), found(uncut(history))))
  expect_close(found(history), found(uncut(history)), 1e-4, floor = 1)
})

test_that("jumps are drawn from their law, with and without a filter", {
  rates <- bursting$rates
  rates$prior <- replace(numeric(8), 8, 1)
  layout <- tree_layout(tree, 1:5)
  category <- slow_category(rates, 8, tree, 300)
  law <- drop(category$root %*% Reduce(`%*%`, category$steps[1:3]))
  edges <- c(0:4, 8, 16, 32)
  chances <- c(rowsum(law[1:32], findInterval(0:31, edges)), 1 - sum(law[1:32]))
  for (least in 0:1) {
    filter <- list(min_copies = least)
    drawn <- draw_on_tree(layout, tree_process(rates, layout), 50000, filter, 1, 1)[1, ]
    chances[1] <- chances[1] - least * slow_chances(category, tree, matrix(0, 5))
    seen <- tabulate(findInterval(drawn, edges), length(edges))
    expect_gt(chisq.test(seen, p = proportions(chances))$p.value, 0.001)
  }
})

test_that("the matrices of small classes give what single patterns do, across steps", {
  events <- list(genome_duplication(c("A", "C"), 3, retention = 0.4))
  table <- tree_data(x, tree, c(A = 0.8, B = 1, C = 1, D = 0.9, E = 1), NULL, events)
  layout <- table_layout(table)
  process <- tree_process(history$rates, layout)
  run <- function(use, want) {
    run_engine(local_engine(x, layout, use, 1), process, want, identity)
  }
  single <- run("changes", "changes")
  summed <- run("likelihood", "score")
  expect_close(summed$log_lik, single$log_lik, 1e-9)
  expect_close(rowSums(summed$values["copies", , ]), single$values["size", , ], 1e-7)
  # A search cuts more off, and then the matrices do nearly all of the work.
  quick <- run("search", "score")
  expect_lt(quick$effort, run("search", "likelihood")$effort / 2)
  expect_close(c(quick$values), c(summed$values), 0.02, floor = 1)
})

test_that("a history's coefficients name its bursts, balances and expansions", {
  traits <- function(name) unname(coef(history)[sprintf("%s[%d]", name, 1:8)])
  expect_equal(traits("burst"), history$rates$categories["burst", ])
  expect_equal(traits("balance"), history$rates$categories["balance", ])
  expect_equal(coef(history)[["burst_ratio"]], history$rates$burst_ratio)
  expect_true(all(diff(c(confint(history, "burst_ratio"))) > 0))
  amounts <- tree_process(history$rates, tree_layout(tree, 1:5))$amounts
  beyond_speed <- colSums(amounts["duplication", -9, ]) / traits("speed")
  expect_equal(traits("expansion"), beyond_speed / sum(traits("weight") * beyond_speed))
})

test_that("a filter of many copies has its chance, and its gradient, under any root", {
  rates <- history$rates
  rates$root[] <- c(5000, 1, 3)
  layout <- tree_layout(tree, 1:5)
  process <- tree_process(rates, layout)
  process$jumps$collapse <- 0
  filter <- list(min_copies = 70)
  seen <- chance_seen(layout, process, filter)
  drawn <- draw_on_tree(layout, process, 1e5, list(min_copies = 0), 1, 1)
  passed <- sum(Matrix::colSums(drawn) >= 70)
  expect_gt(binom.test(passed, 1e5, seen$chance)$p.value, 0.001)
  for (cell in which(process$amounts[, , 1] > 0)) {
    moved <- function(step) {
      process$amounts[cell] <- process$amounts[cell] * exp(step)
      log(chance_seen(layout, process, filter)$chances[1])
    }
    expect_close(seen$scores[cell], (moved(1e-4) - moved(-1e-4)) / 2e-4, 1e-6, floor = 1)
  }
})
