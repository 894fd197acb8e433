# The questions of a report that take a tree. Each gives a list, as in `ask()`.

#' @inherit answer_classes
#' @noRd
answer_history <- function(run) {
  is_given <- !is.null(run$values$history)
  if (!is_given) {
    prune_tree(run)
    given <- given_values(run, c("completeness", "duplications"))
    run_code(run, bquote(history <- fit_history(x, tree, ..(given)), splice = TRUE))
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
    methods = c(tree_methods(run), answer$methods, corrections_methods(history)),
    content = list(
      tree_figure(run, "tree", paste(
        "The changes on each branch. The numbers are the table's",
        if (presence) "\"gained\" and \"lost\"." else "\"grew\" and \"shrank\"."
      )),
      page_table("branch-changes")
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
      if (history$min_copies == 1) ", conditional on a class being seen",
      if (history$min_copies > 1) {
        paste(", conditional on a class having at least", history$min_copies,
              "copies in all")
      }, ". ", if (is_history_spec(history$spec)) {
        paste(
          "A class could also gain or lose many copies in one burst. Sizes at the root",
          "followed a power law, and expected genome sizes were held",
          "near the observed ones. Ranges are 95% intervals. "
        )
      }, "Ancestral sizes and changes are posterior means."
    ),
    references = "Csuros M, Miklos I (2006). A probabilistic model for gene content
      evolution with duplication, loss, and horizontal transfer. Lecture Notes in Computer
      Science 3909, 206-220."
  )
}

#' @inheritParams run_code
#' @return String of prose: which tree was used.
#' @noRd
tree_methods <- function(run) {
  tree <- run$values$history$tree
  paste0(
    "The tree", if (!is.null(run$tree_file)) paste0(" (", verbatim(run$tree_file), ")"),
    " had ", counted(length(tree$tip.label), "tip"), ", and was ",
    if (ape::is.rooted(tree)) "rooted" else "unrooted, so its base was taken as the root",
    if (ape::is.ultrametric(tree, 1e-3)) " and ultrametric", ". It was held fixed."
  )
}

#' @param history A `domainome_tree_fit`.
#' @return String or `NULL`: what the user declared of the genomes.
#' @noRd
corrections_methods <- function(history) {
  drafts <- sum(history$completeness < 1)
  declared <- c(
    if (drafts > 0) paste("the given completeness of", counted(drafts, "draft genome")),
    if (length(history$duplications) > 0) {
      counted(length(history$duplications), "declared genome duplication")
    }
  )
  if (length(declared) > 0) paste0("The model allowed for ", listed(declared), ".")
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
  further <- list(
    net = run$changes$net, grew = branches$gained + branches$expanded,
    shrank = branches$lost + branches$contracted
  )
  branches[names(further)] <- further
  if (!is.null(run$values$significant)) {
    tally <- function(sign) {
      rows <- run$values$significant[sign * run$values$significant$change > 0, ]
      tabulate(rows$node, nrow(branches)) + 0 * branches$gained
    }
    branches[c("significant_grew", "significant_shrank")] <- lapply(c(1, -1), tally)
  }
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
