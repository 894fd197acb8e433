#' @param x A `SummarizedExperiment`, a `phyloseq` object or its `otu_table`.
#' @return A `domainome`.
#' @noRd
from_bioconductor <- function(x) {
  parts <- if (inherits(x, "SummarizedExperiment")) {
    experiment_parts(x)
  } else {
    phyloseq_parts(x)
  }
  genomes <- from_matrix(parts$counts, parts$in_rows)
  # Both kinds of object keep their metadata in the order of their counts.
  in_order <- function(info, margin) {
    names(info) <- make.unique(c(margin, names(info)))[-1]
    if (length(info) > 0) info
  }
  genomes$genomes <- add_info(genomes$genomes, in_order(parts$genomes, "genome"), "x")
  genomes$classes <- add_info(genomes$classes, in_order(parts$classes, "class"), "x")
  genomes
}

#' @param x A `SummarizedExperiment`.
#' @return List: `counts`, `in_rows`, and the data frames `genomes` and `classes`.
#' @noRd
experiment_parts <- function(x) {
  if (length(SummarizedExperiment::assays(x)) == 0) fail("{.arg x} has no assay.")
  assay <- match("counts", SummarizedExperiment::assayNames(x), nomatch = 1)
  counts <- SummarizedExperiment::assay(x, assay)
  as_table <- function(info) list2DF(as.list(info@listData), info@nrows)
  list(
    counts = if (methods::is(counts, "Matrix")) counts else as.matrix(counts),
    in_rows = FALSE,
    genomes = as_table(SummarizedExperiment::colData(x)),
    classes = as_table(SummarizedExperiment::rowData(x))
  )
}

#' @param x A `phyloseq` object or an `otu_table`.
#' @return List, as from `experiment_parts()`.
#' @noRd
phyloseq_parts <- function(x) {
  samples <- phyloseq::access(x, "sam_data")
  taxa <- phyloseq::access(x, "tax_table")
  list(
    counts = methods::as(phyloseq::otu_table(x), "matrix"),
    in_rows = !phyloseq::taxa_are_rows(x),
    genomes = if (!is.null(samples)) {
      methods::as(samples, "data.frame")[phyloseq::sample_names(x), , drop = FALSE]
    } else {
      data.frame()
    },
    classes = as.data.frame(taxa[phyloseq::taxa_names(x), , drop = FALSE])
  )
}
