#' Plot how widespread classes are
#'
#' The share of genomes that have each class, against the class's rank.
#'
#' A model's classes have no names to share between histories, so a model is
#' drawn as in the paper: one history stands for common descent, and is read at
#' the sizes of the genomes in `x`. The line is the mean over `nsim` histories,
#' and the band one standard deviation.
#' @inheritParams plot_spectrum
#' @param nsim Number of simulated histories for each model.
#' @return A ggplot.
#' @examples
#' plot_occurrence(superfamilies, crp(0.32, 50))
#' @export
plot_occurrence <- function(x, ..., nsim = 100, seed = 1) {
  sources <- plot_sources(x, list(...))
  observed <- by_source(sources$genomes, function(genomes) {
    classes <- class_summary(genomes)
    classes[classes$occurrence > 0, c("rank", "occurrence")]
  })
  n <- genome_sizes(sources$genomes[[1]])
  modelled <- by_source(sources$models, occurrence_curve, n, nsim, seed)
  ggplot2::ggplot(
    observed, ggplot2::aes(.data$rank, .data$occurrence, colour = .data$source)
  ) +
    model_layers(modelled, modelled, "rank") +
    ggplot2::geom_line(linewidth = 0.8) +
    number_axes(log = FALSE) +
    ggplot2::expand_limits(y = 0:1) +
    source_style(sources$labels) +
    ggplot2::labs(x = "Rank of the class", y = "Share of genomes with the class")
}

#' @param model A `domainome_model`.
#' @param n Numeric vector of genome sizes.
#' @inheritParams plot_occurrence
#' @return Data frame: `rank`, `occurrence`, `lower`, `upper`.
#' @noRd
occurrence_curve <- function(model, n, nsim, seed) {
  # Without loss, a history has its class of rank r wherever it has r classes.
  classes <- matrix(simulate_summaries(model, n, nsim, seed)$classes, length(n))
  rank <- seq_len(max(classes))
  shares <- vapply(rank, function(r) colMeans(classes >= r), numeric(nsim))
  occurrence <- colMeans(shares)
  spread <- apply(shares, 2, stats::sd)
  data.frame(
    rank = rank, occurrence = occurrence,
    lower = pmax(occurrence - spread, 0), upper = pmin(occurrence + spread, 1)
  )
}
