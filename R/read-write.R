#' Write genomes to a file
#'
#' Saves a table as a text file that [read_domainome()] reads back with nothing lost:
#' the counts, the metadata and its types, and any empty genomes and classes. The file
#' gets its name only once it is completely written.
#' @section The format, version 1:
#' The text is UTF-8. The first line holds `#domainome`, the version and the number of
#' rows, and the last line is `#end`. Each `#column` line describes a column of
#' metadata: whether it belongs to genomes or to classes, its name and its type, then
#' the levels of a factor or the time zone of a time.
#'
#' The rest is one long table, with the columns `genome`, `class`, `count` and the
#' metadata. A row with no class declares a genome, and a row with no genome declares a
#' class. Every other row holds a count above 0.
#'
#' An empty cell means `NA`. Text that a spreadsheet would take for a formula, or would
#' strip of leading zeros, is written with an apostrophe in front, which is removed on
#' reading. Times are written as seconds since 1970.
#' @param x A `domainome`. Its metadata may be text, numbers, logical values,
#'   factors, dates or times.
#' @param path String: the file to write or replace. It is comma-separated if the name
#'   ends in `.csv`, and tab-separated otherwise. Add `.gz`, `.bz2` or `.xz` to compress
#'   it.
#' @return `x`, invisibly.
#' @examples
#' path <- tempfile(fileext = ".tsv.gz")
#' write_domainome(superfamilies, path)
#' identical(read_domainome(path), superfamilies)
#' @export
write_domainome <- function(x, path) {
  check_genomes(x)
  check_destination(path)
  is_csv <- grepl("\\.csv(\\.(gz|bz2|xz))?$", path, ignore.case = TRUE)
  text <- stored_text(x, if (is_csv) "," else "\t")
  open <- switch(tolower(sub(".*\\.", "", path)),
    gz = gzfile, bz2 = bzfile, xz = xzfile, file
  )
  if (file.exists(path)) path <- normalizePath(path)
  draft <- tempfile(".domainome", normalizePath(dirname(path)))
  on.exit(unlink(draft))
  refuse <- function(condition) {
    fail("Could not write {.file {path}}: {conditionMessage(condition)}")
  }
  tryCatch(
    {
      write_text(text, open(draft, "wb"))
      file.rename(draft, path)
    },
    warning = refuse, error = refuse
  )
  invisible(x)
}

#' @param text List from `stored_text()`.
#' @param connection An open connection, which is closed after it.
#' @return `NULL`.
#' @noRd
write_text <- function(text, connection) {
  force(connection)
  on.exit(close(connection))
  writeLines(text$top, connection, useBytes = TRUE)
  cpp_write_counts(text$cells, text$genome, text$class, text$ending, function(bytes) {
    writeBin(bytes, connection)
  })
  writeLines("#end", connection)
}

#' @param path Any object.
#' @return `NULL`.
#' @noRd
check_destination <- function(path) {
  if (!rlang::is_string(path) || !nzchar(path)) {
    fail("{.arg path} must be one file name, not {describe(path)}.")
  }
  if (dir.exists(path)) fail("{.arg path} is a folder: {.file {path}}.")
  if (!dir.exists(dirname(path))) fail("There is no folder {.file {dirname(path)}}.")
  if (grepl("\\.(xlsx?|zip)$", path, ignore.case = TRUE)) {
    fail("{.arg path} cannot be a workbook or a zip archive; end it in .csv or .tsv.")
  }
}

#' @param x A `domainome`.
#' @param separator String.
#' @return List: the lines at the `top` of its file; and for the rows of counts, the
#'   `cells` by genome, the names as they are spelt, and each row's `ending`.
#' @noRd
stored_text <- function(x, separator) {
  spell <- function(text) quote_cells(guard(enc2utf8(text)))
  join <- function(columns) do.call(paste, c(columns, sep = separator, recycle0 = TRUE))
  margin <- rep(c("genome", "class"), c(ncol(x$genomes), ncol(x$classes)) - 1)
  info <- c(x$genomes[-1], x$classes[-1])
  columns <- unname(Map(describe_column, info, names(info)))
  rows_of <- function(own) {
    Map(function(column, margin) {
      if (margin != own) "" else if (column$is_text) spell(column$text) else column$text
    }, columns, margin)
  }
  genome <- spell(rownames(x))
  class <- spell(colnames(x))
  cells <- Matrix::t(x$counts)
  listed <- c(
    join(c(list(genome, "", ""), rows_of("genome"))),
    join(c(list("", class, ""), rows_of("class")))
  )
  preamble <- Map(function(column, margin, name) {
    join(as.list(c("#column", margin, spell(c(encode_levels(name), column$type)))))
  }, columns, margin, names(info))
  top <- c(
    join(list("#domainome", 1, sprintf("%.0f", length(listed) + length(cells@x)))),
    unlist(preamble),
    join(as.list(c("genome", "class", "count", spell(as.character(names(info)))))), listed
  )
  list(
    top = top, cells = cells, genome = paste0(genome, separator, recycle0 = TRUE),
    class = paste0(class, separator, recycle0 = TRUE),
    ending = paste0(strrep(separator, length(columns)), "\n")
  )
}

#' @param values Vector: a column of metadata.
#' @param name String: its name.
#' @return List: its `type` with any levels or time zone, its cells as `text`, and
#'   whether those are words, `is_text`.
#' @noRd
describe_column <- function(values, name) {
  type <- c(class(values)[1], encode_levels(levels(values)), attr(values, "tzone"))
  is_text <- is.character(values) || is.factor(values)
  text <- as.character(values)
  if (type[1] %in% c("numeric", "POSIXct")) {
    numbers <- as.double(values)
    short <- sprintf("%.15g", numbers)
    exact <- suppressWarnings(as.double(short)) == numbers
    text <- ifelse(exact %in% FALSE, sprintf("%.17g", numbers), short)
    text[is.na(numbers) & !is.nan(numbers)] <- NA
  }
  restore <- column_types[[type[1]]]
  if (is.null(restore) ||
        !isTRUE(all.equal(restore(text, type[-1]), unname(values), tolerance = 0))) {
    fail("The metadata column {.val {name}}, of class {.cls {type[1]}}, would not
          read back as it is. Convert it to text or numbers.")
  }
  list(type = type, text = if (is_text) text else replace(text, is.na(text), ""),
       is_text = is_text)
}
