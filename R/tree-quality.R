#' Each genome's completeness and surplus, from the table alone
#'
#' Estimates the share of each genome's copies that are missing from the table, and the
#' share that are counted twice, as split genes, isoforms and haplotigs are. It needs no
#' set of markers and no database, and so serves any table of families for any clade.
#'
#' It fits a history, as [fit_history()] does, with two more numbers for each genome. Loss
#' and duplication take their toll of the fast classes and spare the slow ones, while an
#' incomplete or inflated assembly treats all alike. That is what tells a reduced genome
#' from an incomplete one. The table needs some hundreds of classes that rarely change.
#'
#' Both numbers are of the table, so a gene that is put in the wrong class counts as
#' missing from its own. The estimates are the model's, from a sample of about 1,000
#' distinct profiles, or 4,000 of presence and absence. Their limits allow for that, and
#' for the errors of all the rates.
#'
#' A surplus cannot be told from a genome duplication on the tip's own branch, so declare
#' those that you know of. It stops at 1, where each copy is counted twice. Presence and
#' absence show no surplus: it is then 0, with a warning.
#' @section Reduced or incomplete:
#' A genome that is much reduced, as an endosymbiont's is, has truly lost some of the slow
#' classes too, and counts cannot tell that from a draft's gaps. So the upper limit of
#' completeness allows that a genome lost as much indiscriminately as the model finds that
#' it shrank, and is 1 if it shrank by a fifth or more. A lone outgroup is compared with
#' its sister clade too, since what it lacks may have arisen there. A genome is
#' `ambiguous` if its estimate is under 0.9 and its upper limit is 0.95 or more. Check
#' such a genome's assembly, and if it is whole, set its completeness to 1 before you pass
#' the result on.
#' @inheritParams fit_history
#' @param x A `domainome`.
#' @param duplications List of events from [genome_duplication()], or `NULL`.
#' @param level Number: the confidence level of the limits.
#' @return A data frame of class `domainome_quality`, with a row for each genome:
#'   `genome`, `completeness`, `completeness_low`, `completeness_high`, `surplus`,
#'   `surplus_low` and `surplus_high`, all as shares; and whether it is `ambiguous`. It
#'   can be passed as `completeness` and as `surplus`, and
#'   [autoplot()][autoplot.domainome_quality] draws it.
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
