# Can single families be believed, and do the rates bear the loss of a genome?
#
#   DOMAINOME_DATA=FOLDER Rscript inst/bench/history-families.R
#
# FOLDER/trees/NAME holds counts.tsv and tree.nwk. It takes about five minutes.

library(domainome)
for (file in c("common.R", "real-tables.R")) {
  source(system.file("bench", file, package = "domainome"))
}

folder <- system.file("extdata", "orthofinder", package = "domainome")
tables <- c(
  suppressMessages(list(
    orthofinder = list(x = read_domainome(folder), tree = read_tree(folder)),
    cogs = list(x = cogs, tree = prokaryote_tree)
  )),
  sapply(simplify = FALSE, FUN = real_table, c(
    "mammals", "insects", "anopheles", "yeasts", "breadfruit", "legumes", "moths"
  ))
)

#' @param x A `domainome`.
#' @param tree A `phylo`.
#' @return A `domainome_history`.
quiet_history <- function(x, tree) suppressMessages(fit_history(x, tree))

#' Count the ancestors that a biologist would doubt, among the 1,000 largest classes
#' @param table List: `x` and its `tree`.
#' @return Named numeric vector. An ancestor is `low` if each of its genomes has eight
#'   copies or more, and its upper limit is under two thirds of the least; there are so
#'   many such `ancestors`. A class is `high` if some ancestor's lower limit is above
#'   every genome of the table. Of the classes that are `everywhere`, so many are more
#'   likely `absent` from the root than present.
doubtful_ancestors <- function(table) {
  history <- quiet_history(table$x, table$tree)
  largest <- utils::head(order(-class_summary(table$x)$total), 1000)
  sizes <- ancestral_sizes(history, classes = largest)
  by_node <- function(column) matrix(sizes[[column]], ncol = length(largest))
  tips <- seq_along(table$tree$tip.label)
  counts <- by_node("size_high")[tips, ]
  everywhere <- colSums(counts == 0) == 0
  least <- t(vapply(ape::prop.part(table$tree), function(below) {
    apply(counts[below, ], 2, min)
  }, counts[1, ]))
  c(
    low = sum(least >= 8 & by_node("size_high")[-tips, ] < 2 / 3 * least),
    ancestors = sum(least >= 8),
    high = sum(apply(by_node("size_low")[-tips, ], 2, max) > apply(counts, 2, max)),
    absent = sum(everywhere & by_node("present")[length(tips) + 1, ] < 0.5),
    everywhere = sum(everywhere)
  )
}

#' @inheritParams doubtful_ancestors
#' @return Named numeric vector: with each genome dropped from the classes of two copies
#'   or more, the largest factor by which a typical branch's rate changes.
dropped_factors <- function(table) {
  x <- table$x[, class_summary(table$x)$total >= 2]
  whole <- coef(quiet_history(x, table$tree))
  vapply(stats::setNames(nm = rownames(x)), function(genome) {
    part <- coef(quiet_history(x[rownames(x) != genome, ], table$tree))
    terms <- intersect(names(part), names(whole))
    max(vapply(c("gain[", "duplication[", "loss["), function(rate) {
      own <- terms[startsWith(terms, rate)]
      exp(abs(stats::median(log(part[own] / whole[own]))))
    }, 1))
  }, 1)
}

cat("Doubtful ancestors of the 1,000 largest classes\n")
print(t(vapply(tables, doubtful_ancestors, numeric(5))))
cat("\nThe largest change in a typical rate, without one genome\n")
for (name in c("orthofinder", "breadfruit")) {
  print(round(sort(dropped_factors(tables[[name]])), 2))
}
