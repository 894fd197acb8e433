# The rules of a database that hold in any file, whichever reader has it.

go_evidence <- paste0(
  "EXP|I(DA|PI|MP|GI|EP|BA|BD|KR|RD|SS|SO|SA|SM|GC|EA|C)|H(TP|DA|MP|GI|EP)|RCA|TAS|NAS|ND"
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
  # KofamScan lists the hits that it rejects too, and marks the others in column 1.
  has_marks <- all(sample$cells[, 1] == "") || "*" %in% sample$cells[, 1]
  find_format(source, c(read_formats()["kofamscan"][has_marks], formats)) %||%
    find_go_rules(sample, at)
}

#' @inheritParams find_go_rules
#' @return Integer vector: those of the columns that hold any of GO's terms.
#' @noRd
go_columns <- function(sample, at = which(sample$is_text)) {
  Filter(function(at) any(grepl("\\bGO[:_][0-9]{7}", sample$cells[, at], perl = TRUE)), at)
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
