# The surprises of a table's classes, and of simulated classes like them.

#' @param totals Numeric vector: classes' copies.
#' @return Numeric vector: 0 for none, 1 for 1, 2 for 2 and 3, 3 for 4 to 7, and so on.
#' @noRd
total_range <- function(totals) floor(log2(pmax(totals, 0.5))) + 1

#' @param fit A `domainome_tree_fit`.
#' @param test List: the settings of `rapid_changes()`.
#' @param process List, as from `tree_process()`.
#' @param count Number of classes.
#' @param stream Number: sets this pool's draws apart from the others'.
#' @return A `domainome`.
#' @noRd
null_pool <- function(fit, test, process, count, stream) {
  # No more than a few million counts are held at once.
  count <- min(count, max(2e7 %/% nrow(fit$data), test$nsim))
  counts <- draw_on_tree(test$layout, process, count, fit, stream, test$threads)
  fitting <- !seq_len(count) %in% cell_columns(counts)[counts@x > max_tree_count]
  new_domainome(counts[, fitting, drop = FALSE])
}

#' @inheritParams null_pool
#' @return `process`, with only the jumps that are no surprise: see `SurpriseCollector`
#'   in the core.
#' @noRd
with_usual_jumps <- function(process) {
  if (!is.null(process$jumps)) {
    process$jumps$collapse <- 0
    fastest <- length(process$weights)
    duplication <- process$amounts["duplication", , fastest]
    usual <- process$amounts["burst", , fastest] * duplication / (1 + duplication)
    process$amounts["burst", , ] <- 0
    process$amounts["burst", , fastest] <- usual
  }
  process
}

#' Measure the classes of one range of totals, and simulated ones like them
#' @inheritParams null_pool
#' @param group,peers Integer vectors: the classes to test, and all in their range.
#' @param pool A `domainome`: classes drawn from the null as it is.
#' @param advance Function of the share done.
#' @return List: their `values`, and those of the `null`. Each is an array of a branch's
#'   number, its change and its surprise, for each branch that is kept and each class.
#' @noRd
measure_range <- function(fit, test, group, peers, pool, advance) {
  range <- total_range(sum(fit$data$counts[, group[1]]))
  if (range == 0 && fit$min_copies > 0) {
    branches <- if (test$by == "class") 1 else seq_along(test$places)
    still <- array(rbind(branches, 0, 0), c(3, length(branches), length(group)))
    return(list(values = still, null = still))
  }
  process <- test$process
  size <- 1.5 * 2^(range - 1) / sum(fit$completeness * (1 + surplus_of(fit)))
  count <- min(max(length(peers), if (size >= 4) 100 else 300), test$nsim)
  if (size >= 4) {
    widened <- function(process) widened_root(fit, test$layout, process, size, peers)
    pool <- null_pool(fit, test, widened(test$null), 5 * count, range)
    # Under a power law a large class is no surprise, and keeps the fit's own posterior.
    if (!has_power_root(fit$rates)) process <- widened(process)
  }
  process$chances <- chance_seen(test$layout, process, fit)$chances
  # Taken first, or an error in drawing the pool would be rewrapped by S4 dispatch.
  drawn <- pool$counts
  gap <- abs(total_range(Matrix::colSums(drawn)) - range)
  count <- min(count, max(sum(gap == 0), 200), ncol(pool))
  measure <- function(x) {
    measure_classes(x, test, process, function(share) {
      advance(share * ncol(x) / (count + length(group)))
    })
  }
  values <- measure(fit$data[, group])
  if (is_history_spec(fit$spec)) values <- with_parsimony(values, fit, test, group)
  list(null = measure(pool[, order(gap)[seq_len(count)]]), values = values)
}

#' @param x A `domainome`.
#' @param process List, as from `tree_process()`: that which gives the ancestors.
#' @inheritParams measure_range
#' @return Array: one of those of `measure_range()`.
#' @noRd
measure_classes <- function(x, test, process, advance) {
  is_own <- test$against == "class"
  pick <- function(values) {
    if (!is_own) values <- usual_surprises(values, test)
    pick_branches(values[, test$places, , drop = FALSE], test$by)
  }
  values <- class_values(
    x, test$layout, process, if (is_own) "surprise" else "moments", test$threads, advance,
    pick, use = "surprise"
  )
  array(values, c(3, length(values) / 3 / ncol(x), ncol(x)))
}

#' Give the classes that sway a history the changes that their ancestors have
#' @param values Array, as from `measure_range()`.
#' @inheritParams measure_range
#' @return `values`. Where parsimony has no change, there is no surprise.
#' @noRd
with_parsimony <- function(values, fit, test, group) {
  for (k in which(group %in% fit$aside$swaying)) {
    counts <- as.matrix(fit$data$counts[, group[k], drop = FALSE])
    change <- parsimony_sizes(counts, fit)$change[test$layout$node[test$places]]
    branch <- if (test$by == "class") which.max(abs(change)) else seq_along(change)
    values[, , k] <- rbind(branch, change[branch], values[3, , k] * (change[branch] != 0))
  }
  values
}

#' A null for large classes: a geometric root of their size, and their categories
#' @inheritParams measure_range
#' @param layout List, from `table_layout()`.
#' @param size Number: the classes' copies in a genome.
#' @return List, as `process`.
#' @noRd
widened_root <- function(fit, layout, process, size, peers) {
  means <- mean_sizes(process, layout)$means[ncol(process$amounts), ]
  root <- ncol(process$amounts)
  for (k in seq_along(means)) {
    process$amounts[rate_names, root, k] <- log1p(max(size, means[k])) * c(1, 1, 0)
  }
  process$cutoff <- NULL
  members <- colSums(fit$posterior[peers, , drop = FALSE])
  process$weights <- (members + fit$rates$categories["weight", ]) / (length(peers) + 1)
  process
}

#' @param values Array of change and surprise, by branch and class.
#' @param by String: keep each class's most surprising branch, or every branch?
#' @return Matrix with the rows: the branch's number, its change, its surprise.
#' @noRd
pick_branches <- function(values, by) {
  branches <- ncol(values)
  dim(values) <- c(2, length(values) / 2)
  if (by == "branch") {
    return(rbind(seq_len(branches), values))
  }
  worst <- max.col(matrix(values[2, ], ncol = branches, byrow = TRUE), "first")
  rbind(worst, values[, worst + branches * (seq_along(worst) - 1), drop = FALSE])
}
