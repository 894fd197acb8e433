# A fit of shared rates to 500 and to 5,000 simulated genomes of 20,000 classes.
# Each fit has a process of its own, whose peak memory Linux reports.
#
#   Rscript inst/bench/tree-scale.R

source(system.file("bench", "common.R", package = "domainome"))

#' @param genomes,threads Numbers.
#' @return Numeric vector: the fit's `seconds`, the peak `bytes`, the share `filled`,
#'   and the estimates' largest distance `z` from the truth, in standard errors.
measure <- function(genomes, threads) {
  callr::r(function(genomes, threads) {
    set.seed(1)
    tree <- ape::rtree(genomes, br = function(count) stats::rexp(count, 20))
    model <- domainome::birth_death(0.1, 0.4, 0.8, root_mean = 0.25, root_dispersion = 4)
    x <- stats::simulate(model, seed = 1, tree = tree, classes = 20000)
    time <- system.time(fit <- domainome::fit_tree(
      x, tree, min_copies = 0, threads = threads
    ))
    peak <- grep("VmHWM", readLines("/proc/self/status"), value = TRUE)
    c(
      seconds = time[["elapsed"]], bytes = 1024 * as.numeric(gsub("\\D", "", peak)),
      filled = mean(domainome::class_summary(x)$occurrence),
      z = max(abs(stats::coef(fit) - stats::coef(model)) / sqrt(diag(stats::vcov(fit))))
    )
  }, list(genomes, threads))
}

small <- measure(500, 1)
large <- measure(5000, 1)
both <- measure(5000, 2)
report(
  sprintf("5,000 genomes by 20,000 classes, %.0f%% filled", 100 * large[["filled"]]),
  result("seconds on one thread", large[["seconds"]]),
  result(
    "over those for 500 genomes", large[["seconds"]] / small[["seconds"]], most = 12
  ),
  result("gain of two threads", large[["seconds"]] / both[["seconds"]], 1.8),
  result("peak memory, GB", max(large[["bytes"]], both[["bytes"]]) / 1e9, most = 4),
  result("largest error, in standard errors", large[["z"]], most = 4)
)
