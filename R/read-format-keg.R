# KEGG's hierarchies in .keg files. Each line starts with the letter of its level, and the
# first line names the level of the leaves, which are KOs or an organism's genes.

keg_start <- "^\\W*\\+[A-Z]\\b[\\s\\S]*\\R\"?(!|A[0-9< ])"

#' @param source Environment from `open_source()`.
#' @return List: each leaf's `name`; the `ko` of one that is a gene, or `NA`, and its
#'   `ko_name`; and a list of the `headings` above each, by level from the top.
#' @noRd
read_keg <- function(source) {
  fields <- read_fields(source, "\n")
  text <- gsub("^\"|\"$|<[^<>]*>", "", fields$text, perl = TRUE)
  depth <- match(pick_id(text[1], "^\\W*\\+([A-Z])"), LETTERS)
  if (is.na(depth)) fail_in(source, "it does not start as a .keg file does, with +D.", 1)
  level <- match(substr(text, 1, 1), LETTERS)
  for (at in which(is.na(level) & !grepl("^[+!%#]", text) | level > depth)) {
    fail_in(source, "{excerpt(text[at])} is at no level of the hierarchy.",
            fields$line[at])
  }
  text <- trimws(substring(text, 2))
  level <- level[nzchar(text)]
  text <- text[nzchar(text)][!is.na(level)]
  level <- level[!is.na(level)]
  # Some branches end in KOs above the deepest level.
  is_leaf <- level == depth | grepl("^K[0-9]{5}\\s|\tK[0-9]{5}\\s", text, perl = TRUE)
  if (!any(is_leaf)) fail_in(source, "its hierarchy has no entries.")
  headings <- lapply(seq_len(depth - 1), function(own) {
    above <- pmax(cummax(seq_along(level) * (level <= own)), 1)[is_leaf]
    ifelse(level[above] == own & !is_leaf[above], text[above], NA_character_)
  })
  text <- text[is_leaf]
  own_ko <- "(?:\t|^\\S+; +)"
  list(
    name = pick_id(text, "^([^\\s;]+)"), headings = headings,
    ko = pick_id(text, paste0(own_ko, "(K[0-9]{5})\\b")),
    ko_name = pick_id(text, paste0(own_ko, "K[0-9]{5} +(.*)"))
  )
}

#' @return List from `line_format()`: a genome's KOs, from the hierarchy of its genes.
#' @noRd
keg_format <- function() {
  line_format(
    "KEGG's hierarchy", list(protein = 1), list(KO = classes_in(2)), least = 2,
    signature = keg_start, alike = FALSE,
    rewrite = function(source) {
      leaves <- read_keg(source)
      has_ko <- !is.na(leaves$ko)
      if (!any(has_ko)) {
        refuse_known(source, "a hierarchy of KEGG's terms, which gives no gene a KO",
                     "it with read_terms()")
      }
      drop_count(source, "entries without a KO", sum(!has_ko))
      as_lines(leaves$name[has_ko], leaves$ko[has_ko])
    }
  )
}
