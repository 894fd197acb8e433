#' Read the genes behind the counts
#'
#' Reads files as [read_domainome()] does, and gives a row for each copy that it would
#' count. A protein with two domains of a class has two rows, and the fragments of one
#' gene share a row. With `gene_id`, `gene` is what that picks. A file that names no
#' genes, such as a table of counts, is an error; of OrthoFinder's folder,
#' `Orthogroups.tsv` is read, and of METABOLIC's lists of KOs the `.hits.txt`.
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
