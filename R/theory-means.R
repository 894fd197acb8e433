# A model's best theory for its means: exact, or else the mean field.

#' The mean number of classes
#' @param model A `domainome_model`.
#' @param n Numeric vector of sizes, which may be 0.
#' @return Numeric vector.
#' @noRd
mean_classes <- function(model, n) {
  sizes <- unique(c(1, n[n > 0]))
  means <- if (has_crp_law(model)) {
    expected_classes(model, sizes)$mean
  } else {
    mean_field(model, sizes)$classes
  }
  c(0, means)[match(n, c(0, sizes))]
}

#' The mean spectrum
#' @param model A `domainome_model`.
#' @param n,size Numeric vectors: genome sizes above 0, and class sizes.
#' @return Numeric matrix with a row for each `n`.
#' @noRd
mean_spectrum <- function(model, n, size) {
  theory <- if (has_crp_law(model)) expected_spectrum else mean_field_spectrum
  matrix(theory(model, n, size)$classes, length(n), byrow = TRUE)
}
