# How the search sees the parameters of fit_tree().
#
# It sees asinh(sqrt(rate * length)). That is a square root for rare events,
# whose information is then the same at every rate down to 0, and a logarithm for
# frequent ones. A step's amount stands for that product. Then come the logarithms of each
# category's traits, relative to the first's.
#
# Given that a class is seen, the likelihood has a limit as the gains and the root's mean
# fall to 0 together, where the root's law becomes a logarithmic series. In the plain
# terms that is a ridge to infinity. So a spec that is `relative` has the terms of
# `root_law()` at the root, and gains over the root's origins: the limit is then the
# point at which the origins are 0.

#' Whether the search should take gains relative to the root
#' @param rates List, as from `model_rates()`.
#' @param problem List, as in `evaluate_point()`.
#' @return Logical: is there such a ridge, and a root to be relative to?
#' @noRd
suits_relative <- function(rates, problem) {
  terms <- problem$spec$terms
  gains <- terms$shown & terms$parameter == "gain"
  free <- !is.na(terms$source)
  amounts <- (term_values(rates) / terms$unit)[gains & free]
  problem$filter$min_copies > 0 && problem$shrink == 0 && all(utils::tail(free, 2)) &&
    all(terms$value[gains & !free] == 0) &&
    root_law(rates$root)[1] > 0.02 * max(amounts, 0)
}

# These are methods of the generics in tree-problem.R and tree-search.R.
# nolint start: object_name_linter.

#' @export
as_point.default <- function(rates, spec) {
  if (isTRUE(spec$relative)) {
    rates$root <- root_law(rates$root)
    rates$branches[1, ] <- rates$branches[1, ] / rates$root[1]
  }
  values <- term_values(rates)[spec$free] / spec$terms$unit[spec$free]
  traits <- rates$categories[spec$traits, , drop = FALSE]
  unname(c(asinh(sqrt(values)), log(traits[, -1] / traits[, 1])))
}

#' @export
at_point.default <- function(point, rates, spec) {
  terms <- spec$terms
  values <- sinh(point[terms$source])^2 * terms$unit
  if (isTRUE(spec$relative)) {
    root <- length(values) - 1:0
    gains <- terms$parameter == "gain"
    values[gains] <- values[gains] * values[root[1]]
    values[root] <- root_moments(values[root])
  }
  values[is.na(values)] <- terms$value[is.na(values)]
  values[is.na(values)] <- term_values(rates)[is.na(values)]
  rates$branches[] <- values[seq_along(rates$branches)]
  if (any(is_step(terms))) rates$steps[] <- values[is_step(terms)]
  rates$root[] <- utils::tail(values, 2)
  logs <- matrix(point[seq_along(point) > length(spec$free)], length(spec$traits))
  raw <- exp(cbind(0 * seq_along(spec$traits), logs))
  weight <- raw[1, ] / sum(raw[1, ])
  rates$categories[spec$traits, ] <- raw /
    c(sum(raw[1, ]), raw[-1, , drop = FALSE] %*% weight)
  rates
}

#' @export
amount_slopes.default <- function(rates, layout, spec) {
  at <- term_positions(rates)
  odds <- prod(rates$root)
  by_odds <- if (odds > 0) odds / (1 + odds) / log1p(odds) else 1
  steps <- layout$steps[match(names(rates$steps), layout$steps$term), ]
  rate_slopes(rates, layout, at, at$branches, function(cells, root) {
    list(
      slope(root[1:2, ], at$root[1], by_odds),
      slope(root[1:2, ], at$root[2], by_odds - 1:0),
      slope(root[1, ], at$categories["size", ]),
      slope(step_cells(steps, cells), at$steps)
    )
  })
}

#' @export
to_point.default <- function(scores, state, spec) {
  rates <- state$rates
  at <- term_positions(rates)
  row <- function(rows) scores[rows, , drop = FALSE]
  if (isTRUE(spec$relative)) {
    odds <- prod(rates$root)
    by_mean <- scores[at$root[1], ]
    by_origins <- by_mean - scores[at$root[2], ]
    scores[at$root[1], ] <- by_origins + colSums(row(at$branches[1, ]))
    scores[at$root[2], ] <- by_mean - by_origins * odds / (1 + odds) / log1p(odds)
  }
  moved <- which(!is.na(spec$terms$source))
  by_term <- rowsum(row(moved), spec$terms$source[moved])
  # Raising one category's factor, or its weight, moves the mean that all are over.
  weight <- rates$categories["weight", ]
  for (trait in spec$traits[-1]) {
    total <- colSums(row(at$categories[trait, ]))
    pull <- outer(weight * rates$categories[trait, ], total)
    scores[at$categories[trait, ], ] <- row(at$categories[trait, ]) - pull
    scores[at$categories["weight", ], ] <-
      row(at$categories["weight", ]) - pull + outer(weight, total)
  }
  unname(rbind(
    by_term * 2 / tanh(state$point[seq_along(spec$free)]),
    row(c(at$categories[spec$traits, -1]))
  ))
}

#' @export
log_prior.default <- function(state, problem) {
  pulled <- shrunk_coordinates(problem)
  terms <- problem$spec$free[pulled]
  away <- log(state$rates$branches[terms] / problem$centre[(terms - 1) %% 3 + 1])
  gradient <- 0 * state$point
  gradient[pulled] <- -problem$shrink * away * 2 / tanh(state$point[pulled])
  list(value = -problem$shrink * sum(away^2) / 2, gradient = gradient)
}

#' @export
prior_blocks.default <- function(state, problem, for_errors) {
  pulled <- shrunk_coordinates(problem)
  precision <- 0 * state$point
  precision[pulled] <- problem$shrink * (2 / tanh(state$point[pulled]))^2
  count <- max(ceiling(length(precision) / problem$block_size), 1)
  all <- seq_along(precision)
  lapply(split(all, ceiling(all * count / length(all))), function(rows) {
    list(rows = rows, precision = diag(precision[rows], length(rows)))
  })
}

#' @export
open_round.default <- function(rates, problem, round) {
  problem$spec$relative <- suits_relative(rates, problem)
  box <- search_box(rates, problem$spec)
  point <- pmin(pmax(as_point(rates, problem$spec), box$lower), box$upper)
  first <- evaluate_point(point, rates, problem)
  # A rate of 0 has no slope on the search's scale, even where it should rise.
  scale <- search_scale(first, box, problem)
  rising <- point * scale < 0.05 & box$lower > 0 & first$gradient / point > 0.01 * scale^2
  lifts <- if (any(rising)) c(1, 0.1)
  state <- best_of(c(list(first), lapply(lifts, function(lift) {
    evaluate_point(ifelse(rising, lift / scale, point), rates, problem)
  })))
  # Nor do its classes' gradients show the curvature there.
  near <- ifelse(box$lower > 0, pmin(state$point, 1), 1)
  damping <- abs(state$gradient) / near + setting("least_curvature") * scale^2
  list(
    state = state, problem = problem, before = first$value,
    curvature = curvature_at(state, problem, damping),
    tolerance = setting("fit_tolerance")
  )
}

#' @export
search_box.default <- function(rates, spec) {
  extra <- length(spec$traits) * (ncol(rates$categories) - 1)
  classes <- spec$terms$exposure[nrow(spec$terms)]
  parameter <- spec$terms$parameter[spec$free]
  most <- ifelse(parameter %in% root_names, 1e4, 100)
  most[parameter == "retention"] <- 12
  # Nearer to the limit than this, the slope of the origins is lost in rounding.
  least <- ifelse(isTRUE(spec$relative) & parameter == "root_mean", 1e-4, 1e-6)
  list(
    lower = c(least, rep(-14, extra)),
    upper = c(asinh(sqrt(most)), rep(14, extra)),
    scale = c(2 * sqrt(spec$terms$exposure[spec$free]), rep(sqrt(classes) / 2, extra))
  )
}

# nolint end

#' @param rates List, as from `model_rates()`.
#' @return List, from `positions()`: a spec's terms, and then the categories' traits.
#' @noRd
term_positions <- function(rates) {
  positions(list(
    branches = rates$branches, steps = c(rates$steps, numeric()), root = rates$root,
    categories = rates$categories
  ))
}

#' @param problem List, from `fit_problem()`.
#' @return Integer vector: the coordinates that its `shrink` pulls to the `centre`.
#' @noRd
shrunk_coordinates <- function(problem) {
  which(nzchar(problem$spec$terms$group[problem$spec$free]) & problem$shrink > 0)
}

#' @param state List, from `evaluate_point()`.
#' @param box List, from `search_box()`. Its `scale` is that of an unfiltered table.
#' @inheritParams shrunk_coordinates
#' @return Double vector: about the inverse of each coordinate's standard error.
#' @noRd
search_scale <- function(state, box, problem) {
  spec <- problem$spec
  # Of the classes that could be gained, a filtered table holds only some.
  absent <- c("gain", if (!spec$relative) "root_mean")
  gains <- which(spec$terms$parameter[spec$free] %in% absent)
  unit <- if (spec$relative) root_law(state$rates$root)[1] else 1
  replace(box$scale, gains, box$scale[gains] * sqrt(unit / state$chance))
}
