# The terms of a history's objective that concern the expected sizes of genomes. The
# likelihood sees only the classes that occurred. It hardly objects to a huge ancestor
# whose copies were all lost since, nor to a category that now and then grows a class of
# thousands. vignette("history-model") has the formulas.

#' The copies that the model expects at each place, and how far off they are
#' @inheritParams with_prior
#' @return List: the fields of `mean_sizes()`; each category's number of `classes`, seen
#'   or not; the `genomes`, from `genome_misfit()`; and the `ancestors`, from
#'   `ancestor_excess()`.
#' @noRd
expected_copies <- function(state, problem) {
  expected <- mean_sizes(state$process, problem$layout)
  expected$classes <- sum(problem$profiles$counted) *
    state$rates$categories["weight", ] / state$seen$chances
  c(expected, list(
    genomes = genome_misfit(expected, state, problem),
    ancestors = ancestor_excess(expected, problem)
  ))
}

#' Each genome's expected copies in the table, against those that it has
#' @param expected List, as from `expected_copies()`.
#' @inheritParams with_prior
#' @return List, with an element or row for each genome: its `place`; its expected
#'   `copies` by category; the standard deviation `sd` of the logarithm of its size; and
#'   its `misfit`, in those. `missed` is from `missed_copies()`.
#' @noRd
genome_misfit <- function(expected, state, problem) {
  place <- match(seq_len(nrow(problem$data)) - 1, problem$layout$row)
  missed <- missed_copies(state, problem)
  # What a filter leaves of the mean may be lost in rounding.
  seen <- pmax(expected$means - missed$copies, 1e-9 * expected$means)
  copies <- t(t(seen[place, , drop = FALSE]) * expected$classes)
  sampled <- sum(problem$engine$counted) / sum(problem$profiles$counted)
  sd <- 1 / sqrt(sampled * (problem$sizes + 1))
  list(
    place = place, copies = copies, sd = sd, missed = missed,
    misfit = log((rowSums(copies) + 1) / (problem$sizes + 1)) / sd
  )
}

#' @inheritParams with_prior
#' @param tilts Double vector, by place: see `Missed` in the core.
#' @return List: the `copies` of classes that fail the filter, by place and category; and
#'   the `score` of the chance of failing it, by the logarithms of the amounts.
#' @noRd
missed_copies <- function(state, problem, tilts = numeric()) {
  if (problem$filter$min_copies <= 1 && !problem$filter$spanning) {
    return(list(copies = 0, score = 0))
  }
  from_core(cpp_tree_missed(problem$layout, state$process, problem$filter, tilts))
}

#' How far each ancestor is expected to exceed the richest tip
#' @inheritParams genome_misfit
#' @return List, with a column for each category and one for all: the `copies` by place;
#'   the place of the `richest` tip; and each place's `excess`, in standard deviations.
#' @noRd
ancestor_excess <- function(expected, problem) {
  layout <- problem$layout
  copies <- t(t(expected$means) * expected$classes)
  copies <- cbind(copies, rowSums(copies))
  is_tip <- layout$node %in% layout$node[layout$row >= 0]
  tips <- which(is_tip & !layout$midway)
  richest <- tips[max.col(t(copies[tips, ]), "first")]
  most <- outer(
    problem$spec$prior$allowed[layout$node], copies[cbind(richest, seq_along(richest))]
  )
  excess <- pmax(log(copies / most), 0) * (!is_tip & !layout$midway)
  list(copies = copies, richest = richest, excess = excess / setting("ancestor_sd"))
}

#' @inheritParams with_prior
#' @return List: the `value` of both terms, and their `gradient`.
#' @noRd
size_terms <- function(state, problem) {
  expected <- expected_copies(state, problem)
  misfit <- expected$genomes$misfit
  excess <- expected$ancestors$excess
  list(
    value = -(sum(misfit^2) + sum(excess^2)) / 2,
    gradient = size_gradient(-misfit, -excess, expected, state, problem)
  )
}

#' @inheritParams prior_blocks
#' @return Matrix: the gradient of each genome's misfit and of each excess, in a column.
#'   Their outer products are about the curvature of the terms.
#' @noRd
size_slopes <- function(state, problem, for_errors) {
  expected <- expected_copies(state, problem)
  no_misfit <- 0 * expected$genomes$misfit
  no_excess <- 0 * expected$ancestors$excess
  # For a curvature it is near enough that a filter takes a fixed share of each category.
  places <- expected$genomes$place
  shares <- expected$genomes$copies / t(t(expected$means[places, ]) * expected$classes)
  # The likelihood has seen the same copies, so they make the errors no smaller.
  by_genome <- vapply(if (!for_errors) seq_along(places), function(genome) {
    pull <- 0 * expected$means
    pull[places[genome], ] <- shares[genome, ] / expected$genomes$sd[genome] /
      (sum(expected$genomes$copies[genome, ]) + 1)
    copies_gradient(pull, expected, state, problem)
  }, state$point)
  cbind(by_genome, vapply(which(expected$ancestors$excess > 0), function(cell) {
    size_gradient(no_misfit, replace(no_excess, cell, 1), expected, state, problem)
  }, state$point))
}

#' The gradient of a weighted sum of the misfits and the excesses
#' @param by_misfit,by_excess Double vector and matrix: the weights.
#' @inheritParams genome_misfit
#' @return Double vector, by coordinate.
#' @noRd
size_gradient <- function(by_misfit, by_excess, expected, state, problem) {
  ancestors <- expected$ancestors
  by_excess[cbind(ancestors$richest, seq_along(ancestors$richest))] <- -colSums(by_excess)
  pull <- by_excess / ancestors$copies / setting("ancestor_sd")
  pull <- pull[, -ncol(pull), drop = FALSE] + pull[, ncol(pull)]
  if (all(by_misfit == 0)) {
    return(copies_gradient(pull, expected, state, problem))
  }
  genomes <- expected$genomes
  by_copy <- replace(
    0 * pull[, 1], genomes$place, by_misfit / genomes$sd / (rowSums(genomes$copies) + 1)
  )
  # A copy that the filter takes is not in the table. Tilting the histories a little by
  # their copies gives the gradient of those, as a difference.
  step <- 1e-7 / max(abs(by_copy))
  tilted <- missed_copies(state, problem, step * by_copy)
  copies_gradient(
    pull + by_copy, expected, state, problem,
    less_mean = colSums(by_copy * array(genomes$missed$copies, dim(pull))),
    less_amount = (genomes$missed$score - tilted$score) / step
  )
}

#' The gradient of a weighted sum of expected copies
#' @param pull Matrix by place and category: the weights.
#' @inheritParams genome_misfit
#' @param less_mean,less_amount Double vectors: a part of each category's sum, for one
#'   class, that is left out; and its derivatives by the logarithms of the amounts.
#' @return Double vector, by coordinate.
#' @noRd
copies_gradient <- function(pull, expected, state, problem, less_mean = 0,
                            less_amount = 0) {
  by_classes <- (colSums(pull * expected$means) - less_mean) * expected$classes
  parent <- problem$layout$parent + 1
  # A parent comes after its children, and only those of a weighted place matter.
  above <- which(rowSums(pull != 0) > 0)
  while (length(more <- setdiff(parent[above], c(0, above))) > 0) above <- c(above, more)
  for (place in sort(above[parent[above] > 0])) {
    pull[parent[place], ] <- pull[parent[place], ] +
      pull[place, ] * expected$growth[place, ]
  }
  each <- 3 * nrow(pull)
  by_amount <- (c(expected$slopes) * rep(c(pull), each = 3) - less_amount) *
    rep(expected$classes, each = each) -
    c(state$seen$scores) * rep(by_classes, each = each)
  by_weight <- by_classes - sum(by_classes) * state$rates$categories["weight", ]
  drop(point_scores(by_amount, by_weight, state, problem$spec))
}
