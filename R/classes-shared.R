#' Find which genomes or groups share each class
#'
#' Finds the core classes (gene or domain families), the single-copy classes, and the
#' classes specific to one genome or lineage, as reported in genome papers. A group of
#' genomes has a class if any of its genomes does.
#'
#' No allowance is made for incomplete genomes, so a class that is missing from one
#' draft assembly is not in the core. For a soft core, filter on the column `genomes`.
#' @param x A `domainome`.
#' @param by The genomes' groups: the name of a column of metadata; or a vector, named
#'   by genome or in the order of `x`. Whole numbers, such as sequence types, can be
#'   used as group names. Genomes without a value are left out, with a message. `NULL`
#'   compares individual genomes.
#' @return A data frame with a row for each class, in the order of `x`:
#'   * `class`;
#'   * `shared_by`: the genomes or groups that have it, always listed in the same order,
#'     as in `"Eco, Sty"`; `""` if none does;
#'   * `genomes`: the number of genomes that have it;
#'   * `core`: does every genome have it?
#'   * `single_copy`: does every genome have exactly one copy? In a table of presence
#'     and absence, this is the same as `core`;
#'   * `specific`: does just one genome or group have it?
#'   * with `by`, `groups`: the number of groups that have it; and `prevalence`: the
#'     fraction of the genomes in those groups that have it. A class that is `specific`
#'     with a `prevalence` of 1 is in every genome of its group, and in no other;
#'   * the classes' metadata.
#'
#'   Any of the logical columns can be given as the argument `classes` of
#'   [enriched_terms()] or [plot_profiles()]. [autoplot()][autoplot.domainome_shared]
#'   draws an UpSet plot.
#' @examples
#' shared <- shared_classes(cogs, by = "superkingdom")
#' shared
#' autoplot(shared)
#'
#' # What all archaea have, and nothing else does.
#' archaeal <- subset(shared, shared_by == "Archaea" & prevalence == 1)
#' enriched_terms(cogs, "category", classes = archaeal$class, level = 0.05)
#' @export
shared_classes <- function(x, by = NULL) {
  if (any(dim(check_genomes(x)) == 0)) fail("{.arg x} has no genomes, or no classes.")
  if (!is.null(by)) {
    by <- rlang::set_names(margin_values(by, x$genomes, "genome"), rownames(x))
    x <- with_values(x, replace(by, by %in% "", NA), "by", list())
  }
  group <- sharing_groups(by, rownames(x))
  empty <- rownames(x)[genome_sizes(x) == 0]
  if (length(empty) > 0) {
    inform("There is no core, as {length(empty)} genome{?s} {?has/have} no class:
            {.val {few(empty)}}.")
  }
  present <- x$counts
  present@x[] <- 1
  carriers <- if (is.null(by)) present else Matrix::fac2sparse(group) %*% present
  carriers@x[] <- 1
  dimnames(carriers) <- list(levels(group), colnames(x))

  genomes <- diff(present@p)
  groups <- diff(carriers@p)
  core <- genomes == nrow(x)
  columns <- list(
    shared_by = carrier_names(carriers), genomes = genomes, core = core,
    single_copy = core & Matrix::colSums(x$counts) == nrow(x), specific = groups == 1
  )
  if (!is.null(by)) {
    members <- as.vector(tabulate(group) %*% carriers)
    columns$groups <- groups
    columns$prevalence <- ifelse(groups > 0, genomes / members, NA_real_)
  }
  sharing <- list(
    carriers = carriers, unit = if (is.null(by)) "genome" else "group",
    genomes = nrow(x), has_copies = any(x$counts@x > 1)
  )
  structure(
    beside_names(x$classes, columns),
    sharing = sharing, class = c("domainome_shared", "data.frame")
  )
}

#' @param by Vector named by genome, or `NULL`.
#' @param genomes Character vector: the genomes that are compared.
#' @return Factor without empty levels: each genome's group, which may be itself.
#' @noRd
sharing_groups <- function(by, genomes) {
  if (length(genomes) < 2) fail("{.arg x} needs two genomes or more to compare.")
  if (is.null(by)) {
    return(factor(genomes, genomes))
  }
  by <- unname(by[genomes])
  if (is.numeric(by) && !all(is_whole(by))) {
    fail(c(
      "{.arg by} must name groups, and {by[!is_whole(by)][1]} is a measurement.",
      i = "Use {.fn cut} to turn measurements into groups."
    ))
  }
  levels <- as_names(sort(unique(by), method = "radix"))
  if (length(levels) < 2) {
    fail("{.arg by} is {.val {levels}} for every genome, so there is nothing to compare.")
  }
  factor(as_names(by), levels)
}

#' @param carriers A `dgCMatrix` with a named row for each genome or group.
#' @return Character vector: the names of the filled rows of each column.
#' @noRd
carrier_names <- function(carriers) {
  names <- rownames(carriers)
  counts <- diff(carriers@p)
  vapply(seq_along(counts), function(j) {
    paste(names[carriers@i[carriers@p[j] + seq_len(counts[j])] + 1L], collapse = ", ")
  }, "")
}

#' @param shared Any object.
#' @return Logical: has it all that its summary and its plot need?
#' @noRd
is_shared_table <- function(shared) {
  needed <- c("class", "shared_by", "genomes", "core", "single_copy", "specific")
  is.data.frame(shared) && all(needed %in% names(shared)) &&
    all(shared$class %in% colnames(attr(shared, "sharing")$carriers))
}

#' @export
`[.domainome_shared` <- function(x, ...) {
  part <- NextMethod()
  if (!is.data.frame(part)) {
    return(part)
  }
  attr(part, "sharing") <- attr(x, "sharing")
  if (is_shared_table(part)) part else structure(as.data.frame(part), sharing = NULL)
}

#' @export
print.domainome_shared <- function(x, n = 6, ...) {
  if (!identical(n, Inf)) check_count(n, 0)
  if (is_shared_table(x)) say(sharing_summary(x))
  shown <- utils::head(as.data.frame(x), n)
  text <- vapply(shown, is.character, logical(1)) & names(shown) != "class"
  shown[text] <- lapply(shown[text], shortened, 30)
  if (nrow(shown) > 0) print(format(shown, digits = 2), ...)
  if (nrow(shown) < nrow(x)) {
    say(paste0("... and ", counted(nrow(x) - nrow(shown), "more row"), "."))
  }
  say("Next: autoplot(), enriched_terms(classes = ), plot_profiles(classes = )")
  invisible(x)
}

#' @param shared A `domainome_shared`.
#' @return Character vector of paragraphs: the sizes of the sets.
#' @noRd
sharing_summary <- function(shared) {
  sharing <- attr(shared, "sharing")
  is_grouped <- sharing$unit == "group"
  owners <- sort(table(shared$shared_by[shared$specific]), decreasing = TRUE)
  most <- paste0(names(owners), " (", format_count(c(owners)), ")")
  tally <- function(words, chosen) paste0(words, ": ", format_count(sum(chosen)))
  c(
    paste0(
      "<shared classes> ", counted(nrow(shared), "class", "classes"), " of ",
      counted(sharing$genomes, "genome"),
      if (is_grouped) paste(" in", counted(nrow(sharing$carriers), "group"))
    ),
    tally("Core, in every genome", shared$core),
    if (sharing$has_copies) {
      tally("Single-copy, once in every genome", shared$single_copy)
    } else {
      "Single-copy: the same, as the table has no count above 1"
    },
    if (is_grouped) tally("In every group", shared$groups == nrow(sharing$carriers)),
    paste0(
      tally(paste("Specific to one", sharing$unit), shared$specific),
      if (length(owners) > 0) paste0(", most to ", toString(utils::head(most, 3)))
    ),
    if (any(shared$genomes == 0)) tally("In no genome", shared$genomes == 0)
  )
}
