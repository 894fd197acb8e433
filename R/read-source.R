# One file being read: its text, its first records, and what is said about it.

#' @param path String: the path as the user gave it.
#' @param settings List: the arguments of `read_domainome()`.
#' @param file String: its absolute path, which no connection takes for a URL.
#' @param is_named Logical: has the user, or its folder, named its genome?
#' @return Environment: those, `notes`, `dropped`, and a cache of first records.
#' @noRd
new_source <- function(path, settings, file = normalizePath(path), is_named = FALSE) {
  list2env(list(
    path = path, file = file, settings = settings, is_named = is_named,
    notes = character(), dropped = numeric(), guess = NULL, name_ending = NULL,
    heads = list()
  ))
}

#' Whether the top of a file has some words
#' @param source Environment from `open_source()`.
#' @param patterns Character vector of regular expressions, matched in any case.
#' @param bytes Number: how far to look.
#' @return Logical: does any match?
#' @noRd
mentions <- function(source, patterns, bytes = 4000) {
  top <- top_text(source, bytes)
  patterns <- sprintf("(*ANYCRLF)%s", as.character(patterns))
  any(vapply(patterns, grepl, NA, top, TRUE, perl = TRUE, useBytes = TRUE))
}

#' @inheritParams mentions
#' @return String: that much of its text, without a byte-order mark.
#' @noRd
top_text <- function(source, bytes = Inf) {
  top <- readBin(source$bytes, "raw", min(bytes, length(source$bytes)))
  rawToChar(if (identical(top[1:3], as.raw(c(0xef, 0xbb, 0xbf)))) top[-(1:3)] else top)
}

#' Stop with the file, line and column of a fault, and with any `offer()`
#' @param source Environment from `open_source()`.
#' @param problem,hint Strings: cli templates.
#' @param line,column Numbers or `NULL`.
#' @param header String or `NULL`: the column's name.
#' @param class String or `NULL`: a further class of the error.
#' @param .envir Environment of the templates.
#' @return Does not return.
#' @noRd
fail_in <- function(source, problem, line = NULL, column = NULL, header = NULL,
                    hint = NULL, class = NULL, .envir = parent.frame()) {
  scope <- new.env(parent = .envir)
  scope$.place <- paste0(
    source$path,
    if (!is.null(line)) sprintf(", line %.0f", line),
    if (!is.null(column)) sprintf(", column %.0f", column),
    if (isTRUE(nzchar(header))) paste0(" (", excerpt(header), ")")
  )
  offers <- if (!is.null(source$offers)) source$offers()
  scope$.columns <- offers[1]
  fail(
    c(paste("{(.place)}:", problem), i = hint,
      i = if (length(offers) > 0) "{(.columns)}"),
    code = offers[-1],
    path = source$path, line = line, column = column,
    class = c(class, "domainome_read_error"), .envir = scope
  )
}

beyond_header <- "lies beyond the header's last column."
cut_off_hint <- "The file seems to be cut off."

#' Stop at a line with too few fields
#' @param source Environment from `open_source()`.
#' @param line,found,wanted Numbers: the line, its fields, and those it needs.
#' @param is_last Logical: is it the file's last?
#' @return Does not return.
#' @noRd
fail_short <- function(source, line, found, wanted, is_last) {
  fail_in(source, "{excerpt(line_at(source, line))} has {found} field{?s}, not {wanted}.",
          line, found + 1, hint = if (is_last) cut_off_hint)
}

#' A file's text, made short and safe for a message
#' @param text Character vector.
#' @return Character vector.
#' @noRd
excerpt <- function(text) {
  text[!validUTF8(text)] <- mend_utf8(text[!validUTF8(text)])
  long <- nchar(text) > 60
  text[long] <- paste0(substr(text[long], 1, 57), "...")
  encodeString(text, quote = "\"")
}

#' Add a line to the message, or count for it what a file held and the result leaves out
#' @inheritParams mentions
#' @param text String: a cli template.
#' @param what String or `NULL`: what was left out, in the plural; `count` is a number.
#' @return `NULL`.
#' @noRd
note <- function(source, text) {
  text <- cli::format_inline(gsub("\\s+", " ", text), .envir = parent.frame())
  source$notes <- union(source$notes, text)
}

drop_count <- function(source, what, count) {
  if (count > 0 && !is.null(what)) source$dropped[[what]] <- count
}

#' Make text valid UTF-8, taking other bytes for Windows-1252: with a note, or without
#' @param source Environment from `open_source()`.
#' @param text Character vector.
#' @return Character vector.
#' @noRd
decode <- function(source, text) {
  foreign <- !validUTF8(text)
  if (any(foreign)) {
    note(source, "Text that is not UTF-8 was read as Windows-1252; set
                  {.arg encoding} if it is another code page.")
    text[foreign] <- mend_utf8(text[foreign])
  }
  text
}

mend_utf8 <- function(text) {
  whole <- iconv(text, "CP1252", "UTF-8", sub = "byte")
  text <- iconv(text, "UTF-8", "UTF-8", sub = "byte")
  # iconv() lets some sequences through that R does not.
  text[!validUTF8(text)] <- whole[!validUTF8(text)]
  strays <- gregexpr("<[89a-f][0-9a-f]>", text)
  regmatches(text, strays) <- lapply(regmatches(text, strays), function(codes) {
    bytes <- as.list(as.raw(strtoi(substr(codes, 2, 3), 16)))
    iconv(bytes, "CP1252", "UTF-8", sub = "byte")
  })
  text
}

#' @param separator String.
#' @param first_line Number.
#' @param width Number of fields in a record; 0 if unknown.
#' @return List, for the C++ scanner.
#' @noRd
new_dialect <- function(separator, first_line = 1, width = 0) {
  list(separator = separator, first_line = first_line, width = width)
}

#' Call the C++ scanner on a file
#' @param source Environment from `open_source()`.
#' @param routine Function of the bytes and `...`.
#' @param ... Further arguments of `routine`.
#' @return The value of `routine`.
#' @noRd
scan_source <- function(source, routine, ...) {
  withCallingHandlers(
    routine(source$bytes, ...),
    "C++Error" = function(error) fail_in(source, "{conditionMessage(error)}")
  )
}

#' The first records of a file
#' @param source Environment from `open_source()`.
#' @param separator String; by default the one that the file seems to use.
#' @param count Number of records, apart from comments. Long ones come in fewer.
#' @return List: `records`, a list of character vectors; and for each its `line`,
#'   the `next_line` and whether it is a `comment`. `first_rows()` gives only the records
#'   that are none.
#' @noRd
first_records <- function(source, separator = find_separator(source), count = 40) {
  key <- paste(separator, count)
  if (is.null(source$heads[[key]])) {
    head <- scan_source(source, cpp_first_records, new_dialect(separator), count)
    if (!all(validUTF8(as.character(unlist(head$records))))) {
      head$records <- lapply(head$records, decode, source = source)
    }
    if (any(nchar(unlist(head$records), "bytes") > longest_sample)) {
      head$records <- lapply(head$records, shorten_cells)
    }
    source$heads[[key]] <- head
  }
  source$heads[[key]]
}

first_rows <- function(source, ...) {
  head <- first_records(source, ...)
  head$records[!head$comment]
}

# A plan is made from this many characters of a cell. Patterns are slow on long text.
longest_sample <- 10000

#' @param cells Character vector.
#' @return `cells`, with the long ones cut after a whole name.
#' @noRd
shorten_cells <- function(cells) {
  is_long <- nchar(cells) > longest_sample
  start <- substr(cells[is_long], 1, longest_sample)
  replace(cells, is_long, sub("[,;\\s][^,;\\s]*$", "", start, perl = TRUE))
}

#' One record of a file
#' @param source Environment from `open_source()`.
#' @param line Number: where it starts.
#' @param separator String; by default none, which gives the whole line.
#' @return Character vector.
#' @noRd
line_at <- function(source, line, separator = "\n") {
  scan_source(source, cpp_first_records, new_dialect(separator, line), 1)$records[[1]]
}

#' The separator that cuts the most of the first records into equal numbers
#' @param source Environment from `open_source()`.
#' @return String.
#' @noRd
find_separator <- function(source) {
  best <- 0
  for (separator in if (is.null(source$separator)) c("\t", ";", ",", " ")) {
    head <- first_records(source, separator)
    widths <- lengths(head$records)[!head$comment | all(head$comment)]
    # Tabs are rare inside text, so ragged rows of tabs are believed.
    share <- mean(widths > 1 & (widths == usual_width(widths) | separator == "\t"))
    if (separator == " ") share <- share / 4
    # Among those that do well the header decides, above all one that starts with #.
    width <- setdiff(usual_width(widths), 1L)
    share <- min(share, 0.9) + 0.01 * identical(widths[1], width) +
      0.02 * any(lengths(head$records)[head$comment] %in% width)
    if (isTRUE(share > best)) {
      best <- share
      source$separator <- separator
    }
    if (best >= 0.9 && separator == "\t") break
  }
  # Many proteins at the top of a list may have no class, and so no separator.
  cuts <- function(by) any(lengths(first_rows(source, by, 1000)) > 1)
  source$separator <- source$separator %||% Find(cuts, c("\t", ",", ";", " ")) %||% "\t"
}

#' @param widths Integer vector: the fields in each record.
#' @return Integer: the commonest above 1, and the largest of those tied.
#' @noRd
usual_width <- function(widths) {
  widths <- sort(widths[widths > 1], decreasing = TRUE)
  c(widths[which.max(tabulate(match(widths, widths)))], 1L)[1]
}
