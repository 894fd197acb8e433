#' Follow one simulated genome move by move
#'
#' Shows how a simulated genome changes over time, including the periods when losses
#' make it shrink. Time is counted in *moves*: innovations, duplications and losses. The
#' genome is recorded after given numbers of moves, whereas
#' [simulate()][simulate.domainome_model] records it at given sizes.
#' @param model A model, such as [crp_weighted_loss()], or a fit.
#' @param steps Whole number of moves to simulate.
#' @param every Whole number: record the genome once in this many moves. It is always
#'   recorded after the last move.
#' @inheritParams simulate.domainome_model
#' @return A data frame: `step` (the moves so far), `n` (the genome's domains),
#'   `classes` (its gene or domain families) and `singletons` (its classes with one
#'   copy).
#' @examples
#' path <- simulate_path(crp_uniform_loss(0.3, 5, 0.45), 2000, every = 10, seed = 1)
#' plot(n ~ step, path, type = "l")
#' @export
simulate_path <- function(model, steps, every = 1, seed = NULL,
                          max_moves = getOption("domainome.max_moves", 1e11)) {
  model <- check_model(model)
  steps <- check_count(steps, max = 1e12)
  rows <- ceiling(steps / check_count(every, max = 1e12))
  advice <- "Raise `every`, or lower `steps`."
  check_memory(100 * rows, advice)
  step <- pmin(every * seq_len(rows), steps)
  job <- new_job(model, step, 1, seed, "moves", max_moves = max_moves)
  check_memory(100 * rows + 32 * max(job$classes), advice)
  check_moves(job, steps)
  path <- run_job(job, cpp_simulate_path)[[1]]
  data.frame(step = step, n = path[1, ], classes = path[2, ], singletons = path[3, ])
}
