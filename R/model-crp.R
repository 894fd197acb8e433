#' The Chinese restaurant process
#'
#' A genome grows one domain at a time. With \eqn{n} domains in \eqn{f} classes,
#' the next founds a class with probability
#' \eqn{(\theta + \alpha f) / (n + \theta)}, and joins a class of size \eqn{k}
#' with probability \eqn{(k - \alpha) / (n + \theta)}. The number of classes
#' grows as \eqn{n^\alpha}, or as \eqn{\theta \log n} at \eqn{\alpha = 0}.
#'
#' At `alpha = 1` every class is a singleton, and at `alpha = theta = 0` there
#' is one class.
#' @param alpha Number from 0 to 1: the discount.
#' @param theta Number above `-alpha`, or 0: the concentration. Other packages
#'   swap these two names.
#' @return A `domainome_model`, with `print()`, `coef()` and
#'   [simulate()][simulate.domainome_model] methods.
#' @family models
#' @examples
#' model <- crp(alpha = 0.32, theta = 50)
#' coef(model)
#' expected_classes(model, n = 5000)
#' @export
crp <- function(alpha, theta) new_crp("crp", alpha, theta)

#' Assemble a model of the CRP's family
#' @inheritParams crp
#' @inheritParams new_model
#' @return A `domainome_model`.
#' @noRd
new_crp <- function(name, alpha, theta, ...) {
  alpha <- check_number(alpha, 0, 1)
  theta <- check_number(theta, max = 1e100)
  if (theta <= -alpha && theta != 0) {
    fail("{.arg theta} must be above -{.arg alpha} ({-alpha}), not {theta}.")
  }
  new_model(name, alpha = alpha, theta = theta, ...)
}
