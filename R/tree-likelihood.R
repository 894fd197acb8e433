#' The likelihood of classes on a tree
#'
#' Gives the log-probability of each class's counts under a model of gain, duplication and
#' loss. A *class* is a column of the table: a gene family, an orthogroup or a domain
#' family.
#'
#' The probability is summed over the sizes that the class may have had in each ancestor,
#' within bounds. The bounds are widened until, at every node, the posterior probability
#' of a size outside them is below `1e-11`. The calculation does not underflow, however
#' unlikely the counts are. A class may have up to 10,000 copies in a genome, and up to
#' 50,000 in an ancestor. A larger class gives an error that names it.
#' @param model A model from [birth_death()], or a fit from [fit_history()] or
#'   [fit_tree()]. A fit supplies its own `x`, `tree` and `duplications` where they are
#'   left out. When it is used on its own table, it also supplies its `completeness`,
#'   `surplus` and `min_copies`.
#' @param x A `domainome`.
#' @param tree A rooted `phylo` from ape with branch lengths, or the path of a Newick
#'   or Nexus file. Each genome must be a tip, and other tips are taken as
#'   unobserved. Names that differ by spaces against underscores, or by an ending
#'   such as `.faa`, are matched with a note.
#' @param min_copies Whole number from 0 to 100: the table holds only classes with at
#'   least this many copies over all genomes, and likelihoods are conditional on that.
#'   It is 1 for an unfiltered table, and 2 for OrthoFinder's without its unassigned
#'   genes. `"auto"` takes the table's smallest total.
#' @param completeness The chance that each copy in a genome was seen: a vector named
#'   by genome, the name of a column of metadata, or the result of [genome_quality()].
#'   Give shares, or percentages as CheckM and BUSCO do. It may also be the table of
#'   CheckM, CheckM2 or dRep, as a path or a data frame. `NULL` takes the genomes as
#'   complete.
#' @param surplus The chance that each copy that was seen is counted twice, as split
#'   genes, isoforms and haplotigs are. Give shares from 0 to 1, in a named vector, a
#'   column of metadata or the result of [genome_quality()]. `NULL` is none.
#' @param duplications List of events from [genome_duplication()], or `NULL`.
#' @param threads Number of threads. Results do not depend on it.
#' @param spanning Logical: does the table hold only classes that are found on every side
#'   of the root (below each of its children), as CAFE's output does? Likelihoods are then
#'   conditional on that. If it is left out, it is `TRUE` when `model` is a fit that
#'   assumed so and every class meets the condition.
#' @return A numeric vector of log-likelihoods, named by class. It is `-Inf` for a class
#'   whose counts are impossible because a rate is 0, and 0 for a class that the fit set
#'   aside.
#' @examples
#' model <- birth_death(0.1, 0.4, 0.8, root_mean = 0.5, root_dispersion = 1)
#' sum(tree_likelihood(model, cogs, prokaryote_tree))
#' @export
tree_likelihood <- function(model, x = NULL, tree = NULL, min_copies = 0,
                            completeness = NULL,
                            threads = getOption("domainome.threads", 2),
                            spanning = FALSE, surplus = NULL, duplications = NULL) {
  check_tree_model(model)
  table <- model_data(model, x, tree, completeness, surplus, duplications)
  values <- rlang::set_names(numeric(ncol(table$data)), colnames(table$data))
  if (missing(min_copies)) {
    min_copies <- table$min_copies %||% 0
  } else if (!isTRUE(min_copies == table$min_copies)) {
    table$aside <- NULL
  }
  kept <- classes_kept(table)
  table$data <- data_kept(table)
  table$aside <- NULL
  if (missing(spanning)) {
    spanning <- isTRUE(model[["spanning"]]) && all(spans_root(table))
  }
  filter <- list(
    min_copies = resolve_min_copies(min_copies, table$data),
    spanning = check_spanning(spanning, table)
  )
  engine <- local_likelihood(table, threads)
  process <- tree_process(model_rates(model, table$tree), engine$layout)
  seen <- chance_seen(engine$layout, process, filter)
  result <- with_progress("Summing over histories", function(advance) {
    run_engine(engine, process, "likelihood", advance)
  })
  replace(values, kept, result$log_lik - log(seen$chance))
}

#' The log-likelihood of a whole table, and its gradient
#' @param engine List, from `local_engine()`.
#' @param rates List, from `model_rates()`.
#' @param filter A filter.
#' @param advance Function of the share done.
#' @return List: `log_lik`; its scores `by_amount` and `by_weight`, both by logarithms;
#'   the classes' posterior `categories`; their posterior `copies`, and the `classes`
#'   present, by place and category; the run's `effort`; and the fields of
#'   `filtered_process()`.
#' @noRd
table_likelihood <- function(engine, rates, filter, advance = function(share) NULL) {
  law <- filtered_process(rates, engine$layout, filter)
  result <- run_engine(engine, law$process, "score", advance)
  counted <- engine$counted %||% rep(1, ncol(engine$data))
  members <- drop(result$categories %*% counted)
  part <- function(field) matrix(result$values[field, , ], length(engine$layout$node))
  by_amount <- c(result$values[amount_names(engine$layout), , ])
  c(law, list(
    log_lik = sum(counted * result$log_lik) - sum(counted) * log(law$chance),
    by_amount = by_amount -
      c(law$seen$scores) * rep(members, each = length(by_amount) / length(members)),
    by_weight = members - sum(members) * rates$categories["weight", ],
    categories = result$categories, effort = result$effort,
    copies = part("copies"), classes = part("classes")
  ))
}

#' The process whose categories have their weights among the classes of a table
#' @inheritParams table_likelihood
#' @param layout List, from `table_layout()`.
#' @return List: the `process`; the `chance` of being in the table; and `seen`, from
#'   `chance_seen()`.
#' @noRd
filtered_process <- function(rates, layout, filter) {
  process <- tree_process(rates, layout)
  seen <- chance_seen(layout, process, filter)
  weights <- rates$categories["weight", ] / seen$chances
  process$weights <- weights / sum(weights)
  list(process = process, chance = 1 / sum(weights), seen = seen)
}
