# What a report says of a history of presence, where that of counts speaks of copies.

#' @inheritParams run_code
#' @return List, as in `ask()`: the words of `answer_history()`.
#' @noRd
presence_history_words <- function(run) {
  history <- run$values$history
  changes <- run$changes
  seen <- changes[changes$is_seen, ]
  busiest <- utils::head(seen[order(-seen$gained - seen$lost), ], 3)
  list(
    findings = c(
      paste0(
        "The common ancestor had about ", root_size(history, changes),
        " of the classes that are known today. Since then there were about ",
        counted(round(sum(seen$gained)), "gain"), " and ",
        counted(round(sum(seen$lost)), "loss", "losses"), "."
      ),
      if (any(busiest$gained + busiest$lost >= 0.5)) {
        paste0("The most changes were ", paste0(
          format_count(busiest$gained), " gained and ", format_count(busiest$lost),
          " lost on the way to ", node_titles(run, busiest$node),
          collapse = "; "
        ), ".")
      }
    ),
    cautions = if (sum(changes$parent %in% changes$node[changes$is_root]) > 2) {
      "The tree looks unrooted, so its common ancestor is arbitrary, and gains may be
       taken for losses. Root it on an outgroup or at its midpoint."
    },
    methods = paste0(
      "The presence of each class was modelled as a two-state Markov chain along the ",
      "tree, with rates of gain and loss for each branch, shrunk by empirical Bayes, ",
      "and ", counted(ncol(history$posterior), "category", "categories"), " of classes",
      if (history$min_copies > 0) {
        paste(", conditional on a class being in at least",
              counted(history$min_copies, "genome"))
      }, ". Expected genome sizes were held near the observed ones. ",
      "Ancestral sizes, gains and losses are posterior means, with 95% intervals."
    )
  )
}

#' @inherit answer_classes
#' @noRd
answer_completeness <- function(run) {
  quality <- run_code(run, quote(
    quality <- suppressWarnings(genome_quality(x, tree), classes = "domainome_no_copies")
  ))
  save_table(run, "genome-quality", "Each genome's completeness.", quality)
  history <- run$values$history
  titles <- node_titles(run, history$tip)
  is_short <- quality$completeness_high < 0.95
  is_new <- history$completeness >= 0.95
  percents <- unique(format_share(range(quality$completeness)))
  list(
    findings = paste0(
      "From the table alone, the genomes look ", paste(percents, collapse = " to "),
      " complete. ",
      if (any(is_short)) counted(sum(is_short), "is", "are") else "None is",
      " clearly below 95%."
    ),
    cautions = c(
      incomplete_note(titles[is_short & is_new], quality$completeness[is_short & is_new]),
      ambiguous_note(unmarked(titles)[quality$ambiguous & is_new])
    ),
    methods = "Completeness was estimated from the table in a second fit, and that
      estimate was not used to correct the first.",
    content = list(
      save_figure(
        run, "genome-quality", "Completeness, from the table alone.",
        quote(autoplot(quality)), c(7, 2 + min(nrow(quality), 40) / 7)
      ),
      page_table("genome-quality")
    )
  )
}

#' Count the fastest classes, since hundreds of a pangenome's may share one speed
#' @param speeds Falling numeric vector, from [class_rates()].
#' @param examples String: the first classes' names.
#' @return String.
#' @noRd
fastest_lost <- function(speeds, examples) {
  if (speeds[1] < 1.5) {
    return("No class is lost much faster than the mean.")
  }
  paste0(
    "The least stable classes are lost at about ", signif(speeds[1], 2), " times the ",
    "mean rate, and ", counted(sum(speeds >= 0.9 * speeds[1]), "class is", "classes are"),
    " about that fast. The list starts with ", examples, "."
  )
}
