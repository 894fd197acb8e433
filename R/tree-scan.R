#' Look for genome duplications
#'
#' Looks for branches on which the whole genome was duplicated. Those with strong evidence
#' are marked `likely`. Declare them with [genome_duplication()] and fit again, to
#' estimate from the whole table their *retention*: the share of the new copies that were
#' kept.
#'
#' Real tables depart from any model, so do not read `statistic` as a formal test. An
#' event is `likely` if its statistic is 30 or more, and it adds at least 0.25 new copies
#' for each existing copy. On the branch to a tip it must add 0.4, since a poor assembly
#' can mimic a weaker event. `vignette("performance")` shows what tables without an event
#' give, and how often real events are found.
#'
#' @section What counts cannot show:
#' * **Old events cannot be found.** Once most duplicates are lost, the rest look like
#'   ordinary duplicates. The events of the yeasts and of *Arabidopsis* are not found,
#'   though synteny leaves no doubt of them. Declare such events yourself.
#' * **At a tip, an event cannot be told from surplus**, which is copies that are counted
#'   twice: split genes, isoforms or haplotigs. Check the assembly, or add a close
#'   relative, which would share a real event.
#' * An event before the root cannot be seen at all.
#' @section Method:
#' A genome duplication halfway along each branch is compared with the other explanation,
#' a high rate of ordinary duplication on that branch. Ordinary duplication mostly adds
#' copies to the classes that change fast anyway, and often several. A genome duplication
#' affects all classes alike, and adds one copy for each existing one.
#'
#' The model of [fit_history()] is refitted once, with an event on every branch at the
#' same time, so that a clear event on one branch does not hide or mimic an event on
#' another. The refit uses a sample of the classes, with about 600 distinct patterns of
#' counts.
#' @param fit A fit from [fit_history()]. Given one from [fit_tree()], the model of
#'   `fit_history()` is fitted first. The genome duplications, completeness and surplus
#'   that `fit` already has are held fixed.
#' @param copies Number: 2 to look for duplications, or 3 for triplications.
#' @inheritParams tree_likelihood
#' @return A data frame with a row for each branch, the best supported first:
#' * `node`, `label`: the node that the branch leads to;
#' * `retention`: the estimated share of new copies that were kept, or 0 if an event does
#'   not improve the fit;
#' * `statistic`: about twice the log-likelihood that the event adds on the sample (Wald's
#'   statistic, from the estimate and its standard error);
#' * `likely`: is the evidence strong enough to call it an event?
#' * `possible_surplus`: is this a tip whose statistic reaches 30?
#'
#' The tree may have tips that are not in the table. A branch that leads only to such tips
#' has `NA` for `retention` and `statistic`. Consecutive branches that would be one branch
#' without those tips are tested as one, and the result is in the row of the youngest.
#' @examples
#' tree <- ape::read.tree(text = "((a:1,b:1):1,c:2);")
#' model <- birth_death(0.01, 0.03, 0.05, root_mean = 1)
#' x <- simulate(
#'   model, seed = 1, tree = tree, classes = 500, min_copies = 1,
#'   duplications = list(genome_duplication(c("a", "b"), retention = 0.7))
#' )
#' find_duplications(fit_history(x, tree))
#' @export
find_duplications <- function(fit, copies = 2,
                              threads = getOption("domainome.threads", 2)) {
  check_tree_fit(fit)
  copies <- check_count(copies, 2, 3)
  check_count(threads)
  node <- sort(fit$tree$edge[, 2])
  if (is_binary(fit$data)) {
    caution_no_copies("no genome duplication can be found")
    tried <- data.frame(node = history_branches(fit)$node, retention = 0, statistic = 0)
  } else {
    tried <- with_progress("Trying branches", function(advance) {
      scan_branches(fit, copies, threads, open_ended(advance, 1 / 40))
    })
  }
  found <- data.frame(
    node = node, label = node_labels(fit$tree)[node],
    tried[match(node, tried$node), c("retention", "statistic")], row.names = NULL
  )
  is_tip <- node %in% fit$tip
  clear <- (found$statistic >= setting("clear_statistic")) %in% TRUE
  found$likely <- clear & found$retention * (copies - 1) >=
    unname(setting("likely_retention")[ifelse(is_tip, "tip", "inner")])
  found$possible_surplus <- clear & is_tip
  found <- found[order(!found$likely, -found$statistic), ]
  rownames(found) <- NULL
  tips <- found$label[found$possible_surplus]
  if (length(tips) > 0) {
    inform("{cli::qty(tips)}The tip{?s} {.val {few(tips)}} stand{?s/} out. At a tip that
            may be surplus (split genes, isoforms or haplotigs), which counts cannot tell
            from a genome duplication.")
  }
  found
}

#' Refit a history with an event on every branch
#' @inheritParams find_duplications
#' @inheritParams new_problem
#' @return Data frame: each branch's `node`, `retention` and `statistic`.
#' @noRd
scan_branches <- function(fit, copies, threads, progress) {
  table <- unclass(fit)[intersect(names(fit), c(
    "data", "tree", "tip", "completeness", "surplus", "duplications", "min_copies",
    "spanning", "aside", "sway"
  ))]
  table$duplications <- lapply(table$duplications, replace, "estimated", FALSE)
  table <- without_swaying(table)
  size <- setting("scan_profiles")
  rates <- fit$rates
  if (!is_history_spec(fit$spec)) {
    inform("An event must be compared with a model in which each branch has its own rates,
            so a history is fitted first, as by {.fn fit_history}.")
    rates <- search_history(history_problem(table, threads, progress), size)$state$rates
  }
  branches <- history_branches(table)
  node <- branches$node
  # Each event starts from the share of single copies that doubled on its branch.
  first <- pmin(pmax(doubled_shares(table)[node] / (copies - 1), 0.01), 0.9)
  first[node %in% event_table(table)$node] <- 0.01
  events <- Map(
    list, node = node, copies = copies, retention = first, at = 0.5, estimated = TRUE
  )
  names <- make.unique(c(names(table$duplications), paste0("tried", node)))
  table$duplications <- rlang::set_names(c(table$duplications, events), names)

  problem <- history_problem(table, threads, progress, branches)
  problem$spec$prior$step_median[] <- setting("scanned_retention")
  problem$spec$prior$allowed[] <- event_growth(fit)
  rates$steps <- first_steps(problem$spec)
  rates$prior <- NULL
  rates <- yield_to_events(rates, branches$span, log1p(first * (copies - 1)))
  problem <- local_sample(problem, size)
  steps <- step_estimates(climb(rates, problem, setting("scan_rounds")))
  tried <- sprintf("retention[%s]", utils::tail(names, length(node)))
  steps <- steps[match(tried, steps$term), ]
  retention <- step_shares(steps$amount, "retention")
  # For a small retention this is the square of the amount over its error. That would fall
  # again as the retention nears 1, and on the scale of arcsines it does not.
  statistic <- asin(sqrt(retention))^2 * expm1(steps$amount) / steps$error^2
  retention[statistic < setting("least_statistic")] <- 0
  new_table(node = node, retention = retention, statistic = statistic)
}

#' Let events take over from their branches' own duplication
#' @param rates List, as from `model_rates()`: a history's.
#' @param span,growth Double vectors: each branch's length, and what its event adds to the
#'   logarithm of a size.
#' @return List, as `rates`.
#' @noRd
yield_to_events <- function(rates, span, growth) {
  weights <- rates$categories["weight", ]
  own <- drop(group_rates(rates)[2, -1, ] %*% weights) * span
  rates$branches[2, -1] <- rates$branches[2, -1] * pmax(1 - growth / own, 0.1)
  rates
}
