#' The history of a table's classes, with no model to choose
#'
#' Reconstructs what each ancestor had, and what changed on each branch. The rates of
#' every branch, how far they are shrunk, and the categories of classes are learnt from
#' the table. The same table and tree always give the same answer, whatever the seed, the
#' threads or the order of the classes.
#'
#' @section The model:
#' It is that of [birth_death()], with three rates for each branch. Their logarithms are
#' normal about a line in the logarithm of the branch's length, and the lines and the
#' covariance are estimated. Classes fall into up to eight categories, which have the
#' factors of [fit_tree()] and two more: `ancestry` multiplies the chance of being at the
#' root, and `tail` the spread of the sizes there. Categories are split while that gains
#' twice what Akaike's criterion asks.
#'
#' A table hardly objects to a huge ancestor whose copies were all lost since. So a
#' penalty sets in where an ancestor is a seventh larger than the largest genome, or has a
#' quarter more of one category than any genome. If every genome in the table is reduced,
#' add a relative that is not. Below a genome duplication, the limits are higher by what
#' it adds.
#'
#' Two independent starts are followed on samples of the classes, by the workers of your
#' [future::plan()]. The better is finished on the whole table.
#'
#' @section Ranges:
#' [branch_changes()] gives each ancestor's `n` a range, from `n_low` to `n_high`. It
#' runs over this fit, those of the starts whose log-likelihood is within a twentieth of
#' it, and the fit's first step away from the penalty. Then 2.5 standard errors are
#' added at each end, for the parameters and for the classes' own uncertainty. The range
#' stops at 1.5 times the largest genome, and takes the tree and the counts as right.
#'
#' @inheritSection fit_tree Filtered tables
#' @inheritSection fit_tree Quality and genome duplications
#' @section What sways a fit:
#' A class is named if, by parsimony, it has 100 changes or more on one branch, and a
#' quarter of all there. It does not count towards the rates, and its ancestors are those
#' of parsimony. A genome is named if it has 1.6 times the usual copies of the classes
#' that are mostly single, or lacks half of those that nine in ten genomes have. It stays
#' in the fit, and its own branch takes up the difference. A branch is named, with a
#' pointer to [find_duplications()], if a quarter of the single copies doubled on it.
#' @inheritParams fit_tree
#' @param x A `domainome`; for `print()`, a history.
#' @param ... Not used. The arguments after it must be named.
#' @return A `domainome_history`. It is a `domainome_tree_fit` too, and has all of
#'   [its methods][domainome_tree_fit]. Printing it gives the main findings, and what to
#'   distrust.
#' @seealso [branch_changes()], [class_rates()], [rapid_changes()], [plot_tree()],
#'   [goodness_of_fit()], `vignette("trees")`
#' @examples
#' group <- c("Eco", "Sty", "Ype", "Buc", "Vch")
#' tree <- ape::keep.tip(prokaryote_tree, group)
#' fit_history(cogs[group, 1:500], tree)
#' @export
fit_history <- function(x, tree, completeness = NULL, surplus = NULL, duplications = NULL,
                        ..., min_copies = "auto", spanning = "auto",
                        threads = getOption("domainome.threads", 2)) {
  check_no_dots(...)
  table <- table_to_fit(
    x, tree, min_copies, spanning, completeness, surplus, duplications
  )
  table <- without_swaying(table)
  for (note in sway_notes(table)) inform("{note}")
  with_progress("Fitting", function(advance) {
    fit <- search_history(table, check_count(threads), advance)
    if (length(table$estimated) > 0) fit <- with_checked_quality(fit, table)
    history <- new_history(fit, with_steps(table, fit$state$rates$steps), threads)
    history$changes <- with_ranges(history, range_factors(fit, fit$starts))
    history
  })
}

#' @param table List, from `table_to_fit()`.
#' @return `table`, with the classes that sway it set aside.
#' @noRd
without_swaying <- function(table) {
  table$aside$swaying <- setdiff(table$sway$classes, table$aside$stray)
  table
}

#' @inheritParams history_problem
#' @param advance Function of the share done.
#' @return List, from `settle()`, with the fits of the `starts`.
#' @noRd
search_history <- function(table, threads, advance) {
  problem <- history_problem(table, threads)
  starts <- map_workers(history_starts, follow_start, problem, advance, 0.15)
  pace <- open_ended(function(share) advance(0.7 * share), 1 / 40)
  c(finish_history(starts, c(problem, pace = pace)), list(starts = starts))
}

#' @param table List, from `table_to_fit()`.
#' @param threads Number.
#' @return List: a problem, as in `evaluate_point()`, but for its engines and its prior.
#'   Its `data` are the distinct profiles. It has the tree's mean `height`, and the mean
#'   count as `mean_size`.
#' @noRd
history_problem <- function(table, threads) {
  table$data <- data_kept(table)
  profiles <- distinct_profiles(table)
  largest <- max(true_sizes(table)) / mean(genome_sizes(table$data))
  whole <- list(
    height = mean(node_depths(table$tree)[table$tip]),
    mean_size = sum(table$data$counts@x) / prod(dim(table$data))
  )
  problem <- profile_problem(table, profiles$counted, largest, threads)
  c(replace(problem, "data", list(table$data[, profiles$column])), whole)
}

#' @inheritParams history_problem
#' @param counted Double vector: the classes in each profile of its `data`.
#' @param largest Number: the largest genome over the mean one.
#' @return List, as from `history_problem()`. Each place is `ancestral`, a `genome` or
#'   neither, and has the `room` that events above it call for.
#' @noRd
profile_problem <- function(table, counted, largest, threads) {
  layout <- table_layout(table)
  inner <- layout$node > length(table$tree$tip.label)
  c(core_filter(table), list(
    data = table$data, counted = counted, layout = layout, threads = threads,
    spec = history_spec(table, layout), largest = largest,
    ancestral = inner & !layout$midway, genome = !inner & !layout$midway,
    room = event_growth(table)[layout$node]
  ))
}

#' Make a history of a finished search, with one exact run for all that it reports
#' @param fit List, from `settle()`.
#' @inheritParams history_problem
#' @return A `domainome_history`, whose `changes` have no ranges yet.
#' @noRd
new_history <- function(fit, table, threads) {
  problem <- fit$problem
  rates <- standard_rates(fit$state$rates, problem$spec)
  order <- order(category_paces(rates, problem$layout)$speed)
  rates$categories <- rates$categories[, order, drop = FALSE]
  layout <- table_layout(table, whole = TRUE)
  law <- filtered_process(rates, layout, table)
  rates$prior <- law$process$weights
  modelled <- classes_kept(table, kinds = c("empty", "swaying"))
  engine <- local_engine(table$data[, modelled], layout, "likelihood", threads)
  result <- run_engine(engine, law$process, "changes", problem$pace())
  counted <- match(classes_kept(table), modelled)
  posterior <- all_posteriors(result$categories, modelled, rates, table)
  posterior[table$aside$swaying, ] <- 0
  posterior[table$aside$swaying, length(order)] <- 1
  sums <- at_nodes(array(result$values, c(6, length(layout$node), 1)), layout)[, , 1] +
    rowSums(parsimony_fields(table, table$aside$swaying), dims = 2)
  structure(
    c(table, list(
      spec = problem$spec, shrink = 1 / mean(diag(problem$prior$covariance)),
      prior = problem$prior, point = fit$state$point, order = order, rates = rates,
      coefficients = rate_coefficients(rates, problem$spec), bound = character(),
      log_lik = sum(result$log_lik[counted] - log(law$chance)), chance = law$chance,
      df = length(fit$state$point) - length(trait_spreads), posterior = posterior,
      status = if (fit$settled) "converged" else "not converged",
      doubled = doubled_nodes(table),
      changes = change_table(node_fields(sums, layout, table$tree), table$tree)
    )),
    class = c("domainome_history", "domainome_tree_fit")
  )
}
