# InterProScan's TSV: a line for each match of any of its member databases.

interproscan_layout <- function() {
  hit_layout(
    protein = list(1, "name"), length = list(3, "position"), database = list(4, "name"),
    class = list(5, "name"), description = list(6, "any"), start = list(7, "position"),
    end = list(8, "position"), date = list(11, "date"),
    least = 11
  )
}

#' @param source Environment from `open_source()`.
#' @return Logical.
#' @noRd
is_interproscan <- function(source) has_layout(source, interproscan_layout())

#' @param source Environment from `open_source()`.
#' @return List of `domainome`s by database. Only those that may be chosen are
#'   counted, and the rest are `NULL`.
#' @noRd
read_interproscan <- function(source) {
  hits <- read_hits(source, interproscan_layout())
  wanted <- toupper(source$settings$database %||% default_databases)
  spellings <- unique(hits$database)
  database <- spellings[match(toupper(spellings), toupper(spellings))]
  database <- database[match(hits$database, spellings)]
  lapply(split(seq_along(database), database), function(rows) {
    if (toupper(hits$database[rows[1]]) %in% wanted) {
      count_hits(hits$class[rows], hits$description[rows])
    }
  })
}
