# The questions of a report that take a tree. Each gives a list, as in `ask()`.

#' @inherit answer_classes
#' @noRd
answer_history <- function(run) {
  is_given <- !is.null(run$values$history)
  if (!is_given) {
    prune_tree(run)
    run_code(run, quote(history <- fit_history(x, tree)))
  }
  history <- run$values$history
  saveRDS(history, report_file(run, "history.rds", "The fit on the tree, for readRDS()."))
  history$changes <- run_code(run, quote(branches <- branch_changes(history)))
  run$changes <- changes <- described_changes(history, 40)
  save_branches(run)
  write_tree(
    history, report_file(run, "tree.nex", "The tree with its numbers, as Nexus.")
  )
  presence <- is_presence(history)
  answer <- if (presence) presence_history_words(run) else counts_history_words(run)
  utils::modifyList(answer, list(
    cautions = c(
      answer$cautions,
      if (inherits(history, "domainome_history")) history_doubts(history, changes),
      sway_notes(history),
      if (!presence && is_binary(history$data)) {
        "This fit models copies, and the table has only 0 and 1, so distrust its gains and
         losses. fit_history() now has a model of presence and absence."
      },
      if (changes$n[changes$is_root] < min(run$values$genomes$n)) {
        "The common ancestor comes out smaller than every genome. That need not mean
         growth: the classes that have since died out, or were filtered out, are not
         counted."
      }
    ),
    content = list(
      tree_figure(run, "tree", "The changes on each branch."),
      page_table(shown_columns(run$values$branches, history), "branch-changes")
    )
  ))
}

#' @inheritParams run_code
#' @return List, as in `ask()`: the words of `answer_history()`, for counts.
#' @noRd
counts_history_words <- function(run) {
  history <- run$values$history
  changes <- run$changes
  largest <- largest_changes(changes, 3)
  list(
    findings = c(
      paste0(
        "The common ancestor had about ", root_size(history, changes, " copies"), " in ",
        format_count(changes$classes[changes$is_root]),
        " of the classes that are known today."
      ),
      paste0(
        "The largest changes in copies were about ",
        listed(
          paste(signed(largest$net), "on the way to", node_titles(run, largest$node))
        ),
        "."
      )
    ),
    methods = paste0(
      "Gain, duplication and loss were modelled as a linear birth-death process with ",
      "immigration along the tree (Csuros and Miklos 2006), with ",
      if (inherits(history, "domainome_history")) {
        "rates for each branch, shrunk by empirical Bayes, and "
      },
      counted(ncol(history$posterior), "category", "categories"), " of classes",
      if (history$min_copies > 0) {
        paste(", conditional on a class having at least",
              counted(history$min_copies, "copy", "copies"), "in all")
      }, ". ", if (is_history_spec(history$spec)) {
        paste(
          "Sizes at the root followed a power law, and expected genome sizes were held",
          "near the observed ones. Ranges are 95% intervals. "
        )
      }, "Ancestral sizes and changes are posterior means."
    ),
    references = "Csuros M, Miklos I (2006). A probabilistic model for gene content
      evolution with duplication, loss, and horizontal transfer. Lecture Notes in Computer
      Science 3909, 206-220."
  )
}

#' @param history A `domainome_tree_fit`.
#' @param changes Data frame, from `described_changes()`.
#' @param unit String: what follows the number.
#' @return String: the common ancestor's size, with its range if that can be trusted.
#' @noRd
root_size <- function(history, changes, unit = "") {
  root <- changes[changes$is_root, ]
  has_range <- inherits(history, "domainome_history") && !has_few_classes(history)
  paste0(
    format_count(root$n), unit,
    if (has_range) paste0(" (", spanned(c(root$n_low, root$n_high)), ")")
  )
}

#' Keep only the genomes' tips, if the tree is mostly of others
#' @inheritParams run_code
#' @return `NULL`.
#' @noRd
prune_tree <- function(run) {
  genomes <- rownames(run$values$x)
  matched <- suppressMessages(match_tree(run$values$tree, genomes))
  labels <- matched$phylo$tip.label
  if (length(genomes) > 1 && length(labels) > 2 * length(genomes)) {
    tips <- labels[matched$tip]
    if (identical(tips, genomes)) tips <- quote(rownames(x))
    run_code(run, bquote(tree <- ape::keep.tip(tree, .(tips))))
    inform("Of the tree's {format_count(length(labels))} tips, only the
            {length(genomes)} with a genome are kept.")
  }
}

#' @inheritParams run_code
#' @return Data frame: the run's `branches`, which are written from the greatest loss on.
#' @noRd
save_branches <- function(run) {
  branches <- run$values$branches
  save_table(
    run, "branch-changes", "What each node had, and what changed on the way to it.",
    branches[order(branches$gained - branches$lost), ]
  )
}

#' @inheritParams save_figure
#' @param ... Further arguments of [plot_tree()], as code.
#' @return A tag.
#' @noRd
tree_figure <- function(run, name, about, ...) {
  arguments <- c(list(...), labels = run$labels)
  save_figure(
    run, name, about, bquote(plot_tree(history, ..(arguments)), splice = TRUE),
    tree_figure_size(run$values$history, run$labels)
  )
}

#' @inheritParams run_code
#' @param nodes Integer vector.
#' @param by String: a clade's `"label"` alone, or its `"name"`, with two of its tips.
#' @return Character vector: names by which a reader can find them.
#' @noRd
node_titles <- function(run, nodes, by = "name") {
  names <- as.character(run$values$x$genomes[[run$labels %||% 1]])
  names <- names[match(nodes, run$values$history$tip)]
  ifelse(is.na(names), run$changes[[by]][nodes], names)
}

#' @param x Numeric vector.
#' @return Character vector: whole numbers with their signs.
#' @noRd
signed <- function(x) paste0(ifelse(x <= -0.5, "\u2212", "+"), format_count(abs(x)))

#' @inherit answer_classes
#' @noRd
answer_rapid <- function(run) {
  if (is_presence(run$values$history)) {
    return(answer_surprises(run))
  }
  ranked <- rank_classes(run)
  rapid <- save_rapid(run, run_code(run, bquote(
    rapid <- rapid_changes(history, by = "branch", level = .(report_level))
  )))
  first <- if (nrow(rapid) > 0) rapid[1, ] else ranked[1, ]
  list(
    findings = paste0(
      if (nrow(rapid) == 0) {
        "No class changed significantly more on one branch than its own pace explains."
      } else {
        paste0(
          counted(length(unique(rapid$class)), "class", "classes"), " changed more on ",
          "some branch than their own pace explains, in ",
          counted(sum(run$values$branches$rapid_expanded, na.rm = TRUE), "expansion"),
          " and ",
          counted(sum(rapid$change < 0), "contraction"), "."
        )
      },
      if (nrow(rapid) == 0) " The nearest is " else " The clearest is ",
      described_classes(run, first$class), ", with a change of ",
      signed(first$change),
      " on the way to ", node_titles(run, first$node), "."
    ),
    cautions = p_value_caution,
    methods = "Each class's change on each branch was compared with those of classes of
      similar size, simulated from the fit.",
    content = list(
      if (nrow(rapid) > 0) rapid_content(run, rapid),
      tree_figure(
        run, "rapid-changes", "The most surprising class.", first$class,
        rapid = quote(rapid)
      )
    )
  )
}

p_value_caution <- "A p-value says that the fitted model is surprised. On real genomes the
  smallest are too small, so use them to rank."

#' @inheritParams run_code
#' @return Data frame: [rapid_changes()] of every class, by rising p-value, as written.
#' @noRd
rank_classes <- function(run) {
  ranked <- run_code(run, quote(ranked <- rapid_changes(history)))
  ranked <- ranked[order(ranked$p_value), ]
  save_table(run, "rapid-changes", "Every class, tested over the whole tree.", ranked)
}

#' Write the significant changes, and count them on each branch
#' @inheritParams run_code
#' @param rapid Data frame: the run's `rapid`.
#' @return `rapid`.
#' @noRd
save_rapid <- function(run, rapid) {
  save_table(run, "rapid-branches", "The significant changes, branch by branch.", rapid)
  run_code(run, quote(branches <- branch_changes(history, rapid = rapid)))
  save_branches(run)
  rapid
}

#' @inheritParams save_rapid
#' @return List of tags: the significant changes on the tree, and their table.
#' @noRd
rapid_content <- function(run, rapid) {
  list(
    tree_figure(run, "tree-rapid", "The significant changes.", rapid = quote(rapid)),
    page_table(rapid, "rapid-branches")
  )
}
