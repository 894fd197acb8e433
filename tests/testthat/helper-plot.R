# The data of a plot's layers that use one geom, as ggplot2 will draw them.
drawn <- function(plot, geom) {
  wanted <- vapply(plot$layers, function(x) inherits(x$geom, geom), logical(1))
  ggplot2::ggplot_build(plot)$data[wanted]
}

expect_draws <- function(plot) {
  withr::local_pdf(NULL)
  testthat::expect_silent(print(plot))
}
