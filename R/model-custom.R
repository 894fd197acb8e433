#' A model of your own, in three formulas
#'
#' A variant of the duplication, innovation and loss process, given by the weights
#' of its moves. A move's probability is its weight over the sum of all weights,
#' and an empty genome always innovates. No compiler is needed, and sampling is
#' exact however the weights change.
#'
#' The model can be simulated, solved in [mean_field()], fitted with
#' [fit_model()], tested, compared, plotted and saved like any other. It has no
#' exact law or [scaling_limit()]; [measure_scaling()] measures its exponents.
#' @section Formulas:
#' A formula may hold numbers, the `parameters`, `n` (the genome's domains),
#' `classes` (their number), the operators `+ - * / ^ %% %/%`, and the functions
#' `exp()`, `log()`, `sqrt()`, `abs()`, `floor()`, `min()` and `max()`. Anything
#' else is refused. Formulas are never run as R code, and cannot see your
#' variables. One may have 2,000 operations, and about a hundred levels of them; a
#' sum or a product of any length is one level.
#'
#' `duplication` and `loss` are the weights of one class, and may use its `size`.
#' They must be linear in it, in the form `g(n, classes) * (a * size + b)`, where
#' `a` and `b` hold only numbers and parameters. Either may be 0. A weight that
#' falls with `size` makes simulation slower, in proportion to the classes.
#' @section When a run stops:
#' * A weight that is negative or not finite stops the run, with the state at
#'   which it was. So does a state with no possible move.
#' * If losses hold the genome short of `n`, the run stops and says where it
#'   stayed. [simulate_path()] can still follow such a model.
#' * The mean field takes `n` and `classes` as continuous. It needs weights that
#'   are smooth but for a few points, and gains that exceed losses all the way.
#' @section Fitting:
#' `fit_model(x, model)` starts from `parameters`, and keeps within `lower` and
#' `upper` and where the weights are valid. Multiplying all weights by one factor
#' changes nothing, so a model often has a parameter too many. The fit then
#' warns, names the parameters that the data cannot separate, and holds one of
#' them at its starting value. Choose that one yourself with `fixed`.
#' @param innovation,duplication,loss One-sided formulas. `loss = NULL` is a model
#'   without loss.
#' @param parameters Named numeric vector: the value of each parameter.
#' @param lower,upper Named numeric vectors, or `NULL`: bounds on any parameters.
#' @inherit crp return
#' @family models
#' @examples
#' karev <- custom_model(
#'   innovation = ~ nu, duplication = ~ lambda * (size + a), loss = ~ mu * (size + b),
#'   parameters = c(nu = 50, lambda = 1, a = -0.3, mu = 0.3, b = 0)
#' )
#' karev
#' genome_summary(simulate(karev, seed = 1, n = 5000))
#' mean_field(karev, n = 5000)
#'
#' # Innovation that slows as a stock of classes runs out.
#' stock <- custom_model(
#'   ~ nu * (1 - classes / total), ~ size - alpha,
#'   parameters = c(nu = 200, total = 2000, alpha = 0.3)
#' )
#' fit_model(superfamilies, stock, fixed = list(total = 2000))
#' @export
custom_model <- function(innovation, duplication, loss = NULL, parameters, lower = NULL,
                         upper = NULL) {
  formulas <- c(
    innovation = formula_text(innovation), duplication = formula_text(duplication),
    loss = if (!is.null(loss)) formula_text(loss)
  )
  new_custom(formulas, if (!missing(parameters)) parameters, lower, upper)
}

#' Check and assemble a custom model, which holds only text and numbers
#' @param formulas Named character vector.
#' @inheritParams custom_model
#' @return A `domainome_model`.
#' @noRd
new_custom <- function(formulas, parameters, lower, upper) {
  parameters <- check_named_numbers(parameters)
  names <- names(parameters)
  for (name in names[names != make.names(names) | names %in% reserved_names]) {
    fail(c(
      "{.val {name}} cannot name a parameter.",
      i = "A name must be syntactic, and not {.or {.val {reserved_names}}}."
    ))
  }
  translated(formulas, names)
  lower <- check_bounds(lower, names, -Inf)
  upper <- check_bounds(upper, names, Inf)
  for (name in names) check_number(parameters[[name]], lower[[name]], upper[[name]], name)
  new_model(
    "custom_model",
    formulas = formulas, parameters = parameters, lower = lower, upper = upper
  )
}

# The state, and the columns that stand beside parameters in tables.
reserved_names <- c("n", "classes", "size", "model", "status")

#' @param x Any object; `NULL` for no numbers.
#' @param arg String: the argument's name.
#' @return Named double vector.
#' @noRd
check_named_numbers <- function(x, arg = caller_arg(x)) {
  force(arg)
  if (rlang::is_bare_list(x) && all(lengths(x) == 1)) x <- unlist(lapply(x, unname))
  if (length(x) > 0 && (!is.numeric(x) || anyNA(x) || !rlang::is_dictionaryish(x))) {
    fail("{.arg {arg}} must be numbers that each have a name of their own, as in
          {.code c(a = 1, b = 2)}.")
  }
  rlang::set_names(as.double(x), as.character(names(x)))
}

#' @param bounds Any object.
#' @param names Character vector: the parameters.
#' @param default Number: the bound of those that are not named.
#' @param arg String: the argument's name.
#' @return Named double vector, with a bound for each parameter.
#' @noRd
check_bounds <- function(bounds, names, default, arg = caller_arg(bounds)) {
  given <- check_named_numbers(bounds, arg)
  for (name in setdiff(names(given), names)) {
    fail("{.arg {arg}} names {.val {name}}, which is not in {.arg parameters}.")
  }
  replace(rlang::set_names(rep(default, length(names)), names), names(given), given)
}

declare_custom_model <- function(model) {
  values <- model$parameters
  one <- function(value, lower, upper) {
    parameter(c(lower, upper), value, scale = if (value == 0) 1 else min(abs(value), 1))
  }
  fields <- function(code) {
    numbers <- replace(code$numbers, code$named, values[code$parameters])
    list(name = model$name, tokens = code$tokens, numbers = numbers)
  }
  new_declaration(
    model, "Custom model",
    parameters = Map(one, values, model$lower, model$upper), values = values,
    details = paste(names(model$formulas), "~", model$formulas),
    fields = fields(translated(model$formulas, names(values))),
    rebuild = function(changes) {
      values[names(changes)] <- unlist(changes)
      new_custom(model$formulas, values, model$lower, model$upper)
    },
    vetted = FALSE, loss = if ("loss" %in% names(model$formulas)) NA_real_
  )
}
