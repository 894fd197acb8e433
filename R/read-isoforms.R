# The hint about isoforms. Names alone cannot tell them from genes that are numbered along
# a contig, but isoforms share their classes.

# The hint is run on as many files as reach this size.
isoform_trial_bytes <- 2e7

#' Where names look like isoforms, try the `gene_id` that joins them, and note the result
#' @param parts List from `name_parts()`.
#' @param files Data frame from `list_files()`, with a row for each.
#' @param settings List: the arguments of `read_domainome()`.
#' @return `parts`.
#' @noRd
note_isoforms <- function(parts, files, settings) {
  first <- Position(function(part) !is.null(part$isoform), parts)
  if (is.na(first)) {
    return(parts)
  }
  isoform <- parts[[first]]$isoform
  pattern <- sprintf("^(.+)%s[0-9A-Z]+$", gsub(".", "[.]", isoform[2], fixed = TRUE))
  files <- files[union(first, seq_along(parts)), ]
  files$file <- normalizePath(files$path)
  size <- file.size(files$file)
  files <- files[cumsum(size) - size < isoform_trial_bytes, ]
  read <- function(...) {
    settings <- utils::modifyList(settings, list(...))
    try_quietly({
      found <- read_files(files, settings, function(share) NULL, 0)
      combine_parts(name_parts(found, files), settings)
    })
  }
  genes <- read(genes = TRUE)
  tally <- if (!is.null(genes)) tally_isoforms(genes, pattern)
  if (!any(tally$alike >= pmax(tally$unlike, 1))) {
    return(parts)
  }
  # A stray pair of names does not speak for a genome.
  harmed <- tally$genome[tally$unlike > pmax(tally$alike, tally$proteins / 100)]
  advice <- if (length(harmed) > 0) {
    sprintf("In %s such names are different genes, which `gene_id` must keep apart.",
            excerpt(harmed[1]))
  } else {
    sprintf(
      "`gene_id = \"%s\"` keeps one for each gene. %s gives %s, in place of %s.", pattern,
      if (nrow(files) == length(parts)) "It" else
        paste("On", nrow(files), "of the files it"),
      spell_totals(read(genes = FALSE, gene_id = pattern)), format_count(nrow(genes))
    )
  }
  said <- sprintf("Names such as %s look like isoforms, and each was counted. %s",
                  excerpt(isoform[1]), advice)
  parts[[first]]$notes <- c(said, parts[[first]]$notes)
  parts
}

#' @param genes Data frame from `read_genes()`.
#' @param pattern String: a `gene_id`.
#' @return Data frame: each `genome`, its `proteins`, and the numbers of further isoforms
#'   that share a class with their gene's first (`alike`), or do not (`unlike`).
#' @noRd
tally_isoforms <- function(genes, pattern) {
  protein <- pair_ids(genes$genome, genes$gene)
  stem <- pick_id(genes$gene, pattern)
  gene <- pair_ids(genes$genome, stem)
  is_further <- !is.na(stem) & protein != protein[match(gene, gene)]
  gene_class <- pair_ids(gene, genes$class)
  is_alike <- protein %in% protein[gene_class %in% gene_class[!is_further]]
  genomes <- unique(genes$genome)
  count <- function(is_counted) {
    at <- match(genes$genome[is_counted & !duplicated(protein)], genomes)
    tabulate(at, length(genomes))
  }
  new_table(genome = genomes, proteins = count(TRUE),
            alike = count(is_further & is_alike), unlike = count(is_further & !is_alike))
}
