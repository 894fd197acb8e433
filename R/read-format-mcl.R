# MCL's clusters: a line for each, which lists its genes. Some scripts put a name first.

#' MCL writes the largest cluster first, and no gene twice
#'
#' Names that all say their taxon, as in `ant|g1`, are genes in any order.
#' @inheritParams line_plan
#' @return Logical.
#' @noRd
is_mcl <- function(source, format) {
  rows <- lapply(first_rows(source, count = 1000), function(row) row[nzchar(row)])
  sizes <- lengths(rows)
  names <- unlist(rows)
  if (max(sizes, 0) <= 2 || anyDuplicated(names)) {
    return(FALSE)
  }
  is_label <- sequence(sizes) == 1 & grepl(class_start, names, perl = TRUE)
  is_name <- !is_number(names) & !grepl("\\s|GO:", names, perl = TRUE) &
    (is_label | !grepl(any_accession, names, perl = TRUE))
  is_sorted <- sizes[1] > min(sizes) && !is.unsorted(rev(sizes))
  all(is_sorted || all(grepl(taxon_first, names, perl = TRUE)), mean(is_name) > 0.9,
      mean(grepl("[0-9]", rows[[1]])) > 0.5, mean(grepl("[0-9]", names)) > 0.5)
}

#' @param source Environment from `open_source()`.
#' @return Raw vector: a line for each member. Clusters without a name are numbered.
#' @noRd
mcl_lines <- function(source) {
  fields <- read_fields(source)
  for (at in which(duplicated(fields$text))) {
    fail_in(source, "{excerpt(fields$text[at])} is in two of MCL's clusters, or twice in
                     one.", fields$line[at], fields$column[at])
  }
  is_first <- !duplicated(fields$line)
  cluster <- cumsum(is_first)
  first <- fields$text[is_first]
  if (!are_cluster_names(first, fields$text[!is_first], tabulate(cluster))) {
    return(as_lines(sprintf("cluster%d", cluster), fields$text))
  }
  note(source, "The first field of each line was read as the name of its cluster.")
  as_lines(first[cluster[!is_first]], fields$text[!is_first])
}

#' Whether the first fields of the lines name clusters, and are no genes
#'
#' Such names differ only in their digits, and no gene is spelt like them. Unless they
#' start with a word such as `cluster`, it takes ten lines of unequal length to show that.
#' @param first,others Character vectors: the first fields, and all the rest.
#' @param sizes Integer vector: the number of fields in each line.
#' @return Logical.
#' @noRd
are_cluster_names <- function(first, others, sizes) {
  shape <- unique(name_shape(first))
  is_shown <- grepl(class_start, shape[1], perl = TRUE) ||
    length(first) >= 10 && any(sizes != sizes[1])
  length(shape) == 1 && is_shown && all(sizes > 1) && !shape %in% name_shape(others)
}
