# A table of tests remembers what it asked, and says so when it is printed.

#' @param table Data frame.
#' @param ... Named values: the `question` as a sentence, and what other calls need to
#'   know of the test.
#' @param class String or `NULL`: a class of the table's own.
#' @return `table`, with those values in its attribute `test`.
#' @noRd
with_question <- function(table, ..., class = NULL) {
  attr(table, "test") <- list(...)
  `class<-`(table, c(class, "domainome_tests", "data.frame"))
}

#' @param table Data frame.
#' @return List, from `with_question()`; `NULL` for a table that was read from a file.
#' @noRd
test_of <- function(table) attr(table, "test", exact = TRUE)

#' @inheritParams test_of
#' @return `table`, without what `with_question()` gave it but for its own class.
#' @noRd
without_question <- function(table) {
  attr(table, "test") <- NULL
  `class<-`(table, setdiff(class(table), "domainome_tests"))
}

# A part remembers the question as long as it has p-values.
#' @export
`[.domainome_tests` <- function(x, ...) {
  part <- NextMethod()
  if (!is.data.frame(part)) {
    part
  } else if (any(startsWith(names(part), "p_"))) {
    `attr<-`(part, "test", test_of(x))
  } else {
    without_question(part)
  }
}

#' @export
as.data.frame.domainome_tests <- function(x, ...) as.data.frame(without_question(x), ...)

#' @export
print.domainome_tests <- function(x, ...) {
  say(test_of(x)$question)
  print(without_question(x), ...)
  invisible(x)
}
