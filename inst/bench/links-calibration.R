# How well linked_classes() ranks real pathways, how often it cries wolf, and what it
# misses. It takes two minutes.
#
#   DOMAINOME_DATA=FOLDER Rscript inst/bench/links-calibration.R

library(domainome)
bench <- new.env()
for (file in c("common.R", "real-tables.R", "link-tables.R")) {
  source(system.file("bench", file, package = "domainome"), bench)
}
options(domainome.threads = 2)
links_of <- function(...) suppressMessages(linked_classes(...))

tables <- lapply(setNames(nm = c("kegg", "gram", "thermoproteota")), bench$real_table)
tables$cogs <- list(x = cogs, tree = prokaryote_tree)
for (name in names(tables)) {
  table <- tables[[name]]
  terms <- bench$known_terms(name)
  classes <- bench$judged_classes(table$x, terms)
  links <- links_of(table$x, table$tree, classes, level = 1)
  pairs <- cbind(links$class, links$partner)
  shares_term <- tcrossprod(table(factor(terms$class, classes), terms$term))[pairs] > 0
  precision <- function(values) {
    true <- shares_term[order(-values)]
    mean((cumsum(true) / seq_along(true))[true])
  }
  found <- links$p_adjusted <= 0.05 & links$correlation > 0
  bench$report(
    paste(name, "- pairs that share a term, among", length(classes), "classes"),
    bench$result("by chance", mean(shares_term)),
    bench$result("average precision of cor()",
                 precision(cor(log1p(as.matrix(table$x)[, classes]))[pairs])),
    bench$result("of the correlation", precision(links$correlation)),
    bench$result("of the score", precision(links$score)),
    bench$result("links of attraction at 5%", sum(found)),
    bench$result("share of them with a term in common", mean(shares_term[found]))
  )
}

# Twenty classes get a follower, which differs in some genomes. Each of them is present in
# 8 or more separate runs of tips.
planted <- function(tree, given, wrong) {
  counts <- bench$unlinked_classes(tree, 2000)
  steps <- colSums(counts[-1, ] != counts[-nrow(counts), ])
  leaders <- counts[, sample(which(steps >= 15), 20)]
  followers <- abs(leaders - (runif(length(leaders)) < wrong))
  colnames(followers) <- paste0(colnames(leaders), "+")
  links <- links_of(as_domainome(cbind(counts, followers)), given)
  true <- sub("[+]", "", links$class) == sub("[+]", "", links$partner)
  c(found = sum(true), false = sum(!true))
}

unlinked <- function(tree, given) {
  links <- links_of(as_domainome(bench$unlinked_classes(tree, 1500)), given, level = 1)
  p <- links$p_value[links$score != 0]
  c(mean(p <= 0.05), mean(p <= 1e-4), any(links$p_adjusted <= 0.05))
}

set.seed(1)
trees <- list(
  cogs = prokaryote_tree, kegg = tables$kegg$tree, reuteri = bench$tree_of("reuteri")
)
for (name in names(trees)) {
  tree <- ape::read.tree(text = ape::write.tree(trees[[name]]))
  for (given in list(tree, NULL)) {
    null <- rowMeans(replicate(10, unlinked(tree, given)))
    power <- sapply(c(0.02, 0.1), function(wrong) {
      rowSums(replicate(5, planted(tree, given, wrong)))
    })
    bench$report(
      paste("Simulated on the tree of", name, if (is.null(given)) "- tree withheld"),
      bench$result("% of unlinked pairs with p <= 0.05", 100 * null[1], most = 5),
      bench$result("% with p <= 0.0001", 100 * null[2], most = 0.01),
      bench$result("of 10 such tables, those with a discovery", 10 * null[3], most = 2),
      bench$result("% of followers found, if 2% of genomes differ", power["found", 1]),
      bench$result("if 10% differ", power["found", 2]),
      bench$result("% of the discoveries that are false",
                   100 * sum(power["false", ]) / sum(power), most = 5)
    )
  }
}
