# The kinds of terms, and the files that hold them. The reader of annotation files gives
# each line's key and its cell of terms, and the cells are cut into terms later.

# A Perl regular expression for each kind, and what is put before its match. Where a file
# has several kinds, the earliest is taken.
term_kinds <- list(
  GO = c("(?i)\\bGO[:_]\\K[0-9]{7}\\b", "GO:"),
  pathway = c("(\\bko|\\bmap|path:[a-z]+|KEGG: ?|^[a-z]{3,4}(?=0))\\K[0-9]{5}\\b", "map"),
  module = c("(?<![A-Za-z0-9])M[0-9]{5}\\b", ""),
  KO = c("\\bK[0-9]{5}\\b", ""),
  MetaCyc = c("MetaCyc: ?\\K[^|, ]+", ""),
  Reactome = c("\\b(R-[A-Z]{3}-|REACT_)[0-9]+", ""),
  InterPro = c("\\bIPR[0-9]{6}\\b", ""),
  Pfam = c("\\bPF[0-9]{5}\\b", ""),
  EC = c("(?<![\\w.])[1-7](\\.([0-9]+|-)){2}\\.(n?[0-9]+|-)(?![\\w.])", "EC:"),
  category = c("[A-Z](?=[A-Z, ]*$)", ""),
  text = c("(?s).+", "")
)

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

#' Declare a format of terms
#' @param title String: the program.
#' @param about String: `"genes"`, `"classes"`, or `"either"`.
#' @param fields As in `line_format()`. The `protein` is the gene or class, and the
#'   `description` is a term's name.
#' @param terms List, named by kind: each one's `where`, as in `field()`, or a list from
#'   `classes_in()`.
#' @param named Character vector: the kinds that the description names.
#' @param worded Character vector: the kinds that this format gives as plain text.
#' @param ... Further arguments of `line_format()`. Also `denied`, a list from `keep_if()`
#'   for the lines that deny a term; and `aliases`, a list from `classes_in()` for each
#'   field of a gene's other names, the surest first.
#' @return List.
#' @noRd
term_format <- function(title, about, fields, terms, named = names(terms), worded = NULL,
                        ...) {
  classes <- lapply(terms, function(at) if (is.list(at)) at else classes_in(at))
  line_format(title, fields, classes, repeats = "never", about = about, named = named,
              worded = worded, ...)
}

#' @return Named list of formats, in the order in which they are tried.
#' @noRd
term_formats <- function() {
  eggnog <- read_formats()$eggnog
  list(
    gaf = term_format(
      "GAF", "genes", list(protein = 2, class = 5), list(GO = 5), least = 15,
      signature = c("^\\W*gaf-version", "(?m)^([^\t\n]*\t){4}GO:[0-9]{7}\t.*\t[PFC]\t"),
      keep = c(keep_if(4, "NOT", "lines that say NOT", wanted = FALSE, within = TRUE),
               keep_if(7, "ND", "lines that say no data (ND)", wanted = FALSE)),
      denied = keep_if(4, "NOT", within = TRUE),
      aliases = list(classes_in(3), classes_in(11, separators = "|")),
      rewrite = hash_comments
    ),
    external2go = term_format(
      "a mapping to GO", "classes", list(protein = 1, description = 2, class = 3),
      list(GO = 3), least = 3, signature = " > GO:.* ; GO:[0-9]{7}",
      rewrite = mapping_lines
    ),
    eggnog = term_format(
      "eggNOG-mapper", "genes", eggnog$fields,
      as.list(kind_headers[c("GO", "pathway", "module", "KO", "EC", "category")]),
      marks = eggnog$marks, signature = eggnog$signature, adapt = adapt_eggnog_terms
    ),
    interproscan = term_format(
      "InterProScan", "genes", list(protein = 1, start = 7, end = 8, description = 13),
      list(GO = 14, pathway = 15, MetaCyc = 15, Reactome = 15, InterPro = 12),
      named = "InterPro", least = 11,
      signature = function(source, format) has_hit(source, read_formats()$interproscan)
    ),
    kinfin = term_format(
      "KinFin", "classes", list(protein = "clusterid", description = "domaindescription"),
      list(GO = "domainids?", InterPro = "domainids?", Pfam = "domainids?"),
      marks = c("clusterid", "domainids?"), adapt = adapt_kinfin
    ),
    cog = term_format(
      "COG's definitions", "classes", list(protein = 1), list(pathway = 5, category = 2),
      worded = "pathway", least = 3,
      signature = "(?m)^\"?COG[0-9]{4}\"?([\t,;])\"?[A-Z]{1,6}\"?\\1\"?\\S+ "
    )
  )
}

#' Bring to the reader's form a file whose comments start with `!`, or one like pfam2go
#' @param source Environment from `open_source()`.
#' @return Raw vector, with the same number of lines.
#' @noRd
hash_comments <- function(source) {
  text <- gsub("(*ANYCRLF)(?m)^\"?!.*", "#", top_text(source), perl = TRUE,
               useBytes = TRUE)
  if (find_separator(source) != "\t" && !grepl("\t| > GO:", text, useBytes = TRUE)) {
    fail_in(source, "its fields are not parted by tabs, as those of a GAF are.")
  }
  charToRaw(text)
}

#' @inherit hash_comments params return
#' @noRd
mapping_lines <- function(source) {
  # EC numbers keep their prefix, as they do among classes.
  line <- "(*ANYCRLF)(?m)^\\h*(?:(?!EC:)[\\w-]+:)?(\\S+).*? > GO:(.*) ; (GO:\\S*)\\h*$"
  text <- rawToChar(hash_comments(source))
  charToRaw(gsub(line, "\\1\t\\2\t\\3", text, perl = TRUE, useBytes = TRUE))
}

#' Where eggNOG-mapper's header is missing or short, its columns keep their distances
#' @inheritParams line_plan
#' @return List from `term_format()`.
#' @noRd
adapt_eggnog_terms <- function(source, format) {
  counted <- adapt_eggnog(source, read_formats()$eggnog)
  format[c("least", "fields")] <- counted[c("least", "fields")]
  ko <- counted$classes$KO[[1]]$field$at
  groups <- counted$classes$eggNOG[[1]]$field$at
  at <- c(
    if (ko %in% 7) c(GO = 6, KO = 7),
    if (isTRUE(ko > 7)) ko + c(GO = -2, EC = -1, KO = 0, pathway = 1, module = 2),
    category = if (!is.na(groups)) if (ko %in% 15) 10 else groups + 2
  )
  format$classes[names(at)] <- lapply(at, classes_in)
  format
}

#' Of KinFin's tables, the one with a line for each domain has applied no threshold
#' @inherit adapt_eggnog_terms params return
#' @noRd
adapt_kinfin <- function(source, format) {
  if ("domainsource" %in% find_header(source, format$marks)$words) {
    format$caveat <- "This table has every term that any one gene of a class has. KinFin's
                      cluster_functional_annotation table keeps the common ones."
  }
  format
}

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

#' @param source Environment from `open_source()`.
#' @return List: the plan of a file of terms, as from `line_plan()`.
#' @noRd
term_plan <- function(source) {
  has_signature <- function(format) {
    sign <- format$signature
    !is.null(find_header(source, format$marks)) ||
      if (is.function(sign)) sign(source, format) else mentions(source, sign, 1e5)
  }
  format <- if (is.null(source$settings$columns)) {
    Find(has_signature, term_formats()) %||% list_format(source, guess_term_roles(source))
  } else {
    list_format(source, given_term_roles(source))
  }
  header <- format$header %||% find_header(source, format$marks)
  asked <- source$settings$kind
  column <- if (!any(asked %in% names(format$classes))) {
    which(header$words %in% plain_words(source$settings$asked))
  }
  if (length(column) == 1) {
    format$classes[[asked]] <- worded_cells(sample_columns(source, header), column)
    format$worded <- asked
  }
  if (length(format$classes) == 0) fail_no_terms(source)
  plan <- line_plan(source, format, header)
  plan$most <- format$most %||% plan$most
  replace(plan, "wanted", list(database_key(names(plan$classes))))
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
