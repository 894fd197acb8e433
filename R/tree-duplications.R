#' Declare a genome duplication
#'
#' Describes a whole-genome duplication or triplication on one branch, so that a fit can
#' allow for it. Give a list of such events as `duplications` to [fit_history()],
#' [fit_tree()], [tree_likelihood()], [ancestral_sizes()] or
#' [simulate()][simulate.domainome_birth_death]. There may be several on one branch.
#'
#' At the event, every copy of every class is copied at once, and each new copy is kept
#' with the chance `retention`. So a class of `k` copies gains a binomial number of
#' copies, out of `(copies - 1) * k`. `retention` covers only what is kept at the event
#' itself. Later losses count towards the branch's ordinary rate of loss. Counts say
#' little about when on the branch an event happened, so two events on one branch are hard
#' to tell apart.
#'
#' A fit names each event's parameter after its name in the list, as in
#' `retention[salicoid]`. An event without a name takes that of its node. [confint()]
#' gives an interval for the retention, and [anova()][domainome_tree_fit] tests the event.
#' For that test, fit both models with `rates = "branch"`. With shared rates, any branch
#' with a high rate of duplication is mistaken for an event.
#' @param tips Character vector of tips. The event lies on the branch that leads to their
#'   last common ancestor, or to the tip itself if only one is given. You can also give a
#'   node's `label`, as from [find_duplications()].
#' @param copies Number: 2 for a duplication, or 3 for a triplication.
#' @param retention Number from 0 to 1: the chance that each new copy is kept. With
#'   `NULL`, a fit estimates it.
#' @param at Number from 0 to 1: where the event lies on the branch, from its older end
#'   (0) to its younger end (1).
#' @return A `domainome_duplication`.
#' @seealso [find_duplications()] to look for events, and [retained_duplicates()] for the
#'   classes that kept their copies.
#' @references Rabier C-E, Ta T, Ane C (2014). Detecting and locating whole genome
#'   duplications on a phylogeny: a probabilistic approach. *Molecular Biology and
#'   Evolution* 31, 750--762.
#' @examples
#' tree <- ape::read.tree(text = "((a:1,b:1):1,(c:1,d:1):1);")
#' model <- birth_death(0.02, 0.1, 0.15, root_mean = 1)
#' x <- simulate(
#'   model, seed = 1, tree = tree, classes = 1000, min_copies = 1,
#'   duplications = list(genome_duplication(c("a", "b"), retention = 0.4))
#' )
#' fit <- fit_tree(x, tree, duplications = list(ab = genome_duplication(c("a", "b"))))
#' confint(fit, "retention[ab]")
#' @export
genome_duplication <- function(tips, copies = 2, retention = NULL, at = 0.5) {
  if (missing(tips)) fail("{.arg tips} is missing. Name the tips below the event.")
  if (!is.atomic(tips) || length(tips) == 0 || anyNA(tips)) {
    fail("{.arg tips} must be names of tips, not {describe(tips)}.")
  }
  structure(
    list(
      tips = unique(as_names(tips)), copies = check_count(copies, 2, 3),
      retention = if (!is.null(retention)) check_number(retention, 0, 1),
      at = check_number(at, 0, 1)
    ),
    class = "domainome_duplication"
  )
}

#' @export
print.domainome_duplication <- function(x, ...) {
  say(paste0(
    "<genome ", event_kind(x$copies), "> ", format_share(x$at), " along the branch to ",
    if (length(x$tips) > 1) "the ancestor of ", cli::format_inline("{few(x$tips)}"),
    ". Retention: ",
    if (is.null(x$retention)) "to be estimated" else signif(x$retention, 3), "."
  ))
  invisible(x)
}

#' @param copies Numeric vector of 2 and 3.
#' @return Character vector.
#' @noRd
event_kind <- function(copies) c("duplication", "triplication")[copies - 1]

#' @param share Numeric vector.
#' @return Character vector of whole percentages.
#' @noRd
format_share <- function(share) sprintf("%.0f%%", 100 * share)

#' Check a list of events, and find each one's branch
#' @param duplications Any object: the user's argument.
#' @param table List with the `data`, the `tree` and each genome's `tip`.
#' @return Named list of `domainome_duplication`. Each has its `node`, all the `tips`
#'   below that, and whether its retention is `estimated`.
#' @noRd
resolve_duplications <- function(duplications, table) {
  if (inherits(duplications, "domainome_duplication")) duplications <- list(duplications)
  if (is.null(duplications) || identical(unname(duplications), list())) {
    return(list())
  }
  if (!rlang::is_bare_list(duplications)) {
    fail("{.arg duplications} must be a list of events from {.fn genome_duplication}, not
          {describe(duplications)}.")
  }
  given <- rlang::names2(duplications)
  for (name in given[duplicated(given) & nzchar(given)]) {
    fail("Two events in {.arg duplications} have the name {.val {name}}.")
  }
  under <- lapply(tips_under(table$tree), function(tips) table$tree$tip.label[tips])
  events <- Map(function(event, name) {
    # The words are put together only for a message, since that takes milliseconds.
    place_event(
      event, cli::format_inline("Event {.val {name}} of {.arg duplications}"),
      table, under
    )
  }, duplications, ifelse(nzchar(given), given, seq_along(given)))
  labels <- node_labels(table$tree)[vapply(events, `[[`, 1, "node")]
  names <- ifelse(nzchar(given), given, labels)
  own_first <- order(!nzchar(given))
  names[own_first] <- make.unique(names[own_first], "_")
  table$duplications <- rlang::set_names(events, names)
  if (3^length(events) > max_ancestor_size) check_growth(table)
  table$duplications
}

#' @param event Any object.
#' @param what String: what errors call it.
#' @param under List: the names of the tips below each node.
#' @inheritParams resolve_duplications
#' @return One event, as from `resolve_duplications()`.
#' @noRd
place_event <- function(event, what, table, under) {
  if (!inherits(event, "domainome_duplication")) {
    fail("{what} must come from {.fn genome_duplication}, not {describe(event)}.")
  }
  # A fit's own events are placed already. Above a lone child, tips cannot say where.
  node <- event$node[identical(under[event$node], list(event$tips))]
  if (length(node) == 0) node <- named_node(event$tips, what, table)
  if (node == length(table$tree$tip.label) + 1) {
    fail(c(
      "{what} lies at the root, where it cannot be told from the root's own sizes.",
      i = "Add an outgroup that does not descend from it."
    ))
  }
  event <- do.call(
    genome_duplication, unclass(event)[c("tips", "copies", "retention", "at")]
  )
  event[c("tips", "node", "estimated")] <-
    list(under[[node]], as.double(node), is.null(event$retention))
  event
}

#' @param table List, as from `tree_data()`. Fits of 0.2.0 have no `duplications`.
#' @return Data frame with a row for each event: `name`, `node`, `copies`, `retention`,
#'   `at` and `estimated`. A retention that is not yet known is 0.
#' @noRd
event_table <- function(table) {
  events <- table$duplications
  values <- vapply(unname(events), function(event) {
    c(event$node, event$copies, event$retention %||% 0, event$at, event$estimated)
  }, numeric(5))
  new_table(
    name = as.character(names(events)), node = values[1, ], copies = values[2, ],
    retention = values[3, ], at = values[4, ], estimated = values[5, ] > 0
  )
}

#' @inheritParams event_table
#' @return Double vector: the mean number of copies that the events alone make of one at
#'   the root, by each node.
#' @noRd
event_growth <- function(table) {
  events <- event_table(table)
  edge <- table$tree$edge
  growth <- rep(1, nrow(edge) + 1)
  if (nrow(events) == 0) {
    return(growth)
  }
  factors <- 1 + (events$copies - 1) * events$retention
  growth[sort(unique(events$node))] <- tapply(factors, events$node, prod)
  for (k in rev(postorder_edges(table$tree))) {
    growth[edge[k, 2]] <- growth[edge[k, 2]] * growth[edge[k, 1]]
  }
  growth
}

#' Refuse events that would take a single copy past the limit on sizes
#' @inheritParams event_table
#' @return `NULL`.
#' @noRd
check_growth <- function(table) {
  growth <- event_growth(table)
  if (max(growth) <= max_ancestor_size) {
    return(invisible())
  }
  events <- event_table(table)
  events <- events[events$node %in% path_up(table$tree, which.max(growth)), ]
  fail(
    "The events {.val {few(events$name)}} of {.arg duplications} would make
     {format_count(max(growth))} copies from a single one. The limit is
     {format_count(max_ancestor_size)}.",
    class = "domainome_too_large"
  )
}

#' Refuse events that are left for a fit to estimate
#' @inheritParams event_table
#' @return `table`.
#' @noRd
require_retentions <- function(table) {
  open <- names(Filter(function(event) is.null(event$retention), table$duplications))
  if (length(open) > 0) {
    fail(c(
      "{cli::qty(open)}Event{?s} {.val {few(open)}} of {.arg duplications} need{?s/} a
       {.arg retention}.",
      i = "Only {.fn fit_history} and {.fn fit_tree} estimate one."
    ))
  }
  table
}

#' @param fit A `domainome_tree_fit`.
#' @return Character vector: a sentence for each event.
#' @noRd
event_notes <- function(fit) {
  events <- event_table(fit)
  sprintf(
    "Genome %s \"%s\", on the branch to %s: retention %s, %s.", event_kind(events$copies),
    events$name, node_labels(fit$tree)[events$node], signif(events$retention, 2),
    ifelse(events$estimated, "estimated", "as given")
  )
}
