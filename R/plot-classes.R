#' Plot genomes, with models laid over them
#'
#' `plot_classes()` plots each genome's number of classes (gene or domain families)
#' against its size, to show how well models describe the genomes. [plot_spectrum()]
#' plots the sizes of the classes, and [plot_occurrence()] how widespread they are.
#' `autoplot()` of a table or a fit draws any of the three.
#'
#' Each model is drawn as a line in a band. The line is the model's exact mean if that
#' is known, and otherwise the approximation from [mean_field()]. The band holds the
#' central fraction `level` of simulated genomes. Fits may come from [fit_model()] or
#' [fit_classes()].
#' @param x,object A `domainome`; or a fit, which is drawn with the genomes that it was
#'   fitted to.
#' @param ... Models, fits or more `domainome`s, such as simulated ones. If these
#'   arguments are named, the names appear in the legend. `autoplot()` also passes other
#'   arguments on to the plotting function.
#' @param by String or `NULL`: a column of the genomes' metadata, shown by the
#'   points' shape.
#' @param log Logical: logarithmic axes?
#' @param level Number: the fraction of simulated genomes inside a band.
#' @param nsim Number of replicates simulated for each model's band; 0 for no band.
#' @inheritParams simulate.domainome_model
#' @param type String: which plot to draw; `"classes"`, `"spectrum"` or `"occurrence"`.
#' @return A ggplot.
#' @examples
#' fit <- fit_model(superfamilies)
#' plot_classes(superfamilies, fit, simulate(fit, seed = 1))
#' autoplot(fit, type = "spectrum")
#' @export
plot_classes <- function(x, ..., by = NULL, log = FALSE, level = 0.95,
                         nsim = 400, seed = 1) {
  sources <- plot_sources(x, list(...))
  points <- by_source(sources$genomes, function(genomes) {
    table <- genome_summary(genomes)
    table[intersect(c("genome", "n", "classes", by), names(table))]
  })
  n <- spread_sizes(pmin(ceiling(range(points$n) * c(0.8, 1.04)), 1e12), 60)
  line <- by_source(sources$models, function(model) {
    data.frame(n = n, classes = model$classes(n))
  })
  band <- if (check_count(nsim, 0) > 0) {
    by_source(sources$models, function(model) {
      data.frame(n = n, model$band(n, level, nsim, seed))
    })
  }
  layers <- model_layers(band, line, "n")
  ggplot2::ggplot(
    points, ggplot2::aes(.data$n, .data$classes, colour = .data$source)
  ) +
    layers +
    genome_points(points, sources$genomes[[1]], by) +
    number_axes(check_flag(log)) +
    source_style(sources$labels) +
    axis_titles("classes")
}

#' The points of genomes, shaped by a column of metadata
#' @param points Data frame.
#' @param x A `domainome`, which must have that column.
#' @param by String or `NULL`.
#' @return List of ggplot2 components.
#' @noRd
genome_points <- function(points, x, by) {
  alpha <- if (nrow(points) > 500) 0.3 else 0.85
  if (is.null(by)) {
    return(ggplot2::geom_point(alpha = alpha))
  }
  check_choice(by, names(x$genomes))
  list(
    ggplot2::geom_point(ggplot2::aes(shape = factor(.data[[by]])), alpha = alpha),
    ggplot2::scale_shape_manual(
      name = by, values = rep_len(c(17, 16, 15, 0:14), nrow(points)),
      breaks = levels(factor(points[[by]])), na.value = 1
    )
  )
}

#' @rdname plot_classes
#' @export
autoplot.domainome <- function(object, ..., type = "classes") {
  plots <- list(
    classes = plot_classes, spectrum = plot_spectrum,
    occurrence = plot_occurrence
  )
  plots[[check_choice(type, names(plots))]](object, ...)
}

#' @rdname plot_classes
#' @export
autoplot.domainome_fit <- autoplot.domainome

#' @rdname plot_classes
#' @export
autoplot.domainome_classes <- autoplot.domainome
