# From a custom model's formulas to what src/core/models/custom.h reads. They are taken
# apart as text, and never evaluated.

# The least and most arguments of everything that a formula may call.
formula_calls <- list(
  "(" = c(1, 1), "+" = 1:2, "-" = 1:2, "*" = c(2, 2), "/" = c(2, 2), "^" = c(2, 2),
  "%%" = c(2, 2), "%/%" = c(2, 2), exp = c(1, 1), log = c(1, 1), sqrt = c(1, 1),
  abs = c(1, 1), floor = c(1, 1), min = c(2, Inf), max = c(2, Inf)
)

#' @param formula Any object.
#' @param arg String: the argument's name.
#' @return String: its right-hand side, with numbers in full.
#' @noRd
formula_text <- function(formula, arg = caller_arg(formula)) {
  if (missing(formula)) fail("{.arg {arg}} is missing, with no default.")
  if (!rlang::is_formula(formula, lhs = FALSE)) {
    fail("{.arg {arg}} must be a one-sided formula, such as {.code ~ theta}, not
          {describe(formula)}.")
  }
  term <- formula[[2]]
  # R's own walks over a call are recursive, so its size is found level by level.
  level <- list(term)
  size <- 0
  while (length(level <- Filter(is.call, level)) > 0 && size <= most_operations) {
    size <- size + sum(pmax(lengths(level) - 2, 1))
    level <- unlist(lapply(level, as.list), FALSE)
  }
  if (size > most_operations) {
    fail("{.arg {arg}} has over {format_count(most_operations)} operations, the limit.")
  }
  again <- tryCatch(str2lang(deparse1(term)), error = function(error) NULL)
  if (identical(again, term)) deparse1(term) else deparse1(term, control = "digits17")
}

most_operations <- 2000

#' Translate formulas, or recall the last translation, which a fit asks for at each step
#' @param formulas Named character vector: `innovation`, `duplication` and any `loss`.
#' @param parameters Character vector of names.
#' @return List: the `tokens`, the `numbers` that they take, and the places `named` among
#'   those that stand for the `parameters`.
#' @noRd
translated <- function(formulas, parameters) {
  key <- list(formulas, parameters)
  if (!identical(key, the$translated$key)) {
    refuse <- function(error) fail("A formula is nested too deeply. Use fewer levels.")
    code <- tryCatch(translate(formulas, parameters), stackOverflowError = refuse)
    the$translated <- list(key = key, code = code)
  }
  the$translated$code
}

translate <- function(formulas, parameters) {
  terms <- Map(read_formula, formulas, names(formulas), list(parameters))
  for (name in setdiff(parameters, unlist(lapply(terms, all.vars)))) {
    fail("The parameter {.val {name}} is in no formula.")
  }
  parts <- c(
    terms["innovation"], class_weight(terms$duplication, "duplication"),
    class_weight(terms$loss %||% 0, "loss")
  )
  items <- do.call(c, unname(lapply(parts, postfix)))
  text <- vapply(items, as.character, "")
  named <- vapply(items, is.symbol, TRUE) & text %in% parameters
  number <- named | vapply(items, is.numeric, TRUE)
  list(
    tokens = ifelse(number, "number", text),
    numbers = as.double(replace(items, named, NA)[number]),
    named = which(named[number]), parameters = text[named]
  )
}

#' Parse a formula, and refuse whatever it may not hold
#' @param text String.
#' @param move String: the argument that it came from.
#' @param parameters Character vector of names.
#' @return A number, a name or a call, with only the operations that the core knows.
#' @noRd
read_formula <- function(text, move, parameters) {
  state <- c("n", "classes", if (move != "innovation") "size")
  read <- function(term) {
    if (is.call(term)) {
      name <- check_call(term, move)
      parts <- chain_parts(term)
      if (length(parts) > longest_chain) {
        return(in_halves(if (name == "*") "*" else "+", lapply(parts, read)))
      }
      return(basic_call(name, lapply(as.list(term)[-1], read)))
    }
    if (is.symbol(term) && !as.character(term) %in% c(state, parameters)) {
      fail(c(
        "{.arg {move}} cannot use {.code {as.character(term)}}.",
        i = "It may use {.code {state}}, and the names in {.arg parameters}."
      ))
    }
    if (!is.symbol(term) && !(is.numeric(term) && is.finite(term))) {
      fail("{.arg {move}} cannot hold {describe(term)}, which is not a finite number.")
    }
    term
  }
  read(tryCatch(str2lang(text), error = function(error) {
    fail("{.arg {move}} cannot hold {.code {text}}.")
  }))
}

#' @param term A call.
#' @inheritParams read_formula
#' @return String: the name of its function.
#' @noRd
check_call <- function(term, move) {
  name <- if (is.symbol(term[[1]])) as.character(term[[1]]) else deparse1(term[[1]])
  if (!name %in% names(formula_calls)) {
    fail(c(
      "{.arg {move}} cannot call {.code {name}}.",
      i = "It may call {.code {names(formula_calls)[-1]}}."
    ))
  }
  count <- formula_calls[[name]]
  arguments <- as.list(term)[-1]
  if (length(arguments) < count[1] || length(arguments) > count[2] ||
        !is.null(names(arguments)) || any(vapply(arguments, rlang::is_missing, NA))) {
    fail("{.arg {move}} cannot hold {.code {deparse1(term)}}: {.code {name}} takes
          {if (count[2] == Inf) 'at least '}{counted(count[1], 'unnamed argument')}.")
  }
  name
}

#' @param name String, from `formula_calls`.
#' @param arguments List.
#' @return The same value, with no brackets, signs or third arguments.
#' @noRd
basic_call <- function(name, arguments) {
  a <- arguments[[1]]
  if (length(arguments) == 1) {
    return(switch(name, "(" = , "+" = a, "-" = call("*", -1, a), call(name, a)))
  }
  if (length(arguments) > longest_chain) {
    return(in_halves(name, arguments))
  }
  Reduce(function(a, b) call(name, a, b), arguments)
}

# A longer sum, product, `min()` or `max()` is regrouped, to keep it shallow.
longest_chain <- 32

#' @param term A call.
#' @return List: the terms of a sum, with their signs, or the factors of a product.
#' @noRd
chain_parts <- function(term) {
  links <- if (rlang::is_call(term, "*")) "*" else c("+", "-")
  parts <- list()
  while (rlang::is_call(term, links, 2, ns = "") && is.null(names(term))) {
    is_taken <- rlang::is_call(term, "-")
    parts <- c(list(if (is_taken) call("-", term[[3]]) else term[[3]]), parts)
    term <- term[[2]]
  }
  c(list(term), parts)
}

#' @param name String: an associative operation.
#' @param parts List of its operands.
#' @return A call.
#' @noRd
in_halves <- function(name, parts) {
  if (length(parts) == 1) {
    return(parts[[1]])
  }
  half <- seq_len(length(parts) %/% 2)
  call(name, in_halves(name, parts[half]), in_halves(name, parts[-half]))
}

#' @param term From `read_formula()`.
#' @return List, in postfix order, of numbers, names and the strings of operations.
#' @noRd
postfix <- function(term) {
  if (!is.call(term)) {
    return(list(term))
  }
  c(do.call(c, lapply(as.list(term)[-1], postfix)), as.character(term[[1]]))
}

#' Write a class's weight as `factor(n, classes) * (slope * size + intercept)`
#' @param term From `read_formula()`.
#' @inheritParams read_formula
#' @return List of those three terms.
#' @noRd
class_weight <- function(term, move) {
  form <- linear_form(term, move)
  product <- function(factors) {
    if (length(factors) == 0) 1 else Reduce(function(a, b) call("*", a, b), factors)
  }
  factor <- product(form$above)
  if (length(form$below) > 0) factor <- call("/", factor, product(form$below))
  list(factor, form$slope %||% 0, form$intercept %||% 0)
}

#' @inheritParams class_weight
#' @return List: the factors `above` and `below` the line that depend on the state, and
#'   the `slope` and `intercept`, which do not and are `NULL` for 0.
#' @noRd
linear_form <- function(term, move) {
  has <- function(term, names) any(all.vars(term) %in% names)
  if (identical(term, quote(size))) {
    return(list(slope = 1))
  }
  if (!has(term, c("n", "classes", "size"))) {
    return(list(intercept = term))
  }
  name <- if (is.call(term)) as.character(term[[1]]) else ""
  if (!has(term, "size") && !name %in% c("*", "/")) {
    return(list(above = list(term), intercept = 1))
  }
  sized <- vapply(as.list(term)[-1], has, TRUE, "size")
  linear <- switch(name, "+" = , "-" = TRUE, "*" = !all(sized), "/" = !sized[2], FALSE)
  if (!linear) {
    fail("{.arg {move}} must be linear in {.code size}, and {.code {deparse1(term)}} is
          not.")
  }
  forms <- lapply(as.list(term)[-1], linear_form, move)
  if (name %in% c("+", "-")) {
    return(add_forms(name, forms[[1]], forms[[2]]) %||% fail(c(
      "{.arg {move}} must have the form {.code g(n, classes) * (a * size + b)}, with
       only parameters in {.code a} and {.code b}.",
      i = "The two sides of {.code {deparse1(term)}} depend on {.code n} or
           {.code classes} in different ways."
    )))
  }
  if (sized[2]) forms <- rev(forms)
  scale_form(name, forms[[1]], forms[[2]])
}

#' Combine two results of `linear_form()`
#' @param name String: the operator.
#' @param a,b Lists. To scale `a`, `b` must have no slope.
#' @return List; `NULL` for a sum whose terms have different factors.
#' @noRd
add_forms <- function(name, a, b) {
  factors <- function(form) {
    lapply(list(form$above, form$below), function(side) sort(vapply(side, deparse1, "")))
  }
  add <- function(a, b) if (is.null(b)) a else call(name, a %||% 0, b)
  if (identical(factors(a), factors(b))) {
    list(
      above = a$above, below = a$below,
      slope = add(a$slope, b$slope), intercept = add(a$intercept, b$intercept)
    )
  }
}

scale_form <- function(name, a, b) {
  scale <- function(part) if (!is.null(part)) call(name, part, b$intercept)
  list(
    above = c(a$above, if (name == "*") b$above else b$below),
    below = c(a$below, if (name == "*") b$below else b$above),
    slope = scale(a$slope), intercept = scale(a$intercept)
  )
}
