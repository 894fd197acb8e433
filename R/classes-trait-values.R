# The genomes' traits, from any form in which a user may give them.

#' @param traits Any object: the user's argument.
#' @param x A `domainome`.
#' @param arg String: the argument's name.
#' @return Named list: for each trait a vector in the order of `x`.
#' @noRd
trait_values <- function(traits, x, arg) {
  if (is.null(traits)) {
    return(list())
  }
  columns <- trait_columns(traits, x, arg)
  if (length(columns) == 0) fail("{.arg {arg}} holds no trait.")
  if (!rlang::is_named(columns)) fail("Each of {.arg {arg}} needs a name.")
  check_names(names(columns), "trait")
  # A table's columns share their names, which need matching only once.
  labels <- lapply(columns, names)
  first <- match(labels, labels)
  rows <- lapply(seq_along(columns), function(k) {
    if (first[k] == k) trait_rows(labels[[k]], names(columns)[k], rownames(x))
  })
  Map(trait_by_genome, columns, names(columns), rows[first], nrow(x))
}

#' @inheritParams trait_values
#' @return Logical: is it the path of a file, and not the name of a column?
#' @noRd
is_trait_file <- function(traits, x) {
  rlang::is_string(traits) && is.null(names(traits)) && !traits %in% names(x$genomes) &&
    (file.exists(traits) || grepl("[/\\\\]|\\.(csv|tsv|txt|tab|xlsx|gz)$", traits))
}

#' @inheritParams trait_values
#' @return List of vectors, each named by genome or in the order of `x`.
#' @noRd
trait_columns <- function(traits, x, arg) {
  if (is.list(traits)) {
    return(if (is.data.frame(traits)) columns_by_genome(traits, x) else traits)
  }
  if (is_trait_file(traits, x)) {
    if (!file.exists(traits)) fail("{.arg {arg}} is no file: {.file {traits}}.")
    return(read_traits(traits, rownames(x)))
  }
  metadata_columns(traits, x, arg) %||% list(Trait = traits)
}

#' @inheritParams trait_values
#' @return List of the columns of metadata that `traits` names; `NULL` if it holds values.
#' @noRd
metadata_columns <- function(traits, x, arg) {
  known <- names(x$genomes)
  names_columns <- is.character(traits) && is.null(names(traits)) &&
    (length(traits) != nrow(x) || all(traits %in% known))
  if (!names_columns) {
    return(NULL)
  }
  for (name in setdiff(traits, known)) {
    fail(c(
      "There is no trait {.val {name}} in the genomes' metadata.",
      i = if (length(known) > 1) "Its columns are {.val {known[-1]}}.",
      i = "{.arg {arg}} also takes a table with a column of genomes, its path, or one
           value for each of the {nrow(x)} genomes."
    ))
  }
  as.list(x$genomes[unique(traits)])
}

#' @param table Data frame.
#' @inheritParams trait_values
#' @return List of its traits, which are named by genome if the table names any.
#' @noRd
columns_by_genome <- function(table, x) {
  columns <- as.list(table)
  key <- match("genome", names(table))
  if (is.na(key)) {
    found <- vapply(columns, function(cells) {
      is_text <- is.character(cells) || is.factor(cells)
      if (is_text) sum(plain_names(rownames(x)) %in% plain_names(cells)) else 0L
    }, 1L)
    # A trait's value may happen to be a genome's name, but most will not.
    if (any(found > min(nrow(x), nrow(table)) / 2)) key <- which.max(found)
  }
  if (!is.na(key)) {
    lapply(columns[-key], `names<-`, as_names(columns[[key]]))
  } else if (is.character(attr(table, "row.names"))) {
    lapply(columns, `names<-`, rownames(table))
  } else {
    columns
  }
}

#' @param labels Character vector or `NULL`: the names of a trait's values.
#' @param name String: the trait's.
#' @param genomes Character vector.
#' @return Integer vector: each genome's place among them; or `NULL` without names.
#' @noRd
trait_rows <- function(labels, name, genomes) {
  if (is.null(labels)) {
    return(NULL)
  }
  at <- match_names(genomes, check_names(labels, "genome"), "trait's name")
  if (all(is.na(at))) {
    fail("The trait {.val {name}} names no genome of {.arg x}. It has
          {.val {few(labels)}}.")
  }
  at
}

#' @param values Any object: one trait.
#' @inheritParams trait_rows
#' @param rows Integer vector or `NULL`, from `trait_rows()`.
#' @param genomes Number of genomes.
#' @return Vector with a value, or `NA`, for each genome.
#' @noRd
trait_by_genome <- function(values, name, rows, genomes) {
  if (!is.atomic(values) || length(dim(values)) > 1) {
    fail("The trait {.val {name}} must be a vector, not a {.cls {class(values)[1]}}.")
  }
  if (is.null(rows) && length(values) != genomes) {
    fail("The trait {.val {name}} needs the genomes' names, or a value for each:
          {genomes}, not {length(values)}.")
  }
  unname(values[rows %||% TRUE])
}

#' The traits and covariates of `compare_groups()`
#' @inheritParams compare_groups
#' @return List: the `traits` and the `covariates`, each a named list of vectors in the
#'   order of `x`; and whether `by` `is_table`.
#' @noRd
compared_values <- function(x, by, covariates) {
  if (missing(by)) fail("{.arg by} is missing, with no default.")
  is_table <- is_trait_table(by, x)
  traits <- if (is_table) {
    table_values(by, x, "by")
  } else {
    values <- marks_as_na(margin_values(by, x$genomes, "genome"), c("", "-", "."))
    rlang::set_names(list(values), if (rlang::is_string(by)) by else "by")
  }
  # Covariates may be further columns of the table of traits.
  if (is.character(covariates) && is_table && all(covariates %in% names(traits))) {
    covariates <- traits[covariates]
    traits <- traits[setdiff(names(traits), names(covariates))]
    if (length(traits) == 0) fail("Every column of {.arg by} is among {.arg covariates}.")
  }
  list(
    traits = traits, covariates = table_values(covariates, x, "covariates"),
    is_table = is_table
  )
}

#' @inheritParams compare_groups
#' @return Logical: is `by` a table, its path, or the names of several columns?
#' @noRd
is_trait_table <- function(by, x) {
  names_columns <- is.character(by) && !length(by) %in% c(0, 1, nrow(x)) &&
    all(by %in% names(x$genomes))
  is.list(by) || is_trait_file(by, x) || names_columns
}

#' @inheritParams trait_values
#' @return The list of `trait_values()`. Missing values are `NA`, and a column that was
#'   text only because of their marks is numeric.
#' @noRd
table_values <- function(traits, x, arg) {
  values <- trait_values(traits, x, arg)
  Map(function(cells, name) {
    known <- marks_as_na(cells)
    if (!is.character(cells) || identical(known, cells)) {
      return(known)
    }
    trait_numbers(known, function(row) {
      fail("The trait {.val {name}} of {.val {rownames(x)[row]}} is {.val {cells[row]}},
            but most of its values are numbers.")
    })
  }, values, names(values))
}
