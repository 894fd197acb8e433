# What headers and names mean. The patterns for headers match whole words, as
# plain_words() gives them.

#' @param text Character vector.
#' @return Character vector: without case or punctuation, as in "familyid".
#' @noRd
plain_words <- function(text) tolower(gsub("[^A-Za-z0-9]+", "", text, perl = TRUE))

#' @param words Character vector.
#' @param pattern String: a regular expression for a whole word.
#' @return Logical vector.
#' @noRd
matches_word <- function(words, pattern) {
  grepl(paste0("^(?:", pattern, ")$"), words, perl = TRUE)
}

#' @param names Character vector.
#' @return Character vector: with 0 for each run of digits, as in "fam0".
#' @noRd
name_shape <- function(names) gsub("[0-9]+", "0", names, perl = TRUE)

#' @param marks String of characters.
#' @return String: a Perl regular expression for any of them.
#' @noRd
any_of <- function(marks) paste0("[\\Q", marks, "\\E]")

#' @param text Character vector.
#' @return Vector: which are numbers, with a decimal point or comma; or their values.
#' @noRd
is_number <- function(text) {
  matches_word(text, "[-+]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][-+]?[0-9]+)?")
}

as_decimals <- function(text) as_numbers(chartr(",", ".", text))

margin_headers <- c(
  genome = paste0(
    "(genome|assembly|species|organism|org|strain|sample|taxon|isolate|proteome|mag|bin)",
    "(s|id|name|accession|code)?"
  ),
  class = paste0(
    "(class|classes|(gene|protein|super)?(family|families)|orthogroup|h?og|gene|domain|",
    "pfam|cog|(kegg)?ko|interpro|ipr|tigrfam|cazy|signature|cluster|otu|feature)",
    "(s|id|name|acc|accession)?"
  )
)
protein_words <- paste0(
  "(protein|prot|gene|query|locus|seq|sequence|feat|member|orf|cds|transcript)",
  "(o?id|name|tag|acc|accession)?|id|featureid|genecallers?id"
)
# How programs start the names of their classes.
class_start <- "(?i)^(N[0-9]+\\.)?(H?OG|ortho|fam|group|cl(uster|ass))"
representative_words <- "rep(resentative)?"
count_words <- paste0(
  "n|counts?|copies|copynumber|number|num|hits|abundance|value|freq|frequency|size|",
  "domains|genes|members|occurrences?|n(hits|domains|genes|proteins|copies)|",
  "(hit|domain|gene|protein)counts?"
)
plain_counts <- "counts?|n|copies"
total_words <- "(grand)?(totals?|sum)"
# Words for what a class does, and for any column that usually holds text.
function_words <- paste0(
  "desc|\\w*(description|definition)|annotations?|product|function|symbol|genenames?"
)
descriptive_words <- paste0(
  function_words, "|cat|\\w*category|notes?|comments?|taxonomy|lineage|(super)?kingdom|",
  "phylum|order|genus|inference|partition|clan"
)
taxon_words <- "(ncbi)?tax(on)?id"
numeric_metadata <- "year|gc(content)?|n50"

# What a table of presence may have in place of 1 and 0, in lower case.
presence_marks <- list(
  list(present = "+", absent = "-"), list(present = "true", absent = "false"),
  list(present = "yes", absent = "no"), list(present = "present", absent = "absent"),
  list(present = "y", absent = "n")
)

# The known accessions, spelt as the markers of classes_in().
cazy_classes <- c("GH", "GT", "PL", "CE", "AA", "CBM")
accession_forms <- list(
  Pfam = c("PF####", "pfam####"), SUPERFAMILY = "SSF####", KO = "K####", KOG = "KOG####",
  COG = c("COG####", "arCOG####"), InterPro = "IPR####", TIGRFAM = "TIGR####",
  NCBIfam = "NF####", PANTHER = c("PTHR####:SF#", "PTHR####"), SMART = "SM####",
  CDD = "cd####", Gene3D = "G3DSA:#.#.#.#", EC = "EC:#.#.#.#", PGfam = "PGF_####",
  PLfam = "PLF_#_####", FIGfam = "FIG####", orthogroup = c("OG####", "group_####"),
  CAZy = c(paste0(cazy_classes, "#_#"), paste0(cazy_classes, "#"))
)
accession_patterns <- vapply(accession_forms, function(forms) {
  forms <- sub("^([A-Z]+)#(?!#)", "\\1[0-9]{1,3}", gsub(".", "[.]", forms, fixed = TRUE),
               perl = TRUE)
  paste(gsub("#", "[0-9]+", gsub("####", "[0-9]{4,}", forms)), collapse = "|")
}, "")
any_accession <- paste0(
  "(?<![A-Za-z0-9])(?:", paste(accession_patterns, collapse = "|"),
  ")(?![A-Za-z0-9]|_[0-9])"
)

#' @param cells Character vector.
#' @return Character vector: the kind of the first accession in each, or `NA`.
#' @noRd
accession_kind <- function(cells) {
  found <- pick_id(cells, paste0("(", any_accession, ")"))
  kinds <- rep(NA_character_, length(cells))
  for (kind in names(accession_patterns)[any(!is.na(found))]) {
    kinds[matches_word(found, accession_patterns[[kind]])] <- kind
  }
  kinds
}

#' @param headers Character vector.
#' @return Character vector: `"genome"` or `"class"` for one that names it, else `NA`.
#' @noRd
margin_named <- function(headers) {
  is_named <- lapply(margin_headers, matches_word, words = plain_words(headers))
  ifelse(is_named$class, "class", ifelse(is_named$genome, "genome", NA_character_))
}

#' @param names Character vector.
#' @param loosely Logical: may accessions have text around them, or be as short as the
#'   names of strains?
#' @return String: `"genome"` or `"class"` if most names are such accessions, else `NA`.
#' @noRd
margin_shown <- function(names, loosely = FALSE) {
  long <- paste(accession_patterns[names(accession_patterns) != "CAZy"], collapse = "|")
  patterns <- c(
    genome = "(?i)^((RS_|GB_)?GC[AF]_[0-9]{9}|MGYG[0-9]{9}|UP[0-9]{9})(?!.*_[0-9]{3,}$)",
    class = paste0("^(?i:(", long, ")(\\.[0-9]+)?|[a-l](\\.[0-9]+){2,3})$",
                   if (loosely) paste0("|", any_accession))
  )
  share <- function(pattern) mean(grepl(pattern, utils::head(names, 200), perl = TRUE))
  c(names(which(vapply(patterns, share, 1) > 0.5)), NA_character_)[1]
}

#' @param headers Character vector.
#' @return Logical: are there several, all like `strainA` or `bin_12`?
#' @noRd
are_called_genomes <- function(headers) {
  pattern <- "^(?i:genome|strain|isolate|species|sample|mag|bin)([ ._-]\\w|[A-Z0-9])"
  length(headers) > 1 && all(grepl(pattern, headers, perl = TRUE))
}

other_margin <- c(genome = "class", class = "genome")

# Positions and scores, which no table of counts is full of; and all measures.
score_words <- c(
  "start", "stop", "end", "from", "to", "position", "score", "bitscore", "evalue", "rank",
  "pvalue", "pval", "padj", "qvalue", "fdr", "identity", "coverage", "index", "length"
)
measure_words <- c(
  score_words, "len", "size", "mean", "average", "avg", "median", "min", "minimum", "max",
  "maximum", "sd", "std", "stdev", "var", "variance", "total", "sum", "count", "counts",
  "number", "num", "copies", "members", "taxa", "species", "genomes", "isolates", "genes",
  "proteins", "sequences", "seqs", "domains", "hits", "contigs", "scaffolds", "cds",
  "value", "percent", "percentage", "pct", "fraction", "frequency", "freq", "occurrence",
  "occurrences", "prevalence", "completeness", "contamination", "density", "weight",
  "classes", "families", "singletons", "largest", "nsti"
)
# Words that may stand beside those, as in "protein length (aa)".
measure_fillers <- c(
  "n", "no", "nb", "nr", "of", "per", "in", "with", "all", "e", "p", "q", "adj", "aa",
  "bp", "kb", "mb", "nt", "gc", "bit", "hmm", "ali", "env", "model", "seq", "sequence",
  "gene", "protein", "domain", "family", "cluster", "group", "genome", "copy", "coding",
  "hit", "present", "row", "assembly", "contig", "pfam", "orthogroup", "query", "subj",
  "subject", "target", "profile", "metadata"
)

#' Which headers name a measure, such as `Length` or `n_genomes`
#'
#' Every word of the header must be one of the above, so *Glycine max* is a genome.
#' @param headers Character vector.
#' @return Logical vector.
#' @noRd
names_measure <- function(headers) {
  spaced <- tolower(gsub("([a-z])([A-Z])", "\\1 \\2", headers, perl = TRUE))
  words <- strsplit(spaced, "[\\s_.()#%/:,\\[\\]-]+", perl = TRUE)
  header <- rep(seq_along(words), lengths(words))
  words <- unlist(words)
  # Words may run together, as in "ngenes".
  leads <- c("", "n", "num", "mean", "avg", "total", "seq", "gene", "genome", "protein")
  is_measure <- words %in% outer(leads, measure_words, paste0)
  unknown <- !is_measure & !words %in% c("", measure_fillers)
  # Short names in capitals are strains, and START is a domain.
  seq_along(headers) %in% setdiff(header[is_measure], header[unknown]) &
    !grepl("^([A-Z]{1,3}|START)$", headers)
}

#' @param headers Character vector.
#' @return Logical vector: which are of genes or descriptions, and so never of genomes.
#' @noRd
names_no_genome <- function(headers) {
  words <- plain_words(headers)
  matches_word(words, paste0(protein_words, "|", function_words)) & words != "id"
}
