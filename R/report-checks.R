# The questions of a report that look over a whole history: its classes' speeds, its
# genomes, and its fit.

#' @inherit answer_classes
#' @noRd
answer_rates <- function(run) {
  speeds <- run_code(run, quote(speeds <- class_rates(history)))
  speeds <- speeds[order(-speeds$speed), ]
  save_table(run, "class-rates", "Each class's speed and rates, and its test.", speeds)
  fast <- sum(speeds$p_adjusted <= report_level)
  tested <- paste(
    if (fast > 0) counted(fast, "class is", "classes are") else "No class is",
    "significantly faster than is usual in the table."
  )
  if (ncol(run$values$history$posterior) == 1) {
    return(list(findings = paste("The fit has one speed for all classes.", tested)))
  }
  fastest <- listed(described_classes(run, utils::head(speeds$class, 3)))
  list(
    findings = paste(if (is_presence(run$values$history)) {
      fastest_lost(speeds$speed, fastest)
    } else {
      paste0("Over the whole tree, the fastest classes are ", fastest, ".")
    }, tested),
    methods = "Each class was tested by a likelihood ratio for a speed above the table's
      mean, with its size at the root left free.",
    content = page_table("class-rates")
  )
}

#' @inherit answer_classes
#' @noRd
answer_duplications <- function(run) {
  events <- run_code(run, quote(events <- find_duplications(history)))
  save_table(run, "duplications", "A genome duplication, tried on each branch.", events)
  likely <- events[events$likely, ]
  list(
    findings = if (nrow(likely) == 0) {
      "No young genome duplication was found. Counts cannot show an old one."
    } else {
      paste0("A genome duplication is likely on the way to ", listed(paste0(
        node_titles(run, likely$node), " (", format_share(likely$retention), " kept)"
      )), ".")
    },
    cautions = if (nrow(likely) > 0) {
      paste(
        "The changes in this report count the copies from a likely genome duplication as",
        "expansions. To set them apart, declare it with genome_duplication(), and give",
        "it to write_report() as `duplications`.", if (any(likely$possible_surplus)) {
          "At a tip, split genes, isoforms and haplotigs look the same as a duplication."
        }
      )
    },
    methods = "A genome duplication was tried halfway along every branch at once, against
      fast duplication on that branch.",
    content = if (nrow(likely) > 0) page_table("duplications")
  )
}

#' @inherit answer_classes
#' @noRd
answer_quality <- function(run) {
  events <- list(duplications = quote(history$duplications))
  if (length(run$values$history$duplications) == 0) events <- list()
  quality <- run_code(run, bquote(
    quality <- genome_quality(x, tree, ..(events)), splice = TRUE
  ))
  save_table(run, "genome-quality", "Each genome's completeness and surplus.", quality)
  titles <- node_titles(run, run$values$history$tip)
  is_short <- quality$completeness_high < 0.95
  is_new <- run$values$history$completeness >= 0.95
  short <- which(is_short & is_new)
  inflated <- which(quality$surplus_low > 0.05)
  doubtful <- length(union(which(is_short), inflated))
  list(
    findings = paste(
      if (doubtful == 0) "No genome" else counted(doubtful, "genome"),
      if (doubtful > 1) "look" else "looks", "incomplete or inflated by more than 5%."
    ),
    cautions = c(
      incomplete_note(titles[short], quality$completeness[short]),
      ambiguous_note(unmarked(titles)[quality$ambiguous & is_new]),
      if (length(inflated) > 0) {
        named <- with_shares(titles[inflated], quality$surplus[inflated])
        paste0("Copies counted twice look like expansion. The doubtful genomes, with ",
               "their surplus: ", named, ".")
      }
    ),
    methods = "Each genome's completeness and surplus (the share of its copies that are
      counted twice) were estimated from the table in a second fit. Those estimates were
      not used to correct the first.",
    content = list(
      save_figure(
        run, "genome-quality", "Completeness and surplus, from the table alone.",
        quote(autoplot(quality)), c(7, 2 + nrow(quality) / 7)
      ),
      page_table("genome-quality")
    )
  )
}

#' @param genomes Character vector.
#' @param shares Numeric vector: one for each.
#' @return String, as in "a (80%) and b (91%)".
#' @noRd
with_shares <- function(genomes, shares) {
  listed(paste0(genomes, " (", format_share(shares), ")"))
}

#' @inheritParams with_shares
#' @return String, or `NULL` if there are no such genomes.
#' @noRd
incomplete_note <- function(genomes, shares) {
  if (length(genomes) > 0) {
    paste0("Incomplete genomes look like loss. The doubtful ones, with their ",
           "completeness: ", with_shares(genomes, shares), ".")
  }
}

#' @inherit answer_classes
#' @noRd
answer_check <- function(run) {
  check <- run_code(run, quote(check <- goodness_of_fit(history, seed = 1)))
  save_table(run, "tree-check", "The table beside tables simulated from the fit.", check)
  sizes <- check[check$statistic == "n" & check$observed > 0, ]
  misses <- abs(sizes$expected / sizes$observed - 1)
  list(
    findings = check_words(check, misses, run$values$history),
    cautions = if (any(misses > 0.25 & sizes$p_adjusted <= report_level)) {
      paste0(
        "The fit misses a genome's own size by ", format_share(max(misses)), ", so ",
        "distrust its ancestors and tests.",
        if (!inherits(run$values$history, "domainome_history")) {
          " Try fit_history(), which gives each branch rates of its own."
        }
      )
    },
    methods = "The fit was checked against tables simulated from it.",
    content = list(
      save_figure(
        run, "tree-check", "The table against what the history expects.",
        quote(autoplot(check)), c(7, 6)
      ),
      page_table("tree-check", folded = TRUE)
    )
  )
}

#' @param check Data frame, from [goodness_of_fit()].
#' @param misses Numeric vector: the share by which it misses each genome's size.
#' @param history A `domainome_tree_fit`.
#' @return String: how well the statistics that were not fitted come out.
#' @noRd
check_words <- function(check, misses, history) {
  differing <- function(tests) {
    rejected <- sum(tests$p_adjusted <= report_level)
    paste0(
      "Of ", counted(nrow(tests), "statistic"), ", ",
      if (rejected == 0) "none" else rejected,
      if (rejected > 1) " differ" else " differs",
      " significantly from the real table's."
    )
  }
  if (!is_history_spec(history$spec)) {
    return(paste0(
      "Genomes simulated from the history are typically within ",
      format_share(stats::median(misses)), " of their real size, and miss it by at most ",
      format_share(max(misses)), ". ", differing(check)
    ))
  }
  presence <- is_presence(history)
  spread <- check[check$statistic == "occurrence", ]
  moved <- sum(abs(spread$expected - spread$observed)) / 2 / sum(spread$observed)
  paste0(
    "As a check, tables were simulated from the history. They have rare and common ",
    "classes in the real proportions, to within ", ceiling(100 * moved),
    "% of all classes. ",
    differing(check[!check$statistic %in% c("n", if (presence) "classes"), ]),
    " (The genomes' sizes are fitted, so they are not counted.)"
  )
}
