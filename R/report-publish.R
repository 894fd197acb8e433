# Moving a finished report into the user's folder, without the loss of any file.

#' Put a report in its folder, or else wherever it can be kept
#' @inheritParams run_code
#' @inheritParams earlier_files
#' @return String: the path of its page.
#' @noRd
publish_report <- function(run, inputs = NULL) {
  wanted <- run$path
  page <- place_report(run, inputs)
  # R deletes its own temporary folder at the end, but not the one above it.
  for (home in c(dirname(wanted), ".", dirname(tempdir()))) {
    if (!is.null(page)) break
    run$path <- paste(home, free_names("domainome-report", home), sep = "/")
    page <- place_report(run, inputs)
  }
  if (is.null(page)) fail("Could not write the report in {.file {wanted}}, or elsewhere.")
  if (run$path != wanted) {
    caution("Could not write in {.file {wanted}}, so the report is in
             {.file {run$path}}.")
  }
  page
}

#' Write the page, and put all the run's files in `run$path`
#' @inheritParams publish_report
#' @return String: the path of the page; or `NULL` if the folder did not take the files.
#' @noRd
place_report <- function(run, inputs) {
  path <- run$path
  # An earlier report is not touched until all the new files are on its disk.
  staging <- tempfile(".domainome", path.expand(path))
  if (!dir.create(staging, showWarnings = FALSE, recursive = TRUE)) {
    return(NULL)
  }
  on.exit(unlink(staging, recursive = TRUE, expand = FALSE))
  yielding <- unlist(earlier_files(path, inputs))
  final_name <- function(names) free_names(names, path, yielding)
  write_page(run, final_name)
  files <- list.files(run$folder)
  names <- rlang::set_names(final_name(files), files)
  copied <- suppressWarnings(
    file.copy(file.path(run$folder, files), file.path(staging, names))
  )
  if (!all(copied)) {
    return(NULL)
  }
  if (!swap_reports(staging, path, inputs, is_partial = length(run$unanswered) > 0)) {
    return(NULL)
  }
  renamed <- names[names != files]
  if (length(renamed) > 0) {
    caution(c(
      "Left your {.file {names(renamed)}} in {.file {path}} untouched.",
      i = "The report's {cli::qty(length(renamed))}{?is/are} {.file {unname(renamed)}}."
    ), "domainome_renamed")
  }
  # file.path() would mark it as UTF-8, which a caller in the C locale cannot open.
  paste(path, names[["index.html"]], sep = "/")
}

#' Put new files in the place of an earlier report's
#' @param staging String: the subfolder of `path` that holds them.
#' @inheritParams earlier_files
#' @param is_partial Logical: did a question of the new report fail?
#' @return Logical: are they all in place?
#' @noRd
swap_reports <- function(staging, path, inputs, is_partial) {
  new <- list.files(staging)
  # The folder is looked at again, since writing the page took time.
  old <- earlier_files(path, inputs)
  if (any(free_names(new, path, unlist(old)) != new)) {
    return(FALSE)
  }
  is_poorer <- is_partial && !all(old$unchanged %in% new)
  kept <- c(old$unchecked, if (is_poorer) old$unchanged)
  aside <- file.path(path, free_names("earlier-report", path))
  move <- function(names, from, to) {
    all(suppressWarnings(file.rename(file.path(from, names), file.path(to, names))))
  }
  writeLines(manifest_lines(staging, new), file.path(staging, report_manifest))
  if (length(kept) > 0) dir.create(aside, showWarnings = FALSE)
  is_done <- suspendInterrupts(
    move(kept, path, aside) &&
      unlink(file.path(path.expand(path), old$unchanged), expand = FALSE) == 0 &&
      move(c(report_manifest, new), staging, path)
  )
  if (length(list.files(aside)) > 0) {
    inform(paste(
      "Kept the earlier report in {.file {aside}}, as",
      if (is_poorer) "it has files that this one lacks." else "it may have been edited."
    ))
  }
  is_done
}
