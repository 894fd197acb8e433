#' @param x A wide or long data frame.
#' @param in_rows Logical: does a wide one have genomes in rows?
#' @return A `domainome`.
#' @noRd
from_data_frame <- function(x, in_rows) {
  x <- as.data.frame(x)
  nested <- vapply(x, function(v) is.list(v) || !is.null(dim(v)), logical(1))
  if (any(nested)) {
    fail("Column {.field {names(x)[nested][1]}} of {.arg x} must be a plain
          vector.")
  }
  roles <- long_columns(x, in_rows)
  if (is.null(roles)) {
    return(from_wide(x, in_rows))
  }
  unused <- names(x)[-roles]
  if (length(unused) > 0) inform("Set aside column{?s} {.field {unused}}.")
  if (length(roles) == 2) {
    return(from_long(x[[roles[1]]], x[[roles[2]]], rep(1, nrow(x))))
  }
  genomes <- from_long(x[[roles[1]]], x[[roles[2]]], x[[roles[3]]])
  repeats <- sum(round(as_numbers(x[[roles[3]]])) > 0) - length(genomes$counts@x)
  if (repeats > 0) {
    inform("Added up {repeats} row{?s} that repeat{?s/} a genome and class.")
  }
  genomes
}

#' The genome, class and count columns of a long data frame
#' @inheritParams from_data_frame
#' @return Integer vector, without the count if there is none; `NULL` if wide.
#' @noRd
long_columns <- function(x, in_rows) {
  roles <- match(c("genome", "class", "count"), tolower(names(x)))
  if (!anyNA(roles)) {
    return(roles)
  }
  numeric <- unname(vapply(x, looks_numeric, logical(1)))
  if (!anyNA(roles[1:2])) {
    others <- setdiff(which(numeric), roles)
    if (length(others) == 0 || ncol(x) == 3) {
      return(c(roles[1:2], others))
    }
  }
  numeric[1] <- ncol(x) > 0 && is.numeric(x[[1]])
  shapes <- list(c(FALSE, FALSE), c(FALSE, FALSE, TRUE))
  if (in_rows && list(numeric) %in% shapes) seq_along(x)
}

#' @param column Atomic vector.
#' @return Double vector, `NA` where text is not a number.
#' @noRd
as_numbers <- function(column) {
  if (is.factor(column)) column <- as.character(column)
  suppressWarnings(as.double(column))
}

#' Whether a column is meant as counts; a stray word does not change that
#' @param column Atomic vector.
#' @return Logical.
#' @noRd
looks_numeric <- function(column) {
  if (is.character(column) || is.factor(column)) {
    return(isTRUE(mean(!is.na(as_numbers(column[!is.na(column)]))) >= 0.5))
  }
  is.numeric(column) || is.logical(column)
}

#' @param column Atomic vector of counts, perhaps as text.
#' @param where Function of a position, giving its genome and class.
#' @return Double vector.
#' @noRd
column_counts <- function(column, where) {
  numbers <- as_numbers(column)
  for (word in which(is.na(numbers) & !is.na(column))) {
    refuse_cell(where(word), as.character(column[word]), "not a number")
  }
  numbers
}

#' Make genomes from a long table; repeated cells add up
#' @param genome,class Vectors of names. Factors keep their levels.
#' @param count Vector of counts.
#' @return A `domainome`.
#' @noRd
from_long <- function(genome, class, count) {
  as_margin <- function(names, margin) {
    if (anyNA(names)) {
      fail("The {margin} in row {which(is.na(names))[1]} is missing.")
    }
    if (is.factor(names)) {
      return(names)
    }
    names <- as_names(names)
    factor(names, unique(names), exclude = NULL)
  }
  genome <- as_margin(genome, "genome")
  class <- as_margin(class, "class")
  where <- function(row) c(as.character(genome[row]), as.character(class[row]))
  counts <- Matrix::sparseMatrix(
    i = as.integer(genome), j = as.integer(class),
    x = check_cells(column_counts(count, where), where),
    dims = c(nlevels(genome), nlevels(class))
  )
  validated_domainome(counts, levels(genome), levels(class))
}

#' @inheritParams from_data_frame
#' @return A `domainome`.
#' @noRd
from_wide <- function(x, in_rows) {
  margin <- if (in_rows) "genome" else "class"
  columns <- as.list(x)
  key <- name_column(x, margin)
  row_names <- rownames(x)
  if (!is.na(key)) {
    row_names <- as_names(x[[key]])
    columns <- columns[-key]
  }
  is_count <- vapply(columns, looks_numeric, logical(1))
  if (!any(is_count)) fail("{.arg x} has no column of counts.")
  info <- list2DF(columns[!is_count], nrow(x))
  if (ncol(info) > 0) inform("Kept {.field {names(info)}} as metadata.")

  counts <- columns_to_sparse(columns[is_count], row_names, in_rows)
  genomes <- from_matrix(counts, in_rows)
  table <- if (in_rows) "genomes" else "classes"
  genomes[[table]] <- add_info(genomes[[table]], info)
  genomes
}

#' The column of a wide data frame that names its rows
#' @param x Data frame.
#' @param margin String: `"genome"` or `"class"`.
#' @return Integer, `NA` if there is none.
#' @noRd
name_column <- function(x, margin) {
  called <- match(c(margin, "name", "id"), tolower(names(x)))
  text <- which(vapply(x, inherits, logical(1), c("character", "factor")))
  # Digits in a later column of text are counts, not names.
  text <- text[text == 1 | !vapply(x[text], looks_numeric, logical(1))]
  c(called[!is.na(called)], text, NA)[1]
}

#' Gather columns of counts without a dense copy
#' @param columns Named list of atomic vectors.
#' @param row_names Character vector.
#' @param in_rows Logical: are genomes in rows?
#' @return A `dgCMatrix`, with dimnames.
#' @noRd
columns_to_sparse <- function(columns, row_names, in_rows) {
  cells <- Map(function(column, name) {
    numbers <- column_counts(column, function(row) {
      if (in_rows) c(row_names[row], name) else c(name, row_names[row])
    })
    rows <- which(numbers != 0 | is.na(numbers))
    list(rows = rows, values = numbers[rows])
  }, columns, names(columns))
  rows <- lapply(cells, `[[`, "rows")
  methods::new(
    "dgCMatrix",
    i = unlist(rows, use.names = FALSE) - 1L,
    p = c(0L, cumsum(lengths(rows, use.names = FALSE))),
    x = unlist(lapply(cells, `[[`, "values"), use.names = FALSE),
    Dim = c(length(row_names), length(columns)),
    Dimnames = list(row_names, names(columns))
  )
}
