# The one database that all the files are counted in.

# Programs' names for one database. Of anvi'o's releases of COG, the newest is first.
database_synonyms <- list(
  c("superfamily", "supfam"), c("ko", "kofam", "kegg", "keggko"), c("interpro", "ipr"),
  c("cog", "cog24function", "cog20function", "cog14function", "cogfunction")
)

#' Keys as in src/core/read/hit_layout.h, where "CATH-Gene3D" is "Gene3D"
#' @param names Character vector of databases, the best first.
#' @return Character vector: their keys, or those and their synonyms'.
#' @noRd
database_key <- function(names) sub("^cath", "", plain_words(names))

wanted_databases <- function(names) {
  unique(as.character(unlist(lapply(database_key(names), function(key) {
    is_its <- function(group) key %in% group[1:3] && !grepl("[0-9]", key)
    c(key, Find(is_its, database_synonyms))
  }))))
}

#' @param parts List from `read_file()`: the files that are not empty.
#' @param asked String or `NULL`: the user's choice.
#' @return Character vector: the files' spellings of the database; empty for tables
#'   and where nothing has a hit.
#' @noRd
choose_database <- function(parts, asked) {
  first <- parts[1][[1]]
  kinds <- database_key(vapply(parts, `[[`, "", "kind"))
  # The formats' names for classes differ, even within one database.
  for (part in parts[kinds != kinds[1]]) {
    fail_in(part, "it is {part$title}, but {.file {first$path}} is {first$title}, and
                   their classes cannot be mixed.",
            hint = "In a folder, {.arg pattern} picks the files.")
  }
  offered <- as.character(unique(unlist(lapply(parts, function(x) names(x$tables)))))
  wanted <- asked %||% first$defaults
  if (!isTRUE(first$has_choice)) {
    if (all(length(parts) > 0, !is.null(asked), !kinds[1] %in% wanted_databases(asked),
            !isTRUE(first$has_database))) {
      fail("{.arg database} is for InterProScan and other programs that use several, or
            names a column of classes. These files are {first$title}.")
    }
    return(offered)
  }
  key <- intersect(wanted_databases(wanted), database_key(offered))[1]
  if (is.na(key) && sum(vapply(parts, `[[`, 1, "lines")) > 0) {
    fail_in(first, "there is no match from {.val {wanted}}.", hint = c(
      "No line names a class. Read {annotate_first}.",
      "Set {.arg database} to one of {.val {offered}}, or to a column's name."
    )[1 + (length(offered) > 0)])
  }
  # Two releases of eggNOG share few names.
  releases <- lapply(parts[identical(key, "eggnog")], `[[`, "releases")
  file <- rep(seq_along(releases), lengths(releases))
  releases <- unlist(releases)
  for (at in which(releases != releases[1])) {
    fail_in(
      parts[[file[at]]], "it has groups of eggNOG {releases[at]}, but
      {.file {parts[[file[1]]]$path}} has those of eggNOG {releases[1]}. These versions
      cannot be mixed, or compared.", hint = "Annotate all genomes with one version of
      eggNOG-mapper, or count {.code database = \"KO\"}."
    )
  }
  offered[database_key(offered) %in% key]
}
