# Setting up the mean-field equations for the integrator in src/core/mean_field.

#' The state of a genome, for the equations to start from
#' @param own Environment: a model's declaration.
#' @param start A `domainome`, whose smallest genome is taken.
#' @return List: `n`, `classes`, the `universal` classes left, and the spectrum
#'   as `size` and `count`.
#' @noRd
genome_state <- function(own, start) {
  pool <- own$pool_field
  sizes <- genome_sizes(check_genomes(start))
  if (!isTRUE(min(sizes, Inf) > 0) || length(sizes) == 0) {
    fail("{.arg start} must hold genomes that are not empty.")
  }
  genome <- start[which.min(sizes), ]
  spectrum <- size_spectrum(genome)
  list(
    n = min(sizes), classes = sum(spectrum$classes),
    universal = if (is.null(pool)) 0 else pool$left(genome),
    size = spectrum$size, count = spectrum$classes
  )
}

#' How many sizes the hierarchy needs
#' @param own Environment: a model's declaration.
#' @param largest Number: the largest size asked for, or 0.
#' @return Number.
#' @noRd
hierarchy_length <- function(own, largest) {
  loss <- own$loss
  if (is.null(loss)) {
    sizes <- largest
  } else if (!own$vetted) {
    # The integrator widens this margin if it must.
    sizes <- max(largest, 1) + 32
  } else {
    # Cutting it off reaches down by a factor loss / (1 - loss) for each size.
    sizes <- max(largest, 1) + ceiling(26 / log((1 - loss) / loss))
  }
  if (sizes > 1e6) {
    fail(c(
      "The hierarchy would need {format_count(sizes)} sizes, and the limit is a
       million. The mean field has one equation for each class size.",
      i = if (largest > 5e5) "Ask for a smaller {.arg size}.",
      i = if (largest <= 5e5) "The chance of a loss is too near 1/2. Give {.arg chi1},
        the fraction of single-copy classes, to avoid solving the hierarchy."
    ))
  }
  sizes
}

#' Integrate the equations
#' @param own Environment: a model's declaration.
#' @param n Numeric vector of genome sizes.
#' @param control List from `field_control()`.
#' @param size Numeric vector of class sizes.
#' @param follow_class Logical: also follow the size of a class?
#' @return List, with an element for each `n` in the `classes`, the `universal` classes
#'   left, and a class's log `growth` and `shift` since the next smaller `n`; and the
#'   `spectrum`, with `size` running fastest.
#' @noRd
integrate_field <- function(own, n, control, size = numeric(), follow_class = FALSE) {
  hierarchy <- max(size, 0)
  if (!is.null(own$loss) && is.na(control$chi1) || hierarchy > 1e6) {
    hierarchy <- hierarchy_length(own, hierarchy)
  }
  solution <- cpp_mean_field(own$fields, control, n, size, hierarchy, follow_class)
  if (is.character(solution)) {
    # A search that only needs to know of it is spared the cost of the message.
    signalCondition(rlang::cnd("domainome_no_field"))
    fail("{solution}")
  }
  solution
}

#' Try something that needs a mean field
#' @param code Expression.
#' @param otherwise Expression, for a model that has none.
#' @return The value of one of them.
#' @noRd
try_field <- function(code, otherwise) {
  tryCatch(code, domainome_no_field = function(signal) otherwise)
}

#' The sizes of classes, by integration
#' @param n,born Numeric vectors of one length.
#' @inheritParams integrate_field
#' @return Numeric vector.
#' @noRd
integrate_class <- function(own, n, born, control) {
  n <- pmax(n, control$start$n)
  born <- pmax(born, control$start$n)
  stops <- sort(unique(c(n, born)))
  solution <- integrate_field(own, stops, control, follow_class = TRUE)
  births <- unique(born)
  rows <- split(seq_along(n), factor(match(n, stops), seq_along(stops)))
  birth_of <- match(born, births)
  gained <- numeric(length(births))
  size <- numeric(length(n))
  for (i in seq_along(stops)) {
    gained <- gained * exp(solution$growth[i]) + solution$shift[i]
    gained[births == stops[i]] <- 0
    size[rows[[i]]] <- own$founders + gained[birth_of[rows[[i]]]]
  }
  size
}
