# The test of one branch for a genome duplication. It refits a history with and without
# the event, on genomes near the branch and a sample of the classes, so its cost does not
# grow with the tree. A `scan` is a list of the event's `copies`, the `threads`, and the
# fields of `scan_basis()`.

scan_genomes <- 12

#' @param table List, as from `tree_data()`.
#' @param node,copies,retention Numbers.
#' @param estimated Logical.
#' @return `table`, with one more event, halfway along the branch to `node`.
#' @noRd
with_event <- function(table, node, copies, retention, estimated = FALSE) {
  event <- list(
    node = node, copies = copies, retention = retention, at = 0.5, estimated = estimated
  )
  names <- make.unique(c(names(table$duplications), "tried"))
  table$duplications <- rlang::set_names(c(table$duplications, list(event)), names)
  table
}

#' Let a table's last event take over from its branch's own duplications
#' @param rates List, as from `model_rates()`, with rates for each branch.
#' @param table List, from `with_event()`.
#' @return List, as `rates`.
#' @noRd
yield_to_event <- function(rates, table) {
  event <- table$duplications[[length(table$duplications)]]
  own <- rates$group[event$node]
  span <- table$tree$edge.length[table$tree$edge[, 2] == event$node]
  amount <- rates$branches[2, own] * span
  left <- max(1 - event$retention * (event$copies - 1) / amount, 0.1)
  if (own > 1) rates$branches[2, own] <- left * rates$branches[2, own]
  rates
}

#' The genomes that say most of a branch
#'
#' They are taken in turns from below each child of its node, below its siblings, and
#' beyond its parent, the nearest first.
#' @param node Number.
#' @param table List, as from `tree_data()`, with a filter.
#' @param under List, from `tips_under()`.
#' @return Integer vector of rows, the most needed first. A spanning table needs one from
#'   each side of the root.
#' @noRd
genomes_near <- function(node, table, under = tips_under(table$tree)) {
  phylo <- table$tree
  path <- path_up(phylo, node)
  depth <- node_depths(replace(phylo, "edge.length", list(phylo$edge.length^0)))
  joins <- length(path) + 1 - tabulate(unlist(under[path]), length(depth))[table$tip]
  distance <- depth[table$tip] - depth[path[joins]] + joins
  way <- pmin(joins, 3)
  for (child in phylo$edge[phylo$edge[, 1] == node, 2]) {
    way[table$tip %in% under[[child]]] <- -child
  }
  nearest <- order(distance, table$tip)
  turn <- stats::ave(seq_along(nearest), way[nearest], FUN = seq_along)
  # In a wide polytomy, the node's own children must not crowd out the rest.
  late <- way[nearest] < 0 & cumsum(way[nearest] < 0) > scan_genomes / 2
  rows <- nearest[order(pmax(turn, 2 * late))]
  sides <- rows[isTRUE(table$spanning) & !duplicated(root_sides(phylo, table$tip)[rows])]
  union(sides, utils::head(rows, scan_genomes))
}

#' Let neighbouring branches share their genomes, and so their fit without an event
#' @param near List, from `genomes_near()` for each branch.
#' @return List: the `sets` of rows, and the one that each branch `uses`, which holds the
#'   half of its own that it most needs.
#' @noRd
shared_genomes <- function(near) {
  sets <- list()
  uses <- integer(length(near))
  for (k in seq_along(near)) {
    needed <- utils::head(near[[k]], length(near[[k]]) - scan_genomes / 2)
    if (length(near[[k]]) < scan_genomes) needed <- near[[k]]
    uses[k] <- Position(function(set) all(needed %in% set), c(sets, near[k]))
    if (uses[k] > length(sets)) sets[[uses[k]]] <- sort(near[[k]])
  }
  list(sets = sets, uses = uses)
}

#' Test some branches, following the user's plan
#' @param nodes Integer vector.
#' @param scan List.
#' @return Matrix, with a row for each: the retention and the statistic.
#' @noRd
try_branches <- function(nodes, scan) {
  near <- lapply(nodes, genomes_near, scan$table, tips_under(scan$table$tree))
  shared <- shared_genomes(near)
  results <- with_progress("Trying branches", function(advance) {
    share <- 1 / (length(shared$sets) + length(nodes))
    nulls <- map_workers(shared$sets, local_null, scan, advance, share)
    tasks <- Map(list, node = nodes, null = nulls[shared$uses])
    scan$table <- NULL
    map_workers(tasks, try_branch, scan, advance, share)
  })
  do.call(rbind, results)
}

#' Fit the history of a few genomes, with no further event
#' @param rows Integer vector: the genomes.
#' @param scan List.
#' @param advance Function of the share done.
#' @param share Number: this task's.
#' @return List: their `table`, of a sample of profiles with the classes `counted` in
#'   each; the history's rates, as its `anchor`; and the fit's `rates` and `log_lik`.
#'   `NULL` if no class is small enough.
#' @noRd
local_null <- function(rows, scan, advance, share) {
  on.exit(advance(share))
  table <- local_table(scan$table, rows)
  if (is.null(table)) {
    return(NULL)
  }
  problem <- local_problem(table, scan)
  spec <- problem$spec
  rates <- scan$rates
  rates$branches <- rates$branches[, c(1, rates$group[spec$node])]
  rates[c("group", "steps")] <- list(spec$group, first_steps(spec))
  problem$prior <- anchored_prior(rates, spec)
  state <- refit_locally(rates, problem)
  c(state[c("rates", "log_lik")], list(table = table, anchor = rates))
}

#' @param table List, from `scan_basis()`.
#' @inheritParams local_null
#' @return `table`, for those genomes and a sample of the profiles that pass the filter in
#'   them. Large classes, which say little and cost much, are left out.
#' @noRd
local_table <- function(table, rows) {
  table$largest <- max(true_sizes(table)) / mean(genome_sizes(table$data)[rows])
  # On a larger tree there are many such fits to make.
  size <- if (length(rows) == length(table$tip)) 700 else 250
  table[c("tip", "completeness", "surplus")] <-
    list(table$tip[rows], table$completeness[rows], surplus_of(table)[rows])
  table$data <- table$data[rows, ]
  counts <- table$data$counts
  passing <- Matrix::colSums(counts) >= table$min_copies &
    (!isTRUE(table$spanning) | spans_root(table))
  large <- cell_columns(counts)[counts@x > max(10, stats::quantile(counts@x, 0.75))]
  passing[large] <- FALSE
  if (!any(passing) || length(counts@x) == 0) {
    return(NULL)
  }
  table$data <- table$data[, passing]
  profiles <- distinct_profiles(table)
  sample <- sample_profiles(profiles$counted, size)
  table$data <- table$data[, profiles$column[sample$kept]]
  table$counted <- sample$counted / max(sample$counted / profiles$counted[sample$kept])
  table
}

#' @param table List, from `local_table()`.
#' @param scan List.
#' @param frame Environment: the caller.
#' @return List, from `local_sample()`.
#' @noRd
local_problem <- function(table, scan, frame = parent.frame()) {
  problem <- profile_problem(table, table$counted, table$largest, scan$threads)
  problem$pace <- function() function(share) NULL
  local_sample(problem, Inf, single = 250, frame = frame)
}

#' Climb under a fixed prior, until a round gains little
#' @param rates List, as from `model_rates()`: the start.
#' @param problem List, from `local_problem()`, with a `prior`.
#' @param rival Number: a log-likelihood. A search that stays behind it is given up
#'   sooner.
#' @return List, from `evaluate_point()`.
#' @noRd
refit_locally <- function(rates, problem, rival = -Inf) {
  state <- list(point = as_point(rates, problem$spec), rates = rates)
  for (round in 1:5) {
    fit <- rescreen(problem, state)
    start <- fit$state
    fit$problem$limit <- size_limit(start, problem)
    start[c("value", "gradient")] <-
      objective(start, start$point, start$rates, fit$problem)
    curvature <- history_curvature(start, fit$problem, Inf, abs(start$gradient))
    state <- best_visited(start, fit$problem, function(visit) {
      ascend(
        start$point, visit, search_box(rates, problem$spec), 8,
        function(slope) newton_step(curvature, slope), 0.5
      )
    })
    gain <- state$value - start$value
    if (gain < 1 || state$log_lik + gain < rival) break
  }
  state
}

#' @param task List: the branch's `node`, and its `null` from `local_null()`.
#' @inheritParams local_null
#' @return Double vector: the retention, and twice the gain in log-likelihood.
#' @noRd
try_branch <- function(task, scan, advance, share) {
  on.exit(advance(share))
  null <- task$null
  if (is.null(null)) {
    return(c(NA_real_, NA_real_))
  }
  first <- min(max(scan$shares[task$node] / (scan$copies - 1), 0.02), 0.9)
  table <- with_event(null$table, task$node, scan$copies, first, TRUE)
  problem <- local_problem(table, scan)
  start <- function(rates) {
    replace(yield_to_event(rates, table), "steps", list(first_steps(problem$spec)))
  }
  problem$prior <- anchored_prior(start(null$anchor), problem$spec)
  state <- refit_locally(start(null$rates), problem, null$log_lik + 5)
  gain <- max(state$log_lik - null$log_lik, 0)
  amount <- state$rates$steps[[problem$spec$moved$term]]
  c((gain > 0) * step_shares(amount, "retention"), 2 * gain)
}
