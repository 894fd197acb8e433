# The traits of `plot_profiles()`: from the user's argument to coloured strips.

#' @inheritParams trait_values
#' @return Named list: for each trait a factor or a numeric vector, in the order of `x`.
#' @noRd
genome_traits <- function(traits, x) {
  values <- trait_values(traits, x, "traits")
  if (length(values) == 0) values else Map(strip_values, values, names(values))
}

#' @inheritParams trait_by_genome
#' @param values Vector.
#' @return Numeric vector, or a factor of at most 12 levels. Blanks are `NA`.
#' @noRd
strip_values <- function(values, name) {
  values[values %in% ""] <- NA
  if (all(is.na(values))) fail("The trait {.val {name}} has no value for any genome.")
  if (is.numeric(values)) {
    if (any(is.infinite(values))) fail("The trait {.val {name}} must be finite.")
    if (length(unique(stats::na.omit(values))) > 2) {
      return(as.double(values))
    }
  }
  values <- factor(values)
  if (nlevels(values) > length(trait_colours)) {
    common <- utils::head(order(-tabulate(values)), length(trait_colours) - 1)
    rest <- counted(nlevels(values) - length(common), "other")
    levels(values)[-common] <- rest
    values <- factor(values, c(setdiff(levels(values), rest), rest))
  }
  values
}

# Okabe and Ito's colours, then some of Tol's. The heat map has the dark blues.
trait_colours <- c(
  "#E69F00", "#009E73", "#CC79A7", "#D55E00", "#56B4E9", "#F0E442", "#882255", "#999933",
  "#332288", "#000000", "#8C613C", "#A6DBC4"
)

#' @param traits List from `genome_traits()`, in the order of the rows.
#' @param edges Matrix: each strip's left and right.
#' @return List of ggplot2 components. Each strip has an aesthetic, and so a legend, of
#'   its own.
#' @noRd
trait_strips <- function(traits, edges) {
  is_number <- vapply(traits, is.numeric, logical(1))
  # Each trait goes on through the colours from where the last one stopped.
  used <- cumsum(c(0, vapply(traits, nlevels, integer(1))))
  lapply(seq_along(traits), function(k) {
    aesthetic <- paste0("trait", k)
    scale <- if (is_number[k]) {
      gradient_trait_scale(names(traits)[k], aesthetic, k + 1, sum(is_number[1:k]))
    } else {
      level_trait_scale(names(traits)[k], aesthetic, k + 1, levels(traits[[k]]), used[k])
    }
    list(strip_layer(traits[[k]], aesthetic, edges[k, 1], edges[k, 2]), scale)
  })
}

#' @param name,aesthetic Strings: the trait's name, and its aesthetic.
#' @param order Number: its legend's place.
#' @param turn Number: which of the numeric traits this is.
#' @return A ggplot2 scale.
#' @noRd
gradient_trait_scale <- function(name, aesthetic, order, turn) {
  palette <- rep_len(c("Purples", "YlOrBr", "Greens"), turn)[turn]
  ggplot2::scale_colour_gradientn(
    name = name, aesthetics = aesthetic, na.value = "white",
    # The palest colours would pass for a missing value.
    colours = grDevices::hcl.colors(9, palette)[7:1],
    breaks = identity, labels = function(ends) axis_labels(signif(ends, 4)),
    guide = ggplot2::guide_colourbar(
      order = min(order, 98), available_aes = aesthetic, title.vjust = 1,
      label.hjust = 0.5
    )
  )
}

#' @inheritParams gradient_trait_scale
#' @param levels Character vector.
#' @param used Number of colours that earlier traits took.
#' @return A ggplot2 scale. `FALSE` and the pooled rare values are grey.
#' @noRd
level_trait_scale <- function(name, aesthetic, order, levels, used) {
  colours <- trait_colours[(used + seq_along(levels) - 1) %% length(trait_colours) + 1]
  colours[grepl("^(FALSE|[0-9,]+ others)$", levels)] <- "grey75"
  # A line of the legend holds about 90 letters, and a key is as wide as five.
  widths <- nchar(levels) + 5
  is_wide <- max(widths) * min(length(levels), 5) > 90
  columns <- if (is_wide) max(90 %/% max(widths), 1)
  ggplot2::scale_colour_manual(
    name = name, aesthetics = aesthetic, na.value = "white",
    values = rlang::set_names(colours, levels), breaks = levels,
    guide = ggplot2::guide_legend(order = min(order, 98), byrow = TRUE, ncol = columns)
  )
}
