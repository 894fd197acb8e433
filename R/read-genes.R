#' Read the genes behind the counts
#'
#' Lists which genes belong to each class (gene or domain family) in each genome. It
#' reads files as [read_domainome()] does, but gives a row for each copy instead of
#' counting the copies.
#'
#' A protein with two domains of the same class has two rows, and the fragments of one
#' gene share a row. With `gene_id`, the column `gene` holds the part of the protein's
#' name that the pattern extracts.
#'
#' A file without gene names, such as a table of counts, gives an error. From an
#' OrthoFinder folder, the file `Orthogroups.tsv` is read. From METABOLIC's lists of
#' KOs, the `.hits.txt` files are read.
#' @inheritParams read_domainome
#' @param ... Further arguments of [read_domainome()].
#' @return A data frame: `class`, `genome`, `gene`.
#' @examples
#' head(read_genes(system.file("extdata", "interproscan", package = "domainome")))
#' @export
read_genes <- function(path, ...) {
  arguments <- `body<-`(read_domainome, value = quote(environment()))
  read_with(arguments(path, ...), genes = TRUE)
}

#' @inheritParams bind_hits
#' @return Data frame, as from `read_genes()`.
#' @noRd
bind_genes <- function(parts, tables) {
  genes <- Map(function(part, table) {
    if (isTRUE(part$lacks_genes)) {
      fail_in(part, "it names no genes ({part$title}).",
              hint = "Read a file that does, or give {.code protein} in {.arg columns}.")
    }
    genome <- table$genome %||% rep(1L, length(table$gene))
    if (!is.null(part$genes)) genome <- match(part$genes$genome, rownames(part$table))
    replace(part$genes %||% table, "genome", list(part$genomes[genome]))
  }, parts, tables)
  gather <- function(name) as.character(unlist(lapply(genes, `[[`, name)))
  gene <- gather("gene")
  data.frame(class = gather("class"), genome = gather("genome"),
             gene = replace(gene, gene == "NA", NA))
}
