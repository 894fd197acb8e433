# A report's prose. It is written about "classes" and "copies", and put into the user's
# own words when the page is made. Names from the user's files are marked, so that they
# are left as they are, and become links.

# The accessions of Pfam, SUPERFAMILY, InterPro, SMART, Gene3D, CDD, PROSITE and SCOP.
domain_accessions <-
  "^(PF|SSF|IPR|SM|G3DSA:|cd|PS|pfam)[0-9]{1,2}[0-9.]{3,}$|^[a-l](\\.[0-9]+){2,3}$"

#' What the user calls the things that a table counts
#' @param x A `domainome`.
#' @return Named character vector: the words for `class`, `classes`, `copy` and `copies`.
#' @noRd
table_words <- function(x) {
  words <- if (mean(grepl(domain_accessions, colnames(x))) > 0.5) {
    c("domain family", "domain families", "domain", "domains")
  } else if (is_binary(x)) {
    c("gene", "genes", "copy", "copies")
  } else {
    c("gene family", "gene families", "gene", "genes")
  }
  rlang::set_names(words, c("class", "classes", "copy", "copies"))
}

#' Put prose into the user's words. Code and file names keep theirs.
#' @param text Character vector.
#' @param words Character vector, from `table_words()`.
#' @return Character vector.
#' @noRd
in_own_words <- function(text, words) {
  capital <- function(text) paste0(toupper(substr(text, 1, 1)), substring(text, 2))
  words <- c(words, rlang::set_names(capital(words), capital(names(words))))
  for (word in names(words)) {
    pattern <- paste0("(?<![\\w`'\"$/.-])", word, "(?![\\w`(/-]|\\.\\w| =| number)")
    text <- gsub(pattern, words[[word]], text, perl = TRUE)
  }
  text
}

#' Mark names in prose
#' @param kind String: `"family"`, `"branch"`, `"term"`, `"genome"` or `"module"`, for a
#'   link to that page; `""` for none.
#' @param id,text Vectors: what the page is found by, and what the reader sees.
#' @return Character vector.
#' @noRd
mention <- function(kind, id, text = id) {
  clean <- function(text) gsub("[\001\002]", "", text)
  paste0("\001", kind, "\002", clean(id), "\002", clean(text), "\001", recycle0 = TRUE)
}

#' @inheritParams mention
#' @return Character vector: text that is not to be put into other words.
#' @noRd
verbatim <- function(text) mention("", "", text)

#' @param text Character vector of prose.
#' @return The same without its marks, as it reads.
#' @noRd
unmarked <- function(text) gsub("\001[^\002]*\002[^\002]*\002([^\001]*)\001", "\\1", text)

#' @param text String of prose.
#' @inheritParams in_own_words
#' @return String of HTML, with a link for each name that has a page.
#' @noRd
prose <- function(text, words) {
  pieces <- strsplit(gsub("\n\\s*", " ", text), "\001", fixed = TRUE)[[1]]
  is_name <- seq_along(pieces) %% 2 == 0
  plain <- htmltools::htmlEscape(in_own_words(pieces[!is_name], words))
  pieces[!is_name] <- gsub("`([^`]+)`", "<code>\\1</code>", plain)
  names <- strsplit(pieces[is_name], "\002", fixed = TRUE)
  pieces[is_name] <- vapply(names, function(name) {
    shown <- htmltools::htmlEscape(c(name, "")[3])
    if (!nzchar(name[1])) {
      return(shown)
    }
    id <- utils::URLencode(name[2], reserved = TRUE, repeated = TRUE)
    sprintf("<a href=\"#%s=%s\">%s</a>", name[1], id, shown)
  }, "")
  htmltools::HTML(paste(pieces, collapse = ""))
}

#' @param counts Numeric vector.
#' @return String, as in "518 to 710".
#' @noRd
spanned <- function(counts) paste(unique(format_count(range(counts))), collapse = " to ")

#' @param words Character vector.
#' @param most Number of them that are named.
#' @return String, as in "a, b and c".
#' @noRd
listed <- function(words, most = 5) {
  if (length(words) > most || length(words) < 2) {
    return(joined_cells(list(words), most))
  }
  paste(toString(words[-length(words)]), "and", words[length(words)])
}

#' @param x Numeric vector.
#' @return Character vector: whole numbers with their signs.
#' @noRd
signed <- function(x) paste0(ifelse(x <= -0.5, "\u2212", "+"), format_count(abs(x)))

#' @param x A `domainome`.
#' @param classes Character vector.
#' @return Character vector: what the table's metadata calls each, or `NA`.
#' @noRd
class_descriptions <- function(x, classes) {
  column <- grep(
    "^(desc|name$|annotation$|product$)", names(x$classes), ignore.case = TRUE
  )
  text <- as.character(x$classes[[c(column, 1)[1]]][match(classes, colnames(x))])
  replace(text, text == classes | text %in% c(absent_cells, "(null)", "n/a"), NA)
}

#' @inheritParams run_code
#' @inheritParams class_descriptions
#' @inheritParams telling_terms
#' @return Character vector: each one's description, or else its most telling terms.
#' @noRd
class_notes <- function(run, classes, most = 1) {
  text <- class_descriptions(run$values$x, classes)
  if (is.data.frame(run$values$terms)) {
    text <- ifelse(is.na(text), telling_terms(run$values$terms, classes, most), text)
  }
  text
}

#' @inheritParams class_notes
#' @return Character vector of prose: each class, with what it is if that is known.
#' @noRd
described_classes <- function(run, classes) {
  text <- class_notes(run, classes)
  is_number <- grepl("^[0-9]+$", classes)
  names <- paste0(ifelse(is_number, "class ", ""), mention("family", classes))
  ifelse(is.na(text), names, paste0(names, " (", verbatim(shortened(text, 80)), ")"))
}

#' @inheritParams run_code
#' @return Character vector: a name for each node of the history, by which a reader can
#'   find it. A clade's has its label and its genomes.
#' @noRd
node_names <- function(run) {
  history <- run$values$history
  tree <- list(phylo = history$tree, tip = history$tip)
  tree$phylo$tip.label[tree$tip] <- tip_names(run$values$x, run$labels)
  genomes <- genomes_under(history)
  ends <- lapply(clade_ends(tree), shortened, 40)
  members <- ifelse(
    genomes == 2, paste(ends$first, "and", ends$last),
    paste(format_count(genomes), "genomes, from", ends$first, "to", ends$last)
  )
  members[genomes == nrow(run$values$x)] <- "all genomes"
  names <- node_labels(history$tree)
  names <- ifelse(genomes > 1, paste0(names, " (", members, ")"), names)
  replace(names, tree$tip, tree$phylo$tip.label[tree$tip])
}

#' @inheritParams run_code
#' @param nodes Integer vector.
#' @return Character vector of prose: their names.
#' @noRd
node_titles <- function(run, nodes) mention("branch", nodes, node_names(run)[nodes])
