# Invents a pangenome of 30 strains, and writes it to inst/extdata/panaroo/ in the layouts
# of Panaroo and CheckM2. No real genome is behind it. Needs ape.
#
#   Rscript data-raw/panaroo.R

set.seed(11)
folder <- file.path("inst", "extdata", "panaroo")
strains <- sprintf("sim%02d", 1:30)

# Six lineages of five strains. The last two, which are sisters, live in pigs.
lineages <- vapply(split(strains, rep(1:6, each = 5)), function(members) {
  lineage <- ape::rtree(5, tip.label = members, br = stats::runif, min = 0.03, max = 0.25)
  sub(";", "", ape::write.tree(lineage))
}, "")
tree <- ape::read.tree(text = do.call(sprintf, c(
  "((%s:0.6,(%s:0.4,%s:0.5):0.2):0.2,(%s:0.7,(%s:0.4,%s:0.5):0.3):0.1);",
  as.list(lineages)
)))
hosts <- rep(c("human", "chicken", "human", "chicken", "pig", "pig"), each = 5)
hosts[c(2, 13)] <- "chicken"

#' Gain and lose genes along the tree
#' @param gain,loss Numeric vectors: each gene's rates.
#' @param origin Integer vector: the node at which each gene is first present, or 0.
#' @return Logical matrix of genes by strains.
evolve <- function(gain, loss, origin) {
  present <- outer(origin, seq_len(max(tree$edge)), `==`)
  for (edge in seq_len(nrow(tree$edge))) {
    ends <- tree$edge[edge, ]
    share <- gain / (gain + loss)
    memory <- exp(-(gain + loss) * tree$edge.length[edge])
    chance <- share + (present[, ends[1]] - share) * memory
    present[, ends[2]] <- present[, ends[2]] | stats::runif(length(origin)) < chance
  }
  present[, match(strains, tree$tip.label), drop = FALSE]
}

root <- length(strains) + 1
core <- evolve(0, 0.001, rep(root, 650))
share <- stats::rbeta(200, 0.8, 1.2)
speed <- stats::rlnorm(200, 0, 0.7)
shell <- evolve(speed * share, speed * (1 - share), root * (stats::runif(200) < share))
# Each of these arrives once, and most are soon lost.
cloud <- evolve(
  0, stats::rlnorm(750, 0.5, 0.7),
  sample(tree$edge[, 2], 750, replace = TRUE, prob = tree$edge.length)
)
genes <- rbind(core, shell, cloud)
rownames(genes) <- paste0("group_", sample(nrow(genes)))

# The ancestor of the pigs' strains took up an island of twelve genes, and one strain
# lost it again.
island <- matrix(
  hosts == "pig" & strains != "sim28", 12, 30, byrow = TRUE,
  dimnames = list(paste0("isl", LETTERS[1:12]))
)
genes <- rbind(genes, island)

completeness <- replace(rep(1, 30), c(4, 9, 17, 19), c(0.86, 0.92, 0.81, 0.9))
genes <- genes & stats::runif(length(genes)) < completeness[col(genes)]
genes <- genes[order(-rowSums(genes))[seq_len(sum(rowSums(genes) > 0))], ]
colnames(genes) <- strains

#' @param name String: a file's.
#' @param ... Its columns.
#' @return `NULL`.
write_tsv <- function(name, ...) {
  utils::write.table(
    data.frame(..., check.names = FALSE), file.path(folder, name),
    sep = "\t", quote = FALSE, row.names = FALSE
  )
}

dir.create(folder, showWarnings = FALSE)
write_tsv("gene_presence_absence.Rtab", Gene = rownames(genes), genes + 0)
write_tsv("simulated_hosts.tsv", genome = strains, host = hosts)
write_tsv(
  "quality_report.tsv", Name = strains,
  Completeness = sprintf("%.1f", 100 * completeness),
  Contamination = "0.0", Completeness_Model_Used = "Neural Network (Specific Model)",
  Translation_Table_Used = 11, Total_Coding_Sequences = colSums(genes),
  Additional_Notes = "Simulated"
)
tree$edge.length <- tree$edge.length / 100
ape::write.tree(tree, file.path(folder, "simulated_tree.nwk"), digits = 4)
