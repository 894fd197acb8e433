# The speed of fit_pangenome() and its curve, on one thread.
#
#   DOMAINOME_DATA=FOLDER DOMAINOME_AUREUS=FOLDER Rscript inst/bench/pangenome.R
#
# A unit is the mammals' likelihood in plain R. pangenome-tables.R describes the second
# folder. The peers run if they are installed.

library(domainome)
for (file in c("common.R", "real-tables.R", "plain-pruning.R", "pangenome-tables.R")) {
  source(system.file("bench", file, package = "domainome"))
}

aureus <- aureus_table()
if (!is.null(aureus)) {
  mammals <- real_table("mammals")
  unit <- system.time(plain_likelihood(
    birth_death(1e-4, 0.002, 0.002, 1.5, 1), mammals, function(most) 0 * most + 150
  ))[["elapsed"]]
  drafts <- seq(0.9, 1, length.out = nrow(aureus$x))
  fit <- fit_pangenome(aureus$x)
  units <- seconds(
    plain = function() fit_pangenome(aureus$x),
    tree = function() fit_pangenome(aureus$x, aureus$tree),
    drafts = function() fit_pangenome(aureus$x, aureus$tree, drafts),
    curve = function() predict(fit, seq_len(2 * nobs(fit))), rounds = 2
  ) / unit
  report(
    sprintf("aureus, %d x %d, in units of %.1f s", nobs(fit), ncol(aureus$x), unit),
    result("the fit", units[["plain"]], most = 2),
    result("with the tree", units[["tree"]], most = 2),
    result("with the tree and completeness", units[["drafts"]], most = 2),
    result("both curves with limits, to twice the genomes", units[["curve"]])
  )
}

set.seed(1)
reuteri <- table_of("reuteri")
# vegan's default takes every pair of classes at every size, so it gets fewer genomes.
part <- reuteri[sample(nrow(reuteri), 20), ]
part <- part[, class_summary(part)$total > 0]
# Ours is the fit and both of its curves, with their limits.
ours <- seconds(
  part = function() predict(fit_pangenome(part)),
  whole = function() predict(fit_pangenome(reuteri))
)
counts <- list(part = as.matrix(part), whole = as.matrix(reuteri))

if (requireNamespace("vegan", quietly = TRUE)) {
  exact <- system.time(curve <- suppressWarnings(vegan::specaccum(counts$part)))
  shuffled <- system.time(vegan::specaccum(counts$whole, "random"))
  gap <- max(abs(curve$richness / predict(fit_pangenome(part))$classes - 1))
  report(
    "reuteri, times as fast as vegan's specaccum()",
    result("exact (its default), 20 genomes", exact[[3]] / ours[["part"]], least = 100),
    result("the largest relative gap between those curves", gap, most = 1e-10),
    result("100 shuffles, 207 genomes", shuffled[[3]] / ours[["whole"]], least = 100)
  )
}
if (requireNamespace("micropan", quietly = TRUE)) {
  heaps <- system.time(utils::capture.output(micropan::heaps(counts$whole)))
  report(
    "reuteri, times as fast as micropan's heaps()",
    result("100 shuffles (its default)", heaps[[3]] / ours[["whole"]], least = 100)
  )
}
