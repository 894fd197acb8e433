# Printing links, of which there may be millions.

#' @export
print.domainome_links <- function(x, ...) {
  source <- test_of(x)
  table <- as.data.frame(x)
  needed <- c("class", "partner", "correlation", "block", "partner_block")
  if (is.null(source) || !all(needed %in% names(table))) {
    print(table, ...)
    return(invisible(x))
  }
  say(source$question, link_totals(table, source))
  if (nrow(table) > 0) {
    shown <- one_row_for_blocks(table)
    print_first_rows(shown, ...)
    if (nrow(shown) < nrow(table)) {
      say("(+k) marks a block: k more classes have the same profile. The table has a row
           for each.")
    }
    say("Next: class_modules(), autoplot()")
  }
  invisible(x)
}

#' @param table Data frame of links.
#' @param source List, from `test_of()`.
#' @return String.
#' @noRd
link_totals <- function(table, source) {
  if (source$level == 1) {
    return(paste0(counted(nrow(table), "pair"), "."))
  }
  rate <- paste0("at a false-discovery rate of ", 100 * source$level, "%")
  if (nrow(table) == 0) {
    return(paste0("No links ", rate, ". With level = 1, every pair is ranked."))
  }
  paste0(
    counted(nrow(table), "link"), " ", rate, ": ",
    format_count(sum(table$correlation > 0)), " of attraction and ",
    format_count(sum(table$correlation < 0)), " of avoidance."
  )
}

#' @inheritParams link_totals
#' @return Data frame: the first row of each pair of blocks, whose names say how many
#'   classes they stand for.
#' @noRd
one_row_for_blocks <- function(table) {
  blocks <- c(table$block, table$partner_block)
  own <- match(blocks, blocks)
  sizes <- tabulate(own[!duplicated(c(table$class, table$partner))], length(own))
  ends <- matrix(own, ncol = 2)
  rows <- which(!duplicated(ends[, 1] * as.double(length(own)) + ends[, 2]))
  ends <- ends[rows, , drop = FALSE]
  # Within a block, the partner stands for all the others.
  within <- ends[, 1] == ends[, 2]
  marked <- function(names, more) ifelse(more > 0, paste0(names, " (+", more, ")"), names)
  shown <- table[rows, setdiff(names(table), c("block", "partner_block")), drop = FALSE]
  shown$class <- marked(shown$class, (sizes[ends[, 1]] - 1) * !within)
  shown$partner <- marked(shown$partner, sizes[ends[, 2]] - 1 - within)
  shown
}

#' Print a short table whole, and the start of a long one
#' @param table Data frame.
#' @param ... Further arguments of [print.data.frame()].
#' @return `NULL`.
#' @noRd
print_first_rows <- function(table, ...) {
  shown <- utils::head(table, if (nrow(table) > 40) 10 else 40)
  for (name in grep("description$", names(shown))) {
    text <- as.character(shown[[name]])
    shown[[name]] <- ifelse(nchar(text) > 36, paste0(substr(text, 1, 33), "..."), text)
  }
  do.call(print, utils::modifyList(list(shown, digits = 3), list(...)))
  if (nrow(shown) < nrow(table)) {
    say(paste("... and", counted(nrow(table) - nrow(shown), "more row")))
  }
}
