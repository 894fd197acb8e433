# How far does one class less move a history's ancestors?
#
#   DOMAINOME_DATA=FOLDER Rscript inst/bench/history-stability.R [NAME ...]
#
# FOLDER/trees/NAME holds counts.tsv and tree.nwk. All tables take about ten minutes.

library(domainome)
bench <- new.env()
for (file in c("common.R", "real-tables.R")) {
  source(system.file("bench", file, package = "domainome"), bench)
}

#' @param name String.
#' @return List: `x` and its `tree`.
named_table <- function(name) {
  folder <- system.file("extdata", "orthofinder", package = "domainome")
  suppressMessages(switch(
    name,
    orthofinder = list(x = read_domainome(folder), tree = read_tree(folder)),
    cogs = list(x = domainome::cogs, tree = domainome::prokaryote_tree),
    bench$real_table(name)
  ))
}

#' @param table List, from `named_table()`.
#' @return Numeric vector: without each of five random classes, the largest relative
#'   change in an ancestor's copies of the others.
shifts <- function(table) {
  fit <- function(x) suppressMessages(fit_history(x, table$tree))
  whole <- fit(table$x)
  set.seed(1)
  vapply(sample(ncol(table$x), 5), function(class) {
    others <- branch_changes(whole)$n - ancestral_sizes(whole, classes = class)$size
    max(abs(branch_changes(fit(table$x[, -class]))$n / others - 1))
  }, 1)
}

tables <- commandArgs(TRUE)
if (length(tables) == 0) {
  tables <- c(
    "orthofinder", "cogs", "mammals", "insects", "anopheles", "yeasts", "breadfruit",
    "legumes", "moths"
  )
}
for (name in tables) {
  cat(name, paste0(sort(round(100 * shifts(named_table(name)), 2)), "%"), "\n")
}
