#' Look for genome duplications
#'
#' Tries a duplication halfway along every branch, against the rival that the branch
#' merely duplicates fast. Fast duplication mostly adds to the classes that are fast
#' anyway, and several copies at a time. A genome duplication adds one copy, to all
#' classes alike.
#'
#' Each branch's history is refitted with and without the event, on 12 genomes near
#' to it and a sample of the classes of up to about ten copies. The branches are shared
#' among the workers of your [future::plan()], and the answer does not depend on them.
#'
#' Real tables depart from any model, so `statistic` is no test by itself. An event is
#' `likely` if its statistic reaches 30 and it adds a quarter of a copy or more to each.
#' At a tip it must add 0.4, since poor assemblies give less than that.
#' `vignette("performance")` has what tables without an event give, and the power. The
#' clearest event is put into the model before the branches near it are tried again, so
#' that it is found once. Declare what is found with [genome_duplication()], and refit,
#' for its retention from the whole table.
#'
#' @section What counts cannot show:
#' * **Old events cannot be found.** Once most duplicates are lost, the rest look like any
#'   others. The events of the yeasts and of *Arabidopsis* are not found, though synteny
#'   leaves no doubt of them. Declare such events yourself.
#' * **At a tip, an event cannot be told from surplus**: split genes, isoforms or
#'   haplotigs. Check the assembly, or add a close relative, which would share an event.
#' * An event before the root cannot be seen at all.
#' @param fit A fit from [fit_history()]. For one from [fit_tree()], a history is fitted
#'   first. The events, completeness and surplus that it has are kept as they are.
#' @param copies Number: 2 to look for duplications, or 3 for triplications.
#' @inheritParams tree_likelihood
#' @return A data frame with a row for each branch, the best first:
#' * `node`, `label`: what the branch leads to;
#' * `retention`: the event's, or 0 if it explains nothing;
#' * `statistic`: twice the log-likelihood that it gains, on the sample;
#' * `likely`: is the evidence strong enough to call it an event?
#' * `possible_surplus`: is this a tip whose statistic reaches 30?
#'
#' A branch that leads to no genome has `NA` for its two numbers.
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
  scan <- list(copies = check_count(copies, 2, 3), threads = check_count(threads))
  scan <- c(scan, scan_basis(fit, scan$threads))
  node <- sort(fit$tree$edge[, 2])
  found <- data.frame(
    node = node, label = node_labels(fit$tree)[node], retention = NA_real_,
    statistic = NA_real_, likely = FALSE
  )
  tried <- which(!is.na(tree_layout(fit$tree, fit$tip, apart = node)$place[node]))
  repeat {
    if (length(tried) > 0) found[tried, 3:4] <- try_branches(node[tried], scan)
    open <- which(
      !found$likely & found$statistic >= clear_statistic &
        found$retention * (copies - 1) >= ifelse(node %in% fit$tip, 0.4, 0.25)
    )
    if (length(open) == 0) break
    best <- open[which.max(found$statistic[open])]
    found$likely[best] <- TRUE
    scan <- with_found_event(scan, node[best], found$retention[best])
    tried <- which(!found$likely & found$statistic >= clear_statistic)
    tried <- tried[vapply(node[tried], sees_branch, TRUE, node[best], scan$table)]
  }
  clear <- node[which(found$statistic >= clear_statistic)]
  found$possible_surplus <- node %in% intersect(clear, fit$tip)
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

clear_statistic <- 30

#' What every test starts from
#' @inheritParams find_duplications
#' @return List: the `table`, with no step left to estimate; the history's `rates`; and
#'   the `shares` from `doubled_shares()`.
#' @noRd
scan_basis <- function(fit, threads) {
  fields <- c(
    "data", "tree", "tip", "completeness", "surplus", "duplications", "min_copies",
    "spanning", "aside", "sway"
  )
  table <- unclass(fit)[intersect(fields, names(fit))]
  table$duplications <- lapply(table$duplications, replace, "estimated", FALSE)
  rates <- fit$rates
  if (!inherits(fit, "domainome_history")) {
    inform("The rival of an event is rates for each branch, so a history is fitted
            first.")
    table <- without_swaying(table)
    rates <- with_progress("Fitting", function(advance) {
      search_history(table, threads, advance)$state$rates
    })
  }
  table$data <- data_kept(table)
  table$aside <- NULL
  list(
    table = table, rates = rates[c("branches", "group", "root", "categories")],
    shares = doubled_shares(table)
  )
}

#' @param scan List, as in `try_branches()`.
#' @param node,retention Numbers.
#' @return `scan`, with that event in its model.
#' @noRd
with_found_event <- function(scan, node, retention) {
  scan$table <- with_event(scan$table, node, scan$copies, retention)
  scan$rates <- yield_to_event(scan$rates, scan$table)
  scan
}

#' @param node,other Numbers.
#' @param table List, from `scan_basis()`.
#' @return Logical: does the test of `node` depend on the branch to `other`?
#' @noRd
sees_branch <- function(node, other, table) {
  under <- tips_under(table$tree)
  any(table$tip[genomes_near(node, table, under)] %in% under[[other]])
}
