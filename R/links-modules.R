#' Group linked classes into modules
#'
#' A module is a set of classes that come and go together: an operon, a complex, a pathway
#' or a prophage. `class_modules()` finds them in the network of links, and
#' `module_changes()` says where on the tree each was gained and lost.
#'
#' The network has the links of attraction, weighted by their score. Its modules are those
#' of Infomap (Rosvall and Bergstrom 2008), through [igraph::cluster_infomap()]: the
#' groups within which a random walk stays longest. It has nothing to tune, and gives the
#' same answer on every run. A block of classes with one profile is never split.
#'
#' A module's count in a genome is the median of its classes, so it is present where at
#' least half of them are. Its changes are those of that count, by parsimony. Where a gain
#' and a loss explain the tips equally well, the root is taken to lack the module. For
#' probabilities, class by class, see [fit_history()].
#' @param links The result of [linked_classes()], or some of its rows. Any data frame with
#'   the columns `class` and `partner` will do. The result of [compare_groups()] gives the
#'   modules of its hits.
#' @param level Number: links with a larger `p_adjusted` are not used. `NULL` is the
#'   `level` at which they were found, or 0.05 if that was 1 or is unknown.
#' @return `class_modules()` gives a data frame with a row for each class that has a link
#'   of attraction: `class`, `module`, and the classes' metadata. Modules are numbered
#'   from the largest. [autoplot()][autoplot.domainome_links] and [plot_profiles()] draw
#'   it.
#'
#'   `summary()` gives a row for each module: the numbers of its `classes`, of the
#'   `genomes` that have it, and of times that it was `gained` and `lost`; and its first
#'   `members`.
#'
#'   `module_changes()` gives a row for each change: the `module`; the `node` at the end
#'   of the branch and its `label`; the `change`, which is `"gained"`, `"lost"`,
#'   `"expanded"`, `"contracted"` or `"at the root"`; the number of `genomes` below the
#'   branch; and their `clade`, named by the first and the last of them.
#' @seealso `vignette("links")`
#' @examples
#' modules <- class_modules(linked_classes(cogs, prokaryote_tree))
#' head(summary(modules))
#' module_changes(modules[modules$module == 1, ])
#' @export
class_modules <- function(links, level = NULL) {
  check_class(links, "data.frame", "a data frame from linked_classes()")
  if (inherits(links, "domainome_groups")) {
    return(hit_modules(links) %||% fail("{.arg links} has lost its hits' modules."))
  }
  for (column in setdiff(c("class", "partner"), names(links))) {
    fail("{.arg links} needs a column {.field {column}}, as {.fn linked_classes} gives.")
  }
  source <- test_of(links)
  links <- discovered_links(links, level)
  found <- find_modules(links[links$correlation > 0, ])
  new_modules(found$class, found$module, source$x, source$tree, links)
}

#' @inheritParams class_modules
#' @return Data frame of the links at that level, with every column that a network needs.
#' @noRd
discovered_links <- function(links, level) {
  level <- check_number(level %||% c(setdiff(test_of(links)$level, 1), 0.05)[1], 0, 1)
  column <- function(name, otherwise) links[[name]] %||% rep_len(otherwise, nrow(links))
  class <- as_names(links$class)
  partner <- as_names(links$partner)
  table <- new_table(
    class = class, partner = partner, block = as_names(column("block", class)),
    partner_block = as_names(column("partner_block", partner)),
    correlation = column("correlation", column("score", 1)),
    score = column("score", column("correlation", 1)),
    p_adjusted = column("p_adjusted", 0)
  )
  for (name in intersect(names(table), names(links))) {
    is_number <- name %in% c("correlation", "score", "p_adjusted")
    if (anyNA(table[[name]]) || is_number && !is.numeric(table[[name]])) {
      fail("The column {.field {name}} of {.arg links} needs a
            {if (is_number) 'number' else 'name'} in every row.")
    }
  }
  table[table$p_adjusted <= level, ]
}

#' @param links Data frame, from `discovered_links()`.
#' @return List: the `classes` and their `blocks`; and the igraph `graph` of those blocks,
#'   whose edges have a `weight` and a `correlation`. All are sorted by name, so that
#'   the order of the rows does not matter.
#' @noRd
block_network <- function(links) {
  classes <- c(links$class, links$partner)
  own <- which(!duplicated(classes))
  own <- own[order(classes[own], method = "radix")]
  blocks <- c(links$block, links$partner_block)[own]
  names <- unique(blocks)
  ends <- cbind(match(links$block, names), match(links$partner_block, names))
  low <- pmin(ends[, 1], ends[, 2])
  high <- pmax(ends[, 1], ends[, 2])
  key <- low * as.double(length(names)) + high
  edges <- which(low < high & !duplicated(key))
  edges <- edges[order(key[edges])]
  graph <- igraph::add_edges(
    igraph::make_empty_graph(length(names), directed = FALSE),
    c(rbind(low[edges], high[edges])),
    weight = pmax(abs(links$score[edges]), 1e-6), correlation = links$correlation[edges]
  )
  list(classes = classes[own], blocks = match(blocks, names), graph = graph)
}

#' @inheritParams block_network
#' @return List: each `class` and its `module`, numbered from the largest.
#' @noRd
find_modules <- function(links) {
  if (nrow(links) == 0) {
    return(list(class = character(), module = integer()))
  }
  network <- block_network(links)
  # Infomap goes through each part of the network faster than through all at once.
  groups <- igraph::components(network$graph)$membership
  parts <- split(seq_along(groups), groups)
  for (part in parts) {
    found <- if (length(part) > 3) {
      graph <- igraph::induced_subgraph(network$graph, part)
      with_seed(1, igraph::cluster_infomap(graph, nb.trials = 3))$membership
    }
    groups[part] <- part[1] + length(groups) * ((found %||% 1) - 1)
  }
  groups <- match(groups[network$blocks], unique(groups[network$blocks]))
  list(class = network$classes, module = match(groups, order(-tabulate(groups))))
}

#' Sort given classes into modules. One without a link is a module of its own.
#' @param x A `domainome`.
#' @param tree A `phylo`, or `NULL`.
#' @param classes Integer vector of positions.
#' @param threads Number.
#' @return List: the `module` of each, numbered as they first occur; and the `tree`, from
#'   `match_tree()`, if there is one.
#' @noRd
group_classes <- function(x, tree, classes, threads) {
  profile <- distinct_columns(x$counts, rownames(x))$profile[classes]
  leaders <- classes[!duplicated(profile)]
  group <- -match(profile, unique(profile))
  matched <- if (!is.null(tree)) match_tree(tree, rownames(x))
  if (length(leaders) > 1 && nrow(x) >= link_settings$least_genomes) {
    modules <- class_modules(linked_classes(x, tree, leaders, threads = threads))
    linked <- modules$module[match(colnames(x)[leaders], modules$class)][-group]
    group <- ifelse(is.na(linked), group, linked)
  }
  list(module = match(group, unique(group)), tree = matched)
}

#' @param class Character vector.
#' @param module Integer vector.
#' @param x A `domainome` that has those classes, or `NULL`.
#' @param tree List from `match_tree()`, or `NULL`.
#' @param links Data frame from `discovered_links()`, or `NULL`.
#' @return Data frame, as `class_modules()` gives it.
#' @noRd
new_modules <- function(class, module, x, tree, links = NULL) {
  rows <- order(module)
  classes <- new_table(class = class[rows])
  if (!is.null(x)) classes <- take_rows(x$classes, match(class[rows], colnames(x)))
  structure(
    beside_names(classes, list(module = module[rows])),
    source = list(x = x, tree = tree, links = links, linked = class),
    class = c("domainome_modules", "data.frame")
  )
}

#' @export
`[.domainome_modules` <- function(x, ...) {
  part <- NextMethod()
  if (!is.data.frame(part)) {
    part
  } else if (all(c("class", "module") %in% names(part))) {
    `attr<-`(part, "source", attr(x, "source"))
  } else {
    as.data.frame(part)
  }
}

#' @export
as.data.frame.domainome_modules <- function(x, ...) {
  as.data.frame(structure(x, source = NULL, class = "data.frame"), ...)
}

#' @export
print.domainome_modules <- function(x, ...) {
  say(paste(
    counted(nrow(x), "class", "classes"), "in",
    paste0(counted(length(unique(x$module)), "module"), ".")
  ))
  if (nrow(x) > 0) {
    print_first_rows(as.data.frame(x), ...)
    say("Next: summary(), module_changes(), autoplot(), plot_profiles()")
  }
  invisible(x)
}
