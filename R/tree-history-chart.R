# How the search sees a history. Its coordinates are the rates of each branch, the root's
# parameters, the amounts of the steps that are estimated, and each category's traits. All
# are logarithms, and all have a prior and no bounds.

# What each law for a branch estimates, and which of `size_terms()` its objective has.
history_laws <- list(
  counts = list(
    rates = c(gain = 1, duplication = 2, loss = 3),
    root = c("odds", "scale", "tail_odds"),
    traits = c("weight", "speed", "size", "ancestry", "tail", "burst", "balance"),
    size_terms = c("genomes", "ancestors", "root")
  ),
  presence = list(
    rates = c(gain = 1, loss = 3), root = "odds",
    traits = c("weight", "speed", "size", "ancestry"),
    size_terms = c("genomes", "ancestors", "changes")
  )
)

#' Lay out the parameters of a history
#' @param table List, from `table_to_fit()`, with the `joined` lengths of `branches`.
#' @param branches List, from `history_branches()`.
#' @return List, as from `tree_spec()`, with the `root`, `node` and `span` of `branches`.
#'   `moved` are the steps that are estimated, each with its `branch`. The `law` is one of
#'   `history_laws`, and the `prior` is from `new_prior()`.
#' @noRd
history_spec <- function(table, branches) {
  layout <- table_layout(table)
  groups <- list(
    kind = "branch", names = c("", node_labels(table$tree)[branches$node]),
    group = branches$group
  )
  law <- history_laws[[law_name(table)]]
  absent <- c(gain = 0, duplication = 0, loss = 0)[-law$rates]
  spec <- tree_spec(groups, layout, data_kept(table), FALSE, absent, names(step_rates))
  spec[c("root", "node", "span")] <- branches[c("root", "node", "span")]
  spec[c("law", "traits")] <- list(law, law$traits)
  spec$moved <- spec$steps[spec$steps$estimated, ]
  spec$moved$branch <- match(layout$node[spec$moved$place], spec$node)
  spec$height <- mean(node_depths(modelled_tree(table))[table$tip])
  spec$prior <- new_prior(spec, table, layout)
  structure(spec, class = "history_chart")
}

#' @param spec List.
#' @return Logical: is it from `history_spec()`?
#' @noRd
is_history_spec <- function(spec) inherits(spec, "history_chart")

#' Where a history's parameters stand in its point
#' @param spec List, from `history_spec()`.
#' @param categories Number.
#' @return List of integers: a matrix for the `branches`, vectors for the `root`, the
#'   `burst_ratio` and the `steps`, and a matrix for the `categories`.
#' @noRd
history_positions <- function(spec, categories) {
  named_rows <- function(names, count) matrix(0, length(names), count, FALSE, list(names))
  positions(list(
    branches = named_rows(names(spec$law$rates), length(spec$node)),
    root = numeric(length(spec$law$root)),
    burst_ratio = numeric(sum(spec$traits == "burst")),
    steps = numeric(nrow(spec$moved)), categories = named_rows(spec$traits, categories)
  ))
}

#' What moves the amounts of bursts, and what a category's balance does to duplication
#' @param cells Integer array, from `rate_slopes()`.
#' @inheritParams rate_slopes
#' @return List: some `terms` of `new_slopes()`.
#' @noRd
growth_slopes <- function(cells, rates, layout, at) {
  rated <- which(layout$length > 0)
  group <- rates$group[layout$node[rated]]
  by_rate <- function(name) at$branches[name, group - 1]
  by_trait <- function(name) rep(at$categories[name, ], each = length(rated))
  balance <- rep(rates$categories["balance", ], each = length(rated))
  # The share of duplication that follows the branch's loss.
  borrowed <- 1 / (1 + rates$branches[2, group] / rates$branches[3, group] / balance)
  like_duplication <- function(own) {
    list(
      slope(own, by_rate("duplication"), 1 - borrowed),
      slope(own, by_rate("loss"), borrowed), slope(own, by_trait("speed")),
      slope(own, by_trait("balance"), borrowed - balance / (1 + balance))
    )
  }
  bursts <- cells["burst", rated, ]
  c(
    like_duplication(cells["duplication", rated, ]), like_duplication(bursts),
    list(
      slope(bursts, by_trait("burst")),
      slope(cells["burst_ratio", rated, ], at$burst_ratio)
    )
  )
}

# These are methods of the generics in tree-problem.R and tree-search.R.
# nolint start: object_name_linter.

#' @export
as_point.history_chart <- function(rates, spec) {
  traits <- rates$categories
  traits["weight", ] <- traits["weight", ] / exp(mean(log(traits["weight", ])))
  branches <- rates$branches[spec$law$rates, -1]
  steps <- rates$steps[spec$moved$term]
  unname(log(c(branches, rates$root, rates$burst_ratio, steps, traits)))
}

#' @export
at_point.history_chart <- function(point, rates, spec) {
  at <- history_positions(spec, ncol(rates$categories))
  rates$branches[spec$law$rates, -1] <- exp(point[c(at$branches)])
  rates$root[] <- exp(point[at$root])
  rates$burst_ratio[] <- exp(point[at$burst_ratio])
  rates$steps[spec$moved$term] <- exp(point[at$steps])
  rates$categories[] <- exp(point[c(at$categories)])
  rates$categories["weight", ] <- proportions(rates$categories["weight", ])
  rates
}

#' @export
amount_slopes.history_chart <- function(rates, layout, spec) {
  at <- history_positions(spec, ncol(rates$categories))
  others <- function(cells, root) {
    c(
      list(
        slope(root[seq_along(at$root), ], at$root),
        slope(root[1, ], at$categories["size", ]),
        slope(root[1, ], at$categories["ancestry", ]),
        slope(step_cells(spec$moved, cells), at$steps)
      ),
      if ("tail" %in% spec$traits) list(slope(root[2, ], at$categories["tail", ])),
      if (has_jumps(rates)) growth_slopes(cells, rates, layout, at)
    )
  }
  # The first group is off the genomes' tree, and has no coordinates.
  groups <- cbind(NA, at$branches[c("gain", "loss"), , drop = FALSE])
  rate_slopes(rates, layout, at, groups, others, spec$law$rates[c("gain", "loss")])
}

#' @export
to_point.history_chart <- function(scores, state, spec) scores

#' @export
search_box.history_chart <- function(rates, spec) list(lower = -Inf, upper = Inf)

#' @export
log_prior.history_chart <- function(state, problem) history_prior(state, problem)

#' @export
prior_blocks.history_chart <- function(state, problem, for_errors) {
  history_blocks(state, problem, for_errors)
}

#' @export
open_round.history_chart <- function(rates, problem, round) {
  state <- evaluate_point(as_point(rates, problem$spec), rates, screened(problem, NULL))
  problem <- screened(problem, state$categories)
  # The round's other points are screened, and must be compared with their like.
  state$log_lik <- state$log_lik +
    sum(problem$engine$counted * log(colSums(state$categories * problem$engine$tried)))
  # Far from the maximum, the classes' gradients understate the curvature.
  curvature <- curvature_at(state, problem, abs(state$gradient))
  # How far the branches differ shows only once they have been fitted.
  if (round > 1) {
    problem$spec$prior$covariance <- learn_covariance(state, problem$spec, curvature)
  }
  state <- with_prior(state, problem)
  list(
    state = state, problem = problem, before = state$value, curvature = curvature,
    tolerance = setting("history_tolerance") * length(state$point)
  )
}

# nolint end
