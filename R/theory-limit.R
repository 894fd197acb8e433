#' Limits for large genomes
#'
#' How the number of classes grows as `n` goes to infinity, what share
#' \eqn{\chi_j} of the classes has each size, and where weighted loss turns the
#' growth linear. Under weighted loss the paper measures \eqn{\chi_1} in
#' simulations; here it is solved for, from the balance of all sizes.
#' @param model A model, such as [crp_weighted_loss()], or a fit.
#' @param size Numeric vector of class sizes. Under weighted loss, sizes beyond a
#'   million follow the tail's power law.
#' @param delta Numeric vector of rates of weighted loss. Above 0.4999 the limit
#'   may be out of reach, which is an error.
#' @param chi1 Number from 0 to 1 for a model with loss, to use in place of the
#'   solved value, as the paper does; or `NULL`.
#' @inheritParams crp_weighted_loss
#' @return `scaling_limit()` gives a data frame of one row:
#' * `regime`: `"saturating"`, `"logarithmic"`, `"sublinear"` or `"linear"`.
#' * `exponent`: \eqn{F(n)} grows as this power of `n`.
#' * `chi1`: the share of singletons.
#' * `classes_per_domain`: the limit of \eqn{F(n) / n}.
#' * `tail_exponent`: \eqn{\chi_j} falls as \eqn{j} to minus this power; `NA` where
#'   there is no such tail.
#'
#' `limit_spectrum()` gives \eqn{\chi_j} for each size. It is 0 throughout in the
#' first two regimes; at `alpha = 0` it is \eqn{F(j, n)} itself that settles, at
#' \eqn{\theta / j} for the CRP. `critical_alpha()` gives, for each `delta`, the
#' discount `alpha` above which growth is linear. No limit depends on the
#' concentration `theta`.
#' @examples
#' scaling_limit(crp_weighted_loss(0.5, 50, 0.2))
#' scaling_limit(crp_specific(0.9, 32, infinite_pool(0.7)))
#' limit_spectrum(crp(0.32, 50), 1:5)
#' critical_alpha(c(0.1, 0.2, 0.3))
#' @export
scaling_limit <- function(model, chi1 = NULL) {
  model <- check_model(model)
  chi1 <- check_closure(chi1, model)
  limit <- closed_limit(model, !is.na(chi1)) %||% solve_limit(model, chi1)[1:4]
  regime <- if (limit$classes_per_domain > 0) {
    "linear"
  } else if (limit$exponent > 0) {
    "sublinear"
  } else if (identical(limit$tail_exponent, 1)) {
    "logarithmic"
  } else {
    "saturating"
  }
  data.frame(regime = regime, limit)
}

#' @rdname scaling_limit
#' @export
limit_spectrum <- function(model, size) {
  model <- check_model(model)
  size <- check_counts(size)
  limit <- scaling_limit(model)
  if (limit$exponent == 0 || is.na(limit$tail_exponent)) {
    return(limit$chi1 * (size == 1))
  }
  power <- limit$tail_exponent - 1
  shares <- function(size) {
    limit_shares(size, founders(model), model$alpha %||% 0, power)
  }
  if (model$name != "crp_weighted_loss") {
    return(shares(size))
  }
  solved <- pmin(size, 1e6)
  solve_limit(model, sizes = max(solved))$shares[solved] *
    ifelse(size > solved, shares(size) / pmax(shares(solved), 1e-300), 1)
}

#' @rdname scaling_limit
#' @export
critical_alpha <- function(delta, rescale = "duplication", chi1 = NULL) {
  vapply(check_values(delta, 0, Inf), function(delta) {
    model <- crp_weighted_loss(1, 1, delta, rescale)
    closure <- check_closure(chi1, model)
    excess <- function(alpha) {
      model$alpha <- alpha
      solve_limit(model, closure, sublinear = TRUE)$exponent - 1
    }
    if (excess(1) <= 0) 1 else stats::uniroot(excess, c(1e-12, 1), tol = 1e-13)$root
  }, numeric(1))
}

#' A limit that needs no solving
#' @param model A `domainome_model`.
#' @param closure Logical: is `chi1` given?
#' @return List of the columns of `scaling_limit()`, or `NULL`.
#' @noRd
closed_limit <- function(model, closure) {
  limit <- function(exponent, chi1, classes_per_domain, tail_exponent) {
    as.list(environment())[names(formals())]
  }
  rates <- linear_rates(model)
  if (saturates(model)) {
    limit(0, 0, 0, NA_real_)
  } else if (identical(model$alpha %||% model$p_new, 1)) {
    limit(1, 1, 1, NA_real_)
  } else if (!is.null(rates)) {
    power <- 1 / rates$growth
    limit(1, limit_shares(1, founders(model), 0, power), rates$birth, 1 + power)
  } else if (model$alpha == 0) {
    limit(0, 0, 0, 1)
  } else if (has_crp_law(model) && !closure) {
    limit(model$alpha, model$alpha, 0, 1 + model$alpha)
  }
}

#' @param model A `domainome_model`.
#' @return Logical: does the number of classes stay bounded?
#' @noRd
saturates <- function(model) {
  never_wins <- identical(model$pool$universal, 0) && model$candidates > 1 &&
    model$alpha < 1
  has_finite_pool(model) || never_wins || all(c(model$alpha, model$theta,
                                                model$p_new, model[["m"]]) == 0)
}

#' Solve for a limit, from the model's table of moves
#' @param model A `domainome_model` of the CRP's family.
#' @param chi1 Number, or `NA` to solve for it.
#' @param sizes Number of shares to give.
#' @param sublinear Logical: assume that regime, even if the exponent passes 1?
#' @return List: the columns of `scaling_limit()`, and `shares`.
#' @noRd
solve_limit <- function(model, chi1 = NA_real_, sizes = 0, sublinear = FALSE) {
  model$theta <- 0
  from_core(cpp_limit(model, chi1, sizes, sublinear))
}
