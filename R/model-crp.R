#' The Chinese restaurant process
#'
#' The simplest model of how a genome's domains (or genes) are divided among classes
#' (domain or gene families). The genome grows one domain at a time. Each new domain
#' either starts a new class, an *innovation*, or joins an existing one, a
#' *duplication*. Large classes get more duplications, and innovation becomes rarer as
#' the genome grows.
#'
#' In a genome of \eqn{n} domains in \eqn{f} classes, the next domain starts a new class
#' with probability \eqn{(\theta + \alpha f) / (n + \theta)}. It joins a given class of
#' \eqn{k} copies with probability \eqn{(k - \alpha) / (n + \theta)}. The number of
#' classes grows as \eqn{n^\alpha}, or as \eqn{\theta \log n} if \eqn{\alpha = 0}.
#'
#' At `alpha = 1` every class has a single copy. At `alpha = theta = 0` all domains are
#' in one class.
#' @param alpha Number from 0 to 1: the discount. The higher it is, the faster new
#'   classes keep appearing in a large genome.
#' @param theta Number above `-alpha`, or 0: the concentration. The higher it is, the
#'   faster new classes appear in a small genome. Other packages swap the names `alpha`
#'   and `theta`.
#' @return A `domainome_model`, with `print()`, `coef()` and
#'   [simulate()][simulate.domainome_model] methods.
#' @family models
#' @examples
#' model <- crp(alpha = 0.32, theta = 50)
#' coef(model)
#' expected_classes(model, n = 5000)
#' @export
crp <- function(alpha, theta) new_crp("crp", alpha, theta)

declare_crp <- function(model = crp(0.32, 50)) {
  new_declaration(
    model, "Chinese restaurant process", "CRP",
    parameters = crp_parameters(), nearest = nearest_crp, direct_reads = Inf,
    exact = crp_law(model), gains = crp_gains(model), closed = crp_field(model),
    limit = function(chi1) crp_limit(model, chi1, solved = FALSE),
    log_offset = if (model$alpha == 0) model$theta,
    on_tree = unclass(model)[c("alpha", "theta")]
  )
}

# The rest serves the variants of the CRP too.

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

#' @param ... Further parameters, named.
#' @return Named list, from `parameter()`. An open end of a range lies just inside.
#' @noRd
crp_parameters <- function(...) {
  gap <- 1e-9
  alpha <- function(fixed, method) {
    c(
      if (isTRUE(fixed$theta <= 0)) gap - fixed$theta else 0,
      if (method == "likelihood") 1 else 1 - 1e-6
    )
  }
  theta <- function(fixed, method) {
    if (method == "likelihood") c(gap - (fixed$alpha %||% 1), Inf) else c(0, 1e12)
  }
  list(
    alpha = parameter(alpha, c(0.1, 0.4, 0.7, 0.9)),
    theta = parameter(
      theta, function(mean) mean$classes * c(0.02, 0.08, 0.3, 1, 4), log = TRUE
    ),
    ...
  )
}

#' @param values Named list of estimates; `theta` may be `-alpha` or infinite.
#' @return Named list.
#' @noRd
nearest_crp <- function(values) {
  if (values$theta != 0) {
    values$theta <- min(max(values$theta, 1e-12 - values$alpha), 1e100)
  }
  values
}

#' Parts of the declaration of a model with `alpha` and `theta`
#' @param model A `domainome_model`.
#' @return List of functions, as `new_declaration()` describes for `exact`, `gains` and
#'   `closed`.
#' @noRd
crp_law <- function(model) {
  list(
    classes = function(n) {
      one <- rep(1, length(n))
      gained <- cpp_gained_classes(model, one, one, n)
      list(mean = 1 + unname(gained[, 1]), variance = unname(gained[, 2]))
    },
    spectrum = function(n, size) cpp_expected_spectrum(model, n, size),
    log_likelihood = function(x, labelled) cpp_log_likelihood(model, x$counts, labelled),
    estimator = crp_estimator
  )
}

crp_gains <- function(model) {
  # A beta-binomial share of the added domains falls outside the old classes, and
  # forms a CRP whose concentration is theta + alpha * classes.
  draw <- function(nsim, n, classes, m) {
    novelty <- model$theta + model$alpha * classes
    share <- stats::rbeta(nsim, novelty, n - model$alpha * classes)
    outside <- stats::rbinom(nsim, m, share)
    if (any(outside > 0)) {
      rest <- crp(model$alpha, min(novelty, 1e100))
      outside[outside > 0] <- draw_classes(rest, outside[outside > 0])
    }
    outside
  }
  list(
    moments = function(n, classes, m) cpp_gained_classes(model, n, classes, n + m),
    draw = draw
  )
}

crp_field <- function(model) {
  alpha <- model$alpha
  theta <- model$theta
  list(
    classes = function(n, start) {
      growth <- log1p(pmax(n - start$n, 0) / (start$n + theta))
      if (alpha > 1e-100) growth <- expm1(alpha * growth) / alpha
      pmin(start$classes + (theta + alpha * start$classes) * growth, n)
    },
    # Each class's size is negative binomial, summed over its birth.
    spectrum = function(n, size) {
      if (alpha == 1) {
        return(n * (size == 1))
      }
      age <- (n - 1) / (1 + theta)
      stats::dnbinom(size - 1, 1 - alpha, mu = (1 - alpha) * age) *
        (1 + (theta + alpha) * age / size)
    },
    class = function(n, born) alpha + (1 - alpha) * (n + theta) / (born + theta)
  )
}

#' The limit of a model with `alpha` and `theta`
#' @param model A `domainome_model`.
#' @param chi1 Number, or `NA` to solve for it.
#' @param solved Logical: does it differ from the CRP's, and so need solving?
#' @return List, from `new_limit()`.
#' @noRd
crp_limit <- function(model, chi1, solved = TRUE) {
  alpha <- model$alpha
  if (alpha == 0) {
    new_limit(tail_exponent = if (model$theta == 0) NA_real_ else 1)
  } else if (alpha == 1) {
    new_limit(1, 1, 1)
  } else if (solved) {
    solve_limit(without_theta(model), chi1)
  } else {
    shares <- function(size) limit_shares(size, 1, alpha, alpha)
    new_limit(alpha, alpha, 0, 1 + alpha, shares)
  }
}

#' @param model A `domainome_model`.
#' @return The model at `theta = 0`, whose table depends on `classes / n` alone.
#' @noRd
without_theta <- function(model) update_model(model, list(theta = 0))
