# What the formats with a line for each hit have in common.

field_patterns <- c(
  name = ".",
  position = "^[0-9]+([.,]0+|([.,][0-9]+)?[eE]\\+?[0-9]+)?$",
  number = "^[-+]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][-+]?[0-9]+)?$",
  region = "^[0-9]+-[0-9]+(, ?[0-9]+-[0-9]+)*$",
  date = "^[0-9]+[-/.][0-9A-Za-z]+[-/.]([0-9]{2}|[0-9]{4})$",
  any = "^"
)

#' Describe a format's fields
#' @param ... Named lists of a field's position and its kind in `field_patterns`.
#' @param least Number of fields that a complete line has.
#' @param separator String, or `NULL` for the one that the file seems to use.
#' @param absent String: what stands in the fields of a protein without a hit.
#' @return List.
#' @noRd
hit_layout <- function(..., least, separator = NULL, absent = NULL) {
  fields <- list(...)
  list(
    at = vapply(fields, function(field) as.integer(field[[1]]), integer(1)),
    kind = vapply(fields, `[[`, "", 2), least = least, separator = separator,
    absent = absent
  )
}

#' @param text Character vector.
#' @param kind String: a name in `field_patterns`.
#' @param layout List from `hit_layout()`.
#' @return Logical vector.
#' @noRd
fits_field <- function(text, kind, layout) {
  grepl(field_patterns[[kind]], text, perl = TRUE, useBytes = TRUE) |
    text %in% layout$absent
}

#' Whether a file starts with lines of a layout
#' @param source Environment from `open_source()`.
#' @param layout List from `hit_layout()`.
#' @return Logical.
#' @noRd
has_layout <- function(source, layout) {
  head <- first_records(source, layout$separator %||% find_separator(source))
  records <- head$records[!head$comment & lengths(head$records) >= layout$least]
  fitting <- rep(TRUE, length(records))
  for (field in names(layout$at)) {
    text <- vapply(records[fitting], `[`, "", layout$at[[field]])
    fitting[fitting] <- fits_field(text, layout$kind[[field]], layout)
  }
  any(fitting)
}

#' Whether a line near the top of a file has some words
#' @param source Environment from `open_source()`.
#' @param pattern String: a regular expression, matched in any case.
#' @return Logical.
#' @noRd
mentions <- function(source, pattern) {
  top <- rawToChar(source$bytes[seq_len(min(length(source$bytes), 4000))])
  grepl(pattern, top, ignore.case = TRUE, perl = TRUE, useBytes = TRUE)
}

#' Read and check the fields of every hit
#' @param source Environment from `open_source()`.
#' @param layout List from `hit_layout()`.
#' @return Named list of character vectors, and the numeric `line`.
#' @noRd
read_hits <- function(source, layout) {
  separator <- layout$separator %||% find_separator(source)
  dialect <- new_dialect(separator, width = layout$least)
  found <- scan_source(source, cpp_read_fields, dialect, layout$at)
  hits <- rlang::set_names(found$fields, names(layout$at))
  fits <- Map(fits_field, hits, layout$kind, list(layout))

  # Lines at the top without any of the numbers are titles or a header.
  numeric <- Reduce(`|`, fits[!layout$kind %in% c("name", "any")])
  body <- cumsum(numeric) > 0
  if (sum(!body) > 5 || !any(body) && sum(!body) > 1) body[] <- TRUE
  drop_count(source, "title or header lines", sum(!body))

  bad <- which(body & (found$width < layout$least | !Reduce(`&`, fits)))[1]
  if (!is.na(bad)) {
    is_last <- bad == length(body)
    if (found$width[bad] < layout$least) {
      fail_short(source, found$line[bad], found$width[bad], layout$least, is_last)
    }
    field <- which(!vapply(fits, `[`, NA, bad))[1]
    fail_in(
      source, "{excerpt(hits[[field]][bad])} is not a {layout$kind[[field]]}.",
      found$line[bad], layout$at[[field]],
      hint = if (is_last) "The file may be cut off."
    )
  }
  c(
    lapply(hits, function(text) decode(source, text[body])), list(line = found$line[body])
  )
}

#' Stop at a line with too few fields
#' @param source Environment from `open_source()`.
#' @param line,found,wanted Numbers: the line, its fields, and those it needs.
#' @param is_last Logical: is it the file's last?
#' @return Does not return.
#' @noRd
fail_short <- function(source, line, found, wanted, is_last) {
  fail_in(
    source, "{excerpt(line_at(source, line))} has {found} field{?s}, not
             {wanted}.", line, found + 1,
    hint = if (is_last) "The last line seems to be cut off."
  )
}

#' @param text Character vector of numbers, with a decimal point or comma.
#' @return Double vector.
#' @noRd
hit_numbers <- function(text) as.numeric(chartr(",", ".", text))

#' Count one genome's hits
#' @param class Character vector: the class of each hit.
#' @param description Character vector or `NULL`: its description.
#' @return A `domainome` of one genome, not yet named.
#' @noRd
count_hits <- function(class, description = NULL) {
  first <- which(!duplicated(class))
  first <- first[order(class[first], method = "radix")]
  counts <- sparse_from_slots(list(
    p = c(0L, seq_along(first)), i = integer(length(first)),
    x = as.double(tabulate(match(class, class[first]), length(first)))
  ), 1)
  classes <- new_table(class = class[first])
  if (!is.null(description)) {
    description <- description[first]
    classes$description <- replace(description, description %in% c("", "-"), NA)
  }
  new_domainome(counts, classes = classes)
}

#' @param accession Character vector, as in `PF00001.21`.
#' @return Character vector without the versions.
#' @noRd
unversioned <- function(accession) sub("(?<=[0-9])\\.[0-9]+$", "", accession, perl = TRUE)
