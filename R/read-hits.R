# Reading the files that have a line for each protein or hit, by their plans.

#' @param source Environment from `open_source()`.
#' @param plan List from `line_plan()`.
#' @return List from `hits_part()`, with the `plan` and the `hits`.
#' @noRd
read_lines <- function(source, plan) {
  hits <- read_hits(source, plan)
  c(hits_part(source, plan, hits), list(plan = plan, hits = hits))
}

#' Read and check every line of a file
#' @inheritParams read_lines
#' @return List from `cpp_read_hits()`.
#' @noRd
read_hits <- function(source, plan) {
  hits <- scan_source(source, cpp_read_hits, plan)
  fault <- hits$fault
  if (length(fault) == 0) {
    return(hits)
  }
  if (fault$is_short) {
    fail_short(
      source, fault$line, length(line_at(source, fault$line, plan$dialect$separator)),
      max(plan$least, fault$field), fault$is_last
    )
  }
  checked <- Find(function(field) field$at == fault$field, plan$checked)
  fail_in(
    source,
    if (is.null(checked)) {
      "{excerpt(fault$text)} lies beyond the header's last column."
    } else {
      "{excerpt(fault$text)} is not a {names(field_kinds)[checked$kind]}."
    },
    fault$line, fault$field, hint = if (fault$is_last) cut_off_hint
  )
}

#' Read on threads the files that are like one already read
#' @param paths Character vector of absolute paths.
#' @param plan List from `line_plan()`.
#' @param leader List from `cpp_read_hits()`, for the file that `plan` came from.
#' @param threads Number.
#' @param advance Function of the share of `paths` done since its last call.
#' @return List from `cpp_read_hits()` for each file, or `NULL` where it is not alike.
#' @noRd
read_alike <- function(paths, plan, leader, threads, advance) {
  if (length(paths) == 0) {
    return(list())
  }
  done <- 0
  found <- from_core(cpp_read_hit_files(
    enc2native(paths), plan, max_file_bytes(), max_line_bytes(),
    usable_threads(threads), function(share) {
      check_wanted()
      advance(share - done)
      done <<- share
    }
  ))
  advance(1 - done)
  shape <- c("has_header", "signs", "titles", "fault")
  lapply(found, function(hits) {
    if (identical(hits[shape], leader[shape]) && length(hits$tables) > 0) hits
  })
}

#' What the rest of the reading needs of an annotation file
#' @param source Environment from `new_source()`.
#' @param plan List from `line_plan()`.
#' @param hits List from `cpp_read_hits()`.
#' @return List: `title`; the `kind` that other files must share; `tables` by database,
#'   each a list of `class`, `count`, and perhaps `description` and `genome`; the
#'   `genomes` if the file names them; and what the report needs.
#' @noRd
hits_part <- function(source, plan, hits) {
  if (!hits$is_ascii) {
    hits <- rapply(
      hits, function(text) decode(source, text), "character", how = "replace"
    )
    names(hits$tables) <- decode(source, as.character(names(hits$tables)))
  }
  if (plan$by_protein) hits <- place_proteins(source, plan, hits)
  if (!is.null(plan$finish)) hits$tables <- lapply(hits$tables, plan$finish, source)
  drop_count(source, "title or header lines", hits$titles)
  drop_count(source, "repeated lines, which count once", hits$repeats)
  drop_count(source, "hits that overlap a better one", hits$overlapping)
  drop_count(source, "further pieces of a match", hits$pieces)
  Map(function(keep, count) drop_count(source, keep$others, count), plan$keep, hits$filtered)
  source$notes <- c(
    source$notes, plan$caveat,
    if (hits$marked > 0) "Lines that start with # and hold a whole hit were counted.",
    if (hits$copies > 0) "A line that is repeated among its protein's lines is a copy."
  )
  if (hits$conflicts > 0) {
    caution("{source$path}: {hits$conflicts} protein{?s} {?is/are} repeated with other
             classes. The first line of each was counted.")
  }
  has_choice <- plan$has_choice
  part <- list(
    title = plan$title, kind = if (has_choice) plan$title else names(plan$classes),
    has_choice = has_choice, defaults = plan$defaults, tables = hits$tables,
    genomes = hits$genomes, lines = hits$lines + sum(hits$filtered),
    releases = hits$releases, unclassed = plan$unclassed, is_table = plan$pooled, is_typed = plan$is_typed,
    isoform = if (hits$isoforms > 0 && is.null(source$settings$gene_id)) hits$isoform
  )
  if (!is.null(plan$fields$protein) || has_choice || plan$title != "long table") {
    return(c(part, lacks_genes = is.null(plan$fields$protein)))
  }
  # Rows that are domains go with other tables of counts.
  drop_count(source, plan$unclassed, sum(hits$tables[1][[1]]$unclassed))
  x <- bind_hits(list(list(genomes = hits$genomes %||% "1")), hits$tables[1])
  table_part(source, plan, x, !is.null(hits$genomes))
}
