# Changes on several branches together: the null rate, and the power. About four minutes.
#
#   Rscript inst/bench/shared-changes.R [TABLES]
#
# The simulated classes have twenty speeds, so no table is one that its fit could give.

library(domainome)
bench <- new.env()
source(system.file("bench", "common.R", package = "domainome"), bench)
result <- bench$result

# The copies that are added to a class on each of six tips.
plants <- list(
  "1 more on six tips" = rep(1, 6), "2 more on six tips" = rep(2, 6),
  "4 more on six tips" = rep(4, 6), "3 more on three of the six" = c(3, 3, 3, 0, 0, 0),
  "12 more on one of the six" = c(12, 0, 0, 0, 0, 0)
)

#' @param tree A `phylo` of height 1.
#' @return Matrix of counts: 4,000 classes.
mixed_table <- function(tree) {
  counts <- do.call(cbind, lapply(qlnorm(ppoints(20), -1, 0.8), function(speed) {
    model <- birth_death(0.1 * speed, 0.8 * speed, speed, 1.5, 0.5)
    as.matrix(simulate(model, tree = tree, classes = 200, min_copies = 1))
  }))
  colnames(counts) <- paste0("c", seq_len(ncol(counts)))
  counts
}

#' @param fit A `domainome_history`.
#' @param count Number of branches.
#' @param classes Integer vector: the classes in which nothing is planted.
#' @return Numeric vector: on random branches, the shares of classes at or under 0.05 and
#'   0.001, and the discoveries; then the same for `p_shared`.
null_rates <- function(fit, count, classes = NULL) {
  nodes <- fit$tree$edge[fit$tree$edge.length > 0, 2]
  tests <- rapid_changes(fit, classes = classes, branches = sample(nodes, count))
  c(
    mean(tests$p_value <= 0.05), mean(tests$p_value <= 0.001),
    sum(tests$p_adjusted <= 0.05), mean(tests$p_shared <= 0.05),
    mean(tests$p_shared <= 0.001), sum(tests$p_shared_adjusted <= 0.05)
  )
}

#' @param rates Matrix with a column from `null_rates()` for each set of branches.
#' @param most Number: the target for the share under 0.05.
#' @return Data frame from `result()`.
null_results <- function(rates, most = Inf) {
  cases <- paste0(
    rep(c("p_value", "p_shared"), each = 3),
    c(": share at or under 0.05", ": at or under 0.001", ": discoveries in a set")
  )
  do.call(rbind, Map(result, cases, rowMeans(rates), most = c(most, Inf, Inf)))
}

#' @param seed Number.
#' @return List: the `null` rates, and the share of each plant that each test `found`.
trial <- function(seed) {
  set.seed(seed)
  tree <- ape::rphylo(24, 1, 0)
  tree$edge.length <- tree$edge.length / max(ape::branching.times(tree))
  counts <- mixed_table(tree)
  tips <- sample(24, 6)
  kind <- rep(seq_along(plants), each = 10)
  planted <- sample(which(colSums(counts > 0) >= 12), length(kind))
  counts[tips, planted] <- counts[tips, planted] + vapply(plants[kind], sample, tips + 0)
  fit <- suppressMessages(fit_history(as_domainome(counts), tree))
  together <- rapid_changes(fit, branches = tips)
  apart <- rapid_changes(fit, by = "branch", branches = tips)
  adjusted <- cbind(
    together = together$p_adjusted, shared = together$p_shared_adjusted,
    "any one of the six" = apply(matrix(apart$p_adjusted, 6), 2, min),
    "any one in the tree" = rapid_changes(fit)$p_adjusted,
    "shared, unadjusted" = together$p_shared
  )
  list(
    null = vapply(c(2, 6, 20), null_rates, numeric(6), fit = fit, classes = -planted),
    found = rowsum((adjusted[planted, ] <= 0.05) / 10, kind)
  )
}

trials <- lapply(seq_len(as.numeric(c(commandArgs(TRUE), 10)[1])), trial)
bench$report(
  paste(length(trials), "tables of 24 genomes, with 2, 6 and 20 random branches"),
  null_results(do.call(cbind, lapply(trials, `[[`, "null")), most = 0.06)
)
found <- Reduce(`+`, lapply(trials, `[[`, "found")) / length(trials)
rownames(found) <- names(plants)
cat("\nShare of planted classes found at a false-discovery rate of 5%\n")
print(round(found, 2))

# A real table has true changes on any set of branches, so it has no target.
set.seed(1)
real <- suppressMessages(fit_history(cogs, prokaryote_tree))
bench$report(
  "cogs, with three sets each of 2, 6 and 20 random branches",
  null_results(vapply(rep(c(2, 6, 20), 3), null_rates, numeric(6), fit = real))
)
