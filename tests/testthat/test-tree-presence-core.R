tree <- newick("(((A:.1,B:.2):.3,C:.5):.2,(D:.25,E:.15):.4);")
table <- pangenome_on(tree, 300)$table
history <- quiet_history(table, tree)
every <- all_histories(history)

# The chance of each history together with a class's profile.
joint <- function(profile, completeness = rep(1, 5)) {
  found <- t(every$states[, 1:5]) * completeness
  every$chance * apply(found * profile + (1 - found) * (1 - profile), 2, prod)
}
profiles <- t(every$states[1:32, 1:5])
dimnames(profiles) <- list(tree$tip.label, paste0("p", 1:32))

test_that("likelihoods are the sums over all histories, under each filter", {
  spans <- colSums(profiles[1:3, ]) > 0 & colSums(profiles[4:5, ]) > 0
  for (completeness in list(rep(1, 5), c(0.9, 1, 0.6, 1, 0.99))) {
    chances <- apply(profiles, 2, function(own) sum(joint(own, completeness)))
    for (least in 0:4) {
      for (spanning in c(FALSE, TRUE)) {
        kept <- colSums(profiles) >= least & (spans | !spanning)
        found <- tree_likelihood(
          history, as_domainome(profiles[, kept]), min_copies = least,
          completeness = completeness, spanning = spanning
        )
        expect_lt(max(abs(found - log(proportions(chances[kept])))), 1e-10)
      }
    }
  }
  expect_equal(sum(tree_likelihood(history)), c(logLik(history)))
})

test_that("ancestors and changes are the posterior of all histories", {
  completeness <- c(0.9, 1, 0.6, 1, 0.99)
  x <- as_domainome(profiles[, -1])
  found <- ancestral_sizes(history, x, completeness = completeness)
  posterior <- proportions(apply(profiles[, -1], 2, joint, completeness), 2)
  change <- every$states - every$states[, tree$edge[match(1:9, tree$edge[, 2]), 1]]
  present <- c(crossprod(every$states, posterior))
  expect_equal(found$present, present, tolerance = 1e-10)
  expect_equal(found$size, present, tolerance = 1e-10)
  expect_equal(found$gained, c(crossprod(change > 0, posterior)), tolerance = 1e-10)
  expect_equal(found$lost, c(crossprod(change < 0, posterior)), tolerance = 1e-10)
  expect_equal(found$size_low, as.numeric(present > 0.975))
  expect_equal(found$size_high, as.numeric(present > 0.025))
  expect_equal(max(found$expanded, found$contracted, na.rm = TRUE), 0)
  sums <- branch_changes(history, x, completeness = completeness)
  expect_equal(sums$n, c(rowsum(found$size, found$node)))
  expect_equal(sums$lost, c(rowsum(found$lost, found$node)))
})

test_that("the objective is the one that the vignette writes out", {
  counts <- table[, colSums(table) >= 2]
  case <- jittered_history(table_to_fit(as_domainome(counts), tree, 2, presence = TRUE))
  case$problem$spec$prior$covariance <- covariance <- 0.3 + diag(c(0.2, 0.5))
  case$rates$branches[3, ] <- 6 * case$rates$branches[3, ]
  point <- as_point(case$rates, case$problem$spec)
  state <- evaluate_point(point, case$rates, case$problem)
  terms <- slow_objective(case$rates, covariance, counts, tree)
  expect_length(terms, 5)
  expect_true(all(terms < -1))
  expect_close(state$log_lik, terms[["likelihood"]], 1e-10)
  expect_close(state$value, sum(terms), 1e-9)
})

test_that("its gradient holds under each filter, and is the classes' sum", {
  for (filter in list(list(1, FALSE), list(3, FALSE), list(2, TRUE), list(3, TRUE))) {
    x <- simulate(history, 1, 1, NULL, 60, filter[[1]], spanning = filter[[2]])
    case <- jittered_history(suppressMessages(table_to_fit(
      x, tree, filter[[1]], filter[[2]], completeness = "estimate", presence = TRUE
    )))
    expect_gradient(case$point, case$rates, case$problem)
  }
  state <- evaluate_point(case$point, case$rates, case$problem)
  gradients <- class_gradients(state, case$problem)
  expect_close(c(gradients %*% case$problem$single$stands_for), state$score, 0.01, 1)
})

test_that("simulated classes have the law of the profiles", {
  chances <- apply(profiles, 2, function(own) sum(joint(own, c(1, 0.7, 1, 1, 1))))
  for (least in 0:2) {
    drawn <- as.matrix(simulate(
      history, seed = 1, classes = 20000, min_copies = least, completeness = c(B = 0.7)
    )) |> suppressMessages()
    kept <- colSums(profiles) >= least
    seen <- tabulate(colSums(drawn * 2^(0:4)) + 1, 32)
    expect_equal(sum(seen[kept]), 20000)
    expect_gt(chisq.test(seen[kept], p = proportions(chances[kept]))$p.value, 0.001)
  }
})

test_that("predictions count the classes that the table's genomes lack", {
  part <- table[-2, colSums(table[-2, ]) > 0]
  fit <- quiet_history(part, tree)
  all <- all_histories(fit)
  unseen <- rowSums(all$states[, c(1, 3:5)]) == 0
  only_there <- sum(all$chance[unseen & all$states[, 2] == 1]) / sum(all$chance[!unseen])
  expect_equal(predict(fit, "B")$unseen, ncol(part) * only_there)
})

test_that("nothing underflows on a long ladder or under a wide polytomy", {
  tips <- 1200
  rates <- list(
    branches = cbind(c(1e-3, 0, 2e-3)), group = rep(1L, 2 * tips), root = 1,
    categories = rbind(weight = 1, speed = 1, size = 1), presence = TRUE
  )
  step <- as.matrix(Matrix::expm(rbind(c(-1e-3, 1e-3), c(2e-3, -2e-3))))
  counts <- cbind(halves = rep(1:0, each = tips / 2), striped = rep(1:0, tips / 2))
  log_sum <- function(a, b) pmax(a, b) + log1p(exp(-abs(a - b)))
  for (shape in c("star", "left")) {
    phylo <- ape::compute.brlen(ape::stree(tips, shape), 1)
    layout <- replace(tree_layout(phylo, 1:tips), "presence", TRUE)
    engine <- local_engine(as_domainome(counts), layout, "likelihood", 1)
    found <- run_engine(engine, tree_process(rates, layout), "score", identity)
    # Pruning in logarithms, with a column for each class.
    absent <- rbind(log(1 - counts), matrix(0, phylo$Nnode, 2))
    present <- rbind(log(counts), matrix(0, phylo$Nnode, 2))
    for (edge in postorder_edges(phylo)) {
      ends <- phylo$edge[edge, ]
      from <- function(i) {
        log_sum(log(step[i, 1]) + absent[ends[2], ], log(step[i, 2]) + present[ends[2], ])
      }
      absent[ends[1], ] <- absent[ends[1], ] + from(1)
      present[ends[1], ] <- present[ends[1], ] + from(2)
    }
    expected <- unname(log_sum(absent[tips + 1, ], present[tips + 1, ])) - log(2)
    expect_lt(min(expected), -3000)
    expect_close(found$log_lik, expected, 1e-10)
    expect_equal(sum(found$values["classes", layout$row >= 0, ]), sum(counts))
  }
  expect_error(run_engine(engine, tree_process(rates, layout), "all", identity), "all")
})
