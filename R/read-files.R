#' Read genomes from files
#'
#' Reads a file, several files or a folder, and tells each file's format from its
#' content. Files may be plain, or compressed by gzip, bzip2, xz or zip (of one
#' file). A message says what was read and what was decided.
#' @section Annotations:
#' These hold one genome each, named after the file without its usual endings, or
#' by the names of `path`.
#'
#' | `format` | what is counted |
#' |---|---|
#' | `"interproscan"` | the TSV's matches in one `database` |
#' | `"hmmscan"`, `"hmmsearch"` | `--domtblout` hits, by accession without version |
#' | `"pfam_scan"` | the significant hits of `pfam_scan.pl` |
#' | `"eggnog"` | each protein's first orthologous group |
#' | `"superfamily"` | the domains in SUPERFAMILY's download, which names its genomes |
#' | `"ass3"` | `ass3.pl`'s domains: by superfamily with `model_tab`, else by family |
#'
#' HMMER hits need an i-Evalue of at most `evalue`. Within a protein they are
#' taken by falling score, and one that shares more than half of the shorter
#' alignment with a kept hit is dropped.
#' @section Tables:
#' `"orthofinder"`, `"roary"`, `"panaroo"`, `"cafe"` and `"count"` are those
#' programs' tables, and `"domainome"` is from [write_domainome()]. `"wide"` and
#' `"long"` are any table of counts in CSV, TSV or xlsx. A long table has columns
#' for genome, class and count; without the count, each row is one domain.
#'
#' A wide table's orientation is taken from a header such as `genome` or `family`,
#' or from accessions such as `PF00001`. If nothing shows it, that is an error
#' asking for `genomes`.
#'
#' Titles above the header, comments, empty rows and totals are set aside, and an
#' empty cell is 0. A column is metadata if over nine tenths of its filled cells
#' are words, or over half under a header such as `description`. Anything else that is
#' not a count is an error with its line and column. So is `1,000` among plain
#' counts, which may be one or a thousand, and a formula in a workbook's counts.
#'
#' There is a warning for a genome with no hits, which is kept, and for a table
#' that holds only 0 and 1 or whose counts seem capped. A repeated genome name is
#' an error. Repeated class names are kept apart, with a warning.
#' @section Limits:
#' A file may hold 2 GB of text, a line 20 MB, and a table two million columns.
#' The options `domainome.max_file_bytes` and `domainome.max_line_bytes` lower the
#' first two. Files are read one at a time. A plain table that is cut off at the
#' end of a line, or inside its last number, cannot be told from a whole one.
#' @param path Character vector of files and folders. In a folder, hidden files
#'   and subfolders are passed over.
#' @param format String: `"auto"`, or one of the formats below.
#' @param genomes String: `"auto"`, or whether a wide table has its genomes in
#'   `"rows"` or `"columns"`.
#' @param database String or `NULL`: InterProScan's member database. The default
#'   is SUPERFAMILY if any file has it, else Pfam. Databases are never summed.
#' @param evalue Number: the largest i-Evalue of a HMMER hit. The other programs
#'   have applied their own thresholds.
#' @param pattern String or `NULL`: a regular expression for a folder's files.
#' @param metadata Character vector: columns of a table that hold no counts.
#' @param encoding String or `NULL`: the code page, as [iconv()] names it. By
#'   default UTF-8 and UTF-16 are recognised, and other text is Windows-1252.
#' @param sheet String, number or `NULL`: a workbook's sheet; the first by default.
#' @param model_tab String or `NULL`: SUPERFAMILY's `model.tab`. By default one
#'   beside the files is used.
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
                           encoding = NULL, sheet = NULL, model_tab = NULL) {
  formats <- read_formats()
  settings <- list(
    format = check_choice(format, c("auto", names(formats))),
    genomes = check_choice(genomes, c("auto", "rows", "columns")),
    database = check_string(database), evalue = check_number(evalue, 0),
    metadata = metadata, encoding = check_encoding(encoding),
    sheet = if (is.numeric(sheet)) check_count(sheet) else check_string(sheet),
    models = model_finder(if (!is.null(model_tab)) check_files(check_string(model_tab)))
  )
  if (!is.null(metadata)) check_class(metadata, "character", "the names of columns")
  files <- list_files(path, check_string(pattern))
  files <- files[length(files) == 1 | basename(files) != "model.tab"]
  parts <- with_progress("Reading", function(advance) {
    Map(function(file, name) {
      on.exit(advance(1 / length(files)))
      read_file(file, name, settings, formats)
    }, unname(files), rlang::names2(files))
  })
  combine_parts(unname(parts), settings)
}

#' The formats, in the order in which they are tried
#'
#' `detect(source)` says whether a file has the format. `read(source)` gives a list
#' of `domainome`s named by database, which is `"table"` for a table.
#' @return Named list of lists: `title`, `detect`, `read`.
#' @noRd
read_formats <- function() {
  entry <- function(title, detect, read) list(title = title, detect = detect, read = read)
  c(
    list(
      domainome = entry("domainome", is_stored, read_stored),
      interproscan = entry("InterProScan", is_interproscan, read_interproscan),
      hmmscan = entry("HMMER", is_hmmer, read_hmmer),
      hmmsearch = entry("HMMER", isFALSE, read_hmmer),
      pfam_scan = entry("pfam_scan.pl", is_pfam_scan, read_pfam_scan),
      eggnog = entry("eggNOG-mapper", is_eggnog, read_eggnog),
      superfamily = entry("SUPERFAMILY", is_superfamily, read_superfamily),
      ass3 = entry("SUPERFAMILY ass3.pl", is_ass3, read_ass3)
    ),
    family_formats(),
    list(
      long = entry("long table", is_long, read_long),
      wide = entry("wide table", is.environment, read_any_wide)
    )
  )
}

#' Read one file
#' @param path String.
#' @param name String: the user's name for its genome, or `""`.
#' @param settings List: the arguments of `read_domainome()`.
#' @param formats List from `read_formats()`.
#' @return List: `path`, the `name` for its genome unless it has its own, `title`,
#'   the `tables` by database, `notes` and `dropped`. It holds none of the text.
#' @noRd
read_file <- function(path, name, settings, formats) {
  source <- open_source(path, settings)
  part <- list(path = path, name = if (nzchar(name)) name else genome_name(path))
  if (length(source$bytes) < 1000 && !mentions(source, "[^\\s\\xEF\\xBB\\xBF]")) {
    return(part)
  }
  format <- formats[[settings$format]] %||%
    Find(function(format) format$detect(source), formats)
  part$tables <- format$read(source)
  if (isTRUE(source$named) || "table" %in% names(part$tables)) part$name <- NULL
  c(part, list(
    title = source$variant %||% format$title, notes = source$notes,
    dropped = source$dropped
  ))
}

#' @param source Environment from `open_source()`.
#' @return Does not return.
#' @noRd
fail_unknown <- function(source) {
  head <- first_records(source, "\n")
  fail_in(
    source, "this is neither a table of counts nor a known kind of annotation; it
             starts with {excerpt(head$records[[1]][1])}.", head$line[1],
    hint = "See {.help domainome::read_domainome} for the formats. In a folder,
            {.arg pattern} picks the files."
  )
}
