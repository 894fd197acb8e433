# A history's estimates of quality, checked against the steadiest classes.
#
# The model has a branch take from each category in proportion to its speed. A genome that
# is much reduced, or much expanded, is less choosy, and the model then puts part of the
# change down to the assembly. So each amount may be too high, by an exponential number.
# Its mean is a seventh of the net change in size, plus half of the change in the
# steadiest copies. Within that freedom the markers decide.
#
# Two things the model cannot know. Many isoforms to a gene look to it like fast
# duplication. So in a genome that is named as inflated, if half as many copies again are
# left unexplained, they all count as surplus. And a small fault that most genomes share
# is more likely the classification's.

#' @param fit List, from `search_history()`.
#' @param table List, from `table_to_fit()`.
#' @param width Number of standard errors.
#' @param errors Double vector, from `step_errors()`; or `NULL`, if no limits are wanted.
#' @return Data frame with a row for each completeness and surplus that is estimated:
#'   `term`, and its `amount`, which lies from `low` to `high`.
#' @noRd
checked_quality <- function(fit, table, width = 2, errors = NULL) {
  markers <- marker_counts(data_kept(table))
  extra <- pmax(inflation(table$data, event_growth(table)[table$tip]) - 1, 0)
  do.call(rbind, lapply(table$estimated, function(of) {
    steps <- fit$problem$spec$moved
    steps <- steps[steps$parameter == of, ]
    row <- fit$problem$layout$row[steps$place] + 1
    counts <- markers[[of]][, row, drop = FALSE]
    found <- vapply(seq_along(row), function(k) {
      marker_check(steps[k, ], counts[, k], fit, width)
    }, c(amount = 0, least = 0, most = 0))
    inflated <- of == "surplus" & row %in% table$sway$inflated &
      1 + extra[row] >= 1.5 * (1 + step_shares(found["amount", ], of))
    # The extra copies give the estimate, and a fifth either way its limits.
    floors <- step_amounts(pmin(outer(inflated * extra[row], c(1, 0.8, 1.2)),
                                rep(c(0.95, 0.9, 1), each = length(row))), "surplus")
    amount <- pmax(found["amount", ], floors[, 1])
    margin <- width * unname(errors[steps$term] %||% 0)
    shared <- min(stats::quantile(amount, 0.25), 0.01)
    # Loss and duplication only add to what the markers show.
    most <- stats::qbeta(stats::pnorm(width + 0.5), counts[1, ] + 1, c(diff(counts)))
    most <- pmin(found["most", ] + margin, -log1p(-most))
    new_table(
      term = steps$term, amount = pmax(amount - shared, amount / 100),
      low = pmax(pmax(found["least", ] - margin, floors[, 2]) - shared, 0),
      high = pmax(most, amount + pmin(margin / 4, 0.01), floors[, 3])
    )
  }))
}

#' @param step Data frame: one row of a layout's `steps`.
#' @param counts Numeric vector: its markers' hits and trials.
#' @inheritParams checked_quality
#' @return Double vector: the likeliest amount, and the least and the most, but for the
#'   model's own errors.
#' @noRd
marker_check <- function(step, counts, fit, width) {
  fitted <- fit$state$rates$steps[[step$term]]
  change <- branch_change(step, fit)
  tried <- fitted * seq(1, 0.01, length.out = 500)
  score <- stats::dbinom(counts[1], counts[2], -expm1(-tried), log = TRUE) -
    (fitted - tried) / (change$net / 7 + change$steadiest / 2 + 1e-6)
  least <- min(tried[score >= max(score) - width^2 / 2], fitted - change$steadiest)
  best <- tried[which.max(score)]
  lost <- 0
  if (step$parameter == "completeness") {
    # Among few genomes many classes pass for markers, and one that has shrunk by over a
    # fifth has lost some of those too. The factor is that of whole, reduced genomes in
    # parts of `cogs`.
    lost <- 4 * min(counts[2] / change$parent, 0.25) * max(change$net - 0.25, 0)
    # What a lone outgroup lacks may as well have arisen on the other side of the root.
    least <- if (change$outgroup) 0 else least - 2 * lost
  }
  amount <- max(best - lost, fitted / 100)
  c(amount, min(least, amount), best + change$steadiest)
}

#' How much a genome's own branch does of what a step does
#' @inheritParams marker_check
#' @return List: whether the genome is the lone `outgroup`; its `parent`'s copies; the
#'   `net` change in the logarithm of its size, or 0 if that goes the other way; and the
#'   amount of loss or duplication in the `steadiest` tenth of its copies.
#' @noRd
branch_change <- function(step, fit) {
  layout <- fit$problem$layout
  copies <- fit$state$copies
  tip <- layout$node[step$place]
  legs <- which(layout$node == tip & layout$length > 0)
  amounts <- fit$state$process$amounts[step_rates[[step$parameter]], legs, ]
  amounts <- colSums(matrix(amounts, length(legs), ncol(copies)))
  own <- copies[layout$place[tip], order(amounts)]
  above <- layout$parent[layout$first[tip]] + 1
  parent <- sum(copies[above, ]) + 1
  growth <- log((sum(own) + 1) / parent)
  side <- layout$side[layout$row[step$place] + 1]
  list(
    outgroup = max(layout$side) == 1 && sum(layout$side == side) == 1, parent = parent,
    net = max(if (step$parameter == "surplus") growth else -growth, 0),
    steadiest = sort(amounts)[which.max(cumsum(own) >= sum(own) / 10)]
  )
}

#' Let a history's rates take up what the checks have changed in its quality
#' @inheritParams checked_quality
#' @return List, as `fit`.
#' @noRd
with_checked_quality <- function(fit, table) {
  steps <- checked_quality(fit, table)
  spec <- fit$problem$spec
  found <- portable(fit)
  held <- match(steps$term, spec$moved$term)
  found$point[step_coordinates(spec)[held]] <- log(steps$amount)
  found$prior$steps$centre[held] <- log(steps$amount)
  found$prior$steps$spread[held] <- 1e-3
  refit <- settle(resume(local_sample(fit$problem, Inf), found), 4, 10, 2e-4)
  refit$problem$prior$steps <- fit$problem$prior$steps
  c(refit, fit["starts"])
}

#' The standard errors of the amounts of a history's steps
#' @inheritParams checked_quality
#' @return Double vector, named by term.
#' @noRd
step_errors <- function(fit) {
  state <- fit$state
  problem <- screened(local_sample(fit$problem, Inf, single = 4000), state$categories)
  amounts <- state$rates$steps[problem$spec$moved$term]
  # The prior on the logarithm would make an amount near 0 seem sure. This one is wide on
  # the scale of the amount itself.
  problem$prior$steps$spread <- 1 / unname(amounts)
  errors <- numeric(length(state$point))
  for (stretch in history_curvature(state, problem, 200)) {
    errors[stretch$rows] <- sqrt(diag(chol2inv(stretch$factor)))
  }
  amounts * errors[step_coordinates(problem$spec)]
}
