# The cost of fits to `superfamilies`, and their errors on the number of classes.
#
#   Rscript inst/bench/inference.R

library(domainome)
bench <- new.env()
source(system.file("bench", "common.R", package = "domainome"), bench)

fits <- list(
  CRP = list("crp"), "uniform loss" = list("crp_uniform_loss"),
  "weighted loss" = list("crp_weighted_loss"), specificity = list("crp_specific"),
  "specificity, the paper's parameters" =
    list("crp_specific", fixed = list(alpha = 0.75, theta = 32)),
  "constant innovation" = list("constant_innovation"),
  "Barabasi-Albert" = list("barabasi_albert")
)
runs <- lapply(fits, function(arguments) {
  function() suppressWarnings(do.call(fit_model, c(list(superfamilies), arguments)))
})
errors <- vapply(runs, function(run) 100 * glance(run())$classes_error, numeric(1))
aims <- ifelse(names(fits) == "specificity", 9, Inf)
bench$report(
  "Root-mean-square relative error of F(n), in percent",
  do.call(rbind, Map(bench$result, names(fits), errors, most = aims))
)
bench$report(
  "Seconds for a fit", do.call(
    rbind, Map(bench$result, names(fits), do.call(bench$seconds, runs))
  )
)

fit <- fit_model(superfamilies)
times <- bench$seconds(
  function() goodness_of_fit(fit, 1000, seed = 1),
  function() simulate(fit, 1000, seed = 1)
)
bench$report(
  "Goodness of fit with 1,000 replicates",
  bench$result("cost over their simulation", times[1] / times[2], most = 3)
)
