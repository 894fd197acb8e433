#' Pools of classes
#'
#' A *pool* is the set of classes (gene or domain families) that a genome can acquire
#' under [crp_specific()]. Each class has a score, and that model favours classes with
#' high scores. By default the score is `2 * occurrence - 1`, where `occurrence` is the
#' fraction of genomes that have the class. A class with a positive score is called
#' *universal*, and any other *contextual*.
#'
#' `class_pool()` makes a finite pool of named classes, from one of `x`, `occurrence`
#' and `score`. `infinite_pool()` makes a pool that never runs out, in which each class
#' drawn is universal with a fixed probability.
#'
#' A genome's *log score* is the sum of the scores of the classes that it has, minus the
#' sum of the scores of those that it lacks.
#' @param x A `domainome`, whose classes are then scored by their occurrence. Or a fit
#'   from [fit_classes()], whose classes are then scored by their `conservation`.
#' @param occurrence Numeric vector, optionally named by class: the fraction of genomes
#'   that have each class, from 0 to 1.
#' @param score Numeric vector, optionally named by class: your own scores, based on any
#'   property of the classes.
#' @param p_universal Number from 0 to 1: the probability that a class drawn from an
#'   infinite pool is universal.
#' @return A `domainome_pool`.
#' @examples
#' class_pool(superfamilies)
#' class_pool(score = c(ribosome = 2, transposase = -1))
#' infinite_pool(0.4)
#' @export
class_pool <- function(x = NULL, occurrence = NULL, score = NULL) {
  if (is.null(x) + is.null(occurrence) + is.null(score) != 2) {
    fail("Give exactly one of {.arg x}, {.arg occurrence} and {.arg score}.")
  }
  if (!is.null(x)) {
    return(pool_of(x))
  }
  score <- if (is.null(score)) {
    2 * check_values(occurrence, 0, 1) - 1
  } else {
    check_values(score, -1e100, 1e100)
  }
  classes <- numbered("class", length(score))
  if (!is.null(names(score))) classes$class <- check_names(names(score), "class")
  new_pool(as.double(score), classes)
}

#' @param x Any object.
#' @return A `domainome_pool` of its classes.
#' @noRd
pool_of <- function(x) UseMethod("pool_of")

#' @export
pool_of.default <- function(x) {
  if (any(dim(check_genomes(x)) == 0)) fail("{.arg x} has no genome or no class.")
  new_pool(2 * class_summary(x)$occurrence - 1, x$classes)
}

#' @export
pool_of.domainome_classes <- function(x) {
  new_pool(unname(coef(x)[, "conservation"]), x$data$classes)
}

#' @rdname class_pool
#' @export
infinite_pool <- function(p_universal) {
  p_universal <- check_number(p_universal, 0, 1)
  new_pool(numeric(), NULL, p_universal, 1 - p_universal)
}

#' @param score Double vector, empty for an infinite pool.
#' @param classes Data frame of the classes' names and metadata, or `NULL`.
#' @param universal,contextual Numbers of classes, or an infinite pool's shares.
#' @return A `domainome_pool`.
#' @noRd
new_pool <- function(score, classes, universal = sum(score > 0),
                     contextual = length(score) - universal) {
  structure(
    list(
      score = score, classes = classes, universal = as.double(universal),
      contextual = as.double(contextual),
      mean_score = c(sum(score[score > 0]), sum(score[score <= 0])) /
        pmax(c(universal, contextual), 1)
    ),
    class = "domainome_pool"
  )
}

#' @param pool Any object.
#' @return A `domainome_pool`.
#' @noRd
check_pool <- function(pool) {
  check_class(pool, "domainome_pool", "a class_pool() or an infinite_pool()")
}

#' The classes of a pool that a genome lacks
#' @param pool A `domainome_pool`.
#' @param genome A `domainome` of one genome.
#' @return Named numeric vector: `universal` and `contextual`; for an infinite
#'   pool, their shares.
#' @noRd
classes_left <- function(pool, genome) {
  left <- c(universal = pool$universal, contextual = pool$contextual)
  if (length(pool$score) == 0) {
    return(left)
  }
  held <- colnames(genome)[cell_columns(genome$counts)]
  score <- pool$score[match(held, pool$classes$class)]
  if (anyNA(score)) {
    fail("Class {.val {held[is.na(score)][1]}} of genome {.val {rownames(genome)}}
          is not in the model's pool.")
  }
  left - c(sum(score > 0), sum(score <= 0))
}

#' @export
format.domainome_pool <- function(x, ...) {
  if (length(x$score) == 0) {
    return(paste("infinite pool, universal with probability", signif(x$universal, 6)))
  }
  paste0(
    "pool of ", counted(length(x$score), "class", "classes"), ", ",
    format_count(x$universal), " universal"
  )
}

#' @export
print.domainome_pool <- function(x, ...) {
  say(paste("<pool>", format(x)), "Next: crp_specific(alpha, theta, pool)")
  invisible(x)
}
