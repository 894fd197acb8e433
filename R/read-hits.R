# Reading the files that have a line for each protein or hit, by their plans.

#' Read and check every line of a file
#' @param source Environment from `open_source()`.
#' @param plan List from `line_plan()`.
#' @return List from `cpp_read_hits()`; or for `read_lines()`, from `hits_part()`.
#' @noRd
read_hits <- function(source, plan) {
  hits <- scan_source(source, cpp_read_hits, plan)
  fault <- hits$fault
  if (isTRUE(fault$is_short)) {
    found <- length(line_at(source, fault$line, plan$dialect$separator))
    fail_short(source, fault$line, found, max(plan$least, fault$field), fault$is_last)
  }
  if (length(fault) > 0) {
    kind <- Find(function(field) field$at == fault$field, plan$checked)$kind
    problem <- c(sprintf("is not a %s.", names(field_kinds)[kind]), beyond_header)[1]
    fail_in(source, paste("{excerpt(fault$text)}", problem), fault$line, fault$field,
            hint = if (fault$is_last) cut_off_hint)
  }
  hits
}

read_lines <- function(source, plan) {
  hits <- read_hits(source, plan)
  part <- hits_part(source, plan, hits)
  if (plan$title != "long table" || plan$has_choice) {
    return(c(part, list(plan = plan, hits = hits)))
  }
  # Rows that are domains go with other tables of counts.
  drop_count(source, plan$unclassed, sum(part$tables[1][[1]]$unclassed))
  x <- bind_hits(list(list(genomes = part$genomes %||% "1")), part$tables[1])
  table_part(source, plan, x, !is.null(part$genomes))
}

#' Read on threads the files that are like one already read
#' @param paths Character vector of absolute paths.
#' @param leader List from `read_lines()`, for that file.
#' @param threads Number.
#' @param advance Function of the share of `paths` done since its last call.
#' @return List from `cpp_read_hits()` for each file, or `NULL` where it is not alike.
#' @noRd
read_alike <- function(paths, leader, threads, advance) {
  progress <- core_progress(advance)
  found <- from_core(cpp_read_hit_files(
    enc2native(paths), leader$plan, max_file_bytes(), max_line_bytes(),
    usable_threads(threads), progress
  ))
  progress(1)
  shape <- c("has_header", "signs", "titles", "fault")
  lapply(found, function(hits) {
    if (identical(hits[shape], leader$hits[shape]) && length(hits$tables) > 0) hits
  })
}

#' What the rest of the reading needs of an annotation file
#' @inheritParams read_hits
#' @param hits List from `cpp_read_hits()`.
#' @return List: `title`; the `kind` that other files must share; `tables` by database,
#'   each a list of `class`, `count`, and perhaps `description`, `genome` and `gene`; the
#'   `genomes` if the file names them; and what the report needs.
#' @noRd
hits_part <- function(source, plan, hits) {
  if (!hits$is_ascii) {
    hits <- rapply(hits, decode, "character", how = "replace", source = source)
    names(hits$tables) <- decode(source, as.character(names(hits$tables)))
  }
  if (plan$by_protein) hits <- place_proteins(source, plan, hits)
  if (!is.null(plan$finish)) hits$tables <- lapply(hits$tables, plan$finish, source)
  drop_count(source, "title or header lines", hits$titles)
  drop_count(source, "repeated lines, which count once", hits$repeats)
  drop_count(source, "hits that overlap a better one", hits$overlapping)
  drop_count(source, "further pieces of a match", hits$pieces)
  Map(function(keep, n) drop_count(source, keep$others, n), plan$keep, hits$filtered)
  source$notes <- c(source$notes, plan$caveat, c(
    "Lines that start with # and hold a whole hit were counted.",
    "A line that is repeated among its protein's lines was counted as another copy."
  )[c(hits$marked, hits$copies) > 0])
  if (hits$conflicts > 0) {
    caution("{source$path}: {hits$conflicts} protein{?s} {?is/are} repeated with other
             classes. The first line of each was counted.")
  }
  list(
    title = plan$title, kind = if (plan$has_choice) plan$title else names(plan$classes),
    has_choice = plan$has_choice, defaults = plan$defaults, tables = hits$tables,
    genomes = hits$genomes, lines = sum(hits$lines, hits$filtered),
    releases = hits$releases, unclassed = plan$unclassed, is_table = plan$pooled,
    is_typed = plan$is_typed, lacks_genes = is.null(plan$fields$protein),
    isoform = if (hits$isoforms > 0 && is.null(source$settings$gene_id)) hits$isoform
  )
}
