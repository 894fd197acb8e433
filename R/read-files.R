#' Read genomes from files
#'
#' Reads a file, several files or a folder, and tells each file's format from its
#' content. Files may be plain, or compressed by gzip, bzip2, xz or zip (of one
#' file). A message says what was read and what was decided.
#' @section Annotations:
#' These hold one genome each, named after the file without its usual endings, or
#' by the names of `path`. `genome_id` splits a file that pools several.
#'
#' | `format` | what is counted | `database`, default first |
#' |---|---|---|
#' | `"interproscan"` | the TSV's matches | SUPERFAMILY, else Pfam; any member |
#' | `"interproscan_gff"`, `"interproscan_json"` | the same | the same |
#' | `"hmmscan"`, `"hmmsearch"` | `--domtblout` hits, by accession without version | |
#' | `"pfam_scan"` | significant hits; also Pfam's files of proteomes | |
#' | `"superfamily"` | domains in SUPERFAMILY's download, which names its genomes | |
#' | `"ass3"` | domains: by superfamily with `model_tab`, else by family | |
#' | `"eggnog"` | each protein's root group, in eggNOG-mapper 1 to 3 | eggNOG; KO |
#' | `"uniprot"` | proteins, by organism | SUPFAM, else Pfam; InterPro or a member |
#' | `"kofamscan"`, `"koala"` | details marked `*`; lists of genes and KOs | |
#' | `"prokka"` | the TSV's COGs | |
#' | `"bakta"`, `"gff"` | cross-references of coding sequences | COG; KO, Pfam |
#' | `"dbcan"` | families, in the genes that two tools found | |
#' | `"dram"` | `annotations.tsv`, by `fasta` | KO; Pfam, CAZy, MEROPS, CAMPER |
#' | `"anvio"` | `anvi-export-functions` | Pfam, else COG, else KOfam; any source |
#' | `"list"` | columns such as `protein` and `pfam` | any column of classes |
#' | `"protein_class"`, `"class_protein"` | two such columns, with no header | |
#'
#' UniProt names a class once for each protein, and so hides repeats within it. dbCAN's
#' families are HMMER's, or else the next tool's, without their subfamilies.
#'
#' HMMER hits need an i-Evalue of at most `evalue`. If the footer shows `--cut_ga`,
#' `--cut_tc` or `--cut_nc`, that holds only when `evalue` is given. Within a protein
#' hits are taken by falling score, and one that shares more than half of the shorter
#' alignment with a kept hit is dropped, unless one is nested in the other: it lies
#' strictly inside, and the outer alignment is longer than its stretch of the model by
#' at least 80% of the inner one's length. Where `pfam_scan.pl` has not resolved clans,
#' of hits in one clan that overlap and are not nested, the lowest E-value counts.
#'
#' eggNOG's root group is the first of the widest taxon. Its releases 4, 5 and 7 name
#' groups differently, so mixing them is an error.
#'
#' What a resumed or merged run repeats counts once. In a plain list and in anvi'o's
#' functions, which give no positions, a line that is repeated within its protein's
#' block of lines is a further copy.
#' @section Clusters:
#' `"mmseqs"`, `"cdhit"` (`.clstr`), `"orthomcl"` and a `"list"` of clusters and
#' members need `genome_id`, unless names are OrthoMCL's `taxon|gene`.
#' `"anvio_clusters"` name their genomes.
#' @section Tables:
#' `"orthofinder"`, `"roary"`, `"panaroo"`, `"ppanggolin"`, `"pirate"`,
#' `"proteinortho"`, `"cafe"` and `"count"` are those programs' tables, known by their
#' column names, and `"domainome"` is from [write_domainome()]. Cells may list genes or
#' count them. They are checked against `Total`, `No. sequences`, `Genes` or
#' `number_genomes`. OrthoFinder's unassigned genes are added if its folder is read, or
#' both files. The ancestors in CAFE's output are left out.
#'
#' `"wide"` and `"long"` are any table of counts in CSV, TSV or xlsx. A long table has
#' columns for genome, class and count. Without the count, each row is one domain;
#' without the genome, the file is one.
#'
#' A wide table's orientation is taken from a header such as `genome` or `family`,
#' or from accessions such as `PF00001`. If nothing shows it, that is an error
#' asking for `genomes`. A column is metadata if it is named as a measure, such as
#' `Length`; or is the sum of the others; or stands at either end and is their mean or
#' their number of non-zero cells.
#'
#' Titles above the header, comments, empty rows and totals are set aside, and an
#' empty cell is 0. A column is metadata if over nine tenths of its filled cells
#' are words, or over half under a header such as `description`. Anything else that is
#' not a count is an error with its line and column. So is `1,000` among plain
#' counts, which may be one or a thousand, and a formula in a workbook's counts.
#'
#' There is a warning for a genome with no hits, which is kept, and for a table
#' that holds only 0 and 1 or whose counts seem capped. A repeated genome name is
#' an error. Repeated class names are kept apart, with a warning, and so are names that
#' differ only in case or Unicode form. The message says if no class is rare, since a
#' filtered table biases a fit.
#' @section Folders:
#' In a program's output folder its results are read, and the rest is passed over with
#' a note. A file of no known kind is an error unless it belongs to one that was read,
#' by its name or by its genome's folder. With `recursive = TRUE` each subfolder is a
#' genome, named after it, and must hold one file of results.
#'
#' Files are shared among the workers of [future::plan()]. On each, the annotation
#' files that are like the first are read on threads, if they are plain or gzip. Tables,
#' JSON, clusters, plain lists, the outputs of KofamScan and `ass3.pl`, and files that
#' have lost their header or footer are read one at a time. The result is the
#' same either way.
#' @section Limits:
#' A file may hold 2 GB of text, a line 20 MB, and a table two million columns.
#' The options `domainome.max_file_bytes` and `domainome.max_line_bytes` lower the
#' first two. A plain table that is cut off at the
#' end of a line, or inside its last number, cannot be told from a whole one.
#' @param path Character vector of files and folders. In a folder, hidden files
#'   are passed over.
#' @param format String: `"auto"`, or one of the formats below.
#' @param genomes String: `"auto"`, or whether a wide table has its genomes in
#'   `"rows"` or `"columns"`.
#' @param database String or `NULL`: which classes to count, where a program gives
#'   several kinds. One serves all the files; databases are never summed.
#' @param evalue Number: the largest i-Evalue of a HMMER hit. The other programs
#'   have applied their own thresholds.
#' @param pattern String or `NULL`: a regular expression for a folder's files.
#' @param metadata Character vector: columns of a table that hold no counts.
#' @param encoding String or `NULL`: the code page, as [iconv()] names it. By
#'   default UTF-8 and UTF-16 are recognised, and other text is Windows-1252.
#' @param sheet String, number or `NULL`: a workbook's sheet; the first by default.
#' @param model_tab String or `NULL`: SUPERFAMILY's `model.tab`. By default one
#'   beside the files is used.
#' @param genome_id,gene_id Strings or `NULL`: Perl regular expressions whose one group
#'   picks the genome, or the gene, out of a protein's name. Of a gene's isoforms in the
#'   file the longest is kept, or else the one with the most hits, or else the first.
#' @param recursive Logical: is each subfolder a genome?
#' @param fragments String. Panaroo's `;` and PIRATE's `:` mark the fragments of one
#'   gene, which `"join"` counts once. `"copies"` counts each, as suits Panaroo's
#'   `--merge_paralogs`.
#' @param threads Number of threads, which read whole files.
#' @return A `domainome`.
#' @seealso `vignette("reading")`
#' @examples
#' folder <- system.file("extdata", "interproscan", package = "domainome")
#' read_domainome(folder)
#' read_domainome(folder, database = "Pfam")
#' read_domainome(system.file("extdata", "counts.csv", package = "domainome"))
#' @export
read_domainome <- function(path, format = "auto", genomes = "auto", database = NULL,
                           evalue = 1e-5, pattern = NULL, metadata = NULL,
                           encoding = NULL, sheet = NULL, model_tab = NULL,
                           genome_id = NULL, gene_id = NULL, recursive = FALSE,
                           fragments = "join",
                           threads = getOption("domainome.threads", 2), columns = NULL) {
  read_with(environment(), genes = FALSE)
}

#' @param arguments Environment: those of `read_domainome()`.
#' @param genes Logical: are the genes wanted, and not their counts?
#' @return A `domainome`, or a data frame of genes.
#' @noRd
read_with <- function(arguments, genes) {
  settings <- with(arguments, list(
    path = if (missing(path)) fail("{.arg path} is missing, with no default.") else path,
    format = check_choice(format, union("auto", names(read_formats()))),
    genomes = check_choice(genomes, c("auto", "rows", "columns")),
    has_evalue = !missing(evalue), evalue = check_number(evalue, 0),
    database = check_string(database), encoding = check_encoding(encoding),
    metadata = if (!is.null(metadata)) check_class(metadata, "character", "the names of columns"),
    sheet = if (is.numeric(sheet)) check_count(sheet) else check_string(sheet),
    model_tab = if (!is.null(model_tab)) normalizePath(check_files(check_string(model_tab))),
    genome_id = check_id_pattern(genome_id), gene_id = check_id_pattern(gene_id),
    fragments = check_choice(fragments, c("join", "copies")), threads = check_count(threads),
    columns = check_columns(columns), pattern = check_string(pattern),
    recursive = check_flag(recursive)
  ))
  if (!is.null(settings$columns) && settings$format != "auto") {
    fail("Give {.arg columns} or {.arg format}, not both.")
  }
  files <- list_files(settings$path, settings$pattern, settings$recursive, genes)
  settings[c("path", "genes", "cache")] <- list(NULL, genes, new.env(parent = emptyenv()))
  parts <- vector("list", nrow(files))
  parts[files$is_wanted] <- share_files(files[files$is_wanted, ], settings)
  is_counted <- counted_files(files, parts)
  combine_parts(name_parts(parts[is_counted], files[is_counted, ]), settings)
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
    part <- tryCatch(read_file(source_of(i)), domainome_unknown = keep, domainome_no_counts = keep)
    parts[[i]] <- part[!names(part) %in% c("plan", "hits")]
    if (is_tried) next
    advance(share)
    # Only R recodes text.
    is_tried <- isTRUE(part$plan$alike) & is.null(settings$encoding)
    rest <- i + seq_len(if (is_tried) length(parts) - i else 0)
    found <- read_alike(files$file[rest], part$plan, part$hits, settings$threads,
                        function(done) advance(done * share * length(rest)))
    for (at in which(lengths(found) > 0)) {
      source <- source_of(rest[at])
      parts[[rest[at]]] <- new_part(source, hits_part(source, part$plan, found[[at]]))
    }
  }
  parts
}

#' Read one file
#' @param source Environment from `new_source()`.
#' @return List from `new_part()`, which has no `title` if the file is empty.
#' @noRd
read_file <- function(source) {
  open_source(source)
  if (length(source$bytes) < 1000 && !mentions(source, "\\S")) {
    return(new_part(source, list()))
  }
  plan <- find_plan(source)
  new_part(source, plan$read(source, plan))
}

#' @param source Environment from `new_source()`.
#' @param content List: what was read from it.
#' @return List: that, with its `path`, `notes`, `dropped` and `guess`, and no text.
#' @noRd
new_part <- function(source, content) {
  c(content, mget(c("path", "notes", "dropped", "guess"), source, ifnotfound = list(NULL)))
}

#' Name the genome of each file that does not name its own
#' @param parts List from `read_file()`.
#' @param files Data frame from `list_files()`, with a row for each.
#' @return `parts`, all with `genomes`.
#' @noRd
name_parts <- function(parts, files) {
  names <- ifelse(nzchar(files$name), files$name, genome_name(files$path))
  in_folder <- !is.na(files$folder)
  if (any(in_folder)) names[in_folder] <- folder_names(files$folder[in_folder])
  Map(function(part, name, in_folder, is_listed) {
    if (is.null(part[["genomes"]]) || in_folder && length(part$genomes) == 1) {
      part$genomes <- name
    }
    c(part, is_listed = is_listed)
  }, parts, names, in_folder, files$is_listed)
}
