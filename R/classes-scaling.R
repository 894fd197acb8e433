#' How each class grows with the genome
#'
#' Estimates how the number of copies of each class (gene or domain family), or of each
#' group of classes, scales with genome size `n`. The result is the exponent in
#' `count ~ n^exponent`. With an exponent of 1, the class makes up the same fraction of
#' large and small genomes. Above 1, it makes up more of large genomes. At 0, its number
#' of copies does not depend on genome size.
#'
#' The estimate comes from a negative binomial regression of the counts, zeros included,
#' on `log(n)`. For large counts it is close to the slope of a log-log plot. The
#' standard errors are sandwich (robust, HC3) errors. They are valid whatever the
#' variance of the counts, but assume that the genomes are independent, so close
#' relatives make them too small. For a class that most genomes lack, the regression's
#' ordinary standard error is used if it is larger.
#'
#' The exponent is `NA` for a class that is in fewer than three genomes, or only in
#' genomes of the largest size, or only in genomes of the smallest size.
#' @param x A `domainome`.
#' @param by How to group the classes: the name of a column of the classes' metadata, a
#'   vector with each class's group, or `NULL` to fit each class separately. Classes
#'   without a group are left out, with a message, but their copies still count towards
#'   `n`.
#' @param split String or `NULL`: the separator between group names, for classes that
#'   belong to several groups. `""` makes each letter a group, and `NA` never splits. By
#'   default, values are split into letters only if they look like the categories of
#'   [cogs]: `by` is `"category"`, every value is in capitals, and most are one letter.
#' @inheritParams fit_classes
#' @return A data frame with a row for each class or group: `class` (its name),
#'   `exponent`, `std_error`, `mean` (its mean count),
#'   `occurrence` (the share of genomes that have it), then the classes'
#'   metadata or each group's number of `classes`. It has an
#'   [autoplot()][autoplot.domainome_scaling] method.
#' @examples
#' bacteria <- cogs[genome_summary(cogs)$superkingdom == "Bacteria", ]
#' scaling <- class_scaling(bacteria, by = "category")
#' scaling[scaling$class %in% c("J", "K", "T"), ]
#' @export
class_scaling <- function(x, by = NULL, split = NULL,
                          threads = getOption("domainome.threads", 2)) {
  x <- without_empty(check_genomes(x))
  n <- genome_sizes(x)
  if (nrow(x) < 4 || length(unique(n)) < 3) {
    fail("An exponent and its error need four genomes, of three different sizes.
          {.arg x} has {nrow(x)}, of {length(unique(n))} size{?s}.")
  }
  if (!is.null(by)) x <- sum_classes(x, by, split)
  held <- sign(x$counts)
  holders <- function(rows) Matrix::colSums(held[rows, , drop = FALSE])
  known <- holders(TRUE) >= 3 & holders(n < max(n)) > 0 & holders(n > min(n)) > 0
  fits <- matrix(NA_real_, 2, ncol(x))
  fits[, known] <- run_core(
    "Fitting exponents", cpp_class_scaling, x$counts[, known, drop = FALSE],
    log(n) - mean(log(n)),
    threads = threads
  )
  table <- beside_names(x$classes, list(
    exponent = fits[1, ], std_error = fits[2, ], mean = Matrix::colMeans(x$counts),
    occurrence = holders(TRUE) / nrow(x)
  ))
  structure(table, class = c("domainome_scaling", "data.frame"))
}

#' Add up the classes of each group
#' @inheritParams class_scaling
#' @return A `domainome` whose classes are the groups.
#' @noRd
sum_classes <- function(x, by, split) {
  group <- margin_values(by, x$classes, "class")
  sorted <- levels(as.factor(group))
  group <- as.character(group)
  lost <- is.na(group) | !nzchar(group)
  if (all(lost)) fail("{.arg by} gives no class a group.")
  if (any(lost)) inform("Left out {sum(lost)} class{?es} without a value of {.arg by}.")
  group <- group[!lost]
  split <- split %||% if (holds_cog_letters(by, group)) "" else NA
  if (!identical(split, NA)) {
    if (!rlang::is_string(split)) {
      fail("{.arg split} must be one string or NA, not {describe(split)}.")
    }
    group <- lapply(strsplit(group, split, fixed = TRUE), function(x) unique(trimws(x)))
    sorted <- sort(unique(unlist(group)))
  }
  names <- intersect(sorted, unlist(group))
  members <- Matrix::sparseMatrix(
    i = rep(which(!lost), lengths(group)), j = match(unlist(group), names), x = 1,
    dims = c(ncol(x), length(names))
  )
  new_domainome(
    x$counts %*% members, x$genomes, data.frame(class = names, classes = diff(members@p))
  )
}

#' A value for each genome or each class
#' @param by Any object: a column's name; or a vector, in order or named.
#' @param info Data frame of a margin's names and metadata.
#' @param margin String: `"genome"` or `"class"`.
#' @return Atomic vector or factor, with `NA` where a named `by` has no value.
#' @noRd
margin_values <- function(by, info, margin) {
  if (missing(by)) fail("{.arg by} is missing, with no default.")
  if (rlang::is_string(by) && is.null(names(by))) {
    by <- unname(info[[check_choice(by, names(info))]])
  }
  if (!is.atomic(by) || length(by) == 0 || length(dim(by)) > 1) {
    fail("{.arg by} must be a vector or the name of a column, not {describe(by)}.")
  }
  if (is.null(names(by))) {
    if (length(by) != nrow(info)) {
      fail("{.arg by} needs names, or one value for each {margin}: {nrow(info)}, not
            {length(by)}.")
    }
    return(by)
  }
  at <- match(info[[1]], check_names(names(by), margin))
  if (all(is.na(at))) {
    fail("No name in {.arg by} is that of a {margin}: {.val {few(names(by))}}.")
  }
  unname(by[at])
}

#' @param column Any object: the name of a column of the classes' metadata.
#' @param values Character vector: its filled cells.
#' @return Logical: are these COG's categories, of which a class may have several?
#' @noRd
holds_cog_letters <- function(column, values) {
  identical(column, "category") && all(grepl("^[A-Z]+$", values)) &&
    isTRUE(mean(nchar(values) == 1) > 0.5)
}
