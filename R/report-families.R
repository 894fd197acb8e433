# The questions of a report that compare the genomes' classes without a model. Each gives
# a list, as in `ask()`.

# The most genomes that an UpSet plot compares one by one, and the most groups of them.
most_sharing <- 12

# The classes in the heat map of a table of counts, and the traits beside any heat map.
heat_map_limits <- c(classes = 40, traits = 4)

#' @inherit answer_classes
#' @noRd
answer_profiles <- function(run) {
  list(content = profiles_figure(
    run, "The classes of each genome, from the core to the rarest.",
    height = min(9, 2.5 + 0.15 * nrow(run$values$x))
  ))
}

#' @inherit answer_classes
#' @noRd
answer_top_classes <- function(run) {
  counts <- run$values$x$counts
  ranked <- unique(run$values$significant$class)
  about <- "The classes with the clearest significant changes."
  if (length(ranked) < 5) {
    spread <- Matrix::colMeans(counts^2) - Matrix::colMeans(counts)^2
    ranked <- colnames(run$values$x)[order(-spread)]
    about <- "The classes whose counts vary most between the genomes."
  }
  run_code(run, bquote(top <- .(utils::head(ranked, heat_map_limits[["classes"]]))))
  list(content = profiles_figure(
    run, about, classes = quote(top), sort = TRUE,
    height = min(11, 4 + 0.18 * nrow(run$values$x))
  ))
}

#' @inheritParams save_figure
#' @param ... Further arguments of [plot_profiles()], as code.
#' @param height Number of inches.
#' @return A tag.
#' @noRd
profiles_figure <- function(run, about, ..., height, name = "profiles") {
  traits <- utils::head(run$traits, heat_map_limits[["traits"]])
  given <- c(
    if (has_usable_tree(run)) list(quote(tree)), list(...), labels = run$labels,
    traits = if (length(traits) > 0) {
      bquote(traits[.(c("genome", traits))])
    } else {
      grouping_column(run$values$x$genomes)
    }
  )
  save_figure(
    run, name, about, bquote(plot_profiles(x, ..(as.list(given))), splice = TRUE),
    c(10, height)
  )
}

#' @param table Data frame with a row for each genome.
#' @return String or `NULL`: its first column of text that puts them into a few groups, of
#'   two genomes or more on average.
#' @noRd
grouping_column <- function(table) {
  is_grouping <- function(column) {
    groups <- length(unique(column[!is.na(column)]))
    (is.character(column) || is.factor(column)) &&
      groups >= 2 && groups <= min(most_sharing, nrow(table) / 2)
  }
  Find(function(name) is_grouping(table[[name]]), names(table))
}

#' @inherit answer_classes
#' @noRd
answer_shared <- function(run) {
  trait <- grouping_column(run$values$traits)
  column <- grouping_column(run$values$x$genomes)
  sets <- if (!is.null(trait)) {
    shared_sets(run, trait, bquote(traits[[.(trait)]]))
  } else if (!is.null(column) || nrow(run$values$x) <= most_sharing) {
    shared_sets(run, column %||% "genome", column)
  }
  sets$findings <- c(sets$findings, lineage_finding(run))
  if (!is.null(run$changes)) {
    sets$content <- c(sets$content, list(page_table("lineage-classes")))
  }
  as.list(sets)
}

#' @inheritParams run_code
#' @param unit String: what the classes are shared between.
#' @param by Code for that argument of [shared_classes()], or `NULL`.
#' @return List, as in `ask()`.
#' @noRd
shared_sets <- function(run, unit, by) {
  shared <- run_code(run, bquote(
    shared <- shared_classes(x, ..(as.list(c(by = by)))), splice = TRUE
  ))
  sets <- as.data.frame(shared)
  if (is_binary(run$values$x)) sets$single_copy <- NULL
  save_table(run, "shared-classes", "The genomes or groups that have each class.", sets)
  owners <- sort(table(shared$shared_by[shared$specific]), decreasing = TRUE)
  list(
    findings = if (length(owners) == 0) {
      paste0("No class is specific to one ", verbatim(unit), ".")
    } else {
      paste0(
        counted(sum(owners), "class is", "classes are"), " specific to one ",
        verbatim(unit), ": ",
        listed(paste(format_count(c(owners)), "to", verbatim(names(owners)))), "."
      )
    },
    content = list(
      save_figure(
        run, "shared-classes", "The commonest ways in which classes are shared.",
        quote(autoplot(shared)), c(9, 5.5)
      ),
      page_table("shared-classes", folded = TRUE)
    )
  )
}

#' Count the classes that only one clade has
#' @inheritParams run_code
#' @return String of prose, or `NULL` without a history.
#' @noRd
lineage_finding <- function(run) {
  if (is.null(run$changes)) {
    return(NULL)
  }
  clades <- run$changes[run$changes$is_seen, c("node", "label", "genomes")]
  node <- smallest_clades(run)
  in_all <- diff(run$values$x$counts@p) == run$changes$genomes[node]
  clades$only_here <- tabulate(node, nrow(run$changes))[clades$node]
  clades$in_all <- tabulate(node[which(in_all)], nrow(run$changes))[clades$node]
  clades <- clades[order(-clades$only_here), ]
  save_table(run, "lineage-classes", "How many classes each lineage alone has.", clades)
  best <- utils::head(clades[clades$genomes > 1 & clades$only_here > 0, ], 3)
  if (nrow(best) > 0) {
    paste0(
      "The clades with the most classes of their own are ",
      listed(paste(node_titles(run, best$node), "with", format_count(best$only_here))),
      "."
    )
  }
}

#' @inheritParams run_code
#' @return Integer vector: for each class, the node of the smallest clade that holds every
#'   genome with it. `NA` for an empty class.
#' @noRd
smallest_clades <- function(run) {
  history <- run$values$history
  # The tips below a node are neighbours in the drawing.
  highest <- tree_coordinates(history$tree, TRUE)$y
  counts <- run$values$x$counts[order(highest[history$tip]), , drop = FALSE]
  tips <- history$tip[order(highest[history$tip])]
  for (edge in postorder_edges(history$tree)) {
    ends <- history$tree$edge[edge, ]
    highest[ends[1]] <- max(highest[ends])
  }
  last <- replace(counts@p[-1], diff(counts@p) == 0, NA)
  node <- tips[counts@i[last - diff(counts@p) + 1] + 1]
  reach <- highest[tips[counts@i[last] + 1]]
  while (length(short <- which(highest[node] < reach)) > 0) {
    node[short] <- run$changes$parent[node[short]]
  }
  node
}

#' The list of all classes, from which the page takes their names and descriptions
#' @inherit answer_classes
#' @noRd
answer_families <- function(run) {
  x <- run$values$x
  columns <- list(
    description = class_notes(run, colnames(x), 3), genomes = diff(x$counts@p),
    copies = Matrix::colSums(x$counts)
  )
  if (!is.null(run$changes)) {
    columns$node <- smallest_clades(run)
    columns$label <- run$changes$label[columns$node]
  }
  modules <- run$values$modules
  columns$module <- modules$module[match(colnames(x), modules$class)]
  columns <- Filter(function(cells) !all(is.na(cells)), columns)
  is_shown <- vapply(x$classes, identical, NA, columns$description)
  save_table(run, "families", "Every class of the table.",
             beside_names(x$classes[c(TRUE, !is_shown[-1])], columns))
  list(content = page_table("families"))
}
