# The figures and tables of a report's page. htmltools and reactable escape their text.

#' @return Logical: can tables be searched and sorted?
#' @noRd
has_reactable <- function() rlang::is_installed("reactable", version = "0.4.0")

#' @param picture String: the path of a PNG, if there is one, beside which is a PDF.
#' @param about String.
#' @param width Number of inches.
#' @return A tag.
#' @noRd
page_figure <- function(picture, about, width) {
  tags <- htmltools::tags
  tags$figure(
    if (file.exists(picture)) {
      encoded <- jsonlite::base64_enc(readBin(picture, "raw", file.size(picture)))
      tags$img(
        src = paste0("data:image/png;base64,", gsub("\n", "", encoded, fixed = TRUE)),
        alt = about, width = round(105 * width)
      )
    },
    tags$figcaption(about, tags$a(href = sub("png$", "pdf", basename(picture)), "PDF"))
  )
}

#' @param table Data frame.
#' @param file String: the name of the TSV that has all of it.
#' @param id String or `NULL`: for a table that shows the rows of the chosen `node`.
#' @param most Number of rows that the page holds.
#' @return A tag.
#' @noRd
page_table <- function(table, file, id = NULL, most = 1000) {
  tags <- htmltools::tags
  shown <- lapply(utils::head(as.data.frame(table), most), function(column) {
    if (is.list(column)) column <- joined_cells(column, 12)
    if (is.numeric(column)) to_digits(column, 3) else as.character(column)
  })
  shown <- list2DF(rlang::set_names(shown, make.unique(names(shown))))
  file <- paste0(file, ".tsv")
  tags$div(
    class = "table",
    if (has_reactable()) live_table(shown, id) else plain_table(shown, id),
    tags$p(
      class = "aside",
      if (nrow(table) > most) {
        paste0(
          "The first ", format_count(most), " of ", format_count(nrow(table)), " rows."
        )
      },
      "In full:", tags$a(href = file, file)
    )
  )
}

#' @inheritParams page_table
#' @return An htmlwidget.
#' @noRd
live_table <- function(table, id) {
  columns <- Map(function(cells, name) {
    usual <- stats::quantile(
      c(0, nchar(cells[!is.na(cells)], "width")), 0.9, names = FALSE
    )
    # Long text wraps, and takes what room is left.
    room <- if (usual > 16) 15 else usual
    reactable::colDef(
      minWidth = 18 + 9 * max(nchar(name, "width"), room), sortNALast = TRUE,
      searchable = is.character(cells)
    )
  }, table, names(table))
  if (!is.null(id)) {
    columns$node <- reactable::colDef(show = FALSE, filterMethod = reactable::JS(
      "(rows, column, node) => rows.filter((row) => row.values[column] === node)"
    ))
  }
  reactable::reactable(
    table, columns, searchable = TRUE, compact = TRUE, highlight = TRUE, elementId = id,
    language = reactable::reactableLang(noData = "None.")
  )
}

#' @inheritParams page_table
#' @return A tag.
#' @noRd
plain_table <- function(table, id) {
  shown <- setdiff(names(table), if (!is.null(id)) "node")
  cells <- lapply(table[shown], function(column) {
    htmltools::htmlEscape(replace(as.character(column), is.na(column), ""))
  })
  rows <- sprintf(
    "<tr data-node=\"%s\"><td>%s</td></tr>", if (is.null(id)) "" else table$node,
    do.call(paste, c(unname(cells), sep = "</td><td>"))
  )
  htmltools::tags$div(class = "plain", id = id, htmltools::tags$table(
    htmltools::tags$thead(htmltools::tags$tr(lapply(names(cells), htmltools::tags$th))),
    htmltools::tags$tbody(htmltools::HTML(paste(rows, collapse = "\n")))
  ))
}
