# How the search sees a history. Every coordinate is a logarithm, and has a prior and
# no bounds: the three rates of each branch; the root's origins and odds, as in
# `root_law()`; the amounts of the steps that are estimated; and six traits of each
# category. Gains are relative to the root's origins.

# The prior standard deviations of the logarithms of a category's traits.
trait_spreads <- c(weight = 3, speed = 2, size = 3, expansion = 1, ancestry = 2, tail = 2)

#' Lay out the parameters of a history
#' @param table List, from `tree_data()`.
#' @param layout List, from `table_layout()`.
#' @return List, as from `tree_spec()`. Each branch has its `node`, its `span`, and the
#'   `place` of one of its legs. `legs` are the places of the others, and `leg_of` their
#'   branches. `moved` are the steps that are estimated, each with its `branch`.
#' @noRd
history_spec <- function(table, layout) {
  engine <- list(layout = layout, data = table$data)
  groups <- branch_groups("branch", table, layout)
  spec <- tree_spec(groups, engine, FALSE, numeric(), names(step_rates))
  spec$traits <- names(trait_spreads)
  spec$node <- rated_nodes(layout)
  rated <- which(layout$length > 0)
  branch <- match(layout$node[rated], spec$node)
  spec$span <- c(rowsum(layout$length[rated], branch))
  spec$place <- rated[match(seq_along(spec$node), branch)]
  spec$legs <- rated[duplicated(branch)]
  spec$leg_of <- branch[duplicated(branch)]
  spec$moved <- spec$steps[spec$steps$estimated, ]
  spec$moved$branch <- match(layout$node[spec$moved$place], spec$node)
  structure(spec, class = "history_spec")
}

#' @param spec List, from `history_spec()`.
#' @return Numeric vector: the coordinates of the steps that are `moved`.
#' @noRd
step_coordinates <- function(spec) 3 * length(spec$place) + 2 + seq_along(spec$moved$term)

# These are methods of the generics in tree-chart.R and tree-search.R.
# nolint start: object_name_linter.

#' @export
as_point.history_spec <- function(rates, spec) {
  law <- root_law(rates$root)
  steps <- rates$steps[spec$moved$term]
  unname(log(c(rates$branches[, -1] / c(law[1], 1, 1), law, steps, rates$categories)))
}

#' @export
at_point.history_spec <- function(point, rates, spec) {
  count <- 3 * length(spec$place)
  law <- exp(point[count + 1:2])
  rates$branches[, -1] <- exp(point[seq_len(count)]) * c(law[1], 1, 1)
  rates$root[] <- root_moments(law)
  steps <- step_coordinates(spec)
  rates$steps[spec$moved$term] <- exp(point[steps])
  traits <- point[-c(seq_len(count + 2), steps)]
  traits <- exp(matrix(traits, 6, dimnames = list(spec$traits, NULL)))
  traits["weight", ] <- traits["weight", ] / sum(traits["weight", ])
  rates$categories <- traits
  rates
}

#' @export
search_box.history_spec <- function(rates, spec) {
  list(lower = -Inf, upper = Inf, reach = 1.5)
}

#' @export
objective.history_spec <- function(result, point, rates, problem) {
  prior <- log_prior(point, problem$prior)
  limit <- size_penalty(result, rates, problem)
  list(value = result$log_lik + prior$value + limit$value, gradient = prior$gradient +
         history_gradient(result$by_amount + limit$by_amount,
                          result$by_weight + limit$by_weight, rates, problem$spec))
}

# nolint end

#' Carry scores from the core's amounts to a history's coordinates
#' @param scores Matrix, with a column for each class or one for the table. Its rows are
#'   those of the core's `ClassScoreCollector`.
#' @param weights Matrix, by category: the scores of their weights.
#' @param rates List, as from `model_rates()`.
#' @param spec List, from `history_spec()`.
#' @return Matrix, with a row for each coordinate.
#' @noRd
history_scores <- function(scores, weights, rates, spec) {
  count <- ncol(rates$categories)
  part <- function(k) scores[nrow(scores) - 6 * (count:1) + k, , drop = FALSE]
  odds <- prod(rates$root) * rates$categories["tail", ]
  tail <- part(5) * odds / (1 + odds) / log1p(odds)
  size <- part(1) + part(4)
  traits <- rbind(weights, part(1) + part(2) + part(3), size, part(2), part(4), tail)
  rows <- function(places) rep(3 * places, each = 3) - 2:0
  branches <- scores[rows(spec$place), , drop = FALSE]
  for (k in seq_along(spec$legs)) {
    own <- rows(spec$leg_of[k])
    branches[own, ] <- branches[own, ] + scores[rows(spec$legs[k]), ]
  }
  rbind(
    branches, colSums(size), colSums(tail),
    scores[step_cells(spec$moved), , drop = FALSE],
    traits[order(rep(seq_len(count), 6)), , drop = FALSE]
  )
}

#' The same, for scores of the whole table
#' @param by_amount Double vector, by rate, place and category.
#' @param weights Double vector: the scores of the categories' weights.
#' @inheritParams history_scores
#' @return Double vector.
#' @noRd
history_gradient <- function(by_amount, weights, rates, spec) {
  count <- ncol(rates$categories)
  dim(by_amount) <- c(3, length(by_amount) / 3 / count, count)
  rated <- by_amount[, c(spec$place, spec$legs), , drop = FALSE]
  sums <- colSums(aperm(rated, c(2, 1, 3)))
  scores <- c(
    rowSums(by_amount, dims = 2), rbind(sums, matrix(by_amount[, ncol(by_amount), ], 3))
  )
  drop(history_scores(cbind(scores), cbind(weights), rates, spec))
}

#' Put a history's rates as a fit reports them
#'
#' The categories' factors get the mean 1, and branches that lead to no genome the
#' geometric mean of the others' rates.
#' @inheritParams history_scores
#' @return List, as `rates`, for the same law.
#' @noRd
standard_rates <- function(rates, spec) {
  means <- drop(rates$categories[-1, , drop = FALSE] %*% rates$categories["weight", ])
  rates$categories <- rates$categories / c(1, means)
  rates$branches <- rates$branches * means[["speed"]] *
    c(means[c("size", "expansion")], 1)
  logs <- log(rates$branches[, -1, drop = FALSE])
  rates$branches[, 1] <- exp(logs %*% spec$span / sum(spec$span))
  rates$root[] <- root_moments(
    root_law(rates$root) * c(means[["size"]] * means[["ancestry"]], means[["tail"]])
  )
  rates
}
