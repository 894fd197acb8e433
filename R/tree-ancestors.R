#' What the ancestors had, and what changed on each branch
#'
#' Estimates the number of copies of each class (a gene family, orthogroup or domain
#' family) in every ancestor, and whether the class was gained, lost, expanded or
#' contracted on each branch. `ancestral_sizes()` gives this class by class, and
#' `branch_changes()` sums it over all classes.
#'
#' The values are posterior means and probabilities, given the counts in all the genomes,
#' so they need not be whole numbers.
#'
#' A change compares the two ends of a branch. So a copy that was gained and lost again
#' along the branch is not counted, while one that a genome duplication added is. Only the
#' table's classes are covered. An ancestor also had classes that have since died out in
#' every genome, and older ancestors had more of them.
#' @param model,fit A fit from [fit_history()] or [fit_tree()]; or a model from
#'   [birth_death()], with `x` and `tree`.
#' @param x A `domainome`. A fit supplies its own `x`, `tree`, `completeness`, `surplus`
#'   and `duplications` where they are left out.
#' @param classes Names or positions of the classes wanted; all by default.
#' @param rapid A data frame from [rapid_changes()] on the same fit, or `NULL`. Its
#'   significant changes are counted for each branch. If it was made with `by = "class"`,
#'   a class counts once, on the branch with the strongest evidence. With `by = "branch"`,
#'   a class counts on every branch where it is significant. A branch or class that was
#'   not tested counts as unchanged. A joint test of several `branches` is refused, since
#'   it does not say on which of them a change happened.
#' @param level Number: the false-discovery rate. The rows of `rapid` count if their
#'   `p_adjusted` is at or below it.
#' @inheritParams tree_likelihood
#' @return A data frame, in which `node` is the node's number in ape and `label` is its
#'   name. A node without a name gets one such as `node70`.
#'
#'   `ancestral_sizes()` has a row for each class and node, tips included:
#'   * `size`: the mean number of copies, whether or not they have descendants today;
#'   * `present`: the probability of at least one copy;
#'   * `gained`, `lost`: the probabilities that the class appeared, or vanished, on the
#'     branch that leads to the node;
#'   * `expanded`, `contracted`: the probabilities that it was present at both ends of
#'     that branch, and grew or shrank;
#'   * `size_low`, `size_high`: whole numbers between which the size lies with a
#'     probability of 95% or more, if the fitted rates are right.
#'
#'   The four kinds of change are `NA` at the root.
#'
#'   `branch_changes()` has a row for each node, with sums over the classes:
#'   * `n`: the number of copies, which is the sum of `size`;
#'   * `classes`: the number of classes, which is the sum of `present`;
#'   * `gained`, `lost`, `expanded`, `contracted`: the numbers of classes that did so;
#'   * `n_low`, `n_high`: the 95% range of `n`. Only a fit from [fit_history()] has it,
#'     and only for the table that it was fitted to;
#'   * `rapid_expanded`, `rapid_contracted`, if `rapid` is given: the numbers of classes
#'     that grew and shrank significantly, including those that were gained or lost.
#'
#'   With `duplications`, both functions add `doubled`, for growth that a genome
#'   duplication explains. A class doubled if it ended the branch larger than it was just
#'   before the event, by no more copies than the event added. The column is a probability
#'   in `ancestral_sizes()`, and a number of classes in `branch_changes()`. `expanded`
#'   includes these classes, so subtract `doubled` to count the other expansions.
#'   `rapid_doubled` counts the significant classes that grew by no more than the event
#'   added. These are not included in `rapid_expanded`.
#' @examples
#' model <- birth_death(0.1, 0.4, 0.8, root_mean = 0.5, root_dispersion = 1)
#' sizes <- ancestral_sizes(model, cogs, prokaryote_tree, classes = "COG0583")
#' sizes[sizes$label %in% c("root", "Bacteria", "Proteobacteria", "Eco"), ]
#' head(branch_changes(model, cogs, prokaryote_tree))
#' @export
ancestral_sizes <- function(model, x = NULL, tree = NULL, completeness = NULL,
                            classes = NULL,
                            threads = getOption("domainome.threads", 2),
                            surplus = NULL, duplications = NULL) {
  check_tree_model(model)
  table <- model_data(model, x, tree, completeness, surplus, duplications)
  if (!is.null(classes)) {
    table <- with_classes(table, locate(classes, colnames(table$data), "class"))
  }
  labels <- node_labels(table$tree)
  count <- ncol(table$data)
  check_memory(
    160 * count * length(labels),
    "Ask for fewer classes, or use branch_changes() for their sums."
  )
  list2DF(c(
    list(
      class = rep(colnames(table$data), each = length(labels)),
      node = rep(seq_along(labels), count), label = rep(labels, count)
    ),
    node_posteriors(model, table, "classes", threads)
  ))
}

#' @rdname ancestral_sizes
#' @export
branch_changes <- function(fit, x = NULL, tree = NULL, completeness = NULL,
                           threads = getOption("domainome.threads", 2), surplus = NULL,
                           duplications = NULL, rapid = NULL, level = 0.05) {
  check_level(level)
  table <- model_data(check_tree_model(fit), x, tree, completeness, surplus, duplications)
  rows <- if (!is.null(rapid)) rapid_rows(rapid, table, level)
  changes <- table[["changes"]] %||%
    change_table(node_posteriors(fit, table, "sums", threads), table$tree)
  if (!is.null(rows)) {
    root <- length(table$tree$tip.label) + 1
    count <- function(nodes) replace(tabulate(nodes, nrow(changes)), root, NA)
    is_doubled <- rows$change > 0 & rows$change <= (rows[["retained"]] %||% 0)
    changes$rapid_expanded <- count(rows$node[rows$change > 0 & !is_doubled])
    changes$rapid_contracted <- count(rows$node[rows$change < 0])
    if ("retained" %in% names(rows)) changes$rapid_doubled <- count(rows$node[is_doubled])
  }
  changes[order(endsWith(names(changes), "doubled"))]
}

#' The significant changes, which tables and figures count
#' @param rapid Any object: the user's table from `rapid_changes()`.
#' @param fit A `domainome_tree_fit`, or a list as from `tree_data()`.
#' @param level Number: the false-discovery rate.
#' @return Data frame: those rows of `rapid`, by rising p-value. No `change` is 0.
#' @noRd
rapid_rows <- function(rapid, fit, level = 0.05) {
  check_rapid_source(check_rapid(rapid), fit)
  rows <- rapid[rapid$p_adjusted <= level & rapid$change != 0, , drop = FALSE]
  rows <- rows[order(rows[["p_value"]] %||% rows$p_adjusted), , drop = FALSE]
  rownames(rows) <- NULL
  rows
}

#' @inheritParams rapid_rows
#' @return `rapid`, if it has the columns of changes on single branches.
#' @noRd
check_rapid <- function(rapid) {
  check_class(rapid, "data.frame", "a table from rapid_changes()")
  for (column in setdiff(c("class", "change", "p_adjusted"), names(rapid))) {
    fail("{.arg rapid} has no column {.field {column}}, so it is not a table from
          {.fn rapid_changes}.")
  }
  if (!is.numeric(rapid[["node"]]) || anyNA(rapid$node) || is.null(rapid[["label"]])) {
    fail(c(
      "{.arg rapid} does not give each change one {.field node} and {.field label}.",
      i = "A test of several branches together places no change on any one of them.
           Call {.fn rapid_changes} without {.arg branches}."
    ))
  }
  is_known <- function(values) is.numeric(values) && !anyNA(values)
  for (column in names(Filter(Negate(is_known), rapid[c("change", "p_adjusted")]))) {
    fail("The column {.field {column}} of {.arg rapid} must be numbers, none missing.")
  }
  rapid
}

#' @inheritParams rapid_rows
#' @return `rapid`, if each row is a class of the fit on a branch of its tree, once.
#' @noRd
check_rapid_source <- function(rapid, fit) {
  labels <- node_labels(fit$tree)
  labels[length(fit$tree$tip.label) + 1] <- NA
  here <- labels[match(rapid$node, seq_along(labels))] == as_names(rapid$label)
  for (row in which(!here %in% TRUE)) {
    fail("{.arg rapid} is from another fit: this tree has no branch to a node
          {rapid$node[row]} named {.val {as_names(rapid$label[row])}}.")
  }
  for (class in setdiff(as_names(rapid$class), colnames(fit$data))) {
    fail("{.arg rapid} is from another fit: this one has no class {.val {class}}.")
  }
  pairs <- match(rapid$class, rapid$class) * as.double(length(labels)) + rapid$node
  for (row in which(duplicated(pairs))) {
    fail("{.arg rapid} has class {.val {as_names(rapid$class[row])}} twice on the branch
          to {.val {as_names(rapid$label[row])}}.")
  }
  rapid
}

#' @param sums List, from `node_posteriors()`.
#' @param phylo A `phylo`.
#' @return Data frame, as from `branch_changes()`.
#' @noRd
change_table <- function(sums, phylo) {
  names(sums)[1:2] <- c("n", "classes")
  labels <- node_labels(phylo)
  list2DF(c(list(node = seq_along(labels), label = labels), sums))
}

#' @param model A model or a fit.
#' @param table List, as from `tree_data()`.
#' @param use String: `"sums"` over the classes, or single `"classes"`.
#' @param threads Any object: the user's argument.
#' @param nodes Integer vector: the nodes wanted.
#' @return Named list of double vectors, node by node and then class by class: the columns
#'   of `ancestral_sizes()`. Sums have no limits.
#' @noRd
node_posteriors <- function(model, table, use, threads,
                            nodes = seq_len(nrow(table$tree$edge) + 1)) {
  layout <- table_layout(table, also = nodes)
  process <- tree_process(model_rates(model, table$tree), layout)
  modelled <- classes_kept(table, kinds = c("empty", "swaying"))
  x <- data_kept(table, kinds = c("empty", "swaying"))
  values <- with_progress("Reconstructing ancestors", function(advance) {
    if (use == "sums") {
      engine <- local_engine(x, layout, "changes", threads, jumps = process$jumps)
      return(run_engine(engine, process, "changes", advance)$values)
    }
    class_values(x, layout, process, "ancestors", threads, advance, function(values) {
      at_nodes(values, layout, nodes)
    })
  })
  if (use == "sums") {
    return(node_sums(values, layout, table, nodes))
  }
  swaying <- parsimony_fields(table, table$aside$swaying)[, nodes, , drop = FALSE]
  swaying <- with_doubled(swaying, layout, 0)
  all <- matrix(0, nrow(swaying) * length(nodes), ncol(table$data))
  all[, c(modelled, table$aside$swaying)] <- c(values, swaying)
  dim(all) <- c(nrow(swaying), length(all) / nrow(swaying))
  fields <- node_fields(`rownames<-`(all, rownames(swaying)), layout, table$tree, nodes)
  chances <- c(if (is_presence(table)) "size", "present", change_fields)
  replace(fields, chances, lapply(fields[chances], pmin, 1))
}

change_fields <- c("gained", "lost", "expanded", "contracted")
ancestor_fields <- c("size", "present", change_fields, "size_low", "size_high")

#' @param values Array: the core's `"changes"`, of the classes that are modelled.
#' @param layout List, from `table_layout()`.
#' @inheritParams node_posteriors
#' @return List, as from `node_posteriors()`: sums over all classes.
#' @noRd
node_sums <- function(values, layout, table, nodes = seq_along(layout$place)) {
  swaying <- parsimony_fields(table, table$aside$swaying)
  swaying <- with_doubled(swaying[rownames(values), nodes, , drop = FALSE], layout, 0)
  sums <- rowSums(at_nodes(values, layout, nodes), dims = 2) + rowSums(swaying, dims = 2)
  node_fields(sums, layout, table$tree, nodes)
}

#' @param values Array of the core's named fields, by place and class.
#' @inheritParams node_sums
#' @return Array by field, node and class. A change is that from a branch's first leg on.
#' @noRd
at_nodes <- function(values, layout, nodes) {
  found <- values[, layout$place[nodes], , drop = FALSE]
  cut <- which(layout$first[nodes] != layout$place[nodes])
  found[change_fields, cut, ] <- values[change_fields, layout$first[nodes[cut]], ]
  with_doubled(found, layout, doubled_chances(values, layout, nodes))
}

#' @param fields Array by named field, node and class.
#' @inheritParams node_sums
#' @param doubled Matrix from `doubled_chances()`, or 0.
#' @return `fields`. If there is a genome duplication, it has the field `doubled` too.
#' @noRd
with_doubled <- function(fields, layout, doubled) {
  if (!"retention" %in% layout$steps$parameter) {
    return(fields)
  }
  names <- rownames(fields)
  fields <- fields[c(names, "expanded"), , , drop = FALSE]
  rownames(fields) <- c(names, "doubled")
  fields["doubled", , ] <- doubled
  fields
}

#' @param values Matrix with a named row for each field, by node and then class.
#' @param phylo A `phylo`.
#' @inheritParams node_sums
#' @return List, as from `node_posteriors()`.
#' @noRd
node_fields <- function(values, layout, phylo, nodes) {
  changing <- replace(as.numeric(!layout$merged), length(phylo$tip.label) + 1, NA)
  lapply(rlang::set_names(rownames(values)), function(field) {
    is_change <- field %in% c(change_fields, "doubled")
    unname(values[field, ]) * if (is_change) changing[nodes] else 1
  })
}
