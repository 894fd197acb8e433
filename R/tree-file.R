#' Read a tree
#'
#' Reads Newick or Nexus, plain or compressed, in the encodings that [read_domainome()]
#' takes. Every call that takes the path of a tree reads it in this way.
#'
#' Comments are passed over, such as BEAST's and MCMCtree's annotations. Quotes are taken
#' off a name, and in a name without quotes spaces become `_`. Nexus's `TRANSLATE` table
#' is followed by its keys, and tips are numbered in its order. In CAFE's output the names
#' lose their `<1>_3`, and the first tree is read, since the others differ only in that.
#' @section Limits:
#' A file may hold 500 MB of text, a tree a million nodes and 30,000 levels, and a name
#' 10,000 bytes.
#' @param path String: a file, or the folder of a run of OrthoFinder, whose rooted
#'   species tree is read.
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
    fail("{.arg path} must name one file, or OrthoFinder's folder.")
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
  statements <- tree_statements(source)
  trees <- which(statements$word %in% c("tree", "utree"))
  is_cafe <- mentions(source, "[^(),:]<[0-9]+>[^(),:]*:[\\s\\S]*\\)[^(),:]*<[0-9]+>", 1e6)
  if (length(trees) == 0) fail_in_tree(source, 1, "it holds no tree.")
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
  if (is_cafe) {
    tree$tip.label <- sub("<[0-9]+>[^<]*$", "", tree$tip.label)
    inner <- sub("<[0-9]+>[^<]*$", "", tree$node.label)
    tree$node.label <- if (any(nzchar(inner))) inner
  }
  if (length(source$notes) > 0) {
    inform("{.file {path}} is not UTF-8, and was read as Windows-1252.")
  }
  tree
}

#' @param path String.
#' @return String: the file that holds the tree.
#' @noRd
tree_path <- function(path) {
  if (!file.exists(path)) {
    fail(c(
      "There is no file {.file {substr(path, 1, 200)}} with a tree.",
      i = if (startsWith(path, "(")) "For Newick text, use {.fn ape::read.tree}."
    ))
  }
  if (!dir.exists(path)) {
    return(path)
  }
  run <- if (basename(path) == "Orthogroups") dirname(path) else path
  folders <- c(orthofinder_folder(run, "Species_Tree"), path)
  Find(file.exists, file.path(rep(folders, each = 2), orthofinder_trees)) %||%
    fail("{.file {path}} is a folder, and has no
          {.file Species_Tree/{orthofinder_trees[2]}} of OrthoFinder's.")
}

orthofinder_trees <- c("SpeciesTree_rooted_node_labels.txt", "SpeciesTree_rooted.txt")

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
  word <- if (mentions(source, "^\\s*#NEXUS|^\\s*begin (trees|taxa);")) {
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
