# Whose terms a file gives: those of genes or of classes, and of which genome.

#' @param names Character vector.
#' @param known List or `NULL`: the user's `genes` and `classes`, as character vectors.
#' @return Logical vector: which are among either.
#' @noRd
is_known <- function(names, known) Reduce(`|`, known_sides(names, known))

#' @inheritParams is_known
#' @return Numeric vector: how many are among the `genes`, and the `classes`.
#' @noRd
count_known <- function(names, known) vapply(known_sides(names, known), sum, 1)

#' @inheritParams is_known
#' @return List of logical vectors: which are among the `genes`, and the `classes`.
#' @noRd
known_sides <- function(names, known) {
  is_among <- function(side, bare) {
    if (is.null(side)) logical(length(names)) else names %in% side | bare(names) %in% side
  }
  list(genes = is_among(known$genes, bare_genes),
       classes = is_among(known$classes, bare_classes))
}

#' Whether a file is about genes or about classes
#'
#' What its format or header says holds, unless only the other side's names match.
#' @inheritParams cell_genomes
#' @param index List from `index_genes()`, or `NULL`.
#' @return String: `"genes"` or `"classes"`.
#' @noRd
settle_about <- function(part, index) {
  keys <- unique(part$cells$key)
  about <- part$about
  matched <- count_known(keys, index$known)
  if (about == "either") {
    lead <- matched[["genes"]] - matched[["classes"]]
    is_genes <- lead > 0 || lead == 0 && (!is.null(index) || look_like_genes(keys))
    about <- if (is_genes) "genes" else "classes"
  } else if (!part$is_given && matched[[about]] < least_matched * max(matched)) {
    about <- names(which.max(matched))
  }
  if (about == "genes" && is.null(index)) {
    fail_in(
      part[c("path", if (part$about == "either") "offers")],
      "it gives terms to genes, such as {excerpt(keys[1])}.",
      hint = "Give {.code genes = read_genes(...)}, which says what class each is in.",
      class = "domainome_needs_genes"
    )
  }
  about
}

#' The genome whose name stands within a file's, apart from endings that all genomes have
#' @param name String.
#' @param genomes Character vector, without repeats.
#' @return String: the one with the longest such name, or `NA`.
#' @noRd
genome_within <- function(name, genomes) {
  stems <- genomes
  while (length(stems) > 1 && all(grepl(".[.]", stems)) &&
           length(unique(sub(".*[.]", "", stems))) == 1) {
    stems <- sub("[.][^.]*$", "", stems)
  }
  fold <- function(x) tolower(paste0("_", gsub("[-_]+", "_", plain_names(x)), "_"))
  stems <- fold(stems)
  size <- nchar(stems) * vapply(stems, grepl, NA, x = fold(name), fixed = TRUE)
  best <- genomes[size == max(size) & size > 0]
  c(intersect(name, genomes), best[length(best) == 1], NA)[1]
}

#' Which genome each line of a file is about
#' @param part List from `read_term_source()`, with the user's `name` for its genome.
#' @param index List from `index_genes()`.
#' @return Character vector: a genome for each of the cells, or `""` for any.
#' @noRd
cell_genomes <- function(part, index) {
  genomes <- unique(index$genes$genome)
  given <- if (nzchar(part$name)) rep(part$name, nrow(part$cells)) else part$cells$genome
  if (!nzchar(part$name) && length(index$unclear) == 0) {
    return(character(length(given)))
  }
  if (!nzchar(given[1])) {
    found <- c(genome_within(genome_name(part$path), genomes),
               genome_within(basename(dirname(part$path)), genomes), "")
    return(rep(found[!is.na(found)][1], length(given)))
  }
  found <- vapply(unique(given), genome_within, "", genomes)
  if (all(is.na(found))) {
    fail_in(part["path"], "{.arg genes} has no genome {.val {few(names(found))}}.",
            hint = "Its genomes are {.val {few(genomes)}}.")
  }
  unname(ifelse(is.na(found), names(found), found)[given])
}

#' @inheritParams cell_genomes
#' @param names Character vector: names in the file that several genomes use.
#' @return Does not return.
#' @noRd
fail_unclear <- function(part, names) {
  fail_in(
    part["path"], "it does not say which genome it is about, and several genomes have a
    gene called {excerpt(names[1])}. {length(names)} of its names {?is/are} like that.",
    hint = "Name the file after its genome, or give the genome as in
            {.code path = c(genome = \"file\")}, or as {.code genome} in {.arg columns}."
  )
}

#' Whether names look like those of genes, such as `b_0012`, `g7.t1` or `YAL001C`
#' @param names Character vector.
#' @return Logical.
#' @noRd
look_like_genes <- function(names) {
  names <- utils::head(names, 200)
  is_class <- grepl(class_start, names, perl = TRUE)
  is_gene <- grepl("(?i)^(gene|prot|locus)|[_.|:-].*[0-9]|[0-9]{3}[a-z]$", names,
                   perl = TRUE)
  mean(is_gene & !is_class) > 0.5 && !margin_shown(names, loosely = TRUE) %in% "class"
}
