#' Exact theory of the Chinese restaurant process
#'
#' Exact results for [crp()], with no simulation. `expected_classes()` says how many
#' classes (gene or domain families) a genome of a given size should have.
#' `expected_spectrum()` says how many of them should have a given number of copies.
#' `log_likelihood()` gives the log-probability of each genome in a table.
#'
#' The results are accurate to about ten digits (six for the variance) for any discount
#' `alpha` and concentration `theta`. The computing time grows as `log(n)`.
#' @param model A [crp()] or [crp_uniform_loss()] model, or a fit of one. At any given
#'   genome size, the two models give the same distribution of genomes.
#' @param n Numeric vector: genome sizes, in domains.
#' @param size Numeric vector: class sizes, in copies.
#' @param x A `domainome`.
#' @param labelled Logical. By default the probability is that of the genome's set of
#'   class sizes, given its `n`. If `TRUE`, the `n` domains are treated as
#'   distinguishable, and the probability is that of one particular way to divide them
#'   into classes of those sizes.
#' @return `expected_classes()` gives a data frame of `n` and the `mean` and `variance`
#'   of the number of classes. `expected_spectrum()` gives a data frame with a row for
#'   each `n` and `size`, and the mean number of `classes` of that size.
#'   `log_likelihood()` gives a numeric vector, named by genome.
#' @examples
#' model <- crp(0.32, 50)
#' expected_classes(model, n = c(5000, 1e12))
#' expected_spectrum(model, n = 5000, size = 1:3)
#' log_likelihood(model, superfamilies[1:3, ])
#' @export
expected_classes <- function(model, n) {
  law <- exact_law(model, "mean_field")
  n <- check_counts(n)
  data.frame(n = n, law$classes(n))
}

#' @rdname expected_classes
#' @export
expected_spectrum <- function(model, n, size) {
  law <- exact_law(model, "mean_field_spectrum")
  table <- size_grid(check_counts(n), check_counts(size))
  table$classes <- law$spectrum(table$n, table$size)
  table
}

#' @rdname expected_classes
#' @export
log_likelihood <- function(model, x, labelled = FALSE) {
  law <- exact_law(model, "compare_models")
  check_genomes(x)
  rlang::set_names(law$log_likelihood(x, check_flag(labelled)), rownames(x))
}

#' @param model Any object.
#' @param instead String: the function to name if it has no exact law.
#' @return List of functions, as `new_declaration()` describes for `exact`.
#' @noRd
exact_law <- function(model, instead) {
  require_ability(check_model(model), "exact", "exact result", instead)
}
