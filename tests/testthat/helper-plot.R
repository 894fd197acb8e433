# The data of a plot's layers that use one geom, as ggplot2 will draw them.
drawn <- function(plot, geom) {
  wanted <- vapply(plot$layers, function(x) inherits(x$geom, geom), logical(1))
  ggplot2::ggplot_build(plot)$data[wanted]
}

expect_draws <- function(plot) {
  withr::local_pdf(NULL)
  testthat::expect_silent(print(plot))
}

# A fit in which the first class has exploded in the third genome.
planted_fit <- function(tips, tree = withr::with_seed(1, ape::rtree(tips))) {
  counts <- as.matrix(simulate(birth_death(0.05, 0.1, 0.1, 2, 1), 1, 1, tree, 150))
  counts[3, 1] <- 40
  fit_tree(as_domainome(counts), tree, fixed = list(root_dispersion = 1))
}
