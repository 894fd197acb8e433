#' Plot a class's copies against genome size
#'
#' Shows which genomes have unusually many or few copies of a class (a gene or domain
#' family). Each point is a genome. The line is the mean predicted by [fit_classes()],
#' and the band is the range expected to hold the central fraction `level` of genomes.
#'
#' Each genome is tested as in [unusual_classes()], against a fit that leaves out its
#' own count. It is marked as an outlier if its p-value is at most `1 - level`. These
#' p-values are not adjusted for multiple testing, so a few outliers are expected by
#' chance.
#' @param class Character vector of up to 36 classes, or their positions.
#' @param newdata A `domainome` or `NULL`: genomes to draw in place of the fitted ones.
#' @param level Number: the fraction of genomes that the band should hold.
#' @param labels Whole number: the most outliers to name in a panel.
#' @inheritParams unusual_classes
#' @return A ggplot. Its vertical axis is on the scale of `log(1 + count)`.
#' @examples
#' plot_class(fit_classes(cogs), c("COG0583", "COG1192"))
#' @export
plot_class <- function(fit, class, newdata = NULL, level = 0.95, labels = 8,
                       completeness = NULL) {
  check_shrunk(fit)
  if (missing(class)) fail("{.arg class} is missing, with no default.")
  at <- unique(locate(class, colnames(fit$data), "class"))
  if (!length(at) %in% 1:36) {
    fail("{.arg class} must pick from 1 to 36 classes, not {length(at)}.")
  }
  shares <- central_shares(level)
  judged <- judged_genomes(fit, newdata, completeness)
  titles <- class_titles(class_rows(fit$data, at), 68 %/% ceiling(sqrt(length(at))))
  titles <- factor(make.unique(titles), make.unique(titles))

  points <- test_cells(judge_block(fit, judged, seq_along(judged$z), classes = at))
  points <- points[order(points$p_value), ]
  points$n <- fit$n0 * exp(judged$z[points$genome])
  points$panel <- titles[match(points$class, at)]
  outlier <- points$p_value <= 1 - level
  kinds <- c("Consistent with the model", "Outlier")
  points$kind <- kinds[outlier + 1]
  points$label <- first_names(
    rownames(judged$x)[points$genome], outlier, labels, points$panel
  )
  n <- spread_sizes(range(points$n) * c(0.95, 1.05), 150)
  band <- cbind(predict_counts(fit, n, at, shares), panel = titles)
  layer <- function(geom, mapping, ...) geom(mapping, band, ..., inherit.aes = FALSE)
  ggplot2::ggplot(points, ggplot2::aes(.data$n, .data$observed, colour = .data$kind)) +
    layer(
      ggplot2::geom_ribbon, ggplot2::aes(.data$n, ymin = .data$lower, ymax = .data$upper),
      fill = plot_colours[1], alpha = 0.18
    ) +
    layer(
      ggplot2::geom_line, ggplot2::aes(.data$n, .data$expected),
      colour = plot_colours[1], linewidth = 0.8
    ) +
    outlier_points(kinds) +
    label_layer(points) +
    ggplot2::facet_wrap("panel", scales = "free_y", ncol = ceiling(sqrt(length(at)))) +
    ggplot2::scale_x_log10(labels = axis_labels) +
    # The transformation's argument is named differently in ggplot2 3.4 and 4.
    do.call(ggplot2::scale_y_continuous, c(
      rlang::set_names("log1p", transform_argument()),
      list(breaks = count_breaks, labels = axis_labels)
    )) +
    if (is_binary(fit$data)) {
      ggplot2::labs(x = "Classes in the genome", y = "Presence of the class")
    } else {
      ggplot2::labs(x = "Domains in the genome, n", y = "Copies of the class")
    }
}

#' @return String.
#' @noRd
transform_argument <- function() {
  intersect(c("transform", "trans"), names(formals(ggplot2::scale_y_continuous)))[1]
}

#' @param limits Numeric vector: the range of an axis of counts.
#' @return Numeric vector of round counts, spread on a logarithmic scale.
#' @noRd
count_breaks <- function(limits) {
  steps <- if (limits[2] < 60) c(1, 2, 5) else if (limits[2] < 3000) c(1, 3) else 1
  c(0, outer(steps, 10^(0:12)))
}

#' Draw a comparison of groups as a volcano plot
#'
#' Plots the p-value of each class (gene or domain family) against its effect size.
#' Classes that are significant at the false-discovery rate `level` are coloured, and
#' the most significant are named. If none is significant, those with the smallest
#' p-values are named. If several traits were tested, each gets a panel.
#' @param object The result of [compare_groups()].
#' @param level Number: the false-discovery rate.
#' @param labels Whole number: the most classes to name.
#' @param ... Not used.
#' @return A ggplot.
#' @examples
#' tests <- compare_groups(superfamilies, "superkingdom", nsim = 1e4, seed = 1)
#' autoplot(tests, labels = 4)
#' @export
autoplot.domainome_groups <- function(object, level = 0.05, labels = 8, ...) {
  check_no_dots(...)
  tests <- plotted_table(object, c("class", "effect", "p_value", "p_adjusted"))
  tests <- tests[order(tests$p_value, -abs(tests$effect)), ]
  found <- tests$p_adjusted <= check_level(level)
  kinds <- c("Other classes", paste0("False-discovery rate of ", 100 * level, "%"))
  tests$kind <- kinds[found + 1]
  traits <- unique(object[["trait"]][test_of(object)$several_traits %||% FALSE])
  tests$panel <- if (length(traits) > 1) factor(tests$trait, traits) else 1
  named <- found | !stats::ave(found, tests$panel, FUN = any)
  tests$label <- first_names(class_titles(tests, 32), named, labels, tests$panel)
  ggplot2::ggplot(
    tests, ggplot2::aes(.data$effect, -log10(.data$p_value), colour = .data$kind)
  ) +
    ggplot2::geom_vline(xintercept = 0, colour = "grey70") +
    outlier_points(kinds) +
    label_layer(tests) +
    (if (length(traits) > 1) ggplot2::facet_wrap("panel", scales = "free")) +
    ggplot2::scale_x_continuous(expand = ggplot2::expansion(0.15)) +
    ggplot2::scale_y_continuous(expand = ggplot2::expansion(c(0.02, 0.2))) +
    ggplot2::labs(x = "Effect on log(1 + count)", y = quote(-log[10] ~ "p"))
}

#' Plot how classes grow with the genome
#'
#' Plots the exponents from [class_scaling()]. The dashed line marks an exponent of 1,
#' at which a class makes up the same fraction of large and small genomes.
#'
#' Up to 40 classes or groups are drawn in order of exponent, each with its confidence
#' interval. If there are more, the exponents are plotted against the mean count, and
#' the classes whose intervals lie furthest from 1 are named.
#' @param object The result of [class_scaling()].
#' @param level Number: the confidence level.
#' @inheritParams autoplot.domainome_groups
#' @return A ggplot, of the classes that have an exponent.
#' @examples
#' autoplot(class_scaling(cogs, by = "category"))
#' @export
autoplot.domainome_scaling <- function(object, level = 0.95, labels = 8, ...) {
  check_no_dots(...)
  table <- plotted_table(object, c("class", "exponent", "std_error", "mean"))
  table$margin <- stats::qnorm(central_shares(level)[[2]]) * table$std_error
  axis <- "Exponent against genome size"
  if (nrow(table) <= 40) {
    table$title <- stats::reorder(make.unique(class_titles(table, 40)), table$exponent)
    return(
      ggplot2::ggplot(table, ggplot2::aes(.data$exponent, .data$title)) +
        ggplot2::geom_vline(xintercept = 1, colour = "grey50", linetype = 2) +
        ggplot2::geom_pointrange(
          ggplot2::aes(
            xmin = .data$exponent - .data$margin, xmax = .data$exponent + .data$margin
          ),
          colour = plot_colours[1], size = 0.25
        ) +
        theme_domainome() +
        ggplot2::labs(x = axis, y = NULL)
    )
  }
  table <- table[order(table$margin - abs(table$exponent - 1)), ]
  apart <- abs(table$exponent - 1) > table$margin
  kinds <- c("Interval holds 1", "Interval leaves out 1")
  table$kind <- kinds[apart + 1]
  table$label <- first_names(class_titles(table, 32), apart, labels)
  ggplot2::ggplot(table, ggplot2::aes(.data$mean, .data$exponent, colour = .data$kind)) +
    outlier_points(kinds) +
    ggplot2::geom_hline(yintercept = 1, colour = "grey20", linetype = 2) +
    label_layer(table) +
    ggplot2::scale_x_log10(labels = axis_labels) +
    ggplot2::labs(x = "Mean count in a genome", y = axis)
}

#' @param object A data frame, which the user may have cut down.
#' @param columns Character vector: what a plot needs.
#' @return Data frame of the rows that have all of those.
#' @noRd
plotted_table <- function(object, columns) {
  for (column in setdiff(columns, names(object))) {
    fail("{.arg object} has lost its column {.field {column}}.")
  }
  table <- as.data.frame(object)[stats::complete.cases(object[columns]), ]
  if (nrow(table) == 0) fail("{.arg object} has nothing to draw.")
  table
}
