# The plan of any table by the roles of its columns, as the user spells them in `columns`
# and as they are shown back. A list of roles has the positions of the `column_roles`, how
# cells `split`, whether the table is `wide`, and its `header`.

column_roles <- c("genome", "protein", "class", "database", "count")
header_flags <- c("TRUE" = TRUE, "#1" = TRUE, "FALSE" = FALSE, "#0" = FALSE)

#' @param columns Any object: the user's argument.
#' @return Named character vector, in which a position is spelt `"#3"`.
#' @noRd
check_columns <- function(columns) {
  spell <- function(x) if (is.numeric(x)) paste0("#", x) else x
  columns <- if (is.vector(columns)) unlist(lapply(columns, spell))
  roles <- sub("^count[0-9]+$", "count", rlang::names2(columns))
  known <- c(column_roles, "split", "header")
  if (!all(is.character(columns), !is.na(columns), any(c("class", "genome") %in% roles),
           roles %in% known, !duplicated(roles) | roles == "count",
           columns[roles == "header"] %in% names(header_flags))) {
    fail("{.arg columns} must name a column of classes, and give each role once, as in
          {.code c(protein = \"gene\", class = 3)}. The roles are {.val {known}}.")
  }
  rlang::set_names(columns, roles)
}

#' @param label String: a column's name or position, or a range of those.
#' @param names Character vector: the header.
#' @return Integer vector of positions, or `NULL`.
#' @noRd
find_columns <- function(label, names) {
  one <- function(label) {
    number <- if (grepl("^#?[0-9]{1,9}$", label)) as.integer(sub("#", "", label))
    at <- which(names == label)
    if (length(at) != 1) at <- number %||% which(plain_words(names) == plain_words(label))
    if (length(at) == 1 && at <= length(names)) at
  }
  for (colon in if (!label %in% names) which(strsplit(label, "")[[1]] == ":")) {
    ends <- c(one(substr(label, 1, colon - 1)), one(substring(label, colon + 1)))
    if (length(ends) == 2) {
      return(ends[1]:ends[2])
    }
  }
  one(label)
}

#' @param source Environment from `open_source()`.
#' @return List of roles, from the user's `columns`.
#' @noRd
given_roles <- function(source) {
  columns <- source$settings$columns
  labels <- columns[names(columns) %in% column_roles]
  is_headed <- unname(header_flags[columns["header"]])
  named <- plain_words(labels[grepl("[^0-9#:]", labels)])
  header <- if (isFALSE(is_headed)) {
    header_at(source)
  } else if (isTRUE(is_headed) || length(named) > 0) {
    is_usual <- all(named %in% c("", table_header(source)$words))
    (if (!is_usual) find_header(source, named)) %||% table_header(source)
  }
  header <- header %||% likely_header(source)
  at <- lapply(labels, find_columns, header$names)
  for (label in labels[lengths(at) == 0]) {
    fail_in(offer_likely(source), "{.arg columns} has {excerpt(label)}, which is not one
                                   of its columns, or is several.")
  }
  roles <- c(lapply(split(unname(at), names(at)), unlist), header = list(header))
  roles$split <- as.list(columns)[["split"]]
  roles$wide <- any(
    is.null(roles$class), length(roles$count) > 1,
    grepl(":", setdiff(labels, header$names)),
    length(at) == 1 & source$settings$genomes != "auto"
  )
  keys <- unlist(at[names(at) != "count"])
  if (anyDuplicated(unlist(at))) fail("{.arg columns} gives a column two roles.")
  if (any(roles$count == 0, if (roles$wide) length(keys) > 1 else keys == 0)) {
    fail("In {.arg columns}, several columns of counts go with one {.code class} or one
          {.code genome}, and only that may be 0, which numbers the rows.")
  }
  roles
}

#' @param roles List of roles.
#' @return String: the argument `columns` that gives them.
#' @noRd
spell_roles <- function(roles) {
  names <- roles$header$names
  has_header <- roles$header$line > 0
  spell <- function(at) {
    own <- if (has_header && min(at) > 0 && all(nzchar(names[at]))) list(names[at])
    forms <- vapply(c(own, list(at, paste0("#", at))), paste, "", collapse = ":")
    form <- Find(function(x) identical(find_columns(x, names), at[1]:max(at)), forms)
    encodeString(form, quote = strrep("\"", form != at[1] | form %in% names[has_header]))
  }
  parts <- lapply(roles[intersect(column_roles[-5], names(roles))], `[`, 1)
  runs <- split(as.integer(roles$count), roles$count - seq_along(roles$count))
  parts <- c(parts, rlang::set_names(lapply(runs, if (roles$wide) range else c), "count"))
  text <- vapply(lapply(parts, as.integer), spell, "")
  text <- c(
    text, split = encodeString(as.character(roles$split), quote = "\""),
    header = if (!any(grepl("[[:alpha:]]", text))) has_header
  )
  paste0("columns = c(", paste(names(text), "=", text, collapse = ", "), ")")
}

#' @inheritParams given_roles
#' @param roles List of roles.
#' @param evidence String or `NULL`: why they were guessed.
#' @return List: a plan.
#' @noRd
role_plan <- function(source, roles, evidence = NULL) {
  source$header <- roles$header
  if (roles$wide) {
    plan <- role_wide_plan(source, roles)
    roles$count <- which(!plan$is_text)
  } else if (is.null(roles$count)) {
    plan <- list_plan(source, roles, !is.null(evidence))
    roles$split <- plan$split
  } else if (is.null(c(roles$split, roles$database))) {
    plan <- c(roles, title = "long table", read = read_long)
  } else {
    fail("In {.arg columns}, {.code split} and {.code database} cannot go with a count.")
  }
  evidence <- c(sprintf("Guessed from %s", evidence), "As given")[1]
  source$guess <- paste0(evidence, ": ", spell_roles(roles))
  plan
}

#' @inheritParams role_plan
#' @param is_guessed Logical.
#' @return List: the plan of a table that has a row for each protein, or each domain.
#' @noRd
list_plan <- function(source, roles, is_guessed) {
  sample <- sample_columns(source, roles$header)
  at <- roles$class[1]
  has_proteins <- !is.null(roles$protein)
  split <- roles$split %||% if (!has_proteins && is.na(sample$kind[at])) ""
  classes <- lapply(roles$class, column_classes, sample = sample, split = split)
  is_typed <- roles$header$line > 0 & is_guessed
  names(classes) <- if (is_typed) sample$names[roles$class] else "class"
  if (!is.null(roles$database)) classes <- list(any = classes[[1]])
  is_cluster <- has_proteins & grepl("^(cluster|orthogroup|h?og|rep)", sample$words[at])
  if (!has_proteins) note(source, "Each row is one domain.")
  if (is.null(roles$split)) spell_out_copies(source, sample, roles$class)
  format <- line_format(
    c("long table", "list of proteins")[1 + has_proteins],
    c(roles[intersect(names(roles), c("protein", "genome", "database"))],
      length = "(protein|seq(uence)?)?length"),
    classes, defaults = c(setdiff(names(classes), "any"), "SUPERFAMILY", "Pfam"),
    repeats = c("never", "apart", "hit")[1 + has_proteins + is_cluster], alike = FALSE,
    pooled = is_cluster & is_guessed, is_typed = is_typed,
    keep = list_rules(source, sample, at)$keep,
    unclassed = "rows without a class"
  )
  marks <- classes[[1]][[1]]$separators
  is_split <- nzchar(marks) && any(grepl(any_of(marks), sample$cells[, at], perl = TRUE))
  c(line_plan(source, format, if (roles$header$line > 0) roles$header),
    split = roles$split %||% marks[is_split])
}

#' How to find the classes in a column's cells
#' @param sample List from `sample_columns()`.
#' @param at Number: the column.
#' @param split String or `NULL`: the characters between classes, if the user gave them.
#' @return List from `classes_in()`.
#' @noRd
column_classes <- function(sample, at, split = NULL) {
  cells <- sample$cells[sample$is_filled[, at], at]
  subfamilies <- sample$kind[at] %in% "PANTHER" && !identical(split, "")
  if (is.null(split) && !is.na(sample$kind[at])) {
    kinds <- accession_kind(cells)
    around <- gsub(paste0(any_accession, "(\\.[0-9]+)?|[,;| ]"), "", cells, perl = TRUE)
    if (mean(nzchar(around[!is.na(kinds)])) >= 0.1) {
      markers <- unname(unlist(accession_forms[unique(kinds)]))
      return(classes_in(at, markers = markers, subfamilies = subfamilies))
    }
    split <- ",;| "
  }
  split <- split %||% if (any(grepl("[^,;] [^,;]", cells))) "" else ",;"
  versioned <- any(startsWith(cells, "PF"), sample$header$line == 0)
  classes_in(at, separators = split, versioned = versioned, subfamilies = subfamilies)
}

#' @inheritParams line_plan
#' @return Integer, perhaps empty: the column that `database` names, by its header or by
#'   the kind of its accessions.
#' @noRd
asked_column <- function(source, header) {
  keys <- if (!is.null(header)) wanted_databases(source$settings$database)
  words <- database_key(header$names)
  kinds <- if (length(keys) > 0) database_key(sample_columns(source, header)$kind)
  named <- which(words %in% c(sprintf("%ss", keys), sprintf("%sid", keys)))
  utils::head(c(which(words %in% keys), which(kinds %in% keys), named), 1)
}
