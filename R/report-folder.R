# The user's folder: whether a report may go there, and whose its files are.

# A report's folder is known by this file, which lists what the report wrote as `md5sum`
# does. Version 0.3.0 listed the names alone.
report_manifest <- ".domainome-report"

#' Refuse a folder that is not a report's, before any work is done
#' @param path Any object: the user's argument.
#' @return `NULL`.
#' @noRd
check_report_folder <- function(path) {
  if (!rlang::is_string(path) || !nzchar(path)) {
    fail("{.arg path} must name one folder, not {describe(path)}.")
  }
  if (file.exists(path) && !dir.exists(path)) {
    fail("{.file {path}} is a file, and {.arg path} must name a folder.")
  }
  # Hidden files, such as .DS_Store, do not count; nor do those that Windows hides.
  held <- setdiff(list.files(path), c("Thumbs.db", "desktop.ini"))
  if (length(held) > 0 && !file.exists(file.path(path, report_manifest))) {
    fail(c(
      "{.file {path}} holds files that are not a report's, such as {.file {held[1]}}.",
      i = "Give a new or an empty folder as {.arg path}."
    ))
  }
  check_writable(path)
}

#' @param path String: a folder, which need not exist yet.
#' @return `NULL`.
#' @noRd
check_writable <- function(path) {
  above <- path
  while (!file.exists(above) && dirname(above) != above) above <- dirname(above)
  if (!dir.exists(above) || file.access(above, 2) != 0) {
    fail("Cannot write in {.file {above}}: give another {.arg path}.")
  }
}

#' The files of an earlier report that may give way to a new one
#' @param path String: a folder.
#' @param inputs Character vector: the paths that the user gave, which never give way.
#' @return List of character vectors of names: those `unchanged` since they were written,
#'   and those `unchecked`, which have no checksum to tell.
#' @noRd
earlier_files <- function(path, inputs) {
  manifest <- file.path(path, report_manifest)
  lines <- if (is_plain_file(manifest)) readLines(manifest, warn = FALSE, skipNul = TRUE)
  listed <- sub("^[0-9a-f]{32}  ", "", lines, useBytes = TRUE)
  names <- intersect(listed, list.files(path))
  files <- file.path(path, names)
  is_input <- normalizePath(files, mustWork = FALSE) %in%
    normalizePath(as.character(inputs), mustWork = FALSE)
  names <- names[is_plain_file(files) & !is_input]
  list(
    unchanged = names[manifest_lines(path, names) %in% lines],
    unchecked = intersect(names, lines)
  )
}

#' @param path String: a folder.
#' @param names Character vector: files in it.
#' @return Character vector: each one's checksum and name.
#' @noRd
manifest_lines <- function(path, names) {
  sprintf("%s  %s", tools::md5sum(file.path(path, names)), names)
}

#' @param paths Character vector.
#' @return Logical vector: which are symbolic links, even to nothing.
#' @noRd
is_link <- function(paths) !Sys.readlink(paths) %in% c("", NA)

#' @inheritParams is_link
#' @return Logical vector: which are files, and neither folders nor links.
#' @noRd
is_plain_file <- function(paths) utils::file_test("-f", paths) & !is_link(paths)

#' Names that no file of the user's has
#' @param names Character vector: the names that are wanted.
#' @param path String: a folder.
#' @param yielding Character vector: the names of files in it that will give way.
#' @return Character vector: each name, or else the first free one of `name-2.tsv`,
#'   `name-3.tsv` and so on.
#' @noRd
free_names <- function(names, path, yielding = character()) {
  free <- names
  number <- 1
  repeat {
    # The file system is asked, since it may take `Terms.tsv` for `terms.tsv`.
    files <- file.path(path, free)
    is_taken <- (file.exists(files) | is_link(files)) & !free %in% yielding
    if (!any(is_taken)) {
      return(free)
    }
    number <- number + 1
    free[is_taken] <- sub("([.][^.]*)?$", paste0("-", number, "\\1"), names[is_taken])
  }
}
