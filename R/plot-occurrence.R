#' Plot how widespread classes are
#'
#' Plots the *occurrence* of each class (gene or domain family): the fraction of genomes
#' that have it. Classes are ranked from the most to the least widespread. For a model,
#' the line is the mean over `nsim` replicates, and the band extends one standard
#' deviation to each side.
#'
#' How a model's genomes come to share classes depends on the model:
#' * In most models classes have no names, so separately simulated genomes cannot share
#'   them. As in Angelini et al. (2010), one genome is therefore grown, and recorded at
#'   the sizes of the genomes in `x`. These stages stand in for genomes related by
#'   descent.
#' * With a finite [class_pool()] or a fit from [fit_classes()], classes do have names,
#'   and the genomes are simulated independently.
#' * With a fit from [fit_turnover()], related genomes are simulated along its tree.
#' @inheritParams plot_spectrum
#' @param nsim Number of replicates for each model.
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
    axis_titles("occurrence")
}

#' @param model List from `as_overlay()`.
#' @param n Numeric vector of genome sizes.
#' @inheritParams plot_occurrence
#' @return Data frame: `rank`, `occurrence`, `lower`, `upper`.
#' @noRd
occurrence_curve <- function(model, n, nsim, seed) {
  curve <- model$occurrence(n, nsim, seed)
  data.frame(
    rank = curve$rank, occurrence = curve$mean,
    lower = pmax(curve$mean - curve$sd, 0, na.rm = TRUE),
    upper = pmin(curve$mean + curve$sd, 1, na.rm = TRUE)
  )
}
