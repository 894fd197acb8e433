#' The Chinese restaurant process with class specificity
#'
#' A variant of [crp()] in which some classes (gene or domain families) are more likely
#' to be acquired than others. New classes come from a pool, where each has a score; see
#' [class_pool()].
#'
#' At each step the model proposes `candidates` independent moves of [crp()], and
#' applies the one with the highest score. A proposed innovation draws a random class
#' that the genome lacks, and has the score of that class. A duplication scores 0, and
#' wins a tie with an innovation.
#'
#' Once a finite pool is used up, every move is a duplication. At `alpha = 1` a
#' single-copy class cannot normally be duplicated, so the first such duplication picks
#' a class at random.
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

declare_crp_specific <- function(model = crp_specific(0.6, 32, infinite_pool(0.4))) {
  own <- unclass(model)
  pool <- unclass(own$pool)
  finite <- length(pool$score) > 0
  new_declaration(
    model, "CRP with class specificity", "Specificity",
    parameters = crp_parameters(), nearest = nearest_crp, from_data = class_pool,
    details = c(counted(own$candidates, "candidate"), format(own$pool)),
    fields = c(own, pool), pool = if (finite) own$pool,
    pool_field = if (finite) specific_field(own, pool), stepped = own$alpha < 1,
    # Past the end of the pool, a vanishing share of the classes takes all copies.
    closed = if (finite && own$alpha == 1) {
      list(
        spectrum = function(n, size) pmin(n, length(pool$score)) * (size == 1),
        class = crp_field(model)$class, only = TRUE
      )
    },
    limit = function(chi1) {
      never_wins <- pool$universal == 0 && own$candidates > 1 && own$alpha < 1
      if (finite || never_wins) new_limit() else crp_limit(model, chi1)
    },
    log_offset = if (own$alpha == 0) own$theta
  )
}

#' @param model,pool Lists: the fields of a [crp_specific()] model and of its finite pool.
#' @return List, as `new_declaration()` describes for `pool_field`.
#' @noRd
specific_field <- function(model, pool) {
  size <- length(pool$score)
  scores <- pool$mean_score
  full_score <- sum(scores * c(pool$universal, pool$contextual))
  table <- function(n, classes, universal) {
    contextual <- size - classes - universal
    new_table(
      n = n, classes = classes, universal_left = universal, contextual_left = contextual,
      log_score = full_score - 2 * (scores[1] * universal + scores[2] * contextual)
    )
  }
  list(
    # The first class is contextual only if all its candidates are.
    first = pool$universal - (1 - (pool$contextual / size)^model$candidates),
    left = function(genome) classes_left(pool, genome)[[1]], table = table
  )
}

#' The outcomes of one step under class specificity
#'
#' Shows what can happen in the next step of [crp_specific()] for a given genome: each
#' possible combination of proposed moves, its probability, and which move wins. This is
#' the table of compound moves in Angelini et al. (2010).
#' @param model A [crp_specific()] model, with at most 100 candidates.
#' @param x A `domainome` of one genome: the genome before the step.
#' @return A data frame with a row for each combination. The columns `duplication`,
#'   `universal` and `contextual` count the proposed moves of each kind; the last two
#'   are innovations, of a class with and without a positive score. `probability` is the
#'   probability of the combination, and `winner` the kind of move that is applied.
#' @examples
#' model <- crp_specific(0.75, 32, class_pool(superfamilies))
#' compound_moves(model, superfamilies["Mge", ])
#' @export
compound_moves <- function(model, x) {
  model <- check_model(model)
  if (model$name != "crp_specific" || model$candidates > 100) {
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
