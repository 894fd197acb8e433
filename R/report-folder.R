# A report's folder is known by this file, which lists what the report wrote.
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
  held <- list.files(path, all.files = TRUE, no.. = TRUE)
  if (length(held) > 0 && !report_manifest %in% held) {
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

#' Put a finished report in the place of an earlier one
#' @param from,path Strings: the folder that it was written in, and the user's.
#' @return `NULL`.
#' @noRd
publish_report <- function(from, path) {
  check_report_folder(path)
  dir.create(path, showWarnings = FALSE, recursive = TRUE)
  manifest <- file.path(path, report_manifest)
  old <- if (file.exists(manifest)) intersect(readLines(manifest), list.files(path))
  new <- list.files(from)
  suspendInterrupts({
    # A link would otherwise be written through.
    unlink(c(file.path(path.expand(path), union(old, new)), manifest), expand = FALSE)
    writeLines(new, manifest)
    copied <- file.copy(file.path(from, new), path)
  })
  if (!all(copied)) fail("Could not write {.file {file.path(path, new[!copied])}}.")
}
