# A history keeps its ancestors from outgrowing the genomes. A fast category forgets the
# deep past, so a table hardly objects to an ancestor with hundreds of copies of each such
# class, all lost since. A penalty does. It starts at 1.15 times the largest genome; for
# each category, at 1.25 times the most that a genome has of it, or at the root that a
# child of the root has. A last term keeps the root's classes from being much larger, one
# by one, than their category's are in the genomes.
#
# Below a genome duplication, every ceiling is higher by what the event adds.
#
# An ancestor's posterior size has no gradient that is cheap. The model's own mean stands
# in for it, at the ratio that the two had when the round began, up to 1.5: a posterior
# that far above its mean does not follow it down.

# No ancestor should end above this, in units of the largest genome.
size_allowed <- 1.27

#' The mean size of a class at each place, before any count is seen
#' @param amounts Array, from `tree_process()`.
#' @param layout List, from `table_layout()`.
#' @return List of matrices by place and category: the `means`; the `growth` of a copy
#'   along each branch; what is `gained` there; the `bend` of that in the growth; and
#'   the `swell`, which is the slope of the growth's logarithm in that of the duplication.
#' @noRd
mean_sizes <- function(amounts, layout) {
  by_place <- function(rate) matrix(amounts[rate, , ], ncol(amounts))
  rise <- swell <- by_place(2)
  doubles <- layout$copies > 1
  extra <- (layout$copies[doubles] - 1) * -expm1(-rise[doubles, ])
  swell[doubles, ] <- rise[doubles, ] * (layout$copies[doubles] - 1 - extra) / (1 + extra)
  rise[doubles, ] <- log1p(extra)
  drift <- pmin(rise - by_place(3), 50)
  drift[abs(drift) < 1e-6] <- 1e-6
  growth <- exp(drift)
  means <- gained <- by_place(1) * expm1(drift) / drift
  for (place in rev(seq_len(nrow(means) - 1))) {
    above <- means[layout$parent[place] + 1, ]
    means[place, ] <- gained[place, ] + growth[place, ] * above
  }
  list(
    means = means, growth = growth, gained = gained, swell = swell,
    bend = -1 / expm1(-drift) - 1 / drift
  )
}

#' @inheritParams history_curvature
#' @return Double vector: each ancestor's copies over the largest genome's; 0 at a tip.
#' @noRd
relative_sizes <- function(state, problem) {
  copies <- rowSums(state$copies)
  # A sample's genomes are not quite the table's.
  copies / mean(copies[problem$layout$row >= 0]) / problem$largest / problem$room *
    problem$ancestral
}

#' Set the penalty by the ancestors as they now are
#' @inheritParams history_curvature
#' @return List: the `ratios` of posterior to mean; the `ceilings`, by place, for each
#'   category and then for their sum; the `stiffness` of each; how `firm` the last is; and
#'   the ceilings of the root's `tails`, as amounts of duplication.
#' @noRd
size_limit <- function(state, problem) {
  layout <- problem$layout
  copies <- state$copies
  weights <- state$rates$categories["weight", ]
  classes <- sum(problem$engine$counted)
  means <- mean_sizes(state$process$amounts, layout)$means *
    rep(weights / state$seen$chances, each = nrow(copies))
  most <- function(places) 1.25 * apply(copies[places, , drop = FALSE], 2, max) + 1
  largest <- problem$largest * mean(rowSums(copies)[layout$row >= 0])
  own <- most(problem$genome)
  ceilings <- matrix(c(own, 1.15 * largest), nrow(copies), length(own) + 1, TRUE)
  root <- nrow(copies)
  children <- layout$place[layout$node[layout$parent == root - 1]]
  ceilings[root, seq_along(own)] <- pmin(own, most(children))
  firm <- problem$limit$firm %||% 0.25
  if (max(relative_sizes(state, problem)) > size_allowed) firm <- min(3 * firm, 20)
  # The size of the class in which a random copy lies. At the root it is 1 plus the odds.
  counts <- problem$engine$data$counts
  moments <- state$categories %*%
    (problem$engine$counted * cbind(Matrix::colSums(counts^2), Matrix::colSums(counts)))
  list(
    tails = log(1.25 * (moments[, 1] + 1) / (moments[, 2] + 1)),
    ratios = pmin(copies / means, 1.5 * classes) * problem$ancestral,
    ceilings = ceilings * problem$room, firm = firm,
    stiffness = classes * c(weights / 2, firm)
  )
}

#' @param result List, from `table_likelihood()`.
#' @param rates List, as from `model_rates()`.
#' @param problem List, as in `evaluate_point()`, whose `limit` is from `size_limit()`.
#' @return List: the penalty's `value`, and its scores `by_amount` and `by_weight`.
#' @noRd
size_penalty <- function(result, rates, problem) {
  limit <- problem$limit
  if (!identical(dim(limit$ratios), dim(result$copies))) {
    return(list(value = 0, by_amount = 0, by_weight = 0))
  }
  amounts <- result$process$amounts
  sizes <- mean_sizes(amounts, problem$layout)
  weights <- rates$categories["weight", ]
  places <- ncol(amounts)
  scales <- limit$ratios * rep(weights / result$seen$chances, each = places)
  copies <- cbind(sizes$means * scales, rowSums(sizes$means * scales)) + 1e-300
  excess <- pmax(log(copies / limit$ceilings), 0)
  force <- -excess * rep(limit$stiffness, each = places)
  by_copies <- force / copies
  pull <- (by_copies[, seq_along(weights)] + by_copies[, ncol(force)]) * scales
  by_share <- colSums(pull * sizes$means)
  for (place in seq_len(places - 1)) {
    above <- problem$layout$parent[place] + 1
    pull[above, ] <- pull[above, ] + pull[place, ] * sizes$growth[place, ]
  }
  by_drift <- c(pull * (sizes$means - sizes$gained * (1 - sizes$bend)))
  by_amount <- rbind(
    c(pull * sizes$gained), by_drift * c(sizes$swell), -by_drift * c(amounts[3, , ])
  )
  tails <- amounts[2, places, ]
  longer <- pmax(tails - limit$tails, 0)
  drag <- -limit$stiffness[seq_along(tails)] * longer
  roots <- places * seq_along(tails)
  by_amount[2, roots] <- by_amount[2, roots] + drag * tails
  list(
    value = (sum(force * excess) + sum(drag * longer)) / 2,
    by_amount = c(by_amount) - c(result$seen$scores) * rep(by_share, each = 3 * places),
    by_weight = by_share - sum(by_share) * weights
  )
}
