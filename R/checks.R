# Checks of arguments. Each returns its argument in the form that the code uses.

#' Which numbers are whole, but for rounding error
#' @param x Numeric vector.
#' @return Logical vector, `FALSE` for missing and infinite values.
#' @noRd
is_whole <- function(x) {
  gap <- abs(x - round(x))
  is.finite(x) & (gap <= 1e-8 | gap <= 1e-15 * abs(x) & gap <= 0.01)
}

#' Check one finite number
#' @param x Any object.
#' @param min,max Numbers: the bounds, which are allowed.
#' @param arg String: the argument's name.
#' @return Double.
#' @noRd
check_number <- function(x, min = -Inf, max = Inf, arg = caller_arg(x)) {
  if (missing(x)) fail("{.arg {arg}} is missing, with no default.")
  if (!is.numeric(x) || length(x) != 1 || !is.finite(x)) {
    fail("{.arg {arg}} must be one finite number, not {describe(x)}.")
  }
  if (x < min || x > max) {
    fail("{.arg {arg}} must be {range_words(min, max)}, not {describe(x)}.")
  }
  as.double(x)
}

#' Check one or more finite numbers
#' @inheritParams check_number
#' @return `x`.
#' @noRd
check_values <- function(x, min, max, arg = caller_arg(x)) {
  if (missing(x)) fail("{.arg {arg}} is missing, with no default.")
  if (!is.numeric(x) || length(x) == 0) {
    fail("{.arg {arg}} must be one or more numbers, not {describe(x)}.")
  }
  for (i in which(!is.finite(x) | x < min | x > max)) {
    check_number(x[[i]], min, max, paste0(arg, "[", i, "]"))
  }
  x
}

#' Check one or more whole numbers
#' @inheritParams check_number
#' @return Double vector.
#' @noRd
check_counts <- function(x, min = 1, max = 2^53, arg = caller_arg(x)) {
  if (missing(x)) fail("{.arg {arg}} is missing, with no default.")
  if (!is.numeric(x) || length(x) == 0) {
    fail("{.arg {arg}} must be one or more whole numbers, not {describe(x)}.")
  }
  whole <- round(as.double(x))
  if (isTRUE(all(whole == x & x >= min & x <= max))) {
    return(whole)
  }
  bad <- which(!is_whole(x) | whole < min | whole > max)
  if (length(bad) > 0) {
    fail(c(
      "{.arg {arg}} must be whole and {range_words(min, max)},
       not {describe(x[[bad[1]]])}.",
      i = if (length(x) > 1) "That is element {bad[1]}."
    ))
  }
  whole
}

#' Check one whole number
#' @inheritParams check_number
#' @return Double.
#' @noRd
check_count <- function(x, min = 1, max = .Machine$integer.max,
                        arg = caller_arg(x)) {
  check_counts(check_number(x, arg = arg), min, max, arg)
}

#' Check a confidence level
#' @param level Any object.
#' @return Double.
#' @noRd
check_level <- function(level) {
  if (check_number(level) <= 0 || level >= 1) {
    fail("{.arg level} must lie between 0 and 1, not {describe(level)}.")
  }
  level
}

#' Check `TRUE` or `FALSE`
#' @inheritParams check_number
#' @return Logical.
#' @noRd
check_flag <- function(x, arg = caller_arg(x)) {
  if (!rlang::is_bool(x)) {
    fail("{.arg {arg}} must be TRUE or FALSE, not {describe(x)}.")
  }
  x
}

#' Check one string of several
#' @inheritParams check_number
#' @param choices Character vector.
#' @return String.
#' @noRd
check_choice <- function(x, choices, arg = caller_arg(x)) {
  if (!is.character(x) || length(x) != 1 || !x %in% choices) {
    fail(c(
      "{.arg {arg}} cannot be {describe(x)}.",
      i = "The choices are {.val {choices}}."
    ))
  }
  x
}

#' Check an object's class
#' @inheritParams check_number
#' @param class String.
#' @param what String: what the object should be, in words.
#' @return `x`.
#' @noRd
check_class <- function(x, class, what, arg = caller_arg(x)) {
  if (missing(x)) fail("{.arg {arg}} is missing, with no default.")
  if (!inherits(x, class)) {
    fail("{.arg {arg}} must be {what}, not {describe(x)}.")
  }
  x
}

#' Refuse arguments that a method does not know
#' @param ... Anything.
#' @return `NULL`.
#' @noRd
check_no_dots <- function(...) {
  if (...length() > 0) {
    name <- c(...names(), "")[1]
    if (!nzchar(name)) fail("There is one unnamed argument too many.")
    fail("There is no argument {.arg {name}} here.")
  }
}

#' Refuse a result that cannot fit in memory
#' @param bytes Number: the estimate.
#' @param advice String: how to ask for less.
#' @return `NULL`.
#' @noRd
check_memory <- function(bytes, advice) {
  limit <- getOption("domainome.max_bytes")
  if (is.null(limit) && bytes > 1e8) limit <- available_memory()
  if (bytes > (limit %||% Inf)) {
    fail(c(
      "This needs about {format_bytes(bytes)} of memory, and
       {format_bytes(limit)} is available.",
      i = "{advice}",
      i = "{.code options(domainome.max_bytes = )} sets the limit."
    ), class = "domainome_too_large")
  }
}

#' @param bytes Number.
#' @return String.
#' @noRd
format_bytes <- function(bytes) {
  format(structure(bytes, class = "object_size"), "auto", standard = "SI")
}

#' @param min,max Numbers.
#' @return String.
#' @noRd
range_words <- function(min, max) {
  if (max == Inf) {
    paste("at least", min)
  } else if (min == -Inf) {
    paste("at most", max)
  } else {
    paste("from", min, "to", max)
  }
}

#' Check one string or `NULL`
#' @inheritParams check_number
#' @return `x`.
#' @noRd
check_string <- function(x, arg = caller_arg(x)) {
  if (!is.null(x) && !rlang::is_string(x)) {
    fail("{.arg {arg}} must be one string, not {describe(x)}.")
  }
  x
}
