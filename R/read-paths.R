# Which files to read, and what to call their genomes.

#' @param path Character vector.
#' @return `path`, all of which exist.
#' @noRd
check_files <- function(path) {
  for (absent in path[!file.exists(path)]) fail("There is no file {.file {absent}}.")
  path
}

#' @param path Any object: files and folders.
#' @param pattern String or `NULL`.
#' @param recursive,genes Logical: is each subfolder a genome, and are genes wanted?
#' @return Data frame, as from `folder_files()`. Also the user's `name` for each file or
#'   `""`, its `origin` in `path`, and whether it `is_listed` in a folder.
#' @noRd
list_files <- function(path, pattern, recursive, genes) {
  if (!is.character(path) || length(path) == 0 || anyNA(path)) {
    fail("{.arg path} must name one or more files or folders, not {describe(path)}.")
  }
  is_listed <- dir.exists(check_files(path))
  found <- lapply(seq_along(path), function(i) {
    if (is_listed[i]) {
      folder_files(path[[i]], pattern, recursive, genes)
    } else {
      list(path = path[[i]], folder = NA, is_wanted = TRUE)
    }
  })
  gather <- function(name) unlist(lapply(found, `[[`, name), use.names = FALSE)
  origin <- rep(seq_along(path), vapply(found, function(files) length(files$path), 1L))
  files <- new_table(
    path = gather("path"), folder = as.character(gather("folder")),
    is_wanted = gather("is_wanted"), origin = origin, is_listed = is_listed[origin],
    name = ifelse(is_listed, "", rlang::names2(path))[origin]
  )
  # Several folders of files are genomes, if the user says so or the files are namesakes.
  are_namesakes <- sum(files$is_wanted) == length(path) &&
    anyDuplicated(basename(files$path[files$is_wanted])) > 0
  is_genome <- (recursive | are_namesakes) & files$is_listed & length(path) > 1 &
    !origin %in% origin[!is.na(files$folder)]
  files$folder[is_genome] <- basename(normalizePath(path))[origin[is_genome]]
  files[nrow(files) == 1 | basename(files$path) != "model.tab", ]
}

# What programs and people put after a genome's name.
file_endings <- paste0(
  "([._-](tsv|tab|txt|csv|out|output|dat|ass|faa|fa|fasta|pep|domtbl|domtblout|tbl|",
  "emapper|annotations|eggnog|interproscan|iprscan|ipr|hmmscan|hmmsearch|pfam_scan|",
  "pfamscan|pfam|superfamily|gff3?|jsonl?|kofam|kofamscan|koala|keg))+$"
)

#' @param path Character vector.
#' @return Character vector: the files' names without their endings.
#' @noRd
genome_name <- function(path) {
  file <- basename(path)
  file[!validUTF8(file)] <- mend_utf8(file[!validUTF8(file)])
  Encoding(file) <- "UTF-8"
  file <- sub("(?<=.)\\.(gz|bz2|xz|zip)$", "", file, ignore.case = TRUE, perl = TRUE)
  name <- sub(file_endings, "", file, ignore.case = TRUE, perl = TRUE)
  ifelse(nzchar(name), name, file)
}
