# The kinds of terms, and cutting cells into them.

# A Perl regular expression for each kind, and what is put before its match. Where a file
# has several kinds, the earliest is taken.
term_kinds <- list(
  GO = c("(?i)\\bGO[:_]\\K[0-9]{7}\\b", "GO:"),
  pathway = c(paste0(
    "(\\bko|\\bmap|path:[a-z]+|KEGG: ?|",
    # An organism's code, or no prefix, only at the start or after another pathway.
    "(^|(?<=[0-9][,;|])|(?<=[0-9][,;] ))([a-z]{3,4})?(?=0))\\K[0-9]{5}\\b"
  ), "map"),
  module = c("(?<![A-Za-z0-9])M[0-9]{5}\\b", ""),
  KO = c("\\bK[0-9]{5}\\b", ""),
  MetaCyc = c("MetaCyc: ?\\K[^|,\" ]+", ""),
  Reactome = c("\\b(R-[A-Z]{3}-|REACT_)[0-9]+|^[A-Z]{3}-[0-9]+$", ""),
  InterPro = c("\\bIPR[0-9]{6}\\b", ""),
  Pfam = c("\\bPF[0-9]{5}\\b", ""),
  EC = c("(?<![\\w.])[1-7](\\.([0-9]+|-)){2}\\.(n?[0-9]+|-)(?![\\w.])", "EC:"),
  category = c("[A-Z](?=[A-Z, ]*$)", ""),
  text = c("(?s).+", "")
)

# The kinds that are sets of genes or classes, and never classes themselves.
set_kinds <- c("GO", "pathway", "module", "Reactome")

#' eggNOG-mapper 3 writes a pathway as `00010`, and STRING one of Reactome's as `HSA-1`.
#' Only a format or a header can show that such a cell holds terms.
#' @param cells Character vector.
#' @return `cells`, with those empty.
#' @noRd
without_bare <- function(cells) {
  replace(cells, grepl("^(0[0-9]{4}\\b|[A-Z]{3}-[0-9]+$)", cells, perl = TRUE), "")
}

# Headers for each kind, which `database` may give too.
kind_headers <- c(
  GO = "go(s|terms?|ids?)?|geneontology(go|ids)?", pathway = "(kegg)?pathways?|kegg",
  module = "(kegg)?modules?", KO = "(kegg)?kos?", MetaCyc = "metacyc",
  Reactome = "reactome", InterPro = "interpro|ipr", Pfam = "pfams?", EC = "ec(number)?",
  category = "(cog)?(functional)?cat(egory|egories)?|cog|bestogcat"
)

cog_categories <- c(
  A = "RNA processing and modification", B = "Chromatin structure and dynamics",
  C = "Energy production and conversion",
  D = "Cell cycle control, cell division, chromosome partitioning",
  E = "Amino acid transport and metabolism", F = "Nucleotide transport and metabolism",
  G = "Carbohydrate transport and metabolism", H = "Coenzyme transport and metabolism",
  I = "Lipid transport and metabolism",
  J = "Translation, ribosomal structure and biogenesis", K = "Transcription",
  L = "Replication, recombination and repair",
  M = "Cell wall/membrane/envelope biogenesis", N = "Cell motility",
  O = "Posttranslational modification, protein turnover, chaperones",
  P = "Inorganic ion transport and metabolism",
  Q = "Secondary metabolites biosynthesis, transport and catabolism",
  R = "General function prediction only", S = "Function unknown",
  T = "Signal transduction mechanisms",
  U = "Intracellular trafficking, secretion, and vesicular transport",
  V = "Defense mechanisms", W = "Extracellular structures",
  X = "Mobilome: prophages, transposons", Y = "Nuclear structure", Z = "Cytoskeleton"
)

#' @param database String or `NULL`: the user's word.
#' @return String or `NULL`: the kind that it names, or else itself.
#' @noRd
asked_kind <- function(database) {
  if (!is.null(database)) c(kind_named(plain_words(database)), database)[1]
}

#' @param word String, as from `plain_words()`.
#' @return Character vector: the kind that has this header, if any does.
#' @noRd
kind_named <- function(word) {
  names(which(vapply(kind_headers, matches_word, NA, words = word)))
}

#' @param plan List from `term_plan()`.
#' @param kind String.
#' @return Character vector, as in `term_kinds`: how that file spells such terms.
#' @noRd
kind_spelling <- function(plan, kind) {
  term_kinds[[if (kind %in% plan$worded) "text" else kind]]
}

#' Cut cells into terms
#' @param cells Character vector, without repeats.
#' @param names Character vector: the names of each cell's terms, parted by `;`.
#' @param spelling Character vector, as in `term_kinds`.
#' @return List: each `term`, its `name` or `NA`, and a sparse matrix of which cell `has`
#'   which.
#' @noRd
cut_terms <- function(cells, names, spelling) {
  found <- gregexpr(spelling[1], cells, perl = TRUE)
  start <- unlist(found)
  end <- start + unlist(lapply(found, attr, "match.length")) - 1
  cell <- rep(seq_along(cells), lengths(found))[start > 0]
  text <- substring(cells[cell], start[start > 0], end[start > 0])
  if (identical(spelling, term_kinds$Reactome)) text <- unite_reactome(text)
  term <- unique(text)
  column <- match(text, term)
  name <- rep(NA_character_, length(term))
  count <- tabulate(cell, length(cells))
  names <- replace(strsplit(names, " *; *"), count == 1, names[count == 1])
  is_named <- lengths(names) == count & !names %in% c(absent_cells, NA)
  name[rev(column[is_named[cell]])] <- rev(as.character(unlist(names[is_named])))
  if (identical(spelling, term_kinds$text)) name[is.na(name)] <- term[is.na(name)]
  if (identical(spelling, term_kinds$category)) name <- unname(cog_categories[term])
  list(term = paste0(spelling[2], term, recycle0 = TRUE), name = name,
       has = link_matrix(cell, column, length(cells), length(term)))
}

#' Reactome gives a pathway one number, under the prefix of each species that has it
#' @param terms Character vector.
#' @return `terms`, with one spelling for each number: the human one, or else the first in
#'   the alphabet.
#' @noRd
unite_reactome <- function(terms) {
  terms <- sub("^(?=[A-Z]{3}-)", "R-", terms, perl = TRUE)
  number <- function(terms) sub("^R-[A-Z]{3}-", "", terms)
  spellings <- unique(terms)
  spellings <- spellings[order(!startsWith(spellings, "R-HSA"), spellings,
                               method = "radix")]
  spellings[match(number(terms), number(spellings))]
}
