# Checking a simulation, choosing its sampler and sharing it among workers.

#' Check and plan a simulation
#' @inheritParams simulate.domainome_model
#' @param model Any object.
#' @return List: what the C++ core needs; `order`, which sorts `n`; and the `classes`
#'   expected at each size.
#' @noRd
new_job <- function(model, n, nsim, seed = NULL, method = "auto",
                    threads = getOption("domainome.threads", 2),
                    independent = FALSE,
                    max_moves = getOption("domainome.max_moves", 1e11)) {
  n <- check_counts(n, max = 1e12)
  nsim <- check_count(nsim)
  order <- if (check_flag(independent)) seq_along(n) else order(n)
  job <- list(
    model = check_model(model, "object"), sizes = n[order], order = order,
    independent = independent, nsim = nsim, first = 0,
    histories = if (independent) nsim * length(n) else nsim,
    threads = check_count(threads), max_moves = max_moves
  )
  if (!identical(max_moves, Inf)) check_number(max_moves, 0)
  job$fields <- declared(job$model)$fields
  job$classes <- rough_classes(job$model, job$sizes)
  job$direct <- use_direct(job, check_choice(method, simulation_methods))
  job$seed <- resolve_seed(seed)
  job
}

simulation_methods <- c("auto", "moves", "direct")

#' Whether a job takes the O(classes) sampler
#' @param job List.
#' @param method String.
#' @return Logical.
#' @noRd
use_direct <- function(job, method) {
  reads <- if (job$independent) 1 else length(unique(job$sizes))
  most <- declared(job$model)$direct_reads
  possible <- reads <= most
  if (method == "direct" && !possible) {
    fail(c(
      if (most == 0) "{.fn {job$model$name}} has no direct sampler.",
      if (most > 0) "The direct sampler can record each replicate of
        {.fn {job$model$name}} at only one size.",
      i = "Use {.code method = \"moves\"}."
    ))
  }
  method == "direct" || method == "auto" && possible &&
    direct_cost(job) < move_cost(job)
}

#' Run a job's histories, in one share for each worker
#' @param job List.
#' @param routine Function of a job, a progress function and `...`.
#' @param ... Further arguments of `routine`.
#' @return List of the shares' results, in the order of their histories.
#' @noRd
run_job <- function(job, routine, ...) {
  count <- min(max(plan_workers(), 1), job$histories)
  ends <- floor(job$histories * seq_len(count) / count)
  shares <- Map(c, first = c(0, ends[-count]), end = ends)
  with_progress("Simulating", function(advance) {
    map_workers(
      shares, run_share,
      job = job, routine = routine, advance = advance, ...
    )
  })
}

#' @param share Named numeric vector: the `first` history and the `end`.
#' @param advance Function that reports progress.
#' @inheritParams run_job
#' @return The value of `routine`.
#' @noRd
run_share <- function(share, job, routine, advance, ...) {
  progress <- core_progress(advance, diff(share) / job$histories)
  job$first <- share[["first"]]
  job$histories <- share[["end"]] - job$first
  job$threads <- usable_threads(job$threads)
  result <- from_core(routine(job, progress, ...))
  progress(1)
  result
}

#' The rows that put a job's genomes in the order of the user's `n`
#' @param job List.
#' @return Numeric vector.
#' @noRd
user_order <- function(job) {
  reads <- length(job$sizes)
  order(job$order) + rep(reads * (seq_len(job$nsim) - 1), each = reads)
}
