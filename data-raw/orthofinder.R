# Lays out the COGs of nine relatives of Escherichia coli as OrthoFinder lays out its
# results, in inst/extdata/orthofinder/, with their functional categories beside them.
# Needs Debian's cct, and domainome installed.
#
#   Rscript data-raw/orthofinder.R

library(domainome)
source(file.path("data-raw", "cog-release.R"))

species <- c(
  Eco = "Escherichia_coli", Sty = "Salmonella_enterica", Ype = "Yersinia_pestis",
  Buc = "Buchnera_aphidicola", Vch = "Vibrio_cholerae", Hin = "Haemophilus_influenzae",
  Pmu = "Pasteurella_multocida", Pae = "Pseudomonas_aeruginosa",
  Xfa = "Xylella_fastidiosa"
)
counts <- t(as.matrix(cogs[names(species), ]))
colnames(counts) <- species
total <- rowSums(counts)

#' @param ... Strings: the parts of a path inside the folder.
#' @return String: the path, whose own folder now exists.
place <- function(...) {
  path <- file.path("inst", "extdata", "orthofinder", ...)
  dir.create(dirname(path), recursive = TRUE, showWarnings = FALSE)
  path
}

#' @param table Matrix with a row for each class.
#' @param name String: the file's.
#' @return `NULL`.
write_groups <- function(table, name) {
  write.table(
    data.frame(Orthogroup = rownames(table), table), place("Orthogroups", name),
    sep = "\t", quote = FALSE, row.names = FALSE
  )
}

write_groups(cbind(counts, Total = total)[total > 1, ], "Orthogroups.GeneCount.tsv")
whog <- read_whog()
genes <- tapply(
  whog$protein,
  list(
    factor(whog$class, rownames(counts)), factor(whog$genome, names(species), species)
  ),
  toString, default = ""
)
write_groups(genes[total > 1, ], "Orthogroups.tsv")
write_groups(genes[total == 1, ], "Orthogroups_UnassignedGenes.tsv")

functions <- c(
  A = "RNA processing", B = "Chromatin", C = "Energy", D = "Cell division",
  E = "Amino acid metabolism", F = "Nucleotide metabolism", G = "Carbohydrate metabolism",
  H = "Coenzyme metabolism", I = "Lipid metabolism", J = "Translation",
  K = "Transcription", L = "Replication and repair", M = "Cell envelope", N = "Motility",
  O = "Protein turnover and chaperones", P = "Inorganic ions",
  Q = "Secondary metabolites",
  R = "General function only", S = "Unknown function", T = "Signal transduction",
  U = "Secretion", V = "Defence", W = "Extracellular structures", Y = "Nuclear structure",
  Z = "Cytoskeleton"
)
codes <- strsplit(class_summary(cogs)$category[total > 0], "")
write.table(
  data.frame(
    class = rep(rownames(counts)[total > 0], lengths(codes)),
    term = functions[unlist(codes)]
  ),
  place("functions.tsv"), sep = "\t", quote = FALSE, row.names = FALSE
)

tree <- ape::keep.tip(prokaryote_tree, names(species))
tree$tip.label <- unname(species[tree$tip.label])
tree$node.label <- NULL
ape::write.tree(tree, place("Species_Tree", "SpeciesTree_rooted.txt"), digits = 5)
