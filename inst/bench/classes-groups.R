# False discoveries and power of compare_groups(), on the tree of 216
# Thermoproteota. Each trait takes a second or two.
#
#   DOMAINOME_DATA=<folder> Rscript inst/bench/classes-groups.R [TRAITS]

library(domainome)
bench <- new.env()
source(system.file("bench", "common.R", package = "domainome"), bench)
source(system.file("bench", "real-tables.R", package = "domainome"), bench)

x <- bench$table_of("thermoproteota")
if (is.null(x)) quit()
tree <- bench$tree_of("thermoproteota")
counts <- as.matrix(x)
traits <- as.numeric(c(commandArgs(TRUE), 20)[1])
# Enough for a lone class to be a discovery.
nsim <- 21 * ncol(x)

# Half the traits change in proportion to branch length, and half on any branch alike.
draw_trait <- function(index, changes) {
  bench$random_trait(tree, changes, if (index %% 2 == 1) tree$edge.length)[rownames(x)]
}
compare <- function(x, by) suppressWarnings(compare_groups(x, by, tree, nsim = nsim))

meaningless <- function(index, changes) {
  tests <- compare(x, draw_trait(index, changes))
  c(any(tests$p_adjusted <= 0.05), mean(tests$p_value <= 0.05))
}

# Genomes with the trait gain a Poisson number of copies of ten classes for each mean.
gains <- c(0.5, 1, 2)
planted <- function(index, changes) {
  trait <- draw_trait(index, changes)
  at <- sample(which(colMeans(counts > 0) > 0.1), 30)
  means <- outer(trait, rep(gains, each = 10))
  counts[, at] <- counts[, at] + rpois(length(means), means)
  tests <- compare(as_domainome(counts), trait)
  colMeans(matrix(names(at) %in% tests$class[tests$p_adjusted <= 0.05], 10))
}

set.seed(1)
for (changes in c(8, 40)) {
  null <- 100 * rowMeans(sapply(seq_len(traits), meaningless, changes))
  power <- 100 * rowMeans(sapply(seq_len(ceiling(traits / 5)), planted, changes))
  bench$report(
    paste(traits, "traits that change", changes, "times"),
    bench$result("% of meaningless traits with any discovery", null[1], most = 10),
    bench$result("% of their classes with p <= 0.05", null[2]),
    do.call(rbind, Map(bench$result, paste("% found, with", gains, "copies more"), power))
  )
}

# A run of 4,000 traits must extrapolate where a long run can count.
trait <- draw_trait(1, 40)
at <- sample(which(colMeans(counts > 0) > 0.1), 100)
means <- outer(trait, runif(100, 0.2, 0.6))
counts[, at] <- counts[, at] + rpois(length(means), means)
p <- sapply(c(4e3, 4e6), function(nsim) {
  tests <- compare_groups(as_domainome(counts), trait, tree, nsim = nsim)
  tests$p_class[match(names(at), tests$class)]
})
counted <- p[, 1] < 1 / 4001 & p[, 2] > 1 / 4e6
ratios <- quantile(p[counted, 1] / p[counted, 2], c(0.1, 0.5, 0.9))
bench$report(
  paste("Extrapolated p-values over counted ones, for", sum(counted), "classes"),
  do.call(rbind, Map(bench$result, paste("quantile", names(ratios)), ratios))
)
