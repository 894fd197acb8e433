#' Each genome's completeness and surplus, from the table alone
#'
#' Estimates two measures of each genome's quality. Its *completeness* is the share of its
#' gene or domain copies that the table has. Its *surplus* is the share of those that are
#' counted twice, as split genes, isoforms and haplotigs are. A perfect genome has a
#' completeness of 1 and a surplus of 0.
#'
#' It needs no marker genes and no database, so it works for any clade and any kind of
#' class (gene family, orthogroup or domain family). The table must have some hundreds of
#' classes that rarely change.
#'
#' Both numbers describe the table, and not only the assembly: a gene that was put in the
#' wrong class counts as missing from its true class.
#'
#' Surplus cannot be told from a genome duplication on the branch that leads to the
#' genome, so declare the `duplications` that you know of. Surplus cannot exceed 1, where
#' every copy is counted twice. A table of presence and absence cannot show surplus, which
#' is then 0, with a warning.
#' @section Reduced or incomplete:
#' A much reduced genome, such as an endosymbiont's, has truly lost even some of the
#' classes that rarely change. Counts cannot tell those losses from the gaps in a draft.
#' So such a genome's completeness may be estimated too low.
#'
#' A genome is marked `ambiguous` if its estimated completeness is under 0.9, but the
#' upper limit is 0.95 or more. Check its assembly. If that is complete, set its
#' `completeness` to 1 before you pass the result to a fit.
#'
#' The upper limit allows for real losses that were mistaken for gaps. It takes them to be
#' as large as the shrinkage that the model finds on the genome's own branch. If the
#' genome shrank by a fifth or more, the limit is 1. For a genome that is the only
#' outgroup, shrinkage is measured against its sister clade as well as the root, since the
#' classes that it lacks may have arisen in that clade.
#' @section Method:
#' The model of [fit_history()] is fitted, with a completeness and a surplus for each
#' genome. Real loss and duplication fall mostly on the classes that change fast, and
#' spare the slow ones. A faulty assembly affects all classes alike. This difference is
#' what separates a reduced genome from an incomplete one.
#'
#' The fit uses a sample of the classes, with about 1,000 distinct patterns of counts, or
#' 4,000 for presence and absence. The confidence limits allow for this sampling, and for
#' the errors in all the estimated rates.
#' @inheritParams fit_history
#' @param x A `domainome`.
#' @param duplications List of events from [genome_duplication()], or `NULL`.
#' @param level Number: the confidence level of the limits.
#' @return A data frame of class `domainome_quality`, with a row for each genome:
#'   * `genome`;
#'   * `completeness`, with its limits `completeness_low` and `completeness_high`;
#'   * `surplus`, with its limits `surplus_low` and `surplus_high`;
#'   * `ambiguous`: does the genome look incomplete, though it may be truly reduced?
#'
#'   The numbers are shares from 0 to 1. The data frame can be given to a fit as its
#'   `completeness` and as its `surplus`, and [autoplot()][autoplot.domainome_quality]
#'   draws it.
#' @examples
#' group <- c("Eco", "Sty", "Ype", "Buc", "Vch")
#' tree <- ape::keep.tip(prokaryote_tree, group)
#' genome_quality(cogs[group, 1:400], tree)
#' @export
genome_quality <- function(x, tree, duplications = NULL, level = 0.95,
                           min_copies = "auto", spanning = "auto",
                           threads = getOption("domainome.threads", 2),
                           presence = "auto") {
  check_level(level)
  table <- table_for_history(
    x, tree, min_copies, spanning, duplications = duplications, estimated = quality_names,
    presence = presence
  )
  steps <- with_progress("Estimating quality", function(advance) {
    found <- search_quality(table, threads, advance)
    reduction <- possible_reduction(found)
    steps <- step_estimates(found)
    lacking <- match(sprintf("completeness[%s]", rownames(x)), steps$term)
    cbind(steps, maybe_real = replace(0 * steps$amount, lacking, reduction))
  })
  margin <- stats::qnorm(0.5 + level / 2) * steps$error
  columns <- lapply(quality_names, function(of) {
    own <- match(sprintf("%s[%s]", of, rownames(x)), steps$term)
    # A step that was not estimated has the amount 0.
    share <- function(amount) {
      round(step_shares(pmax(amount[own], 0, na.rm = TRUE), of), 4)
    }
    ends <- lapply(list(-margin - steps$maybe_real, margin), function(away) {
      share(steps$amount + away)
    })
    rlang::set_names(
      list(share(steps$amount), do.call(pmin, ends), do.call(pmax, ends)),
      paste0(of, c("", "_low", "_high"))
    )
  })
  quality <- list2DF(c(list(genome = rownames(x)), unlist(columns, recursive = FALSE)))
  quality$ambiguous <- is_ambiguous(quality$completeness, quality$completeness_high)
  for (note in ambiguous_note(quality$genome[quality$ambiguous])) inform("{note}")
  structure(quality, class = c("domainome_quality", "data.frame"))
}

quality_names <- c("completeness", "surplus")

#' @param estimate,high Double vectors: completeness, and its upper limit.
#' @return Logical vector: does each genome look incomplete, though it may be whole?
#' @noRd
is_ambiguous <- function(estimate, high) {
  estimate < setting("draft_completeness") & high >= setting("whole_completeness")
}

#' @param genomes Character vector: those that are ambiguous.
#' @return String, or `NULL` if there are none.
#' @noRd
ambiguous_note <- function(genomes) {
  if (length(genomes) > 0) {
    cli::format_inline(
      "The table cannot tell whether {.val {few(genomes)}} {cli::qty(genomes)}{?is/are} ",
      "incomplete or truly reduced. If the assembl{?y is/ies are} whole, use a ",
      "completeness of 1."
    )
  }
}

#' @param table List, from `table_for_history()`, with some quality `estimated`.
#' @param threads Any object: the user's argument.
#' @param advance Function of the share done.
#' @return List, from `search_history()`.
#' @noRd
search_quality <- function(table, threads, advance) {
  problem <- history_problem(table, threads, open_ended(advance, 1 / 80))
  search_history(problem, setting("error_profiles")[[law_name(table)]])
}

#' How much of what each genome seems to lack it may have truly lost
#'
#' That is as much as it shrank on its own branch, or all of it if it is reduced.
#' @param found List, from `climb()`.
#' @return Double vector of amounts, as that of completeness is.
#' @noRd
possible_reduction <- function(found) {
  layout <- found$problem$layout
  copies <- rowSums(found$state$copies)
  tip <- layout$node[genome_places(layout)]
  above <- layout$parent[layout$first[tip]] + 1
  before <- copies[above]
  root <- layout$place[found$problem$spec$root]
  children <- layout$place[layout$node[layout$parent + 1 == root]]
  before[above == root] <- max(copies[c(root, children)])
  factor <- before / copies[layout$place[tip]]
  ifelse(factor >= setting("reduced_factor"), Inf, pmax(log(factor), 0))
}

#' The amounts of the steps that a history estimated, with their errors
#'
#' The prior on an amount's logarithm would make one near 0 seem sure. So the errors are
#' of the amounts themselves, and that prior is left out of them.
#' @param found List, from `climb()`.
#' @return Data frame: `term`, `amount` and `error`.
#' @noRd
step_estimates <- function(found) {
  rates <- found$state$rates
  terms <- found$problem$spec$moved$term
  amount <- unname(rates$steps[terms])
  at <- history_positions(found$problem$spec, ncol(rates$categories))
  # Near 0 the likelihood falls off as exp(-slope * amount), which has no curvature and
  # yet the standard deviation 1 / slope.
  is_quality <- found$problem$spec$moved$parameter %in% quality_names
  fall <- pmin(found$state$score[at$steps], 0) * is_quality
  found$problem$spec$prior$step_sd <- 1 / sqrt(amount^2 + fall^2)
  variances <- posterior_covariances(error_curvature(found), rbind(at$steps))
  new_table(term = terms, amount = amount, error = amount * sqrt(c(variances)))
}

#' Estimate quality for a fit whose own rates could not tell it from loss and duplication
#' @param table List, from `table_to_fit()`.
#' @inheritParams search_quality
#' @return `table`, with a history's estimates.
#' @noRd
with_estimated_quality <- function(table, threads) {
  found <- with_progress("Estimating quality", function(advance) {
    search_quality(without_swaying(table), threads, advance)
  })
  with_steps(table, found$state$rates$steps)
}
