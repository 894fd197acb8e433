# Refusing a table of terms, with the ways to read it that work.

#' Have any refusal of a file show its columns, and how to give their roles
#' @param source Environment from `open_source()`.
#' @return `source`. Its `offers` opens the file again, so that no text is kept for it.
#' @noRd
offer_terms <- function(source) {
  # A trial has no file, and makes no offers of its own.
  if (nzchar(source$file)) source$offers <- term_offers(source$path, source$settings)
  source
}

#' @inheritParams term_source
#' @return Function that gives the lines of `offer()`.
#' @noRd
term_offers <- function(path, settings) {
  force(path)
  settings <- settings[intersect(names(settings), c("encoding", "known"))]
  function() {
    source <- term_source(path, settings)
    roles <- guess_term_roles(source)
    sample <- sample_columns(source, roles$header)
    if (length(sample$names) < 2) {
      return(NULL)
    }
    is_worded <- sample$is_text & find_separator(source) != " "
    # Terms recur, as the names and descriptions of genes seldom do.
    worded <- intersect(order(sample$repeats == 0), which(is_worded))
    columns <- utils::head(setdiff(c(unlist(roles$terms), worded), roles$key), 3)
    c(show_columns(source, roles$header),
      unlist(lapply(columns, try_terms, source = source, key = roles$key)))
  }
}

#' @param term,key Numbers: the columns of terms, and of genes or classes.
#' @inheritParams offer_terms
#' @return String: the offer of those, with what it gives; `NULL` if that is nothing.
#' @noRd
try_terms <- function(term, source, key) {
  columns <- check_term_columns(c(class = key, term = term))
  trial <- trial_source(source, c(source$settings, columns = list(columns)))
  found <- try_quietly(read_term_source(trial))
  keys <- unique(found$cells$key)
  known <- source$settings$known
  matched <- count_known(keys, known)
  if (length(keys) == 0 || !is.null(known) && all(matched == 0)) {
    return(NULL)
  }
  is_genes <- matched[["genes"]] > matched[["classes"]]
  cells <- unique(found$cells$cell)
  terms <- cut_terms(cells, character(length(cells)), found$spelling)$term
  sprintf(
    "If column %d has the terms (%s, %s%s): columns = c(%s = %d, term = %d)", term,
    if (is_genes) counted(length(keys), "gene") else
      counted(length(keys), "class", "classes"),
    counted(length(terms), "term"), trial_extent(source),
    if (is_genes) "gene" else "class", key, term
  )
}

#' @inheritParams offer_terms
#' @return Does not return.
#' @noRd
fail_no_terms <- function(source) {
  if (mentions(source, c("^format-version:", "(?m)^\\[Term\\]"))) {
    fail_in(source, "this is an ontology, which gives no gene or class a term.",
            hint = "Give it as {.arg ontology}.", class = "domainome_no_terms")
  }
  for (number in utils::head(find_all(top_text(source, 4000), "\\b0[0-9]{6}\\b"), 1)) {
    fail_in(source, "numbers such as {excerpt(number)} look like GO's terms without their
                     prefix.", hint = "Put {.val GO:} before each.",
            class = "domainome_no_terms")
  }
  widths <- lengths(first_rows(source, "\t"))
  is_ragged <- any(widths > 3) && any(widths != widths[1])
  fail_in(offer_terms(source), "no column seems to hold terms.",
          hint = if (is_ragged) "If each line is a term and its members, end its name in
                                 {.file .gmt}.",
          class = "domainome_no_terms")
}
