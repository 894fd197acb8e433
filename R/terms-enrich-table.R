# The terms that go into enriched_terms(), and the table that comes out.

#' Terms as sets of a table's classes
#' @param x A `domainome`.
#' @param terms Any object: the user's argument.
#' @return List. For each class with a term, its position among the `classes` and its name
#'   among the `labels`. For each `term`, its `name`, `aspect` and `size`. And
#'   `members`, a sparse matrix of ones by class and term.
#' @noRd
term_sets <- function(x, terms) {
  terms <- if (rlang::is_string(terms)) metadata_terms(x, terms) else check_terms(terms)
  named <- as.character(terms[["term"]])
  distinct <- unique(named)
  distinct <- distinct[grepl("[^ ]", distinct, useBytes = TRUE)]
  if (length(distinct) == 0) fail("{.arg terms} gives no class a term.")
  term <- match(named, distinct)
  class <- match(as.character(terms[["class"]]), colnames(x))
  rows <- which(!is.na(class) & !is.na(term))
  if (length(rows) == 0) {
    fail(c(
      "No class of the table has a term in {.arg terms}.",
      i = "The table has {.val {utils::head(colnames(x), 3)}}.",
      i = "{.arg terms} has {.val {utils::head(unique(terms$class[!is.na(term)]), 3)}}."
    ))
  }
  members <- Matrix::sparseMatrix(
    class[rows], term[rows], x = 1, dims = c(ncol(x), length(distinct))
  )
  members@x[] <- 1
  classes <- which(Matrix::rowSums(members) > 0)
  size <- diff(members@p)
  kept <- which(size > 0)
  given <- as.character(terms[["name"]])
  has_name <- which(!is.na(given) & nzchar(given))
  name <- given[has_name][match(kept, term[has_name])]
  list(
    classes = classes, labels = colnames(x)[classes], term = distinct[kept],
    name = ifelse(is.na(name), distinct[kept], name), size = size[kept],
    aspect = term_aspects(terms, distinct[kept]),
    members = members[classes, kept, drop = FALSE]
  )
}

#' @param sets List, from `term_sets()`.
#' @param term_size Any object: the user's argument.
#' @return `sets`, with only the terms of that size. Every class stays.
#' @noRd
sized_terms <- function(sets, term_size) {
  if (!is.numeric(term_size) || length(term_size) != 2 ||
        !isTRUE(term_size[1] >= 0 && term_size[1] <= term_size[2])) {
    fail("{.arg term_size} must be the least and the most classes of a term, as in
          {.code c(5, 500)}, not {describe(term_size)}.")
  }
  kept <- sets$size >= term_size[1] & sets$size <= term_size[2]
  if (!any(kept)) {
    caution("No term has from {term_size[1]} to {term_size[2]} classes, as
             {.arg term_size} asks. They have {min(sets$size)} to {max(sets$size)}.")
  }
  by_term <- c("term", "name", "aspect", "size")
  sets[by_term] <- lapply(sets[by_term], `[`, kept)
  sets$members <- sets$members[, kept, drop = FALSE]
  sets
}

#' @inheritParams term_sets
#' @return `terms`.
#' @noRd
check_terms <- function(terms) {
  check_class(
    terms, "data.frame",
    "a data frame, as from read_terms(), or the name of a column of the classes' metadata"
  )
  for (column in c("class", "term")) {
    if (!column %in% names(terms)) fail("{.arg terms} lacks the column {.val {column}}.")
    if (is.list(terms[[column]])) {
      fail("The column {.val {column}} of {.arg terms} must have one value in each row.")
    }
  }
  terms
}

#' @inheritParams term_sets
#' @param column String.
#' @return Data frame of `class`, `term` and perhaps `name`.
#' @noRd
metadata_terms <- function(x, column) {
  columns <- setdiff(names(x$classes), "class")
  if (!column %in% columns) {
    fail(c(
      "{.arg terms} names no column of the classes' metadata: {.val {column}}.",
      i = if (length(columns) > 0) "The columns are {.val {columns}}.",
      i = "Read a file of terms with {.fn read_terms}."
    ))
  }
  values <- x$classes[[column]]
  is_cog <- is.character(values) &&
    holds_cog_letters(column, values[!values %in% c(NA, "")])
  if (is_cog) values <- strsplit(values, "")
  terms <- data.frame(
    class = rep(colnames(x), lengths(values)), term = unname(unlist(values))
  )
  # Other schemes have letters too, so only COGs get COG's names.
  if (is_cog && all(grepl("^(ar)?[CK]OG", colnames(x)))) {
    terms$name <- unname(cog_categories[terms$term])
  }
  terms
}

#' @param parts List of lists, from `term_rows()`.
#' @return Data frame, as from `enriched_terms()`.
#' @noRd
enrichment_table <- function(parts) {
  columns <- do.call(Map, c(list(c), unname(parts)))
  table <- list2DF(lapply(columns, `[`, order(columns$p_value)))
  table$members <- as_members(table$members)
  table
}

#' @export
print.domainome_enrichment <- function(x, n = 20, ...) {
  shown <- utils::head(as.data.frame(x), if (identical(n, Inf)) n else check_count(n))
  say(test_of(x)$question)
  if (nrow(x) == 0) {
    say("No terms to list. enriched_terms(level = 1) lists all that were tested.")
    return(invisible(x))
  }
  print(brief_terms(shown), ...)
  if (nrow(shown) < nrow(x)) {
    say(paste0(
      "... and ", counted(nrow(x) - nrow(shown), "more row"), ": use print(n = Inf)."
    ))
  }
  marked <- sum(!is.na(x[["caution"]]))
  if (marked > 0) {
    say(paste(
      counted(marked, "row is", "rows are"), "on genomes that look inflated or",
      "incomplete, and may show an assembly's faults: see genome_quality()."
    ))
  }
  invisible(x)
}

#' @param shown Data frame: some rows and columns of `enriched_terms()`.
#' @return `shown`, rounded and without the columns that say nothing.
#' @noRd
brief_terms <- function(shown) {
  for (column in intersect(c("observed", "expected", "fold_enrichment"), names(shown))) {
    shown[[column]] <- round(shown[[column]], 1)
  }
  for (column in intersect(c("p_value", "p_adjusted"), names(shown))) {
    shown[[column]] <- formatC(shown[[column]], digits = 2, format = "g")
  }
  # Columns that only repeat the terms are left out.
  for (column in intersect(c("name", "group"), names(shown))) {
    repeats <- identical(shown[[column]], shown[["term"]])
    shown[[column]] <- if (!repeats) shortened(shown[[column]], 40)
  }
  for (column in intersect(c("aspect", "caution"), names(shown))) {
    if (all(is.na(shown[[column]]))) shown[[column]] <- NULL
  }
  shown
}

#' @param text Character vector.
#' @param width Number of characters.
#' @return Character vector, with dots where it was cut.
#' @noRd
shortened <- function(text, width) {
  long <- which(nchar(text, allowNA = TRUE) > width)
  replace(text, long, paste0(substr(text[long], 1, width - 3), "..."))
}
