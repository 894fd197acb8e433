# What a history says that its table leaves open.

#' @param history A `domainome_history`.
#' @param changes Data frame, from `described_changes()`.
#' @return Character vector: a sentence for each thing that the table leaves open.
#' @noRd
history_doubts <- function(history, changes) {
  if (has_few_classes(history)) {
    return(few_classes_note(history))
  }
  root <- changes[changes$is_root, ]
  factor <- setting("vague_factor")
  vague <- changes$is_ancestor & changes$n_high > factor * changes$n_low
  others <- sum(vague & !changes$is_root)
  largest <- largest_ancestor(ifelse(changes$is_ancestor, changes$n, NA), history)
  c(
    if (vague[root$node]) {
      paste0(
        "The root is not determined by the data: it may have had from ",
        format_count(root$n_low), " to ", format_count(root$n_high), " ",
        size_unit(history), ". Adding an outgroup would help."
      )
    },
    if (is_stored_history(history)) {
      stored_unplaced(changes)
    } else {
      unplaced_notes(history, changes)
    },
    if (others > 0) {
      paste("The range of", counted(others, "ancestor"), "below the root spans a factor",
            "of", factor, "or more: see n_low and n_high in branch_changes().")
    },
    oversize_note(largest, history, setting("oversize_factor")),
    if (length(history$doubled) > 0) {
      paste0(
        "Many single copies doubled on the way to ",
        cli::format_inline("{few(changes$name[history$doubled])}"),
        ". find_duplications() tests for a genome duplication."
      )
    },
    ambiguous_note(history[["ambiguous"]]),
    if (is_presence(history) && all(history$completeness == 1)) {
      paste("Genomes are taken as complete, so a gene that an assembly missed counts as",
            "lost. For drafts, give fit_history() their completeness, or \"estimate\".")
    },
    if (history$status != "converged") {
      "The fit did not converge: it was still improving when the search was stopped."
    }
  )
}

#' Name the branches whose gains could be another's losses, or the reverse
#'
#' On such a branch the net change in classes could be half of its estimate or less, and
#' its margin of error is no small share of the classes.
#' @inheritParams history_doubts
#' @return Character vector: a sentence for each of the least certain, and one for the
#'   rest.
#' @noRd
unplaced_notes <- function(history, changes) {
  net <- changes$classes - changes$classes[changes$parent]
  margin <- range_quantile() * history$errors$net
  open <- which(
    changes$is_seen & margin > abs(net) / 2 &
      margin > setting("unplaced_share") * changes$classes[changes$parent]
  )
  open <- open[order(-margin[open])]
  shown <- utils::head(open, 3)
  rest <- changes$label[setdiff(open, shown)]
  with_sign <- function(x) paste0(ifelse(x <= -0.5, "-", "+"), format_count(abs(x)))
  c(
    if (length(shown) > 0) {
      paste0(
        "On the branch to ", changes$name[shown], ", gains cannot be told from losses ",
        "on other branches. The net change on this branch may be anywhere from ",
        with_sign((net - margin)[shown]), " to ", with_sign((net + margin)[shown]),
        " classes."
      )
    },
    if (length(rest) > 0) {
      paste0(
        "Gains and losses are also hard to tell apart on the ",
        if (length(rest) > 1) "branches" else "branch", " to ",
        cli::format_inline("{few(rest)}"), "."
      )
    }
  )
}

#' @param table List, from `table_to_fit()`, or a fit.
#' @return Logical: are its classes too few to learn a history's rates from?
#' @noRd
has_few_classes <- function(table) length(classes_kept(table)) < setting("few_classes")

#' @inheritParams has_few_classes
#' @return String.
#' @noRd
few_classes_note <- function(table) {
  paste0(
    "With only ", counted(length(classes_kept(table)), "class", "classes"),
    ", the table says little of the rates, and the ancestors' ranges cannot be trusted. ",
    "If these classes come from a larger table, fit that, and then ask ",
    "ancestral_sizes() for them."
  )
}
