# The questions of a report that take terms, and the terms that name a class.

# The classes in a term that is tested. A broader one, such as "cytoplasm", says nothing.
report_term_size <- c(1, 500)

# A term describes a kind of class if so many have it. Rarer ones record single findings.
common_term_size <- 5

#' @inherit answer_classes
#' @noRd
answer_terms <- function(run) {
  test <- function(name, ...) {
    run_code(run, bquote(.(as.name(name)) <- enriched_terms(
      history, terms, level = .(report_level), term_size = .(report_term_size),
      ..(list(...))
    ), splice = TRUE))
  }
  own <- test("enriched")
  found <- test("significant_terms", against = "table")
  key <- function(tests) paste(tests$term, tests$node, tests$direction)
  found$own_speed <- key(found) %in% key(own)
  save_table(run, "significant-terms", paste(
    "Terms whose classes changed on a branch more than others of their size",
    "did."
  ), found)
  save_table(run, "enriched-terms", paste(
    "Terms whose classes changed on a branch more than others of their size and speed",
    "did."
  ), own)
  figure <- function(name, tests, about) {
    if (nrow(run$values[[tests]]) > 0) {
      save_figure(run, name, about, bquote(autoplot(.(as.name(tests)))), c(8, 6))
    }
  }
  # The page leads with the first figure. The other is among the files.
  figure("enriched-terms", "enriched", "The terms that exceed their own speed.")
  list(
    findings = terms_findings(run, found, own), cautions = terms_cautions(run, found),
    methods = terms_methods(is_presence(run$values$history)),
    content = Filter(length, list(
      figure("significant-terms", "significant_terms", "The terms that stand out."),
      if (nrow(found) > 0) page_table("significant-terms"),
      if (nrow(own) > 0) page_table("enriched-terms", folded = nrow(found) > 0)
    ))
  )
}

#' @inheritParams run_code
#' @param found,own Data frames from [enriched_terms()]: against the table, and against
#'   the classes' own speed.
#' @return String of prose.
#' @noRd
terms_findings <- function(run, found, own) {
  best <- if (nrow(found) > 0) found else own
  best <- best[best$group == best$term, ]
  best <- best[order(!is.na(best$caution)), ]
  best <- utils::head(best[!duplicated(best[c("node", "direction")]), ], 4)
  paste0(
    if (nrow(found) == 0) {
      "No term changed on a branch more than is usual in the table."
    } else {
      paste0(
        "In ", counted(nrow(found), "case"), " on ",
        counted(length(unique(found$node)), "branch", "branches"), ", a term's classes ",
        "changed more than is usual in the table. In ",
        format_count(sum(found$own_speed)), " of them that is also more than those ",
        "classes' own speed explains."
      )
    },
    if (nrow(found) == 0 && nrow(own) > 0) {
      paste(" In", counted(nrow(own), "case"), "one exceeded its classes' own speed.")
    },
    if (nrow(best) > 0) {
      paste0(" The clearest: ", paste0(
        "\"", mention("term", best$term, best$name), "\" went ", best$direction,
        " on the way to ", node_titles(run, best$node),
        ifelse(is.na(best$caution), "", paste0(", which looks ", best$caution)),
        collapse = "; "
      ), ".")
    }
  )
}

#' @inheritParams terms_findings
#' @return Character vector of prose.
#' @noRd
terms_cautions <- function(run, found) {
  c(
    if (nrow(found) > 0) {
      "The terms' false-discovery rate holds for each branch and direction, not for the
       whole tree. Among many branches, distrust a term that barely passes."
    },
    suspect_terms_note(run, found),
    if (is.data.frame(run$values$terms)) {
      share <- mean(colnames(run$values$x) %in% run$values$terms$class)
      paste("Only", format_share(share), "of the classes have a term, and the test of",
            "terms says nothing of the rest.")[share < 0.5]
    }
  )
}

#' @param presence Logical: is the history one of presence?
#' @return String.
#' @noRd
terms_methods <- function(presence) {
  paste(
    "Terms of up to", report_term_size[2], "classes were tested among the classes that",
    if (presence) "were gained or lost" else "grew or shrank", "on each branch, each",
    "weighted by its posterior probability of doing so. Only classes with a term were",
    "used. Under the first null, a class's chance of changing depended on its",
    if (presence) "presence" else "size", "at the parent; under the second, also on its",
    "speed over the whole tree. P-values were adjusted within each branch and direction."
  )
}

#' @inheritParams run_code
#' @param found Data frame: some of [enriched_terms()].
#' @return String or `NULL`, on those that a poor genome may explain.
#' @noRd
suspect_terms_note <- function(run, found) {
  marked <- found[!is.na(found$caution), ]
  nodes <- marked[!duplicated(marked$node), ]
  if (nrow(marked) > 0) {
    paste0(
      "Of the ", counted(nrow(found), "finding"), " on terms, ",
      counted(nrow(marked), "is", "are"), " on the way to ",
      listed(paste0(node_titles(run, nodes$node), " (looks ", nodes$caution, ")")),
      ". They may show an assembly's or an annotation's faults, and not biology."
    )
  }
}

#' @inherit answer_classes
#' @noRd
answer_set <- function(run) {
  found <- run_code(run, bquote(unusual_terms <- enriched_terms(
    x, terms, classes = unique(unusual$class), level = .(report_level),
    term_size = .(report_term_size)
  )))
  save_table(run, "unusual-terms", "Terms among the unusual classes.", found)
  found <- found[found$group == found$term, ]
  if (nrow(found) == 0) {
    return(list(findings = "No term stands out among the unusual classes."))
  }
  list(
    findings = paste0(
      "Among the unusual classes, these terms stand out: ",
      listed(paste0("\"", mention("term", found$term, found$name), "\"")), "."
    ),
    methods = "Terms were tested among the unusual classes, allowing for each class's size
      and the spread of its counts.",
    content = page_table("unusual-terms")
  )
}

#' The terms that say best what some classes are
#'
#' The first is the most specific of those that are common but not broad. Among those,
#' GO's molecular functions come before its processes, and those before its components.
#' What a protein merely binds comes last.
#' @param terms Data frame with `class` and `term`.
#' @param classes Character vector.
#' @param most Number of terms.
#' @return Character vector, with `NA` for a class that has none.
#' @noRd
telling_terms <- function(terms, classes, most = 3) {
  term <- as.character(terms$term)
  first <- match(term, term)
  size <- tabulate(first)[first]
  rows <- which(terms$class %in% classes & !term %in% c(NA, absent_cells))
  names <- as.character(terms[["name"]] %||% term)[rows]
  is_unnamed <- names %in% c(NA, absent_cells)
  names[is_unnamed] <- term[rows][is_unnamed]
  best <- order(
    is_unnamed, size[rows] > report_term_size[2], size[rows] < common_term_size,
    endsWith(names, " binding"),
    match(term_aspects(terms, term[rows]), c("MF", "BP", "CC")), size[rows]
  )
  own <- split(names[best], factor(terms$class[rows][best], unique(classes)))
  joined_cells(lapply(own, utils::head, most), sep = "; ")[match(classes, names(own))]
}
