#' Plot a pangenome's curves and its spectrum
#'
#' Draws up to three panels. Two are accumulation curves: the number of classes, and the
#' size of the core, against the number of genomes. Their bands are the limits from
#' [predict()][predict.domainome_pangenome], and their lines are dashed beyond the number
#' of genomes in the table.
#'
#' The third is the frequency *spectrum*: how many classes are in exactly one genome, in
#' two, and so on. Its line is the fitted model. Where classes are few, neighbouring
#' points are averaged.
#'
#' If the fit grouped close relatives by a tree, the curves are drawn both for all genomes
#' and for one genome from each group. The spectrum is then for one genome from each
#' group, since the model was fitted to that.
#' @param object A `domainome_pangenome`.
#' @param type String: `"all"`, or one panel of `"classes"`, `"core"` and `"spectrum"`.
#' @param genomes Number of genomes at which the curves end; by default twice as many as
#'   the table has. The curves for groups are extended by the same factor.
#' @param level Number: the confidence level of the bands.
#' @param ... Not used.
#' @return A ggplot. For `"all"` it is a patchwork of the three.
#' @examples
#' autoplot(fit_pangenome(superfamilies))
#' @export
autoplot.domainome_pangenome <- function(object, type = "all", genomes = NULL,
                                         level = 0.95, ...) {
  check_no_dots(...)
  type <- check_choice(type, c("all", "classes", "core", "spectrum"))
  genomes <- check_count(genomes %||% (2 * nobs(object)), 2, arg = "genomes")
  check_level(level)
  if (type == "spectrum") {
    return(spectrum_panel(object))
  }
  curves <- pangenome_curves(object, genomes, level)
  if (type != "all") {
    return(curve_panel(curves, type))
  }
  panels <- patchwork::wrap_plots(
    curve_panel(curves, "classes"), curve_panel(curves, "core"), spectrum_panel(object),
    design = "AB\nCC", guides = "collect"
  )
  panels + patchwork::plot_annotation(
    subtitle = openness_words(object), theme = theme_domainome(11)
  )
}

#' @param fit A `domainome_pangenome`.
#' @inheritParams autoplot.domainome_pangenome
#' @return Data frame: the columns of `predict()`, each curve's `source`, and its number
#'   of `observed` genomes.
#' @noRd
pangenome_curves <- function(fit, genomes, level) {
  curve <- function(source, observed, distinct) {
    end <- ceiling(genomes * observed / nobs(fit))
    # Squares put more points where the curves bend most.
    sizes <- round(1 + (end - 1) * seq(0, 1, length.out = 200)^2)
    sizes <- sort(unique(c(sizes, min(observed, end))))
    cbind(predict(fit, sizes, level, distinct), source = source, observed = observed)
  }
  rbind(
    curve("All genomes", nobs(fit), FALSE),
    if (anyDuplicated(fit$group)) {
      curve("One of each group of relatives", max(fit$group), TRUE)
    }
  )
}

#' @param curves Data frame from `pangenome_curves()`.
#' @param type String: `"classes"` or `"core"`.
#' @return A ggplot.
#' @noRd
curve_panel <- function(curves, type) {
  curves[c("mean", "low", "high")] <- curves[paste0(type, c("", "_low", "_high"))]
  past <- curves$genomes - curves$observed
  ggplot2::ggplot(curves) +
    ggplot2::aes(.data$genomes, .data$mean, colour = .data$source) +
    ggplot2::geom_ribbon(
      ggplot2::aes(ymin = .data$low, ymax = .data$high, fill = .data$source),
      colour = NA, alpha = 0.2, show.legend = FALSE
    ) +
    ggplot2::geom_line(data = curves[past <= 0, ]) +
    (if (any(past > 0)) ggplot2::geom_line(data = curves[past >= 0, ], linetype = 2)) +
    ggplot2::geom_point(data = curves[past == 0, ]) +
    ggplot2::scale_x_continuous(breaks = whole_breaks, labels = axis_labels) +
    ggplot2::scale_y_continuous(labels = axis_labels) +
    ggplot2::expand_limits(y = 0) +
    ggplot2::labs(
      x = "Genomes",
      y = if (type == "core") "Classes in every genome" else "Classes in any genome"
    ) +
    source_style(unique(curves$source))
}

#' @param limits Numeric vector of two.
#' @return Numeric vector: round numbers between them, and no fractions.
#' @noRd
whole_breaks <- function(limits) {
  breaks <- pretty(limits, 4)
  breaks[is_whole(breaks)]
}

#' @inheritParams pangenome_curves
#' @return A ggplot.
#' @noRd
spectrum_panel <- function(fit) {
  growth <- fit$growth$distinct
  genomes <- max(fit$group)
  law <- data.frame(
    genomes = growth$rare$events, classes = exp(law_log_means(growth$rare, genomes))
  )
  points <- binned_frequencies(growth$tally$spectrum)
  points$is_fitted <- points$genomes >= min(law$genomes) &
    points$genomes <= max(law$genomes)
  # The tail of a closed law falls far below anything that can be seen.
  law <- law[law$classes >= min(points$classes) / 10, ]
  unit <- if (anyDuplicated(fit$group)) "Groups of relatives" else "Genomes"
  ggplot2::ggplot(points, ggplot2::aes(.data$genomes, .data$classes)) +
    ggplot2::geom_point(ggplot2::aes(shape = .data$is_fitted), colour = "grey20") +
    ggplot2::geom_line(data = law, colour = plot_colours[2], linewidth = 0.7) +
    ggplot2::scale_shape_manual(values = c("TRUE" = 16, "FALSE" = 1), guide = "none") +
    number_axes(log = TRUE) +
    ggplot2::labs(
      x = paste(unit, "that have a class"), y = "Classes",
      subtitle = "The line is the model, fitted to the filled points."
    ) +
    theme_domainome() +
    ggplot2::theme(plot.subtitle = ggplot2::element_text(size = ggplot2::rel(0.8)))
}

#' Average a spectrum in bins that widen from both ends, where its peaks are
#' @param spectrum Double vector: the classes in 1, 2, ... genomes.
#' @return Data frame: the mean `genomes` and `classes` of each bin that has a class.
#' @noRd
binned_frequencies <- function(spectrum) {
  genomes <- seq_along(spectrum)
  bin <- round(8 * log(genomes / rev(genomes)))
  means <- rowsum(cbind(genomes, classes = spectrum), bin) / c(table(bin))
  data.frame(means[means[, "classes"] > 0, , drop = FALSE], row.names = NULL)
}
