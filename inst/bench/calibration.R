# Bias, coverage and error rates, on genomes simulated at known parameters with
# the sizes of `superfamilies`. Takes some minutes on two cores.
#
#   Rscript inst/bench/calibration.R

library(domainome)
bench <- new.env()
source(system.file("bench", "common.R", package = "domainome"), bench)
future::plan(future::multisession)

sizes <- genome_summary(superfamilies)$n
pool <- class_pool(superfamilies)
process <- crp(0.4, 84)
specific <- crp_specific(0.75, 32, pool)

#' Repeat a trial on new genomes, with the seeds 1, 2, ...
#' @param runs Number of runs.
#' @param model The true model.
#' @param trial Function of the genomes, giving a numeric vector.
#' @param n Numeric vector of genome sizes.
#' @return Numeric matrix, with a column for each run.
repeated <- function(runs, model, trial, n = sizes) {
  do.call(cbind, future.apply::future_lapply(seq_len(runs), function(seed) {
    set.seed(seed, "Mersenne-Twister")
    suppressWarnings(trial(simulate(model, n = n, independent = TRUE)))
  }, future.seed = NULL, future.packages = "domainome"))
}

#' Bias and coverage of a model's default fit and its 95% intervals
#' @param label String.
#' @param model,runs,n As in `repeated()`.
#' @param least,most Numbers: the target of the coverage, in percent.
#' @return Data frame, with a row for each parameter.
calibrate <- function(label, model, runs = 100, n = sizes, least = 90, most = Inf) {
  truth <- coef(model)
  if (model$name == "crp_uniform_loss") truth <- truth[1:2]
  found <- repeated(runs, model, n = n, function(x) {
    fit <- fit_model(x, model$name, pool = model$pool)
    limits <- confint(fit)
    c(coef(fit), limits[, 1] <= truth & truth <= limits[, 2])
  })
  do.call(rbind, lapply(seq_along(truth), function(i) {
    coverage <- 100 * mean(found[length(truth) + i, ])
    cbind(
      bench$result(paste0(label, ": ", names(truth)[i]), coverage, least, most),
      truth = format(truth[[i]]), bias = format(signif(mean(found[i, ]) - truth[[i]], 2)),
      sd = format(signif(sd(found[i, ]), 2))
    )
  }))
}

bench$report(
  "Coverage of 95% intervals, in percent",
  calibrate("CRP, 63 genomes", process, 1000, least = 93, most = 97),
  calibrate("CRP, 1 genome", process, 1000, n = median(sizes), least = 93, most = 97),
  calibrate("uniform loss", crp_uniform_loss(0.4, 84, 0.2)),
  calibrate("weighted loss", crp_weighted_loss(0.32, 50, 0.2)),
  calibrate("specificity", specific),
  calibrate("constant innovation", constant_innovation(0.28)),
  calibrate("Barabasi-Albert", barabasi_albert(2))
)

#' How often the tests reject a true model
#' @param label String.
#' @param model The true model.
#' @return Data frame, with a row for each statistic and one for the adjustment.
rejections <- function(label, model) {
  rates <- 100 * rowMeans(repeated(100, model, function(x) {
    tests <- goodness_of_fit(fit_model(x, model$name, pool = model$pool), nsim = 199)
    c(tapply(tests$p_value <= 0.05, tests$statistic, mean), any(tests$p_adjusted <= 0.05))
  }))
  rbind(
    do.call(
      rbind, Map(bench$result, paste0(label, ": ", names(rates)[1:4]), rates[1:4], 3, 7)
    ),
    bench$result(paste0(label, ": runs with any adjusted rejection"), rates[5])
  )
}

#' How often one genome of another concentration, planted among the rest, is found
#' @param theta Number.
#' @return Data frame of one row.
planted <- function(theta) {
  found <- repeated(100, process, function(x) {
    outlier <- simulate(crp(0.4, theta), n = median(sizes))
    rownames(outlier) <- "planted"
    tests <- goodness_of_fit(fit_model(rbind(x, outlier)), nsim = 199)
    any(tests$p_adjusted[tests$genome == "planted"] <= 0.05)
  })
  bench$result(
    paste("a planted genome with theta =", theta, "is found"), 100 * mean(found)
  )
}
bench$report(
  "Goodness of fit: rejections at the 5% level, in percent",
  rejections("CRP", process), rejections("specificity", specific),
  planted(40), planted(20)
)

#' How often cross-validation ranks the true model first
#' @param model The true model.
#' @return Data frame of one row.
picks <- function(model) {
  bench$result(model$name, least = 90, 100 * mean(repeated(100, model, function(x) {
    errors <- compare_models(x, c("crp", "crp_specific"), folds = 5)
    errors$model[errors$rank == 1] == model$name
  })))
}
bench$report(
  "Runs in which the true model is picked, in percent", picks(process), picks(specific)
)
