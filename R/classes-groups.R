#' Find the classes that go with a trait
#'
#' Tests each class against a trait of the genomes, allowing for their size and,
#' given a tree, for their descent. The trait may be two groups, several groups or a
#' number, and a table may hold several traits.
#' @section The statistic:
#' `log(1 + count)` is regressed on the trait, on any covariates, and on a polynomial in
#' `log(n)`: a line, a quadratic from 20 genomes, a cubic from 30. With a tree the
#' regression is generalised least squares, for Brownian motion plus independent noise
#' at each tip. The noise keeps one difference between two close strains from outweighing
#' the rest of the tree. It is estimated from the whole table, by regressing the genomes'
#' covariance on their shared ancestry (Haseman and Elston's method).
#'
#' The `statistic` is the partial R-squared: of the variance that is left after those
#' allowances, the share that the trait explains.
#' @section The null:
#' Counts are far from normal, so that statistic's usual law gives false discoveries.
#' Its null comes instead from meaningless traits, with the counts as they are.
#' * Groups evolve on the tree by Felsenstein's 1981 model, with the real groups'
#'   shares. The rate, and how far change follows branch length, are drawn from their
#'   posterior given the real trait. Of up to three such traits, the one kept is
#'   nearest the real one in its number of changes and the sizes of its groups.
#' * A number drifts on the tree, with as much noise at the tips as fits the real
#'   one best, by steps drawn from its own contrasts.
#' * Without a tree the trait is shuffled. Relatives then count as independent
#'   evidence, which inflates the result.
#'
#' @section The p-value:
#' `p_class` asks how often a meaningless trait explains as much of *this class*. It is
#' `(1 + b) / (1 + m)`, where `b` of `m` simulated traits do. `m` doubles from 4,000 until
#' `b` reaches 30 or `m` reaches `nsim`. When over 100 classes are still going, the weaker
#' ones stop once their adjusted p-value could be 0.001. Where no simulated trait explains
#' as much, it is extrapolated from an exponential tail, fitted to the 30 that came
#' nearest. Read such a value as an order of magnitude. Without a tree, this is `p_value`.
#'
#' On a tree, a class that has seldom changed cannot get a small `p_class`, however well
#' it fits. So `p_table` asks how often the first 4,000 traits explain as much of a class
#' *picked at random*. That in turn is hard on a class that changes often. `p_value` is
#' the geometric mean of the two. It is calibrated over the table as a whole, which is
#' what the false-discovery rate needs. To test one class chosen beforehand, quote
#' `p_class`.
#'
#' A trait that arose once or twice gets a warning: whatever else happened on those
#' branches goes with it just as well.
#' @param x A `domainome`.
#' @param by The trait: a vector, named by genome or in the order of `x`, or the name of
#'   a column of metadata. Or several traits: the names of such columns, a data frame, or
#'   the path of a table with a row for each genome and a column of their names, as
#'   Scoary takes.
#'
#'   Text, factors, logical values and numbers with only two values are groups, at most
#'   64. Genomes without a value are left out, with a message. Empty cells, `-` and `.`
#'   are missing, and in a table so are `NA`, `N/A`, `NaN` and `?`. But `-` is a group if
#'   it stands against `+`, or against one other value alone.
#' @param tree A tree of the genomes, as in [fit_tree()], or `NULL`.
#' @param nsim The most traits to simulate. The default is 50 for each class and at
#'   least 250,000.
#' @inheritParams simulate.domainome_model
#' @inheritParams fit_classes
#' @param covariates What else to allow for, such as completeness or the country of
#'   origin, in any form that `by` takes. They may also be the names of columns of `by`.
#' @return A data frame with a row for each class, by rising p-value. It has an
#'   [autoplot()][autoplot.domainome_groups] method.
#'   * `class`.
#'   * `effect`: the change in `log(1 + count)` from the first group to the second, from
#'     the lowest of several groups to the highest, or for one unit of a number.
#'   * `p_value`, and Benjamini and Hochberg's `p_adjusted`. A class with the same count
#'     everywhere has an effect of 0 and a p-value of 1.
#'   * `highest`, for groups: the one with most copies *among genomes of like size and
#'     descent*. That is what is tested. `highest_raw` is the one with most copies in the
#'     table as it stands. They differ where, say, a group's genomes are simply larger.
#'   * The classes' metadata.
#'   * `trait`, if `by` is a table. Each trait is tested and adjusted on its own, and its
#'     rows follow those of the one before.
#'   * `statistic`, from 0 to 1.
#'   * `share_<group>`: the share of each group's genomes that have the class.
#'   * `changes`, with a tree: the independent changes behind the effect. It is the most
#'     pairs of genomes, on separate parts of the tree, that differ in both the trait and
#'     the class as the effect says. `changes_against` counts pairs that differ the other
#'     way. Of several groups, `highest` is set against the rest, and a number is split at
#'     its median.
#'   * `p_class` and `p_table`, with a tree.
#'   * `module`, for the hits, whose `p_adjusted` is at most 0.05. Hits that come and go
#'     together share a number, and are one finding: the test cannot tell which of them is
#'     the cause. Module 1 has the best hit. [class_modules()] takes them further.
#' @seealso `vignette("links")`; [plot_profiles()], to see the hits beside the tree.
#' @examples
#' hot <- c("Aae", "Tma", "Afu", "Ape", "Mja", "Mka", "Pab", "Pho", "Pya", "Sso")
#' tests <- compare_groups(
#'   cogs, rownames(cogs) %in% hot, prokaryote_tree,
#'   nsim = 1e4, seed = 1
#' )
#' head(tests)
#' @export
compare_groups <- function(x, by, tree = NULL, seed = NULL, nsim = NULL,
                           threads = getOption("domainome.threads", 2),
                           covariates = NULL) {
  values <- compared_values(check_genomes(x), by, covariates)
  settings <- list(
    nsim = if (is.null(nsim)) max(2.5e5, 50 * ncol(x)) else check_count(nsim, 100),
    threads = check_count(threads), seed = resolve_seed(seed)
  )
  if (is.null(tree)) {
    inform("Without a {.arg tree}, related genomes count as independent, and will
            inflate the result.")
  } else {
    tree <- rooted_as_given(tree)
  }
  results <- for_each_trait(values, function(trait, label) {
    compare_trait(x, trait, label, values$covariates, tree, settings)
  })
  compared <- x[rownames(x) %in% unlist(lapply(results, `[[`, "genomes")), ]
  table <- groups_table(results, x$classes, values$is_table)
  with_hit_modules(table, compared, tree, settings$threads, groups_question(values, tree))
}

#' Check a tree once, so that later checks have nothing more to say of its root
#' @inheritParams compare_groups
#' @return A `phylo`.
#' @noRd
rooted_as_given <- function(tree) {
  tree <- check_tree(tree)
  tree$root.edge <- tree$root.edge %||% 0
  tree
}

#' Compare by each trait. Of several, one that cannot be compared is left out.
#' @param values List, from `compared_values()`.
#' @param compare Function of a trait and of its label for messages.
#' @return Named list of its results.
#' @noRd
for_each_trait <- function(values, compare) {
  names <- names(values$traits)
  labels <- if (values$is_table) names else "by"
  results <- Map(function(trait, label) {
    if (length(names) == 1) {
      return(compare(trait, label))
    }
    tryCatch(compare(trait, label), domainome_bad_trait = function(error) {
      caution(c("Left out the trait {.arg {label}}.", x = "{conditionMessage(error)}"))
      NULL
    })
  }, values$traits, labels)
  results <- Filter(Negate(is.null), results)
  if (length(results) == 0) fail("No trait of {.arg by} can be compared.")
  results
}

#' @inheritParams for_each_trait
#' @inheritParams compare_groups
#' @return String: what was asked.
#' @noRd
groups_question <- function(values, tree) {
  cli::pluralize(
    "Which classes go with the trait, allowing for {allowed}?",
    .envir = list2env(list(
      allowed = c("genome size", if (!is.null(tree)) "descent", names(values$covariates))
    ))
  )
}
