# A report runs the code that it prints, and keeps what each question gives.

#' @param folder,path Strings: where files are written, and where they will end up.
#' @param labels String or `NULL`, as in `write_report()`.
#' @return Environment: the `values` that the code has made, its `code`, the `inputs` that
#'   were objects, the `answers`, the titles of those `unanswered`, and the `files`.
#' @noRd
new_run <- function(folder, path, labels = NULL) {
  rlang::env(
    folder = folder, path = path, labels = labels, values = new.env(parent = topenv()),
    code = character(), inputs = list(), answers = list(), unanswered = character(),
    files = character()
  )
}

#' Run one line of the report's code, and keep it if it works
#' @param run Environment, from `new_run()`.
#' @param code Call.
#' @return Its value.
#' @noRd
run_code <- function(run, code) {
  value <- eval(code, run$values)
  run$code <- c(run$code, trimws(deparse(code, width.cutoff = 72), "right"))
  value
}

#' Give the code an object of the user's
#' @inheritParams run_code
#' @param name String.
#' @param value Any object.
#' @return `value`.
#' @noRd
take_object <- function(run, name, value) {
  run$inputs[[name]] <- run$values[[name]] <- value
  run$code <- c(run$code, paste0(name, " <- inputs$", name))
  value
}

#' Answer one question, or say why not
#' @inheritParams run_code
#' @param title String.
#' @param answer Expression that gives a list: character vectors of `findings`,
#'   `cautions`, `methods` and `references`, and the `content` of its section. Its
#'   warnings join the cautions, and its messages are kept as `notes`.
#' @param needed Logical: is a failure the end of the report?
#' @return `NULL`.
#' @noRd
ask <- function(run, title, answer, needed = FALSE) {
  heard <- list()
  hear <- function(kind) {
    function(condition) {
      text <- plain_text(condition)
      heard[[kind]] <<- c(heard[[kind]], text)
      # Several questions may make the same remark, as on a tree's root.
      if (text %in% gathered(run, "notes")) tryInvokeRestart("muffleMessage")
    }
  }
  listen <- function() {
    withCallingHandlers(
      answer, domainome_message = hear("notes"), domainome_warning = hear("cautions")
    )
  }
  found <- if (needed) listen() else tryCatch(listen(), error = identity)
  if (inherits(found, "error")) {
    said <- paste0("No answer to \"", title, "\" ", plain_text(found))
    caution("{said}", "domainome_unanswered")
    run$unanswered <- c(run$unanswered, title)
    found <- list(cautions = said)
  }
  found$cautions <- c(found$cautions, sprintf("On \"%s\" %s", title, heard$cautions))
  run$answers[[title]] <- c(found, list(title = title, notes = heard$notes))
}

#' @param condition A condition.
#' @return String: its message on one line, without colours and bullets.
#' @noRd
plain_text <- function(condition) {
  lines <- strsplit(cli::ansi_strip(conditionMessage(condition)), "\n")[[1]]
  bullets <- "^([!ixv*]|\u2139|\u2716|\u2714|\u2022) "
  gsub("[\001\002]", "", paste(trimws(sub(bullets, "", lines)), collapse = " "))
}

#' @inheritParams run_code
#' @param name,about Strings: a file's name, and what it holds.
#' @return String: where to write it.
#' @noRd
report_file <- function(run, name, about) {
  run$files[[name]] <- about
  file.path(run$folder, name)
}

#' Write a table as TSV
#' @inheritParams report_file
#' @param table Data frame.
#' @return `table`.
#' @noRd
save_table <- function(run, name, about, table) {
  as_text <- function(text) {
    quote_cells(guard_numerals(guard(enc2utf8(as.character(text)))))
  }
  cells <- lapply(unname(as.list(table)), function(column) {
    if (is.list(column)) column <- joined_cells(column)
    if (is.double(column) && !is.object(column)) column <- to_digits(column, 6)
    if (is.numeric(column) || is.logical(column)) column else as_text(column)
  })
  write_utf8(
    c(
      paste(as_text(names(table)), collapse = "\t"), do.call(paste, c(cells, sep = "\t"))
    ),
    report_file(run, paste0(name, ".tsv"), about)
  )
  table
}

#' Guard names that a spreadsheet would take for numbers, and spell otherwise
#'
#' It would save `562.10` as `562.1`, `1E5` as `1.00E+05`, and a long number rounded.
#' @param text Character vector.
#' @return Character vector, with an apostrophe before those.
#' @noRd
guard_numerals <- function(text) {
  numerals <- grep("^([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][-+]?[0-9]+)?$", text, perl = TRUE)
  respelt <- sprintf("%.11g", as.double(text[numerals]))
  changed <- numerals[respelt != text[numerals] | grepl("e", respelt, fixed = TRUE)]
  replace(text, changed, paste0("'", text[changed]))
}

#' @param x Numeric vector.
#' @param digits Number of significant digits.
#' @return Numeric vector, rounded to those, but never beyond a whole number.
#' @noRd
to_digits <- function(x, digits) ifelse(abs(x) < 10^digits, signif(x, digits), round(x))

#' @param cells List of vectors.
#' @param most Number of each that are named.
#' @param sep String.
#' @return Character vector, with `NA` for an empty cell.
#' @noRd
joined_cells <- function(cells, most = Inf, sep = ", ") {
  text <- vapply(cells, function(cell) {
    paste(cell[seq_len(min(length(cell), most))], collapse = sep)
  }, "", USE.NAMES = FALSE)
  more <- lengths(cells) - most
  text[more > 0] <- paste(text[more > 0], "and", format_count(more[more > 0]), "more")
  replace(text, lengths(cells) == 0, NA)
}

#' @param lines Character vector.
#' @param path String.
#' @return `NULL`.
#' @noRd
write_utf8 <- function(lines, path) writeLines(enc2utf8(lines), path, useBytes = TRUE)
