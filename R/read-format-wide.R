# Any wide table of counts, with genomes in rows or in columns.

#' @param source Environment from `open_source()`.
#' @return List of one `domainome`.
#' @noRd
read_any_wide <- function(source) {
  names <- table_header(source)$names
  if (is.null(names)) fail_unknown(source)
  sample <- scan_table(source, rep(FALSE, length(names)), max_rows = 20)
  is_text <- holds_text(sample)
  is_prose <- find_separator(source) == " " && length(sample$line) == 0
  has_numbers <- sample$words + sample$blanks < length(sample$line)
  if (is_prose || any(is_text) && !any(has_numbers)) fail_unknown(source)
  named <- margin_named(names)
  across <- other_margin(margin_shown(names[!is_text & is.na(named)]))
  # A header such as "family" may be mere metadata beside "genome".
  told <- told_margin(source)
  key <- c(
    which(named == c(stats::na.omit(c(told, across)), "genome")[1]), which(!is.na(named)),
    which(plain_words(names) %in% c("name", "id")), which(!nzchar(names[1])),
    which(is_text & !grepl(descriptive_words, plain_words(names))), which(is_text),
    # Without any of these, the first column is names unless it is one of the set.
    as.numeric(is.na(margin_shown(names[1])))
  )[1]
  keys <- scan_table(source, seq_along(names) == key, max_rows = 20)$texts[key]
  margin <- decide_margin(
    source, c(named[key], across, margin_shown(unlist(keys))),
    "whether its genomes are in rows or in columns"
  )
  if (key > 0 && !is_text[key] && is.na(named[key])) {
    note(source, "Took the numbers in column {key} for the names of the rows.")
  }
  list(table = read_wide(source, key, margin == "genome"))
}
