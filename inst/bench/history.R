# fit_history() on real tables: its time, its ancestors and its held-out score.
#
#   DOMAINOME_DATA=FOLDER Rscript inst/bench/history.R [time] [score] [sizes] [scale]
#
# FOLDER/trees/NAME holds counts.tsv and tree.nwk. Each part takes a few minutes.

library(domainome)
for (file in c("common.R", "real-tables.R", "plain-pruning.R")) {
  source(system.file("bench", file, package = "domainome"))
}
parts <- commandArgs(TRUE)
if (length(parts) == 0) parts <- c("time", "score", "sizes", "scale")

folder <- system.file("extdata", "orthofinder", package = "domainome")
bundled <- list(
  cogs = list(x = cogs, tree = prokaryote_tree),
  superfamilies = list(x = superfamilies, tree = prokaryote_tree),
  orthofinder = list(
    x = suppressMessages(read_domainome(folder)),
    tree = file.path(folder, "Species_Tree", "SpeciesTree_rooted.txt")
  )
)
tables <- c(bundled, sapply(simplify = FALSE, FUN = real_table, c(
  "mammals", "yeasts", "insects", "breadfruit", "pangenome", "moths", "archaea",
  "thermoproteota", "legumes", "anopheles", "grasses"
)))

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
  allowed <- c(mammals = 1.5, cogs = 6)
  for (name in c(names(allowed), "moths", "legumes", "grasses", "thermoproteota")) {
    run <- timed_history(tables[[name]]$x, tables[[name]]$tree)
    checks <- system.time(suppressMessages({
      find_duplications(run$history)
      genome_quality(tables[[name]]$x, tables[[name]]$tree)
    }))[["elapsed"]]
    sizes <- branch_changes(run$history)$n
    tips <- seq_along(run$history$tree$tip.label)
    report(
      sprintf("%s: %.1f seconds, and the unit is %.1f", name, run$seconds, unit),
      result("units", run$seconds / unit, most = min(allowed[name], Inf, na.rm = TRUE)),
      result("the scan and the quality, in histories", checks / run$seconds, most = 1),
      result(
        "largest ancestor over genome", max(sizes[-tips]) / max(sizes[tips]), most = 1.3
      )
    )
  }
}

if ("score" %in% parts) {
  # The scores of version 0.3.0. A history may give up 1.5% of them for truer families.
  earlier <- c(
    orthofinder = -7.524, cogs = -30.406, superfamilies = -43.484, mammals = -8.076,
    yeasts = -6.629, insects = -8.743, breadfruit = -6.181, pangenome = -4.242,
    moths = -18.675, archaea = -20.630, thermoproteota = -74.918, legumes = -10.806,
    anopheles = -3.132
  )
  scores <- vapply(names(earlier), function(name) {
    x <- tables[[name]]$x
    odd <- seq_len(ncol(x)) %% 2 == 1
    totals <- class_summary(x)$total
    least <- min(totals[odd])
    # The fit and the score must take the table to be filtered alike.
    history <- suppressMessages(
      fit_history(x[, odd], tables[[name]]$tree, min_copies = least)
    )
    mean(tree_likelihood(history, x[, !odd & totals >= least], min_copies = least))
  }, 1)
  cat("\nMean log-likelihood of the even classes, fitted to the odd ones\n")
  loss <- 100 * (scores / earlier - 1)
  print(data.frame(
    score = round(scores, 3), earlier, loss = round(loss, 2), met = loss <= 1.5
  ))
}

if ("sizes" %in% parts) {
  cat("\nGenomes simulated from a history, over the real ones: the least and the most\n")
  shown <- c(
    names(bundled), "mammals", "yeasts", "insects", "legumes", "moths", "archaea"
  )
  print(round(t(vapply(tables[shown], function(table) {
    history <- timed_history(table$x, table$tree)$history
    simulated <- simulate(history, seed = 1, classes = 5 * nobs(history))
    range(genome_summary(simulated)$n / 5 / genome_summary(table$x)$n)
  }, numeric(2))), 2))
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
