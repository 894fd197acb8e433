# OrthoFinder keeps the genes that are in no orthogroup in a table of their own. They
# are a genome's classes of one, so a fit needs both tables.

#' @inheritParams is_bare_roary
#' @return Logical.
#' @noRd
is_orthofinder <- function(words, source) {
  # Version 1 leaves the first header empty.
  numbered <- mentions(source, "[\r\n]\\W?(N[0-9]+\\.H)?OG[0-9]{7}\\W", 1e5)
  is_headed <- any(words %in% c("orthogroup", "hog"), words[1] == "" & numbered)
  "genetreeparentclade" %in% words ||
    is_headed && !is_cafe(source) && has_genomes_across(source)
}

#' @inheritParams note_pseudogenes
#' @return `part`, with which of the two tables it is.
#' @noRd
mark_orthofinder <- function(source, part) {
  if (grepl("^N[1-9][0-9]*\\.HOG", colnames(part$table)[1])) {
    note(source, "These orthogroups are for one node of the tree; genomes outside that
                  clade are empty.")
  }
  is_single <- all(Matrix::colSums(part$table$counts) == 1)
  c(part, orthofinder = if (is_single) "unassigned" else "groups")
}

#' Join a table of orthogroups with its unassigned genes, or say what one lacks
#' @param parts List from `name_parts()`.
#' @return `parts`.
#' @noRd
join_orthofinder <- function(parts) {
  role <- vapply(parts, function(part) part$orthofinder %||% "", "")
  for (at in which(role == "groups")) {
    is_mate <- function(other) setequal(parts[[other]]$genomes, parts[[at]]$genomes)
    for (mate in Find(is_mate, which(role == "unassigned"))) {
      parts[[at]] <- add_unassigned(parts[[at]], parts[[mate]])
      role[c(at, mate)] <- c("", "joined")
    }
  }
  lacks <- c(
    groups = "This table lacks the genes in no orthogroup, which are classes of one.
              OrthoFinder writes them in Orthogroups_UnassignedGenes.tsv.",
    unassigned = "These are the unassigned genes, without Orthogroups.GeneCount.tsv."
  )
  for (at in which(role %in% names(lacks))) {
    advice <- if (!parts[[at]]$is_listed) " Read both files, or their folder."
    parts[[at]]$notes <- c(parts[[at]]$notes, paste0(lacks[role[at]], advice))
  }
  parts[role != "joined"]
}

#' @param part,mate Lists from `name_parts()`: orthogroups, and their unassigned genes.
#' @return `part`, with both.
#' @noRd
add_unassigned <- function(part, mate) {
  groups <- part$table
  genes <- mate$table[rownames(groups), ]
  # A table that someone has joined already has these classes as they are here.
  known <- match(colnames(genes), colnames(groups))
  shared <- which(!is.na(known))
  if (any(genes[, shared]$counts != groups[, known[shared]]$counts)) {
    fail_in(mate, "its orthogroups, such as {excerpt(colnames(genes)[shared[1]])}, are in
                   the other table with other genes. The two are not from one run.")
  }
  genes <- genes[, is.na(known)]
  part$table <- new_domainome(
    cbind(groups$counts, genes$counts), groups$genomes,
    stack_tables(list(groups$classes, genes$classes))
  )
  added <- lapply(mate$genes, `[`, mate$genes$class %in% colnames(genes))
  if (!is.null(part$genes)) part$genes <- Map(c, part$genes, added)
  said <- sprintf("Added %s.", counted(ncol(genes), "unassigned gene"))
  replace(part, "notes", list(c(part$notes, said)))
}

#' OrthoFinder 2.4 to 3.0 writes a second set of orthogroups, which its makers prefer
#' @param folder String: one that is being read.
#' @param names Character vector: its files.
#' @return `NULL`.
#' @noRd
mention_hierarchical_groups <- function(folder, names) {
  run <- if (basename(folder) == "Orthogroups") dirname(folder) else
    file.path(folder, "..")
  path <- file.path(run, "Phylogenetic_Hierarchical_Orthogroups", "N0.tsv")
  if (any(grepl("^Orthogroups[.]", names, useBytes = TRUE)) && file.exists(path)) {
    inform(
      "OrthoFinder's makers prefer the orthogroups in {.file N0.tsv}, which come from the
       gene trees, to those read here.",
      code = sprintf("To read them: read_domainome(%s)", encodeString(path, quote = "\""))
    )
  }
}
