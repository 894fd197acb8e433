#' A model of your own, in three formulas
#'
#' Defines your own model of genome growth. Give a formula for the *weight*, or relative
#' rate, of each kind of move: innovation (a new class, that is, a new gene or domain
#' family), duplication (one more copy in a class) and loss (one fewer). The probability
#' of a move is its weight divided by the sum of all weights. In an empty genome the
#' next move is always an innovation.
#'
#' Like the built-in models, yours can be simulated, solved with [mean_field()], fitted
#' with [fit_model()], tested, compared, plotted and saved. No compiler is needed, and
#' simulation is exact however the weights change as the genome grows. There are no
#' exact formulas for its averages or likelihood, and no [scaling_limit()]; use
#' [measure_scaling()] to estimate its exponents by simulation.
#' @section Formulas:
#' A formula may contain numbers, the names in `parameters`, `n` (the number of domains
#' in the genome), `classes` (the number of classes), the operators `+ - * / ^ %% %/%`,
#' and the functions `exp()`, `log()`, `sqrt()`, `abs()`, `floor()`, `min()` and
#' `max()`. Anything else is an error. Formulas are never run as R code, and cannot see
#' your variables. Each may have up to 2,000 operations, nested up to about a hundred
#' levels deep; a sum or a product of any length counts as one level.
#'
#' `duplication` and `loss` are the weights for a single class, and may also use `size`,
#' its number of copies. They must be linear in `size`, with the form
#' `g(n, classes) * (a * size + b)`. Here `g` is any expression in `n` and `classes`,
#' while `a` and `b` contain only numbers and parameters. Either `a` or `b` may be 0. A
#' weight that decreases with `size` slows simulation, in proportion to the number of
#' classes.
#' @section When a run stops:
#' * A simulation stops if a weight is negative or not finite, or if no move is
#'   possible. The error gives the state of the genome at that point.
#' * It also stops if losses keep the genome from reaching the size `n`, and says where
#'   the genome stayed. [simulate_path()] can still follow such a model.
#' * [mean_field()] treats `n` and `classes` as continuous. It needs weights that are
#'   smooth except at a few points, and gains that exceed losses at every size up to
#'   `n`.
#' @section Fitting:
#' `fit_model(x, model)` starts from the values in `parameters`. It stays between
#' `lower` and `upper`, and among values that give valid weights.
#'
#' Multiplying all weights by the same factor does not change the model, so a model
#' often has one parameter more than can be estimated. The fit then gives a warning that
#' names the parameters that the data cannot separate, and holds one of them at its
#' starting value. To choose that one yourself, use the argument `fixed` of
#' [fit_model()].
#' @param innovation,duplication,loss One-sided formulas: the weight of each move.
#'   `loss = NULL` gives a model without loss.
#' @param parameters Named numeric vector: the value of each parameter.
#' @param lower,upper Named numeric vectors, or `NULL`: bounds on some or all of the
#'   parameters.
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
