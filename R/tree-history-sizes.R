# The terms of a history's objective that concern the expected sizes of genomes. The
# likelihood sees only the classes that occurred. It hardly objects to a huge ancestor
# whose copies were all lost since, nor to an empty one, nor to a category that now and
# then grows a class of thousands. vignette("history-model") has the formulas.

#' The copies that the model expects at each place
#' @inheritParams with_prior
#' @return List: the fields of `mean_sizes()`; each category's number of `classes`, seen
#'   or not; and their `copies`, by place and category.
#' @noRd
expected_copies <- function(state, problem) {
  expected <- mean_sizes(state$process, problem$layout)
  expected$classes <- sum(problem$profiles$counted) *
    state$rates$categories["weight", ] / state$seen$chances
  expected$copies <- expected$means * rep(expected$classes, each = nrow(expected$means))
  expected
}

#' The terms on sizes that a history's law has
#' @param expected List, from `expected_copies()`.
#' @inheritParams with_prior
#' @return Named list. Each term has its `misfit`, a vector of standard normal deviates,
#'   and a function of `weights`. That gives the `derivatives` of their weighted sum, as
#'   `copies_gradient()` takes them; or `rough` ones, which are enough for a curvature.
#' @noRd
size_terms <- function(expected, state, problem) {
  terms <- list(
    genomes = genome_term, ancestors = ancestor_term, root = root_term,
    changes = change_term
  )
  terms <- terms[problem$spec$law$size_terms]
  lapply(terms, function(term) term(expected, state, problem))
}

#' @inheritParams with_prior
#' @return List, as from `log_prior()`: all the terms together.
#' @noRd
size_prior <- function(state, problem) {
  expected <- expected_copies(state, problem)
  terms <- size_terms(expected, state, problem)
  parts <- lapply(terms, function(term) term$derivatives(-term$misfit))
  together <- list()
  for (part in parts) {
    for (name in names(part)) together[[name]] <- part[[name]] + together[[name]] %||% 0
  }
  list(
    value = -sum(vapply(terms, function(term) sum(term$misfit^2), 1)) / 2,
    gradient = copies_gradient(together, expected, state, problem)
  )
}

#' The gradients of the misfits, whose outer products are about the terms' curvature
#'
#' Where a term has many, neighbours in the tree are taken together. That keeps the
#' curvature of the parameters that move them alike, and understates the rest.
#' @inheritParams with_prior
#' @return Matrix with a row for each coordinate.
#' @noRd
size_slopes <- function(state, problem) {
  expected <- expected_copies(state, problem)
  terms <- size_terms(expected, state, problem)
  groups <- setting("size_slopes")[[law_name(problem$layout)]]
  do.call(cbind, lapply(terms, function(term) {
    count <- length(term$misfit)
    group <- ceiling(seq_len(count) * groups / count)
    vapply(unique(group), function(own) {
      weights <- (group == own) / sqrt(sum(group == own))
      copies_gradient(term$derivatives(weights, rough = TRUE), expected, state, problem)
    }, state$point)
  }))
}

#' Each genome's expected copies in the table, against those that it has
#' @inheritParams size_terms
#' @return List: one of `size_terms()`.
#' @noRd
genome_term <- function(expected, state, problem) {
  place <- which(problem$layout$row >= 0)
  seen <- problem$sizes[problem$layout$row[place] + 1] + 1
  missed <- missed_copies(state, problem)
  # What a filter leaves of the mean may be lost in rounding.
  shown <- pmax(1 - missed$copies / expected$means, 1e-9)
  copies <- rowSums(shown * expected$copies)[place] + 1
  sd <- 1 / sqrt(seen * sum(problem$engine$counted) / sum(problem$profiles$counted))
  list(misfit = log(copies / seen) / sd, derivatives = function(weights, rough = FALSE) {
    by_copy <- replace(numeric(nrow(shown)), place, weights / sd / copies)
    # Roughly, a filter takes a fixed share of each category.
    if (rough) {
      return(list(by_copy = shown * by_copy))
    }
    # A copy that the filter takes is not in the table. Tilting the histories a little by
    # their copies gives the gradient of those, as a difference.
    step <- 1e-8 / max(abs(by_copy), 1e-100)
    tilted <- missed_copies(state, problem, step * by_copy)
    list(
      by_copy = array(by_copy, dim(shown)),
      less_mean = colSums(by_copy * array(missed$copies, dim(shown))),
      less_amount = (missed$score - tilted$score) / step
    )
  })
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

#' How far each ancestor is expected to exceed the richest tip, by category and in all
#' @inheritParams size_terms
#' @return List: one of `size_terms()`.
#' @noRd
ancestor_term <- function(expected, state, problem) {
  places <- node_places(problem$layout)
  copies <- cbind(expected$copies, rowSums(expected$copies))
  total <- ncol(copies)
  richest <- places$tips[max.col(t(copies[places$tips, ]), "first")]
  richest <- cbind(richest, seq_len(total))
  most <- outer(problem$spec$prior$allowed[problem$layout$node], copies[richest])
  over <- which(copies > most & seq_len(nrow(copies)) %in% places$inner)
  sd <- setting("ancestor_sd")
  misfit <- log(copies[over] / most[over]) / sd
  list(misfit = misfit, derivatives = function(weights, ...) {
    by_copy <- replace(array(0, dim(copies)), over, weights / sd)
    by_copy[richest] <- -colSums(by_copy) / copies[richest]
    by_copy[over] <- by_copy[over] / copies[over]
    list(by_copy = by_copy[, -total, drop = FALSE] + by_copy[, total])
  })
}

#' How many more of each category's classes the root lacks than the genomes allow
#'
#' A fast category forgets its root, and without this term a class that is large in every
#' genome may get no copy there.
#' @inheritParams size_terms
#' @return List: one of `size_terms()`.
#' @noRd
root_term <- function(expected, state, problem) {
  limit <- setting("root_absence")
  tips <- node_places(problem$layout)$tips
  at <- history_positions(problem$spec, ncol(expected$means))
  at_root <- 1 / (1 + root_amounts(state$rates)[1, ])
  # These are the chances of absence, if a genome's sizes are geometric.
  at_tips <- 1 / (1 + expected$means[tips, , drop = FALSE])
  excess <- pmax(at_root - limit[["factor"]] * colMeans(at_tips), 0)
  list(misfit = excess / limit[["sd"]], derivatives = function(weights, ...) {
    weights <- weights * (excess > 0) / limit[["sd"]]
    by_copy <- array(0, dim(expected$means))
    by_copy[tips, ] <- limit[["factor"]] / length(tips) * at_tips^2 *
      rep(weights / expected$classes, each = length(tips))
    by_odds <- -weights * at_root * (1 - at_root)
    by_point <- replace(0 * state$point, at$root[1], sum(by_odds))
    by_point[c(at$categories[c("size", "ancestry"), ])] <- rep(by_odds, each = 2)
    of_one_class <- colSums(by_copy * expected$means)
    list(by_copy = by_copy, less_mean = of_one_class, by_point = by_point)
  })
}

#' How much the size changes on each branch, against what the genomes show to be usual
#' @inheritParams size_terms
#' @return List: one of `size_terms()`.
#' @noRd
change_term <- function(expected, state, problem) {
  copies <- rowSums(expected$copies)
  below <- which(problem$layout$length > 0)
  above <- problem$layout$parent[below] + 1
  sd <- problem$spec$prior$size_change
  list(
    misfit = log(copies[below] / copies[above]) / sd,
    derivatives = function(weights, ...) {
      by_log <- replace(0 * copies, below, weights)
      parents <- sort(unique(above))
      by_log[parents] <- by_log[parents] - rowsum(weights, above)
      list(by_copy = array(by_log / sd / copies, dim(expected$means)))
    }
  )
}

#' The usual change in the logarithm of a genome's size along a branch
#'
#' It is from Felsenstein's independent contrasts, with every branch of length 1. One more
#' contrast, of a Poisson count's variance, keeps it above 0.
#' @param table List, from `table_to_fit()`.
#' @param layout List, from `table_layout()`.
#' @return Number: a standard deviation.
#' @noRd
usual_size_change <- function(table, layout) {
  sizes <- true_sizes(table) + 1
  value <- replace(NA * layout$length, genome_places(layout), log(sizes))
  variance <- as.numeric(layout$length > 0)
  squares <- 1 / mean(sizes)
  # What the children so far say of each place, as a mean and its variance.
  known <- 0 * variance
  for (place in which(layout$parent >= 0)) {
    above <- layout$parent[place] + 1
    own <- known[place] + variance[place]
    if (is.na(value[above])) {
      value[above] <- value[place]
      known[above] <- own
    } else {
      both <- known[above] + own
      squares <- squares + (value[above] - value[place])^2 / both
      value[above] <- (value[above] * own + value[place] * known[above]) / both
      known[above] <- known[above] * own / both
    }
  }
  sqrt(squares / length(sizes))
}

#' The gradient of a weighted sum of expected copies
#' @param part List. `by_copy` has its weights, by place and category. If a part of each
#'   category's sum is left out, `less_mean` is that part for one class, and `less_amount`
#'   its derivatives by the logarithms of the amounts. `by_point` is added as it is.
#' @inheritParams size_terms
#' @return Double vector, by coordinate.
#' @noRd
copies_gradient <- function(part, expected, state, problem) {
  by_classes <- expected$classes *
    (colSums(part$by_copy * expected$means) - part$less_mean %||% 0)
  by_amount <- cpp_tree_copies_scores(
    problem$layout$parent, part$by_copy, expected, by_classes, state$seen$scores
  )
  if (length(part$less_amount) > 1) {
    each <- length(by_amount) / length(by_classes)
    by_amount <- by_amount - part$less_amount * rep(expected$classes, each = each)
  }
  by_weight <- by_classes - sum(by_classes) * state$rates$categories["weight", ]
  drop(point_scores(by_amount, by_weight, state, problem$spec)) + part$by_point %||% 0
}
