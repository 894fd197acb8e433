#' Read genomes from files
#'
#' Reads the output of annotation and orthology programs, or any table of counts, into a
#' table of the copies of each class in each genome. A *class* is a gene family, an
#' orthogroup or a family of protein domains. You can give one file, several files or a
#' folder. Files may be compressed with gzip, bzip2, xz or zip (one file to an archive).
#'
#' A file is read as you describe it in `columns`, or else by the rules of a known
#' format, or else by guessing what its columns hold. A message says what was read and
#' what was decided. It shows a guess as a value of `columns`, which you can correct and
#' pass back. If a table cannot be guessed, the error suggests values of `columns`, with
#' the numbers of genomes, classes and copies that each would give.
#' `vignette("formats")` has the rules of each format, and the limits of the reader.
#' @section Columns:
#' Use `columns` to read any table in CSV, TSV or xlsx. It says which column plays each
#' role, such as `class` or `count`. Give a column by name or by position. If a column
#' is named `"3"`, write `"#3"` for the third column.
#'
#' | `columns = c(...)` | each row is |
#' |---|---|
#' | `class = "pfam"` | one domain |
#' | `protein = "gene", class = "pfam"` | a protein and its classes |
#' | `class = "pfam", count = "n"` | a count |
#' | `class = "family", count = "ecoli:yeast"` | a class; these columns are genomes |
#' | `genome = "strain", count = 2:90` | a genome; these columns are classes |
#'
#' In the first three layouts you can also give a `genome` column; without one, the
#' whole file is one genome.
#'
#' The last two layouts are *wide* tables. There, `count` may be given more than once,
#' and all other columns become metadata. If no column names the rows, give `class = 0`
#' or `genome = 0` to number them.
#'
#' `columns` can also hold:
#' * `split`: the characters that separate several classes in one cell, or several genes
#'   in a cell of a wide table. `""` keeps cells whole.
#' * `database`: a column that says which database each line is from.
#' * `header = FALSE`: the first line holds data, not column names.
#' @section Formats:
#' | kind | `format` |
#' |---|---|
#' | domains | `"interproscan"`, `"interproscan_gff"`, `"interproscan_json"` |
#' | | `"hmmscan"`, `"hmmsearch"`, `"pfam_scan"`, `"superfamily"`, `"ass3"`, `"img"` |
#' | genes | `"eggnog"`, `"uniprot"`, `"kofamscan"`, `"koala"`, `"prokka"`, `"bakta"` |
#' | | `"gff"`, `"funannotate"`, `"bvbrc"`, `"dram"`, `"anvio"`, `"dbcan"` |
#' | | `"abricate"`, `"abricate_summary"`, `"amrfinder"`, `"defensefinder"` |
#' | | `"keg"`, `"metabolic"`, `"metabolic_ko"` |
#' | clusters | `"mmseqs"`, `"cdhit"`, `"orthomcl"`, `"fastoma"`, `"anvio_clusters"` |
#' | | `"mcl"`, `"orthoxml"` (which needs the package xml2) |
#' | families | `"orthofinder"`, `"roary"`, `"panaroo"`, `"ppanggolin"`, `"pirate"` |
#' | | `"proteinortho"`, `"sonicparanoid"`, `"get_homologues"`, `"cafe"`, `"count"` |
#' | any | `"list"`, `"protein_class"`, `"class_protein"`, `"long"`, `"wide"` |
#' | own | `"domainome"`, from [write_domainome()] |
#'
#' If a file does not name its genomes, it is read as one genome. That genome is named
#' after the file, unless `path` is a named vector.
#' @param path Character vector of files and folders. Hidden files in a folder are
#'   skipped.
#' @param format String: `"auto"`, or one of the formats below.
#' @param genomes String: `"auto"`, or whether a wide table has its genomes in
#'   `"rows"` or `"columns"`.
#' @param database String or `NULL`: which classes to count if a file has several kinds,
#'   given as the name of a database (such as `"Pfam"`) or of a column. The same one is
#'   used for all files, and counts from different databases are never added together.
#' @param evalue Number: the largest independent E-value (i-Evalue) at which a HMMER hit
#'   is counted. The other programs have already applied their own thresholds.
#' @param pattern String or `NULL`: a regular expression that selects which of a
#'   folder's files to read.
#' @param metadata Character vector: columns of a table to treat as metadata, not as
#'   counts.
#' @param encoding String or `NULL`: the text encoding, as [iconv()] names it. By
#'   default UTF-8 and UTF-16 are recognised, and other text is read as Windows-1252.
#' @param sheet String, number or `NULL`: which sheet of a workbook to read; the first
#'   by default.
#' @param model_tab String or `NULL`: the path of SUPERFAMILY's `model.tab`, which maps
#'   its models to superfamilies. By default it is looked for beside the files.
#' @param genome_id,gene_id Strings or `NULL`: Perl regular expressions, each with one
#'   group in round brackets, that extract the genome or the gene from a protein's name.
#'   With `gene_id`, only one isoform of each gene is counted: the longest in the file,
#'   or else the one with the most hits, or else the first.
#' @param recursive Logical: read each subfolder as one genome?
#' @param fragments String: how to count the fragments of one gene, which Panaroo joins
#'   with `;` and PIRATE with `:`. `"join"` counts them as one copy. `"copies"` counts
#'   each as a copy, which suits Panaroo's `--merge_paralogs`.
#' @param threads Number of threads. Each reads one file at a time.
#' @param columns Named vector or `NULL`: which column of a table holds what; see the
#'   section "Columns".
#' @return A `domainome`.
#' @seealso `vignette("reading")`, [read_genes()]
#' @examples
#' folder <- system.file("extdata", "interproscan", package = "domainome")
#' read_domainome(folder)
#' read_domainome(folder, database = "Pfam")
#' table <- system.file("extdata", "counts.csv", package = "domainome")
#' read_domainome(table)
#' read_domainome(table, columns = c(class = "family", count = "strain A:strain B"))
#' @export
read_domainome <- function(path, format = "auto", genomes = "auto", database = NULL,
                           evalue = 1e-5, pattern = NULL, metadata = NULL,
                           encoding = NULL, sheet = NULL, model_tab = NULL,
                           genome_id = NULL, gene_id = NULL, recursive = FALSE,
                           fragments = "join",
                           threads = getOption("domainome.threads", 2), columns = NULL) {
  read_with(environment(), genes = FALSE)
}

checked_arguments <- quote(list(
  path = if (missing(path)) fail("{.arg path} is missing, with no default.") else path,
  format = check_choice(format, union("auto", names(read_formats()))),
  genomes = check_choice(genomes, c("auto", "rows", "columns")),
  has_evalue = !missing(evalue), evalue = check_number(evalue, 0),
  database = check_string(database), encoding = check_string(encoding),
  sheet = if (is.numeric(sheet)) check_count(sheet) else check_string(sheet),
  model_tab = if (!is.null(check_string(model_tab))) check_files(model_tab),
  genome_id = check_id_pattern(genome_id), gene_id = check_id_pattern(gene_id),
  metadata = check_class(metadata %||% character(), "character", "names", "metadata"),
  fragments = check_choice(fragments, c("join", "copies")),
  columns = if (!is.null(columns)) check_columns(columns), threads = check_count(threads),
  pattern = check_string(pattern), recursive = check_flag(recursive)
))

#' @param arguments Environment: those of `read_domainome()`.
#' @param genes Logical: are the genes wanted, and not their counts?
#' @return A `domainome`, or a data frame of genes.
#' @noRd
read_with <- function(arguments, genes) {
  settings <- eval(checked_arguments, arguments)
  tryCatch(iconv("", settings$encoding %||% "", "UTF-8"), error = function(error) {
    fail("{.arg encoding} {.val {settings$encoding}} is not known; see {.fn iconvlist}.")
  })
  if (!is.null(settings$columns) && settings$format != "auto") {
    fail("Give {.arg columns} or {.arg format}, not both.")
  }
  files <- list_files(settings$path, settings$pattern, settings$recursive, genes)
  settings[c("path", "genes", "cache")] <- list(NULL, genes, new.env(parent = emptyenv()))
  settings$model_tab <- unlist(lapply(settings$model_tab, normalizePath))
  parts <- vector("list", nrow(files))
  parts[files$is_wanted] <- share_files(files[files$is_wanted, ], settings)
  is_counted <- counted_files(files, parts)
  parts <- name_parts(parts[is_counted], files[is_counted, ])
  combine_parts(note_isoforms(parts, files[is_counted, ], settings), settings)
}

#' Read files, a share of them on each worker of the user's plan
#' @param files Data frame from `list_files()`.
#' @param settings List: the arguments of `read_domainome()`.
#' @return List from `read_file()`, for each file.
#' @noRd
share_files <- function(files, settings) {
  # A worker may have another working directory.
  files$file <- normalizePath(files$path, mustWork = FALSE)
  count <- nrow(files)
  shares <- split(files, ceiling(seq_len(count) * max(plan_workers(), 1) / count))
  with_progress("Reading", function(advance) {
    map <- if (length(shares) > 1) map_workers else lapply
    unlist(map(unname(shares), read_files, settings, advance, 1 / count), FALSE)
  })
}

#' Read files in this process
#'
#' Telling a format takes longer than reading a file, so the plan of one file is
#' tried on all that follow, on threads. Any that it does not fit is read by itself.
#' @inheritParams share_files
#' @param advance Function that reports progress.
#' @param share Number: one file's share of the work.
#' @return List from `read_file()`, for each file.
#' @noRd
read_files <- function(files, settings, advance, share) {
  parts <- vector("list", nrow(files))
  is_named <- nzchar(files$name) | !is.na(files$folder)
  source_of <- function(i) new_source(files$path[i], settings, files$file[i], is_named[i])
  is_tried <- FALSE
  for (i in seq_along(parts)) {
    if (!is.null(parts[[i]])) next
    check_wanted()
    # A folder may excuse a refusal, once all its files are known.
    keep <- function(error) if (files$is_listed[i]) list(refusal = error) else stop(error)
    part <- tryCatch(read_file(source_of(i)), domainome_unknown = keep,
                     domainome_no_counts = keep)
    parts[[i]] <- part[!names(part) %in% c("plan", "hits")]
    if (is_tried) next
    advance(share)
    # Only R recodes text.
    is_tried <- isTRUE(part$plan$alike) & is.null(settings$encoding)
    rest <- i + seq_len(is_tried * (length(parts) - i))
    found <- if (length(rest) > 0) {
      report <- function(done) advance(done * share * length(rest))
      read_alike(files$file[rest], part, settings$threads, report)
    }
    for (at in which(lengths(found) > 0)) {
      source <- source_of(rest[at])
      parts[[rest[at]]] <- new_part(source, hits_part(source, part$plan, found[[at]]))
    }
  }
  parts
}

#' @param source Environment from `new_source()`.
#' @param content List: what was read from it, which has no `title` if it is empty.
#' @return List: that, with its `path`, `notes`, `dropped` and `guess`, and no text.
#' @noRd
read_file <- function(source) {
  is_empty <- length(open_source(source)$bytes) < 1000 && !mentions(source, "\\S")
  plan <- if (!is_empty) find_plan(source)
  new_part(source, if (is_empty) list() else plan$read(source, plan))
}

new_part <- function(source, content) {
  c(content, mget(c("path", "notes", "dropped", "guess", "name_ending"), source))
}

#' Name the genome of each file that does not name its own
#' @param parts List from `read_file()`.
#' @param files Data frame from `list_files()`, with a row for each.
#' @return `parts`, all with `genomes`.
#' @noRd
name_parts <- function(parts, files) {
  names <- unlist(Map(function(part, name) sub(part$name_ending %||% "^", "", name),
                      parts, genome_name(files$path)), use.names = FALSE)
  names <- ifelse(nzchar(files$name), files$name, names)
  in_folder <- !is.na(files$folder)
  if (any(in_folder)) names[in_folder] <- folder_names(files$folder[in_folder])
  Map(function(part, name, in_folder, is_listed) {
    if (is.null(part[["genomes"]]) || in_folder && length(part$genomes) == 1) {
      part$genomes <- name
    }
    c(part, is_listed = is_listed)
  }, parts, names, in_folder, files$is_listed)
}
