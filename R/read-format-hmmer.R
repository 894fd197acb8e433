# HMMER's --domtblout. hmmscan has the profile as its target, and hmmsearch the
# protein; the layout is otherwise the same.

hmmer_layout <- function() {
  hit_layout(
    target = list(1, "name"), target_accession = list(2, "name"),
    target_length = list(3, "position"), query = list(4, "name"),
    query_accession = list(5, "name"), query_length = list(6, "position"),
    evalue = list(13, "number"), score = list(14, "number"),
    profile_end = list(17, "position"), start = list(18, "position"),
    end = list(19, "position"), accuracy = list(22, "number"),
    least = 22, separator = " "
  )
}

#' @param source Environment from `open_source()`.
#' @return Logical.
#' @noRd
is_hmmer <- function(source) {
  mentions(source, "#\\s*target name.*\\btlen\\b.*i-Evalue") ||
    has_layout(source, hmmer_layout()) && mentions(source, "[0-9]e-[0-9]")
}

#' @param source Environment from `open_source()`.
#' @return List of one `domainome`, named by its database.
#' @noRd
read_hmmer <- function(source) {
  hits <- read_hits(source, hmmer_layout())
  scan <- length(hits$line) == 0 || is_hmmscan(source, hits)
  protein <- if (scan) hits$query else hits$target
  name <- if (scan) hits$target else hits$query
  accession <- if (scan) hits$target_accession else hits$query_accession

  evalue <- source$settings$evalue
  rows <- which(hit_numbers(hits$evalue) <= evalue)
  drop_count(
    source, paste("hits with an i-Evalue above", evalue), length(name) - length(rows)
  )
  protein <- match(protein, protein)
  rows <- rows[order(protein[rows], -hit_numbers(hits$score[rows]))]
  stands <- cpp_resolve_overlaps(
    protein[rows], hit_numbers(hits$start[rows]), hit_numbers(hits$end[rows])
  )
  drop_count(source, "hits that overlap a better one", sum(!stands))
  rows <- rows[stands]
  class <- ifelse(accession == "-", name, unversioned(accession))
  list(HMMER = count_hits(as.character(class[rows]), name[rows]))
}

#' Which program wrote a table of hits
#' @param source Environment from `open_source()`.
#' @param hits List from `read_hits()`.
#' @return Logical: hmmscan, not hmmsearch?
#' @noRd
is_hmmscan <- function(source, hits) {
  within <- function(end, length) all(hit_numbers(end) <= hit_numbers(length))
  footer <- rawToChar(utils::tail(source$bytes, 4000))
  programs <- c("hmmscan", "hmmsearch")
  clues <- list(
    source$settings$format == programs,
    vapply(paste0("# Program: +", programs), grepl, NA, footer, useBytes = TRUE),
    # Profiles have accessions, and proteins seldom do.
    c(any(hits$target_accession != "-"), any(hits$query_accession != "-")),
    c(
      within(hits$profile_end, hits$target_length) && within(hits$end, hits$query_length),
      within(hits$profile_end, hits$query_length) && within(hits$end, hits$target_length)
    )
  )
  clue <- Find(function(clue) sum(clue) == 1, clues)
  if (is.null(clue)) {
    fail_in(
      source, "it does not show which of HMMER's programs wrote it.",
      hint = "Give {.code format = \"hmmscan\"} or {.code format = \"hmmsearch\"}."
    )
  }
  source$variant <- programs[clue]
  clue[[1]]
}
