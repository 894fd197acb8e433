# The plan of any table, by the roles of its columns: as the user spells them in
# `columns`, and as they are shown back. A list of roles has the positions of the `class`,
# `genome`, `protein`, `database` and `count`; how cells `split`; whether the table is
# `wide`; and its `header`.

column_roles <- c("class", "genome", "protein", "database", "count")

#' @param columns Any object: the user's argument.
#' @return Named character vector, in which a position is spelt `"#3"`; or `NULL`.
#' @noRd
check_columns <- function(columns) {
  if (is.null(columns)) {
    return(NULL)
  }
  if (is.atomic(columns) || rlang::is_bare_list(columns)) {
    columns <- unlist(lapply(columns, function(x) if (is.numeric(x)) paste0("#", x) else x))
  }
  roles <- sub("^count[0-9]+$", "count", rlang::names2(columns))
  known <- c(column_roles, "split", "header")
  if (!is.character(columns) || anyNA(columns) || !all(roles %in% known) ||
        anyDuplicated(roles[roles != "count"]) || !any(roles %in% c("class", "genome"))) {
    fail(c(
      "{.arg columns} must name a column of classes, and give each role once, as in
       {.code c(protein = \"gene\", class = 3)}.", i = "The roles are {.val {known}}."
    ))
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
    loosely <- if (is.null(number)) which(plain_words(names) == plain_words(label))
    Find(function(at) length(at) == 1 && at <= length(names),
         list(which(names == label), number, loosely))
  }
  if (label %in% names || !grepl(".:.", label)) {
    return(one(label))
  }
  for (colon in gregexpr(":", label, fixed = TRUE)[[1]]) {
    ends <- c(one(substr(label, 1, colon - 1)), one(substring(label, colon + 1)))
    if (length(ends) == 2 && min(ends) > 0) {
      return(ends[1]:ends[2])
    }
  }
}

#' @param source Environment from `open_source()`.
#' @return List of roles, from the user's `columns`.
#' @noRd
given_roles <- function(source) {
  columns <- source$settings$columns
  labels <- columns[names(columns) %in% column_roles]
  header <- given_header(source, labels, columns["header"] %in% c("TRUE", "#1"))
  at <- lapply(labels, find_columns, header$names)
  for (label in labels[lengths(at) == 0]) {
    fail_in(offer_likely(source), "{.arg columns} has {excerpt(label)}, which is not one
                                   of its columns, or is several.")
  }
  roles <- c(lapply(split(at, names(at)), unlist, use.names = FALSE), list(header = header))
  roles$split <- if ("split" %in% names(columns)) columns[["split"]]
  keys <- c(roles$class, roles$genome, roles$protein, roles$database)
  roles$wide <- is.null(roles$class) || length(roles$count) > 1 ||
    any(grepl(":", setdiff(labels, header$names))) ||
    length(at) == 1 && source$settings$genomes != "auto"
  if (anyDuplicated(c(keys, roles$count))) fail("{.arg columns} gives a column two roles.")
  if (if (roles$wide) length(keys) > 1 else 0 %in% c(keys, roles$count)) {
    fail("In {.arg columns}, several columns of counts go with a {.code class} or a
          {.code genome} alone, and only that may be 0.")
  }
  roles
}

#' @inheritParams given_roles
#' @param labels Character vector: the columns that the user names.
#' @param is_headed Logical: has the user said that there is a header?
#' @return List from `header_at()`.
#' @noRd
given_header <- function(source, labels, is_headed) {
  if (!is_headed && "header" %in% names(source$settings$columns)) {
    return(header_at(source))
  }
  named <- plain_words(labels[!grepl("^#?[0-9]+$|:", labels) & nzchar(labels)])
  usual <- table_header(source)
  if (all(named %in% plain_words(usual$names))) {
    is_headed <- is_headed || length(named) > 0 || any(grepl("[^0-9#:]", labels))
    return((if (is_headed) usual) %||% likely_header(source))
  }
  find_header(source, named) %||% likely_header(source)
}

#' @param roles List of roles.
#' @return String: the argument `columns` that gives them.
#' @noRd
spell_roles <- function(roles) {
  names <- roles$header$names
  spell <- function(at) {
    ends <- if (roles$wide && length(at) > 1) at else at[1]
    own <- if (roles$header$line > 0 && min(at) > 0 && all(nzchar(names[ends]))) names[ends]
    forms <- lapply(list(own, ends, paste0("#", ends)), paste, collapse = ":")
    fits <- function(form) identical(find_columns(form, names), at[1]:at[length(at)])
    form <- Find(fits, forms[c(!is.null(own), TRUE, TRUE)])
    if (form == forms[[2]] && length(ends) == 1) form else encodeString(form, quote = "\"")
  }
  given <- roles[intersect(c("genome", "protein", "class", "database"), names(roles))]
  runs <- split(roles$count %||% integer(), roles$count - seq_along(roles$count))
  counts <- rlang::set_names(lapply(runs, range), rep("count", length(runs)))
  text <- vapply(lapply(c(lapply(given, `[`, 1), counts), as.integer), spell, "")
  is_plain <- !any(grepl("[[:alpha:]]", text))
  text <- c(
    text, split = if (!is.null(roles$split)) encodeString(roles$split, quote = "\""),
    header = if (is_plain) roles$header$line > 0
  )
  paste0("columns = c(", paste(names(text), "=", text, collapse = ", "), ")")
}

#' Have any refusal of a file show its columns, and ways to read them
#' @inheritParams given_roles
#' @param offers List of lists of roles, named by the case in which each holds.
#' @return `source`.
#' @noRd
offer <- function(source, offers) {
  offers <- Filter(length, offers)
  source$offers <- if (length(offers) > 0) {
    names <- offers[[1]]$header$names
    shown <- utils::head(which(nzchar(names)), 30)
    c(
      if (offers[[1]]$header$line == 0) {
        paste("It has", counted(length(names), "column"), "and no header.")
      } else {
        paste0("Its columns are ", toString(paste(shown, excerpt(names[shown]))),
               if (max(shown) < length(names) - 1) paste(", and so on to", length(names)), ".")
      },
      paste0(names(offers), ": ", vapply(offers, spell_roles, ""))
    )
  }
  source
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
  } else if (!is.null(roles$count)) {
    if (!is.null(c(roles$split, roles$database))) {
      fail("In {.arg columns}, {.code split} and {.code database} cannot go with a count.")
    }
    plan <- c(roles, title = "long table", read = read_long)
  } else {
    plan <- list_plan(source, roles, is.null(evidence))
    roles$split <- plan$split
  }
  evidence <- if (is.null(evidence)) "As given" else paste("Guessed from", evidence)
  source$guess <- paste0(evidence, ": ", spell_roles(roles))
  plan
}

#' @inheritParams role_plan
#' @param is_given Logical: are the roles the user's?
#' @return List: the plan of a table that has a row for each protein, or each domain.
#' @noRd
list_plan <- function(source, roles, is_given) {
  sample <- sample_columns(source, roles$header)
  has_proteins <- !is.null(roles$protein)
  split <- roles$split %||% if (!has_proteins && is.na(sample$kind[roles$class[1]])) ""
  classes <- lapply(roles$class, column_classes, sample = sample, split = split)
  is_headed <- roles$header$line > 0 && !is_given
  names(classes) <- if (is_headed) sample$names[roles$class] else "class"
  defaults <- names(classes)
  if (!is.null(roles$database)) {
    classes <- list(any = classes[[1]])
    defaults <- c("SUPERFAMILY", "Pfam")
  }
  is_cluster <- grepl("^(cluster|orthogroup|h?og|rep)", sample$words[roles$class[1]])
  format <- line_format(
    if (has_proteins) "list of proteins" else "long table",
    c(roles[intersect(names(roles), c("protein", "genome", "database"))],
      length = "(protein|seq(uence)?)?length"),
    classes, defaults = defaults, alike = FALSE, is_typed = is_headed,
    pooled = is_cluster && has_proteins && !is_given,
    repeats = if (!has_proteins) "never" else if (is_cluster) "hit" else "apart",
    unclassed = paste(if (has_proteins) "proteins" else "rows", "without a class")
  )
  if (!has_proteins) note(source, "Each row is one domain.")
  plan <- line_plan(source, format, if (roles$header$line > 0) roles$header)
  marks <- classes[[1]][[1]]$separators
  is_split <- nzchar(marks) && any(grepl(any_of(marks), sample$cells[, roles$class[1]], perl = TRUE))
  c(plan, split = roles$split %||% if (is_split) marks)
}

#' How to find the classes in a column's cells
#' @param sample List from `sample_columns()`.
#' @param at Number: the column.
#' @param split String or `NULL`: the characters between classes, if the user gave them.
#' @return List from `classes_in()`.
#' @noRd
column_classes <- function(sample, at, split = NULL) {
  cells <- sample$cells[sample$is_filled[, at], at]
  versioned <- any(startsWith(cells, "PF")) || sample$header$line == 0
  if (!is.null(split) || is.na(sample$kind[at])) {
    split <- split %||% if (any(grepl("[^,;] [^,;]", cells))) "" else ",;"
    return(classes_in(at, separators = split, versioned = versioned))
  }
  kinds <- accession_kind(cells)
  rest <- gsub(paste0(any_accession, "(\\.[0-9]+)?|[,;| ]"), "", cells, perl = TRUE)
  if (mean(nzchar(rest[!is.na(kinds)])) < 0.1) {
    return(classes_in(at, separators = ",;| ", versioned = versioned))
  }
  classes_in(at, markers = unlist(accession_forms[unique(kinds)], use.names = FALSE))
}

#' @inheritParams line_plan
#' @return Integer, perhaps empty: the column that `database` names, by its header or by
#'   the kind of its accessions.
#' @noRd
asked_column <- function(source, header) {
  keys <- wanted_databases(source$settings$database)
  if (length(keys) == 0 || is.null(header)) {
    return(integer())
  }
  words <- database_key(header$names)
  kinds <- database_key(sample_columns(source, header)$kind)
  named <- which(words %in% outer(keys, c("s", "id"), paste0))
  utils::head(c(which(words %in% keys), which(kinds %in% keys), named), 1)
}
