# Which rates a fit on a tree estimates.

#' Sort a tree's branches into groups that share their rates
#'
#' The first group has no name. It holds the branches of no clade, and those of
#' which the table says nothing.
#' @param rates Any object: the user's argument.
#' @param table List, from `tree_data()`.
#' @param layout List, from `tree_layout()`.
#' @return List: the `kind` of rates, the groups' `names`, and each node's `group`.
#' @noRd
branch_groups <- function(rates, table, layout) {
  labels <- node_labels(table$tree)
  group <- rep(1L, length(labels))
  informative <- sort(layout$node[layout$length > 0])
  if (length(informative) == 0) fail("The branches of {.arg tree} all have length 0.")
  if (!rlang::is_bare_list(rates)) {
    if (check_choice(rates, c("shared", "branch")) == "shared") {
      return(list(kind = "shared", names = "", group = group))
    }
    group[informative] <- seq_along(informative) + 1L
    return(list(kind = "branch", names = c("", labels[informative]), group = group))
  }
  if (!rlang::is_dictionaryish(rates) || length(rates) == 0) {
    fail("Each clade in {.arg rates} needs a name of its own, as in
          {.code list(apes = c(\"human\", \"gibbon\"))}.")
  }
  clades <- Map(clade_nodes, rates, names(rates), list(table))
  # A clade inside another keeps its own rates.
  for (k in order(-lengths(clades))) group[clades[[k]]] <- k + 1L
  for (name in names(rates)[!(seq_along(rates) + 1L) %in% group[informative]]) {
    fail("Clade {.val {name}} of {.arg rates} has no branch of its own that leads to
          a genome.")
  }
  list(kind = "clade", names = c("", names(rates)), group = group)
}

#' The nodes of the smallest clade that holds some tips
#' @param tips Any object: names of tips or of genomes.
#' @param name String: the clade's.
#' @param table List, from `tree_data()`.
#' @return Integer vector.
#' @noRd
clade_nodes <- function(tips, name, table) {
  phylo <- table$tree
  if (!is.atomic(tips) || length(tips) == 0) {
    fail("Clade {.val {name}} of {.arg rates} must list tips, not {describe(tips)}.")
  }
  tips <- unique(as_names(tips))
  at <- table$tip[match(tips, rownames(table$data))]
  at[is.na(at)] <- match_names(tips[is.na(at)], phylo$tip.label, "tip")
  if (anyNA(at)) {
    fail("Clade {.val {name}} of {.arg rates} has {.val {few(tips[is.na(at)])}}, which
          {.arg tree} has not.")
  }
  edges <- phylo$edge[rev(postorder_edges(phylo)), ]
  nodes <- if (length(at) == 1) at else ape::getMRCA(phylo, at)
  inside <- seq_len(nrow(edges) + 1) == nodes
  for (k in seq_len(nrow(edges))) {
    inside[edges[k, 2]] <- inside[edges[k, 2]] || inside[edges[k, 1]]
  }
  others <- setdiff(table$tip[inside[table$tip]], at)
  if (length(others) > 0) {
    inform("Clade {.val {name}} also holds {.val {few(phylo$tip.label[others])}}.")
  }
  which(inside)
}

#' Lay out the parameters of a fit
#' @param groups List, from `branch_groups()`.
#' @param engine List, from `local_engine()`.
#' @param balanced Logical.
#' @param fixed Named double vector, from `check_tree_fixed()`.
#' @return List: `groups`' fields; `terms`, a data frame of the three rates of each
#'   group and the root's two parameters; and `free`, the rows of `terms` that the
#'   search moves. A term's `source` is its place in `free`, or else it has a `value`.
#'   `traits` are what categories differ in.
#' @noRd
tree_spec <- function(groups, engine, balanced, fixed) {
  layout <- engine$layout
  spans <- split(
    layout$length[layout$length > 0],
    factor(groups$group[layout$node[layout$length > 0]], seq_along(groups$names))
  )
  terms <- term_table(groups$names)
  each <- function(values, root) c(rep(unname(values), each = 3), root, root)
  terms$shown <- each(lengths(spans) > 0, TRUE)
  terms$unit <- each(1 / vapply(spans, mean, 1), 1)
  # About how many chances the table gives each event.
  copies <- max(sum(engine$data$counts@x) / nrow(engine$data), 1)
  terms$exposure <- each(lengths(spans), 1) *
    ifelse(terms$parameter %in% c("duplication", "loss"), copies, ncol(engine$data))
  terms$value <- unname(fixed[ifelse(terms$term %in% names(fixed), terms$term,
                                     terms$parameter)])
  owner <- seq_len(nrow(terms))
  if (balanced) {
    tied <- which(terms$parameter == "duplication")
    owner[tied] <- tied + 1L
    terms$value[c(tied, tied + 1L)] <- tied_values(terms, tied)
  }
  free <- unique(owner[terms$shown & is.na(terms$value)])
  terms$source <- match(owner, free)
  expands <- !balanced && !isTRUE(fixed["duplication"] == 0)
  c(groups, list(
    terms = terms, free = free, balanced = balanced, fixed = fixed,
    traits = c("weight", "speed", "size", if (expands) "expansion")
  ))
}

#' @param groups Character vector: the groups' names.
#' @return Data frame: `term`, `parameter`, `group`.
#' @noRd
term_table <- function(groups) {
  parameter <- c(rep(rate_names, length(groups)), root_names)
  group <- c(rep(groups, each = 3), "", "")
  term <- ifelse(nzchar(group), paste0(parameter, "[", group, "]"), parameter)
  new_table(term = term, parameter = parameter, group = group)
}

#' @param terms Data frame, as in `tree_spec()`.
#' @param tied Integer vector: its rows of duplication, each before one of loss.
#' @return Double vector: the fixed value of each pair, or `NA`.
#' @noRd
tied_values <- function(terms, tied) {
  for (row in tied[which(terms$value[tied] != terms$value[tied + 1])]) {
    fail("With {.code balanced = TRUE}, {.arg fixed} cannot give {terms$term[row]} and
          {terms$term[row + 1]} different values.")
  }
  pmax(terms$value[tied], terms$value[tied + 1], na.rm = TRUE)
}

#' @param fixed Any object: the user's argument.
#' @param groups List, from `branch_groups()`.
#' @return Named double vector.
#' @noRd
check_tree_fixed <- function(fixed, groups) {
  if (!is.null(fixed) && !is.vector(fixed) || !rlang::is_dictionaryish(fixed)) {
    fail("{.arg fixed} must be a list of named numbers, such as {.code list(gain = 0)}.")
  }
  for (name in setdiff(names(fixed), term_table(groups$names)$term)) {
    fail(c(
      "{.arg fixed} has {.val {name}}, which is no parameter of this fit.",
      i = "They are {.val {few(term_table(groups$names)$term)}}."
    ))
  }
  vapply(rlang::set_names(rlang::names2(fixed)), function(name) {
    check_number(fixed[[name]], 0, arg = paste0("fixed$", name))
  }, 1)
}

#' A fit's parameters by name
#' @inheritParams as_point
#' @return Named double vector.
#' @noRd
rate_coefficients <- function(rates, spec) {
  values <- rlang::set_names(c(rates$branches, rates$root), spec$terms$term)
  shares <- t(rates$categories[spec$traits, , drop = FALSE])
  names <- paste0(colnames(shares)[col(shares)], "[", row(shares), "]")
  c(values[spec$terms$shown], if (nrow(shares) > 1) rlang::set_names(c(shares), names))
}
