# What is to be fitted, and the range of each parameter.

#' Check what the user asks to fit
#' @inheritParams fit_model
#' @return List: `template` (a model with the fixed values and the settings),
#'   `fixed`, `free`, `method`, whether the pool is the data's, `own_pool`, and
#'   `stepped`, as in `expected_moments()`.
#' @noRd
fit_spec <- function(x, model = "crp", fixed = list(), method = "auto", pool = NULL,
                     candidates = NULL, rescale = NULL) {
  by_name <- !inherits(model, c("domainome_model", "domainome_fit"))
  template <- if (by_name) typical_model(check_choice(model, model_names())) else model
  template <- check_model(template)
  own <- declared(template)
  own_pool <- by_name && is.null(pool) && !is.null(own$from_data)
  settings <- Filter(Negate(is.null), list(
    pool = if (own_pool) own$from_data(x) else pool, candidates = candidates,
    rescale = rescale
  ))
  for (name in setdiff(names(settings), names(formals(template$name)))) {
    fail("{.arg {name}} does not apply to {.fn {template$name}}.")
  }
  fixed <- check_fixed(fixed, names(own$parameters))
  hidden <- names(Filter(function(one) !is.null(one$hidden), own$parameters))
  spec <- list(
    template = template, fixed = fixed,
    free = setdiff(names(own$parameters), c(names(fixed), hidden)),
    method = choose_method(method, template), own_pool = own_pool, stepped = TRUE
  )
  # A hidden parameter that nobody gave stands at the start of its range.
  values <- own$values
  if (by_name) values[hidden] <- -Inf
  values <- within_range(values[setdiff(names(values), names(fixed))], spec)
  spec$template <- update_model(template, c(values, fixed, settings))
  spec$fixed <- as.list(coef(spec$template)[names(fixed)])
  if (own$vetted) spec else hold_redundant(spec, x)
}

#' @param method Any object: the user's choice.
#' @param model A `domainome_model`.
#' @return String.
#' @noRd
choose_method <- function(method, model) {
  check_choice(method, c("auto", "likelihood", "moments", "classes"))
  if (method == "likelihood" && !has_exact_law(model)) {
    fail(c(
      "{.fn {model$name}} has no closed-form likelihood.",
      i = "Use {.code method = \"moments\"}."
    ))
  }
  if (method != "auto") method else c("moments", "likelihood")[1 + has_exact_law(model)]
}

#' The same specification for other genomes, which bring their own pool
#' @param spec List from `fit_spec()`.
#' @param x A `domainome`.
#' @return List.
#' @noRd
respecify <- function(spec, x) {
  if (spec$own_pool) {
    pool <- declared(spec$template)$from_data(x)
    spec$template <- update_model(spec$template, list(pool = pool))
  }
  spec
}

#' @param fixed Any object.
#' @param parameters Character vector: the model's parameters.
#' @return Named list.
#' @noRd
check_fixed <- function(fixed, parameters) {
  fixed <- as.list(fixed)
  if (length(fixed) > 0 && !rlang::is_dictionaryish(fixed)) {
    fail("{.arg fixed} must name each value once, as in
          {.code list(alpha = 0)}.")
  }
  unknown <- setdiff(names(fixed), parameters)
  if (length(unknown) > 0) {
    fail(c(
      "{.arg fixed} names {.val {unknown}}, which this model does not have.",
      i = "Its parameters are {.val {parameters}}."
    ))
  }
  Map(function(value, name) check_number(value, arg = name), fixed, names(fixed))
}

#' The values that a parameter may take, given the fixed ones
#' @param name String.
#' @param spec List from `fit_spec()`.
#' @return Numeric vector of the two ends, just inside where an end is open.
#' @noRd
parameter_range <- function(name, spec) {
  range <- declared(spec$template)$parameters[[name]]$range
  if (is.function(range)) range(spec$fixed, spec$method) else range
}

#' One entry of several parameters' declarations
#' @param names Character vector of parameters.
#' @param entry String: an argument of `parameter()` that is one value.
#' @param spec List from `fit_spec()`.
#' @return Named vector.
#' @noRd
parameter_entries <- function(names, entry, spec) {
  unlist(lapply(declared(spec$template)$parameters[names], `[[`, entry))
}

#' @param spec List from `fit_spec()`.
#' @return Character vector: the free parameters that are not whole.
#' @noRd
smooth_parameters <- function(spec) {
  spec$free[!as.logical(parameter_entries(spec$free, "whole", spec))]
}

#' Bring parameters within their ranges
#' @param values Named numeric vector.
#' @param spec List from `fit_spec()`.
#' @return Named numeric vector.
#' @noRd
within_range <- function(values, spec) {
  ranges <- vapply(names(values), parameter_range, numeric(2), spec)
  pmin(pmax(values, ranges[1, ]), ranges[2, ])
}

#' The model at some coefficients, or the nearest one if they are only a limit
#' @param spec List from `fit_spec()`.
#' @param coefficients Named numeric vector.
#' @return A `domainome_model`.
#' @noRd
model_at <- function(spec, coefficients) {
  own <- declared(spec$template)
  own$rebuild(own$nearest(as.list(coefficients)))
}
