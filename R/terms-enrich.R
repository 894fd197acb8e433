#' What the classes that changed do
#'
#' Tests each term, such as a GO term or a pathway, for having more of its classes go up
#' or down on a branch than classes of their size and pace do. Fisher's test ignores both,
#' and so finds the terms of large, fast classes on every branch.
#'
#' A class goes up if it is gained or expands, and down if it is lost or contracts. It
#' counts by the posterior probability of that, as in [ancestral_sizes()], with no
#' cut-off. On several branches together, it counts by its chance of a change on at least
#' one, with the branches taken as independent.
#'
#' The null is a smooth logistic regression on each branch. A class's chance depends on
#' its size at the parent, its copies in all and in a genome that has it, its speed in the
#' fit, and its number of changes over the tree. A class that the parent lacks cannot
#' shrink. Only classes with a term are used, so that being well studied is no finding.
#' With `classes` there is no parent, and without a fit the spread of a class's counts
#' stands for its pace. A set that was chosen by size or pace alone thus has no terms.
#'
#' The p-value is the upper tail of a sum of independent events with those chances. It is
#' exact for small terms and a saddlepoint approximation for large ones. It errs on the
#' safe side, the more so where the changes are uncertain. Genes that are lost or copied
#' in one piece, as an operon may be, still count as separate events. Where the genomes
#' cannot tell a loss on one branch from a gain on its sister, a term may show on both.
#'
#' Two terms are grouped if the classes that they share make up half of those that changed
#' in either. The term with the smaller p-value leads. Grouping changes no p-value.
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
#' @param adjust String: a method of [p.adjust()]. It is applied over all terms, within
#'   each branch and direction, so a branch has one answer however it is asked for. The
#'   default controls the false-discovery rate there, and not over the whole tree.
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
#'     It has those with a chance of a half or more, and at least `round(observed)`.
#' @examples
#' group <- c("Eco", "Sty", "Ype", "Buc", "Vch")
#' tree <- ape::keep.tip(prokaryote_tree, group)
#' history <- fit_history(cogs[group, 1:1200], tree)
#' lost <- enriched_terms(history, "category", node = "Buc", direction = "down")
#' lost
#' lost$members[[1]]
#'
#' # Any set of classes: those of the smallest genome.
#' enriched_terms(cogs, "category", classes = as.matrix(cogs)["Mge", ] > 0, level = 0.05)
#' @export
enriched_terms <- function(fit = x, terms, node = NULL, direction = NULL, classes = NULL,
                           level = NULL, adjust = "BH",
                           threads = getOption("domainome.threads", 2), x = NULL) {
  check_class(
    fit, c("domainome_tree_fit", "domainome"),
    "a fit from fit_history() or fit_tree(), or a <domainome>"
  )
  if (missing(terms)) fail("{.arg terms} is missing, with no default.")
  check_choice(adjust, stats::p.adjust.methods)
  threads <- check_count(threads)
  bare <- inherits(fit, "domainome")
  x <- if (bare) fit else fit$data
  tests <- if (is.null(classes)) {
    branch_tests(fit, node, direction)
  } else {
    set_test(x, classes, node, direction)
  }
  everywhere <- is.null(node) && is.null(classes)
  level <- check_number(level %||% if (everywhere) 0.05 else 1, 0, 1, "level")
  sets <- term_sets(x, terms)
  patterns <- if (bare) {
    count_patterns(x, sets$classes)
  } else {
    history_patterns(fit, sets$classes, threads)
  }
  patterns$basis <- trait_basis(patterns$traits, patterns$weight)
  parts <- with_progress("Testing terms", function(advance) {
    lapply(tests, function(test) {
      on.exit(advance(1 / length(tests)))
      term_rows(sets, test$chances(patterns, sets$classes), test$columns, level, adjust)
    })
  })
  enrichment_table(parts)
}

#' The tests of branches that the user asked for
#' @inheritParams enriched_terms
#' @return List of tests. Each has the `columns` that name it, and `chances`: a function
#'   of the patterns and the classes' positions, whose value is as `branch_chances()`'s.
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
  Map(function(nodes, direction) {
    parents <- fit$tree$edge[match(nodes, fit$tree$edge[, 2]), 1]
    list(
      columns = list(
        node = if (length(nodes) == 1) nodes else NA_integer_,
        label = paste(labels[nodes], collapse = " + "), direction = direction
      ),
      chances = function(patterns, ...) {
        branch_chances(patterns, nodes, parents, direction)
      }
    )
  }, rep(branches, each = length(directions)), directions)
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
set_test <- function(x, classes, node, direction) {
  if (!is.null(node) || !is.null(direction)) {
    fail("Give either {.arg classes}, or {.arg node} and {.arg direction}, but not both.")
  }
  chosen <- locate(classes, colnames(x), "class")
  if (length(chosen) == 0) fail("{.arg classes} names no class.")
  list(list(chances = function(patterns, annotated) {
    if (!any(annotated %in% chosen)) caution("None of {.arg classes} has a term.")
    set_chances(patterns, annotated %in% chosen)
  }))
}

#' One test's rows
#' @param sets List, from `term_sets()`.
#' @param chances List, from `branch_chances()`.
#' @param columns List of single values that name the test, or `NULL`.
#' @inheritParams enriched_terms
#' @return List of the result's columns.
#' @noRd
term_rows <- function(sets, chances, columns, level, adjust) {
  chance <- chances$chance
  moments <- cbind(chances$changed, chance, chance * (1 - chance))
  sums <- unname(as.matrix(Matrix::crossprod(sets$members, moments)))
  observed <- sums[, 1]
  expected <- sums[, 2]
  # A p-value above the level bears on no adjusted value below it.
  open <- which(least_tails(observed, expected, sums[, 3]) <= level)
  p <- rep(1, length(observed))
  p[open] <- count_tails(sets$members[, open, drop = FALSE], chance, observed[open])
  adjusted <- stats::p.adjust(p, adjust)
  rows <- which(adjusted <= level)
  rows <- rows[order(p[rows], sets$size[rows])]
  members <- sets$members[, rows, drop = FALSE]
  c(
    list(
      term = sets$term[rows], classes = sets$size[rows], observed = observed[rows],
      expected = expected[rows], p_value = p[rows], p_adjusted = adjusted[rows],
      name = sets$name[rows]
    ),
    lapply(columns, rep, length(rows)),
    list(
      group = sets$term[rows][term_leaders(members, chances$changed)],
      members = term_members(members, chances$changed, sets$labels)
    )
  )
}
