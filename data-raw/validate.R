# Measures the superfamily assignments against SUPERFAMILY's own, on two
# proteomes that InterProScan has annotated.
#
#   Rscript data-raw/validate.R ASTRAL FOLDER FASTA1 TSV1 FASTA2 TSV2
#
# FOLDER is the one that data-raw/superfamilies.R kept. The proteomes are
# searched with the profiles of its last round, so they do not alter the table.

search <- new.env()
source(file.path("data-raw", "domain-search.R"), search)

#' @param fasta String: a FASTA file.
#' @return Number of residues.
residues <- function(fasta) {
  sum(nchar(grep("^>", readLines(fasta), value = TRUE, invert = TRUE)))
}

#' Both sets of domains in one proteome
#' @param fasta,interproscan Strings: the proteome and its annotation.
#' @param astral,folder Strings.
#' @return List of data frames: `ours`, `theirs`, and `pairs`, which joins each of
#'   ours to the one of theirs that it overlaps best, if any.
annotate <- function(fasta, interproscan, astral, folder) {
  hits <- search$search_domains(
    file.path(folder, "genomes", "tmp", "latest", "profile_1"), fasta,
    file.path(folder, basename(fasta))
  )
  # An E-value grows with the database, so put it on the scale of the table's.
  hits$evalue <- hits$evalue *
    residues(file.path(folder, "proteins.faa")) / residues(fasta)
  ours <- search$assign_domains(hits, astral)

  fields <- strsplit(readLines(interproscan, warn = FALSE), "\t")
  fields <- t(vapply(fields, `[`, character(5), c(1, 4, 5, 7, 8)))
  fields <- fields[toupper(fields[, 2]) == "SUPERFAMILY", ]
  theirs <- data.frame(
    protein = fields[, 1], id = fields[, 3],
    from = as.integer(fields[, 4]), to = as.integer(fields[, 5])
  )
  pairs <- merge(ours, theirs)
  shared <- pmin(pairs$end, pairs$to) - pmax(pairs$start, pairs$from) + 1
  spanned <- pmax(pairs$end, pairs$to) - pmin(pairs$start, pairs$from) + 1
  pairs <- pairs[order(-shared / spanned)[seq_len(sum(shared > 0))], ]
  pairs <- pairs[!duplicated(pairs[names(ours)]), ]
  list(ours = ours, theirs = theirs, pairs = pairs)
}

#' Score one proteome, matching the two sets' identifiers on the other
#' @param scored,other Lists from `annotate()`.
#' @return Data frame of one row.
score <- function(scored, other) {
  usual_id <- tapply(other$pairs$id, other$pairs$class, function(id) {
    names(which.max(table(id)))
  })
  data.frame(
    proteins_found = mean(unique(scored$theirs$protein) %in% scored$ours$protein),
    agreement = mean(usual_id[scored$pairs$class] == scored$pairs$id, na.rm = TRUE),
    n_ratio = nrow(scored$ours) / nrow(scored$theirs),
    classes_ratio = length(unique(scored$ours$class)) /
      length(unique(scored$theirs$id))
  )
}

arguments <- commandArgs(trailingOnly = TRUE)
if (length(arguments) != 6) stop("Give six paths; see the top of this script.")
first <- annotate(arguments[3], arguments[4], arguments[1], arguments[2])
second <- annotate(arguments[5], arguments[6], arguments[1], arguments[2])
print(rbind(score(first, second), score(second, first)), digits = 3)
