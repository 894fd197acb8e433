# Which files to read, and what to call their genomes.

#' Check one string or `NULL`
#' @inheritParams check_number
#' @return `x`.
#' @noRd
check_string <- function(x, arg = caller_arg(x)) {
  if (!is.null(x) && !rlang::is_string(x)) {
    fail("{.arg {arg}} must be one string, not {describe(x)}.")
  }
  x
}

#' @param encoding Any object.
#' @return String or `NULL`.
#' @noRd
check_encoding <- function(encoding) {
  if (!is.null(check_string(encoding))) {
    tryCatch(iconv("", encoding, "UTF-8"), error = function(error) {
      fail("{.arg encoding} {.val {encoding}} is not known; see {.fn iconvlist}.")
    })
  }
  encoding
}

#' @param path Character vector.
#' @return `path`, all of which exist.
#' @noRd
check_files <- function(path) {
  for (absent in path[!file.exists(path)]) fail("There is no file {.file {absent}}.")
  path
}

#' @param path Any object: files and folders.
#' @param pattern String or `NULL`.
#' @return Character vector of files, with the user's names.
#' @noRd
list_files <- function(path, pattern) {
  if (missing(path)) fail("{.arg path} is missing, with no default.")
  if (!is.character(path) || length(path) == 0 || anyNA(path)) {
    fail("{.arg path} must name one or more files or folders, not {describe(path)}.")
  }
  check_files(path)
  unlist(lapply(seq_along(path), function(i) {
    if (!dir.exists(path[[i]])) {
      return(rlang::set_names(path[[i]], rlang::names2(path)[i]))
    }
    files <- tryCatch(
      list.files(sub("(.)/+$", "\\1", path[[i]]), pattern, full.names = TRUE),
      error = function(error) fail("{.arg pattern} is not a regular expression.")
    )
    folders <- basename(files[dir.exists(files)])
    if (length(folders) > 0) inform("Passed over the subfolder{?s} {.file {folders}}.")
    files <- files[!dir.exists(files)]
    if (length(files) == 0) fail("There is no file to read in {.file {path[[i]]}}.")
    files[order(enc2utf8(files), method = "radix")]
  }))
}

# What programs and people put after a genome's name.
file_endings <- paste0(
  "([._-](tsv|tab|txt|csv|out|output|dat|ass|faa|fa|fasta|pep|domtbl|domtblout|tbl|",
  "emapper|annotations|eggnog|interproscan|iprscan|ipr|hmmscan|hmmsearch|pfam_scan|",
  "pfamscan|pfam|superfamily))+$"
)

#' @param path String.
#' @return String: the file's name without its endings.
#' @noRd
genome_name <- function(path) {
  file <- basename(path)
  if (!validUTF8(file)) file <- mend_utf8(file)
  Encoding(file) <- "UTF-8"
  file <- sub("(?<=.)\\.(gz|bz2|xz|zip)$", "", file, ignore.case = TRUE, perl = TRUE)
  name <- sub(file_endings, "", file, ignore.case = TRUE)
  if (nzchar(name)) name else file
}
