#' Plot the sizes of classes
#'
#' Plots the *spectrum*: how many classes (gene or domain families) have one copy, two
#' copies and so on. Both axes are logarithmic, so a power law is a straight line. Sizes
#' above 8 are grouped in bins that widen with size, and each bin's count is divided by
#' its width. With several genomes, the large points are the mean, and the faint points
#' are the individual genomes.
#'
#' A model is drawn as a line, for class sizes up to 2,000. The line is the model's mean
#' over genomes of the same sizes as those in `x` (or, for a large table, 64 quantiles
#' of those sizes). The band shows how much such a mean varies: it holds the central
#' fraction `level` of the means of `nsim` simulated sets of genomes.
#' @inheritParams plot_classes
#' @param x A `domainome`; or a fit, which is drawn with the genomes that it was fitted
#'   to.
#' @param ... Models, fits or more `domainome`s. If these arguments are named, the names
#'   appear in the legend.
#' @param cumulative Logical: draw the number of classes of each size or larger?
#' @param power_law Logical: add the power law that [spectrum_exponent()] fits to each
#'   genome of `x`? With more than one genome, this needs `facet = TRUE`.
#' @param facet Logical: give each genome a panel?
#' @param level Number: the fraction of simulated sets inside a band.
#' @param nsim Number of simulated sets of genomes for each model; 0 for no band.
#' @return A ggplot.
#' @examples
#' plot_spectrum(superfamilies, fit_model(superfamilies))
#' plot_spectrum(cogs[c("Mge", "Eco"), ], cumulative = TRUE, facet = TRUE)
#' @export
plot_spectrum <- function(x, ..., cumulative = FALSE, facet = FALSE, power_law = FALSE,
                          level = 0.95, nsim = 200, seed = 1) {
  sources <- plot_sources(x, list(...))
  largest <- max(vapply(sources$genomes, function(x) max(x$counts@x), 1))
  bins <- spectrum_bins(largest, check_flag(cumulative))
  n <- genome_sizes(sources$genomes[[1]])
  if (check_flag(facet)) {
    if (length(n) > 100) fail("{.arg facet} draws at most 100 genomes.")
    panels <- rlang::set_names(as.list(n), rownames(sources$genomes[[1]]))
  } else {
    panels <- list(all = representative_sizes(n))
  }
  by_panel <- function(model, tabulate, ...) {
    do.call(rbind, Map(function(n, genome) {
      cbind(tabulate(model, n, bins, ...), genome = genome)
    }, panels, names(panels)))
  }
  single <- by_source(sources$genomes, spectrum_points, bins)
  main <- if (facet) single else mean_points(single)
  floor <- min(main$classes[main$classes > 0]) / 2
  line <- by_source(sources$models, by_panel, spectrum_line)
  if (check_flag(power_law)) {
    if (!facet && length(n) > 1) fail("{.arg power_law} needs {.code facet = TRUE}.")
    line <- rbind(power_law_lines(sources$genomes[[1]], bins), line)
    sources$labels <- c(sources$labels, "Power law")
  }
  band <- if (check_count(nsim, 0) > 0) {
    by_source(sources$models, by_panel, spectrum_band, level, nsim, seed)
  }
  shown <- function(table) {
    if (!is.null(table)) clip_spectrum(table, floor, unique(single$genome))
  }
  layers <- model_layers(shown(band), shown(line), "size")
  ggplot2::ggplot(
    shown(main), ggplot2::aes(.data$size, .data$classes, colour = .data$source)
  ) +
    layers$band +
    (if (nrow(main) < nrow(single)) {
      ggplot2::geom_point(data = shown(single), size = 0.5, alpha = 0.12)
    }) +
    layers$line +
    ggplot2::geom_point(size = if (facet) 1 else 1.8) +
    (if (facet) ggplot2::facet_wrap("genome")) +
    number_axes(log = TRUE) +
    source_style(sources$labels) +
    axis_titles(if (cumulative) "cumulative" else "spectrum")
}

#' Bins of class size that widen by about a quarter each
#' @param largest Number: the largest class.
#' @param cumulative Logical.
#' @return List: `edges`, the `size` to draw each bin at, and `cumulative`.
#' @noRd
spectrum_bins <- function(largest, cumulative) {
  edges <- unique(c(1:8, round(8 * 1.26^(1:160))))
  edges <- edges[seq_len(max(which(edges >= largest)[1], 2))]
  first <- c(0, edges[-length(edges)]) + 1
  list(
    edges = edges, size = if (cumulative) first else sqrt(first * edges),
    cumulative = cumulative
  )
}

#' What is drawn for each bin
#' @param counts Numeric matrix: a row for each genome, a column for each bin
#'   and one for the sizes above them.
#' @param bins List from `spectrum_bins()`.
#' @return Numeric matrix with a row for each bin and a column for each genome.
#' @noRd
bin_heights <- function(counts, bins) {
  kept <- seq_along(bins$edges)
  if (bins$cumulative) {
    outer(kept, seq_len(ncol(counts)), `<=`) %*% t(counts)
  } else {
    t(counts[, kept, drop = FALSE]) / diff(c(0, bins$edges))
  }
}

#' @param x A `domainome`.
#' @param bins List from `spectrum_bins()`.
#' @return Data frame: `genome`, `size`, `classes`.
#' @noRd
spectrum_points <- function(x, bins) {
  data.frame(
    genome = rep(rownames(x), each = length(bins$size)), size = bins$size,
    classes = c(bin_heights(binned_summaries(x, bins$edges)$bins, bins))
  )
}

#' @param points Data frame: `source`, `size`, `classes`.
#' @return Data frame of the means over genomes.
#' @noRd
mean_points <- function(points) {
  means <- stats::aggregate(points["classes"], points[c("size", "source")], mean)
  cbind(means, genome = "all")
}

#' @param model List from `as_overlay()`.
#' @param n Numeric vector of genome sizes.
#' @param bins List from `spectrum_bins()`.
#' @return Data frame: `size`, `classes`.
#' @noRd
spectrum_line <- function(model, n, bins) {
  size <- seq_len(min(max(bins$edges), 2000))
  classes <- colMeans(model$spectrum(n, size))
  if (bins$cumulative) {
    classes <- mean(model$classes(n)) - cumsum(classes) + classes
  }
  data.frame(size = size, classes = classes)
}

#' @inheritParams spectrum_line
#' @inheritParams plot_classes
#' @return Data frame: `size`, `lower`, `upper`.
#' @noRd
spectrum_band <- function(model, n, bins, level, nsim, seed) {
  genomes <- model$bins(n, nsim, seed, bins$edges)
  sets <- rowsum(genomes, rep(seq_len(nsim), each = length(n)))
  heights <- bin_heights(sets / length(n), bins)
  data.frame(size = bins$size, central_range(heights, check_level(level)))
}

#' @param x A `domainome`.
#' @param bins List from `spectrum_bins()`.
#' @return Data frame: `genome`, `size`, `classes`, `source`.
#' @noRd
power_law_lines <- function(x, bins) {
  fits <- stats::na.omit(spectrum_exponent(x)[c("genome", "exponent", "cutoff", "scale")])
  size <- spread_sizes(c(1, max(bins$edges)), 60)
  fits <- fits[rep(seq_len(nrow(fits)), each = length(size)), ]
  above <- function(j) fits$scale * j^(1 - fits$exponent) * exp(-j / fits$cutoff)
  data.frame(
    genome = fits$genome, size = rep_len(size, nrow(fits)),
    classes = above(size) - if (bins$cumulative) 0 else above(size + 1),
    source = rep("Power law", nrow(fits))
  )
}

#' Keep what a logarithmic axis can show
#' @param table Data frame of points, a line or a band.
#' @param floor Number: the lowest value drawn.
#' @param genomes Character vector: the order of the panels.
#' @return Data frame.
#' @noRd
clip_spectrum <- function(table, floor, genomes) {
  table$genome <- factor(table$genome, genomes)
  if (is.null(table$upper)) {
    return(table[table$classes >= floor, ])
  }
  table$lower <- pmax(table$lower, floor)
  table[table$upper >= floor, ]
}
