#' Mean-field theory
#'
#' Approximates the averages of any model without simulating it, by solving its
#' *mean-field* equations.
#'
#' * `mean_field()` gives \eqn{F(n)}, the number of classes (gene or domain families) in
#'   a genome of \eqn{n} domains.
#' * `mean_field_spectrum()` gives \eqn{F(j, n)}, the number of classes with \eqn{j}
#'   copies.
#' * `mean_field_class()` gives \eqn{K_i(n)}, the number of copies in a class that
#'   appeared when the genome had a given size.
#'
#' The results are close to the true means, but not equal to them. For [crp()],
#' [expected_classes()] gives the true means.
#' @section Method:
#' Models with neither loss nor a pool of classes have closed-form solutions. The others
#' are integrated numerically in `log(n)`, with the same rates as in simulations.
#'
#' With loss, a class disappears when its last copy is lost. So \eqn{F(n)} depends on
#' the number of classes with one copy, which depends on the number with two, and so on.
#' This whole *hierarchy* of equations is solved, without assuming a shape for the
#' spectrum. The time taken is proportional to the largest `size`, plus a margin that
#' grows as the loss rate `delta` nears 1/2. With loss and a negative concentration
#' `theta`, the equations may break down, which gives an error.
#' @param model A model, such as [crp_weighted_loss()], or a fit.
#' @param n Numeric vector of genome sizes, in any order.
#' @param size Numeric vector of class sizes, in copies.
#' @param born Numeric vector: the size of the genome when the class appeared.
#' @param start A `domainome`, to start the equations from its smallest genome; or
#'   `NULL`, to start from one class at `n = 1`.
#' @param chi1 Number from 0 to 1, or `NULL`. For a model with loss: assume that this
#'   fraction of the classes have one copy, \eqn{F(1, n) = \chi_1 F(n)}, instead of
#'   solving the hierarchy. This is the *closure* used by Angelini et al. (2010). It is
#'   a poor approximation while `n` is below `theta`, where it can even give more
#'   classes than domains.
#' @param method String: `"auto"`, or `"integrate"` to integrate numerically even if
#'   there is a closed-form solution.
#' @param tolerance Number: the relative error allowed in one step of the integration.
#'   For values below one class it is an absolute error, so values far below 1 are not
#'   accurate.
#' @param max_steps Whole number: the most steps that the integration may take before it
#'   stops with an error.
#' @param ... `chi1`, `method`, `tolerance` and `max_steps`.
#' @return A data frame, with rows in the order in which the sizes were given.
#' * `mean_field()`: `n`, `classes`. With a finite [class_pool()] there are also
#'   `universal_left` and `contextual_left`, the classes of each kind that the genome
#'   has not yet acquired, and `log_score`, calculated from the mean score of each kind.
#' * `mean_field_spectrum()`: `n`, `size`, `classes`.
#' * `mean_field_class()`: `n`, `born`, `size`. The size is 0 before the class appears.
#'   With loss, the mean includes classes that have died out.
#' @examples
#' model <- crp_weighted_loss(alpha = 0.32, theta = 50, delta = 0.2)
#' mean_field(model, n = c(5000, 1e12))
#' mean_field(model, n = 5000, chi1 = 0.38)
#' mean_field_spectrum(model, n = 5000, size = 1:3)
#' mean_field_class(model, n = 5000, born = c(1, 100))
#'
#' specific <- crp_specific(0.75, 32, class_pool(superfamilies))
#' mean_field(specific, n = 5000, start = superfamilies)
#' @export
mean_field <- function(model, n, start = NULL, chi1 = NULL, method = "auto",
                       tolerance = 1e-9, max_steps = 1e5) {
  own <- declared(check_model(model))
  control <- field_control(own, start, chi1, method, tolerance, max_steps)
  n <- check_reach(n, start, control)
  if (is.null(own$pool_field)) {
    return(new_table(n = n, classes = solve_field(own, n, control)$classes))
  }
  field <- integrate_field(own, n, control)
  own$pool_field$table(n, field$classes, field$universal)
}

#' @rdname mean_field
#' @export
mean_field_spectrum <- function(model, n, size, start = NULL, ...) {
  own <- declared(check_model(model))
  control <- field_control(own, start, ...)
  if (!is.na(control$chi1)) {
    fail(c(
      "The closure with {.arg chi1} has no spectrum.",
      i = "Leave out {.arg chi1} to get the spectrum, or use {.fn limit_spectrum}."
    ))
  }
  n <- check_reach(n, start, control)
  size <- check_counts(size)
  table <- size_grid(n, size)
  new_table(
    n = table$n, size = table$size, classes = solve_field(own, n, control, size)$spectrum
  )
}

#' @rdname mean_field
#' @export
mean_field_class <- function(model, n, born, start = NULL, ...) {
  own <- declared(check_model(model))
  control <- field_control(own, start, ...)
  table <- size_grid(check_reach(n, start, control), check_reach(born, start, control))
  names(table)[2] <- "born"
  size <- if (is.null(control$closed[["class"]])) {
    integrate_class(own, table$n, table$born, control)
  } else {
    control$closed[["class"]](table$n, table$born)
  }
  table$size <- ifelse(table$n < table$born, 0, size)
  table
}

#' The mean field, from closed forms where there are any, and else in one integration
#' @inheritParams integrate_field
#' @return List: the `classes` and, if integrated, the `universal` classes left at each
#'   `n`; and the `spectrum`, with `size` running fastest.
#' @noRd
solve_field <- function(own, n, control, size = numeric()) {
  closed <- control$closed
  open <- if (is.null(closed$spectrum)) size else numeric()
  field <- if (is.null(closed$classes) || length(open) > 0) {
    integrate_field(own, n, control, open)
  } else {
    list(classes = closed$classes(n, control$start))
  }
  if (length(size) == 0) {
    return(field)
  }
  if (length(open) == 0) {
    field$spectrum <- closed$spectrum(rep(n, each = length(size)), rep(size, length(n)))
  }
  if (min(n) < control$start$n) {
    # Until it is complete, the first class is the whole genome.
    n <- rep(n, each = length(size))
    field$spectrum <- ifelse(n < control$start$n, size == n, field$spectrum)
  }
  field
}

#' Check the settings of a mean-field solution
#' @param own Environment: a model's declaration.
#' @inheritParams mean_field
#' @return List: the `start`, the `closed` forms to use, and the settings.
#' @noRd
field_control <- function(own, start = NULL, chi1 = NULL, method = "auto",
                          tolerance = 1e-9, max_steps = 1e5, ...) {
  if (...length() > 0) check_no_dots(...)
  closed <- own$closed
  if (!identical(method, "auto")) {
    check_choice(method, c("auto", "integrate"))
    if (is.null(closed$only)) closed <- NULL
  }
  if (!is.null(start)) closed$spectrum <- NULL
  list(
    start = if (is.null(start)) own$first_state else genome_state(own, start),
    chi1 = check_closure(chi1, own), closed = closed,
    tolerance = check_number(tolerance, 1e-12, 0.01),
    max_steps = check_number(max_steps, 1, 1e15)
  )
}

#' @param chi1 Any object.
#' @param own Environment: a model's declaration.
#' @return Number, `NA` for no closure.
#' @noRd
check_closure <- function(chi1, own) {
  if (is.null(chi1)) {
    return(NA_real_)
  }
  if (is.null(own$loss)) fail("{.arg chi1} is only for models with loss.")
  check_number(chi1, 0, 1)
}

#' Check genome sizes, which must not lie before a given start
#' @param n Any object.
#' @param start A `domainome` or `NULL`.
#' @param control List from `field_control()`.
#' @param arg String: the argument's name.
#' @return Double vector.
#' @noRd
check_reach <- function(n, start, control, arg = caller_arg(n)) {
  usual <- !missing(n) && is.numeric(n) && isTRUE(all(length(n) > 0, n >= 1, n <= 1e100))
  sizes <- as.double(if (usual) n else check_values(n, 1, 1e100, arg))
  if (!is.null(start) && min(sizes) < control$start$n) {
    fail("{.arg {arg}} must be at least {control$start$n}, the size of
          {.arg start}, not {min(sizes)}.")
  }
  sizes
}
