#' Summarise genomes, classes and class sizes
#'
#' Basic statistics of a table: how large each genome is, how widespread each class
#' (gene or domain family) is, and how many classes have one copy, two copies and so on.
#' @param x A `domainome`.
#' @return A data frame.
#' * `genome_summary()` has a row for each genome: `genome`, `n` (its total number of
#'   copies), `classes` (the number of classes present), `singletons` (classes with one
#'   copy), `largest` (the copies in its largest class), then the genomes' metadata.
#' * `class_summary()` has a row for each class, in the order of `x`: `class`,
#'   `occurrence` (the fraction of genomes that have it), `rank` (1 for the highest
#'   occurrence, with ties broken by `total`), `total` (its copies in all genomes), then
#'   the classes' metadata.
#' * `size_spectrum()` has a row for each class size found in each genome: `genome`,
#'   `size` (a number of copies) and `classes` (how many classes have that many copies).
#' @examples
#' head(genome_summary(superfamilies))
#' head(class_summary(cogs))
#' head(size_spectrum(superfamilies["Eco", ]))
#' @export
genome_summary <- function(x) {
  check_genomes(x)
  beside_names(x$genomes, as.data.frame(cpp_genome_totals(x$counts)))
}

#' @rdname genome_summary
#' @export
class_summary <- function(x) {
  check_genomes(x)
  present <- diff(x$counts@p)
  total <- Matrix::colSums(x$counts)
  beside_names(x$classes, list(
    occurrence = present / nrow(x),
    rank = order(order(-present, -total)),
    total = total
  ))
}

#' @rdname genome_summary
#' @export
size_spectrum <- function(x) {
  check_genomes(x)
  spectra <- cpp_spectra(x$counts)
  data.frame(genome = rownames(x)[spectra$row], spectra[c("size", "classes")])
}

#' Put statistics between a margin's names and its metadata
#' @param info Data frame whose first column holds names.
#' @param statistics Named list of columns.
#' @return Data frame. Metadata that shares a statistic's name gets a suffix.
#' @noRd
beside_names <- function(info, statistics) {
  table <- list2DF(c(info[1], statistics, info[-1]))
  names(table) <- make.unique(names(table))
  table
}

#' @param x A `domainome`.
#' @return Double vector: each genome's number of domains.
#' @noRd
genome_sizes <- function(x) {
  # Taken first, or an error in `x` would be rewrapped by S4 dispatch.
  counts <- x$counts
  Matrix::rowSums(counts)
}

#' Summaries of genomes, with the classes counted in bins of size
#' @param x A `domainome`.
#' @param edges Rising numeric vector: the largest size of each bin. One more
#'   bin holds the sizes above them.
#' @return List: the vectors `classes` and `largest`, and the matrix `bins` with
#'   a row for each genome.
#' @noRd
binned_summaries <- function(x, edges) as_summaries(cpp_binned_summaries(x$counts, edges))

#' @param table Numeric matrix from the core, with a row for each genome.
#' @return List, as from `binned_summaries()`.
#' @noRd
as_summaries <- function(table) {
  list(classes = table[, 1], largest = table[, 2], bins = table[, -(1:2), drop = FALSE])
}
