#' Plot averages over simulated genomes
#'
#' Plots a result of [simulate_ensemble()]. The solid line is the mean over the
#' replicates, and the band extends one standard deviation to each side. The dashed line
#' is the model's theoretical mean: exact if that is known, and otherwise from
#' [mean_field()].
#'
#' The spectrum is binned as in [plot_spectrum()], and has no band. For `"score"`, the
#' dashed line lies below the simulations, because the mean field gives each class the
#' mean score of its kind, universal or contextual (see [class_pool()]).
#' @param object A `domainome_ensemble`, from [simulate_ensemble()].
#' @param type String: which table to plot; `"classes"`, `"spectrum"` (at up to five of
#'   the genome sizes), `"occurrence"` or `"score"`.
#' @param ... Not used.
#' @return A ggplot.
#' @examples
#' model <- crp_weighted_loss(0.32, 50, 0.2)
#' ensemble <- simulate_ensemble(model, n = 500 * 1:10, nsim = 50, seed = 1)
#' autoplot(ensemble)
#' autoplot(ensemble, type = "spectrum")
#' @export
autoplot.domainome_ensemble <- function(object, type = "classes", ...) {
  check_no_dots(...)
  table <- as.data.frame(object, type = type)
  if (type == "spectrum") {
    return(plot_ensemble_spectrum(table, object$model))
  }
  table$theory <- switch(type,
    classes = mean_classes(object$model, table$n),
    score = mean_field(object$model, table$n)$log_score
  )
  table$sd[is.na(table$sd)] <- 0
  range <- if (type == "occurrence") 0:1 else c(-Inf, Inf)
  table$lower <- pmax(table$mean - table$sd, range[1])
  table$upper <- pmin(table$mean + table$sd, range[2])
  band <- ggplot2::aes(ymin = .data$lower, ymax = .data$upper)
  ggplot2::ggplot(table, ggplot2::aes(.data[[names(table)[1]]], .data$mean)) +
    ggplot2::geom_ribbon(band, fill = plot_colours[1], alpha = 0.18) +
    (if (nrow(table) > 1) {
      ensemble_lines(table, colour = plot_colours[1])
    } else {
      ggplot2::geom_pointrange(band, colour = plot_colours[1])
    }) +
    number_axes(log = FALSE) +
    theme_domainome() +
    axis_titles(type)
}

#' @param table Data frame: an ensemble's spectrum.
#' @param model A `domainome_model`.
#' @return A ggplot.
#' @noRd
plot_ensemble_spectrum <- function(table, model) {
  n <- sort(unique(table$n))
  n <- n[unique(round(seq(1, length(n), length.out = 5)))]
  size <- seq_len(max(table$size))
  bins <- spectrum_bins(max(size), FALSE)
  bin <- findInterval(size, bins$edges, left.open = TRUE) + 1
  whole <- seq_len(sum(bins$edges <= max(size)))
  means <- matrix(table$mean, length(size))[, match(n, table$n[table$size == 1])]
  per_size <- function(classes) c((rowsum(classes, bin) / tabulate(bin))[whole, ])
  table <- data.frame(
    n = rep(n, each = length(whole)), size = bins$size[whole],
    mean = per_size(means),
    theory = per_size(t(mean_spectrum(model, n, size)))
  )
  table <- table[table$mean > 0 & table$theory > 0, ]
  table$n <- factor(table$n, n, format_count(n))
  ggplot2::ggplot(table, ggplot2::aes(.data$size, .data$mean, colour = .data$n)) +
    ensemble_lines(table) +
    scale_colour_domainome() +
    number_axes(log = TRUE) +
    theme_domainome() +
    axis_titles("spectrum")
}

#' @param table Data frame, perhaps with a column `theory`.
#' @param ... Arguments of the mean's `geom_line()`.
#' @return List of ggplot2 layers.
#' @noRd
ensemble_lines <- function(table, ...) {
  list(
    ggplot2::geom_line(..., linewidth = 0.7),
    if (!is.null(table$theory)) {
      ggplot2::geom_line(
        ggplot2::aes(y = .data$theory, group = if (is.factor(.data$n)) .data$n else 1),
        colour = "grey10", linetype = "dashed", linewidth = 0.4
      )
    }
  )
}
