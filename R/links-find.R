#' Find the classes that come and go together
#'
#' Genes of one pathway, complex or prophage are gained and lost together, which hints at
#' what an unknown gene does. `linked_classes()` tests every pair of classes for that
#' attraction, and for avoidance. It takes counts, or presence and absence, and allows for
#' descent and genome size.
#' @section The correlation:
#' `log(1 + count)` is adjusted for descent and genome size as in [compare_groups()].
#' Genomes may also be alike for reasons that the tree lacks, such as a habitat, so their
#' covariance over the whole table is taken out too. `correlation` is that of what is
#' left, to about six decimals. A table of under 30 classes does not tell the genomes'
#' sizes, which are then ignored.
#' @section The test:
#' Two classes that arose once, on the same branch, correlate perfectly and prove nothing.
#' So a pair must pass two tests, and its p-value is the larger of the two.
#' 1. The correlation differs from 0, by Fisher's z.
#' 2. The two classes changed at the same forks of the tree more often than chance allows:
#'    in the same direction for attraction, and in opposite directions for avoidance.
#'    Changes are placed by parsimony, and a gain in one lineage counts the same as a loss
#'    in its sister. The chance of a change is fitted for each class and each branch. So a
#'    class that often changes, or a branch on which many do, counts for less. The first
#'    shared change is taken as given, so a pair with only one has a p-value of 1. A table
#'    of counts is tried both as copies and as presence, at twice the better p-value.
#'
#' The test errs on the safe side: only about 1% of unrelated pairs get a p-value under
#' 0.05. A small table may therefore have few links, or none. The `score` still ranks its
#' pairs, with `level = 1`.
#'
#' Classes with the same count in every genome form a *block*, which is tested once. The
#' more classes a block has, the less likely it is to be a coincidence.
#'
#' `p_adjusted` is Benjamini and Hochberg's, over the pairs of blocks. A class with few
#' changes cannot reach a small p-value, so it does not count among the tests there
#' (Tarone's rule). One with fewer than two changes is not tested.
#'
#' The changes are only as good as the tree. If it scatters a true clade, or leaves it
#' unresolved, one change there counts as several.
#' @section The score:
#' Two classes that share many partners are more likely to work together than their own
#' correlation suggests. Each class is joined to its 20 best partners, with the cube of
#' their correlation as the weight. The score is the weight of all walks from one class to
#' the other, scaled to lie between 0 and 1, less the cube of a negative correlation. It
#' ranks the pairs of one call, and depends on which `classes` were chosen. A pair that is
#' not tested scores 0.
#' @param x A `domainome` of at least 8 genomes.
#' @param tree A tree of the genomes, as in [fit_tree()]. With `NULL`, one is made from
#'   the table itself, by average linkage.
#' @param classes Names, positions or a logical vector: the classes whose pairs are
#'   tested. If it is one class, its partners are sought in the whole table. Choose
#'   classes here and not by `x[, classes]`, since the whole table tells what to expect by
#'   chance.
#' @param level Number: the false-discovery rate. With 1, every pair is listed.
#' @param threads Number of threads. Blocks of pairs also follow [future::plan()]. Neither
#'   changes the result.
#' @return A data frame with a row for each pair, by falling score, so attraction comes
#'   first and avoidance last. It goes as it is to [igraph::graph_from_data_frame()], or
#'   by [write.csv()] to Cytoscape.
#'   * `class` and `partner`.
#'   * `correlation`: above 0 for attraction, and below for avoidance.
#'   * `score`.
#'   * `p_value`, which is two-sided, and `p_adjusted`.
#'   * `changes`: the forks at which both changed; and how many are `expected` by chance.
#'   * `block` and `partner_block`: the first class of each one's block. Printing shows
#'     one row for each pair of blocks.
#'   * `description` and `partner_description`, if the classes have one.
#' @seealso [class_modules()], [autoplot()][autoplot.domainome_links], `vignette("links")`
#' @examples
#' links <- linked_classes(cogs, prokaryote_tree)
#' links
#'
#' # The partners of flagellin
#' linked_classes(cogs, prokaryote_tree, classes = "COG1344")
#' @export
linked_classes <- function(x, tree = NULL, classes = NULL, level = 0.05,
                           threads = getOption("domainome.threads", 2)) {
  check_genomes(x)
  threads <- check_count(threads)
  question <- link_question(x, classes, level)
  has_size <- ncol(x) >= link_settings$least_classes_for_size
  if (has_size) x <- without_empty(x)
  if (nrow(x) < link_settings$least_genomes) {
    fail("{.arg x} has {nrow(x)} genome{?s}. To tell a link from chance takes
          {link_settings$least_genomes} or more, and usually dozens.")
  }
  profiles <- log_profiles(x)
  check_link_memory(profiles, question)
  lineages <- genome_lineages(
    tree %||% content_tree(profiles, rownames(x), threads), rownames(x)
  )
  terms <- if (has_size) size_polynomial(x) else matrix(0, nrow(x), 0)
  adjustment <- descent_adjustment(profiles, lineages, terms, threads)
  links <- find_links(x, profiles, adjustment, question, threads)
  with_question(
    links, level = level, question = link_sentence(x, question, is.null(tree), has_size),
    x = x[, colnames(x) %in% c(links$class, links$partner)], tree = lineages$matched,
    class = "domainome_links"
  )
}

#' @inheritParams pair_job
#' @param own_tree Logical: was the tree made from the table?
#' @param has_size Logical: was genome size allowed for?
#' @return String: what was asked.
#' @noRd
link_sentence <- function(x, question, own_tree, has_size) {
  subject <- if (length(question$focus) > 0) {
    paste("classes come and go with", colnames(x)[question$focus])
  } else {
    paste("of", format_count(length(question$classes)), "classes come and go together")
  }
  paste0(
    "Which ", subject, " in ", format_count(nrow(x)), " genomes, allowing for ",
    if (has_size) "their size and ", "descent",
    if (own_tree) " (on a tree made from the table)", "?",
    if (!has_size) " So few classes do not tell the genomes' sizes."
  )
}

#' @inheritParams linked_classes
#' @return List, as `pair_job()` takes it.
#' @noRd
link_question <- function(x, classes, level) {
  if (check_number(level, 0, 1) == 0) fail("{.arg level} must be above 0.")
  if (ncol(x) < 2) fail("{.arg x} needs two classes or more, not {ncol(x)}.")
  chosen <- sort(unique(locate(classes %||% seq_len(ncol(x)), colnames(x), "class")))
  if (length(chosen) == 0) fail("{.arg classes} names no class.")
  if (length(chosen) == 1) {
    list(classes = seq_len(ncol(x)), focus = chosen, level = level)
  } else {
    list(classes = chosen, focus = integer(), level = level)
  }
}

#' Refuse, before any work, what cannot fit in memory
#' @inheritParams pair_job
#' @return `NULL`.
#' @noRd
check_link_memory <- function(profiles, question) {
  genomes <- as.double(nrow(profiles$values))
  work <- 32 * genomes * (genomes + ncol(profiles$values))
  check_memory(work, "Use fewer genomes or fewer classes.")
  if (length(question$focus) > 0) {
    return()
  }
  if (question$level == 1) {
    rows <- choose(length(question$classes), 2)
    check_memory(
      work + link_bytes[["row"]] * rows,
      paste("With level = 1 the table has all", format_count(rows),
            "pairs. Lower it, or choose fewer classes.")
    )
  } else {
    pairs <- choose(length(unique(profiles$profile[question$classes])), 2)
    check_memory(work + link_bytes[["pair"]] * question$level * pairs,
                 "Lower the level, or choose fewer classes.")
  }
}

#' @inheritParams pair_job
#' @return Data frame, from `link_table()`.
#' @noRd
find_links <- function(x, profiles, adjustment, question, threads) {
  job <- pair_job(profiles, adjustment, question, threads)
  if (length(question$focus) > 0 && !isTRUE(job$testable[job$focus])) {
    inform("{.val {colnames(x)[question$focus]}} changed less than twice on the tree,
            which is no evidence of any link.")
  }
  found <- test_pairs(job, threads)
  job$contrasts <- NULL
  found$pairs$score <- pair_scores(found, job, threads)
  link_table(found$pairs, job$members, x$classes, question$focus)
}
