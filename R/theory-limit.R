#' Limits for large genomes
#'
#' What a model predicts as the genome size `n` goes to infinity. `scaling_limit()` says
#' how the number of classes (gene or domain families), \eqn{F(n)}, grows with `n`.
#' `limit_spectrum()` gives \eqn{\chi_j}, the fraction of classes that have \eqn{j}
#' copies. `critical_alpha()` says when [crp_weighted_loss()] makes the number of
#' classes proportional to `n`.
#'
#' Under weighted loss the limits depend on \eqn{\chi_1}, the fraction of classes with
#' one copy. Angelini et al. (2010) measure it in simulations. Here it is calculated, by
#' solving the balance equations for all class sizes together.
#' @param model A model, such as [crp_weighted_loss()], or a fit.
#' @param size Numeric vector of class sizes, in copies. Under weighted loss, results
#'   for sizes above a million are extrapolated along the power-law tail.
#' @param delta Numeric vector of rates of weighted loss. Above 0.4999 it may not be
#'   possible to compute the limit, which gives an error.
#' @param chi1 Number from 0 to 1, or `NULL`. For a model with loss: a value of
#'   \eqn{\chi_1} to use instead of the calculated one, as the paper does.
#' @inheritParams crp_weighted_loss
#' @return `scaling_limit()` gives a data frame of one row:
#' * `regime`: how the number of classes grows; `"saturating"` (it levels off),
#'   `"logarithmic"`, `"sublinear"` (as a power of `n` below 1) or `"linear"`.
#' * `exponent`: \eqn{F(n)} grows as this power of `n`.
#' * `chi1`: the fraction of classes that have one copy.
#' * `classes_per_domain`: the limit of \eqn{F(n) / n}.
#' * `tail_exponent`: for large classes, \eqn{\chi_j} is proportional to \eqn{j^{-z}},
#'   and this is \eqn{z}. It is `NA` if there is no power-law tail.
#'
#' `limit_spectrum()` gives a numeric vector: \eqn{\chi_j} for each `size`. In the
#' saturating and logarithmic regimes it is 0 for every size. At `alpha = 0` it is the
#' number of classes with \eqn{j} copies, \eqn{F(j, n)}, that settles, rather than their
#' fraction; for [crp()] it tends to \eqn{\theta / j}.
#'
#' `critical_alpha()` gives a numeric vector: for each `delta`, the discount `alpha`
#' above which growth is linear.
#'
#' None of the returned limits depends on the concentration `theta`, except that
#' `alpha = theta = 0` gives a single class.
#' @examples
#' scaling_limit(crp_weighted_loss(0.5, 50, 0.2))
#' scaling_limit(crp_specific(0.9, 32, infinite_pool(0.7)))
#' limit_spectrum(crp(0.32, 50), 1:5)
#' critical_alpha(c(0.1, 0.2, 0.3))
#' @order 1
#' @export
scaling_limit <- function(model, chi1 = NULL) {
  limit <- model_limit(check_model(model), chi1)
  regime <- if (limit$classes_per_domain > 0) {
    "linear"
  } else if (limit$exponent > 0) {
    "sublinear"
  } else if (identical(limit$tail_exponent, 1)) {
    "logarithmic"
  } else {
    "saturating"
  }
  data.frame(regime = regime, limit[names(limit) != "shares"])
}

#' @rdname scaling_limit
#' @order 2
#' @export
limit_spectrum <- function(model, size) {
  model_limit(check_model(model))$shares(check_counts(size))
}

#' @param model A `domainome_model`.
#' @param chi1 Any object.
#' @return List, from `new_limit()`.
#' @noRd
model_limit <- function(model, chi1 = NULL) {
  limit <- require_ability(model, "limit", "known limit", "measure_scaling")
  chi1 <- check_closure(chi1, declared(model))
  limit(chi1)
}

#' A limit; by default that of a bounded number of classes
#' @param exponent,chi1,classes_per_domain,tail_exponent Numbers, as in [scaling_limit()].
#' @param shares Function of class sizes, giving [limit_spectrum()].
#' @return List of the arguments.
#' @noRd
new_limit <- function(exponent = 0, chi1 = 0, classes_per_domain = 0,
                      tail_exponent = NA_real_,
                      shares = function(size) chi1 * (size == 1)) {
  list(
    exponent = exponent, chi1 = chi1, classes_per_domain = classes_per_domain,
    tail_exponent = tail_exponent, shares = shares
  )
}

#' Solve for a limit, from the model's table of moves
#' @param model A `domainome_model` whose table depends on `classes / n` alone.
#' @param chi1 Number, or `NA` to solve for it.
#' @param sublinear Logical: assume that regime, even if the exponent passes 1?
#' @return List, from `new_limit()`.
#' @noRd
solve_limit <- function(model, chi1 = NA_real_, sublinear = FALSE) {
  own <- declared(model)
  solve <- function(sizes) from_core(cpp_limit(own$fields, chi1, sizes, sublinear))
  limit <- solve(0)
  tail <- function(size) limit_shares(size, 1, limit$discount, limit$tail_exponent - 1)
  shares <- function(size) {
    if (limit$exponent == 0) {
      return(limit$chi1 * (size == 1))
    }
    if (is.null(own$loss)) {
      return(tail(size))
    }
    solved <- pmin(size, 1e6)
    solve(max(solved))$shares[solved] *
      ifelse(size > solved, tail(size) / pmax(tail(solved), 1e-300), 1)
  }
  new_limit(
    limit$exponent, limit$chi1, limit$classes_per_domain, limit$tail_exponent, shares
  )
}
