# From the files' parts to one table of genomes, and what is said about it.

default_databases <- c("SUPERFAMILY", "Pfam")

#' @param parts List from `read_file()`, for each file.
#' @param settings List: the arguments of `read_domainome()`.
#' @return A `domainome`.
#' @noRd
combine_parts <- function(parts, settings) {
  is_empty <- vapply(parts, function(part) is.null(part$title), NA)
  titles <- unique(unlist(lapply(parts, `[[`, "title")))
  database <- choose_database(parts[!is_empty], settings$database)
  # InterProScan writes an empty file for a genome with no hits.
  if (any(is_empty) && identical(database, "table") ||
        all(is_empty) && settings$format == "auto") {
    fail_in(parts[is_empty][[1]], "the file is empty.")
  }
  tables <- lapply(parts, function(part) {
    table <- part$tables[match(toupper(database), toupper(names(part$tables)))[1]][[1]]
    table <- table %||% count_hits(character())
    if (!is.null(part$name)) table$genomes$genome <- part$name
    table
  })
  check_distinct(tables, parts)
  x <- if (length(tables) == 1) tables[[1]] else do.call(rbind.domainome, tables)
  if (any(genome_sizes(x) >= 2^53)) {
    fail_in(parts[[1]], "a genome has too many domains to be counted exactly.")
  }
  report_reading(x, parts, titles, database)
  warn_misleading(x, identical(database, "table") && !identical(titles, "domainome"))
  x
}

#' The one database that all the files are read for
#' @param parts List of the files that are not empty.
#' @param wanted String or `NULL`: the user's choice.
#' @return String.
#' @noRd
choose_database <- function(parts, wanted) {
  offered <- lapply(parts, function(part) names(part$tables))
  titles <- vapply(parts, `[[`, "", "title")
  # The formats' names for classes differ, even within one database.
  kinds <- ifelse(titles == "InterProScan", titles, vapply(offered, toString, ""))
  for (i in which(kinds != kinds[1])) {
    fail_in(parts[[i]], "it is {titles[i]}, but {.file {parts[[1]]$path}} is
                         {titles[1]}, and their classes cannot be mixed.",
            hint = "In a folder, {.arg pattern} picks the files.")
  }
  offered <- unique(unlist(offered))
  if (length(offered) == 0) {
    return(wanted %||% default_databases[1])
  }
  if (kinds[1] != "InterProScan") {
    if (!is.null(wanted) && toupper(wanted) != toupper(offered)) {
      fail("{.arg database} is for InterProScan, and these files are {titles[1]}.")
    }
    return(offered)
  }
  wanted <- wanted %||% default_databases
  found <- offered[stats::na.omit(match(toupper(wanted), toupper(offered)))]
  if (length(found) == 0) {
    fail_in(parts[[1]], "there is no match from {.val {wanted}}.",
            hint = "Set {.arg database} to one of {.val {offered}}.")
  }
  found[1]
}

#' Refuse a genome that two files both hold
#' @param tables List of `domainome`s.
#' @param parts List from `read_file()`, for each of them.
#' @return `NULL`.
#' @noRd
check_distinct <- function(tables, parts) {
  names <- lapply(tables, rownames)
  file <- rep(seq_along(parts), lengths(names))
  names <- unlist(names)
  at <- anyDuplicated(names)
  if (at > 0) {
    fail_in(
      parts[[file[at]]], "the genome name {excerpt(names[at])} is repeated from
                          {.file {parts[[file[match(names[at], names)]]]$path}}.",
      hint = "The names of {.arg path} can name the genomes of annotation files."
    )
  }
}

#' @param x A `domainome`.
#' @param parts List from `read_file()`, for each file.
#' @param titles Character vector: their formats.
#' @param database String.
#' @return `NULL`.
#' @noRd
report_reading <- function(x, parts, titles, database) {
  dropped <- unlist(lapply(parts, `[[`, "dropped"))
  if (length(dropped) > 0) dropped <- rowsum(dropped, names(dropped))[, 1, drop = FALSE]
  others <- setdiff(unlist(lapply(parts, function(part) names(part$tables))), database)
  details <- c(
    if ("InterProScan" %in% titles) {
      paste0("Database: ", database, ".", if (length(others) > 0) {
        paste0(" Not counted: ", toString(others), ".")
      })
    },
    utils::head(unique(unlist(lapply(parts, `[[`, "notes"))), 10),
    sprintf("Dropped %s: %s.", rownames(dropped), format_count(c(dropped, numeric())))
  )
  inform(c(
    "Read {counted(nrow(x), 'genome')} and {counted(ncol(x), 'class', 'classes')}
     from {counted(length(parts), 'file')} ({titles %||% 'empty'}).",
    rlang::set_names(sprintf("{details[%d]}", seq_along(details)), "i")
  ))
}

#' Warn of what would mislead a fit
#' @param x A `domainome`.
#' @param is_table Logical: did another program make the counts?
#' @return `NULL`.
#' @noRd
warn_misleading <- function(x, is_table) {
  empty <- rownames(x)[genome_sizes(x) == 0]
  if (length(empty) > 0) {
    caution("{length(empty)} genome{?s} {?has/have} no hits, and {?is/are} kept empty:
             {.val {empty}}.")
  }
  counts <- x$counts@x
  if (!is_table || length(counts) < 2) {
    return()
  }
  top <- max(counts)
  if (top == 1) {
    return(caution("The table holds only 0 and 1. If that is presence and absence,
                    it has no class sizes, and a fit will mislead."))
  }
  # Spectra fall with size, so a pile of several classes at the top is a cap.
  near <- which(counts >= top - 1)
  at_top <- near[counts[near] == top]
  below <- length(near) - length(at_top)
  classes <- length(unique(findInterval(at_top - 1, x$counts@p)))
  if (classes >= 3 && length(at_top) - below > 3 * sqrt(length(near))) {
    caution("The counts seem capped at {top}: {length(at_top)} cells have that value,
             and {below} the one below. Large classes are then missing, and a fit will
             mislead.")
  }
}
