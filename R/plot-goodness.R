#' Plot the genomes that depart from a model
#'
#' Plots each genome's standardised deviation from the model against its size, with a
#' panel for each statistic of [goodness_of_fit()]. Genomes near 0 agree with the model.
#' Outliers are coloured, and the most extreme are named.
#'
#' For a fit on a tree, the points are the statistics of the real table. They are drawn
#' over a band that holds 95% of the simulated tables.
#' @param object The result of [goodness_of_fit()].
#' @param level Number: an outlier has an adjusted p-value of at most `1 - level`.
#' @param labels Whole number: the most outliers to name in a panel.
#' @param ... Not used.
#' @return A ggplot.
#' @examples
#' autoplot(goodness_of_fit(fit_model(superfamilies), nsim = 200, seed = 1))
#' @export
autoplot.domainome_goodness <- function(object, level = 0.95, labels = 8, ...) {
  check_no_dots(...)
  tests <- as.data.frame(object)
  tests$statistic <- factor(tests$statistic, unique(tests$statistic))
  tests <- tests[order(-abs(tests$z)), ]
  is_outlier <- tests$p_adjusted <= 1 - check_level(level)
  kinds <- c("Consistent with the model", "Outlier")
  tests$kind <- kinds[is_outlier + 1]
  tests$label <- first_names(tests$genome, is_outlier, labels, tests$statistic)
  ggplot2::ggplot(tests, ggplot2::aes(.data$n, .data$z, colour = .data$kind)) +
    ggplot2::geom_hline(yintercept = 0, colour = "grey70") +
    outlier_points(kinds) +
    label_layer(tests) +
    ggplot2::facet_wrap("statistic", scales = "free_y") +
    ggplot2::scale_x_log10(labels = axis_labels, expand = ggplot2::expansion(0.11)) +
    ggplot2::scale_y_continuous(expand = ggplot2::expansion(0.11)) +
    ggplot2::labs(x = "Domains in the genome, n", y = "Standardised deviation")
}

#' @rdname autoplot.domainome_goodness
#' @export
autoplot.domainome_tree_goodness <- function(object, level = 0.95, labels = 8, ...) {
  check_no_dots(...)
  tests <- as.data.frame(object)
  titles <- c(
    n = "Copies in each genome, by rank", classes = "Classes in each genome, by rank",
    occurrence = "Classes, by number of genomes",
    total = "Classes, by total copies (log 2)"
  )
  if (has_only_presence(tests)) {
    tests <- tests[tests$statistic != "n", ]
    titles[["total"]] <- "Classes, by number of genomes (log 2)"
  }
  rank <- stats::ave(tests$observed, tests$statistic, FUN = function(observed) {
    rank(observed, ties.method = "first")
  })
  place <- ifelse(tests$statistic == "total", log2(pmax(tests$from, 0.5)), tests$from)
  tests$place <- ifelse(is.na(tests$genome), place, rank)
  tests$statistic <- factor(tests$statistic, names(titles), titles)
  tests <- tests[order(-abs(tests$z)), ]
  is_outlier <- tests$p_adjusted <= 1 - check_level(level)
  kinds <- c("Observed", "Observed, and an outlier")
  tests$kind <- kinds[is_outlier + 1]
  named <- is_outlier & !is.na(tests$genome)
  tests$label <- first_names(tests$genome, named, labels, tests$statistic)
  band <- "Simulated: mean and 95%"
  ggplot2::ggplot(tests, ggplot2::aes(.data$place, .data$observed, colour = .data$kind)) +
    ggplot2::geom_ribbon(
      ggplot2::aes(ymin = .data$low, ymax = .data$high, fill = band), colour = NA
    ) +
    ggplot2::geom_line(ggplot2::aes(y = .data$expected), colour = plot_colours[1]) +
    outlier_points(kinds) +
    label_layer(tests) +
    ggplot2::scale_fill_manual(
      NULL, values = "#B9DAEE",
      guide = ggplot2::guide_legend(override.aes = list(shape = NA))
    ) +
    ggplot2::facet_wrap("statistic", scales = "free", ncol = 2) +
    ggplot2::scale_x_continuous(breaks = function(ends) unique(round(pretty(ends)))) +
    ggplot2::scale_y_sqrt(labels = axis_labels, expand = ggplot2::expansion(0.08)) +
    ggplot2::labs(x = NULL, y = "Number, on a square-root scale")
}

#' @param tests Data frame: [goodness_of_fit()] of a fit on a tree.
#' @return Logical: are each genome's copies its classes, in the table and as simulated?
#' @noRd
has_only_presence <- function(tests) {
  of <- function(name) c(tests[tests$statistic == name, c("observed", "expected")])
  any(tests$statistic == "n") && identical(of("n"), of("classes"))
}
