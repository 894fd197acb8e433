#' Signal an error, a warning or a message
#'
#' `message` is a cli template. Values, above all a file's text, enter it only
#' through `{}`, so that they are never evaluated.
#' @param message Character vector.
#' @param ... Fields of the condition.
#' @param class Character vector or `NULL`: further classes.
#' @param code Character vector: lines to follow it, which are never wrapped.
#' @param .envir Environment of the template.
#' @return `NULL`; `fail()` does not return.
#' @noRd
fail <- function(message, ..., class = NULL, code = NULL, .envir = parent.frame()) {
  class <- c(class, "domainome_error")
  if (length(code) > 0) {
    rlang::abort(with_code(message, code, .envir), class, ..., call = user_frame())
  }
  cli::cli_abort(message, ..., class = class, call = user_frame(), .envir = .envir)
}

caution <- function(message, class = NULL, .envir = parent.frame()) {
  cli::cli_warn(message, class = c(class, "domainome_warning"), .envir = .envir)
}

inform <- function(message, code = NULL, .envir = parent.frame()) {
  rlang::inform(with_code(message, code, .envir), class = "domainome_message")
}

with_code <- function(message, code, .envir) {
  bullets <- sprintf("%s %s", cli::col_cyan(cli::symbol$info), as.character(code))
  paste(c(cli::format_message(message, .envir = .envir), bullets), collapse = "\n")
}

#' The frame at which the user's code entered the package
#' @return Environment, or `NULL`.
#' @noRd
user_frame <- function() {
  parents <- sys.parents()
  entry <- NULL
  frame <- sys.nframe()
  while (frame > 0) {
    home <- environment(sys.function(frame))
    if (identical(home, topenv())) entry <- sys.frame(frame)
    # A condition handler has no caller, so go on from the frame that made it.
    maker <- Position(function(other) identical(other, home), sys.frames(), nomatch = 0)
    above <- if (maker > 0) maker else parents[frame]
    frame <- if (above < frame) above else 0
  }
  entry
}

#' A value in a few words, for a message
#' @param x Any object.
#' @return String.
#' @noRd
describe <- function(x) {
  if (is.null(x)) {
    "NULL"
  } else if (is.object(x) || !is.atomic(x)) {
    paste0("a <", class(x)[1], ">")
  } else if (length(x) != 1) {
    paste(length(x), mode(x), "values")
  } else if (is.character(x)) {
    encodeString(x, quote = "\"")
  } else {
    format(x, digits = 15)
  }
}

#' Whole numbers with separators, or powers of ten when they are huge
#' @param x Numeric vector.
#' @return Character vector.
#' @noRd
format_count <- function(x) {
  ifelse(
    x < 1e10,
    formatC(x, format = "f", digits = 0, big.mark = ","),
    formatC(x, format = "g", digits = 3, width = 1)
  )
}

#' A count and its noun, as in "2 classes"
#' @param count Number.
#' @param one,many Strings: the singular and the plural.
#' @return String.
#' @noRd
counted <- function(count, one, many = paste0(one, "s")) {
  paste(format_count(count), if (count == 1) one else many)
}

#' Print paragraphs, wrapped to the console
#' @param ... Character vectors.
#' @return `NULL`.
#' @noRd
say <- function(...) writeLines(strwrap(c(...), exdent = 2))

#' Call the C++ core, and give its exceptions the package's error class
#' @param code Expression.
#' @return The value of `code`.
#' @noRd
from_core <- function(code) {
  withCallingHandlers(
    code,
    "std::bad_alloc" = function(error) fail("The machine ran out of memory."),
    "C++Error" = function(error) fail("{conditionMessage(error)}")
  )
}
