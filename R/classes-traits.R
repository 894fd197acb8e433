# The law of meaningless traits on a tree.

#' What the core needs to draw traits like the real one
#' @param trait Factor, or a numeric vector from which genome size is taken out.
#' @param tree List from `genome_lineages()`.
#' @return List: `values`, and on a tree either `switches`, or `scales` and
#'   `contrasts`.
#' @noRd
null_traits <- function(trait, tree) {
  values <- list(values = as.numeric(trait) - is.factor(trait))
  if (is.null(tree$length)) {
    values
  } else if (is.factor(trait)) {
    c(values, list(switches = switch_chances(trait, tree)))
  } else {
    drift_steps(trait, tree)
  }
}

#' Branch lengths from a clock to one step for each branch
#' @inheritParams null_traits
#' @return Numeric matrix: a row for each branch, and three columns of mean 1.
#' @noRd
branch_tempos <- function(tree) {
  outer(tree$length, c(0.98, 0.5, 0)) + rep(c(0.02, 0.5, 1), each = length(tree$length))
}

#' The chances of a switch of group, under rates drawn from their posterior
#' @inheritParams null_traits
#' @return Numeric matrix: a row for each branch, and a column for each of 32
#'   quantiles of the posterior of rate and tempo.
#' @noRd
switch_chances <- function(trait, tree) {
  shares <- tabulate(trait) / length(trait)
  branches <- length(tree$parent)
  # A switch changes the group only if it draws another.
  rate <- fewest_changes(trait, tree) / branches / (1 - sum(shares^2))
  rates <- rate * 2^seq(-1, 4, 0.25)
  chances <- -expm1(-matrix(outer(branch_tempos(tree), rates), branches))
  # Felsenstein's pruning: a matrix for each node, of every rate against every group.
  below <- rep(list(1), branches + 1)
  below[seq_along(trait)] <- lapply(as.integer(trait), function(group) {
    outer(rep(1, ncol(chances)), seq_along(shares) == group)
  })
  log_lik <- 0
  for (i in seq_len(branches)) {
    redrawn <- c(below[[i]] %*% shares)
    passed <- chances[i, ] + (1 - chances[i, ]) * below[[i]] / redrawn
    joined <- below[[tree$parent[i]]] * passed
    scale <- c(joined %*% shares)
    below[tree$parent[i]] <- list(joined / scale)
    below[i] <- list(NULL)
    log_lik <- log_lik + log(redrawn) + log(scale)
  }
  mass <- cumsum(exp(log_lik - max(log_lik)))
  chances[, findInterval((1:32 - 0.5) / 32 * max(mass), mass) + 1]
}

#' @inheritParams null_traits
#' @return Number: the fewest changes of group that explain the tips.
#' @noRd
fewest_changes <- function(trait, tree) cpp_fewest_changes(tree, as.numeric(trait) - 1)

#' Brownian motion with noise at the tips, by restricted maximum likelihood
#' @inheritParams null_traits
#' @return List: each branch's `scales`, and the trait's standardised `contrasts`.
#' @noRd
drift_steps <- function(trait, tree) {
  branches <- length(tree$parent)
  noise <- rep(c(0, 4^(-3:5)), each = 3)
  lengths <- branch_tempos(tree)[, rep_len(1:3, length(noise))] +
    outer(seq_len(branches) <= tree$tips, noise)
  # Each node's estimate and its variance, with a column for each choice of lengths.
  value <- matrix(trait[seq_len(branches + 1)], branches + 1, length(noise))
  variance <- 0 * value
  contrasts <- spreads <- matrix(NA_real_, branches, length(noise))
  for (i in seq_len(branches)) {
    up <- tree$parent[i]
    own <- variance[i, ] + lengths[i, ]
    if (is.na(value[up, 1])) {
      value[up, ] <- value[i, ]
      variance[up, ] <- own
      next
    }
    spreads[i, ] <- own + variance[up, ]
    gap <- value[i, ] - value[up, ]
    contrasts[i, ] <- gap / sqrt(spreads[i, ])
    value[up, ] <- value[up, ] + gap * variance[up, ] / spreads[i, ]
    variance[up, ] <- variance[up, ] * own / spreads[i, ]
  }
  best <- which.min(
    log(colMeans(contrasts^2, na.rm = TRUE)) + colMeans(log(spreads), na.rm = TRUE)
  )
  list(
    scales = sqrt(lengths[, best]), contrasts = c(stats::na.omit(contrasts[, best]))
  )
}
