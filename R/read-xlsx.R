# A worksheet as tab-separated text, with a line for each of its rows.

#' @inheritParams open_source
#' @param entries Data frame: the `Name` and `Length` of each file in the workbook.
#' @return Raw vector.
#' @noRd
workbook_text <- function(source, entries) {
  if (!requireNamespace("readxl", quietly = TRUE)) {
    fail_in(source, "reading xlsx needs the package readxl.")
  }
  sheets <- if_sound(source, readxl::excel_sheets(source$file))
  wanted <- source$settings$sheet %||% 1
  sheet <- match(wanted, if (is.character(wanted)) sheets else seq_along(sheets))
  if (is.na(sheet)) {
    fail_in(source, "there is no sheet {.val {wanted}}; it has {.val {sheets}}.")
  }
  if (length(sheets) > 1) {
    note(source, "Read sheet {.val {sheets[sheet]}} of {length(sheets)};
                  {.arg sheet} picks another.")
  }
  columns <- if_sound(source, suppressWarnings(readxl::read_xlsx(
    source$file, sheet, range = readxl::cell_limits(c(1, 1), c(NA, NA)),
    col_names = FALSE, col_types = "list", .name_repair = "minimal", progress = FALSE
  )))
  # A date stays a date, so it cannot pass for a count.
  cells <- unlist(columns, recursive = FALSE, use.names = FALSE)
  is_plain <- vapply(cells, function(cell) is.double(cell) && !is.object(cell), NA)
  text <- matrix("", nrow(columns), ncol(columns))
  text[is_plain] <- as_names(as.double(unlist(cells[is_plain])))
  text[!is_plain] <- vapply(cells[!is_plain], as.character, "")
  # readxl shows a formula by its stored result, and an error as an empty cell.
  odd <- unread_cells(if_sound(source, sheet_xml(source$file, entries, sheet)))
  odd <- odd[odd$row <= nrow(text) & odd$column <= ncol(text), ]
  text[cbind(odd$row, odd$column)] <- odd$text
  text[] <- quote_cells(gsub("[\r\n\t]+", " ", replace(text, is.na(text), "")))
  source$separator <- "\t"
  charToRaw(paste0(do.call(paste, c(asplit(text, 2), sep = "\t")), "\n", collapse = ""))
}

#' @inheritParams workbook_text
#' @param path String, and `sheet` an integer.
#' @return String: the sheet's XML.
#' @noRd
sheet_xml <- function(path, entries, sheet) {
  part <- function(name) {
    connection <- withr::local_connection(unz(path, name, "rb"))
    rawToChar(readBin(connection, "raw", entries$Length[entries$Name == name]))
  }
  tags <- function(xml, name) find_all(xml, paste0("<(\\w+:)?", name, "\\s[^>]*>"))
  id <- xml_attribute(tags(part("xl/workbook.xml"), "sheet")[sheet], "\\w+:id")
  links <- tags(part("xl/_rels/workbook.xml.rels"), "Relationship")
  target <- xml_attribute(links[xml_attribute(links, "Id") == id], "Target")
  part(paste0("xl/", sub("^/?xl/", "", target)))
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
