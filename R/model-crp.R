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
crp <- function(alpha, theta) {
  alpha <- check_number(alpha, 0, 1)
  theta <- check_number(theta)
  if (theta <= -alpha && theta != 0) {
    fail("{.arg theta} must be above -{.arg alpha} ({-alpha}), not {theta}.")
  }
  new_model("crp", alpha = alpha, theta = theta)
}
