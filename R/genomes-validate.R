#' Check counts and names, and make a domainome of them
#' @param counts A `dgCMatrix` with genomes in rows.
#' @param genome,class Vectors of names, or `NULL` to number them.
#' @return A `domainome`.
#' @noRd
validated_domainome <- function(counts, genome = NULL, class = NULL) {
  margin_table <- function(names, margin, count) {
    table <- numbered(margin, count)
    if (!is.null(names)) table[[1]] <- check_names(names, margin)
    table
  }
  genomes <- margin_table(genome, "genome", nrow(counts))
  classes <- margin_table(class, "class", ncol(counts))
  counts@Dimnames <- list(NULL, NULL)
  counts@x <- check_cells(counts@x, function(cell) {
    c(genomes$genome[counts@i[cell] + 1],
      classes$class[findInterval(cell - 1, counts@p)])
  })
  if (any(counts@x == 0)) counts <- Matrix::drop0(counts)
  totals <- Matrix::rowSums(counts)
  if (any(totals >= 2^53)) {
    fail("Genome {.val {genomes$genome[which.max(totals)]}} has 2^53 domains or
          more, which cannot be counted exactly.")
  }
  new_domainome(counts, genomes, classes)
}

#' Check that counts are whole and not negative
#' @param values Numeric vector.
#' @param where Function of a position in `values`, giving its genome and class.
#' @return Double vector, rid of rounding error.
#' @noRd
check_cells <- function(values, where) {
  whole <- round(as.double(values))
  suspect <- which(is.na(whole) | whole != values | whole < 0 | whole == Inf)
  bad <- suspect[!is_whole(values[suspect]) | whole[suspect] < 0]
  if (length(bad) > 0) {
    value <- values[[bad[1]]]
    fault <- if (is.na(value)) {
      "missing"
    } else if (value < 0) {
      "negative"
    } else {
      "not a whole number"
    }
    refuse_cell(where(bad[1]), value, fault, length(bad) - 1)
  }
  whole
}

#' @param place Character vector: the genome and the class.
#' @param value The cell's content.
#' @param fault String: what is wrong with it.
#' @param others Number of further bad cells.
#' @return Does not return.
#' @noRd
refuse_cell <- function(place, value, fault, others = 0) {
  fail(c(
    "The count of class {.val {place[2]}} in genome {.val {place[1]}} is
     {fault}: {describe(value)}.",
    i = if (others > 0) "{others} more count{?s} {?is/are} bad too."
  ))
}

#' Check the names along a margin
#' @param names Atomic vector.
#' @param margin String: `"genome"` or `"class"`.
#' @return Character vector.
#' @noRd
check_names <- function(names, margin) {
  names <- as_names(names)
  blank <- which(is.na(names) | !nzchar(names))
  if (length(blank) > 0) fail("The name of {margin} {blank[1]} is missing.")
  repeated <- anyDuplicated(names)
  if (repeated > 0) {
    fail("The {margin} name {.val {names[repeated]}} occurs more than once.")
  }
  names
}

#' Names as text, with 100000 not written as 1e+05
#' @param names Atomic vector.
#' @return Character vector.
#' @noRd
as_names <- function(names) {
  text <- as.character(names)
  if (is.double(names) && !is.object(names)) {
    whole <- which(names == round(names))
    text[whole] <- sprintf("%.0f", names[whole])
  }
  text
}

#' Add columns of metadata to a margin's table
#' @param table Data frame whose first column, `genome` or `class`, is names.
#' @param info Data frame or `NULL`, matched by that column or else by order.
#' @param arg String: the argument's name.
#' @return Data frame.
#' @noRd
add_info <- function(table, info, arg = caller_arg(info)) {
  if (is.null(info)) {
    return(table)
  }
  check_class(info, "data.frame", "a data frame", arg)
  margin <- names(table)[1]
  rows <- seq_len(nrow(table))
  if (margin %in% names(info)) {
    rows <- match(table[[1]], check_names(info[[margin]], margin))
    if (anyNA(rows)) {
      fail("{.arg {arg}} has no row for {margin}
            {.val {table[[1]][is.na(rows)][1]}}.")
    }
  } else if (nrow(info) != nrow(table)) {
    fail("{.arg {arg}} needs a column {.field {margin}}, or else {nrow(table)}
          row{?s}, not {nrow(info)}.")
  }
  info <- as.list(info)[names(info) != margin]
  flat <- vapply(info, function(x) is.atomic(x) && is.null(dim(x)), logical(1))
  if (!all(flat)) {
    fail("Column {.field {names(info)[!flat][1]}} of {.arg {arg}} must be a
          plain vector.")
  }
  table[names(info)] <- lapply(info, `[`, rows)
  table
}
