# Which of a folder's files are read, and which are passed over.

# A program's results: the files to read. Of each vector, the first pattern that
# matches is used. The first vector must match, and so must all that stand `beside`.
result_files <- list(
  list(
    c("^Orthogroups\\.GeneCount\\.[ct]sv", "^Orthogroups\\.[ct]sv", "^N0\\.tsv"),
    "^Orthogroups_UnassignedGenes\\.[ct]sv"
  ),
  list("^PIRATE\\.gene_families\\.tsv"), list("^gene_presence_absence\\.csv"),
  list("^matrix\\.csv", beside = "^gene_presence_absence\\.Rtab|^pangenome\\.h5"),
  list("\\.proteinortho\\.tsv"), list("^(Base|Gamma)_count\\.tab"),
  list("overview\\.t(xt|sv)", beside = "(hmmer|diamond|cazymes)\\.|uniInput|dbCAN_"),
  list("^ortholog_groups\\.tsv"), list("^RootHOGs\\.tsv"),
  list("_defense_finder_systems\\.tsv"),
  list(c("^pangenome_matrix_t[0-9]+\\.tab", "^pangenome_matrix_genes_t[0-9]+\\.tab")),
  list("\\.pfam\\.tab\\.txt"), list("\\.annotations\\.txt", beside = "\\.proteins\\.fa"),
  list("^annotations\\.tsv", beside = "^genes\\.faa"),
  list("_cluster\\.tsv", beside = "_rep_seq\\.fasta"), list("\\.clstr"),
  list(c("^METABOLIC_result_worksheet1\\.tsv", "^METABOLIC_result\\.xlsx")),
  list(c("\\.result\\.txt", "\\.hits\\.txt"),
       beside = c("\\.result\\.txt", "\\.hits\\.txt"))
)

# Tables about the genomes, which may lie beside the counts. A report reads the first
# three.
side_files <- c(
  traits = "(.*[._-])?(traits?|phenotypes?)",
  completeness = "quality_report|genomeInfo|completeness|checkm2?([._-].*)?",
  duplications = "(genome[._-])?duplications", metadata = "metadata|genomes"
)

#' @param names Character vector: of files.
#' @param kinds Names of `side_files`, or `TRUE` for all.
#' @return Logical vector.
#' @noRd
is_side_file <- function(names, kinds = TRUE) {
  stems <- paste(side_files[kinds], collapse = "|")
  pattern <- paste0("^(", stems, ")\\.(csv|tsv|txt|tab|xlsx)", archive_ending)
  grepl(pattern, names, ignore.case = TRUE, useBytes = TRUE)
}

tree_endings <- "\\.(nwk|newick|tre|tree|treefile|nex|nexus)"

archive_ending <- "(\\.(gz|bz2|xz|zip))?$"

#' The files to read in one folder
#' @param folder String.
#' @inheritParams list_files
#' @return Data frame: `path`; the genome's `folder` within this one, or `NA`; and
#'   whether the file `is_wanted`.
#' @noRd
folder_files <- function(folder, pattern, recursive, genes) {
  folder <- sub("(.)/+$", "\\1", folder)
  if (is.null(pattern) && !recursive) folder <- orthofinder_folder(folder, "Orthogroups")
  names <- tryCatch(
    list.files(folder, pattern, recursive = recursive),
    error = function(error) fail("{.arg pattern} is not a regular expression.")
  )
  names <- names[order(enc2utf8(names), method = "radix")]
  is_folder <- dir.exists(file.path(folder, names))
  if (any(is_folder)) inform("Passed over the subfolder{?s} {.file {names[is_folder]}}.")
  names <- names[!is_folder]
  if (length(names) == 0) {
    fail(c(
      "There is no file to read in {.file {folder}}.",
      i = if (any(is_folder)) "If each is a genome, give {.code recursive = TRUE}."
    ))
  }
  if (is.null(pattern)) mention_hierarchical_groups(folder, names)
  within <- dirname(names)
  is_wanted <- if (is.null(pattern)) {
    unsplit(lapply(split(basename(names), within), wanted_files, genes), within)
  }
  data.frame(
    path = file.path(folder, names), folder = replace(within, within == ".", NA),
    is_wanted = is_wanted %||% TRUE
  )
}

#' OrthoFinder keeps its results in OrthoFinder/Results_*/
#' @param folder,part Strings: a folder, and the name of one among those results.
#' @return String: that one, if `folder` leads to it; else `folder`.
#' @noRd
orthofinder_folder <- function(folder, part) {
  runs <- list.files(folder, "^Results_", full.names = TRUE)
  found <- Filter(dir.exists, file.path(c(folder, runs), part))
  if (length(found) > 1) {
    fail("{.file {folder}} has several runs of OrthoFinder; read one of {.file {runs}}.")
  }
  if (length(found) == 1) inform("Reading OrthoFinder's {.file {found}}.")
  c(found, folder)[1]
}

#' Which of one folder's files hold the results, as far as their names show
#' @param names Character vector.
#' @inheritParams list_files
#' @return Logical vector.
#' @noRd
wanted_files <- function(names, genes) {
  has <- function(pattern) grepl(pattern, names, useBytes = TRUE)
  will_do <- !genes | !has("GeneCount|matrix_t|\\.result\\.txt")
  first_of <- function(patterns) {
    Find(any, lapply(paste0(patterns, archive_ending), function(x) has(x) & will_do)) %||%
      FALSE
  }
  for (program in result_files) {
    found <- lapply(program[!nzchar(rlang::names2(program))], first_of)
    if (any(found[[1]]) && all(vapply(lapply(program$beside, has), any, NA))) {
      return(Reduce(`|`, found))
    }
  }
  # One genome's results come in several forms, of which the earliest here is read.
  forms <- c("emapper\\.annotations", "tsv", "gff3?", "jsonl?")
  form <- rep(Inf, length(names))
  for (at in rev(seq_along(forms))) {
    form[has(paste0("\\.", forms[at], archive_ending))] <- at
  }
  stem <- sub(paste0(
    "(\\.(emapper\\..*|(hypotheticals|inference)\\.\\w+|[A-Za-z]\\w*))", archive_ending
  ), "", names, perl = TRUE, useBytes = TRUE)
  is_run <- stem %in% stem[form %in% c(1, 3, 4) | has("\\.xml$")]
  # Such a name does not rule out the only table there is.
  is_table <- !has(paste0(tree_endings, archive_ending))
  is_side <- is_side_file(names) & !all(is_side_file(names[is_table]))
  (!is_run | form == stats::ave(form, stem, FUN = min)) & names != "errorsummary.val" &
    !is_side
}

#' Pass over the files of a folder that hold no counts, where others there do
#'
#' A file of no known kind is passed over only if it seems to belong to one that was
#' read: it may be the one genome that a user would miss.
#' @param files Data frame from `list_files()`.
#' @param parts List from `read_file()`, for each file; `NULL` where it is not wanted.
#' @return Logical vector: which parts count.
#' @noRd
counted_files <- function(files, parts) {
  is_read <- vapply(parts, function(part) !is.null(part$title), NA)
  refusals <- lapply(parts, `[[`, "refusal")
  is_refused <- lengths(refusals) > 0
  is_counted <- files$is_wanted & !is_refused
  if (all(is_read)) {
    return(is_counted)
  }
  stem <- sub("\\.[A-Za-z]\\w*$", "", files$path, perl = TRUE, useBytes = TRUE)
  stem <- paste(files$origin, files$folder, genome_name(stem))
  home <- paste(files$origin, sub("/.*", "", files$folder))
  home[is.na(files$folder)] <- NA
  belongs <- !is_read & files$is_listed & (
    stem %in% stem[is_read] | !is.na(home) & home %in% home[is_read] |
      is.na(home) & files$origin %in% files$origin[!is.na(home) & is_read]
  )
  is_known <- vapply(refusals, inherits, NA, "domainome_no_counts") &
    files$origin %in% files$origin[is_read] & is.na(home)
  is_barren <- !is.na(home) & !home %in% home[is_read] & any(is_read) & is_refused
  for (at in which(is_refused & !belongs & !is_known & !is_barren)) stop(refusals[[at]])
  barren <- unique(dirname(files$path[is_barren]))
  if (length(barren) > 0) {
    caution("No genome was read from {.file {barren}}, which {?has/have} no results.")
  }
  is_counted <- is_counted & !belongs
  passed <- basename(files$path[!is_counted])
  if (length(passed) > 0) {
    passed <- cli::cli_vec(passed, list("vec-trunc" = 10))
    inform("Passed over {length(passed)} file{?s} with no counts of {?its/their} own:
            {.file {passed}}.")
  }
  is_counted
}

#' Name genomes after their folders
#' @param folders Character vector: paths within the folder that was read.
#' @return Character vector: each one's last part, without the parts that all end in;
#'   or the whole, if that does not tell them apart.
#' @noRd
folder_names <- function(folders) {
  while (all(dirname(folders) != ".") && length(unique(basename(folders))) == 1) {
    folders <- dirname(folders)
  }
  if (anyDuplicated(basename(unique(folders)))) folders else basename(folders)
}
