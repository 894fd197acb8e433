#' What the classes that changed do
#'
#' Tests each term, such as a GO term or a pathway, for having more of its classes go up
#' or down on a branch than expected, or for being common in any set of classes.
#'
#' A class goes up if it is gained or expands, and down if it is lost or contracts. It
#' counts by the posterior probability of that, as in [ancestral_sizes()], with no
#' cut-off. On several branches together, it counts by its chance of a change on at least
#' one, with the branches taken as independent. Only classes with a term are used, so that
#' being well studied is no finding.
#'
#' Two terms are grouped if the classes that they share make up half of those that changed
#' in either. The term with the smaller p-value leads. Grouping changes no p-value.
#'
#' @section Two nulls:
#' * `against = "table"` compares a term's classes with **others of their size** at the
#'   parent. That is near Fisher's test, and finds the terms of fast classes on many
#'   branches. With `classes` it is Fisher's test itself. Use it to ask what the fast
#'   classes do.
#' * `against = "class"` compares them with **others of their size and pace**, and so
#'   finds what is special to a branch. Size and pace are a class's copies in all and in a
#'   genome that has it, its speed in the fit, and its number of changes over the tree.
#'   Without a fit, the spread of its counts stands for the last two. A set that was
#'   chosen by size or pace alone thus has no terms.
#'
#' @section P-values:
#' On each branch, a smooth logistic regression gives each class its chance of changing.
#' A class that the parent lacks cannot shrink. A term's statistic is its observed less
#' its expected classes. Its null law is that of residuals drawn from classes of like
#' chance, and its tail is a saddlepoint approximation.
#'
#' Genes that are lost or copied in one piece, as an operon may be, still count as
#' separate events. Where the genomes cannot tell a loss on one branch from a gain on its
#' sister, a term may show on both.
#' @param fit,x A fit from [fit_history()] or [fit_tree()]. With `classes`, a `domainome`
#'   will do. These are two names for one argument.
#' @param terms A data frame with the columns `class`, `term` and perhaps `name`, as from
#'   [read_terms()]; or a string that names a column of the classes' metadata, each of
#'   whose values is a term. Each letter is one in a `category` like that of [cogs]. An
#'   empty or missing term is none, and classes that the table lacks play no part.
#' @param node Numbers or labels of the nodes that the branches lead to. Several are
#'   tested together. `NULL` tests every branch separately.
#' @param direction String: `"up"` or `"down"`. `NULL` tests each separately.
#' @param classes Names or positions of any set of classes, to test in place of a branch.
#' @param level Number: only rows with `p_adjusted` at or below it are listed. `NULL` is
#'   0.05 when every branch is tested, and otherwise 1, which lists every term. That
#'   is several times slower on every branch.
#' @param adjust String: a method of [p.adjust()]. The default controls the
#'   false-discovery rate.
#' @param against String: the null, `"class"` or `"table"`.
#' @param term_size Two numbers: the least and the most classes of a term that is tested,
#'   such as `c(5, 500)`. Leaving terms out changes no other `p_value`.
#' @param adjust_over String. `"branch"` adjusts over the terms of each branch and
#'   direction, so a branch has one answer however it is asked for. `"tree"` adjusts over
#'   all that are tested. Use that if you report from whichever branches have findings.
#' @inheritParams tree_likelihood
#' @return A data frame of class `domainome_enrichment`, by rising p-value, which
#'   [autoplot()][autoplot.domainome_enrichment] draws:
#'   * `term`, and the number of its `classes` in the table;
#'   * `observed`, `expected`: how many of them changed, and would have under the null;
#'   * `p_value`, `p_adjusted`;
#'   * `name`: the term's name, or the term itself if it has none;
#'   * `node`, `label`, `direction`, unless `classes` is given. For several branches
#'     together, `node` is `NA` and `label` joins their labels;
#'   * `group`: the leading term of the row's group, which for a leader is its own;
#'   * `members`: a list of the term's classes that probably changed, the likeliest first.
#'     It has those with a chance of a half or more, and at least `round(observed)`;
#'   * `fold_enrichment`: `observed` over `expected`;
#'   * `aspect`: `"BP"`, `"MF"` or `"CC"` for a term of GO. It is from the ontology that
#'     [read_terms()] had, or else from GO.db if that is installed. A column `aspect` in
#'     `terms` comes before both;
#'   * `caution`, unless `classes` is given: `"inflated"` or `"incomplete"` if the genomes
#'     below the branch all look so, and otherwise `NA`. Such a genome has twice, or
#'     lacks, a tenth more of the steadiest single-copy classes than the median genome
#'     does, beyond what the fit allows for. See [genome_quality()].
#' @examples
#' group <- c("Eco", "Sty", "Ype", "Buc", "Vch")
#' tree <- ape::keep.tip(prokaryote_tree, group)
#' history <- fit_history(cogs[group, 1:1200], tree)
#' lost <- enriched_terms(history, "category", node = "Buc", direction = "down")
#' lost
#' lost$members[[1]]
#'
#' # Any set of classes: what do the fast ones do?
#' fast <- class_rates(history)$p_value <= 0.05
#' enriched_terms(history, "category", classes = fast, against = "table", level = 0.05)
#' @export
enriched_terms <- function(fit = x, terms, node = NULL, direction = NULL, classes = NULL,
                           level = NULL, adjust = "BH",
                           threads = getOption("domainome.threads", 2), x = NULL,
                           against = "class", term_size = c(1, Inf),
                           adjust_over = "branch") {
  check_class(
    fit, c("domainome_tree_fit", "domainome"),
    "a fit from fit_history() or fit_tree(), or a <domainome>"
  )
  if (missing(terms)) fail("{.arg terms} is missing, with no default.")
  check_choice(adjust, stats::p.adjust.methods)
  check_choice(adjust_over, c("branch", "tree"))
  check_against(against)
  threads <- check_count(threads)
  x <- if (inherits(fit, "domainome")) fit else fit$data
  tests <- if (is.null(classes)) {
    branch_tests(fit, node, direction)
  } else {
    set_test(x, classes, node, direction, against)
  }
  everywhere <- is.null(node) && is.null(classes)
  level <- check_number(level %||% if (everywhere) 0.05 else 1, 0, 1, "level")
  sets <- sized_terms(term_sets(x, terms), term_size)
  # Fisher's test of a set needs nothing of the classes.
  delayedAssign("patterns", null_patterns(fit, sets$classes, against, threads))
  parts <- with_progress("Testing terms", function(advance) {
    found <- lapply(tests, function(test) {
      on.exit(advance(0.9 / length(tests)))
      found <- list2DF(c(list(set = seq_along(sets$term)), test$run(patterns, sets)))
      # A p-value above the level bears on no adjusted value below it.
      found[found$p_value <= level, ]
    })
    found <- with_adjusted(found, length(sets$term), adjust, adjust_over)
    Map(function(test, rows) {
      on.exit(advance(0.1 / length(tests)))
      term_rows(sets, rows[rows$p_adjusted <= level, ], test, patterns)
    }, tests, found)
  })
  question <- terms_question(against, is.null(classes), adjust_over, is_presence(fit))
  table <- enrichment_table(parts)
  with_question(table, question = question, class = "domainome_enrichment")
}

#' @param found List of data frames, one for each test: its terms with a small `p_value`.
#' @param count Number of terms in each test.
#' @inheritParams enriched_terms
#' @return `found`, each with `p_adjusted`.
#' @noRd
with_adjusted <- function(found, count, adjust, adjust_over) {
  p <- lapply(found, `[[`, "p_value")
  adjusted <- if (adjust_over == "tree") {
    test <- factor(rep(seq_along(p), lengths(p)), seq_along(p))
    split(stats::p.adjust(unlist(p), adjust, count * length(p)), test)
  } else {
    lapply(p, stats::p.adjust, adjust, count)
  }
  Map(function(rows, values) `$<-`(rows, "p_adjusted", values), found, adjusted)
}

#' @inheritParams enriched_terms
#' @param on_branches,presence Logicals: were branches tested, and in a fit of presence?
#' @return String.
#' @noRd
terms_question <- function(against, on_branches, adjust_over, presence) {
  others <- if (against == "class") {
    paste("others of their", if (presence) "frequency" else "size", "and pace")
  } else if (on_branches && !presence) {
    "the table's other classes of their size"
  } else {
    "the table's other classes"
  }
  if (!on_branches) {
    return(paste0("Are a term's classes in the set more often than ", others, "?"))
  }
  paste0(
    "Did a term's classes change more often than ", others, "? P-values are adjusted ",
    if (adjust_over == "tree") "over all branches." else "for each branch and direction."
  )
}

#' The tests of branches that the user asked for
#' @inheritParams enriched_terms
#' @return List of tests. Each has the `columns` that name it, its `caution`, and two
#'   functions of the patterns and the terms' sets. `run` gives a list as from
#'   `excess_tests()`, and `changed` each class's chance of having changed.
#' @noRd
branch_tests <- function(fit, node, direction) {
  if (inherits(fit, "domainome")) {
    fail(c(
      "A table without a fit needs {.arg classes}: the set of classes to test.",
      i = "To test branches, give a fit from {.fn fit_history}."
    ))
  }
  directions <- c("up", "down")
  if (!is.null(direction)) directions <- check_choice(direction, directions)
  labels <- node_labels(fit$tree)
  branches <- if (is.null(node)) {
    as.list(rated_nodes(table_layout(fit)))
  } else {
    list(tested_nodes(node, fit$tree))
  }
  suspects <- suspect_nodes(fit)
  Map(function(nodes, direction) {
    parents <- fit$tree$edge[match(nodes, fit$tree$edge[, 2]), 1]
    list(
      columns = list(
        node = if (length(nodes) == 1) nodes else NA_integer_,
        label = paste(labels[nodes], collapse = " + "), direction = direction
      ),
      caution = joined_cautions(suspects[nodes, , drop = FALSE]),
      run = function(patterns, sets) {
        chances <- branch_chances(patterns, nodes, parents, direction)
        excess_tests(sets$members, chances$changed, chances$chance)
      },
      changed = function(patterns, sets) {
        branch_changed(patterns, nodes, direction)[patterns$pattern]
      }
    )
  }, rep(branches, each = length(directions)), directions)
}

#' @param suspects Logical matrix: some rows of `suspect_nodes()`.
#' @return String: what any of them looks like, or `NA`.
#' @noRd
joined_cautions <- function(suspects) {
  kinds <- colnames(suspects)[colSums(suspects) > 0]
  if (length(kinds) > 0) paste(kinds, collapse = ", ") else NA_character_
}

#' @param node Any object: the user's argument.
#' @param phylo A checked `phylo`.
#' @return Integer vector: distinct nodes, none of them the root.
#' @noRd
tested_nodes <- function(node, phylo) {
  labels <- node_labels(phylo)
  if (length(node) == 0) fail("{.arg node} names no node.")
  if (is.numeric(node)) node <- check_counts(node, 1, length(labels))
  nodes <- unique(locate(node, labels, "node"))
  if (length(nodes) == 0 || !all(nodes %in% phylo$edge[, 2])) {
    fail("{.arg node} must name the ends of branches, and no branch leads to the root.")
  }
  nodes
}

#' The test of a set of classes
#' @inheritParams enriched_terms
#' @return List of one test, as from `branch_tests()`.
#' @noRd
set_test <- function(x, classes, node, direction, against) {
  if (!is.null(node) || !is.null(direction)) {
    fail("Give either {.arg classes}, or {.arg node} and {.arg direction}, but not both.")
  }
  chosen <- locate(classes, colnames(x), "class")
  if (length(chosen) == 0) fail("{.arg classes} names no class.")
  changed <- function(patterns, sets) as.numeric(sets$classes %in% chosen)
  list(list(changed = changed, run = function(patterns, sets) {
    is_chosen <- changed(patterns, sets)
    if (sum(is_chosen) == 0) caution("None of {.arg classes} has a term.")
    if (against == "table") {
      return(fisher_tests(sets$members, is_chosen))
    }
    excess_tests(sets$members, is_chosen, set_chances(patterns, is_chosen == 1))
  }))
}

#' One test's rows
#' @param sets List, from `term_sets()`.
#' @param rows Data frame: the terms to list. Each has the number of its `set`, the fields
#'   of `excess_tests()`, and `p_adjusted`.
#' @param test List: one of `branch_tests()`.
#' @param patterns List, from `null_patterns()`.
#' @return List of the result's columns.
#' @noRd
term_rows <- function(sets, rows, test, patterns) {
  rows <- rows[order(rows$p_value, sets$size[rows$set]), ]
  set <- rows$set
  members <- sets$members[, set, drop = FALSE]
  changed <- test$changed(patterns, sets)
  c(
    list(term = sets$term[set], classes = sets$size[set]),
    rows[c("observed", "expected", "p_value", "p_adjusted")],
    list(name = sets$name[set]), lapply(test$columns, rep, length(set)),
    list(
      group = sets$term[set][term_leaders(members, changed)],
      members = term_members(members, changed, sets$labels),
      fold_enrichment = rows$observed / replace(rows$expected, rows$expected == 0, NA),
      aspect = sets$aspect[set]
    ),
    if (!is.null(test$caution)) list(caution = rep(test$caution, length(set)))
  )
}
