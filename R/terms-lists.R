# Tables of terms that are of no known format: their roles are given, or guessed. A list
# of roles has the `header`, the positions of the `key`, the `name` and the `genome`, the
# `terms` by kind, what the keys are `about`, and perhaps how cells `split`.

term_roles <- c("gene", "class", "term", "name", "genome")
term_words <- "(go|term|pathway|annotation|function|category|process|role)(s|id|ids)?"
term_name_words <- "(go|term|goterm|pathway|module)?(name|description)|goterm"
kegg_gene <- "^(?!(ko|ec|md|rn):)[a-z]{3,4}(?<!path):(?=.)"

#' @param columns Any object: the user's argument.
#' @return Named character vector, as from `check_columns()`.
#' @noRd
check_term_columns <- function(columns) {
  spell <- function(x) if (is.numeric(x)) paste0("#", x) else x
  columns <- if (is.vector(columns)) unlist(lapply(columns, spell))
  roles <- sub("^protein$", "gene", rlang::names2(columns))
  known <- c(term_roles, "split", "header")
  if (!all(is.character(columns), !is.na(columns), roles %in% known, !duplicated(roles),
           "term" %in% roles, sum(c("gene", "class") %in% roles) == 1,
           columns[roles == "header"] %in% names(header_flags))) {
    fail("{.arg columns} must give a {.code term}, and a {.code gene} or a {.code class},
          as in {.code c(gene = 1, term = \"GO\")}. The roles are {.val {known}}.")
  }
  rlang::set_names(columns, roles)
}

#' @param source Environment from `open_source()`.
#' @return List from `header_at()`, which is of no header if the first line is a row.
#' @noRd
term_header <- function(source) {
  # The commas between terms must not be taken for the separator.
  for (separator in c(" ", "\t")) {
    line <- paste0("(?m)^[^\\s,;#]+", separator, " *(GO:|(ko:?|K)+)[0-9]")
    if (mentions(source, line)) source$separator <- separator
  }
  header <- table_header(source)
  known <- paste(c(protein_words, margin_headers, term_words, kind_headers),
                 collapse = "|")
  if (is.null(header) ||
        any(!is.na(vapply(without_bare(header$names), column_kind, "")))) {
    return(header_at(source))
  }
  # Without a known word, only the digits that the rows have and it lacks show a header.
  sample <- sample_columns(source, header)
  digits <- colSums(array(grepl("[0-9]", sample$cells), dim(sample$cells)))
  stands_out <- !any(grepl("[0-9]", header$names)) &&
    any(digits > 0 & digits == colSums(sample$is_filled))
  words <- sum(matches_word(header$words, known))
  if (words > 1 || stands_out) header else if (words == 1) likely_header(source) else
    header_at(source)
}

#' @param cells Character vector: a column's filled cells.
#' @param asked String or `NULL`: the kind that the user wants.
#' @return String: a kind of accession, if most cells hold one of any kind; else `NA`. It
#'   is the one that was asked for, or else the commonest.
#' @noRd
column_kind <- function(cells, asked = NULL) {
  kinds <- term_kinds[setdiff(names(term_kinds), c("category", "text"))]
  cells <- utils::head(cells, 1000)
  holds <- lapply(kinds, function(kind) grepl(kind[1], cells, perl = TRUE))
  share <- vapply(holds, mean, 1)
  found <- c(intersect(asked, names(which(share > 0))), names(which(share >= 0.5)),
             names(which.max(share)))
  if (isTRUE(mean(Reduce(`|`, holds)) >= 0.5)) found[1] else NA_character_
}

#' @param sample List from `sample_columns()`.
#' @inheritParams column_kind
#' @return Character vector: each column's kind of term, or `NA`. An empty column has the
#'   kind that its header names.
#' @noRd
column_kinds <- function(sample, asked = NULL) {
  vapply(seq_along(sample$names), function(at) {
    cells <- sample$cells[sample$is_filled[, at], at]
    named <- kind_named(sample$words[at])
    is_letters <- "category" %in% named && all(grepl("^[A-Z]{1,5}$", cells))
    if (length(cells) == 0 || is_letters) {
      return(c(named, NA_character_)[1])
    }
    if (length(named) > 0) {
      return(column_kind(cells, asked))
    }
    # Under a header such as "class", fam00001 and M00001 are what the header says.
    kind <- column_kind(without_bare(cells), asked)
    is_named <- !is.null(about_header(sample$words[at]))
    if (is_named && kind %in% c("pathway", "module")) NA_character_ else kind
  }, "")
}

#' @inheritParams term_header
#' @return List of roles, from the user's `columns`.
#' @noRd
given_term_roles <- function(source) {
  columns <- source$settings$columns
  labels <- columns[names(columns) %in% term_roles]
  header <- term_header(source)
  is_headed <- c(stats::na.omit(header_flags[columns["header"]]),
                 any(grepl("[^0-9#]", labels), header$line > 0))[1]
  header <- (if (is_headed) table_header(source)) %||% header_at(source)
  at <- lapply(labels, find_columns, header$names)
  for (label in labels[lengths(at) != 1 | at %in% 0]) {
    fail_in(offer_terms(source), "{.arg columns} has {excerpt(label)}, which is not one of
                                  its columns, or is several.")
  }
  if (anyDuplicated(at)) fail("{.arg columns} gives a column two roles.")
  split <- as.list(columns)[["split"]]
  kinds <- column_kinds(sample_columns(source, header), source$settings$kind)
  kind <- if (is.null(split)) kinds[at$term]
  list(
    header = header, key = c(at$gene, at$class), name = at$name, genome = at$genome,
    terms = rlang::set_names(list(at$term), c(stats::na.omit(kind), "text")[1]),
    about = if (is.null(at$gene)) "classes" else "genes", split = split
  )
}

#' @inheritParams term_header
#' @return List of roles, whose `terms` are empty if no column seems to hold any.
#' @noRd
guess_term_roles <- function(source) {
  header <- term_header(source)
  sample <- sample_columns(source, header)
  kinds <- column_kinds(sample, source$settings$kind)
  has <- function(words) matches_word(sample$words, words)
  key <- key_column(sample, kinds, source$settings$known)
  is_other <- seq_along(kinds) != key
  terms <- split(which(is_other), factor(kinds[is_other], names(term_kinds)), drop = TRUE)
  if (length(terms) == 0 && find_separator(source) != " ") {
    is_pair <- sum(colSums(sample$is_filled) > 0) == 2
    text <- which(is_other & sample$is_text & (has(term_words) | is_pair))
    terms <- list(text = text[1])[length(text) > 0]
  }
  is_free <- is_other & !seq_along(kinds) %in% unlist(terms)
  is_name <- has(term_name_words) & goes_with(sample, unlist(terms))
  first <- function(found) if (any(found & is_free)) which(found & is_free)[1]
  list(
    header = header, key = key, terms = terms, about = "either", is_guessed = TRUE,
    name = first(is_name), genome = first(has(margin_headers[["genome"]]))
  )
}

#' A term's name changes when the term does, and only then, which a gene's name does not
#' @inheritParams column_kinds
#' @param at Integer vector: the columns of terms.
#' @return Logical vector: which columns do so. None does if there are several of terms.
#' @noRd
goes_with <- function(sample, at) {
  if (length(at) != 1) {
    return(FALSE)
  }
  groups <- function(column) {
    cells <- sample$cells[sample$is_filled[, at], column]
    match(cells, cells)
  }
  vapply(seq_along(sample$names), function(column) {
    isTRUE(mean(groups(column) == groups(at)) > 0.9)
  }, NA)
}

#' The column of genes or classes
#'
#' The user's own names outrank the header, and that outranks the look of the cells.
#' @inheritParams column_kinds
#' @inheritParams is_known
#' @param kinds Character vector from `column_kinds()`.
#' @return Integer.
#' @noRd
key_column <- function(sample, kinds, known) {
  count <- function(found) colSums(array(found, dim(sample$cells)))
  most <- function(pattern) {
    count(grepl(pattern, sample$cells, perl = TRUE)) > nrow(sample$cells) / 2
  }
  has <- function(words) matches_word(sample$words, words)
  is_first <- seq_along(kinds) == 1
  # A name such as fam00001 looks like one organism's pathway, which is no sure sign.
  is_unsure <- kinds %in% "pathway" & most("^(?!map)[a-z]{3,4}0") &
    !has(kind_headers[["pathway"]])
  is_terms <- !is.na(kinds) & !is_unsure
  # A cell may list several names.
  leads <- function(marks) is_known(sub(paste0(marks, ".*"), "", sample$cells), known)
  matched <- count(leads("[,;]") | leads("[/|]"))
  # The only column of terms stays one, even where the user's classes are such terms.
  matched[is_terms & sum(is_terms) == 1 & !is_first] <- 0
  order(
    matched == 0 | matched < max(matched) / 2,
    is_terms & kinds %in% set_kinds | has(margin_headers[["genome"]]) |
      sample$names == "" & sample$is_serial,
    !most("^\\S+$"),
    is_terms | !(has(paste0(protein_words, "|", margin_headers[["class"]])) |
                   most(kegg_gene)),
    is_unsure & sample$repeats > min(sample$repeats), !(sample$is_text | is_first)
  )[1]
}

#' Plain terms are split at commas and semicolons only if none holds a space
#' @inheritParams column_classes
#' @return List from `classes_in()`.
#' @noRd
worded_cells <- function(sample, at, split = NULL) {
  has_spaces <- any(grepl("[^,;|] [^,;|]", sample$cells[, at]))
  classes_in(at, separators = split %||% if (has_spaces) "" else ",;|")
}

#' @inheritParams term_header
#' @param roles List of roles.
#' @return List from `term_format()`.
#' @noRd
list_format <- function(source, roles) {
  sample <- sample_columns(source, roles$header)
  has_header <- roles$header$line > 0
  is_guessed <- isTRUE(roles$is_guessed)
  terms <- Map(function(at, kind) {
    if (kind == "text") {
      return(worded_cells(sample, at, roles$split))
    }
    # Without a header, a line may run on with a term in each field.
    classes_in(at[1], onward = all(is_guessed, !has_header, at[1] > roles$key))
  }, roles$terms, names(roles$terms))
  about <- roles$about
  if (is_guessed) about <- c(about_header(sample$words[roles$key]), about)[1]
  fields <- list(protein = roles$key, description = roles$name, genome = roles$genome)
  if (length(terms) > 0) offer_terms(source)
  rules <- term_rules(source, sample, roles)
  # Of several names for a gene, the one that matches may be missing from some lines.
  if (is_guessed && roles$key > 1) fields$protein <- field(roles$key, kind = "any")
  term_format(
    "a list", about, Filter(length, fields), terms, header = if (has_header) roles$header,
    keep = rules$keep, denied = rules$denied, rewrite = rules$rewrite, is_list = TRUE,
    further = if (has_header) lapply(roles$terms, `[`, -1), is_guessed = is_guessed,
    most = if (all(is_guessed, identical(names(terms), "text"))) length(sample$names),
    guess = spell_term_guess(roles, length(sample$names))
  )
}

#' A program's table is read by the lines that `read_genes()` takes from it
#' @inheritParams list_format
#' @inheritParams column_kinds
#' @return List from `list_rules()`.
#' @noRd
term_rules <- function(source, sample, roles) {
  has_rules <- function(format) length(format$keep) > 0 && !is.null(format$marks)
  programs <- if (isTRUE(roles$is_guessed)) Filter(has_rules, read_formats())
  list_rules(source, sample, unlist(roles$terms), c(term_formats()["gaf"], programs))
}

#' @inheritParams list_format
#' @param width Number of columns.
#' @return String: what was guessed; `NULL` if there was no choice.
#' @noRd
spell_term_guess <- function(roles, width) {
  if (isTRUE(roles$is_guessed) && width > 2) {
    worded <- sprintf(", and column %d the terms", roles$terms$text)
    sprintf("Guessed that column %d has the genes or classes%s.", roles$key,
            paste(worded, collapse = ""))
  }
}

#' @param word String: the header of the keys, as from `plain_words()`.
#' @return String or `NULL`: `"genes"` or `"classes"`, if it says which they are.
#' @noRd
about_header <- function(word) {
  if (word != "id" && matches_word(word, protein_words)) {
    "genes"
  } else if (matches_word(word, margin_headers[["class"]])) {
    "classes"
  }
}
