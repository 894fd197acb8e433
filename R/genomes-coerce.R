#' Make a table of genomes
#'
#' Turns a matrix, a data frame or another R object into a `domainome`, the table that
#' the package's functions work on. It holds the number of copies of each class in each
#' genome. A *class* is a gene family, an orthogroup or a family of protein domains.
#'
#' Real and simulated genomes are stored in the same way, so every summary, plot and fit
#' accepts both. Only non-zero counts are stored.
#'
#' A count within rounding error of a whole number is rounded to it. A fraction, a
#' negative number or a missing value gives an error that names the genome and the
#' class.
#' @section Data frames:
#' A data frame is read as *long* (one row for each genome and class) if it has the
#' columns `genome`, `class` and `count`. It is also long if it has just two columns of
#' text, the genome and then the class, with or without a third column of counts.
#' Without counts, each row is one copy. Rows with the same genome and class are added
#' up. Factor levels that no row uses are kept, as empty genomes or classes.
#'
#' Any other data frame is read as *wide* (laid out like a matrix). The names of its
#' rows are taken from a column called `genome` (`class` if genomes are in columns),
#' `name` or `id`; failing that, from the first column of text; and failing that, from
#' the row names. Other columns of text become metadata.
#' @param x The counts, as one of:
#'   * a numeric matrix, a table or a sparse `Matrix`;
#'   * a wide or long data frame;
#'   * a numeric vector, with the number of copies of each class in one genome;
#'   * a list of such vectors, whose classes are matched by name, or by position if they
#'     have no names;
#'   * a `SummarizedExperiment` (its assay `counts`, or else its first assay) or a
#'     `phyloseq` object. The samples are the genomes, and the metadata is kept.
#' @param genomes String: whether a matrix or a wide data frame has its genomes in
#'   `"rows"` or in `"columns"`.
#' @param genome_info,class_info Data frames of metadata, or `NULL`. Their rows are
#'   matched by a column `genome` (or `class`). Without that column, they must be in the
#'   same order as the genomes (or classes) of `x`.
#' @return A `domainome`; see [domainome-methods].
#' @examples
#' as_domainome(c(kinase = 12, helicase = 3, globin = 1))
#'
#' wide <- data.frame(strain = c("K-12", "Sakai"), a = c(4, 6), b = c(0, 1))
#' as_domainome(wide, genome_info = data.frame(pathogen = c(FALSE, TRUE)))
#' @export
as_domainome <- function(x, genomes = "rows", genome_info = NULL,
                         class_info = NULL) {
  if (missing(x)) fail("{.arg x} is missing, with no default.")
  in_rows <- check_choice(genomes, c("rows", "columns")) == "rows"
  x <- coerce_genomes(x, in_rows)
  x$genomes <- add_info(x$genomes, genome_info)
  x$classes <- add_info(x$classes, class_info)
  x
}

#' @param x Any object.
#' @param in_rows Logical: are genomes in rows?
#' @return A `domainome`.
#' @noRd
coerce_genomes <- function(x, in_rows) {
  if (inherits(x, "domainome")) {
    x
  } else if (is.data.frame(x)) {
    from_data_frame(x, in_rows)
  } else if (inherits(x, c("SummarizedExperiment", "phyloseq", "otu_table"))) {
    from_bioconductor(x)
  } else if (is.matrix(x) || methods::is(x, "Matrix")) {
    from_matrix(x, in_rows)
  } else if (is_size_vector(x)) {
    from_vectors(list(x))
  } else if (rlang::is_bare_list(x)) {
    from_vectors(x)
  } else {
    fail("{.arg x} must be a matrix, a data frame, a vector of class sizes or a
          list of such vectors, not {describe(x)}.")
  }
}

#' @param x Any object.
#' @return Logical.
#' @noRd
is_size_vector <- function(x) is.numeric(x) && length(dim(x)) <= 1

#' @param x A matrix or a `Matrix`.
#' @param in_rows Logical: are genomes in rows?
#' @return A `domainome`.
#' @noRd
from_matrix <- function(x, in_rows) {
  if (is.matrix(x)) {
    if (!is.numeric(x) && !is.logical(x)) {
      fail("{.arg x} must hold numbers, not values of type {typeof(x)}.")
    }
    x <- unclass(x)
  } else if (!isTRUE(methods::validObject(x, test = TRUE, complete = TRUE))) {
    fail("{.arg x} is not a valid {.cls {class(x)}}.")
  }
  names <- dimnames(x)
  # Through "generalMatrix" first, or near symmetry would be taken for symmetry.
  for (form in c("generalMatrix", "CsparseMatrix", "dMatrix")) {
    x <- methods::as(x, form)
  }
  if (in_rows) {
    validated_domainome(x, names[[1]], names[[2]])
  } else {
    validated_domainome(Matrix::t(x), names[[2]], names[[1]])
  }
}

#' @param x List of numeric vectors.
#' @return A `domainome`.
#' @noRd
from_vectors <- function(x) {
  for (i in which(!vapply(x, is_size_vector, logical(1)))) {
    fail("Element {i} of {.arg x} must be a vector of class sizes, not
          {describe(x[[i]])}.")
  }
  names <- lapply(x, names)
  class <- NULL
  column <- sequence(lengths(x))
  if (any(lengths(names) > 0)) {
    if (any(lengths(names) != lengths(x))) {
      fail("Either all vectors in {.arg x} name their classes, or none does.")
    }
    names <- unlist(lapply(names, check_names, "class"), use.names = FALSE)
    class <- unique(names)
    column <- match(names, class)
  }
  counts <- Matrix::sparseMatrix(
    i = rep(seq_along(x), lengths(x)), j = column,
    x = as.double(unlist(lapply(x, as.double))),
    dims = c(length(x), max(column, 0))
  )
  validated_domainome(counts, names(x), class)
}
