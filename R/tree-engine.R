# A table on a tree: its checks, and runs of the core.

max_tree_count <- 10000
max_ancestor_size <- 50000

#' Check a table, a tree and their steps against each other
#' @param x,tree,completeness,surplus,duplications Any objects: the user's arguments.
#' @param presence Logical: is the table read as presence and absence?
#' @return List: `data`, `tree`, each genome's `tip`, `presence`, and the fields of
#'   `resolve_steps()`.
#' @noRd
tree_data <- function(x, tree, completeness = NULL, surplus = NULL, duplications = NULL,
                      presence = FALSE) {
  check_genomes(x)
  if (presence) x <- as_presence(x)
  if (any(dim(x) == 0)) fail("{.arg x} has no genomes, or no classes.")
  if (max(x$counts@x, 0) > max_tree_count) {
    refuse_count(x, which.max(x$counts@x))
  }
  matched <- match_tree(tree, rownames(x))
  table <- list(data = x, tree = matched$phylo, tip = matched$tip, presence = presence)
  resolve_steps(table, completeness, surplus, duplications)
}

#' @param table List: `data`, `tree`, and each genome's `tip`.
#' @inheritParams tree_data
#' @return `table`, with each genome's `completeness` and `surplus`, and the
#'   `duplications` from `resolve_duplications()`.
#' @noRd
resolve_steps <- function(table, completeness, surplus, duplications) {
  table <- c(table, list(
    completeness = resolve_completeness(completeness, table$data),
    surplus = resolve_surplus(surplus, table$data),
    duplications = resolve_duplications(duplications, table)
  ))
  if (is_presence(table)) without_copies(table) else table
}

#' @param x A `domainome`.
#' @param cell Number: the place of a count that is too large.
#' @return Does not return.
#' @noRd
refuse_count <- function(x, cell) {
  fail(c(
    "Class {.val {colnames(x)[cell_columns(x$counts)[cell]]}} has
     {format_count(x$counts@x[cell])} copies in
     {.val {rownames(x)[x$counts@i[cell] + 1]}}. On a tree the limit is
     {format_count(max_tree_count)}.",
    i = "Leave it out with {.code x[, -{cell_columns(x$counts)[cell]}]}."
  ), class = "domainome_too_large")
}

#' Check the data of a model, where a fit supplies what the user leaves out
#' @param model A model or a fit.
#' @inheritParams tree_data
#' @return List, as from `tree_data()`.
#' @noRd
model_data <- function(model, x, tree, completeness, surplus, duplications) {
  given <- list(
    x = x, tree = tree, completeness = completeness, surplus = surplus,
    duplications = duplications
  )
  if (inherits(model, "domainome_tree_fit")) {
    left_out <- vapply(given, is.null, TRUE)
    if (all(left_out)) {
      return(model)
    }
    own <- unclass(model)[c("data", names(given)[-1])]
    # Quality belongs to the genomes, and events to the tree.
    if (!is.null(x)) left_out[c("completeness", "surplus")] <- FALSE
    given[left_out] <- own[left_out]
  }
  table <- tree_data(
    given$x, given$tree, given$completeness, given$surplus, given$duplications,
    is_presence(model)
  )
  check_twins(require_retentions(with_model_lengths(table, model)))
}

#' @param table List, as from `tree_data()`.
#' @inheritParams model_data
#' @return `table`. On a history's own tree, it has that history's branch `lengths`.
#' @noRd
with_model_lengths <- function(table, model) {
  if (!is.null(model[["lengths"]]) && same_tree(table$tree, model$tree)) {
    table$lengths <- model$lengths
  }
  table
}

#' Refuse counts that differ between tips with no length between them
#' @param table List, as from `tree_data()`.
#' @return `table`.
#' @noRd
check_twins <- function(table) {
  phylo <- modelled_tree(table)
  edge <- match(table$tip, phylo$edge[, 2])
  doubled <- event_table(table)$node
  flat <- which(
    phylo$edge.length[edge] == 0 & surplus_of(table) == 0 & !table$tip %in% doubled
  )
  if (length(flat) < 2) {
    return(table)
  }
  complete <- table$completeness == 1
  flat <- flat[order(!complete[flat])]
  place <- tree_layout(phylo, table$tip, apart = doubled)$place[phylo$edge[edge[flat], 1]]
  pairs <- Map(c, flat[match(place, place)], flat)[duplicated(place)]
  for (pair in Filter(function(pair) complete[pair[1]], pairs)) {
    counts <- as.matrix(table$data[pair, ])
    excess <- counts[2, ] - counts[1, ]
    clash <- which(excess > 0 | excess < 0 & complete[pair[2]])
    if (length(clash) == 0) next
    fail(c(
      "Only branches of zero length lie between {.val {rownames(counts)}}, yet they
       have {counts[, clash[1]]} copies of class {.val {colnames(counts)[clash[1]]}}.",
      i = "Give those branches a small length, or leave one genome out."
    ))
  }
  table
}

#' Load a table into the core, until the caller returns
#' @param x A `domainome`.
#' @param layout List, from `table_layout()`.
#' @param use String: `"likelihood"`, which serves its gradient too; `"search"` or
#'   `"rough"`, for the same with fewer digits; or else what `cpp_tree_run()` will
#'   collect.
#' @param threads Any object: the user's argument.
#' @param frame Environment: the caller.
#' @param jumps List: those of the rates, if they have bursts and collapses.
#' @return List: the core's `pointer`, the `layout`, the `data` and the `threads`. The
#'   caller may add how much each class is `counted`, a logical matrix of the
#'   categories in which each is `tried`, and the `budget` of a run's effort.
#' @noRd
local_engine <- function(x, layout, use, threads, frame = parent.frame(), jumps = NULL) {
  threads <- usable_threads(check_count(threads))
  # A millisecond's work is not worth sharing.
  if (ncol(x) * length(layout$node) < 5e4 && max(x$counts@x, 0) < 100) threads <- 1
  summed <- use %in% c("likelihood", "search", "rough", "changes")
  # The posterior mass that a bound on sizes may cut off at one node.
  tolerance <- switch(
    use, likelihood = 1e-11, surprise = 1e-9, search = setting("search_tolerance"),
    rough = , moments = , gradients = 1e-3, jumps$tolerance %||% 1e-14
  )
  if (is_presence(layout)) {
    pointer <- from_core(cpp_presence_engine(x$counts, layout, summed))
    withr::defer(cpp_presence_release(pointer), frame)
  } else {
    for_scores <- use %in% c("likelihood", "search")
    pointer <- from_core(cpp_tree_engine(x$counts, layout, summed, for_scores, tolerance))
    withr::defer(cpp_tree_release(pointer), frame)
  }
  list(pointer = pointer, layout = layout, data = x, threads = threads)
}

#' The same, for the likelihood of a table on its tree, without the classes set aside
#' @param table List, as from `tree_data()`.
#' @inheritParams local_engine
#' @return List, from `local_engine()`.
#' @noRd
local_likelihood <- function(table, threads, frame = parent.frame()) {
  local_engine(data_kept(table), table_layout(table), "likelihood", threads, frame)
}

#' Results for each class and place, a part of the table at a time
#' @inheritParams local_engine
#' @inheritParams run_engine
#' @param pick Function that keeps what is wanted of an array by field, place and class.
#'   The array's attribute `classes` is that part of `x`.
#' @param tried Logical matrix by category and class, or `NULL` to try all.
#' @param use String, as in `local_engine()`.
#' @return Double vector: what `pick` kept, class by class.
#' @noRd
class_values <- function(x, layout, process, want, threads, advance, pick, tried = NULL,
                         use = want) {
  places <- length(layout$node)
  parts <- split(seq_len(ncol(x)), ceiling(seq_len(ncol(x)) * places / 2e6))
  unlist(lapply(parts, function(part) {
    own <- if (length(parts) > 1) x[, part] else x
    engine <- local_engine(own, layout, use, threads, jumps = process$jumps)
    engine$tried <- tried[, part, drop = FALSE]
    values <- run_engine(engine, process, want, function(share) {
      advance(share * length(part) / ncol(x))
    })$values
    pick(structure(values, classes = own))
  }), use.names = FALSE)
}

#' Run the core
#' @param engine List, from `local_engine()`.
#' @param process List, from `tree_process()`.
#' @param want String: what `cpp_tree_run()` collects.
#' @param advance Function of the share of this run done since its last call.
#' @return List: each class's `log_lik`, its posterior `categories`, the `values`
#'   that were collected, and the `effort` that it took.
#' @noRd
run_engine <- function(engine, process, want, advance) {
  progress <- core_progress(advance)
  process$counted <- engine$counted
  process$tried <- engine$tried
  process$tail <- (1 - setting("range_level")) / 2
  process$budget <- engine$budget %||% Inf
  process$chances <- process$chances %||% process$weights^0
  run <- if (is_presence(engine$layout)) cpp_presence_run else cpp_tree_run
  result <- from_core(run(engine$pointer, process, want, engine$threads, progress))
  progress(1)
  if (!is.null(result$over_budget)) {
    fail("These rates take too long to compute with.", class = "domainome_over_budget")
  }
  if (!is.null(result$out_of_reach)) {
    fail(c(
      "The ancestors of class {.val {colnames(engine$data)[result$out_of_reach]}} are
       too large to follow: the limit is {format_count(max_ancestor_size)} copies.",
      i = "Check the rates against the branch lengths, and {.arg completeness}.",
      i = events_hint(engine$layout)
    ), class = c("domainome_out_of_reach", "domainome_too_large"))
  }
  if (want != "likelihood") check_possible(result$log_lik, engine$data)
  result
}

#' @param log_lik Double vector, for each class.
#' @param x A `domainome`.
#' @return `NULL`.
#' @noRd
check_possible <- function(log_lik, x) {
  if (any(log_lik == -Inf)) {
    fail("With some of its rates at 0, this model cannot give the counts of
          {.val {few(colnames(x)[log_lik == -Inf])}}.")
  }
}
