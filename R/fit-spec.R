# What is to be fitted, and the range of each parameter.

# Where each parameter stands until it is estimated or fixed.
placeholders <- list(alpha = 1, theta = 1, delta = 0, p_new = 0.5, m = 1)

#' Check what the user asks to fit
#' @inheritParams fit_model
#' @return List: `template` (a model with the fixed values and the settings),
#'   `fixed`, `free`, `method`, and whether the pool is the data's, `own_pool`.
#' @noRd
fit_spec <- function(x, model = "crp", fixed = list(), method = "auto", pool = NULL,
                     candidates = NULL, rescale = NULL) {
  parameters <- model_kinds[[check_choice(model, names(model_kinds))]]$parameters
  fixed <- check_fixed(fixed, parameters)
  arguments <- placeholders[parameters]
  arguments[names(fixed)] <- fixed
  own_pool <- model == "crp_specific" && is.null(pool)
  settings <- Filter(Negate(is.null), list(
    pool = if (own_pool) class_pool(x) else pool, candidates = candidates,
    rescale = rescale
  ))
  for (name in setdiff(names(settings), names(formals(model)))) {
    fail("{.arg {name}} does not apply to {.fn {model}}.")
  }
  template <- do.call(model, c(arguments, settings))
  unknowable <- if (model == "crp_uniform_loss") "delta"
  list(
    template = template, fixed = as.list(coef(template)[names(fixed)]),
    free = setdiff(parameters, c(names(fixed), unknowable)),
    method = choose_method(method, template), own_pool = own_pool
  )
}

#' @param method Any object: the user's choice.
#' @param model A `domainome_model`.
#' @return String.
#' @noRd
choose_method <- function(method, model) {
  check_choice(method, c("auto", "likelihood", "moments", "classes"))
  if (method == "likelihood" && !has_crp_law(model)) {
    fail(c(
      "{.fn {model$name}} has no closed likelihood.",
      i = "Use {.code method = \"moments\"}."
    ))
  }
  if (method != "auto") method else if (has_crp_law(model)) "likelihood" else "moments"
}

#' The same specification for other genomes, which bring their own pool
#' @param spec List from `fit_spec()`.
#' @param x A `domainome`.
#' @return List.
#' @noRd
respecify <- function(spec, x) {
  if (spec$own_pool) spec$template$pool <- class_pool(x)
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
  fixed
}

#' The values that a parameter may take, given the fixed ones
#' @param name String.
#' @param spec List from `fit_spec()`.
#' @return Numeric vector of the two ends, just inside where an end is open.
#' @noRd
parameter_range <- function(name, spec) {
  gap <- 1e-9
  exact <- spec$method == "likelihood"
  switch(name,
    alpha = c(
      if (isTRUE(spec$fixed$theta <= 0)) gap - spec$fixed$theta else 0,
      if (exact) 1 else 1 - 1e-6
    ),
    theta = if (exact) c(gap - (spec$fixed$alpha %||% 1), Inf) else c(0, 1e12),
    delta = c(0, 0.49),
    p_new = c(0, 1),
    m = c(1, .Machine$integer.max)
  )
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
  values <- as.list(coefficients)
  if (!is.null(values$theta) && values$theta != 0) {
    values$theta <- min(max(values$theta, 1e-12 - values$alpha), 1e100)
  }
  update_model(spec$template, values)
}
