# METABOLIC: its worksheets of hits, and its two lists of KOs for each genome.

#' @return Named list of formats.
#' @noRd
metabolic_formats <- function() {
  list(
    metabolic = list(
      signature = function(source, format) {
        length(metabolic_columns(table_header(source)$names)$counts) > 0
      },
      plan = metabolic_plan
    ),
    metabolic_ko = list(
      signature = function(source, format) {
        grepl(paste0("\\.(result|hits)\\.txt", archive_ending), source$path,
              useBytes = TRUE) && mentions(source, "(?m)^K[0-9]{5}\t$")
      },
      plan = metabolic_ko_plan
    )
  )
}

#' A genome has the columns "A Hit numbers" and "A Hits", with dots in the workbook
#' @param names Character vector: a header.
#' @return List: the `genomes`, and their columns of `counts` and of `genes`, or `NA`.
#' @noRd
metabolic_columns <- function(names) {
  genomes <- pick_id(as.character(names), "(?i)^(.+)[ ._]Hit[ ._]numbers$")
  counts <- which(!is.na(genomes))
  listed <- pick_id(as.character(names), "(?i)^(.+)[ ._]Hits$")
  list(genomes = genomes[counts], counts = counts, genes = match(genomes[counts], listed))
}

#' @inheritParams line_plan
#' @return List from `wide_plan()`.
#' @noRd
metabolic_plan <- function(source, format) {
  header <- table_header(source) %||% fail_unknown(source)
  columns <- metabolic_columns(header$names)
  if (length(columns$counts) == 0) {
    fail_in(source, "it has none of METABOLIC's columns of {.val Hit numbers}.")
  }
  source$header$names[columns$counts] <- columns$genomes
  # Its first worksheet has a row for each profile; the others name their classes first.
  key <- match("hmmfile", header$words, nomatch = 1)
  plan <- wide_plan(
    source, "METABOLIC", key, is_standard = !seq_along(header$names) %in% columns$counts,
    is_unused = grepl("[ ._](Hmm[ ._]presence|Hits)$", header$names, ignore.case = TRUE)
  )
  genes <- if (!anyNA(columns$genes)) {
    list(at = columns$genes, lists = gene_lists(",;", around = "^None$"))
  }
  c(plan, lists_again = TRUE, gene_columns = list(genes))
}

#' A genome's `.result.txt` has each KO's number of hits, and its `.hits.txt` their genes
#'
#' A KO that METABOLIC's own list of profiles has twice is written twice, and counts once.
#' @inheritParams line_plan
#' @return List: a plan.
#' @noRd
metabolic_ko_plan <- function(source, format) {
  title <- "METABOLIC's KOs"
  plan <- if (grepl("\\.hits\\.", basename(source$path), useBytes = TRUE)) {
    line_plan(source, line_format(
      title, list(class = 1, protein = 2), list(KO = classes_in(1)), least = 2,
      repeats = "never", alike = FALSE, rewrite = metabolic_hit_lines
    ))
  } else {
    source$header <- header_at(source)
    list(class = 1, count = 2, header = source$header, title = title, read = read_long,
         lists_again = TRUE)
  }
  source$name_ending <- "\\.(result|hits)$"
  plan
}

#' @param source Environment from `open_source()`: a `.hits.txt`.
#' @return Raw vector: a line for each gene of each KO.
#' @noRd
metabolic_hit_lines <- function(source) {
  fields <- read_fields(source)
  cells <- fields[fields$column > 1, ]
  ko <- first_fields(fields, cells$line)
  once <- !duplicated(pair_ids(ko, cells$text))
  drop_count(source, "repeated rows, which count once", sum(!once))
  genes <- split_cells(cells$text[once], ",;")
  as_lines(rep(ko[once], lengths(genes)), unlist(genes))
}
