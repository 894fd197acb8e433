# Do intervals and tests on a tree keep their promises? About ten minutes.
#
#   DOMAINOME_DATA=FOLDER Rscript inst/bench/tree-calibration.R
#
# The last part needs FOLDER/trees/thermoproteota, and is left out without it.

library(domainome)
bench <- new.env()
source(system.file("bench", "common.R", package = "domainome"), bench)
result <- bench$result
source(system.file("bench", "real-tables.R", package = "domainome"))

set.seed(1)
tree <- ape::rtree(16, br = function(count) runif(count, 0.05, 0.5))
truth <- birth_death(0.15, 0.3, 0.6, root_mean = 1, root_dispersion = 1)

#' @param case String.
#' @param ... Arguments of both `simulate()` and `fit_tree()`.
#' @return Data frame from `result()`: the lowest and highest coverage of a term.
coverage <- function(case, ...) {
  covered <- vapply(1:500, function(seed, ...) {
    x <- simulate(truth, seed = seed, tree = tree, classes = 1000, ...)
    limits <- confint(fit_tree(x, tree, ...))
    limits[, 1] <= coef(truth) & coef(truth) <= limits[, 2]
  }, logical(5), ...)
  ends <- range(rowMeans(covered))
  rbind(
    result(paste0(case, ": the lowest term"), ends[1], 0.92),
    result(paste0(case, ": the highest"), ends[2], most = 0.98)
  )
}

bench$report(
  "Coverage of 95% intervals, in 500 tables of 16 genomes and 1,000 classes",
  coverage("complete", min_copies = 0),
  coverage(
    "completeness 0.5 to 1", min_copies = 1, completeness = seq(0.5, 1, length = 16)
  ),
  coverage("min_copies = 2", min_copies = 2)
)

#' Test null tables, and the same with one class planted
#' @param case String.
#' @param model A model or a fit, to simulate from.
#' @param tree A `phylo`.
#' @param tables Number of tables, each of 2,000 classes.
#' @param ... Arguments of `fit_tree()`.
#' @return Data frame from `result()`.
tests <- function(case, model, tree, tables, ...) {
  runs <- lapply(seq_len(tables), function(seed) {
    x <- simulate(model, seed = seed, tree = tree, classes = 2000, min_copies = 1)
    counts <- as.matrix(x)
    tip <- sample(nrow(x), 10, replace = TRUE)
    counts[cbind(tip, 1:10)] <- 2 * counts[cbind(tip, 1:10)] + 12
    found <- rapid_changes(
      suppressWarnings(fit_tree(as_domainome(counts), tree, ...))
    )
    null <- found$p_value[-(1:10)]
    list(
      null = null,
      large = null[colSums(counts)[-(1:10)] >= quantile(colSums(counts), 0.95)],
      any = any(p.adjust(null, "BH") < 0.05),
      # Each planted class is adjusted as if it were the only one.
      hit = found$node[1:10] == tip &
        vapply(found$p_value[1:10], function(p) p.adjust(c(p, null), "BH")[1], 1) < 0.05
    )
  })
  all <- function(name) unlist(lapply(runs, `[[`, name))
  rbind(
    result(paste0(case, ": null p < 0.05"), mean(all("null") < 0.05), most = 0.06),
    result("  the same, largest twentieth of classes", mean(all("large") < 0.05)),
    result("  null p < 0.001", mean(all("null") < 0.001)),
    result("  tables with a false discovery", mean(all("any"))),
    result("  planted class found on its branch", mean(all("hit")), 0.9)
  )
}

slow <- birth_death(0.02, 0.1, 0.12, root_mean = 1.5, root_dispersion = 1)
mixed <- suppressWarnings(fit_tree(superfamilies, prokaryote_tree, categories = 2))
bench$report(
  "Rapid changes, with a class planted to double and gain twelve copies at one tip",
  tests("slow classes", slow, tree, 20),
  tests("fast classes", truth, tree, 20),
  tests("two categories", mixed, ape::compute.brlen(tree, 0.1), 10, categories = 2)
)

if (nzchar(Sys.getenv("DOMAINOME_DATA"))) {
  table <- real_table("thermoproteota")
  genomes <- read.delim(file.path(dirname(table$files[1]), "genomes.tsv"))
  seen <- genomes$checkm_completeness[match(rownames(table$x), genomes$accession)]
  fold <- sample(rep_len(1:10, nrow(table$x)))
  errors <- unlist(lapply(1:10, function(k) {
    x <- table$x[fold != k, ]
    fit <- fit_tree(
      x[, class_summary(x)$total > 0], table$tree, completeness = seen[fold != k]
    )
    hidden <- genome_summary(table$x[fold == k, ])
    expected <- predict(fit, hidden$genome)
    (expected$classes + expected$unseen) / hidden$classes - 1
  }))
  bench$report(
    "thermoproteota: each tip's number of classes, with its tenth of the tips hidden",
    result("mean absolute relative error", mean(abs(errors)), most = 0.05),
    result("root mean square", sqrt(mean(errors^2))),
    result("median absolute", median(abs(errors))),
    result("bias", mean(errors))
  )
}
