# Related genomes: what a turnover costs, and whether intervals and tests hold.
# About nine minutes.
#
#   Rscript inst/bench/relatives.R

library(domainome)
bench <- new.env()
source(system.file("bench", "common.R", package = "domainome"), bench)
result <- bench$result

model <- crp(0.32, 50)
pair <- ape::read.tree(text = "(A:1,B:1);")
run <- function(n, turnover, nsim) {
  function() simulate(model, nsim, 1, n, tree = pair, turnover = turnover)
}
times <- bench$seconds(
  draws = function() domainome:::cpp_sum_uniforms(1e8),
  small = run(5000, 20, 100), large = run(1e5, 20, 5),
  long = run(5000, 1e4, 10), longer = run(5000, 1e12, 10)
)
bench$report(
  "Turnovers at alpha = 0.32, theta = 50, with the returned genomes",
  result(
    "draws a turnover, n = 5,000", 5 * times[["small"]] / times[["draws"]], most = 12
  ),
  result(
    "draws a turnover, n = 100,000", 5 * times[["large"]] / times[["draws"]], most = 12
  ),
  result(
    "time of a branch 1e8 times as long", times[["longer"]] / times[["long"]], most = 2
  )
)

set.seed(1)
tree <- ape::rcoal(30)
tree$edge.length <- tree$edge.length / max(ape::branching.times(tree))
n <- round(exp(runif(30, log(300), log(1500))))

#' @param turnover Number: the true rate.
#' @param sets Number of simulated sets of genomes.
#' @param judge Function of a set's fit, its fitted turnover and a seed, giving a
#'   logical vector.
#' @return Numeric vector: how often each was true.
shares_of <- function(turnover, sets, judge) {
  rowMeans(do.call(cbind, lapply(seq_len(sets), function(seed) {
    x <- simulate(model, seed = seed, n = n, tree = tree, turnover = turnover)
    fit <- suppressWarnings(fit_model(x))
    judge(fit, fit_turnover(fit, tree, nsim = 100, seed = seed), seed)
  })))
}

#' @inheritParams shares_of
#' @return Data frame from `result()`.
coverage <- function(turnover) {
  shares <- shares_of(turnover, 200, function(fit, rate, seed) {
    related <- suppressMessages(
      confint(fit, tree = tree, turnover = rate, nsim = 199, seed = seed)
    )
    limits <- rbind(related, confint(fit), confint(rate))
    truth <- c(coef(model), coef(model), turnover)
    limits[, 1] <= truth & truth <= limits[, 2]
  })
  rbind(
    result(paste0("turnover = ", turnover, ": alpha, with the tree"), shares[1], 0.9),
    result("  theta, with the tree", shares[2], 0.9),
    result("  alpha, without it", shares[3]),
    result("  theta, without it", shares[4]),
    result("  the turnover", shares[5], 0.9)
  )
}

#' @inheritParams shares_of
#' @return Data frame from `result()`.
outliers <- function(turnover) {
  shares <- shares_of(turnover, 1000, function(fit, rate, seed) {
    rejected <- function(...) min(goodness_of_fit(fit, 99, seed, ...)$p_adjusted) <= 0.05
    c(rejected(tree = tree, turnover = rate), rejected())
  })
  rbind(
    result(paste0("turnover = ", turnover, ": with the tree"), shares[1], most = 0.07),
    result("  without it", shares[2])
  )
}

bench$report(
  "Coverage of 95% intervals, in 200 sets of 30 genomes on a tree of height 1",
  coverage(0.3), coverage(3)
)
bench$report("Sets with an outlier at 5%, of 1,000", outliers(0.3), outliers(3))
