# The genome and the gene that a protein belongs to.

#' Check a regular expression that picks a part of a name
#' @inheritParams check_number
#' @return String or `NULL`.
#' @noRd
check_id_pattern <- function(x, arg = caller_arg(x)) {
  pattern <- check_string(x, arg) %||% "()"
  found <- tryCatch(regexpr(pattern, "", perl = TRUE), condition = function(condition) {
    fail("{.arg {arg}} is not a regular expression.")
  })
  groups <- length(attr(found, "capture.names"))
  if (groups != 1) {
    fail(c("{.arg {arg}} must have one group in brackets, not {groups}.",
           i = "{.val ^([^|]+)} picks {.val A} out of {.val A|p1}."))
  }
  x
}

#' @param names Character vector.
#' @param pattern String from `check_id_pattern()`.
#' @return Character vector: what its group picks; `NA` where that is nothing.
#' @noRd
pick_id <- function(names, pattern) {
  found <- regexpr(pattern, names, perl = TRUE)
  start <- c(attr(found, "capture.start"))
  ids <- substring(names, start, start + c(attr(found, "capture.length")) - 1)
  replace(ids, !nzchar(ids), NA)
}

#' Give each hit its genome, and keep one isoform of each gene
#' @inheritParams hits_part
#' @return `hits`. If it names `genomes`, each table has a `genome` that indexes them.
#'   `take_hits()` gives one such `table` with some of its `rows`, an integer vector.
#' @noRd
place_proteins <- function(source, plan, hits) {
  genome <- protein_genomes(source, plan, hits)
  gene <- kept_genes(source, hits, genome)
  hits$genomes <- if (length(genome) > 0) unique(genome)
  genome <- match(genome, hits$genomes)
  hits$tables <- lapply(hits$tables, function(table) {
    rows <- which(!is.na(gene[table$protein]))
    if (is.null(hits$genomes)) rows <- rows[order(table$class[rows], method = "radix")]
    table$genome <- if (length(genome) > 0) genome[table$protein]
    if (isTRUE(source$settings$genes)) table$gene <- gene[table$protein]
    take_hits(table, rows)
  })
  hits
}

take_hits <- function(table, rows) {
  by_row <- lengths(table) > 0 & names(table) != "unclassed"
  replace(table, by_row, lapply(table[by_row], `[`, rows))
}

#' @inheritParams hits_part
#' @return Character vector: each protein's genome; `NULL` if the file is one genome.
#' @noRd
protein_genomes <- function(source, plan, hits) {
  fits_all <- function(pattern) !anyNA(pick_id(hits$protein, pattern))
  pattern <- source$settings$genome_id %||% Find(fits_all, plan$genome_patterns)
  if (!is.null(pattern)) {
    genome <- pick_id(hits$protein, pattern)
    for (at in which(is.na(genome))) {
      fail_in(source, "{.arg genome_id} {.val {pattern}} finds no genome in the protein
                       {excerpt(hits$protein[at])}.")
    }
    return(genome)
  }
  if (!is.null(plan$fields$genome)) {
    is_lone <- isTRUE(plan$lone_is_file) && all(hits$genome == hits$genome[1])
    return(if (!is_lone) hits$genome)
  }
  if (all(plan$pooled, !source$is_named, length(hits$protein) > 0)) {
    fail_in(
      source, "it lists the members of clusters, such as {excerpt(hits$protein[1])}, and
               does not say which genome each is from.",
      hint = "Give {.arg genome_id}, a regular expression whose group picks the genome
              out of such a name. If all are from one genome, give its name in
              {.arg path}."
    )
  }
}

#' Each gene's longest isoform, or else the one with the most hits, or else the first
#' @inheritParams hits_part
#' @param genome Character vector or `NULL`: each protein's genome.
#' @return Character vector: each protein's gene, or `NA` if it does not count.
#' @noRd
kept_genes <- function(source, hits, genome) {
  pattern <- source$settings$gene_id
  proteins <- length(hits$protein)
  if (is.null(pattern) || proteins == 0) {
    return(hits$protein)
  }
  gene <- pick_id(hits$protein, pattern)
  if (all(is.na(gene))) {
    fail_in(source, "{.arg gene_id} {.val {pattern}} finds a gene in no protein, such as
                     {excerpt(hits$protein[1])}.")
  }
  if (anyNA(gene)) {
    note(source, "A protein that {.arg gene_id} does not match is a gene of its own.")
  }
  found <- tabulate(as.integer(unlist(lapply(hits$tables, `[[`, "protein"))), proteins)
  best_first <- order(-hits$length, -found)
  kept <- is.na(gene)
  kept[best_first[!duplicated(paste(genome, gene, sep = "\t")[best_first])]] <- TRUE
  drop_count(source, "further isoforms of a gene", sum(!kept))
  replace(ifelse(is.na(gene), hits$protein, gene), !kept, NA)
}

#' @param first,second Vectors of one length.
#' @return Integer vector: a number for each distinct pair, in order of appearance.
#' @noRd
pair_ids <- function(first, second) {
  code <- match(first, first) + as.double(length(first)) * match(second, second)
  match(code, unique(code))
}
