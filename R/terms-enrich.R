#' Functions that are enriched among the classes that changed
#'
#' Tests whether the classes with some function grew, or shrank, on a branch more often
#' than expected. It can also test whether a function is over-represented in any set of
#' classes that you give. A *class* is a gene family, an orthogroup or a domain family. A
#' *term* is a label for a function, such as a GO term or a pathway.
#'
#' In the result, `observed` is the number of a term's classes that changed, and
#' `expected` is the number under the null hypothesis. A small `p_adjusted` marks an
#' enriched term.
#'
#' A class goes `"up"` if it is gained or expands, and `"down"` if it is lost or
#' contracts. There is no cut-off: each class counts by the posterior probability of its
#' change, from [ancestral_sizes()]. So `observed` need not be a whole number. When
#' several branches are tested together, a class counts by the probability that it changed
#' on at least one, with the branches taken as independent. Classes without any term are
#' left out, so that a term is not enriched merely because the classes that changed are
#' better annotated.
#'
#' Related terms often rest on the same classes, and so are put in a `group`. Two terms
#' are grouped if, of the classes that changed and have either term, at least half have
#' both. The term with the smaller p-value leads the group. Grouping changes no p-value.
#'
#' @section Two null hypotheses:
#' * `against = "table"` compares a term's classes with **other classes of the same size**
#'   at the start of the branch. This is close to Fisher's exact test, and with `classes`
#'   it is that test. The terms of classes that change fast everywhere are then enriched
#'   on many branches. Use it to ask what the fast classes do.
#' * `against = "class"` compares them with **other classes of the same size and speed**,
#'   and so finds what is special to a branch. Size is measured by a class's copies over
#'   all genomes, and by its mean copies in the genomes that have it. Speed is measured by
#'   its speed in the fit (see [class_rates()]), and by its number of changes over the
#'   tree. Without a fit, the variation of its counts between genomes is used for speed.
#'   So a set of classes that was chosen only for size or speed should have no enriched
#'   terms.
#'
#' @section Limits:
#' Genes that are lost or copied in one piece, as an operon may be, still count as
#' separate events. Where the data cannot tell a loss on one branch from a gain on its
#' sister branch, a term may be enriched on both.
#'
#' @section How the p-values are computed:
#' On each branch, a smooth logistic regression on size, or on size and speed, gives each
#' class its expected probability of changing. A class that is absent at the start of the
#' branch cannot shrink. A term's statistic is `observed - expected`, which is the sum of
#' its classes' residuals. The null distribution is that of the same sum, with each
#' residual drawn at random from classes of similar expected probability. The p-value is a
#' saddlepoint approximation to its upper tail.
#' @param fit,x A fit from [fit_history()] or [fit_tree()]. With `classes`, a `domainome`
#'   will do. These are two names for one argument.
#' @param terms A data frame with the columns `class`, `term` and optionally `name`, as
#'   from [read_terms()]. Or a string that names a column of the classes' metadata, whose
#'   values are the terms. In a `category` column like that of [cogs], each letter is a
#'   term. Empty and missing terms are ignored, and so are classes that the table lacks.
#' @param node Numbers or labels of nodes, each of which stands for the branch that leads
#'   to it. Several are tested together. `NULL` tests every branch separately.
#' @param direction String: `"up"` or `"down"`. `NULL` tests each separately.
#' @param classes Names or positions of any set of classes, to test in place of a branch.
#' @param level Number or `NULL`: only rows with `p_adjusted` at or below it are listed.
#'   `NULL` stands for 0.05 when every branch is tested, and otherwise for 1, which lists
#'   every term. Listing every term for every branch is several times slower.
#' @param adjust String: a method of [p.adjust()]. The default controls the
#'   false-discovery rate.
#' @param against String: the null hypothesis, `"class"` or `"table"`. See below.
#' @param term_size Two numbers, such as `c(5, 500)`: a term is tested only if its number
#'   of classes is in this range. Leaving terms out does not change the `p_value` of the
#'   others.
#' @param adjust_over String: which tests are adjusted together. `"branch"` adjusts over
#'   the terms of each branch and direction, so a branch gets the same answer whether or
#'   not others are tested. `"tree"` adjusts over all the tests. Use `"tree"` if you will
#'   search all branches and report those with enriched terms.
#' @inheritParams tree_likelihood
#' @return A data frame of class `domainome_enrichment`, the smallest p-value first, which
#'   [autoplot()][autoplot.domainome_enrichment] draws:
#'   * `term`, and the number of its `classes` in the table;
#'   * `observed`, `expected`: how many of those classes changed, and how many would under
#'     the null hypothesis;
#'   * `p_value`, `p_adjusted`;
#'   * `name`: the term's name, or the term itself if it has none;
#'   * `node`, `label`, `direction`, unless `classes` is given. For several branches
#'     together, `node` is `NA` and `label` joins their labels;
#'   * `group`: the term that leads the row's group, which may be the row's own term;
#'   * `members`: a list of the term's classes that probably changed, the likeliest first.
#'     It has all those with a probability of a half or more, and further ones if needed
#'     to reach `round(observed)` classes;
#'   * `fold_enrichment`: `observed` divided by `expected`;
#'   * `aspect`: `"BP"`, `"MF"` or `"CC"` for a GO term. It is taken from a column
#'     `aspect` in `terms`, or else from the ontology that was given to [read_terms()], or
#'     else from GO.db if that is installed;
#'   * `caution`, unless `classes` is given: `"inflated"` or `"incomplete"` if all the
#'     genomes below the branch look so, and otherwise `NA`. The row may then reflect
#'     faulty assemblies: see [genome_quality()]. The check uses the classes that are most
#'     consistently single-copy. An inflated genome has extra copies of them, and an
#'     incomplete one lacks them. The share of them that is affected must be over ten
#'     percentage points higher than in the median genome, after allowing for the fit's
#'     `surplus` or `completeness`.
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
    paste("others of their", if (presence) "frequency" else "size", "and speed")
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
