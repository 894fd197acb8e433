# What the benchmarks of pangenomes share.

#' The large table of Staphylococcus aureus, cut to the genomes that its tree has
#'
#' DOMAINOME_AUREUS names a folder with gene_presence_absence.csv.gz and iqtree.contree,
#' from the repository joaoordine/saureus_global_crosscomparison.
#' @return List of the table `x` and its `tree`, or `NULL` without that folder.
aureus_table <- function() {
  folder <- Sys.getenv("DOMAINOME_AUREUS")
  if (nzchar(folder)) {
    suppressWarnings(classes = "domainome_no_copies", suppressMessages({
      x <- domainome::read_domainome(file.path(folder, "gene_presence_absence.csv.gz"))
      tree <- domainome::read_tree(file.path(folder, "iqtree.contree"))
    }))
    list(x = x[rownames(x) %in% tree$tip.label, ], tree = tree)
  }
}
