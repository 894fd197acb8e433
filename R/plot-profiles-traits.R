# The traits of `plot_profiles()`: from the user's argument to coloured strips.

#' @param traits Any object: the user's argument.
#' @param x A `domainome`.
#' @return Named list: for each trait a factor or a numeric vector, in the order of `x`.
#' @noRd
genome_traits <- function(traits, x) {
  if (is.null(traits)) {
    return(list())
  }
  columns <- trait_columns(traits, x)
  if (length(columns) == 0) fail("{.arg traits} holds no trait.")
  if (!rlang::is_named(columns)) fail("Each of {.arg traits} needs a name.")
  check_names(names(columns), "trait")
  Map(function(values, name) {
    strip_values(trait_by_genome(values, name, rownames(x)), name)
  }, columns, names(columns))
}

#' @inheritParams genome_traits
#' @return List of vectors, each named by genome or in the order of `x`.
#' @noRd
trait_columns <- function(traits, x) {
  if (is.list(traits)) {
    return(if (is.data.frame(traits)) columns_by_genome(traits) else traits)
  }
  known <- names(x$genomes)
  names_columns <- is.character(traits) && is.null(names(traits)) &&
    (length(traits) != nrow(x) || all(traits %in% known))
  if (!names_columns) {
    return(list(Trait = traits))
  }
  for (name in setdiff(traits, known)) {
    fail(c(
      "There is no trait {.val {name}} in the genomes' metadata.",
      i = if (length(known) > 1) "Its columns are {.val {known[-1]}}.",
      i = "{.arg traits} also takes a data frame with a column {.field genome}, or one
           value for each of the {nrow(x)} genomes."
    ))
  }
  as.list(x$genomes[unique(traits)])
}

#' @param table Data frame.
#' @return List of its traits, which are named by genome if the table names any.
#' @noRd
columns_by_genome <- function(table) {
  genomes <- table[["genome"]] %||% attr(table, "row.names")
  columns <- as.list(table)[names(table) != "genome"]
  is_named <- "genome" %in% names(table) || is.character(genomes)
  if (is_named) lapply(columns, `names<-`, as_names(genomes)) else columns
}

#' @param values Any object: one trait.
#' @param name String: the trait's.
#' @param genomes Character vector.
#' @return Vector with a value, or `NA`, for each genome.
#' @noRd
trait_by_genome <- function(values, name, genomes) {
  if (!is.atomic(values) || length(dim(values)) > 1) {
    fail("The trait {.val {name}} must be a vector, not a {.cls {class(values)[1]}}.")
  }
  if (is.null(names(values))) {
    if (length(values) != length(genomes)) {
      fail("The trait {.val {name}} needs the genomes' names, or a value for each:
            {length(genomes)}, not {length(values)}.")
    }
    return(values)
  }
  at <- match_names(genomes, check_names(names(values), "genome"), "trait's name")
  if (all(is.na(at))) {
    fail("The trait {.val {name}} names no genome of {.arg x}. It has
          {.val {few(names(values))}}.")
  }
  unname(values[at])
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
