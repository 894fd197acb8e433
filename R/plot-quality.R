#' Draw genomes' completeness and surplus
#'
#' Draws the result of [genome_quality()]. Each genome has a point for its estimate and a
#' line between its confidence limits. The worst genomes come first: those with the most
#' copies missing or counted twice. A table of presence and absence cannot show surplus,
#' and gets no panel for it.
#' @param object A result of [genome_quality()], or some of its rows.
#' @param most Number of genomes to draw, at most.
#' @param ... Not used.
#' @return A ggplot.
#' @examples
#' group <- c("Eco", "Sty", "Ype", "Vch")
#' tree <- ape::keep.tip(prokaryote_tree, group)
#' autoplot(genome_quality(cogs[group, 1:300], tree))
#' @export
autoplot.domainome_quality <- function(object, most = 40, ...) {
  check_no_dots(...)
  columns <- c("genome", outer(quality_names, c("", "_low", "_high"), paste0))
  for (name in setdiff(columns, names(object))) {
    fail("{.arg object} lacks the column {.val {name}} of {.fn genome_quality}.")
  }
  if (nrow(object) == 0) fail("{.arg object} has no genomes.")
  worst <- utils::head(order(object$completeness - object$surplus), check_count(most))
  shown <- if (all(object$surplus_high == 0)) "completeness" else quality_names
  points <- do.call(rbind, lapply(shown, function(of) {
    column <- function(ending) object[[paste0(of, ending)]][worst]
    data.frame(
      genome = factor(object$genome[worst], rev(object$genome[worst])),
      of = tools::toTitleCase(of), share = column(""), low = column("_low"),
      high = column("_high")
    )
  }))
  # Each panel spans ten points at least, so that a good table looks good.
  panels <- tools::toTitleCase(quality_names)
  frame <- data.frame(of = panels, best = c(1, 0), least = c(0.9, 0.1))
  frame <- frame[seq_along(shown), ]
  ggplot2::ggplot(points, ggplot2::aes(.data$share, .data$genome, colour = .data$of)) +
    ggplot2::geom_vline(ggplot2::aes(xintercept = .data$best), frame, colour = "grey70") +
    ggplot2::geom_blank(ggplot2::aes(.data$least), frame, inherit.aes = FALSE) +
    ggplot2::geom_linerange(ggplot2::aes(xmin = .data$low, xmax = .data$high)) +
    ggplot2::geom_point(size = 1.8) +
    ggplot2::facet_wrap("of", scales = "free_x") +
    ggplot2::scale_x_continuous(labels = function(share) paste0(100 * share, "%")) +
    ggplot2::scale_y_discrete(guide = ggplot2::guide_axis(check.overlap = TRUE)) +
    ggplot2::scale_colour_manual(values = plot_colours[1:2], guide = "none") +
    ggplot2::labs(x = NULL, y = NULL, caption = if (length(worst) < nrow(object)) {
      paste("The worst", length(worst), "of", nrow(object), "genomes.")
    }) +
    theme_domainome(11) +
    ggplot2::theme(
      axis.text.y = ggplot2::element_text(size = min(10, max(5, 280 / length(worst)))),
      panel.spacing.x = ggplot2::unit(18, "pt")
    )
}
