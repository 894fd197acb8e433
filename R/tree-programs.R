# Finding the tree in the output of OrthoFinder, CAFE and r8s.

#' @param path String: a file, or a program's folder.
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
  orthofinder_tree_path(path) %||% cafe_tree_path(path) %||% fail(c(
    "{.file {path}} is a folder, and has neither OrthoFinder's
     {.file Species_Tree/{orthofinder_trees[2]}} nor CAFE's {.file Base_asr.tre}.",
    i = "Give the path of the tree's own file."
  ))
}

orthofinder_trees <- c("SpeciesTree_rooted_node_labels.txt", "SpeciesTree_rooted.txt")

#' @param folder String.
#' @return String or `NULL`: the rooted species tree of the run that it holds or is in.
#' @noRd
orthofinder_tree_path <- function(folder) {
  tree_of <- function(run) {
    homes <- c(orthofinder_folder(run, "Species_Tree"), folder)
    Find(file.exists, file.path(rep(homes, each = 2), orthofinder_trees))
  }
  whole <- normalizePath(folder)
  tree_of(folder) %||% if (endsWith(whole, "Orthogroups")) tree_of(dirname(whole))
}

#' @param folder String: CAFE's results, or the folder that it was run in.
#' @return String or `NULL`: its reconstruction, or else its report.
#' @noRd
cafe_tree_path <- function(folder) {
  folder <- sub("(.)/+$", "\\1", folder)
  named <- function(home, ending) {
    list.files(home, paste0(ending, archive_ending), full.names = TRUE)
  }
  homes <- c(folder, file.path(folder, "results"))
  files <- Find(length, Map(named, rep(homes, each = 2), c("_asr\\.tre", "\\.cafe")))
  if (is.null(files)) {
    return(NULL)
  }
  # CAFE's models write into one folder, and were usually given one tree.
  if (length(files) > 1 && length(unique(lapply(files, tree_in_file))) > 1) {
    fail("{.file {folder}} has runs of CAFE on different trees; read one of
          {.file {files}}.")
  }
  inform("Reading CAFE's {.file {files[1]}}.")
  files[1]
}

#' CAFE's report has its tree on the first line, after `Tree:` and with no semicolon
#' @param text String: a file's text, as bytes.
#' @return String: that tree if the file is such a report, and else `text`.
#' @noRd
without_cafe_report <- function(text) {
  report <- "(*ANYCRLF)^Tree:\\h*(\\([^;\r\n]*+);?\\R(?=(?:.*\\R){0,5}# IDs of nodes:)"
  found <- regexpr(report, text, perl = TRUE, useBytes = TRUE)
  if (found < 0) {
    return(text)
  }
  from <- attr(found, "capture.start")
  paste0(substr(text, from, from + attr(found, "capture.length") - 1), ";")
}

#' CAFE ends each name in the node's number and one family's size, as in `cat<11>*_59`
#' @param tree A `phylo`.
#' @return `tree`, with the names that CAFE was given.
#' @noRd
without_cafe_labels <- function(tree) {
  given <- function(labels) sub("<[0-9]+>[^<]*$", "", labels)
  tree$tip.label <- given(tree$tip.label)
  inner <- given(tree$node.label)
  tree$node.label <- if (any(nzchar(inner))) inner
  tree
}

# What the branch lengths are, under each heading with which r8s prints a tree.
r8s_units <- c(TREE = "times", PHYLO = "numbers of substitutions", RATO = "rates")

#' The trees among all that r8s prints
#' @inheritParams tree_tokens
#' @return List, as from `tree_statements()`, with each tree's `unit`; or `NULL` if the
#'   file is not r8s's output.
#' @noRd
r8s_statements <- function(source) {
  if (mentions(source, nexus_start)) {
    return(NULL)
  }
  pattern <- "\\[(TREE|PHYLO|RATO) DESCRIPTION of tree [^\\]]*+\\]\\s*+tree [^;]*+;?"
  found <- gregexpr(pattern, source$text, perl = TRUE, useBytes = TRUE)[[1]]
  if (found[1] < 0) {
    if (mentions(source, "(?m)^(Reading tree \\S+|\\s*r8s version .*)$")) {
      fail_in(source, "this is the output of r8s, but it printed no tree as Newick.",
              hint = "End its commands with {.code describe plot=chrono_description;}.")
    }
    return(NULL)
  }
  heading <- substring(source$text, found + 1, found + attr(found, "capture.length"))
  list(
    span = cbind(found, found + attr(found, "match.length") - 1),
    word = rep("tree", length(found)), unit = unname(r8s_units[heading])
  )
}

#' Choose r8s's dated tree, and warn of a tree whose lengths are rates
#' @inheritParams tree_tokens
#' @param units Character vector: what each tree's branch lengths are.
#' @inheritParams read_tree
#' @return `index`, or else that of the one dated tree; `NULL` if no tree is dated.
#' @noRd
r8s_index <- function(source, units, index) {
  dated <- which(units == "times")
  if (is.null(index) && length(dated) > 1) {
    fail_in(source, "r8s printed {length(dated)} dated trees: numbers {few(dated)}.",
            hint = "Pick one, as in {.code read_tree(path, index = {dated[1]})}.")
  }
  if (is.null(index) && length(dated) == 1) index <- dated
  at <- index %||% if (length(units) == 1) 1
  if (isTRUE(at <= length(units))) {
    tell <- if (units[at] == "rates") caution else inform
    tell("Reading r8s's tree {at} of {length(units)}, whose branch lengths are
          {units[at]}.")
  }
  index
}
