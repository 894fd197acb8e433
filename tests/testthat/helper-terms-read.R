quiet_terms <- function(...) suppressMessages(read_terms(...))

# The terms that some lines give, as "class term".
terms_in <- function(lines, ...) term_pairs(quiet_terms(fixture(lines), ...))
term_pairs <- function(terms) paste(terms$class, terms$term)

terms_message <- function(...) {
  gsub("\\s+", " ", toString(testthat::capture_messages(read_terms(...))))
}

terms_error <- function(...) {
  error <- testthat::expect_error(quiet_terms(...), class = "domainome_error")
  gsub("\\s+", " ", conditionMessage(error))
}

go_id <- function(number) sprintf("GO:%07d", number)

# Genes from vectors that are named by class.
genes_of <- function(..., genome = "A") {
  genes <- list(...)
  data.frame(class = rep(names(genes), lengths(genes)), genome = genome,
             gene = unlist(genes, use.names = FALSE))
}

gaf_lines <- function(id, term, symbol = id, synonyms = "", qualifier = "enables",
                      evidence = "IDA") {
  paste("DB", id, symbol, qualifier, go_id(term), "REF:1", evidence, "", "F", "a protein",
        synonyms, "protein", "taxon:1", "20200101", "DB", "", "", sep = "\t")
}

# 1 is the root, 3 and 4 are kinds of 2, 5 is part of 3, and 6 only regulates 2.
toy_obo <- c(
  "format-version: 1.2", "data-version: toy", "",
  "[Term]", "id: GO:0000001", "name: root", "",
  "[Term]", "id: GO:0000002", "name: kinase", "is_a: GO:0000001 ! root", "",
  "[Term]", "id: GO:0000003", "name: left kinase", "alt_id: GO:0000030",
  "is_a: GO:0000002 {source=\"x\"} ! kinase", "",
  "[Term]", "id: GO:0000004", "name: right\\, or 5' kinase", "is_a: GO:0000002",
  "is_a: GO:0000099 ! not in this file", "",
  "[Term]", "id: GO:0000005", "name: part", "relationship: part_of GO:0000003 ! left", "",
  "[Term]", "id: GO:0000006", "name: control", "relationship: regulates GO:0000002",
  "intersection_of: part_of GO:0000001", "",
  "[Term]", "id: GO:0000007", "name: obsolete one", "is_obsolete: true", "",
  "[Term]", "id: GO:0000008", "name: obsolete two", "is_obsolete: true",
  "alt_id: GO:0000080", "replaced_by: GO:0000006", "",
  "[Typedef]", "id: part_of", "name: part of", "is_a: overlaps"
)

# A class for each gene: OG1, OG2 and so on.
one_each <- function(genes = paste0("g", 1:6)) {
  data.frame(class = paste0("OG", seq_along(genes)), genome = "A", gene = genes)
}

case_terms <- function(name, ...) term_pairs(quiet_terms(case_path(name), ...))
