# fit_history() on real tables: its time, its ancestors and its held-out score.
#
#   DOMAINOME_DATA=FOLDER Rscript inst/bench/history.R [time] [score] [scale]
#
# FOLDER/trees/NAME holds counts.tsv and tree.nwk. Each part takes a few minutes.

library(domainome)
for (file in c("common.R", "real-tables.R", "plain-pruning.R")) {
  source(system.file("bench", file, package = "domainome"))
}
parts <- commandArgs(TRUE)
if (length(parts) == 0) parts <- c("time", "score", "scale")

folder <- system.file("extdata", "orthofinder", package = "domainome")
bundled <- list(
  cogs = list(x = cogs, tree = prokaryote_tree),
  superfamilies = list(x = superfamilies, tree = prokaryote_tree),
  orthofinder = list(
    x = suppressMessages(read_domainome(folder)),
    tree = file.path(folder, "Species_Tree", "SpeciesTree_rooted.txt")
  )
)
names <- c(names(bundled), dir(file.path(Sys.getenv("DOMAINOME_DATA"), "trees")))
tables <- c(bundled, sapply(setdiff(names, names(bundled)), real_table, simplify = FALSE))

#' @param x A `domainome`.
#' @param tree A `phylo`, or a path.
#' @return List: the `history`, and the `seconds` that it took with its ranges.
timed_history <- function(x, tree) {
  time <- system.time(branch_changes(history <- suppressMessages(fit_history(x, tree))))
  list(history = history, seconds = time[["elapsed"]])
}

if ("time" %in% parts) {
  unit <- system.time(plain_likelihood(
    birth_death(1e-4, 0.002, 0.002, 1.5, 1), tables$mammals, function(most) 0 * most + 150
  ))[["elapsed"]]
  allowed <- c(mammals = 3, cogs = 10, moths = 10, thermoproteota = 20, grasses = 20)
  for (name in c(names(allowed), setdiff(names, names(allowed)))) {
    run <- timed_history(tables[[name]]$x, tables[[name]]$tree)
    sizes <- branch_changes(run$history)$n
    tips <- seq_along(run$history$tree$tip.label)
    report(
      sprintf("%s: %.1f seconds, and the unit is %.1f", name, run$seconds, unit),
      result("units", run$seconds / unit, most = min(allowed[name], Inf, na.rm = TRUE)),
      result(
        "largest ancestor over genome", max(sizes[-tips]) / max(sizes[tips]), most = 1.3
      )
    )
  }
}

if ("score" %in% parts) {
  # Shrunk branch rates in four categories, climbed together from one category.
  to_beat <- c(
    orthofinder = -7.573, cogs = -30.804, superfamilies = -44.096, mammals = -8.203,
    yeasts = -6.716, insects = -8.958, breadfruit = -6.236, pangenome = -4.394,
    moths = -18.926, archaea = -20.790, thermoproteota = -75.789
  )
  scores <- vapply(names(to_beat), function(name) {
    x <- tables[[name]]$x
    odd <- seq_len(ncol(x)) %% 2 == 1
    totals <- class_summary(x)$total
    least <- min(totals[odd])
    history <- timed_history(x[, odd], tables[[name]]$tree)$history
    mean(tree_likelihood(history, x[, !odd & totals >= least], min_copies = least))
  }, 1)
  cat("\nMean log-likelihood of the even classes, fitted to the odd ones\n")
  print(data.frame(score = round(scores, 3), target = to_beat, met = scores >= to_beat))
}

if ("scale" %in% parts) {
  #' @param genomes,classes Numbers.
  #' @return Number: the seconds for a simulated table of slow and fast classes.
  cost <- function(genomes, classes) {
    set.seed(1)
    tree <- ape::rtree(genomes, br = function(count) rexp(count, 10))
    counts <- do.call(cbind, lapply(c(0.1, 0.5, 2), function(pace) {
      model <- birth_death(0.1 * pace, 0.4 * pace, 0.6 * pace, 0.6, 1)
      unname(as.matrix(simulate(model, 1, NULL, tree, classes / 3, min_copies = 1)))
    }))
    timed_history(as_domainome(`rownames<-`(counts, tree$tip.label)), tree)$seconds
  }
  small <- cost(20, 3000)
  report(
    sprintf("Over the %.1f seconds for 20 genomes and 3,000 classes", small),
    result("ten times the classes", cost(20, 30000) / small, most = 12),
    result("ten times the genomes", cost(200, 3000) / small, most = 12)
  )
}
