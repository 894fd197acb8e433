# The questions that a report asks only of a table of presence and absence. Each gives a
# list, as in `ask()`.

# The most genomes that an UpSet plot compares one by one, and the most groups of them.
most_sharing <- 12

#' @inherit answer_classes
#' @noRd
answer_presence <- function(run) {
  sizes <- run$values$genomes$classes
  save_files_about_copies(run)
  list(findings = paste0(
    "The table holds only presence and absence, and ",
    if (length(sizes) > 1) "a" else "its", " genome has ", spanned(sizes), " classes. ",
    "So this report leaves out what needs copies: the spectrum of class sizes and its ",
    "model, surplus, genome duplications, expansions and contractions."
  ))
}

#' Write the files that every report has, so that a script that opens them still can
#' @inheritParams run_code
#' @return `NULL`.
#' @noRd
save_files_about_copies <- function(run) {
  save_empty <- function(name, columns) {
    table <- as.data.frame(matrix(0, 0, length(columns), dimnames = list(NULL, columns)))
    save_table(run, name, "Empty, since the table has no copies.", table)
  }
  save_empty(
    "model", c("term", "estimate", "std.error", "fixed", "conf.low", "conf.high")
  )
  if (!is.null(run$values$tree)) {
    save_empty("duplications", c(
      "node", "label", "retention", "statistic", "likely", "possible_surplus"
    ))
  }
  save_figure(run, "classes", "Each genome's classes.", quote(plot_classes(x)))
  NULL
}

#' @inherit answer_classes
#' @noRd
answer_core <- function(run) {
  refusal <- fit_report_pangenome(run)
  fit <- run$values$pangenome
  classes <- run_code(run, if (is.null(fit)) {
    quote(frequencies <- class_summary(x))
  } else {
    quote(frequencies <- tidy(pangenome, by = "class"))
  })
  save_table(run, "class-frequencies", "The share of genomes with each class.", classes)
  carriers <- diff(run$values$x$counts@p)
  genomes <- nrow(run$values$x)
  list(
    findings = c(
      paste0(
        "Of the ", counted(sum(carriers > 0), "class", "classes"), " that some genome ",
        "has, ", counted(sum(carriers == genomes), "is", "are"), " in every genome, and ",
        format_count(sum(carriers == 1)), " in only one."
      ),
      if (is.null(fit)) paste("Openness cannot be judged.", refusal) else core_words(fit)
    ),
    cautions = if (varies(run$values$x) && all(fit$completeness == 1)) {
      paste(
        "The core is counted as if every genome were complete, and drafts make it",
        "smaller. To allow for them,", if (is.null(run$values$tree)) {
          "call fit_pangenome() with `completeness`."
        } else {
          "call fit_history() with `completeness`, and give that fit to write_report()."
        }
      )
    },
    methods = if (!is.null(fit)) {
      paste0(
        "Classes were called core from a frequency of 95%, cloud below 15% or if only ",
        "one genome or group of relatives had them, and shell otherwise",
        if (any(fit$completeness < 1)) ", allowing for each genome's completeness", "."
      )
    },
    # A reader will search this table for a gene, so it holds a whole pangenome.
    content = page_table(
      classes[order(-classes$occurrence), ], "class-frequencies", most = 50000
    )
  )
}

#' Fit the run's `pangenome`, with its tree and its history's completeness if it has them
#' @inheritParams run_code
#' @return String: why the table has too little variety for a fit; or `NULL`.
#' @noRd
fit_report_pangenome <- function(run) {
  given <- c(
    if (has_usable_tree(run)) quote(tree),
    if (any(run$values$history$completeness < 1)) {
      list(completeness = quote(history$completeness))
    }
  )
  code <- bquote(pangenome <- fit_pangenome(x, ..(as.list(given))), splice = TRUE)
  found <- tryCatch(run_code(run, code), domainome_error = identity)
  if (inherits(found, "error")) plain_text(found)
}

#' A tree that does not suit the table is named by the question on its history alone
#' @inheritParams run_code
#' @return Logical.
#' @noRd
has_usable_tree <- function(run) {
  !is.null(run$values$tree) && tryCatch(
    is.list(suppressWarnings(suppressMessages(
      match_tree(run$values$tree, rownames(run$values$x))
    ))),
    domainome_error = function(error) FALSE
  )
}

#' @param fit A `domainome_pangenome`.
#' @return Character vector: its compartments, and the counts that Roary would give.
#' @noRd
core_words <- function(fit) {
  counts <- lapply(Filter(is.integer, glance(fit)), format_count)
  drafts <- sum(fit$completeness < 1)
  allowed <- c(
    if (anyDuplicated(fit$group)) "counts close relatives once",
    if (drafts > 0) paste("allows for", counted(drafts, "incomplete genome"))
  )
  c(
    paste0(
      "The core has ", counts$core, " classes, the shell ", counts$shell,
      " and the cloud ", counts$cloud, ".",
      if (length(allowed) > 0) paste0(" That ", listed(allowed), ".")
    ),
    paste(
      "By the usual thresholds, with every genome taken as it is,", counts$usual_core,
      "classes are in 99% of genomes or more (core),", counts$usual_soft_core,
      "in 95 to 99% (soft core),", counts$usual_shell, "in 15 to 95% (shell) and",
      counts$usual_cloud, "in fewer (cloud)."
    )
  )
}

#' @inherit answer_classes
#' @noRd
answer_openness <- function(run) {
  fit <- run$values$pangenome
  genomes <- as.double(nobs(fit))
  overview <- run_code(run, quote(overview <- glance(pangenome)))
  save_table(run, "pangenome", "Openness, and the core, shell and cloud.", overview)
  curves <- run_code(run, bquote(curves <- predict(pangenome, 1:.(2 * genomes))))
  save_table(run, "pangenome-curves", "Classes and core, by number of genomes.", curves)
  twice <- curves[2 * genomes, ]
  with_limits <- function(name) {
    limits <- unlist(twice[paste0(name, c("_low", "_high"))])
    paste0(format_count(twice[[name]]), " (", spanned(limits), ")")
  }
  list(
    findings = c(
      paste(
        openness_words(fit), "An exponent above 0 means that new classes never run out.",
        if (anyDuplicated(fit$group)) {
          paste("Close relatives count once, which leaves", overview$groups, "groups.")
        }
      ),
      paste0(
        "Twice as many genomes like these would have about ", with_limits("classes"),
        " classes, with ", with_limits("core"), " in every one."
      )
    ),
    cautions = if (!fit$has_tree) {
      "Without a tree, close relatives count as much as any other genomes. A lineage that
       was sequenced many times then distorts the exponent and the curves."
    },
    methods = paste(
      "The three-parameter Indian buffet process (Teh and Gorur 2009) was fitted to the",
      "frequencies of the classes in at most half of the",
      if (anyDuplicated(fit$group)) "groups of close relatives," else "genomes,",
      "and its errors were estimated by a jackknife over genomes. Up to the observed",
      "number of genomes, the curves are exact means over all subsets."
    ),
    references = "Teh YW, Gorur D (2009). Indian buffet processes with power-law behavior.
      Advances in Neural Information Processing Systems 22.",
    content = save_figure(
      run, "pangenome",
      "The classes and the core as genomes are added, and how many genomes have a class.",
      quote(autoplot(pangenome)), c(7, 6.5)
    )
  )
}

#' @inherit answer_classes
#' @noRd
answer_profiles <- function(run) {
  x <- run$values$x
  given <- c(
    if (has_usable_tree(run)) list(quote(tree)),
    traits = grouping_column(x), labels = run$labels
  )
  list(content = save_figure(
    run, "profiles", "The classes of each genome, from the core to the rarest.",
    bquote(plot_profiles(x, ..(as.list(given))), splice = TRUE),
    c(10, min(9, 2.5 + 0.15 * nrow(x)))
  ))
}

#' @param x A `domainome`.
#' @return String or `NULL`: the first column of text in the genomes' metadata that puts
#'   them into a few groups, of two genomes or more on average.
#' @noRd
grouping_column <- function(x) {
  is_grouping <- function(column) {
    groups <- length(unique(column[!is.na(column)]))
    (is.character(column) || is.factor(column)) &&
      groups >= 2 && groups <= min(most_sharing, nrow(x) / 2)
  }
  Find(function(name) is_grouping(x$genomes[[name]]), names(x$genomes))
}

#' @inherit answer_classes
#' @noRd
answer_shared <- function(run) {
  by <- grouping_column(run$values$x)
  shared <- run_code(run, bquote(
    shared <- shared_classes(x, ..(as.list(c(by = by)))), splice = TRUE
  ))
  unit <- by %||% "genome"
  sets <- as.data.frame(shared)[names(shared) != "single_copy"]
  save_table(run, "shared-classes", "The genomes or groups that have each class.", sets)
  owners <- sort(table(shared$shared_by[shared$specific]), decreasing = TRUE)
  list(
    findings = if (length(owners) == 0) {
      paste0("No class is specific to one ", unit, ".")
    } else {
      paste0(
        counted(sum(owners), "class is", "classes are"), " specific to one ", unit, ": ",
        listed(paste(format_count(c(owners)), "to", names(owners)), most_sharing), "."
      )
    },
    content = list(
      save_figure(
        run, "shared-classes", "The commonest ways in which classes are shared.",
        quote(autoplot(shared)), c(9, 5.5)
      ),
      page_table(sets[order(!sets$specific, -sets$genomes), ], "shared-classes")
    )
  )
}

#' @param x A `domainome`.
#' @return Logical: has it few enough genomes, or groups of them, to list what they share?
#' @noRd
has_shared_sets <- function(x) {
  varies(x) && (nrow(x) <= most_sharing || !is.null(grouping_column(x)))
}
