# Matching the names in a file of terms to the genes, or classes, of `read_genes()`.

#' @param genes Any object: the user's argument.
#' @return List: a data frame of the distinct `genes`, with `genome` and `gene`; one of
#'   `members`, with a `class` and the row of its `gene`; which names are `unclear`,
#'   because genomes use them for genes of different classes; and all that are `known`.
#' @noRd
index_genes <- function(genes) {
  if (!is.data.frame(genes) || !all(c("class", "gene") %in% names(genes))) {
    fail("{.arg genes} must be a data frame from {.fn read_genes}, with the columns
          {.field class}, {.field genome} and {.field gene}, not {describe(genes)}.")
  }
  genes <- genes[!is.na(genes$gene) & !is.na(genes$class), ]
  if (nrow(genes) == 0) fail("{.arg genes} names no gene.")
  gene <- as.character(genes$gene)
  class <- as.character(genes$class)
  genome <- rep_len(as.character(genes[["genome"]] %||% ""), length(gene))
  id <- pair_ids(genome, gene)
  is_first <- !duplicated(id)
  once <- !duplicated(pair_ids(id, class))
  name <- match(gene, gene)
  pair <- pair_ids(name, class)[once]
  is_odd <- tabulate(pair)[pair] != tabulate(name[is_first])[name[once]]
  list(
    genes = new_table(genome = genome[is_first], gene = gene[is_first]),
    members = new_table(class = class[once], gene = id[once]),
    unclear = unique(gene[once][is_odd]),
    known = list(genes = union(gene, first_words(gene)), classes = unique(class))
  )
}

#' @param x,table Vectors.
#' @return List: the positions in `x` and in `table` of every pair of equal values.
#' @noRd
equal_pairs <- function(x, table) {
  first <- match(table, table)
  count <- tabulate(first, length(table))
  at <- match(x, table)
  x <- which(!is.na(at))
  at <- at[x]
  from <- (cumsum(count) - count + 1L)[at]
  list(x = rep(x, count[at]), table = order(first)[sequence(count[at], from)])
}

#' OrthoFinder may keep a FASTA header's description, where other programs cut it off
#' @param names Character vector.
#' @return Character vector: each up to its first space.
#' @noRd
first_words <- function(names) sub("(?s) .*", "", names, perl = TRUE)

#' Genes' names without what databases and OrthoFinder put around them, or change
#' @param names Character vector.
#' @return Character vector.
#' @noRd
bare_genes <- function(names) {
  names <- sub("^(?:sp|tr)\\|([^|]+)\\|.*", "\\1", names, perl = TRUE)
  names <- sub("^(?:gene|transcript|rna|cds)[:_-](?=[A-Za-z])", "", names, perl = TRUE)
  # STRING puts a taxon's number, or an uploaded proteome's, before each name.
  names <- sub("^(?:[0-9]+|STRG[0-9A-Z]+)\\.(?=[A-Za-z])", "", names, perl = TRUE)
  names <- sub(kegg_gene, "", names, perl = TRUE)
  names <- sub("^([A-Z]P_[0-9]+|ENS[A-Z]+[0-9]+)\\.[0-9]+$", "\\1", names, perl = TRUE)
  chartr(":,()", "____", names)
}

#' Match the entries of a file to genes, by their surest names first
#'
#' An entry or a gene that has found its match takes no part in later rounds.
#' @param rounds List of data frames: an `entry`, a `name` for it, and its `owner`. A name
#'   that several owners claim is ambiguous.
#' @param genes Character vector: the names to find.
#' @return List: each match's `entry` and `gene`, and the `ambiguous` names.
#' @noRd
match_rounds <- function(rounds, genes) {
  found <- list(entry = integer(), gene = integer(), ambiguous = character())
  for (spell in c(identity, bare_genes, first_words)) {
    spelt <- spell(genes)
    # Bare names must still tell the genes apart.
    spelt[spelt %in% spelt[duplicated(spelt) & !duplicated(genes)]] <- NA
    for (round in rounds) {
      round <- round[!round$entry %in% found$entry, ]
      name <- spell(round$name)
      open <- replace(spelt, c(found$gene, which(genes %in% found$ambiguous)), NA)
      claims <- name[!duplicated(pair_ids(name, round$owner))]
      is_shared <- open %in% claims[duplicated(claims)]
      pairs <- equal_pairs(name, replace(open, is_shared, NA))
      found <- Map(c, found, list(round$entry[pairs$x], pairs$table, genes[is_shared]))
    }
    if (all(rounds[[1]]$entry %in% found$entry)) break
  }
  found
}

#' @param keys Character vector: the entries of a file, without repeats.
#' @param aliases List of data frames from `read_cells()`: symbols, then synonyms.
#' @return List of rounds, for `match_rounds()`. Entries with one symbol are one gene.
#' @noRd
name_rounds <- function(keys, aliases) {
  symbols <- aliases[1][[1]]
  owner <- if (!is.null(symbols)) symbols$cell[match(keys, symbols$key)] else keys
  owner[is.na(owner)] <- keys[is.na(owner)]
  tables <- c(list(list(key = keys, cell = keys)), Filter(length, aliases))
  lapply(tables, function(table) {
    entry <- match(table$key, keys)
    once <- !is.na(entry) & !duplicated(pair_ids(entry, table$cell))
    new_table(entry = entry[once], name = table$cell[once], owner = owner[entry[once]])
  })
}

#' Give genes the cells of a file
#' @inheritParams cell_genomes
#' @return `part`, with the `links` and `denials` of each `gene` to a `cell`; the number
#'   of its `entries`, and of those `matched`; the `ambiguous` names; the `genomes` that
#'   it was held to; and whether it `is_stray`, matching almost nothing.
#' @noRd
match_genes <- function(part, index) {
  genes <- index$genes
  genomes <- cell_genomes(part, index)
  found <- lapply(unique(genomes), function(genome) {
    cells <- part$cells[genomes == genome, ]
    keys <- unique(cells$key)
    rows <- which(genes$genome == genome | genome == "")
    found <- match_rounds(name_rounds(keys, part$aliases), genes$gene[rows])
    gene <- rows[found$gene]
    is_unclear <- genome == "" & genes$gene[gene] %in% index$unclear
    unclear <- unique(genes$gene[gene[is_unclear]])
    if (length(unclear) > 0.1 * length(unique(found$entry))) fail_unclear(part, unclear)
    key <- keys[found$entry[!is_unclear]]
    link <- function(cells) {
      pairs <- equal_pairs(as.character(cells$key), key)
      new_table(gene = gene[!is_unclear][pairs$table],
                cell = as.character(cells$cell)[pairs$x])
    }
    list(links = link(cells), denials = link(part$denied), entries = length(keys),
         matched = length(unique(key)), ambiguous = c(found$ambiguous, unclear))
  })
  gather <- function(name, join) do.call(join, lapply(found, `[[`, name))
  joins <- list(links = rbind, denials = rbind, entries = sum, matched = sum,
                ambiguous = c)
  part[names(joins)] <- Map(gather, names(joins), joins)
  genome <- match(genes$genome, genes$genome)
  covered <- tabulate(genome[unique(part$links$gene)], nrow(genes))[genome] /
    tabulate(genome)[genome]
  part$is_stray <- max(part$matched / part$entries, covered) < least_matched
  part$genomes <- setdiff(genomes, "")
  part
}

# A file must match this share of its own names, or of the other side's.
least_matched <- 0.05

#' @param names Character vector.
#' @return Character vector: accessions without KEGG's prefix or Pfam's version.
#' @noRd
bare_classes <- function(names) {
  sub("^(?|ko:(K[0-9]{5})|(PF[0-9]{5})\\.[0-9]+)$", "\\1", names, perl = TRUE)
}

#' Give classes the cells of a file
#' @inheritParams settle_about
#' @return `part`, as from `match_genes()`, whose `links` have a `class` for a `gene`.
#' @noRd
match_classes <- function(part, index) {
  known <- unique(index$members$class)
  class <- part$cells$key
  class <- ifelse(class %in% known, class, bare_classes(class))
  part$links <- new_table(class = class, cell = part$cells$cell)
  part$entries <- length(unique(class))
  part$matched <- sum(known %in% class)
  part$is_stray <- !is.null(index) &&
    part$matched < least_matched * min(part$entries, length(known))
  part
}
