#' Reconstruct the history of a table's classes on a tree
#'
#' Estimates what each ancestor had, and what was gained, lost, expanded or contracted on
#' each branch. A *class* is a column of the table: a gene family, an orthogroup or a
#' domain family. The result is called a *history*.
#'
#' There is no model to choose: the rates of every branch, and the differences between
#' classes, are learnt from the table. The same table and tree always give the same
#' answer, whatever the seed, the number of threads or the order of the classes.
#'
#' @section Reading the result:
#' Print the history for its largest changes and its deepest ancestors. Under "Take care",
#' it also lists the results that are uncertain. [branch_changes()] gives the numbers for
#' every branch, and [ancestral_sizes()] gives them for each class.
#'
#' An ancestor's `n` is its number of copies, summed over all classes. [branch_changes()]
#' gives it a 95% range, from `n_low` to `n_high`. The range covers the error in the
#' estimated rates, and the uncertainty about each class at those rates. It assumes that
#' the tree, the counts and the model are right. The search for the best fit can also end
#' at one of several local maxima, and the range does not cover the others.
#'
#' Gains on one branch can give the same counts as losses on other branches. The printout
#' names the branches where the two cannot be told apart.
#'
#' @section Unusual classes, genomes and branches:
#' One class or one genome can distort a fit, so these are pointed out:
#'
#' * **A class that dominates a branch.** By parsimony, it has 100 changes or more on one
#'   branch, and these are at least a quarter of all the changes there. The class is set
#'   aside: it is not used to estimate the rates, and its ancestral sizes come from
#'   parsimony.
#' * **A genome that looks inflated or incomplete.** It has at least 1.6 times the usual
#'   number of copies in the classes that are mostly single-copy, or it lacks half of the
#'   classes that nine in ten genomes have. The genome stays in the fit, and the
#'   difference is counted as change on its own branch.
#' * **A branch that may have a genome duplication.** At least a quarter of the
#'   single-copy classes doubled on it. Check it with [find_duplications()].
#'
#' @section The tree:
#' The history starts at the last common ancestor of the table's genomes. Tips that are
#' not in the table play no part in the fit, but [predict()][predict.domainome_tree_fit]
#' estimates what they have. A branch that is shorter than 1% of the mean branch length is
#' lengthened to that 1%.
#'
#' @section Presence and absence:
#' A table of 0 and 1, such as Roary's, Panaroo's or PPanGGOLiN's, says nothing of copy
#' numbers, so it gets a model of its own. A class is either absent or present, and each
#' branch has a rate of gain and a rate of loss. Classes fall into sixteen categories,
#' which differ in how common they are and how fast they change. The model also expects a
#' genome's size to change along a branch about as much as it differs between relatives.
#'
#' Every function that takes a history works with such a fit. A class's `size` is then the
#' probability that it is present, and no class expands or contracts. `surplus` and
#' `duplications` need copy numbers, and are left out with a warning.
#'
#' A gene that an assembly missed counts as lost, unless you give `completeness`, from
#' CheckM or as `"estimate"`. For the core and the growth of a pangenome, see
#' [fit_pangenome()].
#'
#' @section The model:
#' The model is that of [birth_death()], with separate rates of gain, duplication and loss
#' for each branch. The branches' rates are shrunk towards each other, by an amount that
#' is estimated from the table.
#'
#' Classes do not all evolve alike, so the model has eight *categories* of classes, and
#' learns which classes belong to which. As in [fit_tree()], a category has a `weight`
#' (its share of the classes), a `speed` (a factor on all three rates) and a `size` (a
#' factor on the rate of gain, and on the odds of being at the root). It also has:
#'
#' * `balance`, which pulls its rate of duplication towards its rate of loss. The
#'   `expansion` that `coef()` reports is derived from it.
#' * `burst`, which sets how often a class gains many copies at once. If two sister
#'   lineages share such a burst, it can then be placed once, in their ancestor. Bursts
#'   come in several scales, and the coefficient `burst_ratio` is the frequency of each
#'   scale relative to the next smaller one. A large class may also *collapse*, losing
#'   many copies at once, though rarely.
#' * `ancestry`, which multiplies the odds that a class is present at the root.
#' * `tail`, which sets the usual size of a class at the root. Sizes there have a
#'   power-law tail, so a class that is equally large in every genome can have been that
#'   large from the start.
#'
#' The fit is penalised if the size that it expects for a genome is far from the real one,
#' or if an ancestor is much larger than every genome. So if all the genomes in the table
#' are reduced, add a relative that is not. `vignette("history-model")` gives the model in
#' full.
#'
#' @section Filtered tables:
#' Many programs leave the rarest classes out of their tables. A history detects such a
#' filter as [fit_tree()] does, and makes the likelihood conditional on it. If you know
#' how the table was filtered, give `min_copies` yourself.
#'
#' A history also detects a filter when many classes lie below the threshold, as happens
#' when a genome is dropped from OrthoFinder's table. It goes by each class's *total*, the
#' number of its copies over all genomes:
#'
#' * `min_copies` is 2 if classes with a total of two are at least 1.5 times as common as
#'   those with a total of one.
#' * `min_copies` is a higher total if classes with that total are at least three times as
#'   common as all the classes below it.
#' * In a table of presence and absence, the smallest total is taken for a threshold only
#'   if more than eight classes have it, and it is at most half the number of genomes.
#'
#' Classes below the threshold are not used to estimate the rates, but keep their rows in
#' every result.
#'
#' @inheritSection fit_tree Quality and genome duplications
#' @inheritParams fit_tree
#' @param x A `domainome`; for `print()`, a history.
#' @param presence `"auto"`, or logical: treat every count above 0 as "present", and fit
#'   the model of presence and absence? `"auto"` does so for a table of 0 and 1. A history
#'   treats any table that you later give it in the same way.
#' @param ... Not used. The arguments after it must be named.
#' @return A `domainome_history`. It is a `domainome_tree_fit` too, and has all of
#'   [its methods][domainome_tree_fit]. Printing it gives the main findings, and says
#'   which are uncertain.
#' @seealso [branch_changes()], [class_rates()], [rapid_changes()], [plot_tree()],
#'   [goodness_of_fit()], `vignette("trees")`, `vignette("pangenomes")`,
#'   `vignette("history-model")`
#' @examples
#' group <- c("Eco", "Sty", "Ype", "Buc", "Vch")
#' tree <- ape::keep.tip(prokaryote_tree, group)
#' fit_history(cogs[group, 1:500], tree)
#' @export
fit_history <- function(x, tree, completeness = NULL, surplus = NULL, duplications = NULL,
                        ..., min_copies = "auto", spanning = "auto", presence = "auto",
                        threads = getOption("domainome.threads", 2)) {
  check_no_dots(...)
  table <- table_for_history(
    x, tree, min_copies, spanning, completeness, surplus, duplications,
    presence = presence
  )
  with_progress("Fitting", function(advance) {
    problem <- history_problem(table, threads, open_ended(advance, 1 / 100))
    new_history(search_history(problem), table)
  })
}

#' Make a history of a finished search, with one exact run for all that it reports
#' @param found List, from `search_history()`.
#' @param table List, from `table_for_history()`.
#' @return A `domainome_history`.
#' @noRd
new_history <- function(found, table) {
  problem <- found$problem
  spec <- problem$spec
  rates <- reported_rates(found$state$rates, problem)
  table <- with_steps(table, rates$steps)
  table$lengths <- history_branches(table)$lengths
  layout <- table_layout(table, also = TRUE)
  law <- filtered_process(rates, layout, table)
  rates$prior <- law$process$weights
  modelled <- classes_kept(table, kinds = c("empty", "swaying"))
  engine <- local_engine(
    table$data[, modelled], layout, "changes", problem$threads, jumps = rates$jumps
  )
  result <- run_engine(engine, law$process, "changes", problem$progress())
  counted <- match(classes_kept(table), modelled)
  posterior <- all_posteriors(result$categories, modelled, rates, table)
  posterior[table$aside$swaying, ] <- 0
  posterior[table$aside$swaying, ncol(posterior)] <- 1
  history <- c(table, list(
    spec = spec, shrink = 1 / mean(diag(spec$prior$covariance)), rates = rates,
    coefficients = history_coefficients(rates, spec), bound = character(),
    log_lik = sum(result$log_lik[counted] - log(law$chance)), chance = law$chance,
    df = length(found$state$point) - length(spec$traits) + 1, posterior = posterior,
    status = if (found$converged) "converged" else "not converged",
    doubled = doubled_nodes(table), errors = ancestor_errors(found)
  ))
  if ("completeness" %in% table$estimated) {
    highest <- table$completeness * exp(possible_reduction(found))
    history$ambiguous <- names(which(is_ambiguous(table$completeness, highest)))
  }
  changes <- change_table(node_sums(result$values, layout, table), table$tree)
  history$changes <- with_ranges(changes, history)
  structure(history, class = c("domainome_history", "domainome_tree_fit"))
}

#' Put a history's rates as the fit keeps them
#'
#' Its categories run from the slowest, and branches that lead to no genome get the
#' typical rates of the others.
#' @param rates List, as from `model_rates()`.
#' @param problem List, from `history_problem()`.
#' @return List, as `rates`.
#' @noRd
reported_rates <- function(rates, problem) {
  by_speed <- order(category_paces(rates, problem$layout)$speed)
  rates$categories <- rates$categories[, by_speed, drop = FALSE]
  shares <- proportions(problem$spec$span)
  rates$branches[, 1] <- exp(log(rates$branches[, -1, drop = FALSE]) %*% shares)
  rates
}

#' A history's parameters by name
#'
#' A branch's rates, and the root's mean and dispersion, are those of the categories mixed
#' by their weights. The categories' traits are relative to their means, but for `burst`
#' and `balance`.
#' @inheritParams reported_rates
#' @param spec List, from `history_spec()`.
#' @return Named double vector.
#' @noRd
history_coefficients <- function(rates, spec) {
  weights <- rates$categories["weight", ]
  amounts <- rbind(root_amounts(rates), burst = 0, burst_ratio = 0)
  root <- root_means(list(
    amounts = array(amounts, c(nrow(amounts), 1, length(weights))), weights = weights,
    copies = 1L, exponent = rates$exponent, cutoff = rates$cutoff
  ), rates)
  mean <- sum(weights * root$mean)
  traits <- rates$categories / drop(rbind(1, rates$categories[-1, ]) %*% weights)
  if (has_jumps(rates)) {
    # As in fit_tree(), this is the factor on duplication beyond the speed.
    expansion <- drop(spec$span %*% group_rates(rates)[2, -1, ]) / traits["speed", ]
    traits <- rbind(
      traits[c("weight", "speed", "size"), ],
      expansion = expansion / sum(weights * expansion), traits[c("ancestry", "tail"), ],
      rates$categories[c("burst", "balance"), ]
    )
  }
  mixed <- list(
    branches = matrix(group_rates(rates), ncol = length(weights)) %*% weights,
    steps = rates$steps, root = c(mean, (sum(weights * root$square) - mean) / mean^2 - 1),
    categories = traits
  )
  spec$traits <- rownames(traits)
  c(rate_coefficients(mixed, spec), burst_ratio = rates$burst_ratio)
}
