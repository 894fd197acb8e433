# eggNOG-mapper's annotations: a line for each protein, which counts once, in the
# first of its orthologous groups.

#' @param source Environment from `open_source()`.
#' @return Logical.
#' @noRd
is_eggnog <- function(source) {
  mentions(source, "query\\w*\\W+seed_(eggnog_)?ortholog|@1\\|root")
}

#' @param source Environment from `open_source()`.
#' @return List of one `domainome`, named by its database.
#' @noRd
read_eggnog <- function(source) {
  head <- first_records(source)
  is_header <- vapply(head$records, function(x) grepl("^#?query", x[1], TRUE), NA) &
    !vapply(head$records, function(x) grepl("^[0-9]", x[3]), NA)
  rows <- head$records[!head$comment & !is_header]
  # Older headers stop before this column, which its `group@taxon` then shows.
  column <- c(
    which(plain_words(unlist(head$records[is_header][1])) %in% c("eggnogogs", "ogs")),
    unlist(lapply(rows, function(row) grep("^[^ @,]+@[^ @,]", row[-(1:2)]) + 2))
  )[1]
  if (is.na(column) && length(rows) > 0) {
    fail_in(source, "it has no column of orthologous groups.")
  }
  column <- if (is.na(column)) 5 else column
  hits <- read_hits(source, hit_layout(
    protein = list(1, "name"), evalue = list(3, "number"), groups = list(column, "any"),
    least = max(column, usual_width(lengths(c(rows, head$records[is_header]))))
  ))
  class <- sub("[@,].*", "", hits$groups)
  grouped <- !class %in% c("", "-")
  drop_count(source, "proteins without an orthologous group", sum(!grouped))
  list(eggNOG = count_hits(class[grouped]))
}
