# The classes that changed on each branch. The page shows them when a branch is clicked.

#' @inherit answer_classes
#' @noRd
answer_branches <- function(run) {
  changed <- changed_classes(run$values$history, run$values$rapid, run$values$significant)
  save_table(
    run, "branch-classes", "The classes that probably changed on each branch.", changed
  )
  list(content = list(
    htmltools::tags$div(`data-tree` = NA), page_table("branch-classes", folded = TRUE)
  ))
}

#' @param fit A `domainome_tree_fit`.
#' @param rapid,significant Data frames from `rapid_changes()`, against each class's own
#'   speed and against the table; or `NULL`.
#' @return Data frame with a row for each class and branch where it more likely changed in
#'   one direction than not, or is in either table. Those come first, and then the
#'   largest.
#' @noRd
changed_classes <- function(fit, rapid = NULL, significant = NULL) {
  count <- nrow(fit$tree$edge) + 1
  parent <- fit$tree$edge[match(seq_len(count), fit$tree$edge[, 2]), 1]
  classes <- seq_len(ncol(fit$data))
  blocks <- split(classes, classes %/% max(1, 3e5 %/% count))
  tested <- list(p_adjusted = rapid, p_adjusted_table = significant)
  changed <- with_progress("Listing changes", function(advance) {
    do.call(rbind, unname(lapply(blocks, function(block) {
      sizes <- ancestral_sizes(fit, classes = block)
      start <- c(matrix(sizes$size, count)[parent, ])
      p_values <- lapply(tested, function(tests) {
        place <- match(tests$class, colnames(fit$data)[block])
        own <- which(!is.na(place))
        cells <- (place[own] - 1) * count + tests$node[own]
        replace(rep(NA_real_, nrow(sizes)), cells, tests$p_adjusted[own])
      })
      chance <- ifelse(
        sizes$size > start, sizes$gained + sizes$expanded, sizes$lost + sizes$contracted
      )
      advance(1 / length(blocks))
      rows <- which(chance > 0.5 | !is.na(p_values[[1]]) | !is.na(p_values[[2]]))
      list2DF(lapply(c(
        sizes[c("node", "label", "class")],
        list(from = start, to = sizes$size, change = sizes$size - start,
             chance = pmin(chance, 1)),
        p_values[1], sizes[names(sizes) == "doubled"], p_values[2]
      ), `[`, rows))
    })))
  })
  changed <-
    changed[order(changed$p_adjusted, changed$p_adjusted_table, -abs(changed$change)), ]
  means <- intersect(c("from", "to", "change", "chance", "doubled"), names(changed))
  replace(changed, means, lapply(changed[means], round, 2))
}

#' @param changes Data frame, from `described_changes()`.
#' @param presence Logical: is the history one of presence?
#' @return Character vector.
#' @noRd
branch_sentences <- function(changes, presence) {
  count <- lapply(changes[change_fields], format_count)
  doubled <- changes[["doubled"]] %||% 0
  size <- paste(format_count(changes$n), if (presence) "classes" else "copies")
  sentences <- paste0(
    "On this branch, the genome went from about ",
    format_count(changes$n - changes$net), " to ", size, ". ",
    if (presence) {
      paste("About", count$gained, "were gained and", count$lost, "lost.")
    } else {
      paste0(
        "Of the classes, about ", count$gained, " were gained, ", count$lost, " lost, ",
        count$expanded, " expanded and ", count$contracted, " contracted.",
        ifelse(doubled >= 0.5, paste0(
          " A genome duplication explains ", format_count(doubled), " of those that grew."
        ), "")
      )
    }
  )
  ifelse(is.na(changes$parent), paste0("The root had about ", size, "."), sentences)
}
