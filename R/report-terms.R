# The questions of a report that take terms, and the terms that name a class.

# The classes in a term that is tested. A broader one, such as "cytoplasm", says nothing.
report_term_size <- c(1, 500)

# A term describes a kind of class if so many have it. Rarer ones record single findings.
common_term_size <- 5

#' @inherit answer_classes
#' @noRd
answer_terms <- function(run) {
  enriched <- run_code(run, bquote(
    enriched <- enriched_terms(
      history, terms, level = .(report_level), term_size = .(report_term_size)
    )
  ))
  save_table(run, "enriched-terms", "Terms among the classes that changed.", enriched)
  found <- enriched[enriched$group == enriched$term, ]
  best <- found[order(!is.na(found$caution)), ]
  best <- utils::head(best[!duplicated(best[c("node", "direction")]), ], 4)
  presence <- is_presence(run$values$history)
  null <- if (presence) "frequency and pace explain" else "size and pace explain"
  list(
    findings = if (nrow(found) == 0) {
      paste0("No term changed on a branch more than its classes' ", null, ".")
    } else {
      paste0(
        "Beyond what their classes' ", null, ", ",
        counted(length(unique(found$term)), "term or group of terms",
                "terms or groups of terms"),
        " changed on ", counted(length(unique(found$node)), "branch", "branches"),
        ". The clearest: ", paste0(
          "\"", best$name, "\" went ", best$direction, " on the way to ",
          node_titles(run, best$node),
          ifelse(is.na(best$caution), "", paste0(", which looks ", best$caution)),
          collapse = "; "
        ), "."
      )
    },
    cautions = c(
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
    ),
    methods = paste(
      "Terms of up to", report_term_size[2], "classes were tested among the classes that",
      if (presence) "were gained or lost" else "grew or shrank", "on each branch,",
      "weighted by their posterior chances, against a null in which a class's chance of",
      "changing depends on its", if (presence) "presence" else "size", "at the parent",
      "and its pace over the tree."
    ),
    content = if (nrow(found) > 0) {
      list(
        save_figure(
          run, "enriched-terms", "The terms that stand out.", quote(autoplot(enriched)),
          c(8, 6)
        ),
        page_table(shown_terms(run, found), "enriched-terms")
      )
    }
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
      listed(paste0("\"", found$name, "\"")), "."
    ),
    methods = "Terms were tested among the unusual classes, allowing for each class's size
      and the spread of its counts.",
    content = page_table(found, "unusual-terms")
  )
}

#' @inheritParams run_code
#' @param enriched Data frame: some of [enriched_terms()].
#' @return Data frame, for the page.
#' @noRd
shown_terms <- function(run, enriched) {
  shown <- data.frame(
    node = enriched$node, term = enriched$name,
    branch = node_titles(run, enriched$node, "label"),
    as.list(enriched)[c("direction", "p_adjusted", "observed", "expected")],
    classes = joined_cells(enriched$members, 6)
  )
  if (any(enriched$term != enriched$name)) shown$id <- enriched$term
  shown$fold_enrichment <- enriched$fold_enrichment
  notes <- Filter(function(cells) !all(is.na(cells)), enriched[c("aspect", "caution")])
  shown[names(notes)] <- notes
  shown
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
