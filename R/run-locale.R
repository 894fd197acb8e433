#' Spell numbers and names alike on every machine, until the caller returns
#'
#' In the C locale, R spells a letter beyond ASCII as `<U+00FC>`. Any other locale is left
#' as it is, because the user's paths are in its encoding.
#' @param frame Environment: the caller's.
#' @return `NULL`.
#' @noRd
local_portable_text <- function(frame = parent.frame()) {
  withr::local_options(OutDec = ".", scipen = 0, digits = 7, .local_envir = frame)
  before <- Sys.getlocale("LC_CTYPE")
  if (before %in% c("C", "POSIX")) {
    withr::defer(Sys.setlocale("LC_CTYPE", before), frame)
    for (locale in c("C.UTF-8", "en_US.UTF-8", ".UTF-8")) {
      if (nzchar(suppressWarnings(Sys.setlocale("LC_CTYPE", locale)))) break
    }
  }
  invisible()
}
