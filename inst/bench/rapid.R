# The tests of classes, by both nulls: error rates, speed, and CAFE beside them.
#
#   DOMAINOME_DATA=FOLDER Rscript inst/bench/rapid.R [RESULTS]
#
# FOLDER/trees/mammals holds counts.tsv and tree.nwk. RESULTS is Base_family_results.txt
# from CAFE 5 on that table. It takes about two minutes.

library(domainome)
for (file in c("common.R", "real-tables.R")) {
  source(system.file("bench", file, package = "domainome"))
}

#' @param seed Number.
#' @return Matrix: how often each test rejects in a table whose classes have one speed.
one_speed <- function(seed) {
  set.seed(seed)
  tree <- ape::rphylo(c(6, 12, 24)[seed %% 3 + 1], 1, 0)
  pace <- runif(1, 0.1, 0.5) / max(ape::node.depth.edgelength(tree))
  model <- birth_death(0.1 * pace, 0.85 * pace, pace, root_mean = 1, root_dispersion = 2)
  x <- simulate(model, tree = tree, classes = 4000, min_copies = 2)
  history <- suppressMessages(fit_history(x, tree))
  tests <- list(
    "class_rates()" = class_rates(history),
    "against the table" = rapid_changes(history, against = "table"),
    "the same, by branch" = rapid_changes(history, by = "branch", against = "table"),
    "against their own speed" = rapid_changes(history)
  )
  t(vapply(tests, function(test) {
    c(
      "p < 0.05" = mean(test$p_value < 0.05), "p < 0.001" = mean(test$p_value < 0.001),
      "discoveries" = sum(test$p_adjusted <= 0.05)
    )
  }, numeric(3)))
}

cat("Means of 12 tables of 4,000 classes of one speed\n")
print(Reduce(`+`, lapply(1:12, one_speed)) / 12, digits = 2)

mammals <- real_table("mammals")
fit_mammals <- function() suppressMessages(fit_history(mammals$x, mammals$tree))
history <- fit_mammals()
on_branches <- function(against) {
  rapid_changes(history, by = "branch", level = 0.05, against = against)
}
times <- seconds(
  history = fit_mammals, speeds = function() class_rates(history),
  table = function() on_branches("table"), class = function() on_branches("class"),
  rounds = 3
)
is_fast <- class_rates(history)$p_adjusted <= 0.05
report(
  "The mammals: discoveries, and times over the history's",
  result("fast classes", sum(is_fast)),
  result("changes against the table", nrow(on_branches("table"))),
  result("changes against their own speed", nrow(on_branches("class"))),
  result("class_rates()", times["speeds"] / times["history"]),
  result("every branch, against the table", times["table"] / times["history"], most = 1),
  result("against their own speed", times["class"] / times["history"], most = 1)
)

for (path in commandArgs(TRUE)) {
  cafe <- utils::read.delim(path)
  is_cafes <- p.adjust(cafe$pvalue, "BH") <= 0.05
  cat("\nSignificant at a false-discovery rate of 5%, of the classes that CAFE keeps\n")
  print(table(fast = is_fast[match(cafe[[1]], colnames(mammals$x))], cafe = is_cafes))
}
