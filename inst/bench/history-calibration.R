# Is a history right about tables whose truth is known? About five minutes.
#
#   Rscript inst/bench/history-calibration.R [TABLES]
#
# Every class and every branch has rates of its own, so no table is one that the fitted
# model could give. The simulator draws event by event, and uses nothing of the package.

library(domainome)
source(system.file("bench", "common.R", package = "domainome"))

#' @param sizes Numeric vector: the classes' sizes at the top of a branch.
#' @param gain,duplication,loss Numeric vectors: their rates, times its length.
#' @return Numeric vector: their sizes at its foot.
evolve <- function(sizes, gain, duplication, loss) {
  time <- numeric(length(sizes))
  going <- seq_along(sizes)
  while (length(going) > 0) {
    up <- gain[going] + duplication[going] * sizes[going]
    total <- up + loss[going] * sizes[going]
    time[going] <- time[going] + rexp(length(going)) / total
    step <- ifelse(runif(length(going)) * total < up, 1, -1)[time[going] < 1]
    going <- going[time[going] < 1]
    sizes[going] <- sizes[going] + step
  }
  sizes
}

#' @param tree A `phylo` in cladewise order.
#' @param pace Number: the mean loss from the root to a tip.
#' @param gain Number: the gain, over the loss.
#' @return List: the classes' `sizes` at each node, and their `speeds`.
true_history <- function(tree, pace, gain) {
  classes <- 6000
  factors <- function(count, spread) rlnorm(count, -spread^2 / 2, spread)
  speeds <- pmin(factors(classes, 1), 8)
  own <- speeds * cbind(
    gain * factors(classes, 1), 0.8 * factors(classes, 0.2), factors(classes, 0.2)
  )
  tips <- seq_along(tree$tip.label)
  spans <- pace * tree$edge.length / mean(ape::node.depth.edgelength(tree)[tips])
  sizes <- matrix(0, max(tree$edge), classes)
  sizes[length(tips) + 1, ] <- rbinom(classes, 1, 0.75) *
    (1 + rnbinom(classes, 0.4, mu = 0.8))
  for (k in seq_len(nrow(tree$edge))) {
    amounts <- own * rep(spans[k] * factors(1, 0.3) * factors(3, 0.4), each = classes)
    sizes[tree$edge[k, 2], ] <- evolve(
      sizes[tree$edge[k, 1], ], amounts[, 1], amounts[, 2], amounts[, 3]
    )
  }
  seen <- colSums(sizes[tips, ]) > 0
  list(sizes = sizes[, seen], speeds = speeds[seen])
}

#' @param seed Number.
#' @return List: how a history did on one table, in which ten classes were planted.
trial <- function(seed) {
  set.seed(seed)
  tips <- seq_len(c(12, 20, 30)[seed %% 3 + 1])
  tree <- if (seed %% 2 == 0) ape::rtree(max(tips)) else ape::rphylo(max(tips), 1, 0)
  tree <- ape::reorder.phylo(tree, "cladewise")
  truth <- true_history(tree, runif(1, 0.3, 0.7), runif(1, 0.05, 0.25))
  counts <- truth$sizes[tips, ]
  rownames(counts) <- tree$tip.label
  planted <- sample(which(colSums(counts == 1) == max(tips)), 10)
  tip <- sample(tips, 10, replace = TRUE)
  counts[cbind(tip, planted)] <- 14
  history <- suppressMessages(fit_history(as_domainome(counts), tree))
  ancestors <- branch_changes(history)[-tips, ]
  n <- rowSums(truth$sizes)[-tips]
  tests <- rapid_changes(history)
  speeds <- class_rates(history)[-planted, ]
  true <- truth$speeds[-planted] / mean(truth$speeds)
  list(
    error = abs(ancestors$n / n - 1), root_error = abs(ancestors$n[1] / n[1] - 1),
    held = n >= ancestors$n_low & n <= ancestors$n_high,
    root_held = n[1] >= ancestors$n_low[1] & n[1] <= ancestors$n_high[1],
    width = (ancestors$n_high - ancestors$n_low) / ancestors$n,
    rank = cor(speeds$speed, true, method = "spearman"),
    speed_held = mean(true >= speeds$speed_low & true <= speeds$speed_high),
    # Each planted class is adjusted as if it were the only one.
    found = tests$node[planted] == tip & vapply(tests$p_value[planted], function(p) {
      p.adjust(c(p, tests$p_value[-planted]), "BH")[1]
    }, 1) <= 0.05,
    false = sum(p.adjust(tests$p_value[-planted], "BH") <= 0.05),
    null = mean(tests$p_value[-planted] < 0.05)
  )
}

trials <- lapply(seq_len(as.numeric(c(commandArgs(TRUE), 18)[1])), trial)
each <- function(name) unlist(lapply(trials, `[[`, name))
report(
  paste(length(trials), "tables of 12 to 30 genomes"),
  result("ancestors' n: mean relative error", mean(each("error")), most = 0.03),
  result("  the same, for the root", mean(each("root_error"))),
  result("ranges that hold the truth", mean(each("held")), 0.9),
  result("  the same, for the root", mean(each("root_held"))),
  result("their median width", median(each("width")), most = 0.2),
  result("speeds: mean rank correlation", mean(each("rank")), 0.8),
  result("  the lowest", min(each("rank"))),
  result("speeds within their 95% limits", mean(each("speed_held"))),
  result("13 copies added at a tip, found there", mean(each("found")), 0.9),
  result("other classes listed, in a table", mean(each("false"))),
  result("other classes with p < 0.05", mean(each("null")))
)
