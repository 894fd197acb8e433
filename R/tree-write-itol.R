# A tree and its annotation files for iTOL. Each file follows the template of its kind at
# https://itol.embl.de/help.cgi: a keyword, settings, `DATA`, and rows that start with the
# name of a node.

itol_colours <- c(up = "#0072B2", down = "#D55E00", none = "#BBBBBB", most = "#001B2E")

#' @inheritParams write_tree
#' @param nodes Data frame, from `node_table()`.
#' @return Character vector of paths, the tree's first.
#' @noRd
write_itol <- function(fit, nodes, path) {
  if (dir.exists(path)) path <- file.path(sub("(.)/+$", "\\1", path), "tree.nwk")
  nodes$id <- itol_ids(nodes$label, length(fit$tree$tip.label))
  class <- nodes[["class"]][1]
  files <- c(
    if (is.null(class)) itol_changes(nodes, fit) else itol_class(nodes, fit),
    list(duplications = itol_duplications(nodes, fit), popups = itol_popups(nodes, fit))
  )
  files <- Filter(Negate(is.null), files)
  # Panaroo joins genes' names, and may make one too long for a file.
  part <- substr(gsub("[^A-Za-z0-9_.]+", "_", class), 1, 60)
  endings <- paste0(if (!is.null(class)) "-", part, "-", names(files), ".txt")
  contents <- c(list(newick_text(fit$tree, nodes$id)), unname(files))
  paths <- itol_paths(path, endings, contents)
  for (k in which(!file.exists(paths))) write_tree_file(contents[[k]], paths[k])
  inform("Upload {.file {paths[1]}} to iTOL, and then drop on it
          {.file {basename(paths[-1])}}.")
  paths
}

#' @param labels Character vector: the nodes'.
#' @param tips Number of tips.
#' @return Character vector: names by which iTOL finds each node.
#' @noRd
itol_ids <- function(labels, tips) {
  # `a|b` would mean the ancestor of two tips, and `#` would start a comment.
  ids <- gsub("[|#]", "_", without_marks(labels))
  is_support <- seq_along(ids) > tips & grepl("^[-+.0-9][-+./0-9eE]*$", ids)
  portable_labels(labels, ifelse(is_support, paste0("node", ids), ids))
}

#' Paths for a set of files, none of which holds anything else
#' @param path String: where the tree is wanted.
#' @param endings Character vector: what follows its stem in the other files' names.
#' @param contents List of character vectors: the tree's lines, and then the others'.
#' @return Character vector.
#' @noRd
itol_paths <- function(path, endings, contents) {
  stem <- sub("([^/\\\\])[.][[:alnum:]]+$", "\\1", path)
  endings <- c(substring(path, nchar(stem) + 1), endings)
  paths <- paste0(stem, endings)
  is_taken <- !mapply(is_free_for, paths, contents)
  taken <- paths[is_taken]
  number <- 1
  while (any(is_taken)) {
    number <- number + 1
    paths <- paste0(stem, "-", number, endings)
    is_taken <- !mapply(is_free_for, paths, contents)
  }
  if (length(taken) > 0) {
    caution(
      "Left {.file {taken}} untouched, so the new tree is {.file {paths[1]}}.",
      "domainome_renamed"
    )
  }
  paths
}

#' @param path String.
#' @param lines Character vector.
#' @return Logical: is nothing at `path`, or a file of just these lines?
#' @noRd
is_free_for <- function(path, lines) {
  if (!file.exists(path)) {
    # A link to nothing would be written through.
    return(Sys.readlink(path) %in% c("", NA))
  }
  held <- tryCatch(
    readLines(path, length(lines) + 1, warn = FALSE, encoding = "UTF-8"),
    warning = function(condition) NULL, error = function(condition) NULL
  )
  identical(held, enc2utf8(lines))
}

#' The lines of one annotation file
#' @param kind String: the template's keyword.
#' @param settings Named list of vectors.
#' @param rows Data frame, whose first column holds nodes' ids.
#' @return Character vector, or `NULL` if there are no rows.
#' @noRd
itol_file <- function(kind, settings, rows) {
  if (nrow(rows) == 0) {
    return(NULL)
  }
  text <- function(values) {
    # Numbers are rounded, and never in powers of ten.
    if (is.numeric(values)) values <- sub("[.]?0*$", "", sprintf("%.4f", values))
    gsub("[\t\r\n]", " ", values)
  }
  values <- vapply(settings, function(values) paste(text(values), collapse = "\t"), "")
  c(
    kind, "SEPARATOR TAB", paste(names(settings), values, sep = "\t"), "DATA",
    do.call(paste, c(unname(lapply(rows, text)), sep = "\t"))
  )
}

#' @param label String: the data set's name.
#' @param legend Character vector of colours, named by their meanings; or `NULL`.
#' @param shapes Numeric vector: the legend's, in which 1 is a square.
#' @return Named list: the settings that every data set has.
#' @noRd
itol_settings <- function(label, legend = NULL, shapes = 1) {
  c(
    list(DATASET_LABEL = label, COLOR = itol_colours[["up"]]),
    if (!is.null(legend)) {
      list(
        LEGEND_TITLE = label, LEGEND_SHAPES = rep_len(shapes, length(legend)),
        LEGEND_COLORS = legend, LEGEND_LABELS = names(legend)
      )
    }
  )
}

#' @param label String: what the colours show.
#' @param ids Character vector of nodes.
#' @param values Numeric vector, with `NA` for a node that has no branch.
#' @param anchors Rising numeric vector at equal steps, which spans the values.
#' @param colours Character vector: the names in `itol_colours` of the anchors' colours.
#' @return Character vector: a file that colours each branch.
#' @noRd
itol_branches <- function(label, ids, values, anchors, colours) {
  ramp <- grDevices::colorRamp(itol_colours[colours])
  shares <- (values[!is.na(values)] - min(anchors)) / diff(range(anchors))
  shades <- grDevices::rgb(ramp(pmin(pmax(shares, 0), 1)), maxColorValue = 255)
  legend <- rlang::set_names(itol_colours[colours], anchors)
  itol_file(
    "DATASET_STYLE", itol_settings(label, legend),
    data.frame(ids[!is.na(values)], "branch", "node", shades, 2, "normal")
  )
}

#' @param nodes Data frame: `branch_changes()`, with each node's `id`.
#' @inheritParams write_tree
#' @return Named list of files' lines, for all classes.
#' @noRd
itol_changes <- function(nodes, fit) {
  presence <- is_presence(fit)
  words <- if (presence) c("gained", "lost") else c("expanded", "contracted")
  title <- function(joint) paste("Classes", words[1], joint, words[2])
  legend <- rlang::set_names(itol_colours[c("up", "down")], words)
  up <- nodes$gained + nodes$expanded
  down <- nodes$lost + nodes$contracted
  reach <- ceiling(max(abs(up - down), 1, na.rm = TRUE))
  changed <- which(round(up) + round(down) > 0)
  numbers <- sprintf("+%.0f -%.0f", up, down)
  list(
    branches = itol_branches(
      title("less"), nodes$id, up - down, c(-reach, 0, reach), c("down", "none", "up")
    ),
    changes = itol_file(
      "DATASET_TEXT", itol_settings(title("and")),
      data.frame(nodes$id, numbers, 0.5, "#000000", "normal", 1, 0)[changed, ]
    ),
    # A pie's area goes with its sum.
    pies = itol_file(
      "DATASET_PIECHART",
      c(
        itol_settings(title("or"), legend, 2),
        list(FIELD_COLORS = legend, FIELD_LABELS = words, MAXIMUM_SIZE = 20)
      ),
      data.frame(nodes$id, 1, sqrt(up + down), up, down)[changed, ]
    ),
    tips = itol_file(
      "DATASET_SIMPLEBAR", itol_settings("Classes in the genome"),
      data.frame(nodes$id[fit$tip], row_cells(fit$data$counts))
    )
  )
}

#' @param nodes Data frame: `ancestral_sizes()` of one class, with each node's `id`.
#' @inheritParams write_tree
#' @return Named list of files' lines, for that class.
#' @noRd
itol_class <- function(nodes, fit) {
  presence <- is_presence(fit)
  class <- nodes$class[1]
  title <- function(words) paste0(class, ": ", words)
  counts <- as.vector(fit$data[, class]$counts)
  if (presence) nodes$size <- nodes$present
  change <- branch_growth(nodes$size, fit$tree)
  words <- if (presence) c("gained", "lost") else c("grew", "shrank")
  legend <- rlang::set_names(itol_colours[c("up", "down")], words)
  way <- 1 + (change < 0)
  # A circle and a square: the templates disagree on which way the triangles point.
  shapes <- c(2, 1)
  symbols <- data.frame(nodes$id, shapes[way], abs(change), unname(legend)[way], 1, 0.5)
  list(
    branches = itol_branches(
      title(if (presence) "probability of presence" else "copies"), nodes$id,
      replace(nodes$size, is.na(change), NA),
      c(0, 0.5, 1) * ceiling(max(nodes$size - 1e-6, 1)), c("none", "up", "most")
    ),
    changes = itol_file(
      "DATASET_SYMBOL",
      c(itol_settings(title("changes"), legend, shapes), MAXIMUM_SIZE = 15),
      symbols[which(abs(change) >= 0.5), ]
    ),
    tips = if (presence) {
      itol_file(
        "DATASET_BINARY",
        c(itol_settings(title("present")), FIELD_SHAPES = 1, FIELD_LABELS = class),
        data.frame(nodes$id[fit$tip], pmin(counts, 1))
      )
    } else {
      itol_file(
        "DATASET_SIMPLEBAR", itol_settings(title("copies in the genome")),
        data.frame(nodes$id[fit$tip], counts)
      )
    }
  )
}

#' @param nodes Data frame, from `node_table()`, with each node's `id`.
#' @inheritParams write_tree
#' @return Character vector: a file with a star for each genome duplication; or `NULL`.
#' @noRd
itol_duplications <- function(nodes, fit) {
  events <- event_table(fit)
  if (nrow(events) > 0) {
    itol_file(
      "DATASET_SYMBOL", c(itol_settings("Genome duplications"), MAXIMUM_SIZE = 20),
      data.frame(nodes$id[events$node], 3, 1, "#009E73", 1, events$at)
    )
  }
}

#' @inheritParams itol_duplications
#' @return Character vector: a file with the values of each node. For presence, those
#'   about copies would only repeat the others.
#' @noRd
itol_popups <- function(nodes, fit) {
  values <- node_values(shown_columns(nodes[names(nodes) != "id"], fit), fit)
  lines <- paste0(colnames(values)[col(values)], ": ", round(values, 3), "<br>")
  lines <- matrix(ifelse(is.na(values), "", lines), nrow(values))
  text <- apply(lines, 1, paste, collapse = "")
  itol_file("POPUP_INFO", list(), data.frame(nodes$id, title = nodes$id, text))
}
