# The ways to read a file that a refusal offers. Each is run before it is made.

# An offer is run on this much of a file.
trial_bytes <- 8e6

#' Have any refusal of a file show its columns, and the ways to read them that work
#' @param source Environment from `open_source()`.
#' @param offers List of lists of roles, named by the case in which each holds.
#' @return `source`. Its `offers` is a function, so that only a refusal runs them.
#' @noRd
offer <- function(source, offers) {
  # A trial has no file, and makes no offers of its own.
  offers <- if (nzchar(source$file)) offers
  source$offers <- function() {
    results <- lapply(offers, try_offer, source = source)
    is_sound <- lengths(results) > 0
    if (length(offers) > 0) {
      c(show_columns(source, offers[[1]]$header),
        sprintf("%s (%s%s): %s", names(offers)[is_sound],
                vapply(results[is_sound], spell_totals, ""), trial_extent(source),
                vapply(offers[is_sound], spell_roles, "")))
    }
  }
  source
}

#' @inheritParams offer
#' @param header List from `header_at()`.
#' @return String: the file's columns, by number and name.
#' @noRd
show_columns <- function(source, header) {
  names <- if (header$line > 0) header$names else first_rows(source)[1][[1]]
  paste(if (header$line > 0) "Its columns:" else "Its first line:",
        toString(paste(seq_along(names), excerpt(as.character(names))), width = 600))
}

#' @param x A `domainome`.
#' @return String: its size.
#' @noRd
spell_totals <- function(x) {
  sprintf("%s, %s, total %s", counted(nrow(x), "genome"),
          counted(ncol(x), "class", "classes"), format_count(sum(genome_sizes(x))))
}

#' @inheritParams offer
#' @param settings List: the settings to try.
#' @return Environment: the start of that source, as one that has no file.
#' @noRd
trial_source <- function(source, settings) {
  trial <- new_source(source$path, settings, "", source$is_named)
  end <- grepRaw("\n", source$bytes, trial_bytes, fixed = TRUE)
  trial$bytes <- readBin(source$bytes, "raw", min(end, length(source$bytes)))
  trial$separator <- source$separator
  trial
}

#' @inheritParams offer
#' @return String: how much of it a trial reads, or `""` for all.
#' @noRd
trial_extent <- function(source) {
  is_cut <- length(source$bytes) > trial_bytes
  if (is_cut) paste(" in its first", format_bytes(trial_bytes)) else ""
}

#' @param code Expression that reads something.
#' @return Its value, with nothing said; `NULL` if it is refused.
#' @noRd
try_quietly <- function(code) {
  tryCatch(suppressMessages(suppressWarnings(code)),
           domainome_error = function(error) NULL)
}

#' @inheritParams role_plan
#' @return The `domainome` that those roles give; `NULL` if none, or one plainly wrong.
#' @noRd
try_offer <- function(roles, source) {
  lacks_genes <- isTRUE(source$settings$genes) && is.null(c(roles$protein, roles$split))
  if (lacks_genes) {
    return(NULL)
  }
  settings <- replace(source$settings, c("genes", "database"), list(FALSE, NULL))
  trial <- trial_source(source, settings)
  x <- try_quietly({
    plan <- role_plan(trial, roles)
    part <- new_part(trial, plan$read(trial, plan))
    part$genomes <- part[["genomes"]] %||% "1"
    combine_parts(list(part), settings)
  })
  if (!is.null(x) && !is_plainly_wrong(x, roles)) x
}

#' @param x A `domainome`: what an offer gives.
#' @param roles List: its roles.
#' @return Logical: is it empty, or a list whose classes are only a guess, and cannot be
#'   classes?
#' @noRd
is_plainly_wrong <- function(x, roles) {
  if (sum(genome_sizes(x)) == 0) {
    return(TRUE)
  }
  classes <- colnames(x)
  has_accessions <- !is.null(roles$protein) && margin_shown(classes, TRUE) %in% "class"
  isTRUE(roles$is_likely) && is.null(roles$count) && !has_accessions && any(
    length(classes) < 2, max(Matrix::colSums(x$counts)) < 2,
    all(tolower(classes) %in% unlist(presence_marks)), mean(is_number(classes)) > 0.5
  )
}

#' Offer the likeliest list in a table that no guess is sure of
#' @inheritParams offer
#' @param before,after Lists of further offers, as in `offer()`.
#' @return `source`.
#' @noRd
offer_likely <- function(source, before = NULL, after = NULL) {
  sample <- sample_columns(source, likely_header(source))
  roles <- likely_roles(source, sample)
  spare <- length(sample$names) - lengths(first_rows(source))
  separator <- find_separator(source)
  # Pairs of genes, such as orthologues, have the same names on both sides.
  is_protein <- sample$cells[, roles$class] %in% sample$cells[, roles$protein]
  is_pairs <- isTRUE(mean(is_protein) > 0.2)
  is_list <- all(nrow(sample$cells) > 0, separator != " ", spare >= 0,
                 spare <= 1 | separator == "\t", !mentions(source, "^\\s*[[{<(>]"),
                 length(unused_counts(sample, roles)) == 0, !is_pairs)
  offer(source, c(before, list("If it is a list" = roles)[is_list], after))
}

#' @inheritParams role_candidates
#' @return List of roles: those that the table has if it is a list.
#' @noRd
likely_roles <- function(source, sample) {
  found <- role_candidates(source, sample)
  rows <- nrow(sample$cells)
  at <- seq_along(sample$names)
  has <- function(pattern) grepl(pattern, sample$words)
  # A class is a short name, of which there are several, and some repeat.
  merit <- cbind(
    9 * sample$is_text, -20 * (at %in% found$genome), 2 * (at %in% found$class),
    4 * (!is.na(sample$kind) | at %in% go_columns(sample)),
    3 * has("gene|famil|model|profile|label|symbol|hit|aro$"),
    -3 * has("id$|length|seq|descr|accession"), sample$repeats > 0,
    -4 * (sample$repeats >= 0.9 * (rows - 1)), -(at == 1)
  )
  class <- which.max(rowSums(merit))
  is_full <- colSums(sample$is_filled) == rows & at != class
  is_genome <- is_full & at %in% found$genome
  is_protein <- is_full & !is_genome & sample$repeats < 0.9 * (rows - 1) &
    (at %in% found$protein & !has("^gene(name)?$") |
       at == 1 & are_proteins(sample$cells[, 1], 3))
  is_count <- is_full & sample$is_whole & sample$is_numeric & at %in% found$count
  roles <- list(genome = which(is_genome), protein = which(is_protein), class = class,
                count = which(is_count))
  c(Filter(length, lapply(roles, utils::head, 1)), header = list(sample$header),
    wide = FALSE, is_likely = TRUE)
}
