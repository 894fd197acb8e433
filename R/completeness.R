# Each genome's completeness and surplus, as the user gives them.

#' The share of each genome's copies that were seen
#' @param completeness `NULL`; the name of a column of metadata; a table from
#'   `genome_quality()`; a table from CheckM, CheckM2 or dRep, or its path; or a vector
#'   that is named by genome, or has one value for each genome or for all.
#' @param x A `domainome`.
#' @return Double vector, above 0 and at most 1, in the order of `x`.
#' @noRd
resolve_completeness <- function(completeness, x) {
  if (inherits(completeness, "domainome_quality")) {
    is_open <- completeness[["ambiguous"]] & completeness$completeness < 1
    open <- completeness$genome[is_open]
    for (note in ambiguous_note(intersect(open, rownames(x)))) inform("{note}")
  }
  completeness <- from_quality_table(completeness, x)
  genome_values(completeness, x, "completeness", as_shares, c("taken as complete" = 1))
}

#' The share of each genome's copies that were counted twice
#' @param surplus As `completeness` in `resolve_completeness()`, but no program's table.
#' @inheritParams resolve_completeness
#' @return Double vector, from 0 to 1, in the order of `x`.
#' @noRd
resolve_surplus <- function(surplus, x) {
  genome_values(surplus, x, "surplus", as_surplus, c("taken to have none" = 0))
}

#' @param values Any object: the user's argument.
#' @inheritParams resolve_completeness
#' @param arg String: its name.
#' @param convert Function of some values and their genomes, giving shares.
#' @param default Number for a genome without a value, named by what that means.
#' @return Double vector, in the order of `x`.
#' @noRd
genome_values <- function(values, x, arg, convert, default) {
  shares <- rep(unname(default), nrow(x))
  if (is.null(values)) {
    return(shares)
  }
  if (is.data.frame(values) && all(c("genome", arg) %in% names(values))) {
    values <- rlang::set_names(values[[arg]], as_names(values$genome))
  } else if (rlang::is_string(values) && !grepl("%", values)) {
    values <- quality_column(values, x, arg)
  }
  if (!is.atomic(values) || length(values) == 0) {
    fail("{.arg {arg}} must be numbers or the name of a column, not {describe(values)}.")
  }
  at <- value_places(values, rownames(x), arg)
  given <- !is.na(at)
  if (!all(given)) {
    inform("{.arg {arg}} has no value for {.val {few(rownames(x)[!given])}}, which
            {cli::qty(sum(!given))}{?is/are} {names(default)}.")
  }
  replace(shares, given, convert(values[at[given]], rownames(x)[given]))
}

#' @param name String.
#' @inheritParams genome_values
#' @return Vector: that column of the genomes' metadata.
#' @noRd
quality_column <- function(name, x, arg) {
  if (!name %in% names(x$genomes)[-1]) {
    fail(c(
      "{.arg {arg}} names no column of the genomes' metadata: {.val {name}}.",
      i = if (ncol(x$genomes) > 1) "The columns are {.val {names(x$genomes)[-1]}}.",
      i = if (arg == "completeness") "There is no file of that name either.",
      i = if (name == "estimate") "Here, pass the result of {.fn genome_quality}."
    ))
  }
  x$genomes[[name]]
}

#' @param values Atomic vector.
#' @param genomes Character vector.
#' @inheritParams genome_values
#' @return Integer vector: the place of each genome's value, or `NA`.
#' @noRd
value_places <- function(values, genomes, arg) {
  if (is.null(names(values))) {
    if (!length(values) %in% c(1, length(genomes))) {
      fail("{.arg {arg}} needs names, or one value for each of the
            {length(genomes)} genomes, not {length(values)}.")
    }
    return(rep_len(seq_along(values), length(genomes)))
  }
  named <- check_names(names(values), paste(arg, "value"))
  at <- match_names(genomes, named, paste(arg, "value"))
  if (all(is.na(at))) {
    fail("No name in {.arg {arg}} is a genome's: {.val {few(named)}}.")
  }
  at
}

#' A surplus of 0.8 could be a share or a percentage, so a bare number is always a share
#' @param values Atomic vector: shares, or text such as `"2.5%"`.
#' @inheritParams as_shares
#' @return Double vector of shares.
#' @noRd
as_surplus <- function(values, genomes) {
  numbers <- if (is.numeric(values)) {
    as.double(values)
  } else {
    suppressWarnings(as.numeric(sub("%\\s*$", "e-2", gsub(" ", "", values))))
  }
  for (i in which(is.na(numbers) | numbers < 0 | numbers > 1)) {
    fail(c(
      "The {.arg surplus} of {.val {genomes[i]}} must be from 0 to 1, not
       {describe(as.vector(values[i]))}.",
      i = if (isTRUE(numbers[i] > 1)) "Divide percentages by 100."
    ))
  }
  numbers
}

#' @param values Atomic vector: shares, percentages, or text such as `"97.5%"` and
#'   BUSCO's `"C:97.5%[S:..."`.
#' @param genomes Character vector: whose they are.
#' @return Double vector of shares.
#' @noRd
as_shares <- function(values, genomes) {
  numbers <- if (is.numeric(values)) {
    as.double(values)
  } else {
    suppressWarnings(as.numeric(sub("^\\s*(C:)?([0-9.]+)\\s*%.*", "\\2", values)))
  }
  for (i in which(is.na(numbers) | numbers <= 0 | numbers > 100)) {
    fail("The {.arg completeness} of {.val {genomes[i]}} must be above 0, and at most 1
          or 100%, not {describe(as.vector(values[i]))}.")
  }
  marked <- grepl("%", values)
  if (!any(numbers > 1 | marked)) {
    return(numbers)
  }
  for (i in which(numbers <= 1 & !marked)) {
    fail("{.arg completeness} mixes shares and percentages: {.val {genomes[i]}} has
          {numbers[i]}, and {.val {genomes[which.max(numbers)]}} has {max(numbers)}.")
  }
  if (max(numbers) < 2 && !any(marked)) {
    fail("The {.arg completeness} of {.val {genomes[which.max(numbers)]}} is above 1:
          {max(numbers)}.")
  }
  numbers / 100
}
