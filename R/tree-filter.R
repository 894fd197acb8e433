# Which classes a table holds. A `filter` is any list with `min_copies` and `spanning`,
# as a fit is.

max_min_copies <- 100
# The chance of spanning the root is a sum over the subsets of its children.
max_sides <- 8

#' Find how a table was filtered, and say which classes are set aside for it
#' @param table List, from `tree_data()`.
#' @param min_copies,spanning Any objects: the user's arguments.
#' @param least Function of the table's `data` without its empty classes, giving the
#'   `min_copies` that `"auto"` stands for.
#' @return List: `min_copies`, `spanning`, and `aside`, a list of the positions of the
#'   `empty` classes and of the `stray` ones that the filter should have removed.
#' @noRd
find_filter <- function(table, min_copies = "auto", spanning = "auto",
                        least = least_total) {
  totals <- Matrix::colSums(table$data$counts)
  found <- identical(min_copies, "auto")
  least <- if (found) {
    least(table$data[, totals > 0])
  } else {
    resolve_min_copies(min_copies, table$data[, totals > 0])
  }
  spans <- spans_root(table)
  spanning <- if (identical(spanning, "auto")) {
    least > 0 && seems_spanning(table, spans, totals >= least)
  } else {
    check_spanning(spanning, table, spans | totals == 0)
  }
  filter <- list(min_copies = max(least, spanning), spanning = spanning)
  failing <- unname(totals < filter$min_copies | spanning & !spans)
  filter$aside <- list(
    empty = which(failing & totals == 0), stray = which(failing & totals > 0)
  )
  for (note in filter_notes(filter, table$data)) inform("{note}")
  filter
}

#' The total below which a table has no classes, or only a few strays
#' @param x A `domainome` without empty classes.
#' @return Number.
#' @noRd
least_total <- function(x) {
  totals <- Matrix::colSums(x$counts)
  counts <- tabulate(totals[totals <= max_min_copies], max_min_copies)
  below <- cumsum(counts) - counts
  # Classes of one copy in each genome are no sign of a filter.
  rule <- setting("strays")
  most <- max(rule[["handful"]], rule[["share"]] * length(totals))
  cliff <- which(
    below > 0 & rule[["cliff"]] * below <= counts & below <= most &
      seq_along(counts) < nrow(x)
  )
  max(min(totals, max_min_copies), cliff)
}

#' The total from which on a table holds all classes
#'
#' Drop a genome from a filtered table, and some classes fall below its least total. They
#' are far fewer than a model of gain and loss would have there. The sign of that is a
#' total that is much more common than all below it together.
#' @inheritParams least_total
#' @return Number. One that is too high costs some information, and biases nothing.
#' @noRd
least_whole_total <- function(x) {
  totals <- Matrix::colSums(x$counts)
  counts <- tabulate(totals, min(max(nrow(x) / 2, 2), max_min_copies))
  below <- cumsum(counts) - counts
  factor <- setting("filter_cliff")[ifelse(seq_along(counts) == 2, "two", "more")]
  cliff <- which(counts >= factor * below & counts >= setting("few_classes"))
  least <- least_total(x)
  # Close strains may simply have no rare class. A filter leaves many at its edge.
  at_edge <- if (least <= length(counts)) counts[least] else 0
  if (is_binary(x) && at_edge <= setting("strays")[["handful"]]) least <- 1
  max(least, if (nrow(x) > 2) cliff)
}

#' Check the least total of a table's classes, or take its smallest
#' @param min_copies Any object.
#' @param x A `domainome`.
#' @return Number.
#' @noRd
resolve_min_copies <- function(min_copies, x) {
  if (!identical(min_copies, "auto") && check_count(min_copies, 0, max_min_copies) == 0) {
    return(0)
  }
  totals <- Matrix::colSums(x$counts)
  if (identical(min_copies, "auto")) {
    return(min(totals, max_min_copies))
  }
  if (any(totals < min_copies)) {
    fail(c(
      "{.arg min_copies} is {min_copies}, but {sum(totals < min_copies)}
       class{?es} {?has/have} fewer copies:
       {.val {few(colnames(x)[totals < min_copies])}}.",
      i = "Lower it, or use {.code x[, class_summary(x)$total >= {min_copies}]}."
    ))
  }
  as.double(min_copies)
}

#' Under which child of the genomes' last common ancestor each one lies
#' @param phylo A checked `phylo`.
#' @param tip Integer vector: each genome's tip.
#' @param edges Integer vector, from `postorder_edges()`.
#' @return Integer vector, numbered from 1.
#' @noRd
root_sides <- function(phylo, tip, edges = postorder_edges(phylo)) {
  above <- phylo$edge[edges, 1]
  below <- phylo$edge[edges, 2]
  genomes <- genomes_under(list(tree = phylo, tip = tip), edges)
  side <- seq_along(genomes)
  for (k in rev(which(genomes[above] < length(tip)))) side[below[k]] <- side[above[k]]
  match(side[tip], unique(side[tip]))
}

#' @inheritParams find_filter
#' @return Logical vector: is each class seen on every side of the root?
#' @noRd
spans_root <- function(table) {
  side <- root_sides(table$tree, table$tip)
  members <- sparse_from_slots(
    list(p = 0:length(side), i = side - 1L, x = rep(1, length(side))), max(side)
  )
  sums <- members %*% table$data$counts
  diff(sums@p) == max(side)
}

#' Whether classes are often absent, yet next to never from a whole side of the root
#' @inheritParams find_filter
#' @param spans,kept Logical vectors: does each class span, and reach `min_copies`?
#' @return Logical.
#' @noRd
seems_spanning <- function(table, spans, kept) {
  patchy <- sum(kept & diff(table$data$counts@p) < nrow(table$data))
  strays <- sum(kept & !spans)
  rule <- setting("spanning_evidence")
  patchy >= rule[["patchy"]] + rule[["per_stray"]] * strays &&
    max(root_sides(table$tree, table$tip)) <= max_sides
}

#' @param spanning Any object: the user's argument.
#' @inheritParams find_filter
#' @param spans Logical vector: may each class be in a spanning table?
#' @return Logical.
#' @noRd
check_spanning <- function(spanning, table, spans = spans_root(table)) {
  if (!check_flag(spanning)) {
    return(FALSE)
  }
  sides <- max(root_sides(table$tree, table$tip))
  if (sides > max_sides) {
    fail("{.arg spanning} needs a root of at most {max_sides} children, not {sides}.")
  }
  if (!all(spans)) {
    fail("{.arg spanning} is {.code TRUE}, but {sum(!spans)} class{?es} {?is/are} absent
          from one side of the root: {.val {few(colnames(table$data)[!spans])}}.")
  }
  TRUE
}

#' @param filter List, from `find_filter()`.
#' @param x A `domainome`.
#' @return Character vector: a sentence for each thing that the user may not expect.
#' @noRd
filter_notes <- function(filter, x) {
  empty <- length(filter$aside$empty)
  stray <- colnames(x)[filter$aside$stray]
  c(
    if (empty > 0) cli::format_inline("{empty} empty class{?es} {?is/are} set aside."),
    if (isTRUE(filter$spanning)) {
      paste("The table is taken to hold only classes that are seen on every side of the",
            "root (spanning), as CAFE's filter leaves it.")
    },
    if (length(stray) > 0) {
      cli::format_inline(
        "The table seems filtered (min_copies = {filter$min_copies}), except for ",
        "{length(stray)} stray class{?es}, which {?does/do} not count towards the ",
        "rates: {.val {few(stray)}}."
      )
    }
  )
}

#' @param filter A filter, or any list whose `aside` may list classes.
#' @param x A `domainome`.
#' @param kinds Character vector: the kinds of class to leave out.
#' @return Integer vector: the positions of the other classes.
#' @noRd
classes_kept <- function(filter, x = filter$data, kinds = names(filter$aside)) {
  setdiff(seq_len(ncol(x)), unlist(filter$aside[kinds]))
}

#' @inheritParams classes_kept
#' @return A `domainome`: those classes.
#' @noRd
data_kept <- function(filter, x = filter$data, kinds = names(filter$aside)) {
  kept <- classes_kept(filter, x, kinds)
  if (length(kept) == ncol(x)) x else x[, kept]
}

#' @param table List, as from `tree_data()`, or a fit.
#' @param classes Integer vector of positions.
#' @return `table`, whose `data` and whose classes set `aside` are only of those.
#' @noRd
with_classes <- function(table, classes) {
  table$data <- table$data[, classes]
  table$aside <- lapply(table$aside, function(aside) which(classes %in% aside))
  table
}

#' @param filter A filter. Those of 0.2.0 have no `spanning`.
#' @return List, as the core takes it.
#' @noRd
core_filter <- function(filter) {
  spanning <- isTRUE(filter$spanning)
  list(min_copies = max(filter$min_copies, spanning), spanning = spanning)
}

#' The chance that a class passes a filter
#' @inheritParams run_engine
#' @param layout List, from `table_layout()`.
#' @param filter A filter.
#' @return List: each category's `chances`, their mean `chance`, and the `scores`, which
#'   are the gradients of their logarithms.
#' @noRd
chance_seen <- function(layout, process, filter) {
  filter <- core_filter(filter)
  if (filter$min_copies == 0) {
    return(list(chances = process$weights^0, chance = 1, scores = 0 * process$amounts))
  }
  seen <- from_core(cpp_tree_seen(layout, process, filter))
  if (isTRUE(any(abs(seen$chance) > 1 + 1e-6))) {
    fail("These rates are too extreme to compute with.", class = "domainome_out_of_reach")
  }
  if (!isTRUE(all(seen$chance > 0))) {
    fail(
      paste0(
        "Under this model, no class reaches the {filter$min_copies} cop{?y/ies} of
         {.arg min_copies}", if (filter$spanning) " on every side of the root", "."
      ),
      class = "domainome_out_of_reach"
    )
  }
  cells <- length(seen$score) / length(seen$chance)
  list(
    chances = seen$chance, chance = sum(process$weights * seen$chance),
    scores = seen$score / rep(seen$chance, each = cells)
  )
}
