#' Seeds from R's generator, of 53 bits each
#' @param count Number of seeds.
#' @return Double vector.
#' @noRd
draw_seeds <- function(count) {
  floor(stats::runif(count) * 2^21) * 2^32 + floor(stats::runif(count) * 2^32)
}

#' The user's seed, or one from R's generator
#' @param seed Number or `NULL`.
#' @return Double.
#' @noRd
resolve_seed <- function(seed) {
  if (is.null(seed)) draw_seeds(1) else check_count(seed, -2^53, 2^53)
}

#' Run code on a seed of its own, leaving R's generator as it was
#' @param seed Number, or `NULL` to run on R's generator.
#' @param code Expression.
#' @return The value of `code`.
#' @noRd
with_seed <- function(seed, code) {
  if (is.null(seed)) {
    return(code)
  }
  withr::with_seed(
    resolve_seed(seed) %% .Machine$integer.max, code,
    .rng_kind = "Mersenne-Twister", .rng_normal_kind = "Inversion",
    .rng_sample_kind = "Rejection"
  )
}
