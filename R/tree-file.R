#' Read a tree
#'
#' Reads Newick or Nexus, plain or compressed, in the encodings that [read_domainome()]
#' takes. Every function that takes the path of a tree reads it in this way.
#'
#' Comments, such as BEAST's and MCMCtree's annotations, are ignored. Quotes around a name
#' are removed, and in a name without quotes, spaces become `_`. If a Nexus file has a
#' `TRANSLATE` table, each tip's name is looked up there by its key, and the tips are
#' numbered in that table's order.
#' @section Other programs' output:
#' | program | `path` | what is read |
#' |---|---|---|
#' | OrthoFinder | its folder, or that of its orthogroups | the rooted species tree |
#' | CAFE | its folder, `Base_asr.tre` or a `.cafe` report | its tree |
#' | r8s | a file of its printed output | the dated tree |
#'
#' The node numbers and counts that CAFE adds to names, such as `<1>_3`, are removed. For
#' r8s, `index` counts all the trees that it printed, dated or not.
#'
#' OrthoFinder writes `_` for the brackets, commas and colons in a tip's name. Such tips
#' are still matched to their genomes, with a message.
#'
#' RAxML and others end an unrooted tree in `:0.0;`. If more than two branches meet at the
#' base, that length is dropped, since ape would otherwise treat the tree as rooted.
#'
#' ASTRAL's trees are unrooted, and the branches to their tips have no lengths, which are
#' read as `NA`. A fit needs both a root and lengths. Root such a tree with [ape::root()],
#' and then give it lengths. It is best to estimate them from an alignment. Failing that,
#' make them all equal, with `ape::compute.brlen(tree, 1)`.
#' @section Limits:
#' A file may hold up to 500 MB of text. A tree may have up to a million nodes, nested up
#' to 30,000 deep. A name may have up to 10,000 bytes.
#' @param path String: a file, or the folder of a run of OrthoFinder or CAFE.
#' @param index Whole number or `NULL`: which tree, if the file holds several.
#' @return A `phylo`, as the package ape has them.
#' @seealso [write_tree()]
#' @examples
#' path <- tempfile()
#' writeLines("(('E. coli':1,Salmonella:1)[&support=0.9]:2,Vibrio:3);", path)
#' read_tree(path)
#' @export
read_tree <- function(path, index = NULL) {
  if (missing(path) || !rlang::is_string(path)) {
    fail("{.arg path} must name one file, or the folder of OrthoFinder or CAFE.")
  }
  if (!is.null(index)) check_count(index)
  # Its methods print and plot the result.
  loadNamespace("ape")
  tree_in_file(tree_path(path), index)
}

#' @inheritParams read_tree
#' @param ends Character vector: the marks with which the tree may end.
#' @return A `phylo`.
#' @noRd
tree_in_file <- function(path, index = NULL, ends = ";") {
  source <- new_source(path, list(max_bytes = tree_limits[["bytes"]], ends = ends))
  source$text <- `Encoding<-`(decode(source, top_text(open_source(source))), "bytes")
  source$text <- without_cafe_report(source$text)
  statements <- r8s_statements(source) %||% tree_statements(source)
  trees <- which(statements$word %in% c("tree", "utree"))
  is_cafe <- mentions(source, "[^(),:]<[0-9]+>[^(),:]*:[\\s\\S]*\\)[^(),:]*<[0-9]+>", 1e6)
  if (length(trees) == 0) fail_in_tree(source, 1, "it holds no tree.")
  if (!is.null(statements$unit)) index <- r8s_index(source, statements$unit, index)
  if (if (is.null(index)) length(trees) > 1 && !is_cafe else index > length(trees)) {
    fail_in(source, "it holds {counted(length(trees), 'tree')}.",
            hint = "Pick one, as in {.code read_tree(path, index = 1)}.")
  }
  at <- trees[index %||% 1]
  tree <- parse_newick(source, statements$span[at, ])
  tree <- name_tips(source, tree, lapply(c("translate", "taxlabels"), function(word) {
    found <- which(statements$word[seq_len(at)] == word)
    if (length(found) > 0) statements$span[max(found), ]
  }))
  if (is_cafe) tree <- without_cafe_labels(tree)
  if (length(source$notes) > 0) {
    inform("{.file {path}} is not UTF-8, and was read as Windows-1252.")
  }
  without_false_root(tree)
}

#' RAxML ends an unrooted tree in `:0.0;`, and to ape any root edge makes a tree rooted
#' @param tree A `phylo`.
#' @return `tree`, without a root edge of 0 where more than two branches meet at its base.
#' @noRd
without_false_root <- function(tree) {
  at_base <- sum(tree$edge[, 1] == length(tree$tip.label) + 1)
  if (at_base > 2 && identical(tree$root.edge, 0)) tree$root.edge <- NULL
  tree
}

nexus_start <- "^\\s*#NEXUS|^\\s*begin (trees|taxa);"

#' @inheritParams tree_tokens
#' @return List: a matrix with the `span` of each statement, and the `word` that starts it
#'   in lower case. In Newick all are trees.
#' @noRd
tree_statements <- function(source) {
  ends <- c(marks_in(source$text, ";"), nchar(source$text, "bytes"))
  starts <- c(1, ends[-length(ends)] + 1)
  first <- regexpr(
    paste0("(?i)^(?:\\s++|#nexus|", tree_comment, ")*+([a-z]*)([^;]?)"),
    substring(source$text, starts, ends), perl = TRUE, useBytes = TRUE
  )
  from <- starts + attr(first, "capture.start")[, 1] - 1
  sizes <- attr(first, "capture.length")
  word <- if (mentions(source, nexus_start)) {
    tolower(substring(source$text, from, from + sizes[, 1] - 1))
  } else {
    ifelse(rowSums(sizes) > 0, "tree", "")
  }
  list(span = cbind(starts, ends), word = word)
}

#' Give tips the names that a Nexus file has for their keys
#' @inheritParams tree_tokens
#' @param tree A `phylo`.
#' @param spans List: those of the `TRANSLATE` table and of the `TAXLABELS`, or `NULL`.
#' @return `tree`, with its tips in the order of the table.
#' @noRd
name_tips <- function(source, tree, spans) {
  words <- lapply(spans, function(span) {
    if (!is.null(span)) tree_tokens(source, span, "[^\\s,;\\][]++")$text[-1]
  })
  tips <- tree$tip.label
  if (!is.null(spans[[1]])) {
    is_word <- !words[[1]] %in% c(",", ";")
    entries <- unname(split(token_names(words[[1]][is_word]), cumsum(!is_word)[is_word]))
    keys <- vapply(entries, `[`, "", 1)
    names <- vapply(entries, function(entry) paste(entry[-1], collapse = "_"), "")
    for (key in keys[duplicated(keys) | !nzchar(names)]) {
      fail_in_tree(source, spans[[1]][2], "TRANSLATE has no one name for {excerpt(key)}.")
    }
  } else {
    # Without a table, numbers stand for the taxa in their order.
    names <- token_names(setdiff(words[[2]], ";"))
    keys <- as.character(seq_along(names))
    if (!all(tips %in% setdiff(keys, names))) {
      return(tree)
    }
  }
  at <- ifelse(tips %in% keys, match(tips, keys), match(tips, names))
  for (key in tips[is.na(at) & grepl("^[0-9]+$", tips)]) {
    fail_in_tree(source, spans[[1]][2],
                 "TRANSLATE has no name for the tip {excerpt(key)}.")
  }
  is_tip <- tree$edge[, 2] <= length(tips)
  tree$edge[is_tip, 2] <- order(order(at))[tree$edge[is_tip, 2]]
  tree$tip.label <- ifelse(is.na(at), tips, names[at])[order(at)]
  tree
}
