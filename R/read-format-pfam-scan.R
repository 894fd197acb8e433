# pfam_scan.pl, which has applied Pfam's thresholds and resolved overlaps itself.

pfam_scan_layout <- function() {
  hit_layout(
    protein = list(1, "name"), start = list(2, "position"), end = list(3, "position"),
    envelope = list(5, "position"), class = list(6, "name"), name = list(7, "name"),
    length = list(11, "position"), evalue = list(13, "number"),
    significant = list(14, "name"),
    least = 15, separator = " "
  )
}

#' @param source Environment from `open_source()`.
#' @return Logical.
#' @noRd
is_pfam_scan <- function(source) {
  mentions(source, "#\\s*(pfam_scan\\.pl|<seq id> <alignment start>)") ||
    mentions(source, "\\s(No_clan|CL[0-9]{4})\\b") &&
      has_layout(source, pfam_scan_layout())
}

#' @param source Environment from `open_source()`.
#' @return List of one `domainome`, named by its database.
#' @noRd
read_pfam_scan <- function(source) {
  hits <- read_hits(source, pfam_scan_layout())
  kept <- hits$significant != "0"
  drop_count(source, "hits marked as not significant", sum(!kept))
  list(Pfam = count_hits(unversioned(hits$class[kept]), hits$name[kept]))
}
