# The report's question on rapid changes. It leads with the test against the table, and
# marks what also stands against a class's own speed.

#' @inherit answer_classes
#' @noRd
answer_rapid <- function(run) {
  presence <- is_presence(run$values$history)
  ranked <- test_own_speed(run, presence)
  found <- test_against_table(run, presence)
  first <- if (nrow(found) > 0) found[1, ] else ranked[1, ]
  rapid <- run$values$rapid
  figure <- function(name, tests, about) {
    if (nrow(run$values[[tests]]) > 0) {
      tree_figure(run, name, about, rapid = as.name(tests))
    }
  }
  # The page leads with the other figure. This one is among the files.
  figure("tree-rapid", "rapid", "The changes that exceed a class's own speed.")
  list(
    findings = rapid_findings(run, found, first, presence),
    cautions = c(
      if (nrow(found) + nrow(rapid) > 0) {
        "A p-value says that the fitted model is surprised. On real genomes the smallest
         are too small, so use them to rank."
      },
      if (presence && first$change < 0 && first$node %in% run$values$history$tip) {
        "A surprising loss in a single genome is often a gap in its assembly or its
         annotation. Look for the gene in the reads."
      }
    ),
    methods = rapid_methods(presence),
    content = Filter(length, list(
      figure("tree-significant", "significant", "The significant changes."),
      if (nrow(found) > 0) page_table("significant-changes"),
      tree_figure(run, "rapid-changes", "The most surprising class.", first$class,
                  rapid = quote(significant)),
      if (nrow(rapid) > 0) page_table("rapid-branches", folded = nrow(found) > 0)
    ))
  )
}

#' Test each class against its own speed, which gives the run's `ranked` and `rapid`
#'
#' In a history of presence a class is tested at its most surprising branch alone. One
#' gain or loss is too little to stand out among all pairs of a class and a branch, and a
#' large pangenome has too many of them to hold.
#' @inheritParams run_code
#' @param presence Logical: is the history one of presence?
#' @return Data frame: [rapid_changes()] of every class, by rising p-value.
#' @noRd
test_own_speed <- function(run, presence) {
  ranked <- run_code(run, quote(ranked <- rapid_changes(history)))
  rapid <- run_code(run, if (presence) {
    bquote(rapid <- subset(ranked, p_adjusted <= .(report_level)))
  } else {
    bquote(rapid <- rapid_changes(history, by = "branch", level = .(report_level)))
  })
  save_table(
    run, "rapid-branches", "The changes that exceed a class's own speed.",
    rapid[order(rapid$p_value), ]
  )
  run_code(run, quote(branches <- branch_changes(history, rapid = rapid)))
  save_table(run, "rapid-changes", paste(
    "Every class at its most surprising branch, against its own speed.",
    if (!presence) {
      "This is one test for each class and not for each branch, so it may have more or
       fewer significant classes than the tests by branch."
    }
  ), ranked[order(ranked$p_value), ])
}

#' @inheritParams test_own_speed
#' @return Data frame: the run's `significant` changes, each marked for `own_speed`.
#' @noRd
test_against_table <- function(run, presence) {
  found <- run_code(run, bquote(significant <- rapid_changes(
    history, by = .(if (presence) "class" else "branch"), level = .(report_level),
    against = "table"
  )))
  key <- function(tests) paste(tests$class, tests$node)
  marks <- list(own_speed = key(found) %in% key(run$values$rapid))
  found <- list2DF(append(found, marks, match("p_adjusted", names(found))))
  save_branches(run)
  save_table(run, "significant-changes",
             "The changes that are larger than is usual in the table.", found)
}

#' @inheritParams test_own_speed
#' @param found Data frame, from `test_against_table()`.
#' @param first Data frame of one row: the most surprising change.
#' @return Character vector of prose.
#' @noRd
rapid_findings <- function(run, found, first, presence) {
  up <- if (presence) "gain" else "expansion"
  down <- if (presence) c("loss", "losses") else c("contraction", "contractions")
  rapid <- run$values$rapid
  c(
    paste0(
      if (nrow(found) == 0) {
        "No class changed significantly more on a branch than is usual in the table."
      } else {
        paste0(
          counted(length(unique(found$class)), "class", "classes"), " changed more on ",
          "some branch than is usual in the table, in ",
          counted(sum(found$change > 0), up), " and ",
          counted(sum(found$change < 0), down[1], down[2]), "."
        )
      },
      if (nrow(found) == 0) " The nearest is " else " The clearest is ",
      described_classes(run, first$class), ", ",
      if (presence) {
        if (first$change > 0) "gained" else "lost"
      } else {
        paste("with a change of", signed(first$change))
      }, " on the way to ", node_titles(run, first$node), "."
    ),
    if (nrow(found) + nrow(rapid) > 0) {
      paste0(
        "Measured instead against each class's own speed over the whole tree, ",
        sub("^0 changes are", "no change is",
            counted(nrow(rapid), "change is", "changes are")), " significant",
        if (nrow(found) > 0 && nrow(rapid) > 0) {
          paste0(", including ", format_count(sum(found$own_speed)), " of those above")
        }, "."
      )
    }
  )
}

#' @inheritParams test_own_speed
#' @return String.
#' @noRd
rapid_methods <- function(presence) {
  paste(
    if (presence) {
      "Each class's most surprising gain or loss was compared with those of classes of
       similar frequency,"
    } else {
      "Each class's change on each branch was compared with those of classes of similar
       size,"
    },
    "simulated from the fit under two nulls. Under the first, the class had the branch's",
    "rates and the table's mean speed. Under the second, it had its own speed, as the",
    "rest of the tree shows it."
  )
}
