# What every search on a tree works on: that of fit_tree(), fit_history(),
# genome_quality() and find_duplications(). A `problem` is a table's distinct profiles and
# a `spec`, which says what is estimated and how. A spec has a method for each generic
# here: those of fit_tree() are in tree-chart.R, and those of a history in
# tree-history-chart.R.

#' Set a table up for a search
#' @param table List, from `table_to_fit()`.
#' @param spec List, from `tree_spec()` or `history_spec()`.
#' @param threads Any object: the user's argument.
#' @param progress Function, from `open_ended()`.
#' @return List: the `data` of the distinct `profiles`, their `layout` and `filter`, and
#'   the other arguments. `local_sample()` adds the engines.
#' @noRd
new_problem <- function(table, spec, threads, progress = function() identity) {
  table$data <- data_kept(table)
  profiles <- distinct_profiles(table)
  list(
    data = table$data[, profiles$column], profiles = profiles,
    layout = table_layout(table), filter = core_filter(table), spec = spec,
    threads = check_count(threads), progress = progress,
    block_size = setting("block_size")
  )
}

#' Load a problem's profiles into the core, until the caller returns
#' @param problem List, from `new_problem()`.
#' @param size Number: about how many profiles to use.
#' @param frame Environment: the caller.
#' @param singles Number: about how many of them give the curvature.
#' @return `problem`, with an `engine` for sums over the sample, and one for the
#'   `single` classes of a part of it, which give the curvature.
#' @noRd
local_sample <- function(problem, size = Inf, frame = parent.frame(),
                         singles = min(size, setting("sample_profiles"))) {
  load <- function(sample, use) {
    whole <- length(sample$kept) == ncol(problem$data)
    data <- if (whole) problem$data else problem$data[, sample$kept]
    local_engine(data, problem$layout, use, problem$threads, frame)
  }
  sample <- sample_profiles(problem$profiles, size)
  use <- if (is_history_spec(problem$spec)) "search" else "likelihood"
  # A sample has only its own evidence to set against the prior.
  scale <- max(sample$counted / problem$profiles$counted[sample$kept])
  problem$engine <- c(
    load(sample, use), list(kept = sample$kept, counted = sample$counted / scale)
  )
  few <- sample_profiles(problem$profiles, singles)
  problem$single <- c(
    load(few, "gradients"), list(kept = few$kept, stands_for = few$counted / scale)
  )
  problem$size <- size
  problem
}

#' The objective at a point, and its gradient
#' @param point Double vector.
#' @param rates List, as from `model_rates()`: the shape of the rates.
#' @param problem List, from `local_sample()`.
#' @param slopes List, from `amount_slopes()`, if they are known.
#' @return List, a `state` of the search: the fields of `table_likelihood()`, the `point`,
#'   its `rates`, their `slopes`, the likelihood's own `score`, and the fields that
#'   `with_prior()` adds.
#' @noRd
evaluate_point <- function(point, rates, problem, slopes = NULL) {
  rates <- at_point(point, rates, problem$spec)
  state <- table_likelihood(problem$engine, rates, problem$filter, problem$progress())
  state[c("point", "rates")] <- list(point, rates)
  state$slopes <- slopes %||% amount_slopes(rates, problem$layout, problem$spec)
  state$score <- drop(point_scores(state$by_amount, state$by_weight, state, problem$spec))
  with_prior(state, problem)
}

#' @param state List, from `evaluate_point()`.
#' @inheritParams evaluate_point
#' @return `state`, with the objective's `value` and `gradient` under the spec's prior.
#' @noRd
with_prior <- function(state, problem) {
  prior <- log_prior(state, problem)
  state$value <- state$log_lik + prior$value
  state$gradient <- state$score + prior$gradient
  if (anyNA(c(state$value, state$gradient))) {
    fail("These rates are too extreme to compute with.", class = "domainome_out_of_reach")
  }
  state
}

#' Carry derivatives by the logarithms of the amounts and weights to the point
#' @param by_amount Double vector, by rate, place and category.
#' @param by_weight Double vector, by category.
#' @inheritParams with_prior
#' @param spec List.
#' @return Matrix of one column.
#' @noRd
point_scores <- function(by_amount, by_weight, state, spec) {
  slopes <- state$slopes
  scores <- cbind(cpp_tree_chain(slopes, by_amount))
  scores[slopes$weights, ] <- by_weight
  to_point(scores, state, spec)
}

#' Where each of some parameters stands, when they are put end to end
#' @param parts Named list of vectors and matrices.
#' @return List in the same shape, of integers.
#' @noRd
positions <- function(parts) {
  before <- 0L
  for (name in names(parts)) {
    own <- before + seq_along(parts[[name]])
    before <- before + length(own)
    parts[[name]] <- `attributes<-`(own, attributes(parts[[name]]))
  }
  parts
}

#' How a process follows from a spec's parameters
#' @param terms List. Each element is a list of the `cells` of some amounts, the `rows` of
#'   the parameters that move them, and the derivatives of their logarithms, as `values`.
#'   A cell is in an element at most once.
#' @param cells Number of amounts.
#' @param at List, from `positions()`.
#' @return List: `rows` and `values`, two matrices with a column for each amount; the
#'   number of `parameters`; and the rows of the categories' `weights`.
#' @noRd
new_slopes <- function(terms, cells, at) {
  depth <- max(tabulate(unlist(lapply(terms, `[[`, "cells"))))
  rows <- matrix(1L, depth, cells)
  values <- matrix(0, depth, cells)
  filled <- integer(cells)
  for (term in terms) {
    filled[term$cells] <- filled[term$cells] + 1L
    places <- (term$cells - 1) * depth + filled[term$cells]
    rows[places] <- term$rows
    values[places] <- term$values
  }
  list(
    rows = rows, values = values, parameters = sum(lengths(at)),
    weights = at$categories["weight", ]
  )
}

#' @inheritParams new_slopes
#' @param rows,values Vectors, recycled.
#' @return List: one element of `terms`.
#' @noRd
slope <- function(cells, rows, values = 1) {
  list(cells = c(cells), rows = c(rows), values = c(values))
}

#' What the slopes of all specs share: how the amounts of branches follow from the rates
#' @inheritParams amount_slopes
#' @param at List, from `positions()`.
#' @param groups Integer matrix, by rate and group of branches: each one's coordinate.
#' @param others Function of the `cells` of the amounts, an array, and of those at the
#'   `root`, a matrix. It gives the other `terms` of `new_slopes()`.
#' @param moved Integer vector: which of the three rates `groups` has.
#' @return List, from `new_slopes()`.
#' @noRd
rate_slopes <- function(rates, layout, at, groups, others, moved = 1:3) {
  cells <- array(
    0L, c(length(amount_names(layout)), length(layout$node), ncol(rates$categories)),
    list(amount_names(layout))
  )
  cells[] <- seq_along(cells)
  rated <- which(layout$length > 0)
  by_trait <- function(name, rows) {
    if (!name %in% rownames(at$categories)) {
      return(slope(integer(), integer()))
    }
    each <- length(rows) * length(rated)
    slope(cells[rows, rated, ], rep(at$categories[name, ], each = each))
  }
  new_slopes(c(list(
    slope(cells[moved, rated, ], groups[, rates$group[layout$node[rated]]]),
    by_trait("speed", moved), by_trait("size", 1), by_trait("expansion", 2)
  ), others(cells, matrix(cells[1:3, length(layout$node), ], 3))), length(cells), at)
}

#' The point of the search at which it has some rates
#' @inheritParams evaluate_point
#' @param spec List.
#' @return Double vector.
#' @noRd
as_point <- function(rates, spec) UseMethod("as_point", spec)

#' @inheritParams as_point
#' @return List, as `rates`: those at the point.
#' @noRd
at_point <- function(point, rates, spec) UseMethod("at_point", spec)

#' @inheritParams as_point
#' @param layout List, from `table_layout()`.
#' @return List, from `new_slopes()`.
#' @noRd
amount_slopes <- function(rates, layout, spec) UseMethod("amount_slopes", spec)

#' @param scores Matrix of derivatives, with a row for each parameter of the slopes.
#' @inheritParams point_scores
#' @return Matrix, with a row for each coordinate of the point.
#' @noRd
to_point <- function(scores, state, spec) UseMethod("to_point", spec)

#' @inheritParams with_prior
#' @return List: the prior's `value` at the state's point, and its `gradient`.
#' @noRd
log_prior <- function(state, problem) UseMethod("log_prior", problem$spec)

#' @inheritParams with_prior
#' @param for_errors Logical: leave out a history's terms on sizes?
#' @return List of blocks of coordinates whose curvature is taken apart. Each has its
#'   `rows`, and the prior's `precision` matrix there.
#' @noRd
prior_blocks <- function(state, problem, for_errors) {
  UseMethod("prior_blocks", problem$spec)
}

#' @inheritParams as_point
#' @return List of double vectors: the `lower` and `upper` limits of the point.
#' @noRd
search_box <- function(rates, spec) UseMethod("search_box", spec)
