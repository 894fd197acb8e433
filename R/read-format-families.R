# Tables of gene families from OrthoFinder, Roary, Panaroo, CAFE and Count. Each
# has a row for each family and a column for each genome, and differs from the
# others in its leading columns alone.

#' @param source Environment from `open_source()`.
#' @return Character vector: the header, as `plain_words()`.
#' @noRd
header_words <- function(source) plain_words(table_header(source)$names)

#' A format's entry for `read_formats()`
#' @param title String.
#' @param marks Character vector: headers that show the format.
#' @param key Character vector: the headers that may name the families.
#' @param leading Character vector: the other headers that are not genomes.
#' @param members Function of the source, giving the characters between the genes
#'   in a cell, or `""` for counts.
#' @return List: `title`, `detect`, `read`.
#' @noRd
family_format <- function(title, marks, key = marks, leading = marks,
                          members = function(source) "") {
  list(
    title = title,
    detect = function(source) all(marks %in% header_words(source)),
    read = function(source) {
      words <- header_words(source)
      if (length(words) == 0) fail_unknown(source)
      column <- c(stats::na.omit(match(key, words)), 1)[1]
      list(table = read_wide(source, column, FALSE, words %in% leading, members(source)))
    }
  )
}

pangenome_columns <- c(
  "nonuniquegenename", "annotation", "noisolates", "nosequences",
  "avgsequencesperisolate", "genomefragment", "orderwithinfragment",
  "accessoryfragment", "accessoryorderwithfragment", "qc", "mingroupsizenuc",
  "maxgroupsizenuc", "avggroupsizenuc"
)

#' OrthoFinder lists genes in Orthogroups.tsv, and counts in its GeneCount file
#' @param source Environment from `open_source()`.
#' @return String.
#' @noRd
orthofinder_members <- function(source) {
  words <- header_words(source)
  leading <- seq_along(words) == 1 | words %in% c("og", "genetreeparentclade")
  listed <- holds_text(scan_table(source, leading, max_rows = 200))[!leading]
  if (mean(listed) > 0.5 && !"total" %in% words) "," else ""
}

#' @return List of entries for `read_formats()`.
#' @noRd
family_formats <- function() {
  pangenome <- function(title, marks) {
    family_format(title, marks, "gene", pangenome_columns, function(source) "\t;")
  }
  orthofinder <- family_format(
    "OrthoFinder", "orthogroup", c("hog", "orthogroup"), c("og", "genetreeparentclade"),
    orthofinder_members
  )
  orthofinder$detect <- function(source) {
    header_words(source)[1] %in% c("orthogroup", "hog", "") && !is_long(source) &&
      mentions(source, "[\r\n]\\W?(N0\\.H)?OG[0-9]{7}\\W")
  }
  count <- family_format("Count", "family")
  count$detect <- function(source) {
    identical(header_words(source)[1], "family") && !is_long(source) &&
      source$settings$genomes != "rows" &&
      !"genome" %in% margin_named(table_header(source)$names)
  }
  list(
    roary = pangenome("Roary", c("gene", "nonuniquegenename", "nosequences")),
    panaroo = pangenome("Panaroo", c("gene", "nonuniquegenename", "annotation")),
    orthofinder = orthofinder,
    cafe = family_format("CAFE", c("desc", "familyid"), "familyid"),
    count = count
  )
}
