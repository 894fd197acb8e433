# Genome duplications: the intervals and the test of a retention, the power of the scan,
# and what the scan finds in real tables and costs there.
#
#   DOMAINOME_DATA=FOLDER Rscript inst/bench/duplications-calibration.R [PART ...]
#
# The parts are cover, power and real, of five to fifteen minutes each. FOLDER/trees/NAME
# holds counts.tsv and tree.nwk.

library(domainome)
source(system.file("bench", "common.R", package = "domainome"))
source(system.file("bench", "real-tables.R", package = "domainome"))
parts <- commandArgs(TRUE)
if (length(parts) == 0) parts <- c("cover", "power", "real")

#' @param code Expression.
#' @return Its value, without notes and warnings.
quietly <- function(code) suppressWarnings(suppressMessages(code))

tree <- ape::read.tree(
  text = "(((A:.2,B:.2)AB:.2,(C:.3,D:.3):.1):.2,((E:.15,F:.15):.25,(G:.3,H:.3):.1):.2);"
)

#' A table whose classes have four speeds, and whose branches each have one of their own
#' @param classes Number.
#' @param event A `domainome_duplication`.
#' @return A `domainome`.
uneven_table <- function(classes, event) {
  tree$edge.length <- tree$edge.length * stats::rlnorm(nrow(tree$edge), 0, 0.4)
  counts <- do.call(cbind, lapply(c(0.03, 0.1, 0.4, 1.2), function(pace) {
    model <- birth_death(0.1 * pace, 0.8 * pace, pace, 1, 0.5)
    as.matrix(simulate(model, 1, NULL, tree, classes / 4, 1, duplications = event))
  }))
  as_domainome(`colnames<-`(counts, NULL))
}

if ("cover" %in% parts) {
  set.seed(1)
  model <- birth_death(0.05, 0.3, 0.4, 1, 0.5)
  open <- list(event = genome_duplication("AB"))
  #' @param retention Number.
  #' @return A `domainome` of 1,000 classes.
  plain_table <- function(retention) {
    event <- genome_duplication("AB", retention = retention)
    simulate(model, 1, NULL, tree, 1000, 1, duplications = event)
  }
  #' @param fit A fit with the event `open`.
  #' @param retention Number: the truth.
  #' @return Logical.
  covers <- function(fit, retention) {
    limits <- confint(fit, "retention[event]")
    limits[1] <= retention && retention <= limits[2]
  }
  shared <- vapply(rep(c(0.1, 0.4, 0.8), each = 150), function(retention) {
    x <- plain_table(retention)
    covers(quietly(fit_tree(x, tree, duplications = open)), retention)
  }, TRUE)
  rejected <- replicate(200, {
    x <- plain_table(0)
    quietly(anova(fit_tree(x, tree), fit_tree(x, tree, duplications = open)))$p_value[2]
  }) < 0.05
  histories <- vapply(stats::runif(100, 0.15, 0.85), function(retention) {
    x <- uneven_table(1000, genome_duplication("AB", retention = retention))
    covers(quietly(fit_history(x, tree, duplications = open)), retention)
  }, TRUE)
  report(
    "95% intervals of a retention, and its test",
    result("fit_tree() covers, of 450", mean(shared), 0.92, 0.98),
    result(paste("  at", c(0.1, 0.4, 0.8)), colMeans(matrix(shared, 150))),
    result("fit_history() covers, of 100", mean(histories), 0.92, 0.98),
    result("anova() rejects no event at 5%, of 200", mean(rejected), most = 0.08)
  )
}

if ("power" %in% parts) {
  set.seed(2)
  power <- t(vapply(c(0, 0.1, 0.2, 0.3, 0.45, 0.8), function(retention) {
    trials <- vapply(rep(c("AB", "G"), 5), function(label) {
      x <- uneven_table(2000, genome_duplication(label, retention = retention))
      found <- quietly(find_duplications(fit_history(x, tree)))
      own <- found[found$label == label, ]
      c(
        likely = own$likely, first = found$label[1] == label, statistic = own$statistic,
        estimate = own$retention, elsewhere = sum(found$likely) - own$likely
      )
    }, numeric(5))
    c(retention = retention, at_tip = mean(trials[1, c(FALSE, TRUE)]),
      inside = mean(trials[1, c(TRUE, FALSE)]), rowMeans(trials)[-1])
  }, numeric(7)))
  cat("\nThe scan, in ten tables of 2,000 classes for each retention\n")
  print(round(power, 2))
}

if ("real" %in% parts) {
  names <- c(
    "dicots", "breadfruit", "mammals", "insects", "moths", "yeasts", "pangenome",
    "archaea", "thermoproteota", "legumes"
  )
  tables <- sapply(names, real_table, simplify = FALSE)
  tables$cogs <- list(x = cogs, tree = prokaryote_tree)
  for (name in names(tables)) {
    table <- tables[[name]]
    first <- system.time(history <- quietly(fit_history(table$x, table$tree)))
    then <- system.time(found <- quietly(find_duplications(history)))
    report(
      sprintf("%s, whose history took %.1f seconds", name, first[["elapsed"]]),
      result("the scan, in histories", then[["elapsed"]] / first[["elapsed"]], most = 5)
    )
    print(utils::head(found, sum(found$likely) + 2), digits = 3, row.names = FALSE)
  }
}
