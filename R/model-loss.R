#' The Chinese restaurant process with loss of domains
#'
#' Two ways for a genome to lose domains. Below, `new` and `old` are the
#' probabilities of innovation and of duplication in a class of size \eqn{k}
#' under [crp()].
#'
#' | model | innovation | duplication | loss |
#' |---|---|---|---|
#' | uniform | `(1 - delta) new` | `(1 - delta) old` | `delta k / n` |
#' | weighted, `"duplication"` | `new` | `(1 - delta) old` | `delta old` |
#' | weighted, `"both"` | `(1 - L) new` | `(1 - L) old` | `delta old` |
#'
#' `L` is the total probability of loss. A genome that losses have emptied
#' starts again with an innovation.
#'
#' Uniform loss, the paper's model 1, has exactly the law of [crp()] at every
#' size, whatever `delta`. Weighted loss, its model 2, raises the exponent of the
#' number of classes, which turns linear above [critical_alpha()]. The paper's
#' equations follow from the default reading, and its prose describes the other;
#' see `vignette("models")`.
#' @inheritParams crp
#' @param delta Number from 0 to just under 1/2: the rate of loss.
#' @param rescale String: which moves give way to loss, `"duplication"` or
#'   `"both"`.
#' @inherit crp return
#' @family models
#' @examples
#' mean_field(crp_uniform_loss(0.32, 50, 0.2), 1e6)
#' mean_field(crp_weighted_loss(0.32, 50, 0.2), 1e6)
#' mean_field(crp_weighted_loss(0.32, 50, 0.2, rescale = "both"), 1e6)
#' @export
crp_uniform_loss <- function(alpha, theta, delta) {
  new_crp("crp_uniform_loss", alpha, theta, delta = check_delta(delta))
}

#' @rdname crp_uniform_loss
#' @export
crp_weighted_loss <- function(alpha, theta, delta, rescale = "duplication") {
  new_crp(
    "crp_weighted_loss", alpha, theta,
    delta = check_delta(delta),
    rescale = check_choice(rescale, c("duplication", "both"))
  )
}

#' @param delta Any object.
#' @return Double.
#' @noRd
check_delta <- function(delta) {
  delta <- check_number(delta, 0)
  if (delta >= 0.5) {
    fail(c(
      "{.arg delta} must be below 1/2, not {delta}.",
      i = "From 1/2 on, losses can match gains: the genome does not grow on
           average, and may never reach a given size."
    ))
  }
  delta
}
