# From the files' parts to one table of genomes, and what is said about it.

#' @param parts List from `name_parts()`.
#' @param settings List: the arguments of `read_domainome()`.
#' @return A `domainome`, or its genes if the settings ask for those.
#' @noRd
combine_parts <- function(parts, settings) {
  files <- length(parts)
  parts <- join_orthofinder(parts)
  is_empty <- vapply(parts, function(part) is.null(part$title), NA)
  database <- choose_database(parts[!is_empty], settings$database)
  has_tables <- identical(parts[!is_empty][1][[1]]$kind, "table")
  # InterProScan writes an empty file for a genome with no hits.
  if (any(is_empty) && has_tables || all(is_empty) && settings$format == "auto") {
    fail_in(parts[is_empty][[1]], "the file is empty.")
  }
  check_distinct(parts)
  chosen <- lapply(parts, function(part) {
    part$tables[names(part$tables) %in% database][1][[1]]
  })
  genes <- if (settings$genes) bind_genes(parts, chosen)
  x <- if (has_tables) bind_tables(parts) else bind_hits(parts, chosen)
  if (any(genome_sizes(x) >= 2^53)) {
    fail_in(parts[[1]], "a genome has too many domains to be counted exactly.")
  }
  report_reading(x, parts[!is_empty], chosen[!is_empty], database, files)
  is_stored <- all(vapply(parts, function(part) identical(part$title, "domainome"), NA))
  if (!is_stored) warn_lookalikes(rownames(x), "genome")
  # Programs' own names for classes may differ in case alone, and mean it.
  is_typed <- (has_tables | isTRUE(parts[[1]]$is_typed)) & !is_stored
  if (is_typed) warn_lookalikes(colnames(x), "class")
  warn_misleading(x, has_tables & !is_stored & !settings$genes)
  genes %||% x
}

#' @param parts List from `name_parts()`: of annotations, or of tables.
#' @param tables List: each one's hits in the chosen database, or `NULL`.
#' @return A `domainome`.
#' @noRd
bind_hits <- function(parts, tables) {
  gather <- function(items, name) unlist(lapply(items, `[[`, name), use.names = FALSE)
  heights <- vapply(parts, function(part) length(part$genomes), 1L)
  row <- unlist(Map(function(table, above) {
    above + (table$genome %||% rep.int(1L, length(table$class)))
  }, tables, cumsum(heights) - heights))
  class <- as.character(gather(tables, "class"))
  classes <- new_table(class = unique(class))
  column <- match(class, classes$class)
  if (any(vapply(tables, function(table) length(table$description) > 0, NA))) {
    described <- unlist(lapply(tables, function(table) {
      table$description[seq_along(table$class)]
    }))
    known <- rev(which(described != "" & described != "-"))
    classes$description <- replace(
      rep(NA_character_, nrow(classes)), column[known], described[known]
    )
  }
  counts <- sparse_from_cells(
    row, column, as.double(gather(tables, "count")), c(sum(heights), nrow(classes))
  )
  new_domainome(counts, new_table(genome = gather(parts, "genomes")), classes)
}

bind_tables <- function(parts) {
  tables <- lapply(parts, function(part) {
    part$table$genomes$genome <- part$genomes
    part$table
  })
  if (length(tables) == 1) tables[[1]] else do.call(rbind.domainome, tables)
}

#' Refuse a genome that two files both hold
#' @param parts List from `name_parts()`.
#' @return `NULL`.
#' @noRd
check_distinct <- function(parts) {
  names <- lapply(parts, `[[`, "genomes")
  file <- rep(seq_along(parts), lengths(names))
  names <- unlist(names)
  at <- anyDuplicated(names)
  if (at > 0) {
    pair <- parts[file[c(at, match(names[at], names))]]
    fail_in(
      pair[[1]], "the genome name {excerpt(names[at])} is repeated from
                  {.file {pair[[2]]$path}}.",
      hint = if (dirname(pair[[1]]$path) == dirname(pair[[2]]$path)) {
        "If they are two results for one genome, {.arg pattern} picks one of them."
      } else if (!isTRUE(pair[[1]]$is_table)) {
        "If they are two genomes, name them in {.arg path}, or read their folders with
         {.code recursive = TRUE}."
      }
    )
  }
}

#' @param x A `domainome`.
#' @param parts List from `name_parts()`: the files that are not empty.
#' @param tables List: each one's hits in the chosen database, or `NULL`.
#' @param database Character vector from `choose_database()`.
#' @param files Number of files read.
#' @return `NULL`.
#' @noRd
report_reading <- function(x, parts, tables, database, files) {
  gather <- function(name) unlist(lapply(parts, `[[`, name))
  first <- parts[1][[1]]
  unclassed <- sum(unlist(lapply(tables, `[[`, "unclassed")))
  dropped <- c(
    gather("dropped"), if (unclassed > 0) rlang::set_names(unclassed, first$unclassed)
  )
  if (length(dropped) > 0) dropped <- rowsum(dropped, names(dropped))[, 1, drop = FALSE]
  others <- setdiff(unlist(lapply(parts, function(part) names(part$tables))), database)
  totals <- if (isTRUE(first$is_table)) Matrix::colSums(x$counts)
  least <- min(totals[totals > 0], Inf)
  details <- c(
    if (isTRUE(first$has_choice) && length(database) > 0) {
      paste0("Database: ", database[1], ".", if (length(others) > 0) {
        paste0(" Not counted: ", toString(sort(others, method = "radix")), ".")
      })
    },
    utils::head(unique(gather("notes")), 15),
    if (least > 1 && least < Inf) {
      paste("No class has fewer than", format_count(least), "copies in all. If the rarer
             ones were filtered out, a fit will be biased.")
    },
    sprintf("Dropped %s: %s.", rownames(dropped), format_count(c(dropped, numeric())))
  )
  details <- gsub("[ \n]+", " ", details)
  inform(c(
    "Read {counted(nrow(x), 'genome')} and {counted(ncol(x), 'class', 'classes')}
     from {counted(files, 'file')} ({unique(gather('title')) %||% 'empty'}).",
    rlang::set_names(sprintf("{details[%d]}", seq_along(details)), "i")
  ), code = utils::head(unique(gather("guess")), 15))
}

#' Warn of names that a person would take for one
#' @param names Character vector, without repeats.
#' @param margin String: `"genome"` or `"class"`.
#' @return `NULL`.
#' @noRd
warn_lookalikes <- function(names, margin) {
  folded <- utf8::utf8_normalize(names, map_case = TRUE)
  at <- which(duplicated(folded))
  if (length(at) > 0) {
    caution("The {margin} names {excerpt(names[match(folded[at[1]], folded)])} and
             {excerpt(names[at[1]])} differ only in case or Unicode form. They were kept
             apart ({counted(length(at), 'such pair')} in all).")
  }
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
    return(caution(c(
      "The table holds only 0 and 1, so it has no class sizes for {.fn fit_model}.",
      i = "For presence and absence, see {.fn fit_pangenome} and {.fn fit_history}."
    ), class = "domainome_no_copies"))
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
