# Opens a page in headless Chromium, for the report's benchmark, tests and picture.

browser_path <- Filter(
  nzchar, Sys.which(c("chromium", "chromium-browser", "google-chrome"))
)[1]

#' @param page String: the path of an HTML file.
#' @param ... Strings: further flags.
#' @return Character vector: what the browser prints.
chromium <- function(page, ...) {
  flags <- c(
    "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
    "--disable-background-networking", "--disable-component-update",
    if (Sys.info()[["effective_user"]] == "root") "--no-sandbox",
    paste0("--user-data-dir=", withr::local_tempdir()), ..., paste0("file://", page)
  )
  system2(browser_path, shQuote(flags), stdout = TRUE, stderr = FALSE, timeout = 120)
}
