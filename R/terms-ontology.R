# Ontologies. One is a list: its `title`; each current term's `id`, `name` and `aspect`;
# the `child` and `parent` of each link; each `old` id and the `new` one for it; and the
# `obsolete`.

go_aspects <- c(
  biological_process = "BP", molecular_function = "MF", cellular_component = "CC"
)

#' @param ontology Any object: the user's argument.
#' @return List, as above; or `NULL`.
#' @noRd
read_ontology <- function(ontology) {
  if (is.null(check_string(ontology))) {
    NULL
  } else if (ontology == "GO.db") {
    the$go_db <- the$go_db %||% read_go_db()
  } else {
    check_files(ontology)
    read_obo(ontology)
  }
}

#' @return List: the ontology in Bioconductor's GO.db.
#' @noRd
read_go_db <- function() {
  if (!suppressMessages(requireNamespace("GO.db", quietly = TRUE))) {
    fail(c("{.code ontology = \"GO.db\"} needs Bioconductor's package {.pkg GO.db}.",
           i = "Install it, or give the path of an OBO file such as go-basic.obo."))
  }
  ask <- function(...) DBI::dbGetQuery(GO.db::GO_dbconn(), paste(...))
  terms <- ask(
    "SELECT _id AS at, go_id, term, ontology FROM go_term WHERE go_id != 'all'"
  )
  id <- function(at) terms$go_id[match(at, terms$at)]
  links <- ask(paste(collapse = " UNION ", sprintf(
    "SELECT _id AS child, _parent_id AS parent FROM go_%s_parents
     WHERE relationship_type IN ('isa', 'is_a', 'part of', 'part_of')",
    c("bp", "mf", "cc")
  )))
  merged <- ask("SELECT _id AS at, secondary FROM go_synonym WHERE secondary IS NOT NULL")
  date <- ask("SELECT value FROM metadata WHERE name = 'GOSOURCEDATE'")$value
  list(
    title = paste("GO.db of", date), id = terms$go_id, name = terms$term,
    aspect = terms$ontology, child = id(links$child), parent = id(links$parent),
    old = merged$secondary, new = id(merged$at),
    obsolete = ask("SELECT go_id FROM go_obsolete")$go_id
  )
}

#' @param path String.
#' @return List: the ontology in an OBO file.
#' @noRd
read_obo <- function(path) {
  source <- open_source(new_source(path, list()))
  text <- gsub("\r\n?", "\n", top_text(source), perl = TRUE, useBytes = TRUE)
  lines <- strsplit(text, "\n", fixed = TRUE, useBytes = TRUE)[[1]]
  tags <- "id|name|namespace|alt_id|is_a|is_obsolete|replaced_by|data-version"
  part_of <- "relationship:\\s*(?:part_of|BFO:0000050)\\s"
  line <- grep(paste0("^\\s*(\\[|(", tags, "):|", part_of, ")"), lines,
               perl = TRUE, useBytes = TRUE)
  lines <- trimws(`Encoding<-`(decode(source, lines[line]), "UTF-8"))
  tag <- sub(":.*", "", lines, perl = TRUE)
  value <- sub(paste0("^(", part_of, "|[^:]*:)\\s*"), "", lines, perl = TRUE)
  value <- sub("\\s+(\\{[^{]*=.*\\}\\s*)?(!.*)?$", "", value, perl = TRUE)
  stanza <- cumsum(startsWith(lines, "["))
  starts <- which(lines == "[Term]")
  if (length(starts) == 0) {
    fail_in(source, "it has no [Term], so it is not an ontology in OBO format.")
  }
  tagged <- function(...) which(tag %in% c(...) & stanza %in% stanza[starts])
  of_term <- function(at, name) {
    value[tagged(name)][match(stanza[at], stanza[tagged(name)])]
  }
  id <- of_term(starts, "id")
  for (at in starts[is.na(id)]) fail_in(source, "this term has no id.", line[at])
  is_obsolete <- of_term(starts, "is_obsolete") %in% "true"
  links <- tagged("is_a", "relationship")
  merged <- tagged("alt_id")
  replaced <- tagged("replaced_by")
  list(
    title = paste(c(basename(path), sprintf("(%s)", value[tag == "data-version"])),
                  collapse = " "),
    id = id[!is_obsolete],
    name = gsub("\\\\(.)", "\\1", of_term(starts, "name"))[!is_obsolete],
    aspect = unname(go_aspects[of_term(starts, "namespace")])[!is_obsolete],
    child = of_term(links, "id"), parent = value[links],
    old = c(value[merged], of_term(replaced, "id")),
    new = c(of_term(merged, "id"), value[replaced]), obsolete = id[is_obsolete]
  )
}

#' @param ontology List from `read_ontology()`, or `NULL`.
#' @param terms Character vector.
#' @return Character vector: the aspects that it knows, named by term; or `NULL` for none.
#' @noRd
known_aspects <- function(ontology, terms) {
  known <- which(ontology$id %in% terms & !is.na(ontology$aspect))
  if (length(known) > 0) rlang::set_names(ontology$aspect[known], ontology$id[known])
}

#' GO's aspects: the user's own, those of the ontology that was read, or else GO.db's
#' @param terms Data frame, as from `read_terms()`.
#' @param wanted Character vector of its terms.
#' @return Character vector, with `NA` where none is known.
#' @noRd
term_aspects <- function(terms, wanted) {
  if (!is.null(terms[["aspect"]])) {
    return(as.character(terms$aspect)[match(wanted, terms$term)])
  }
  aspects <- attr(terms, "aspects")
  if (is.null(aspects) && any(startsWith(wanted, "GO:")) &&
        nzchar(system.file(package = "GO.db"))) {
    aspects <- known_aspects(read_ontology("GO.db"), wanted)
  }
  unname(c(aspects, character())[wanted])
}

#' Bring terms up to date, name them, and find their ancestors
#' @param lexicon List from `cut_terms()`.
#' @param ontology List from `read_ontology()`, or `NULL`.
#' @return `lexicon`, with the ancestors after its terms; a sparse matrix of which terms
#'   are at or `above` each of the cells' own; and `notes`, a character vector.
#' @noRd
trace_terms <- function(lexicon, ontology) {
  term <- lexicon$term
  # A term may have been merged into one that was later replaced, or split into several.
  is_old <- !ontology$old %in% ontology$id
  heirs <- follow_links(term, ontology$old[is_old], ontology$new[is_old], "successors")
  heirs <- heirs[!heirs$term %in% c(ontology$old[is_old], ontology$obsolete), ]
  own <- unique(heirs$term)
  is_link <- ontology$parent %in% c(own, ontology$id)
  above <- follow_links(own, ontology$child[is_link], ontology$parent[is_link],
                        "ancestors")
  all <- union(own, above$term)
  name <- as.character(ontology$name)[match(all, ontology$id)]
  name[is.na(name)] <- lexicon$name[heirs$start[match(all[is.na(name)], heirs$term)]]
  current <- link_matrix(heirs$start, match(heirs$term, own), length(term), length(own))
  list(
    term = all, name = name, has = lexicon$has %*% current,
    above = link_matrix(above$start, match(above$term, all), length(own), length(all)),
    notes = if (!is.null(ontology)) ontology_notes(ontology, term, heirs)
  )
}

# No term of GO has a tenth as many ancestors.
most_ancestors <- 5000

#' @param starts Character vector of terms.
#' @param from,to Character vectors, or `NULL`: the ends of each link.
#' @param what String: what the links lead to, for an error.
#' @return Data frame: the number of a `start`, and a `term` that it is or leads to.
#' @noRd
follow_links <- function(starts, from, to, what) {
  terms <- unique(c(starts, from, to))
  reached <- from_core(cpp_follow_links(
    match(from, terms), match(to, terms), length(terms), match(starts, terms),
    most_ancestors
  ))
  if (reached$overflow > 0) {
    fail("In {.arg ontology}, {excerpt(starts[reached$overflow])} has over
          {format_count(most_ancestors)} {what}, the limit.")
  }
  new_table(start = reached$start, term = terms[reached$term])
}

#' @inheritParams trace_terms
#' @param read Character vector: the terms as read.
#' @param heirs Data frame from `follow_links()`: what each is now.
#' @return Character vector: what the ontology did. A warning says if it knows few terms.
#' @noRd
ontology_notes <- function(ontology, read, heirs) {
  unknown <- read[unique(heirs$start[!heirs$term %in% ontology$id])]
  replaced <- unique(heirs$start[heirs$term != read[heirs$start]])
  if (length(unknown) > length(read) / 2) {
    caution(c(
      "The ontology lacks {format_count(length(unknown))} of the
       {counted(length(read), 'term')}, such as {excerpt(unknown[1])}.",
      i = "Those get no ancestors. For GO, give the whole ontology and not a slim."
    ))
  }
  counts <- c(
    "Terms replaced by their successors" = length(replaced),
    "Dropped obsolete terms" = length(read) - length(unique(heirs$start)),
    "Terms that it lacks, kept as they are" = length(unknown)
  )
  paste(c(sprintf("Names and ancestors are from %s.", ontology$title),
          sprintf("%s: %s.", names(counts), format_count(counts))[counts > 0]),
        collapse = " ")
}
