#' Assemble a model
#' @param name String: the constructor's name.
#' @param ... The constructor's arguments, checked.
#' @return A `domainome_model`.
#' @noRd
new_model <- function(name, ...) {
  structure(list(name = name, ...), class = "domainome_model")
}

#' What the package knows of each model, by its constructor's name
#'
#' `parameters` are what `coef()` gives and a fit may estimate. A model with
#' `crp_law` has the CRP's law at any one size.
#' @param name String, or `NULL` for all models.
#' @return List: `make`, `title`, `label`, `parameters`, `crp_law`.
#' @noRd
model_kind <- function(name = NULL) {
  kind <- function(make, title, label, parameters, crp_law = FALSE) {
    list(
      make = make, title = title, label = label, parameters = parameters,
      crp_law = crp_law
    )
  }
  kinds <- list(
    crp = kind(
      crp, "Chinese restaurant process", "CRP", c("alpha", "theta"), TRUE
    )
  )
  if (is.null(name)) kinds else kinds[[name]]
}

#' Make a model again with some arguments changed, checking them all
#' @param model A `domainome_model`.
#' @param changes Named list or numeric vector.
#' @return A `domainome_model`.
#' @noRd
update_model <- function(model, changes = list()) {
  arguments <- unclass(model)[-1]
  arguments[names(changes)] <- as.list(changes)
  do.call(model_kind(model$name)$make, arguments)
}

#' Check a model, or take it from a fit
#' @param model Any object.
#' @param arg String: the argument's name.
#' @return A `domainome_model`.
#' @noRd
check_model <- function(model, arg = caller_arg(model)) {
  check_class(
    model, c("domainome_model", "domainome_fit"),
    "a model, such as crp(0.3, 50), or a fit", arg
  )
  update_model(if (inherits(model, "domainome_fit")) model$model else model)
}

#' @param values Named numeric vector.
#' @param digits Number of significant digits.
#' @return String, as in "alpha = 0.3, theta = 50".
#' @noRd
format_parameters <- function(values, digits = 6) {
  paste(names(values), "=", signif(values, digits), collapse = ", ")
}

#' @export
coef.domainome_model <- function(object, ...) {
  unlist(unclass(object)[model_kind(object$name)$parameters])
}

#' @export
format.domainome_model <- function(x, ...) {
  paste0(model_kind(x$name)$title, ": ", format_parameters(coef(x)))
}

#' @export
print.domainome_model <- function(x, ...) {
  say(
    paste("<model>", format(x)),
    "Next: simulate(model, n = 5000), plot_classes(superfamilies, model)"
  )
  invisible(x)
}
