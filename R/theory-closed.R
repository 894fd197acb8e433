# Closed forms of the mean field without loss or a pool.

#' The rates of a model that founds classes at a constant rate
#' @param model A `domainome_model`.
#' @return List, or `NULL` for the CRP: `birth`, classes for each domain added,
#'   and `growth`, the power of `n` at which a class grows.
#' @noRd
linear_rates <- function(model) {
  switch(model$name,
    constant_innovation = list(birth = model$p_new, growth = 1 - model$p_new),
    barabasi_albert = list(birth = 1 / (2 * model$m), growth = 1 / 2)
  )
}

#' @param model A `domainome_model`.
#' @param n Numeric vector of genome sizes.
#' @param start List from `field_start()`.
#' @return Numeric vector: `F(n)`.
#' @noRd
closed_classes <- function(model, n, start) {
  added <- pmax(n - start$n, 0)
  rates <- linear_rates(model)
  if (!is.null(rates)) {
    return(start$classes + rates$birth * added)
  }
  alpha <- model$alpha
  growth <- log1p(added / (start$n + model$theta))
  if (alpha > 1e-100) growth <- expm1(alpha * growth) / alpha
  pmin(start$classes + (model$theta + alpha * start$classes) * growth, n)
}

#' The spectrum: each class's size is negative binomial, summed over its birth
#' @param model A `domainome_model`.
#' @param n,size Numeric vectors of one length.
#' @return Numeric vector: `F(j, n)`.
#' @noRd
closed_spectrum <- function(model, n, size) {
  m <- founders(model)
  rates <- linear_rates(model)
  if (identical(model$alpha, 1) || identical(model$p_new, 1)) {
    return(n * (size == 1))
  }
  if (is.null(rates)) {
    alpha <- model$alpha
    first <- stats::dnbinom(size - 1, 1 - alpha, mu = (1 - alpha) * (n - 1) /
                              (1 + model$theta))
    later <- (model$theta + alpha) * (n - 1) / (1 + model$theta) / size
    return(first * (1 + later))
  }
  n <- pmax(n, m)
  extra <- pmax(size - m, 0)
  stay <- (m / n)^rates$growth
  rho <- 1 / rates$growth
  later <- rates$birth * n * limit_shares(extra + m, m, 0, rho) *
    stats::pbeta(stay, m + rho, extra + 1, lower.tail = FALSE)
  (size >= m) * (stats::dnbinom(extra, m, stay) + later)
}

#' @param model A `domainome_model`.
#' @param n,born Numeric vectors of one length.
#' @return Numeric vector: `K_i(n)`.
#' @noRd
closed_class <- function(model, n, born) {
  rates <- linear_rates(model)
  if (is.null(rates)) {
    return(model$alpha + (1 - model$alpha) * (n + model$theta) / (born + model$theta))
  }
  m <- founders(model)
  m * (pmax(n, m) / pmax(born, m))^rates$growth
}

#' The limiting shares of the sizes, where classes only grow
#' @param size Numeric vector of class sizes.
#' @param smallest Number: the size of a new class.
#' @param alpha Number: the discount.
#' @param power Number: the growth rate of the classes' number over that of one
#'   class. The shares fall as `size^-(1 + power)`.
#' @return Numeric vector.
#' @noRd
limit_shares <- function(size, smallest, alpha, power) {
  beta <- function(size) lbeta(size - alpha, power + 1)
  (size >= smallest) * power / (power + smallest - alpha) *
    exp(beta(pmax(size, smallest)) - beta(smallest))
}
