#' Write a tree with its ancestors and changes
#'
#' Writes a fit's tree to a file, for viewing in FigTree, iTOL or other programs. Each
#' node is annotated with its values from [branch_changes()], or from [ancestral_sizes()]
#' if you name one class.
#'
#' | `format` | `"auto"` picks it for | annotations | opens in |
#' |---|---|---|---|
#' | `"nexus"` | `.nex`, `.nexus`, `.nxs` | `[&n=...]` | FigTree, treeio, ape |
#' | `"newick"` | any other file name | `[&&NHX:n=...]` | treeio, ape |
#' | `"plain"` | (never) | none | FigTree, treeio, ape |
#' | `"itol"` | (never) | in files beside the tree | iTOL |
#'
#' FigTree cannot read annotations in Newick, so for FigTree end the file's name in
#' `.nex`. `"plain"` is Newick with only the nodes' labels, which you can use to join the
#' tables of results to the tree.
#'
#' These programs treat quoted names differently. So in a name, every character other than
#' a letter, a digit or one of `_.|/+#-` becomes `_`, with a message.
#'
#' A genome duplication is written on the node that its branch leads to, as `wgd_copies`,
#' `wgd_retention` and `wgd_at`. A later one on that branch has `wgd2_copies`, and so on.
#' @section iTOL:
#' `format = "itol"` writes a plain Newick tree to `path`, or to `tree.nwk` if `path` is a
#' folder. Beside it go annotation files, named after it and after the `class`, as in
#' `tree-branches.txt` or `tree-ureC-branches.txt`. Upload the tree at
#' <https://itol.embl.de>, and then drop the other files on it.
#'
#' | file | for all classes | for one class |
#' |---|---|---|
#' | `branches` | colours for the net change | colours for its size or presence |
#' | `changes` | classes that grew and shrank | a symbol if it changed by half a copy |
#' | `pies` | those two numbers as a pie | |
#' | `tips` | a bar for each genome's classes | each genome's count or presence |
#' | `duplications` | a star for each genome duplication | the same |
#' | `popups` | all values, on pointing at a node | the same |
#'
#' A file with nothing to show is not written. The numbers of classes that grew and shrank
#' on each branch are those that [plot_tree()] shows. For one class, a change of half a
#' copy or more gets a symbol. iTOL gives `|` and `#` special meanings, and reads a node's
#' name as a support value if it is a number, so such names are changed too.
#'
#' This format never overwrites a file. If one of the files exists with other contents,
#' all the new files get a number, as in `tree-2.nwk`, with a warning.
#' @param fit A fit from [fit_history()] or [fit_tree()].
#' @param path String: the file to write.
#' @param class The name or position of one class, or `NULL` for sums over all.
#' @param format String: `"auto"`, or one of those in the table.
#' @return `path`, invisibly. For iTOL, the paths of all the files, with the tree first.
#' @examples
#' group <- c("Eco", "Sty", "Ype", "Buc", "Vch")
#' tree <- ape::keep.tip(prokaryote_tree, group)
#' history <- fit_history(cogs[group, 1900:2200], tree)
#' path <- write_tree(history, tempfile(fileext = ".nex"))
#' substr(readLines(path), 1, 80)
#'
#' basename(write_tree(history, tempfile(fileext = ".nwk"), format = "itol"))
#' @export
write_tree <- function(fit, path, class = NULL, format = "auto") {
  check_tree_fit(fit)
  if (!rlang::is_string(path) || !nzchar(path)) {
    fail("{.arg path} must be one file's name, not {describe(path)}.")
  }
  check_choice(format, c("auto", "nexus", "newick", "plain", "itol"))
  is_auto <- format == "auto"
  ending <- tolower(sub(".*[.]", "", path))
  if (is_auto) format <- if (ending %in% c("nex", "nexus", "nxs")) "nexus" else "newick"
  local_portable_text()
  nodes <- node_table(fit, class)
  if (format == "itol") {
    return(invisible(write_itol(fit, nodes, path)))
  }
  values <- node_values(nodes, fit)
  pairs <- paste0(colnames(values)[col(values)], "=", sprintf("%.6g", values))
  known <- split(pairs[!is.na(values)], row(values)[!is.na(values)])
  labels <- portable_labels(nodes$label)
  notes <- function(open, by) paste0(open, vapply(known, paste, "", collapse = by), "]")
  lines <- switch(format,
    plain = newick_text(fit$tree, labels),
    newick = newick_text(fit$tree, labels, after = notes("[&&NHX:", ":")),
    nexus = nexus_lines(fit$tree, labels, notes("[&", ","))
  )
  write_tree_file(lines, path)
  if (is_auto && format == "newick" && ending != "nhx") {
    inform("The values are in NHX comments, which FigTree does not open. For FigTree, end
            the name in {.file .nex}. {.code format = \"plain\"} leaves them out.")
  }
  invisible(path)
}

#' @inheritParams write_tree
#' @return Data frame with a row for each node.
#' @noRd
node_table <- function(fit, class) {
  if (is.null(class)) {
    return(branch_changes(fit))
  }
  if (length(class) != 1) fail("{.arg class} must be one class, not {describe(class)}.")
  ancestral_sizes(fit, classes = class)
}

#' @inheritParams write_tree
#' @param nodes Data frame, from `node_table()`.
#' @return Matrix of what is written, with a row for each node and `NA` where it has no
#'   value.
#' @noRd
node_values <- function(nodes, fit) {
  written <- setdiff(names(nodes), c("class", "node", "label", "doubled"))
  cbind(as.matrix(nodes[written]), event_columns(fit))
}

#' @param size Numeric vector, for each node.
#' @param phylo A `phylo`.
#' @return Numeric vector: each node's `size` less its parent's, and `NA` at the root.
#' @noRd
branch_growth <- function(size, phylo) {
  size - size[phylo$edge[match(seq_along(size), phylo$edge[, 2]), 1]]
}

#' @param lines Character vector.
#' @inheritParams write_tree
#' @return `NULL`.
#' @noRd
write_tree_file <- function(lines, path) {
  failure <- tryCatch(
    writeLines(enc2utf8(lines), path, useBytes = TRUE),
    warning = identity, error = identity
  )
  if (!is.null(failure)) {
    fail(c("Cannot write {.file {path}}.", x = "{conditionMessage(failure)}"))
  }
}

#' @inheritParams write_tree
#' @return Matrix with a row for each node, and `NA` where it has no event; or `NULL`.
#' @noRd
event_columns <- function(fit) {
  events <- event_table(fit)
  events <- events[order(events$at), ]
  turn <- stats::ave(events$at, events$node, FUN = seq_along)
  fields <- c("copies", "retention", "at")
  do.call(cbind, lapply(unique(turn), function(k) {
    own <- events[turn == k, ]
    values <- as.matrix(own[match(seq_len(nrow(fit$tree$edge) + 1), own$node), fields])
    `dimnames<-`(values, list(NULL, paste0("wgd", if (k > 1) k, "_", fields)))
  }))
}

#' @param labels Character vector.
#' @param plain Character vector: the same, respelt so that no parser needs quotes.
#' @return `plain`, made distinct.
#' @noRd
portable_labels <- function(labels, plain = without_marks(labels)) {
  changed <- which(plain != labels)
  kept_first <- c(setdiff(seq_along(labels), changed), changed)
  plain[kept_first] <- make.unique(plain[kept_first], sep = "_")
  if (length(changed) > 0) {
    inform("Changed {length(changed)} name{?s} for other programs to read:
            {.val {few(labels[changed])}} to {.val {few(plain[changed])}}.")
  }
  plain
}

#' @param labels Character vector.
#' @return The same, with `_` for each run of marks that some parser of trees misreads.
#' @noRd
without_marks <- function(labels) {
  gsub("[^\\p{L}\\p{N}_.|/+#-]+", "_", enc2utf8(labels), perl = TRUE)
}

#' @param phylo A `phylo`.
#' @param labels Character vector: what stands for each node, before its length.
#' @param after Character vector: what follows its length.
#' @return String.
#' @noRd
newick_text <- function(phylo, labels, after = "") {
  root <- length(phylo$tip.label) + 1
  spans <- replace(character(length(labels)), phylo$edge[, 2],
                   sprintf(":%.15g", phylo$edge.length))
  text <- paste0(labels, spans, after)
  children <- split(phylo$edge[, 2], phylo$edge[, 1])
  for (node in unique(phylo$edge[postorder_edges(phylo), 1], fromLast = TRUE)) {
    below <- children[[node - root + 1]]
    text[node] <- paste0("(", paste(text[below], collapse = ","), ")", text[node])
    text[below] <- ""
  }
  paste0(text[root], ";")
}

#' @inheritParams newick_text
#' @param notes Character vector: each node's comment.
#' @return Character vector.
#' @noRd
nexus_lines <- function(phylo, labels, notes) {
  tips <- seq_along(phylo$tip.label)
  c(
    "#NEXUS", "BEGIN TAXA;", paste0("  DIMENSIONS NTAX = ", length(tips), ";"),
    "  TAXLABELS", paste0("    ", labels[tips]), "  ;", "END;", "BEGIN TREES;",
    paste("  TREE domainome = [&R]", newick_text(phylo, paste0(labels, notes))), "END;"
  )
}
