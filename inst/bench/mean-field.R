# The mean-field integrator against deSolve with R callbacks, at equal accuracy.
#
#   Rscript inst/bench/mean-field.R

library(domainome)
bench <- new.env()
source(system.file("bench", "common.R", package = "domainome"), bench)

n <- c(300, 2000, 1e4, 1e6)

#' The loosest tolerance at which a solver is accurate enough
#' @param solve Function of a tolerance, giving numbers.
#' @param truth Numeric vector. Errors are relative, or absolute below 1.
#' @param accuracy Number: the largest error allowed.
#' @param calls Number of solutions to time together.
#' @return Function that solves `calls` times at that tolerance, or `NULL`.
at_accuracy <- function(solve, truth, accuracy, calls) {
  for (tolerance in 10^-seq(3, 12, 0.25)) {
    if (max(abs(solve(tolerance) - truth) / pmax(truth, 1)) <= accuracy) {
      return(function() for (i in seq_len(calls)) solve(tolerance))
    }
  }
}

#' How many times faster the package is than the best of deSolve's solvers
#' @param case String.
#' @param ours Function of a tolerance.
#' @param peers List of such functions.
#' @param calls Number of solutions to time together.
#' @return Data frame, from `result()`.
speedups <- function(case, ours, peers, calls) {
  do.call(rbind, lapply(c(1e-6, 1e-9), function(accuracy) {
    runs <- lapply(c(ours, peers), at_accuracy, ours(1e-12), accuracy, calls)
    times <- do.call(bench$seconds, c(runs[1], Filter(is.function, runs[-1])))
    bench$result(
      paste0(case, ", to ", accuracy, ": times faster"), min(times[-1]) / times[1], 20
    )
  }))
}

# Class specificity: F, K+ and K-, in x = log n.
specific <- crp_specific(0.75, 32, class_pool(score = rep(c(1, -1), c(500, 800))))
specific_slopes <- function(x, y, parameters) {
  n <- exp(x)
  each <- (32 + 0.75 * y[1]) / ((n + 32) * (y[2] + y[3]))
  universal <- n * each * y[2] * (2 - each * y[2])
  contextual <- n * (each * y[3])^2
  list(c(universal + contextual, -universal, -contextual))
}
first <- 1 - (8 / 13)^2
specific_peers <- lapply(c("lsoda", "adams", "ode45"), function(method) {
  function(tolerance) {
    c(deSolve::ode(
      c(1, 500 - first, 799 + first), log(c(1, n)), specific_slopes, NULL,
      method = method, rtol = tolerance, atol = tolerance
    )[-1, -1])
  }
})
specific_ours <- function(tolerance) {
  solution <- mean_field(specific, n, tolerance = tolerance)
  c(solution$classes, solution$universal_left, solution$contextual_left)
}

# Weighted loss: F, then F(j, n) for 1,000 sizes and a margin of 19.
weighted <- crp_weighted_loss(0.32, 50, 0.2)
weight <- 1:1019 - 0.32
pace <- function(n, classes) n / (n + 50 - 0.4 * (n - 0.32 * classes))
hierarchy_slopes <- function(x, y, parameters) {
  flow <- weight * y[-1]
  new <- 50 + 0.32 * y[1]
  spectrum <- c(new, 0.8 * flow[-1019]) - flow + c(0.2 * flow[-1], 0)
  list(pace(exp(x), y[1]) * c(new - 0.2 * flow[1], spectrum))
}
bands <- rbind(
  c(0, -0.2 * weight[1], 0.2 * weight[-1]), c(0.32, -weight),
  c(0.32, 0.8 * weight[-1019], 0)
)
hierarchy_peers <- lapply(c("lsoda", "lsode", "vode", "radau"), function(method) {
  function(tolerance) {
    c(t(getExportedValue("deSolve", method)(
      c(1, 1, numeric(1018)), log(c(1, n)), hierarchy_slopes, NULL,
      jacfunc = function(x, y, parameters) pace(exp(x), y[1]) * bands,
      jactype = "bandusr", bandup = 1, banddown = 1,
      rtol = tolerance, atol = tolerance
    )[-1, 2 + 1:1000]))
  }
})
hierarchy_ours <- function(tolerance) {
  mean_field_spectrum(weighted, n, 1:1000, tolerance = tolerance)$classes
}

spectrum <- function(n, sizes) function() mean_field_spectrum(weighted, n, 1:sizes)
cost <- bench$seconds(spectrum(1e6, 1e3), spectrum(1e6, 1e4))
reach <- bench$seconds(spectrum(1e4, 100), spectrum(1e12, 100), rounds = 20)
# At n = 1 there is nothing to integrate, which leaves the checks and the table.
calls <- function(n) {
  function() for (i in 1:2000) mean_field(specific, n, tolerance = 1e-7)
}
overhead <- bench$seconds(calls(1), calls(n))
bench$report(
  "The mean field",
  speedups("specificity", specific_ours, specific_peers, 200),
  bench$result("share of that spent around the integrator", overhead[1] / overhead[2]),
  speedups("1,000 sizes", hierarchy_ours, hierarchy_peers, 3),
  bench$result("cost of 10,000 sizes over 1,000", cost[2] / cost[1], most = 15),
  bench$result("cost of n = 1e12 over 1e4", reach[2] / reach[1])
)
