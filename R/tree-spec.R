# Which rates a fit on a tree estimates.

#' Sort a tree's branches into groups that share their rates
#'
#' The first group has no name. It holds the branches of no clade, and those of
#' which the table says nothing.
#' @param rates Any object: the user's argument.
#' @param table List, from `tree_data()`.
#' @param layout List, from `table_layout()`.
#' @return List: the `kind` of rates, the groups' `names`, and each node's `group`.
#' @noRd
branch_groups <- function(rates, table, layout) {
  labels <- node_labels(table$tree)
  group <- rep(1L, length(labels))
  informative <- rated_nodes(layout)
  if (length(informative) == 0) fail("The branches of {.arg tree} all have length 0.")
  is_path <- rlang::is_string(rates) && !rates %in% c("shared", "branch")
  if (inherits(rates, "phylo") || is_path && file.exists(rates)) {
    numbers <- rate_numbers(rates, table)
    kinds <- sort(unique(numbers[informative]))
    group[informative] <- match(numbers[informative], kinds) + 1L
    return(list(kind = "clade", names = c("", as_names(kinds)), group = group))
  }
  if (!rlang::is_bare_list(rates)) {
    if (check_choice(rates, c("shared", "branch")) == "shared") {
      return(list(kind = "shared", names = "", group = group))
    }
    group[informative] <- seq_along(informative) + 1L
    return(list(kind = "branch", names = c("", labels[informative]), group = group))
  }
  clade_groups(rates, table, informative)
}

#' @inheritParams branch_groups
#' @param informative Integer vector: the nodes whose branches have rates.
#' @return List, as from `branch_groups()`, for a list of clades.
#' @noRd
clade_groups <- function(rates, table, informative) {
  group <- rep(1L, nrow(table$tree$edge) + 1)
  if (!rlang::is_dictionaryish(rates) || length(rates) == 0) {
    fail("Each clade in {.arg rates} needs a name of its own, as in
          {.code list(apes = c(\"human\", \"gibbon\"))}.")
  }
  is_set <- function(x) rlang::is_bare_list(x) && length(x) > 0
  sets <- lapply(rates, function(x) if (is_set(x)) x else list(x))
  owner <- rep(seq_along(sets), lengths(sets))
  clades <- Map(clade_nodes, unlist(sets, FALSE), names(rates)[owner], list(table))
  # A clade inside another keeps its own rates.
  for (k in order(-lengths(clades))) group[clades[[k]]] <- owner[k] + 1L
  for (name in names(rates)[!(seq_along(rates) + 1L) %in% group[informative]]) {
    fail("Clade {.val {name}} of {.arg rates} has no branch of its own that leads to
          a genome.")
  }
  list(kind = "clade", names = c("", names(rates)), group = group)
}

#' Lay out the parameters of a fit
#' @param groups List, from `branch_groups()`.
#' @param layout List, from `table_layout()`.
#' @param x A `domainome`: the classes that count.
#' @param balanced Logical.
#' @param fixed Named double vector, from `check_tree_fixed()`.
#' @param kinds Character vector: the kinds of step that may be estimated.
#' @return List: `groups`' fields; `terms`, a data frame of the three rates of each
#'   group, the `steps`, and the root's two parameters; and `free`, the rows of `terms`
#'   that the search moves. A term's `source` is its place in `free`, or else it has a
#'   `value`. `traits` are what categories differ in.
#' @noRd
tree_spec <- function(groups, layout, x, balanced = FALSE, fixed = numeric(),
                      kinds = "retention") {
  nodes <- rated_nodes(layout)
  spans <- split(
    rowsum(layout$length, layout$node)[as.character(nodes), 1],
    factor(groups$group[nodes], seq_along(groups$names))
  )
  steps <- layout$steps
  moved <- steps$estimated & steps$parameter %in% kinds
  steps <- steps[moved | steps$parameter == "retention", ]
  terms <- term_table(groups$names, steps)
  each <- function(values, rest) {
    c(rep(unname(values), each = 3), rep(rest, nrow(steps) + 2))
  }
  terms$shown <- each(lengths(spans) > 0, TRUE)
  terms$unit <- each(1 / vapply(spans, mean, 1), 1)
  # About how many chances the table gives each event.
  copies <- max(sum(x$counts@x) / nrow(x), 1)
  terms$exposure <- each(lengths(spans), 1) *
    ifelse(terms$parameter %in% c("gain", root_names), ncol(x), copies)
  terms$value <- unname(fixed[ifelse(terms$term %in% names(fixed), terms$term,
                                     terms$parameter)])
  terms$value[is_step(terms)] <- replace(steps$amount, steps$estimated, NA)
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
    terms = terms, steps = steps, free = free, balanced = balanced, fixed = fixed,
    traits = c("weight", "speed", "size", if (expands) "expansion")
  ))
}

#' @param groups Character vector: the groups' names.
#' @param steps Data frame: some of a layout's.
#' @return Data frame: `term`, `parameter`, `group`.
#' @noRd
term_table <- function(groups, steps = step_table()) {
  group <- rep(groups, each = 3)
  rates <- ifelse(nzchar(group), paste0(rate_names, "[", group, "]"), rate_names)
  new_table(
    term = c(rates, steps$term, root_names),
    parameter = c(rep(rate_names, length(groups)), steps$parameter, root_names),
    group = c(group, character(nrow(steps) + 2))
  )
}

#' @param terms Data frame, from `term_table()`.
#' @return Logical vector.
#' @noRd
is_step <- function(terms) terms$parameter %in% names(step_rates)

#' @param rates List, as from `model_rates()`; or their scores.
#' @return Double vector, in the order of a spec's terms.
#' @noRd
term_values <- function(rates) unname(c(rates$branches, rates$steps, rates$root))

#' @param spec List, from `tree_spec()`.
#' @return Double vector, named by term: the amounts of its steps when it was made.
#' @noRd
first_steps <- function(spec) rlang::set_names(spec$steps$amount, spec$steps$term)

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
      i = "They are {.val {few(term_table(groups$names)$term)}}.",
      i = if (startsWith(name, "retention")) "Give it to {.fn genome_duplication}."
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
  values <- rlang::set_names(term_values(rates), spec$terms$term)
  steps <- is_step(spec$terms)
  values[steps] <- step_shares(values[steps], spec$terms$parameter[steps])
  shares <- t(rates$categories[spec$traits, , drop = FALSE])
  names <- paste0(colnames(shares)[col(shares)], "[", row(shares), "]")
  c(values[spec$terms$shown], if (nrow(shares) > 1) rlang::set_names(c(shares), names))
}
