# What the counts alone say of the steps. Searches start from these.

#' How many of the single copies became two or more on each branch, by parsimony
#' @param table List, as from `tree_data()`.
#' @return Double vector of shares, by node. Ten made-up classes that stayed single keep
#'   it low where there are few.
#' @noRd
doubled_shares <- function(table) {
  profiles <- distinct_profiles(table)
  sample <- sample_profiles(profiles, setting("sample_profiles"))
  counts <- as.matrix(table$data$counts[, profiles$column[sample$kept], drop = FALSE])
  found <- seen_parsimony(counts, table)
  single <- sample$counted * (found$size - found$change == 1 & found$size > 0)
  shares <- colSums(single * (found$size > 1)) / (colSums(single) + 10)
  replace(numeric(nrow(table$tree$edge) + 1), found$node, shares)
}

#' Each genome's copies of the classes that are most often single in the others
#' @param x A `domainome`.
#' @return List of matrices, with a column for each genome and the rows hits and trials.
#'   Under `completeness`, a hit is a class that it lacks. Under `surplus`, one that it
#'   has more than once, of those that it has.
#' @noRd
marker_counts <- function(x) {
  single <- tabulate(cell_columns(x$counts)[x$counts@x == 1], ncol(x))
  wanted <- min(setting("few_classes"), ncol(x))
  near <- which(single >= sort(single, TRUE)[wanted] - 1)
  counts <- apply(as.matrix(x$counts[, near, drop = FALSE]), 1, function(own) {
    others <- single[near] - (own == 1)
    own <- own[others >= sort(others, TRUE)[wanted]]
    c(sum(own == 0), length(own), sum(own > 1), sum(own > 0))
  })
  list(completeness = counts[1:2, ], surplus = counts[3:4, ])
}

#' The genomes that look inflated or incomplete, beyond what a fit allows for
#' @param fit A `domainome_tree_fit`.
#' @return Logical matrix with a row for each node, and the columns `inflated` and
#'   `incomplete`. An ancestor is suspect if all of its genomes are.
#' @noRd
suspect_nodes <- function(fit) {
  markers <- marker_counts(data_kept(fit))
  is_beyond <- function(counts, allowed) {
    share <- counts[1, ] / pmax(counts[2, ], setting("few_classes")) - allowed
    usual <- stats::ave(share, event_growth(fit)[fit$tip], FUN = stats::median)
    share - pmax(usual, 0) > setting("suspect_share")
  }
  genomes <- list(
    inflated = is_beyond(markers$surplus, surplus_of(fit)),
    incomplete = is_beyond(markers$completeness, 1 - fit$completeness)
  )
  below <- genomes_under(fit)
  vapply(genomes, function(is_suspect) {
    below > 0 & genomes_under(list(tree = fit$tree, tip = fit$tip[is_suspect])) == below
  }, logical(length(below)))
}

#' Give a first value to each step that a fit is to estimate
#' @inheritParams doubled_shares
#' @return `table`.
#' @noRd
with_first_steps <- function(table) {
  table <- with_first_retentions(table)
  if (length(table$estimated) == 0) {
    return(table)
  }
  markers <- marker_counts(data_kept(table))
  for (of in table$estimated) {
    amounts <- -log1p(-markers[[of]][1, ] / (markers[[of]][2, ] + 1))
    # Even these classes change, as the best of the genomes with the same events shows.
    amounts <- amounts - stats::ave(amounts, event_growth(table)[table$tip], FUN = min)
    table[[of]][] <- step_shares(pmin(pmax(amounts, 0.005), 2.3), of)
  }
  table
}

#' @inheritParams doubled_shares
#' @return `table`, with a first value for each retention that is to be estimated.
#' @noRd
with_first_retentions <- function(table) {
  events <- event_table(table)
  if (!any(events$estimated)) {
    return(table)
  }
  observed <- tree_layout(table$tree, table$tip, apart = events$node)$place
  for (name in events$name[events$estimated & is.na(observed[events$node])]) {
    fail("Event {.val {name}} of {.arg duplications} leads to no genome of {.arg x}, so
          its retention cannot be estimated.")
  }
  shares <- doubled_shares(table)[events$node] /
    stats::ave(events$copies - 1, events$node, FUN = sum)
  for (k in which(events$estimated)) {
    table$duplications[[k]]$retention <- min(max(shares[k], 0.1), 0.9)
  }
  table
}

#' @inheritParams doubled_shares
#' @return Integer vector: the nodes on whose branches a quarter of the single copies
#'   doubled, beyond what the table's steps explain. The clearest comes first.
#' @noRd
doubled_nodes <- function(table) {
  if (is_presence(table)) {
    return(integer())
  }
  shares <- doubled_shares(table)
  shares[table$tip] <- shares[table$tip] - surplus_of(table)
  shares[event_table(table)$node] <- 0
  utils::head(order(-shares), sum(shares >= setting("doubled_share")))
}
