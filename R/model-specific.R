#' The Chinese restaurant process with class specificity
#'
#' Classes come from a pool, and some are more likely to be taken up. Each step
#' draws `candidates` independent moves of [crp()] and applies the best. An
#' innovation names a random class that the genome lacks, and is worth that
#' class's score. A duplication is worth 0, and wins a tie with an innovation.
#'
#' Once a finite pool is used up, every move is a duplication. At `alpha = 1`,
#' where singletons have no weight, the first of those picks a class at random.
#' @inheritParams crp
#' @param pool A pool, from [class_pool()] or [infinite_pool()].
#' @param candidates Whole number of moves compared at each step, up to `1e6`.
#' @inherit crp return
#' @family models
#' @examples
#' model <- crp_specific(0.75, 32, class_pool(superfamilies))
#' mean_field(model, n = c(1000, 5000))
#' @export
crp_specific <- function(alpha, theta, pool, candidates = 2) {
  new_crp(
    "crp_specific", alpha, theta,
    pool = check_pool(pool), candidates = check_count(candidates, max = 1e6)
  )
}

#' The outcomes of one step under class specificity
#'
#' Lists what the candidates of a step can be, how likely each combination is,
#' and which move wins: the paper's table of compound moves.
#' @param model A [crp_specific()] model, with at most 100 candidates.
#' @param x A `domainome` of one genome: the state before the step.
#' @return A data frame with a row for each combination: how many candidates are
#'   a `duplication`, a `universal` or a `contextual` innovation; its
#'   `probability`; and the `winner`.
#' @examples
#' model <- crp_specific(0.75, 32, class_pool(superfamilies))
#' compound_moves(model, superfamilies["Mge", ])
#' @export
compound_moves <- function(model, x) {
  model <- check_model(model)
  if (is.null(model$pool) || model$candidates > 100) {
    fail("{.arg model} must be {.fn crp_specific}, with at most 100 candidates.")
  }
  if (nrow(check_genomes(x)) != 1) fail("{.arg x} must be one genome.")
  genome <- genome_summary(x)
  left <- classes_left(model$pool, x)
  new <- (model$theta + model$alpha * genome$classes) / (genome$n + model$theta)
  if (genome$n == 0) new <- 1
  chances <- if (sum(left) > 0) c(1 - new, new * left / sum(left)) else c(1, 0, 0)

  moves <- expand.grid(contextual = 0:model$candidates, universal = 0:model$candidates)
  moves$duplication <- model$candidates - rowSums(moves)
  moves <- list2DF(moves[moves$duplication >= 0, 3:1])
  moves$probability <- apply(moves, 1, stats::dmultinom, prob = chances)
  moves$winner <- ifelse(
    moves$universal > 0, "universal",
    ifelse(moves$duplication > 0, "duplication", "contextual")
  )
  moves
}
