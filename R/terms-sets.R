# Files that give a term and then its members: GMT, and KEGG's hierarchies. Each is
# rewritten with a line for each member of each term: member, kind, term, name.

#' Declare such a format
#' @inheritParams term_format
#' @param ... `signature` and `rewrite` of `line_format()`.
#' @return List from `term_format()`.
#' @noRd
set_format <- function(title, ...) {
  term_format(title, "either", list(protein = 1, database = 2, description = 4),
              list(any = 3), named = names(term_kinds), kinds = names(term_kinds),
              least = 4, ...)
}

#' @param source Environment from `open_source()`.
#' @return Logical: does its name end in .gmt?
#' @noRd
is_named_gmt <- function(source) {
  grepl(gmt_ending, source$path, ignore.case = TRUE, useBytes = TRUE)
}

#' Whether a file is a GMT: by its name, or because that explains more than a list does
#' @inheritParams line_plan
#' @return Logical.
#' @noRd
is_gmt <- function(source, format) {
  if (is_named_gmt(source)) {
    return(TRUE)
  }
  rows <- lapply(first_rows(source, count = 1000), function(row) unique(row[nzchar(row)]))
  sets <- vapply(rows, `[`, "", 1)
  members <- unlist(lapply(rows, `[`, -(1:2)))
  # A table of gene families has genes after each name too.
  families <- c(family_formats(), read_formats()["orthomcl"])
  if (any(duplicated(sets), length(members) == 0) || has_set_terms(members) ||
        !is.null(find_format(source, families))) {
    return(FALSE)
  }
  # A list explains one of the user's names in each line, and a GMT all but the first.
  sides <- known_sides(unlist(rows), source$settings$known)
  is_member <- sides[[which.max(vapply(sides, sum, 1))]]
  row <- rep(seq_along(rows), lengths(rows))
  if (any(is_member)) {
    return(mean(is_known(sets, source$settings$known)) < 0.5 &&
             sum(is_member) > 1.2 * length(unique(row[is_member])))
  }
  looks_like_gmt(rows, sets, members) && term_header(source)$line == 0
}

#' @param rows List of character vectors: the filled fields of the first lines.
#' @param sets,members Character vectors: their first fields, and those after the second.
#' @return Logical: do links or accessions show sets, with several plain names in each?
#' @noRd
looks_like_gmt <- function(rows, sets, members) {
  shapes <- unique(name_shape(members))
  has_links <- all(grepl("^https?:", vapply(rows, `[`, "", 2)))
  all(has_links || column_kind(sets) %in% set_kinds, length(members) > length(rows),
      length(unique(lengths(rows))) > 1 || length(shapes) == 1,
      !grepl(" ", members, fixed = TRUE))
}

#' @param cells Character vector.
#' @return Logical: do over a twentieth hold GO's terms, pathways or modules?
#' @noRd
has_set_terms <- function(cells) {
  cells <- without_bare(utils::head(cells, 5000))
  share <- function(kind) mean(grepl(kind[1], cells, perl = TRUE))
  any(vapply(term_kinds[set_kinds], share, 1) > 0.05)
}

#' A GMT has a line for each set: its name, its description, and its members
#' @param source Environment from `open_source()`.
#' @return Raw vector. A set's term is its accession if most sets have one, and else its
#'   name, as `text`.
#' @noRd
gmt_lines <- function(source) {
  if (mentions(source, "\t", 1e5)) source$separator <- "\t"
  fields <- read_fields(source)
  # A GMT has no header, but a table that is laid out like one may.
  top <- fields$line <= if (is_named_gmt(source)) 0 else term_header(source)$line
  if (!any(is_known(fields$text[top], source$settings$known))) fields <- fields[!top, ]
  lines <- unique(fields$line)
  name <- first_fields(fields, lines)
  for (line in lines[!nzchar(name)]) fail_in(source, "the set has no name.", line, 1)
  about <- first_fields(fields, lines, 2)
  is_described <- !are_members(about, name, first_fields(fields, lines, 3), source)
  members <- fields[fields$column > 1 + is_described, ]
  if (nrow(members) == 0) {
    fail_in(source, "no line has a name, a description and members, as a GMT's must.")
  }
  set <- match(members$line, lines)
  drop_count(source, "sets without a member", length(lines) - length(unique(set)))
  about[!is_described | about %in% c(absent_cells, "na") | grepl("^https?:", about)] <- ""
  terms <- set_accessions(name, about)
  unknown <- length(lines) - length(unique(terms$set))
  if (unknown > length(lines) / 2 || identical(source$settings$kind, "text")) {
    terms <- data.frame(set = seq_along(name), kind = "text", term = name, name = about)
  } else {
    drop_count(source, "sets without an accession, which `database = \"text\"` takes",
               unknown)
  }
  pairs <- equal_pairs(set, terms$set)
  terms <- lapply(terms, `[`, pairs$table)
  # A term's first line names it.
  terms$name[duplicated(pairs$table)] <- ""
  # Enrichr may put a weight after a member.
  member <- sub(",[01][.][0-9]+$", "", members$text, perl = TRUE)
  as_lines(member[pairs$x], terms$kind, terms$term, terms$name)
}

#' @param second,first,third Character vectors: those fields of each set.
#' @inheritParams gmt_lines
#' @return Logical: is the second a member, because the file has no descriptions?
#' @noRd
are_members <- function(second, first, third, source) {
  is_alike <- name_shape(second) == name_shape(third) & grepl("[0-9]", second)
  mean(second != first & (is_alike | is_known(second, source$settings$known))) > 0.5
}

#' @param name,about Character vectors: each set's name, and its description or `""`.
#' @return Data frame: the number of each `set` that has an accession, and its `kind`,
#'   `term` and `name`.
#' @noRd
set_accessions <- function(name, about) {
  set <- seq_along(name)
  accessions <- lapply(set_kinds, function(kind) {
    has <- function(text) grepl(term_kinds[[kind]][1], without_bare(text), perl = TRUE)
    is_first <- has(name)
    # As in "glycolysis (GO:0006096)", a name may hold both.
    words <- sub("^\\S+$| *[(\\[][^ ]+[)\\]]$", "", name, perl = TRUE)
    data.frame(
      set = set, kind = kind, term = ifelse(is_first, name, about),
      name = ifelse(is_first, ifelse(nzchar(about), about, words), name)
    )[is_first | has(about), ]
  })
  do.call(rbind, accessions)
}

#' @inheritParams gmt_lines
#' @return Raw vector. A leaf has the pathway, module and EC number that it stands under,
#'   its KO if it is a gene, and all its headings as `text`.
#' @noRd
keg_lines <- function(source) {
  leaves <- read_keg(source)
  heading <- as.character(unlist(leaves$headings))
  member <- rep(leaves$name, length(leaves$headings))
  words <- sub("^([A-Z]?[0-9]{5}|[0-9.-]+) +", "", heading, perl = TRUE)
  words <- sub(" *\\[[A-Z]+:[^]]*\\]$", "", words, perl = TRUE)
  lines <- function(kind, term, name = words, of = member) {
    is_term <- !is.na(term)
    as_lines(of[is_term], rep(kind, sum(is_term)), term[is_term],
             replace(name, is.na(name), "")[is_term])
  }
  # A module's heading names its pathways too, but is not one.
  pathway <- pick_id(heading, "^[0-9]{5} .*\\[PATH:[a-z]+([0-9]{5})\\]")
  c(
    lines("pathway", ifelse(is.na(pathway), NA, paste0("map", pathway))),
    lines("module", pick_id(heading, "^(M[0-9]{5})\\b")),
    lines("KO", leaves$ko, leaves$ko_name, leaves$name),
    lines("EC", pick_id(heading, "^([1-7](?:[.][0-9-]+){3})(?: |$)")),
    lines("text", ifelse(nzchar(words), words, heading), character(length(words)))
  )
}
