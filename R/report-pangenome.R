# The questions of a report on the core and the growth of a pangenome. Each gives a list,
# as in `ask()`.

#' @inherit answer_classes
#' @noRd
answer_presence <- function(run) {
  sizes <- run$values$genomes$classes
  save_files_about_copies(run)
  list(findings = paste0(
    "The table holds only presence and absence, and ",
    if (length(sizes) > 1) "a" else "its", " genome has ", spanned(sizes), " classes. ",
    "So this report leaves out what needs copies: the model of family sizes, ",
    "surplus, genome duplications, expansions and contractions."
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
  x <- run$values$x
  carriers <- diff(x$counts@p)
  # A table of counts without its rare classes has no curve to follow.
  has_curve <- is_binary(x) || suppressWarnings(resolve_min_genomes("auto", x)) == 1
  refusal <- if (has_curve) fit_report_pangenome(run)
  fit <- run$values$pangenome
  classes <- run_code(run, if (is.null(fit)) {
    quote(frequencies <- class_summary(x))
  } else {
    quote(frequencies <- tidy(pangenome, by = "class"))
  })
  save_table(run, "class-frequencies", "The share of genomes with each class.", classes)
  in_all <- carriers == nrow(x)
  list(
    findings = c(
      paste0(
        "Of the ", counted(sum(carriers > 0), "class", "classes"), " that some genome ",
        "has, ", counted(sum(in_all), "is", "are"), " in every genome, and ",
        format_count(sum(carriers == 1)), " in only one.",
        if (has_copies(x)) {
          single <- sum(in_all & Matrix::colSums(x$counts) == nrow(x))
          paste("", counted(single, "is", "are"), "single-copy in every genome.")
        }
      ),
      if (is_binary(x)) core_words(fit, refusal)
    ),
    cautions = if (varies(x) && all(fit$completeness == 1)) {
      paste(
        "The core is counted as if every genome were complete, and drafts make it",
        "smaller. To allow for them, give CheckM's table as `completeness`."
      )
    },
    methods = if (!is.null(fit)) {
      paste0(
        "Classes were called core from a frequency of 95%, cloud below 15% or if only ",
        "one genome or group of relatives had them, and shell otherwise",
        if (any(fit$completeness < 1)) ", allowing for each genome's completeness", "."
      )
    },
    content = page_table("class-frequencies")
  )
}

#' Fit the run's `pangenome`, with the tree and the completeness if there are any
#' @inheritParams run_code
#' @return String: why the table has too little variety for a fit; or `NULL`.
#' @noRd
fit_report_pangenome <- function(run) {
  given <- c(
    if (has_usable_tree(run)) quote(tree),
    given_values(run, "completeness"),
    if (is.null(run$values$completeness) && any(run$values$history$completeness < 1)) {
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

#' @param fit A `domainome_pangenome`, or `NULL`.
#' @param refusal String: why there is none.
#' @return Character vector: its compartments, and the counts that Roary would give.
#' @noRd
core_words <- function(fit, refusal) {
  if (is.null(fit)) {
    return(paste("Openness cannot be judged.", refusal))
  }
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
    content = list(
      save_figure(
        run, "pangenome",
        "The classes and the core as genomes are added, and the classes' frequencies.",
        quote(autoplot(pangenome)), c(7, 6.5)
      ),
      page_table("pangenome"), page_table("pangenome-curves", folded = TRUE)
    )
  )
}
