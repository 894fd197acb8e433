# The figures and tables of a report's page. The page's script fills in the tables.

#' @param picture String: the path of a PNG, if there is one, beside which is a PDF.
#' @param about String.
#' @param width Number of inches.
#' @return A tag.
#' @noRd
page_figure <- function(picture, about, width) {
  tags <- htmltools::tags
  tags$figure(
    if (file.exists(picture)) {
      encoded <- as_base64(readBin(picture, "raw", file.size(picture)))
      tags$img(
        src = paste0("data:image/png;base64,", encoded), alt = about,
        width = round(105 * width)
      )
    },
    tags$figcaption(about, tags$a(href = sub("png$", "pdf", basename(picture)), "PDF"))
  )
}

#' A place for a table. It shows the whole of a TSV file that the run has written.
#' @param name String: the file's, without its ending.
#' @param folded Logical: is it closed until the reader opens it?
#' @return A tag.
#' @noRd
page_table <- function(name, folded = FALSE) {
  htmltools::tags$div(`data-table` = name, `data-folded` = if (folded) NA)
}

#' @param bytes Raw vector.
#' @return String.
#' @noRd
as_base64 <- function(bytes) gsub("\n", "", jsonlite::base64_enc(bytes), fixed = TRUE)
