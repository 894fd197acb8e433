# Tables of presence and absence on a tree. They take every step that counts do, under
# another law for a branch. A table, its layout, its rates and its history say so in a
# field `presence`.

#' @param object List: a table, a layout, some rates or a fit.
#' @return Logical: is it of presence and absence? Those that 0.3.0 stored are not.
#' @noRd
is_presence <- function(object) isTRUE(object[["presence"]])

#' @inheritParams is_presence
#' @return String: the name of its law, in `history_laws` and the settings.
#' @noRd
law_name <- function(object) if (is_presence(object)) "presence" else "counts"

#' @inheritParams is_presence
#' @return String: what the size of a genome counts.
#' @noRd
size_unit <- function(object) if (is_presence(object)) "classes" else "copies"

#' @param presence Any object: the user's argument.
#' @inheritParams is_binary
#' @return Logical: is the table to be read as presence and absence?
#' @noRd
resolve_presence <- function(presence, x) {
  if (identical(presence, "auto")) {
    return(is_binary(x))
  }
  if (!rlang::is_bool(presence)) {
    fail("{.arg presence} must be {.val auto}, {.code TRUE} or {.code FALSE}, not
          {describe(presence)}.")
  }
  presence
}

#' Take the steps that act on copies out of a table of presence and absence
#' @param table List, from `resolve_steps()`.
#' @return `table`.
#' @noRd
without_copies <- function(table) {
  if (any(table$surplus > 0)) caution_no_copies("{.arg surplus} is left out")
  if (length(table$duplications) > 0) {
    caution_no_copies("{.arg duplications} are left out")
  }
  table$surplus[] <- 0
  table$duplications <- table$duplications[0]
  table
}

#' @param table Data frame, from [branch_changes()], [ancestral_sizes()] or
#'   [class_rates()].
#' @param fit A `domainome_tree_fit`.
#' @return Data frame, for a reader: without the columns on copies, if the fit has none.
#' @noRd
shown_columns <- function(table, fit) {
  if (!is_presence(fit)) {
    return(table)
  }
  names(table) <- sub("^n_(low|high)$", "classes_\\1", names(table))
  on_copies <- c(
    "n", "size", "size_low", "size_high", "expanded", "contracted", "duplication"
  )
  table[!names(table) %in% on_copies]
}
