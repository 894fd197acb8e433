# The rules of a database that hold in any file, whichever reader has it.

go_evidence <- paste0(
  "EXP|I(DA|PI|MP|GI|EP|BA|BD|KR|RD|SS|SO|SA|SM|GC|EA|C)|H(TP|DA|MP|GI|EP)|RCA|TAS|NAS|",
  "ND|ECO:[0-9]{7}"
)
go_relations <- paste0(
  "(?i)NOT|(NOT[| ])?(enables|contributes_to|involved_in|acts_upstream_of\\w*|part_of|",
  "located_in|is_active_in|colocalizes_with)"
)

#' GO's rules: a line that says NOT denies its term, and one that says ND has no data
#' @param qualifier,evidence Numbers, or empty: those columns.
#' @return List: the filters to `keep` lines by, and one for those that are `denied`.
#' @noRd
go_rules <- function(qualifier, evidence) {
  has_qualifier <- length(qualifier) > 0
  list(
    keep = c(
      list(),
      if (has_qualifier) keep_if(qualifier, "NOT", "lines that say NOT", FALSE, TRUE),
      if (length(evidence) > 0) {
        keep_if(evidence, c("ND", "ECO:0000307"), "lines that say no data (ND)", FALSE)
      }
    ),
    denied = if (has_qualifier) keep_if(qualifier, "NOT", within = TRUE)
  )
}

#' @param sample List from `sample_columns()`.
#' @param at Integer vector: the columns that are read.
#' @return List from `go_rules()`, for the columns that a header or their cells show. It
#'   has no filters unless GO's terms are read.
#' @noRd
find_go_rules <- function(sample, at) {
  find <- function(header, cell) {
    fits <- array(matches_word(sample$cells, cell), dim(sample$cells))
    is_shown <- colSums(fits) > colSums(sample$is_filled) / 2
    utils::head(setdiff(which(matches_word(sample$words, header) | is_shown), at), 1)
  }
  if (length(go_columns(sample, at)) == 0) {
    return(go_rules(NULL, NULL))
  }
  go_rules(find("(go)?qualifiers?|negation", go_relations),
           find("(go|goterm)?evidence(code|type)?", go_evidence))
}

#' Which lines of a list count, whichever of its columns are read
#' @param source Environment from `open_source()`.
#' @inheritParams find_go_rules
#' @param formats List of further formats whose rules hold, if the file is of one.
#' @return List with the filters to `keep` lines by, and perhaps one for the `denied`.
#' @noRd
list_rules <- function(source, sample, at, formats = list()) {
  check_parted(source, sample, at)
  # KofamScan lists the hits that it rejects too, and marks the others in column 1.
  has_marks <- all(sample$cells[, 1] == "") || "*" %in% sample$cells[, 1]
  find_format(source, c(read_formats()["kofamscan"][has_marks], formats)) %||%
    find_go_rules(sample, at)
}

#' @inheritParams find_go_rules
#' @return Integer vector: those of the columns that hold any of GO's terms.
#' @noRd
go_columns <- function(sample, at = which(sample$is_text)) {
  has_go <- function(at) any(grepl("\\bGO[:_][0-9]{7}", sample$cells[, at], perl = TRUE))
  Filter(has_go, at)
}

#' PANTHER's rule: a subfamily is a piece of its family, which counts once for a protein
#' @param format List from `line_format()`.
#' @return List from `pieces_of()`, for PANTHER and any column of its accessions.
#' @noRd
subfamily_pieces <- function(format) {
  is_panther <- vapply(format$classes, function(cells) cells[[1]]$subfamilies, NA)
  if (!is.null(format$fields$protein)) {
    pieces_of(union("PANTHER", names(format$classes)[is_panther]))
  }
}

#' Stop at a line of a list that has spaces for its tabs, and so seems to have no class
#' @inheritParams list_rules
#' @return `NULL`.
#' @noRd
check_parted <- function(source, sample, at) {
  if (find_separator(source) != "\t" || length(at) == 0 || 1 %in% at) {
    return(NULL)
  }
  head <- first_records(source, count = 1000)
  is_row <- !head$comment & head$line > sample$header$line
  lone <- which(is_row & lengths(head$records) == 1)
  pattern <- paste0(" (GO:[0-9]{7}|", any_accession, ")")
  # A protein's description may name an accession, but then it does in whole lines too.
  if (any(grepl(pattern, sample$cells[rowSums(sample$is_filled) > 1, 1], perl = TRUE))) {
    return(NULL)
  }
  spaced <- paste0("^(?!!)\\S+ *", pattern)
  for (row in lone[grepl(spaced, unlist(head$records[lone]), perl = TRUE)]) {
    fail_in(source, "{excerpt(head$records[[row]])} has spaces where other lines have
                     tabs.", head$line[row])
  }
}

#' KinFin's rule: `PF00001:3` is three copies. The file's text gets the accession thrice.
#' @inheritParams list_rules
#' @return `NULL`. Nothing changes unless all of some column is written so.
#' @noRd
spell_out_copies <- function(source, sample, at) {
  counted <- paste0(any_accession, ":[1-9][0-9]{0,2}(?![\\w.:-])")
  has_copies <- function(column) {
    cells <- sample$cells[sample$is_filled[, column], column]
    any(grepl(":1\\b", cells)) &&
      !any(grepl("[^,;| ]", gsub(counted, "", cells, perl = TRUE)))
  }
  if (!any(vapply(at, has_copies, NA))) {
    return(NULL)
  }
  text <- top_text(source)
  found <- gregexpr(counted, text, perl = TRUE, useBytes = TRUE)
  regmatches(text, found) <- lapply(regmatches(text, found), function(hits) {
    copies <- as.integer(sub(".*:", "", hits))
    paste0(strrep(paste0(sub("[0-9]+$", "1", hits), "|"), copies - 1), hits)
  })
  source$bytes <- charToRaw(text)
  note(source, "A number after a class, as in PF00001:2, was read as its copies.")
}
