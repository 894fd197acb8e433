# The search sees asinh(sqrt(rate * length)). That is a square root for rare events,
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
  problem$min_copies > 0 && problem$shrink == 0 && all(utils::tail(free, 2)) &&
    all(terms$value[gains & !free] == 0) &&
    root_law(rates$root)[1] > 0.02 * max(amounts, 0)
}

#' Move rates back from the logarithmic limit, where gains have no scale of their own
#' @inheritParams as_point
#' @return List, as `rates`.
#' @noRd
off_limit <- function(rates, spec) {
  if (!spec$relative) {
    return(rates)
  }
  law <- root_law(rates$root)
  factor <- max(0.02 / law[1], 1)
  rates$branches[1, ] <- rates$branches[1, ] * factor
  rates$root[] <- root_moments(law * c(factor, 1))
  rates
}

#' @param rates List, as from `model_rates()`.
#' @param spec List, from `tree_spec()`.
#' @return Double vector: the point of the search.
#' @noRd
as_point <- function(rates, spec) UseMethod("as_point", spec)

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

#' @param point Double vector.
#' @param rates List: supplies the values that are neither free nor fixed.
#' @inheritParams as_point
#' @return List, as from `model_rates()`. The categories' factors have the mean 1.
#' @noRd
at_point <- function(point, rates, spec) UseMethod("at_point", spec)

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

#' @param scores List, from `rate_scores()`, with those of the weights.
#' @inheritParams at_point
#' @return Double vector: the gradient at the point.
#' @noRd
point_gradient <- function(scores, point, rates, spec) {
  if (isTRUE(spec$relative)) {
    odds <- prod(rates$root)
    by_origins <- scores$root[1] - scores$root[2]
    scores$root <- c(
      by_origins + sum(scores$branches[1, ]),
      scores$root[1] - by_origins * odds / (1 + odds) / log1p(odds)
    )
  }
  moved <- !is.na(spec$terms$source)
  by_log <- rowsum(term_values(scores)[moved], spec$terms$source[moved])
  weight <- rates$categories["weight", ]
  # Raising one category's factor, or its weight, moves the mean that all are over.
  traits <- scores$categories[spec$traits, , drop = FALSE]
  totals <- rowSums(traits)[-1]
  pull <- totals * t(t(rates$categories[spec$traits[-1], , drop = FALSE]) * weight)
  categories <- traits - rbind(colSums(pull) - sum(totals) * weight, pull)
  c(by_log * 2 / tanh(point[seq_along(spec$free)]), categories[, -1])
}

#' The box in which the search moves
#' @inheritParams as_point
#' @return List of double vectors: `lower`, `upper`; `scale`, about the inverse of a
#'   standard error; and the `reach` of one step.
#' @noRd
search_box <- function(rates, spec) UseMethod("search_box", spec)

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
    lower = c(least, rep(-14, extra)), reach = 1,
    upper = c(asinh(sqrt(most)), rep(14, extra)),
    scale = c(2 * sqrt(spec$terms$exposure[spec$free]), rep(sqrt(classes) / 2, extra))
  )
}
