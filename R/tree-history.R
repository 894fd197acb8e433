#' The history of a table's classes, with no model to choose
#'
#' Reconstructs what each ancestor had, and what changed on each branch. The rates of
#' every branch, how far they are shrunk, and the categories of classes are learnt from
#' the table. The same table and tree always give the same answer, whatever the seed, the
#' threads or the order of the classes.
#'
#' @section The model:
#' It is that of [birth_death()], with three rates for each branch and eight categories of
#' classes. The branches' rates are shrunk towards each other, as far as the table
#' suggests. Besides the `weight`, `speed` and `size` of [fit_tree()], a category has:
#'
#' * `balance`, which draws its rate of duplication towards that of loss. The `expansion`
#'   among the coefficients follows from it.
#' * `burst`, for how often a class gains many copies at once. So a burst that two sisters
#'   share is put in their ancestor. A large class may also collapse, though rarely.
#'   The coefficient `burst_ratio` says how much rarer each larger scale of burst is.
#' * `ancestry`, which multiplies the odds of being at the root, and `tail`, the usual
#'   size there. Sizes at the root have a power tail, so a class that is equally large
#'   everywhere can always have been so.
#'
#' The fit also keeps each genome's expected size near its real one, and an ancestor from
#' being much larger than every genome. So if every genome in the table is reduced, add a
#' relative that is not. `vignette("history-model")` writes the whole objective out.
#'
#' @section Presence and absence:
#' A table of 0 and 1, such as Roary's, Panaroo's or PPanGGOLiN's, says nothing of copies.
#' A class is then absent or present, each branch has a rate of gain and one of loss, and
#' sixteen categories differ in frequency and speed. Every call that takes a history
#' works: a class's `size` is the probability that it is present, and nothing expands or
#' contracts. `surplus` and `duplications` need copies, and are left out with a warning.
#'
#' A gene that an assembly missed is taken for a loss unless you give `completeness`, from
#' CheckM or as `"estimate"`. A genome's size is expected to change along a branch about
#' as much as it differs between relatives. For the core and the growth of a pangenome,
#' see [fit_pangenome()].
#'
#' @section The tree:
#' The history is that of the genomes' own tree, from their last common ancestor on. Other
#' tips do not enter the fit, and [predict()][predict.domainome_tree_fit] gives what they
#' may have. A branch that is shorter than 1% of the mean length is given that length.
#'
#' @section Ranges:
#' [branch_changes()] gives each ancestor's `n` a 95% range, from `n_low` to `n_high`. It
#' covers the errors of the rates and the classes' own uncertainty. It takes the tree, the
#' counts and the model as right, and does not cover other maxima of the objective. The
#' print names each branch whose gains cannot be told from losses on others.
#'
#' @section Filtered tables:
#' The likelihood is conditional on the table's filter, which is found as in [fit_tree()].
#' A history also notices a filter that has left many classes below it, as happens when a
#' genome is dropped from OrthoFinder's table. It takes `min_copies = 2` if classes of two
#' copies are 1.5 times as common as those of one, and a higher total if that is three
#' times as common as all below it. The rarer classes do not count towards the rates, and
#' keep their rows in every result. Presence and absence count as filtered only if over
#' eight classes have the least total, and that is at most half of the genomes.
#' Give `min_copies` yourself if you know better.
#'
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
#' @param presence Logical: read every count above 0 as present? `"auto"` does so for a
#'   table of 0 and 1. The history then reads any other table that it is given so, too.
#' @param ... Not used. The arguments after it must be named.
#' @return A `domainome_history`. It is a `domainome_tree_fit` too, and has all of
#'   [its methods][domainome_tree_fit]. Printing it gives the main findings, and what to
#'   distrust.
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
