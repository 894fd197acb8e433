# What is to be fitted, and the range of each parameter.

#' Check what the user asks to fit
#' @inheritParams fit_model
#' @return List: `template` (a model with the fixed values and the settings),
#'   `fixed`, `free` and `method`.
#' @noRd
fit_spec <- function(x, model, fixed) {
  kind <- model_kinds[[check_choice(model, "crp")]]
  fixed <- check_fixed(fixed, kind$parameters)
  trial <- list(alpha = 1, theta = 1)
  trial[names(fixed)] <- fixed
  template <- do.call(model, trial[kind$parameters])
  list(
    template = template, fixed = as.list(coef(template)[names(fixed)]),
    free = setdiff(kind$parameters, names(fixed)), method = "likelihood"
  )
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
#' @param fixed Named list.
#' @return Numeric vector of the two ends, just inside where an end is open.
#' @noRd
parameter_range <- function(name, fixed) {
  gap <- 1e-9
  switch(name,
    alpha = c(if (isTRUE(fixed$theta <= 0)) gap - fixed$theta else 0, 1),
    theta = c(gap - (fixed$alpha %||% 1), Inf)
  )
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
