#' Find the classes that are unusual in each genome
#'
#' Finds the classes (gene or domain families) of which a genome has more or fewer
#' copies than expected for its size. Each count is compared with the distribution that
#' [fit_classes()] predicts for it. The result lists expansions, contractions, and
#' unexpected absences and presences, with the most significant first.
#'
#' A fitted genome is tested against a refit of each class without that genome. The same
#' is done for a genome in `newdata` that has the name and the counts of a fitted one.
#' The genome's close relatives remain in the fit, and can hide a change that they share
#' with it. To ask about a whole lineage, leave it out of the fit and give it as
#' `newdata`.
#'
#' There is a warning if a genome in `newdata` is over 1.5 times the size of the largest
#' fitted genome, or smaller than the smallest by the same factor. There is also a
#' warning if fewer than half of its classes are in the fit.
#' @section P-values:
#' A p-value is twice the smaller tail probability of the predicted distribution, which
#' is averaged over the uncertainty of the class's parameters. Because counts are
#' discrete, the p-values are conservative. They are adjusted by Benjamini and
#' Hochberg's method, which controls the false-discovery rate within each genome. So a
#' genome's result does not depend on which other genomes are tested with it.
#'
#' The refit without a genome keeps the priors used for shrinkage, which are estimated
#' from thousands of counts.
#'
#' A class that no other fitted genome has is of the kind `"new"`. Such a class is in
#' the table only because this genome has it, so its presence is not tested. Its p-value
#' is for its number of copies, given that it is present.
#' @param fit A fit from [fit_classes()], with its default `shrink = TRUE`.
#' @param newdata A `domainome`: the genomes to test, whose classes are matched to the
#'   fit's by name. By default the fitted genomes are tested.
#' @param level Number or `NULL`: the false-discovery rate, such as 0.05. Only rows with
#'   `p_adjusted` at or below it are returned. `NULL` returns all rows.
#' @param completeness How complete each tested genome is, as the fraction or percentage
#'   of its copies that were seen: a vector named by genome, or the name of a column of
#'   metadata. Each copy is assumed to be missed independently, and the genome's true
#'   size is taken as `n / completeness`. The genomes used for the fit are still treated
#'   as complete.
#' @inheritParams fit_classes
#' @return A data frame with a row for each genome and class, smallest p-value first:
#'   `genome`, `class`, `observed` (the number of copies), `expected` (the predicted
#'   mean), `p_value`, `p_adjusted`, `kind`, then the classes' metadata. `kind` gives
#'   the direction of the difference, whether or not it is significant:
#' * `"expansion"`: more copies than expected.
#' * `"contraction"`: fewer copies than expected, but at least one.
#' * `"absence"`: no copies.
#' * `"presence"`: more copies than expected, where having the class at all is less
#'   likely than having so many copies once it is present.
#' * `"new"`: no other fitted genome has the class.
#' * `"usual"`: the p-value is 1.
#' @seealso [plot_class()], `vignette("classes")`
#' @examples
#' fit <- fit_classes(cogs[!rownames(cogs) %in% c("Mtu", "MtC"), ])
#' unusual_classes(fit, cogs["Mtu", ], level = 0.05)
#' @export
unusual_classes <- function(fit, newdata = NULL, level = NULL, completeness = NULL,
                            threads = getOption("domainome.threads", 2)) {
  check_shrunk(fit)
  if (!is.null(level)) check_level(level)
  judged <- judged_genomes(fit, newdata, completeness)
  x <- judged$x
  if (is.null(level)) {
    check_memory(200 * prod(dim(x)), "List only the unusual counts, with level = 0.05.")
  }
  cells <- do.call(rbind, map_cells(fit, judged, threads = threads, function(cells) {
    # Another genome's new class is no test of this one.
    tests <- test_cells(cells[cells$class <= ncol(fit$data) | cells$observed > 0, ])
    tests[tests$p_adjusted <= (level %||% 1), ]
  }))
  new <- ncol(x) - ncol(fit$data)
  if (!is.null(level) && new > 0) {
    inform("{.arg newdata} has {new} class{?es} that the fit never saw.
            {.code level = NULL} lists {?it/them all}, with the kind {.val new}.")
  }
  cells <- cells[order(cells$p_value, -abs(cells$observed - cells$expected)), ]
  classes <- class_rows(x, cells$class)
  beside_names(
    cbind(data.frame(genome = rownames(x)[cells$genome]), classes[-1]),
    c(classes[1], cells[-(1:2)])
  )
}

#' @param cells Data frame from `judge_block()`.
#' @return Data frame: `genome`, `class`, `observed`, `expected`, `p_value`,
#'   `p_adjusted` and `kind`.
#' @noRd
test_cells <- function(cells) {
  upper <- cells$above + cells$at
  lower <- cells$below + cells$at
  present <- cells$observed > 0
  new <- cells$unseen & present
  p <- pmin(2 * pmin(upper, lower), 1)
  p[new] <- pmin(2 * upper[new] / cells$any[new], 1)
  kind <- c("absence", "contraction")[present + 1]
  high <- upper < lower
  kind[high] <- c("expansion", "presence")[(cells$any^2 < upper)[high] + 1]
  kind[p == 1] <- "usual"
  kind[new] <- "new"
  adjusted <- stats::ave(p, cells$genome, FUN = function(p) stats::p.adjust(p, "BH"))
  cbind(
    cells[c("genome", "class", "observed", "expected")],
    p_value = p, p_adjusted = adjusted, kind = kind
  )
}

#' @param x A `domainome`.
#' @param at Integer vector of classes, perhaps repeated.
#' @return Data frame of their names and metadata.
#' @noRd
class_rows <- function(x, at) list2DF(lapply(x$classes, `[`, at), length(at))
