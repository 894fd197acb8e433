# Every number that shapes an answer of fit_pangenome(), with its meaning.
pangenome_settings <- list(
  # A class is rare up to this share of genomes. The others are a population of their own.
  rare = 0.5,
  # Roary's thresholds, as shares of genomes.
  thresholds = c(shell = 0.15, soft_core = 0.95, core = 0.99),
  # The prior of a law's two shapes, as the sd of their logarithms. It only keeps them
  # finite where the table says nothing.
  shape_sd = 3,
  # A table was filtered at a total that has at least so many classes, and so many times
  # as many as all smaller totals together.
  filter = c(classes = 10, cliff = 10),
  # Numerical effort: the choices of one genome from each group of relatives, the grid of
  # frequencies for drafts, and the points at which the spread of subsets is computed.
  panels = 24, frequencies = 40, knots = 60
)

#' The growth and the core of a pangenome
#'
#' Says whether a pangenome is *open* (new genomes keep bringing new classes) or *closed*
#' (the number of classes levels off). It also says how the pangenome and its core change
#' with more genomes, and which classes are core, shell or cloud. A *class* is a column of
#' the table, such as a gene family or an orthogroup. Only presence counts, so any number
#' of copies is read as one.
#'
#' @section Open or closed:
#' The answer rests on the exponent `alpha`. If it is above 0, the number of classes in
#' `N` genomes grows as `N^alpha`. If it is below 0, that number approaches a limit. The
#' pangenome is called `"open"` if the whole 95% interval of `alpha` is above 0, and
#' `"closed"` if it is below. Otherwise it is `"undecided"`, and grows about as `log(N)`.
#'
#' So `alpha` is the exponent of Heaps' law. The "alpha" of Tettelin et al. and of
#' micropan's `heaps()` is `1 - alpha`, and is below 1 for an open pangenome. A power law
#' that is fitted to the whole accumulation curve tends to make a pangenome look more open
#' than it does here. That is because the first genomes bring the common classes too, and
#' because the exponent of such a power law cannot fall below 0.
#'
#' The interval of `alpha` applies to samples of this size from the same population. No
#' real pangenome follows the model exactly, and with five times as many genomes `alpha`
#' commonly moves by 0.05 to 0.2, either way. Contamination and split genes look like rare
#' classes, and raise `alpha`.
#'
#' @section Core, shell and cloud:
#' A class's `frequency` is the share of genomes that have it. A class is *core* if that
#' is 95% or more. It is *cloud* if that is below 15%, or if only one genome or group of
#' relatives has it. All other classes are *shell*.
#'
#' With `completeness`, a genome that seems to lack a class counts partly as having it, by
#' the chance that the assembly missed it. That chance is estimated from the class's
#' presence in the other genomes, and from the distribution of frequencies in the table.
#' So a core gene stays core even if some drafts lack it. The curves of
#' [predict()][predict.domainome_pangenome] are not corrected: they describe the
#' assemblies as they are.
#'
#' @section Relatives:
#' With `tree`, close relatives form a group, which counts as one genome. The parameters
#' are estimated from tables with one genome from each group, averaged over such tables.
#' In a class's frequency, too, each group has the weight of one genome. So sequencing an
#' outbreak many times changes neither the parameters nor the frequencies. The root of the
#' tree does not matter.
#'
#' To form the groups, genomes are picked one by one as centres, each time the genome that
#' is farthest from the earlier centres. Every genome joins its nearest centre. The tree's
#' *scale* is the distance from the fourth centre to the nearest of the first three, so
#' that a distant outgroup does not set it. Centres are added until every genome is within
#' `radius` times the scale of a centre.
#'
#' @section The model:
#' The model is the three-parameter Indian buffet process. It describes how classes
#' accumulate over the genomes of a species, as [crp()] describes how they accumulate over
#' the domains of one genome. `alpha` is its discount and `theta` its concentration, and
#' `mass` scales the number of classes. Among `N` genomes, the mean number of classes that
#' are in exactly `k` genomes is
#' \deqn{mass \; {N \choose k} \; B(k - \alpha, N - k + \alpha + \theta).}{
#' mass * choose(N, k) * beta(k - alpha, N - k + alpha + theta).}
#' This is fitted by Poisson likelihood to the classes that are in at most half of the
#' genomes.
#'
#' Classes travel together, in phages and plasmids, so they are not independent
#' observations. Standard errors therefore come from a jackknife over genomes, and
#' intervals are widened further when a few genomes dominate the jackknife.
#'
#' @param x A `domainome`, of four genomes or more.
#' @param tree A `phylo`, the path of a Newick or Nexus file, or `NULL`.
#' @param completeness The chance that a class in a genome was seen. It is a vector named
#'   by genome, the name of a column of metadata, the result of [genome_quality()], or the
#'   table of CheckM, CheckM2 or dRep, as a path or a data frame. `NULL` takes the genomes
#'   as complete.
#' @param min_genomes Number, or `"auto"`: classes in fewer genomes than this may have
#'   been removed from the table, and are not fitted. It is 2 for a table without its
#'   singletons, such as OrthoFinder's without the unassigned genes. `"auto"` looks for
#'   signs of such a threshold, and warns if it finds one.
#' @param radius Number from 0 to 0.5: how close relatives must be to form a group, as a
#'   share of the tree's scale (see Relatives). In a species whose lineages differ at 2%
#'   of sites, the default joins genomes that are 99.9% identical.
#' @return A `domainome_pangenome`, with [methods][domainome_pangenome],
#'   [predict()][predict.domainome_pangenome] and
#'   [autoplot()][autoplot.domainome_pangenome]. Its `group` is an integer vector that
#'   gives each genome's group of relatives.
#' @references Teh YW, Gorur D (2009). Indian buffet processes with power-law behavior.
#'   Advances in Neural Information Processing Systems 22.
#'
#'   Tettelin H, Riley D, Cattuto C, Medini D (2008). Comparative genomics: the bacterial
#'   pan-genome. Current Opinion in Microbiology.
#' @examples
#' fit <- fit_pangenome(superfamilies)
#' fit
#' predict(fit, genomes = c(10, 63, 200))
#' head(tidy(fit, by = "class"))
#' confint(fit_pangenome(superfamilies, prokaryote_tree), "alpha")
#' @export
fit_pangenome <- function(x, tree = NULL, completeness = NULL, min_genomes = "auto",
                          radius = 0.05) {
  check_genomes(x)
  radius <- check_number(radius, 0, 0.5)
  if (nrow(x) < 4) fail("A pangenome's curve needs four genomes or more, not {nrow(x)}.")
  is_seen <- diff(x$counts@p) > 0
  if (!all(is_seen)) x <- x[, is_seen]
  presence <- x$counts
  presence@x[] <- 1
  check_variety(presence, rownames(x))
  completeness <- resolve_completeness(completeness, x)
  min_genomes <- resolve_min_genomes(min_genomes, x)
  relatives <- group_relatives(tree, rownames(x), radius)

  growth <- list(all = fit_growth(tally_genomes(presence), min_genomes, completeness))
  growth$distinct <- if (anyDuplicated(relatives$group)) {
    fit_growth(tally_groups(presence, relatives), min_genomes, completeness)
  } else {
    growth$all
  }
  structure(
    list(
      data = x, left_out = sum(!is_seen), has_tree = !is.null(tree),
      group = rlang::set_names(relatives$group, rownames(x)),
      completeness = rlang::set_names(completeness, rownames(x)),
      min_genomes = min_genomes, growth = growth,
      classes = class_compartments(presence, relatives$group, completeness)
    ),
    class = "domainome_pangenome"
  )
}

#' Refuse a table whose genomes are too alike for a curve, and point out empty ones
#' @param presence A `dgCMatrix` of ones, with genomes in rows and no empty column.
#' @param genomes Character vector: their names.
#' @return `NULL`.
#' @noRd
check_variety <- function(presence, genomes) {
  if (ncol(presence) == 0) fail("{.arg x} has no copies of any class.")
  # Different sets of classes have different sums of these arbitrary numbers.
  sums <- as.vector(presence %*% (2 + sin(seq_len(ncol(presence))^2)))
  kinds <- length(unique(sums))
  if (kinds == 1) {
    fail(c(
      "The {length(genomes)} genomes are identical in which classes they have.",
      i = "Every class is core, and there is no curve to fit."
    ))
  }
  if (kinds < 4) {
    fail("A pangenome's curve needs four different genomes or more. These
          {length(genomes)} are identical copies of {kinds}.")
  }
  empty <- genomes[sums == 0]
  if (length(empty) > 0) {
    caution(c(
      "{.val {few(empty)}} {cli::qty(length(empty))}{?has/have} no classes, so no class
       is in every genome.",
      i = "{.code x[genome_summary(x)$n > 0, ]} leaves out empty genomes."
    ))
  }
}

#' The number of genomes from which on a table holds all classes
#'
#' A filter on copies cannot have removed a class that is in that many genomes, so the
#' totals show both kinds of filter.
#' @inheritParams fit_pangenome
#' @return Number.
#' @noRd
resolve_min_genomes <- function(min_genomes, x) {
  if (!identical(min_genomes, "auto")) {
    return(check_count(min_genomes))
  }
  rule <- pangenome_settings$filter
  most <- floor(nrow(x) * pangenome_settings$rare)
  counts <- tabulate(pmin(Matrix::colSums(x$counts), most + 1), most)
  below <- cumsum(counts) - counts
  is_cliff <- counts >= pmax(rule[["classes"]], rule[["cliff"]] * below)
  # Among a few genomes, a pair of relatives makes a cliff too, but not one from nothing.
  least <- max(1, which(is_cliff & (below == 0 | seq_len(most) + 2 <= most)))
  if (least > 1) {
    caution(c(
      "{.arg x} seems to have been filtered of classes with fewer than {least} copies.",
      i = "The fit uses the classes in {least} genomes or more, and the curve lacks those
           that were removed. The unfiltered table would give a surer answer.",
      i = "Give {.code min_genomes = {least}} if the table was filtered, or
           {.code min_genomes = 1} if it was not."
    ))
  }
  least
}
