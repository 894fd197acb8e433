# genome_quality() on real tables: as they are, and with faults put into them.
#
#   DOMAINOME_DATA=FOLDER Rscript inst/bench/quality-calibration.R [NAME ...]
#
# FOLDER/trees/NAME holds counts.tsv and tree.nwk. The thermoproteota take ten minutes.

library(domainome)
source(system.file("bench", "common.R", package = "domainome"))
source(system.file("bench", "real-tables.R", package = "domainome"))
names <- commandArgs(TRUE)
if (length(names) == 0) names <- c("mammals", "cogs", "thermoproteota", "grasses")

#' Thin a third of the genomes to between 50% and 95%, and give another third a surplus
#' @param table List: `x` and its `tree`.
#' @return Data frame: the result of `genome_quality()`, with the truths `kept` and
#'   `added`.
spoilt_quality <- function(table) {
  counts <- as.matrix(table$x)
  least <- max(min(colSums(counts)), 1)
  third <- sample(rep_len(1:3, nrow(counts)))
  kept <- ifelse(third == 1, stats::runif(nrow(counts), 0.5, 0.95), 1)
  added <- ifelse(third == 2, stats::runif(nrow(counts), 0.1, 0.4), 0)
  counts[] <- stats::rbinom(length(counts), counts, kept)
  counts[] <- counts + stats::rbinom(length(counts), counts, added)
  x <- as_domainome(counts[, colSums(counts) >= least])
  cbind(suppressMessages(genome_quality(x, table$tree)), kept, added)
}

#' @param rows Data frame, from `spoilt_quality()`.
#' @param of,truth Strings: two of its columns.
#' @param most Number: the target for the error.
#' @return Data frame, from `result()`.
# nolint start: object_usage_linter. `result()` is in common.R.
errors <- function(rows, of, truth, most = Inf) {
  limits <- rows[paste0(of, c("_low", "_high"))]
  true <- rows[[truth]]
  rbind(
    result(
      sprintf("%s, error in points (%d genomes)", of, nrow(rows)),
      100 * mean(abs(rows[[of]] - true)), most = most
    ),
    result("  within its limits", mean(limits[1] <= true & true <= limits[2]))
  )
}
# nolint end

allowed <- c(mammals = 2, thermoproteota = 2, cogs = 5)
rounds <- c(mammals = 5, thermoproteota = 1, cogs = 2)
for (name in names) {
  table <- list(x = cogs, tree = prokaryote_tree)
  if (name != "cogs") table <- real_table(name)
  time <- system.time(quality <- genome_quality(table$x, table$tree))
  cat("\n", name, " as it is, in ", round(time[["elapsed"]]), " seconds\n", sep = "")
  worst <- utils::head(order(quality$completeness - quality$surplus), 6)
  reduced <- which(quality$genome %in% c("Buc", "Mge", "Mpn", "Mpu", "Uur"))
  print(quality[union(worst, reduced), ], digits = 3, row.names = FALSE)
  if (name %in% names(allowed)) {
    set.seed(12)
    rows <- do.call(rbind, lapply(rep(list(table), rounds[name]), spoilt_quality))
    report(
      paste(name, "with faults put in"),
      errors(rows[rows$kept < 1, ], "completeness", "kept", allowed[[name]]),
      errors(rows[rows$added > 0, ], "surplus", "added", 2.5)
    )
    sound <- rows$genome %in% quality$genome[quality$surplus < 0.25]
    report(
      "The same, without the genomes that had a surplus of a quarter to begin with",
      errors(rows[rows$added > 0 & sound, ], "surplus", "added", 2.5)
    )
    report(
      "The genomes without that fault, taken as perfect",
      errors(rows[rows$kept == 1, ], "completeness", "kept"),
      errors(rows[rows$added == 0, ], "surplus", "added")
    )
  }
  if (name == "thermoproteota") {
    known <- utils::read.delim(tree_file(name, "genomes.tsv"))
    known <- known[match(quality$genome, known$accession), ]
    checkm <- known$checkm_completeness / 100
    report(
      sprintf("Against CheckM, which has %.2f to %.2f", min(checkm), max(checkm)),
      result("completeness less CheckM's, in points",
             100 * mean(quality$completeness - checkm)),
      result("  without its sign", 100 * mean(abs(quality$completeness - checkm))),
      result("  correlation", stats::cor(quality$completeness, checkm)),
      result("surplus and contamination, correlation",
             stats::cor(quality$surplus, known$checkm_contamination))
    )
  }
}
