#' Classes that did something on one branch
#'
#' Tests each class for a branch along which it grew or shrank more than its own pace
#' explains. For the classes that are fast everywhere, see [class_rates()].
#'
#' A branch's statistic is the tail probability of its reconstructed change, given
#' the size at its start, and averaged over the categories as the rest of the tree
#' weighs them. A class's statistic is that of its most surprising branch. Every
#' class arose somewhere, so its first origin is no surprise. Nor is what it keeps of a
#' genome duplication that the fit has.
#'
#' P-values come from classes that are simulated from the fit and treated alike. Each
#' class is compared with those of about its own total, within a factor of two. Where
#' classes average four copies a genome or more, the root's law is first widened to
#' their size, so that being large is no surprise. Below the reach of the simulation,
#' the p-value is at least twice the tail probability, times the number of branches for a
#' class. That bound errs on the safe side. The simulation always uses the same random
#' numbers, so a fit has one answer.
#'
#' The null is the fit. With one category, it takes all classes to change at one
#' pace, and on a real table many will not: use [fit_history()]. With rates for
#' each branch, a class must stand out from its own branch's pace.
#' @param fit A fit from [fit_history()] or [fit_tree()].
#' @param by String: a row for each `"class"`, or for each `"branch"` of each.
#' @param classes Names or positions of the classes to test; all by default.
#' @param nsim Number of simulated classes for each range of totals, at most. A range
#'   gets one for each of its classes, and at least 300; of large classes, 100.
#' @param adjust String: a method of [p.adjust()], applied over all rows. The default
#'   controls the false-discovery rate.
#' @param level Number or `NULL`: the false-discovery rate, such as 0.05. Only rows with
#'   `p_adjusted` at or below it are listed, by rising p-value. `NULL` lists every row,
#'   in the order of the classes.
#' @param seed Has no effect.
#' @inheritParams tree_likelihood
#' @return A data frame: `class`; the `node` and `label`
#'   that the branch leads to; the posterior mean `change` in copies along it;
#'   `p_value`, `p_adjusted`; and the classes' metadata. By class, the branch is the
#'   one that stands out most.
#' @examples
#' group <- c("Eco", "Sty", "Ype", "Buc", "Vch")
#' tree <- ape::keep.tip(prokaryote_tree, group)
#' history <- fit_history(cogs[group, 1900:2200], tree)
#' changes <- rapid_changes(history, nsim = 200)
#' head(changes[order(changes$p_value), 1:6])
#' @export
rapid_changes <- function(fit, seed = NULL, by = "class", classes = NULL, nsim = 2000,
                          adjust = "BH", level = NULL,
                          threads = getOption("domainome.threads", 2)) {
  check_tree_fit(fit)
  if (!is.null(level)) check_level(level)
  if (!is.null(seed)) resolve_seed(seed)
  check_choice(adjust, stats::p.adjust.methods)
  tested <- seq_len(ncol(fit$data))
  if (!is.null(classes)) tested <- unique(locate(classes, colnames(fit$data), "class"))
  if (length(tested) == 0) fail("{.arg classes} names no class.")
  test <- list(
    by = check_choice(by, c("class", "branch")), nsim = check_count(nsim, 20),
    threads = check_count(threads),
    layout = table_layout(fit)
  )
  test$process <- tree_process(fit$rates, test$layout)
  test$places <- test$layout$place[rated_nodes(test$layout)]
  each <- if (by == "class") 1 else length(test$places)
  check_memory(200 * each * length(tested), "Ask for fewer classes.")

  range <- total_range(Matrix::colSums(fit$data$counts))
  groups <- split(tested, range[tested])
  results <- with_progress("Testing classes", function(advance) {
    pool <- null_pool(fit, test, test$process, 10 * nsim, 0)
    lapply(groups, function(group) {
      peers <- which(range == range[group[1]])
      test_range(fit, test, group, peers, pool, function(share) {
        advance(share / length(groups))
      })
    })
  })
  values <- array(unlist(results, use.names = FALSE), c(3, each, length(tested)))
  values <- matrix(values[, , match(tested, unlist(groups))], 3)
  node <- test$layout$node[test$places[values[1, ]]]
  counted <- rep(!tested %in% fit$aside$empty, each = each)
  adjusted <- replace(values[3, ], counted, stats::p.adjust(values[3, counted], adjust))
  classes <- list2DF(lapply(fit$data$classes, `[`, rep(tested, each = each)))
  table <- beside_names(classes, list(
    node = node, label = node_labels(fit$tree)[node], change = values[2, ],
    p_value = values[3, ], p_adjusted = adjusted
  ))
  if (!is.null(level)) {
    table <- table[table$p_adjusted <= level, ]
    table <- table[order(table$p_value), ]
    rownames(table) <- NULL
  }
  table
}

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

#' Test the classes of one range of totals
#' @inheritParams null_pool
#' @param group,peers Integer vectors: the classes to test, and all in their range.
#' @param pool A `domainome`: classes drawn from the fit as it is.
#' @param advance Function of the share done.
#' @return Array of a branch's number, its change and its p-value, for each branch
#'   that is reported and each class.
#' @noRd
test_range <- function(fit, test, group, peers, pool, advance) {
  range <- total_range(sum(fit$data$counts[, group[1]]))
  if (range == 0 && fit$min_copies > 0) {
    branches <- if (test$by == "class") 1 else seq_along(test$places)
    return(rep(rbind(branches, 0, 1), length(group)))
  }
  process <- test$process
  size <- 1.5 * 2^(range - 1) / sum(fit$completeness * (1 + surplus_of(fit)))
  count <- min(max(length(peers), if (size >= 4) 100 else 300), test$nsim)
  if (size >= 4) {
    process <- widened_root(fit, test$layout, process, size, peers)
    pool <- null_pool(fit, test, process, 5 * count, range)
  }
  process$chances <- chance_seen(test$layout, process, fit)$chances
  gap <- abs(total_range(Matrix::colSums(pool$counts)) - range)
  count <- min(count, max(sum(gap == 0), 200), ncol(pool))
  measure <- function(x) {
    values <- class_values(
      x, test$layout, process, "surprise", test$threads,
      function(share) advance(share * ncol(x) / (count + length(group))),
      function(values) pick_branches(values[, test$places, , drop = FALSE], test$by)
    )
    array(values, c(3, length(values) / 3 / ncol(x), ncol(x)))
  }
  null <- measure(pool[, order(gap)[seq_len(count)]])
  values <- measure(fit$data[, group])
  tries <- if (test$by == "class") length(test$places) else 1
  for (k in seq_len(ncol(values))) {
    values[3, k, ] <- surprise_p_values(values[3, k, ], null[3, k, ], tries)
  }
  values
}

#' A null for large classes: a geometric root of their size, and their categories
#' @inheritParams test_range
#' @param layout List, from `table_layout()`.
#' @param size Number: the classes' copies in a genome.
#' @return List, as `process`.
#' @noRd
widened_root <- function(fit, layout, process, size, peers) {
  means <- mean_sizes(process$amounts, layout)$means[ncol(process$amounts), ]
  root <- ncol(process$amounts)
  for (k in seq_along(means)) process$amounts[1:2, root, k] <- log1p(max(size, means[k]))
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

#' @param surprise,null Numeric vectors: observed and simulated.
#' @param tries Number of branches that each is the largest of.
#' @return Numeric vector.
#' @noRd
surprise_p_values <- function(surprise, null, tries) {
  null <- sort(null)
  beyond <- length(null) - findInterval(surprise - 1e-6, null)
  p <- (beyond + 1) / (length(null) + 1)
  # The last few draws are too noisy to rank by. Past them the p-value falls with the tail
  # probability, and never below the bound.
  last <- min(max(4, length(null) %/% 100), length(null))
  level <- (last + 1) / (length(null) + 1)
  falling <- level * exp(null[length(null) + 1 - last] - surprise)
  ifelse(beyond < last, pmin(level, pmax(falling, 2 * tries * exp(-surprise))), p)
}
