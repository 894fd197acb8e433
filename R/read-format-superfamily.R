# SUPERFAMILY's genome download: a line for each domain, of one or more genomes.

superfamily_layout <- function() {
  hit_layout(
    genome = list(1, "name"), protein = list(2, "name"), model = list(3, "position"),
    region = list(4, "region"), evalue = list(5, "number"), class = list(6, "name"),
    description = list(7, "any"),
    least = 7, absent = "-"
  )
}

#' @param source Environment from `open_source()`.
#' @return Logical.
#' @noRd
is_superfamily <- function(source) {
  layout <- superfamily_layout()
  layout$absent <- NULL
  has_layout(source, layout) ||
    mentions(source, "genome[ _]?id\\W+seq(uence)?[ _]?id\\W+model")
}

#' @param source Environment from `open_source()`.
#' @return List of one `domainome`, named by its database.
#' @noRd
read_superfamily <- function(source) {
  hits <- read_hits(source, superfamily_layout())
  kept <- hits$class != "-"
  drop_count(source, "proteins without a hit", sum(!kept))
  if (length(kept) == 0) {
    return(list(SUPERFAMILY = count_hits(character())))
  }
  genome <- factor(hits$genome, unique(hits$genome))
  x <- from_long(genome[kept], hits$class[kept], rep(1, sum(kept)))
  x$classes$description <- hits$description[match(colnames(x), hits$class)]
  source$named <- TRUE
  list(SUPERFAMILY = x)
}
