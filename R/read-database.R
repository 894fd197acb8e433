# The one database that all the files are counted in.

# Programs' names for one database. Of anvi'o's releases of COG, the newest is first.
database_synonyms <- list(
  c("superfamily", "supfam"), c("ko", "kofam", "kegg", "keggko"), c("interpro", "ipr"),
  c("cog", "cog24function", "cog20function", "cog14function", "cogfunction")
)

#' As `database_key()` in src/core/read/hit_layout.h: "CATH-Gene3D" is "Gene3D"
#' @param names Character vector of databases.
#' @return Character vector.
#' @noRd
database_key <- function(names) sub("^cath", "", plain_words(names))

#' @param names Character vector of databases, the best first.
#' @return Character vector: the keys of those and of their synonyms.
#' @noRd
wanted_databases <- function(names) {
  unique(as.character(unlist(lapply(database_key(names), function(key) {
    c(key, Find(function(group) key %in% group[1:3] && !grepl("[0-9]", key),
                database_synonyms))
  }))))
}

#' @param parts List from `read_file()`: the files that are not empty.
#' @param wanted String or `NULL`: the user's choice.
#' @return Character vector: the files' spellings of the database; empty for tables
#'   and where nothing has a hit.
#' @noRd
choose_database <- function(parts, wanted) {
  first <- parts[1][[1]]
  kinds <- database_key(vapply(parts, `[[`, "", "kind"))
  # The formats' names for classes differ, even within one database.
  for (part in parts[kinds != kinds[1]]) {
    fail_in(part, "it is {part$title}, but {.file {first$path}} is {first$title}, and
                   their classes cannot be mixed.",
            hint = "In a folder, {.arg pattern} picks the files.")
  }
  offered <- unique(unlist(lapply(parts, function(part) names(part$tables))))
  if (isTRUE(first$has_choice)) {
    return(pick_database(parts, offered, wanted %||% first$defaults))
  }
  if (all(length(parts) > 0, !is.null(wanted), !kinds[1] %in% wanted_databases(wanted),
          !isTRUE(first$has_database))) {
    fail("{.arg database} is for InterProScan and other programs that use several, or names a
          column of classes. These files are {first$title}, with no {.val {wanted}}.")
  }
  as.character(offered)
}

#' @inheritParams choose_database
#' @param offered Character vector: the databases that have a hit.
#' @param wanted Character vector of databases, the best first.
#' @return Character vector.
#' @noRd
pick_database <- function(parts, offered, wanted) {
  keys <- database_key(offered)
  key <- intersect(wanted_databases(wanted), keys)[1]
  if (is.na(key) && sum(vapply(parts, `[[`, 1, "lines")) > 0) {
    fail_in(
      parts[[1]], "there is no match from {.val {wanted}}.",
      hint = if (length(offered) > 0) {
        "Set {.arg database} to one of {.val {offered}}, or to a column's name."
      } else {
        "No line names a class. Read {annotate_first}."
      }
    )
  }
  if (identical(key, "eggnog")) check_releases(parts)
  offered[keys %in% key]
}

#' Refuse groups from two releases of eggNOG, which share few names
#' @inheritParams choose_database
#' @return `NULL`.
#' @noRd
check_releases <- function(parts) {
  releases <- lapply(parts, `[[`, "releases")
  file <- rep(seq_along(parts), lengths(releases))
  releases <- unlist(releases)
  for (at in which(releases != releases[1])) {
    fail_in(
      parts[[file[at]]], "it has groups of eggNOG {releases[at]}, but
      {.file {parts[[file[1]]]$path}} has those of eggNOG {releases[1]}. These versions
      cannot be mixed, or compared.",
      hint = "Annotate all genomes with one version of eggNOG-mapper, or count
              {.code database = \"KO\"}."
    )
  }
}
