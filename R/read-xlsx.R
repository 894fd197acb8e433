# A worksheet as tab-separated text, with a line for each of its rows.

#' @inheritParams zip_entries
#' @return Logical: is this zip archive an Excel workbook?
#' @noRd
is_workbook <- function(source, path) {
  "xl/workbook.xml" %in% zip_entries(source, path)$Name
}

#' @inheritParams zip_entries
#' @return Raw vector.
#' @noRd
workbook_text <- function(source, path) {
  if (!requireNamespace("readxl", quietly = TRUE)) {
    fail_in(source, "reading xlsx needs the package readxl.")
  }
  damaged <- function(error) fail_damaged(source)
  sheet <- choose_sheet(source, tryCatch(readxl::excel_sheets(path), error = damaged))
  xml <- sheet_xml(source, path, sheet)
  columns <- tryCatch(
    readxl::read_xlsx(
      path, sheet,
      range = readxl::cell_limits(c(1, 1), c(NA, NA)), col_names = FALSE,
      col_types = "list", .name_repair = "minimal", progress = FALSE
    ),
    error = damaged
  )
  cells <- lapply(columns, cell_texts)
  cells <- matrix(as.character(unlist(cells, use.names = FALSE)), nrow(columns))
  # readxl shows a formula by its stored result, and an error as an empty cell.
  odd <- unread_cells(xml)
  odd <- odd[odd$row <= nrow(cells) & odd$column <= ncol(cells), ]
  cells[cbind(odd$row, odd$column)] <- odd$text
  cells[] <- quote_cells(gsub("[\r\n\t]+", " ", cells))
  source$separator <- "\t"
  charToRaw(paste0(do.call(paste, c(asplit(cells, 2), sep = "\t")), "\n", collapse = ""))
}

#' @param source Environment from `open_source()`.
#' @param sheets Character vector: the workbook's sheets.
#' @return Integer: the one to read.
#' @noRd
choose_sheet <- function(source, sheets) {
  wanted <- source$settings$sheet %||% 1
  sheet <- match(wanted, if (is.character(wanted)) sheets else seq_along(sheets))
  if (is.na(sheet)) {
    fail_in(source, "there is no sheet {.val {wanted}}; it has {.val {sheets}}.")
  }
  if (length(sheets) > 1) {
    note(source, "Read sheet {.val {sheets[sheet]}} of {length(sheets)};
                  {.arg sheet} picks another.")
  }
  sheet
}

#' @param column List of cells, from readxl.
#' @return Character vector. A date stays a date, so it cannot pass for a count.
#' @noRd
cell_texts <- function(column) {
  is_number <- vapply(column, function(cell) is.double(cell) && !is.object(cell), NA)
  text <- character(length(column))
  text[is_number] <- as_names(as.double(unlist(column[is_number])))
  text[!is_number] <- vapply(column[!is_number], as.character, "")
  replace(text, is.na(text), "")
}

#' @param sheet Integer.
#' @inheritParams zip_entries
#' @return String: the sheet's XML.
#' @noRd
sheet_xml <- function(source, path, sheet) {
  part <- function(name) {
    connection <- withr::local_connection(unz(path, name, "rb"))
    entries <- zip_entries(source, path)
    rawToChar(readBin(connection, "raw", entries$Length[entries$Name == name]))
  }
  tags <- function(xml, name) find_all(xml, paste0("<(\\w+:)?", name, "\\s[^>]*>"))
  tryCatch(
    {
      id <- xml_attribute(tags(part("xl/workbook.xml"), "sheet")[sheet], "\\w+:id")
      links <- tags(part("xl/_rels/workbook.xml.rels"), "Relationship")
      target <- xml_attribute(links[xml_attribute(links, "Id") == id], "Target")
      part(paste0("xl/", sub("^/?xl/", "", target)))
    },
    error = function(error) fail_damaged(source)
  )
}

#' @param text String.
#' @param pattern String: a Perl regular expression.
#' @return Character vector of its matches.
#' @noRd
find_all <- function(text, pattern) {
  regmatches(text, gregexpr(pattern, text, perl = TRUE, useBytes = TRUE))[[1]]
}

#' @param tags Character vector of XML tags.
#' @param name String: a regular expression for the attribute's name.
#' @return Character vector of its values.
#' @noRd
xml_attribute <- function(tags, name) {
  sub(paste0("(?s).*?\\s", name, "=[\"']([^\"']*).*"), "\\1", tags, perl = TRUE)
}

#' The cells of a sheet that hold a formula or an error
#' @param xml String.
#' @return Data frame: `row`, `column`, `text`.
#' @noRd
unread_cells <- function(xml) {
  cells <- find_all(xml, paste0(
    "<c\\s[^>]*[^/>]>\\s*<f[^>]*>[^<]*|<c\\s[^>]*t=\"e\"[^>]*>\\s*<v>[^<]*"
  ))
  place <- xml_attribute(cells, "r")
  column <- vapply(strsplit(sub("[0-9]+$", "", place), ""), function(name) {
    sum(match(name, LETTERS) * 26^(rev(seq_along(name)) - 1))
  }, numeric(1))
  found <- data.frame(
    row = suppressWarnings(as.numeric(sub("^[A-Z]+", "", place))), column = column,
    text = paste0(ifelse(grepl("<f", cells), "=", ""), sub(".*>", "", cells))
  )
  stats::na.omit(found)
}
