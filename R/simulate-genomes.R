#' Simulate genomes
#'
#' Simulates genomes from a model or a fit. In each of `nsim` replicates, a genome grows
#' from nothing, and is recorded when it first reaches each size in `n`. So the genomes
#' of one replicate are stages in the growth of the same genome, unless
#' `independent = TRUE`.
#' @section Methods:
#' Both methods are exact. `method = "moves"` makes one move (an innovation, a
#' duplication or a loss) at a time, each in constant time. `method = "direct"` draws
#' the size of a whole class (a gene or domain family) at once, so its time is
#' proportional to the number of classes; only the smallest classes are filled one
#' domain at a time. It works for [crp()], and for [crp_uniform_loss()] when each genome
#' is recorded at only one size. `"auto"` chooses the method that is expected to be
#' faster.
#'
#' The work is divided among the threads, and among the workers of your
#' [future::plan()]. Each growing genome stays on one thread and has its own stream of
#' random numbers, so a seed gives the same genomes however the work is divided.
#' @section Related genomes:
#' With a `tree`, [crp()] gives related genomes, which share classes by descent. The
#' genome at the root is drawn from the model. Along a branch of length `t`, the genome
#' first grows by the model's moves, or shrinks by losing random domains, until it has
#' the size `n` of the descendant. It then undergoes on average `turnover * n * t`
#' *turnovers*, each of which removes a random domain and adds one by a move of the
#' model.
#'
#' Each tip, taken alone, has exactly the distribution of a genome from [crp()]. The
#' sizes of the ancestors are estimated from those of the tips, by least squares on
#' `log(n)` under Brownian motion. Once a genome has lost all the classes that it
#' inherited, the rest of its branch is simulated in one step.
#' @param object A model, such as [crp()], or a fit.
#' @param nsim Number of replicates to simulate.
#' @param seed Whole number, which makes the result reproducible and leaves R's own
#'   random numbers untouched; or `NULL` to draw a seed from R's generator, so that
#'   [set.seed()] works.
#' @param n Numeric vector: genome sizes in domains (or genes), from 1 to `1e12`, in any
#'   order. For a fit, the default is the sizes of the fitted genomes that are not
#'   empty. With a `tree`, sizes go up to `1e8`; give one size for all tips, sizes named
#'   by tip, or a size for every tip in the tree's order.
#' @param method String: `"auto"`, `"moves"` or `"direct"`.
#' @param threads Number of threads; at most one for each core is used. Results do not
#'   depend on it.
#' @param independent Logical: grow a separate genome for each size in `n`? This is the
#'   default when a fit is simulated at the sizes of its own genomes, because the fit
#'   assumes that they are independent.
#' @param max_moves Number: a simulation that is expected to take more moves
#'   (innovations, duplications and losses) than this is refused.
#' @param tree A tree, as in [fit_tree()], or `NULL`.
#' @param turnover With `tree`: a number, the rate at which each domain is replaced per
#'   unit of branch length; or the result of [fit_turnover()].
#' @param ... Not used.
#' @return A `domainome` with a genome for each replicate and size, and the metadata
#'   column `replicate`. If the model has a finite [class_pool()], the classes are those
#'   of the pool, in the same order. Otherwise each growing genome numbers its own
#'   classes in order of appearance, leaving out any that were lost before they were
#'   recorded. With a `tree`, the genomes of a replicate share their classes, and are
#'   named by their `tip`.
#' @examples
#' x <- simulate(crp(0.32, 50), nsim = 2, seed = 1, n = c(1000, 5000, 1e9))
#' genome_summary(x)
#' simulate(crp(0.32, 50), seed = 1, tree = prokaryote_tree, n = 2000, turnover = 1)
#' @export
simulate.domainome_model <- function(
    object, nsim = 1, seed = NULL, n, method = "auto",
    threads = getOption("domainome.threads", 2), independent = FALSE,
    max_moves = getOption("domainome.max_moves", 1e11), tree = NULL, turnover = NULL,
    ...) {
  check_no_dots(...)
  if (!is.null(tree) || !is.null(turnover)) {
    related <- related_genomes(check_model(object), tree, n)
    if (check_choice(method, simulation_methods) != "auto" || check_flag(independent)) {
      fail("{.arg method} and {.arg independent} do not apply on a {.arg tree}.")
    }
    turnover <- check_turnover(turnover)
    return(simulate_relatives(related, turnover, nsim, seed, threads, max_moves))
  }
  job <- new_job(object, n, nsim, seed, method, threads, independent, max_moves)
  rows <- job$nsim * length(n)
  cells <- job$nsim * sum(job$classes)
  advice <- "Ask for fewer or smaller genomes, or use simulate_ensemble()."
  check_job(job, 20 * cells + 150 * rows, advice)
  if (cells > .Machine$integer.max) {
    fail(c(
      "These genomes would have about {format_count(cells)} non-zero counts,
       and a sparse matrix holds 2^31.",
      i = "{advice}"
    ), class = "domainome_too_large")
  }

  counts <- stack_shares(run_job(job, simulate_counts))
  if (is.unsorted(job$order)) counts <- counts[user_order(job), , drop = FALSE]
  genomes <- numbered("genome", rows)
  genomes$replicate <- rep(seq_len(job$nsim), each = length(n))
  classes <- declared(job$model)$pool$classes %||% numbered("class", ncol(counts))
  new_domainome(counts, genomes, classes)
}

#' @param job List: one worker's share.
#' @param progress Function of the share done.
#' @return A `dgCMatrix`.
#' @noRd
simulate_counts <- function(job, progress) {
  slots <- cpp_simulate_genomes(job, progress)
  rows <- job$histories * if (job$independent) 1 else length(job$sizes)
  sparse_from_slots(slots, rows)
}

#' @param shares List of `dgCMatrix`, whose columns line up from the first.
#' @return A `dgCMatrix`.
#' @noRd
stack_shares <- function(shares) {
  if (length(shares) == 1) {
    return(shares[[1]])
  }
  widths <- vapply(shares, ncol, integer(1))
  stack_counts(shares, lapply(widths, seq_len), max(widths))
}

#' Simulate genomes and keep only their summaries
#' @param edges Rising numeric vector: the largest size of each bin.
#' @param ... Arguments of `new_job()`.
#' @return List, as from `binned_summaries()`, in the order of `simulate()`.
#' @noRd
simulate_summaries <- function(..., edges = numeric()) {
  job <- new_job(...)
  check_job(
    job, 32 * job$nsim * length(job$sizes) * (length(edges) + 3),
    "Ask for fewer replicates or sizes."
  )
  table <- do.call(cbind, run_job(job, cpp_simulate_summaries, edges))
  as_summaries(t(table)[user_order(job), , drop = FALSE])
}
