#' Draw enriched terms
#'
#' Draws the result of [enriched_terms()] as a dot plot, with a panel for each branch and
#' direction. A dot's position is the term's fold enrichment (observed over expected
#' classes), its area the observed number of classes, and its colour the adjusted p-value.
#'
#' Each group of overlapping terms is drawn once, as its most significant term, with the
#' number of other terms in brackets. A panel's title says if the genomes below that
#' branch look inflated or incomplete. If no term is significant at `level`, the terms
#' that come closest are drawn as hollow dots.
#' @param object A result of [enriched_terms()], or some of its rows.
#' @param most Number of dots, at most. Every panel gets its most significant term before
#'   any gets a second, and so on.
#' @param level Number: a term is significant if its `p_adjusted` is at or below this.
#' @param ... Not used.
#' @return A ggplot.
#' @examples
#' smallest <- as.matrix(cogs)["Mge", ] > 0
#' autoplot(enriched_terms(cogs, "category", classes = smallest))
#' @export
autoplot.domainome_enrichment <- function(object, most = 25, level = 0.05, ...) {
  check_no_dots(...)
  needed <- c("term", "observed", "expected", "p_value", "p_adjusted", "name", "group")
  for (name in setdiff(needed, names(object))) {
    fail("{.arg object} lacks the column {.val {name}} of {.fn enriched_terms}.")
  }
  check_count(most)
  found <- object$p_adjusted <= check_number(level, 0, 1)
  rows <- if (any(found)) found else object$observed > pmax(object$expected, 0.5)
  if (!any(rows)) {
    return(
      ggplot2::ggplot() + ggplot2::theme_void() +
        ggplot2::annotate("text", 0, 0, label = "No term is enriched.")
    )
  }
  groups <- term_dots(as.data.frame(object)[rows, ])
  dots <- groups[sort(utils::head(order(groups$turn), most)), ]
  dots$panel <- factor(dots$panel, unique(dots$panel))
  dots$row <- factor(seq_len(nrow(dots)), rev(seq_len(nrow(dots))))
  caption <- c(
    if (!any(found)) paste0("No term has an adjusted p-value of ", level, " or less."),
    if (nrow(dots) < nrow(groups)) {
      paste(nrow(dots), "of", format_count(nrow(groups)), "groups of terms.")
    },
    if (!all(is.na(dots[["caution"]]))) {
      "A question mark: the genome's assembly or annotation may explain its terms."
    },
    if (any(dots$others > 0)) "In brackets: further terms with nearly the same classes."
  )
  ggplot2::ggplot(dots, ggplot2::aes(.data$ratio, .data$row)) +
    ggplot2::geom_vline(xintercept = 1, colour = "grey70") +
    ggplot2::geom_point(
      ggplot2::aes(size = .data$observed, colour = log10(.data$p_adjusted)),
      shape = if (any(found)) 16 else 1
    ) +
    dot_scales(dots, level) +
    ggplot2::labs(
      x = "Observed / expected", y = NULL,
      caption = if (length(caption) > 0) paste(caption, collapse = "\n")
    )
}

#' @param rows Data frame: some rows from `enriched_terms()`.
#' @return Data frame: each group's best row, the best first, with its `panel`, its `turn`
#'   there, the number of `others` in its group, its `text` and its `ratio`.
#' @noRd
term_dots <- function(rows) {
  rows <- rows[order(rows$p_value), ]
  rows$panel <- if (all(c("label", "direction") %in% names(rows))) {
    caution <- rows[["caution"]] %||% NA
    doubt <- ifelse(is.na(caution), "", paste0(" (", caution, "?)"))
    paste0(rows$label, ", ", rows$direction, doubt)
  } else {
    ""
  }
  key <- paste(rows$panel, rows$group, sep = "\r")
  others <- tabulate(match(key, unique(key))) - 1
  dots <- rows[!duplicated(key), ]
  dots$others <- others
  dots$turn <- stats::ave(others, dots$panel, FUN = seq_along)
  dots$text <- paste0(
    shortened(dots$name, 60), ifelse(others > 0, paste0(" (+", others, ")"), "")
  )
  dots$ratio <- dots$observed / pmax(dots$expected, 1e-6)
  dots
}

#' @param dots Data frame, from `term_dots()`, with each dot's `row`.
#' @inheritParams autoplot.domainome_enrichment
#' @return List of ggplot2 components: the scales, the panels and the theme.
#' @noRd
dot_scales <- function(dots, level) {
  ends <- log10(range(dots$p_adjusted, if (level > 0) level * c(0.1, 1)))
  list(
    ggplot2::scale_x_log10(labels = axis_labels, expand = ggplot2::expansion(0.08)),
    ggplot2::scale_y_discrete(labels = stats::setNames(dots$text, dots$row)),
    ggplot2::scale_size_area("Classes", max_size = 6, n.breaks = 4),
    ggplot2::scale_colour_gradientn(
      "Adjusted p", colours = plot_colours[c(2, 4, 1)], limits = ends,
      breaks = unique(c(ceiling(ends[1]), floor(ends[2]))),
      labels = function(power) axis_labels(10^power)
    ),
    if (any(nzchar(levels(dots$panel)))) {
      ggplot2::facet_grid(
        panel ~ ., scales = "free_y", space = "free_y",
        labeller = ggplot2::as_labeller(function(panels) {
          label <- sub(", (up|down)( [(][a-z, ]+[?][)])?$", "", panels)
          paste0(shortened(label, 28), substring(panels, nchar(label) + 1))
        })
      )
    },
    theme_domainome(11),
    ggplot2::theme(
      strip.text.y = ggplot2::element_text(angle = 0, hjust = 0),
      panel.spacing.y = ggplot2::unit(2, "pt"), legend.box = "horizontal",
      legend.justification = "right", legend.spacing.x = ggplot2::unit(6, "pt"),
      panel.border = ggplot2::element_rect(colour = "grey80")
    )
  )
}
