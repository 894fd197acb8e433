# How far a history's ancestors might be from their estimates.

#' The standard errors of what each place had
#'
#' Errors of the parameters are drawn from the curvature, and each is followed a short way
#' to see what it does to the ancestors. The classes' own uncertainty is added.
#' @param fit List, from `climb()`.
#' @return List of double vectors, by node: the error of the logarithm of its `copies`,
#'   and that of the `net` change in its classes on the branch to it.
#' @noRd
ancestor_errors <- function(fit) {
  state <- fit$state
  curvature <- error_curvature(fit)
  problem <- local_sample(fit$problem, setting("sample_profiles"))
  shares <- state$categories[, match(problem$engine$kept, fit$problem$engine$kept)]
  problem <- screened(problem, matrix(shares, nrow(state$categories)))
  layout <- problem$layout
  above <- branch_starts(layout)
  contents <- function(point) {
    rates <- at_point(point, state$rates, problem$spec)
    sums <- table_likelihood(problem$engine, rates, problem$filter, problem$progress())
    classes <- rowSums(sums$classes)
    cbind(copies = rowSums(sums$copies), net = classes - classes[above])
  }
  own <- contents(state$point)
  squares <- with_seed(1, lapply(seq_len(setting("range_draws")), function(draw) {
    error <- error_draw(curvature, stats::rnorm(length(state$point)))
    part <- setting("range_step") / max(abs(error), 1)
    ((contents(state$point + part * error) - own) / part)^2
  }))
  variances <- Reduce(`+`, squares) / length(squares)
  scale <- sum(problem$profiles$counted) / sum(problem$engine$counted)
  copies <- variances[, "copies"] / (own[, "copies"] + 1)^2 +
    scale * size_variances(state, problem) / (rowSums(state$copies) + 1)^2
  list(
    copies = sqrt(copies)[layout$place],
    net = scale * sqrt(variances[, "net"])[layout$place]
  )
}

#' @inheritParams curvature_at
#' @return Double vector: the posterior variance of each place's copies in the sample, at
#'   known rates.
#' @noRd
size_variances <- function(state, problem) {
  variance <- function(values) pmax(values["square", , ] - values["size", , ]^2, 0)
  sample <- problem$engine
  variances <- class_values(
    sample$data, problem$layout, state$process, "moments", problem$threads,
    problem$progress(), variance, sample$tried
  )
  drop(matrix(variances, ncol = ncol(sample$data)) %*% sample$counted)
}

#' @return Number: the standard errors in half a range. They come from a few draws, and so
#'   the quantile is Student's.
#' @noRd
range_quantile <- function() {
  stats::qt(0.5 + setting("range_level") / 2, setting("range_draws"))
}

#' @param changes Data frame, from `change_table()`.
#' @param history A `domainome_history`, with its `errors`.
#' @return `changes`, with `n_low` and `n_high`.
#' @noRd
with_ranges <- function(changes, history) {
  tree <- history$tree
  variance <- history$errors$copies^2
  # A node above no genome is as unsure as its parent, and its branch's rates are not
  # known at all: each event that is expected there may or may not have happened.
  events <- rowSums(changes[c("gained", "lost", "expanded", "contracted")])
  edges <- rev(postorder_edges(tree))
  for (edge in edges[is.na(variance[tree$edge[edges, 2]])]) {
    node <- tree$edge[edge, 2]
    variance[node] <- variance[tree$edge[edge, 1]] +
      (events[node] / (changes$n[node] + 1))^2
  }
  factor <- exp(range_quantile() * sqrt(variance))
  low <- changes$n / factor
  high <- changes$n * factor
  tip <- history$tip
  seen <- genome_sizes(history$data) * (surplus_of(history) == 0)
  low[tip] <- pmin(pmax(low[tip], seen), changes$n[tip])
  whole <- tip[is_exact(history)]
  low[whole] <- high[whole] <- changes$n[whole]
  cbind(changes, n_low = low, n_high = high)
}
