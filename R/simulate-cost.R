# What a simulation will cost, in time and memory.

# What the O(classes) sampler spends on a class, in moves of the other.
moves_per_class <- 20

#' The expected cost of one replicate, in moves
#' @param job List.
#' @return Number.
#' @noRd
direct_cost <- function(job) {
  moves_per_class * sum(rough_classes(job$model, job$sizes))
}

move_cost <- function(job) {
  model <- job$model
  n <- final_sizes(job)
  loss <- loss_rate(model)
  if (model$name == "crp_weighted_loss") {
    loss <- loss * (n - model$alpha * rough_classes(model, n)) / (n + model$theta)
  }
  # Even without drift, a random walk reaches n in about n^2 steps.
  sum(pmin(n / (1 - 2 * loss), n^2))
}

#' @param job List.
#' @return Number: the expected cost of the whole job, in moves.
#' @noRd
job_cost <- function(job) {
  job$nsim * if (job$direct) direct_cost(job) else move_cost(job)
}

#' The mean number of classes, well enough to judge a cost
#' @param model A `domainome_model`.
#' @param n Numeric vector of sizes.
#' @return Numeric vector.
#' @noRd
rough_classes <- function(model, n) {
  # The mean field is slow near delta = 1/2, and changes little there.
  if (loss_rate(model) > 0.49) model$delta <- 0.49
  # It may also break down at a negative theta.
  if (model$name == "crp_weighted_loss") model$theta <- max(model$theta, 0)
  if (length(n) <= 100 || min(n) == max(n)) {
    return(mean_classes(model, n))
  }
  knots <- spread_sizes(range(n), 50)
  stats::approx(knots, mean_classes(model, knots), n, rule = 2)$y
}

#' @param job List.
#' @return Numeric vector: the sizes at which one replicate's histories end.
#' @noRd
final_sizes <- function(job) if (job$independent) job$sizes else max(job$sizes)

#' Refuse a job that cannot fit in memory or would never end
#' @param job List.
#' @param bytes Number: the memory that its result needs.
#' @param advice String: how to ask for a smaller result.
#' @return `NULL`.
#' @noRd
check_job <- function(job, bytes, advice) {
  per_class <- if (job$direct) 16 else 32
  per_thread <- per_class * rough_classes(job$model, max(job$sizes))
  check_memory(bytes + per_thread * min(job$threads, job$histories), advice)
  check_moves(job, job_cost(job))
}

#' @param job List.
#' @param moves Number: the job's expected cost.
#' @return `NULL`.
#' @noRd
check_moves <- function(job, moves) {
  if (moves > job$max_moves) {
    fail(c(
      "This would take about {format_count(moves)} moves, and the limit is
       {format_count(job$max_moves)}.",
      i = "To run it all the same, raise {.arg max_moves} or
           {.code options(domainome.max_moves = )}."
    ), class = "domainome_too_long")
  }
}
