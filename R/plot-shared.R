#' Draw shared classes as an UpSet plot
#'
#' Shows how many classes (gene or domain families) each combination of genomes or
#' groups shares. Each bar counts the classes that are in all the genomes or groups
#' marked below it, and in no other. The bars on the right give the total number of
#' classes in each genome or group.
#'
#' Only the combinations with the most classes are drawn, and the caption says how many
#' classes are left out. If there are more genomes or groups than `rows`, only those
#' that best distinguish the bars get a row. A last row then says how many of the others
#' have each bar's classes. Bars are never merged: each stands for one value of
#' `shared_by`.
#' @param object A table from [shared_classes()], or some of its rows.
#' @param bars Number: the most combinations to draw.
#' @param rows Number: the most genomes or groups to name.
#' @param ... Not used.
#' @return A ggplot.
#' @examples
#' shared <- shared_classes(cogs[c("Eco", "Sty", "Ype", "Buc", "Vch"), ])
#' autoplot(shared)
#' autoplot(subset(shared, !core), bars = 10)
#' @export
autoplot.domainome_shared <- function(object, bars = 20, rows = 25, ...) {
  check_no_dots(...)
  if (!is_shared_table(object)) {
    fail("{.arg object} has lost columns or classes that {.fn shared_classes} gave it.")
  }
  upset <- upset_parts(object, check_count(bars), check_count(rows))
  # The dots are one unit apart. Bars rise from 0, and the rows lie below it.
  height <- max(6, 0.6 * length(upset$totals))
  names <- c(names(upset$totals), upset$others$name)
  ggplot2::ggplot(mapping = ggplot2::aes(.data$x, .data$y)) +
    upset_dots(upset) + upset_bars(upset, height) + upset_totals(upset) +
    ggplot2::scale_y_continuous(
      breaks = -seq_along(names), labels = names, expand = ggplot2::expansion(0.01)
    ) +
    ggplot2::scale_x_continuous(breaks = NULL, expand = ggplot2::expansion(0.01)) +
    ggplot2::coord_cartesian(clip = "off", default = TRUE) +
    ggplot2::labs(x = NULL, y = NULL, caption = upset_caption(upset)) +
    theme_domainome(11) +
    ggplot2::theme(
      panel.grid.major = ggplot2::element_blank(),
      panel.border = ggplot2::element_blank(), axis.ticks = ggplot2::element_blank(),
      axis.text.y = ggplot2::element_text(size = if (length(names) > 12) 7 else 9),
      legend.key.size = ggplot2::unit(10, "pt"),
      legend.title = ggplot2::element_text(size = 9),
      plot.caption = ggplot2::element_text(size = 7, hjust = 0, colour = "grey25"),
      plot.caption.position = "plot"
    )
}

#' The numbers of an UpSet plot
#' @param shared A `domainome_shared`.
#' @inheritParams autoplot.domainome_shared
#' @return List. For each bar, its `sizes` and `kinds`; for each named row, its `totals`;
#'   the logical matrix `dots` of rows by bars; for any row of `others`, its `name`, its
#'   `counts` and the number of `all`; the sizes of the `hidden` bars; and the `unit`.
#' @noRd
upset_parts <- function(shared, bars, rows) {
  sharing <- attr(shared, "sharing")
  shared <- shared[shared$genomes > 0, ]
  if (nrow(shared) == 0) fail("{.arg object} has no class that any genome has.")
  carriers <- sharing$carriers[, shared$class, drop = FALSE]
  # Each combination is counted at its first class. The number of its members tells the
  # name "a, b" from the names "a" and "b".
  keys <- match(shared$shared_by, shared$shared_by) + 1i * diff(carriers@p)
  sizes <- tabulate(match(keys, keys), nrow(shared))
  ranked <- order(-sizes, -diff(carriers@p))[seq_len(sum(sizes > 0))]
  drawn <- utils::head(ranked, bars)
  dots <- as.matrix(carriers[, drawn, drop = FALSE]) > 0
  named <- telling_rows(dots, sizes[drawn], rows)
  kinds <- paste(c("all", "several", "one"), paste0(sharing$unit, c("s", "s", "")))
  kind <- 1 + (colSums(dots) < nrow(dots)) + (colSums(dots) == 1)
  list(
    sizes = sizes[drawn], kinds = factor(kinds[kind], kinds),
    totals = Matrix::rowSums(carriers)[named], dots = dots[named, , drop = FALSE],
    others = if (length(named) < nrow(dots)) {
      list(
        name = counted(nrow(dots) - length(named), paste("other", sharing$unit)),
        counts = colSums(dots[-named, , drop = FALSE]), all = nrow(dots) - length(named)
      )
    },
    hidden = sizes[ranked[-seq_along(drawn)]], unit = sharing$unit
  )
}

#' The rows that best tell the bars apart
#'
#' A bar is told by the few rows that have its classes, or by the few that lack them. Its
#' size is divided among those few.
#' @param dots Logical matrix of rows by bars.
#' @param sizes Numeric vector: the bars'.
#' @param rows Number of rows wanted.
#' @return Integer vector: all rows in their order, or else the most telling first.
#' @noRd
telling_rows <- function(dots, sizes, rows) {
  if (nrow(dots) <= rows) {
    return(seq_len(nrow(dots)))
  }
  is_rare <- dots != rep(colMeans(dots) > 0.5, each = nrow(dots))
  weights <- c(is_rare %*% (sizes / pmax(colSums(is_rare), 1)))
  order(-weights)[seq_len(min(rows, max(sum(weights > 0), 1)))]
}

#' @param upset List, from `upset_parts()`.
#' @param height Number: that of the tallest bar, in rows.
#' @return List of ggplot2 components: a bar for each combination, with its number.
#' @noRd
upset_bars <- function(upset, height) {
  bars <- data.frame(
    x = seq_along(upset$sizes), y = height * upset$sizes / max(upset$sizes),
    label = format_count(upset$sizes), kind = upset$kinds
  )
  colours <- c(plot_colours[1], "grey45", plot_colours[2])
  list(
    ggplot2::geom_rect(ggplot2::aes(
      xmin = .data$x - 0.35, xmax = .data$x + 0.35, ymin = 0, ymax = .data$y,
      fill = .data$kind
    ), bars),
    column_numbers(bars, upset, 0.015 * height, upwards = TRUE),
    ggplot2::expand_limits(x = 0.5, y = 1.15 * height),
    ggplot2::scale_fill_manual(
      "Classes in", values = rlang::set_names(colours, levels(bars$kind))
    )
  )
}

#' A number in each column of an UpSet plot, on its side if the columns are narrow
#' @param numbers Data frame: `x`, `y` and `label`.
#' @inheritParams upset_bars
#' @param gap Number: how far from `y` they start.
#' @param upwards Logical: do they stand above `y`, or hang below it?
#' @return A ggplot2 layer.
#' @noRd
column_numbers <- function(numbers, upset, gap, upwards) {
  widths <- nchar(numbers$label)
  # Seven inches hold about 80 digits, less what the rows' names take.
  room <- (80 - max(nchar(names(upset$totals)))) / length(widths)
  is_narrow <- any(widths[-1] + widths[-length(widths)] > 2 * room)
  numbers$y <- numbers$y + if (upwards) gap else -gap
  start <- if (upwards) 0 else 1
  ggplot2::geom_text(
    ggplot2::aes(label = .data$label), numbers, size = 2.5, colour = "grey10",
    angle = if (is_narrow) 90 else 0,
    hjust = if (is_narrow) start else 0.5, vjust = if (is_narrow) 0.5 else start
  )
}

#' @inheritParams upset_bars
#' @return List of ggplot2 components: the matrix of dots, and the row of others.
#' @noRd
upset_dots <- function(upset) {
  dots <- data.frame(x = c(col(upset$dots)), y = -c(row(upset$dots)))
  filled <- dots[c(upset$dots), ]
  stripes <- data.frame(x = (ncol(upset$dots) + 1) / 2, y = -seq(1, nrow(upset$dots), 2))
  size <- min(3, 50 / max(dim(upset$dots)))
  others <- upset$others
  list(
    ggplot2::geom_tile(
      data = stripes, width = ncol(upset$dots), height = 1, fill = "grey96"
    ),
    ggplot2::geom_point(data = dots, colour = "grey85", size = size),
    ggplot2::geom_line(
      ggplot2::aes(group = .data$x), filled[colSums(upset$dots)[filled$x] > 1, ],
      colour = "grey15", linewidth = size / 6
    ),
    ggplot2::geom_point(data = filled, colour = "grey15", size = size),
    if (!is.null(others)) {
      counts <- ifelse(others$counts == others$all, "all", format_count(others$counts))
      row <- data.frame(x = seq_along(counts), y = min(dots$y) - 1, label = counts)
      list(
        column_numbers(row, upset, -0.25, upwards = FALSE),
        ggplot2::expand_limits(x = 1, y = min(dots$y) - 2)
      )
    }
  )
}

#' @inheritParams upset_bars
#' @return List of ggplot2 components: a bar for each row, with its number of classes.
#' @noRd
upset_totals <- function(upset) {
  width <- max(0.24 * length(upset$sizes), 1)
  left <- length(upset$sizes) + 0.5 + 0.08 * width
  totals <- data.frame(
    x = left + 0.55 * width * upset$totals / max(upset$totals, 1),
    y = -seq_along(upset$totals), label = paste0(" ", format_count(upset$totals))
  )
  text <- rbind(totals, data.frame(x = left, y = -0.1, label = "Classes in each"))
  list(
    ggplot2::geom_rect(ggplot2::aes(
      xmin = left, xmax = .data$x, ymin = .data$y - 0.3, ymax = .data$y + 0.3
    ), totals, fill = "grey70"),
    ggplot2::geom_text(
      ggplot2::aes(label = .data$label), text, size = 2.5, hjust = 0, colour = "grey10"
    ),
    ggplot2::expand_limits(x = left + width, y = 0)
  )
}

#' @inheritParams upset_bars
#' @return String: what the bars mean, and what is left out.
#' @noRd
upset_caption <- function(upset) {
  hidden <- upset$hidden
  paste(c(
    paste0("A bar counts the classes in exactly the ", upset$unit, "s marked below it."),
    if (length(hidden) > 0) {
      paste0(
        "Left out: ", counted(length(hidden), "more combination"), ", with ",
        format_count(sum(hidden)), " of the ", format_count(sum(hidden, upset$sizes)),
        " classes. None has over ", format_count(max(hidden)), "."
      )
    },
    if (!is.null(upset$others)) {
      paste0("The last row says how many of the unnamed ", upset$unit, "s have them.")
    }
  ), collapse = "\n")
}
