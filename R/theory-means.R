# A model's best theory for its means. Sizes may be 0, and may repeat.

#' The mean number of classes
#' @param model A `domainome_model`.
#' @param n Numeric vector of sizes.
#' @return Numeric vector.
#' @noRd
mean_classes <- function(model, n) {
  sizes <- unique(c(1, n[n > 0]))
  means <- expected_classes(model, sizes)$mean
  c(0, means)[match(n, c(0, sizes))]
}

#' The mean spectrum
#' @param model A `domainome_model`.
#' @param n,size Numeric vectors: genome sizes above 0, and class sizes.
#' @return Numeric matrix with a row for each `n`.
#' @noRd
mean_spectrum <- function(model, n, size) {
  matrix(expected_spectrum(model, n, size)$classes, length(n), byrow = TRUE)
}
