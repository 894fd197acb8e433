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
#' missing from its own. A fault that three quarters of the genomes share is put down to
#' the classification, up to one point. A lone outgroup may always be complete, since
#' what it lacks may have arisen after it.
#'
#' A surplus cannot be told from a genome duplication on the tip's own branch, so declare
#' those that you know of. It stops at 1, where each copy is counted twice. A genome
#' with 1.6 times the usual copies of single classes is named in a note. If the model
#' leaves most of those copies unexplained, as it does with isoforms, they all count as
#' surplus, up to 0.95.
#'
#' A genome that is much reduced loses some of the slow classes too. So each estimate is
#' checked against the fifty or more classes that are most often single in the other
#' genomes, and gives way to them the more readily, the more the genome's size has
#' changed. Among a few genomes those classes are less sure, and a reduced genome gets
#' wide limits. A note names any that seems incomplete, and may yet be whole. The limits
#' also allow for the errors of all the rates.
#' @inheritParams fit_history
#' @param x A `domainome`.
#' @param duplications List of events from [genome_duplication()], or `NULL`.
#' @param level Number: the confidence level of the limits.
#' @return A data frame of class `domainome_quality`, with a row for each genome:
#'   `genome`, `completeness`, `completeness_low`, `completeness_high`, `surplus`,
#'   `surplus_low` and `surplus_high`, all as shares. It can be passed as `completeness`
#'   and as `surplus`, and [autoplot()][autoplot.domainome_quality] draws it.
#' @examples
#' group <- c("Eco", "Sty", "Ype", "Buc", "Vch")
#' tree <- ape::keep.tip(prokaryote_tree, group)
#' genome_quality(cogs[group, 1:400], tree)
#' @export
genome_quality <- function(x, tree, duplications = NULL, level = 0.95,
                           min_copies = "auto", spanning = "auto",
                           threads = getOption("domainome.threads", 2)) {
  check_level(level)
  table <- table_to_fit(
    x, tree, min_copies, spanning, duplications = duplications, estimated = quality_names
  )
  table <- without_swaying(table)
  for (note in sway_notes(table)) inform("{note}")
  width <- stats::qnorm(0.5 + level / 2)
  steps <- with_progress("Estimating quality", function(advance) {
    fit <- search_history(table, check_count(threads), advance)
    checked_quality(fit, table, width, step_errors(fit))
  })
  columns <- lapply(quality_names, function(of) {
    own <- steps[match(sprintf("%s[%s]", of, rownames(x)), steps$term), ]
    ends <- if (of == "completeness") c("high", "low") else c("low", "high")
    shares <- lapply(own[c("amount", ends)], function(amount) {
      round(step_shares(amount, of), 4)
    })
    rlang::set_names(shares, paste0(of, c("", "_low", "_high")))
  })
  quality <- list2DF(c(list(genome = rownames(x)), unlist(columns, recursive = FALSE)))
  open <- quality$genome[quality$completeness < 0.9 & quality$completeness_high > 0.99]
  if (length(open) > 0) {
    inform("This table cannot tell whether {.val {few(open)}} {cli::qty(open)}{?is/are}
            incomplete or reduced. More genomes, and an outgroup beyond {?it/them}, would
            help.")
  }
  structure(quality, class = c("domainome_quality", "data.frame"))
}

quality_names <- c("completeness", "surplus")

#' Estimate quality for a fit whose own rates could not tell it from loss and duplication
#' @param table List, from `table_to_fit()`.
#' @param threads Any object: the user's argument.
#' @return `table`, with a history's estimates.
#' @noRd
with_estimated_quality <- function(table, threads) {
  fit <- with_progress("Estimating quality", function(advance) {
    search_history(without_swaying(table), check_count(threads), advance)
  })
  steps <- checked_quality(fit, table)
  with_steps(table, rlang::set_names(steps$amount, steps$term))
}
