# The upper tail of a count of independent events with unequal chances.

#' The chance that as many of each term's classes change, or more
#'
#' Between whole numbers the tail is interpolated in its logarithm.
#' @param members Sparse matrix of ones, by class and term.
#' @param chance Double vector: each class's chance under the null.
#' @param observed Double vector: each term's count, which need not be whole.
#' @return Double vector.
#' @noRd
count_tails <- function(members, chance, observed) {
  chance <- pmin(pmax(chance, 1e-12), 1 - 1e-12)
  tails <- rep(1, length(observed))
  # Terms of like size and count share a matrix, with little padding.
  size <- diff(members@p)
  exact <- size <= 32 | size <= 256 & observed <= 4
  batch <- ifelse(exact, 1 + ceiling(log2(pmax(observed, 1))), 0)
  wanted <- which(observed > 1e-9)
  for (terms in split(wanted, as.integer(batch[wanted]))) {
    tail_of <- if (exact[terms[1]]) exact_tails else saddlepoint_tails
    tails[terms] <- tail_of(members[, terms, drop = FALSE], chance, observed[terms])
  }
  pmin(pmax(tails, .Machine$double.xmin), 1)
}

#' A quick lower bound on those tails
#'
#' A count passes its mean plus one standard deviation about a sixth of the time, or more
#' if it is small. Its chance of one or more is at least that of a Poisson count.
#' @param observed,expected,variance Double vectors: each term's count, and its moments.
#' @return Double vector.
#' @noRd
least_tails <- function(observed, expected, variance) {
  pmax(
    0.1 * (observed <= expected + sqrt(variance)),
    (observed <= 1) * (-expm1(-expected))^observed
  )
}

#' Tails by adding one class at a time, to all terms at once
#' @inheritParams count_tails
#' @return Double vector.
#' @noRd
exact_tails <- function(members, chance, observed) {
  size <- diff(members@p)
  observed <- pmin(observed, size)
  top <- ceiling(max(observed))
  # Column k + 1 is the chance of k or more.
  tails <- cbind(1, matrix(0, length(size), top))
  open <- seq_along(size)
  for (step in seq_len(max(size))) {
    open <- open[size[open] >= step]
    p <- chance[members@i[members@p[open] + step] + 1]
    k <- seq_len(min(step, top))
    tails[open, k + 1] <- p * tails[open, k] + (1 - p) * tails[open, k + 1]
  }
  at <- function(count) tails[cbind(seq_along(size), count + 1)]
  at(floor(observed))^(1 - observed %% 1) * at(ceiling(observed))^(observed %% 1)
}

#' Tails by the saddlepoint, in Barndorff-Nielsen's form for a lattice
#' @inheritParams exact_tails
#' @return Double vector.
#' @noRd
saddlepoint_tails <- function(members, chance, observed) {
  bins <- chance_bins(members, chance)
  count <- bins$count
  size <- rowSums(count)
  observed <- pmin(observed, size - 1e-3)
  # The odds of every class are multiplied by exp(tilt), until the mean is as observed.
  goal <- stats::qlogis(observed / size)
  low <- goal - log(max(bins$odds))
  high <- goal - log(min(bins$odds))
  tilt <- goal - stats::qlogis(drop(count %*% (bins$odds / (1 + bins$odds))) / size)
  variance <- tilt
  open <- seq_along(tilt)
  for (step in 1:100) {
    p <- 1 / (1 + outer(exp(-tilt[open]), 1 / bins$odds))
    events <- count[open, , drop = FALSE] * p
    gap <- observed[open] - rowSums(events)
    variance[open] <- rowSums(events * (1 - p))
    far <- abs(gap) > 1e-7 * variance[open]
    open <- open[far]
    if (length(open) == 0) break
    gap <- gap[far]
    low[open[gap > 0]] <- tilt[open[gap > 0]]
    high[open[gap < 0]] <- tilt[open[gap < 0]]
    newton <- tilt[open] + gap / variance[open]
    inside <- newton > low[open] & newton < high[open]
    tilt[open] <- ifelse(inside, newton, (low[open] + high[open]) / 2)
  }
  p <- bins$odds / (1 + bins$odds)
  rate <- pmax(tilt * observed - rowSums(count * log1p(outer(expm1(tilt), p))), 0)
  w <- sign(tilt) * sqrt(2 * rate)
  shift <- log(-expm1(-tilt) * sqrt(variance) / w) / w
  # At the mean that is 0 / 0, and its limit has the skewness and the half step.
  near <- abs(w) < 1e-3
  skew <- drop(count %*% (p * (1 - p) * (1 - 2 * p))) / variance
  shift[near] <- ((skew / 6 - 1 / 2) / sqrt(variance))[near]
  # Where nearly all that can happen has, Chernoff's bound is the closer.
  pmin(stats::pnorm(w + shift, lower.tail = FALSE), ifelse(tilt > 0, exp(-rate), 1))
}

#' Gather each term's classes on a grid of chances
#'
#' A class is shared between the two nearest points so that its mean is kept.
#' @inheritParams exact_tails
#' @return List: the points' `odds`, and a matrix with each term's `count` at each.
#' @noRd
chance_bins <- function(members, chance) {
  # The points are closest where a chance's variance changes fastest.
  place <- asinh(stats::qlogis(chance) / 4) * 20
  below <- floor(place)
  points <- sort(unique(c(below, below + 1)))
  odds <- exp(4 * sinh(points / 20))
  grid <- odds / (1 + odds)
  at <- match(below, points)
  share <- (chance - grid[at]) / (grid[at + 1] - grid[at])
  shares <- Matrix::sparseMatrix(
    c(at, at + 1), rep(seq_along(at), 2), x = c(1 - share, share),
    dims = c(length(points), length(at))
  )
  list(odds = odds, count = t(as.matrix(shares %*% members)))
}
