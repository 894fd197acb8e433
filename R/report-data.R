# The data inside a report's page. Each table there is one of the TSV files, compressed,
# so the page and the files cannot differ.

#' @inheritParams write_page
#' @return Character vector: `script` elements, which the page's own script reads.
#' @noRd
page_data <- function(run, final_name) {
  files <- grep("\\.tsv$", names(run$files), value = TRUE)
  names <- sub("\\.tsv$", "", files)
  words <- table_words(run$values$x)
  about <- list(
    words = as.list(words), genomes = I(rownames(run$values$x)),
    labels = I(tip_names(run$values$x, run$labels)), tree = page_tree(run),
    presence = is_binary(run$values$x) || isTRUE(run$values$history$presence),
    columns = column_notes(words), hidden = I(hidden_columns(run)),
    tables = rlang::set_names(lapply(files, function(file) {
      list(file = final_name(file), about = in_own_words(run$files[[file]], words))
    }), names)
  )
  json <- jsonlite::toJSON(about, auto_unbox = TRUE, na = "null", null = "null")
  paths <- file.path(run$folder, files)
  c(
    # No name of the user's may end the element.
    data_element("page", gsub("<", "\\u003c", json, fixed = TRUE)),
    data_element("counts", packed(count_bytes(run$values$x$counts))),
    data_element(paste0("table:", names), vapply(paths, function(path) {
      packed(readBin(path, "raw", file.size(path)))
    }, ""))
  )
}

#' @param name,text Character vectors.
#' @return Character vector of HTML.
#' @noRd
data_element <- function(name, text) {
  paste0("<script type=\"text/plain\" data-holds=\"", name, "\">", text, "</script>",
         recycle0 = TRUE)
}

#' @param bytes Raw vector.
#' @return String: those bytes in zlib's format, as base 64.
#' @noRd
packed <- function(bytes) as_base64(memCompress(bytes, "gzip"))

#' @param counts A `dgCMatrix`.
#' @return Raw vector of 32-bit integers: the number of classes; where each one's cells
#'   start, and where the last one's end; each cell's step in genome from the cell before;
#'   and each cell's count.
#' @noRd
count_bytes <- function(counts) {
  numbers <- c(
    ncol(counts), counts@p, diff(c(0L, counts@i)),
    as.integer(pmin(counts@x, .Machine$integer.max))
  )
  writeBin(numbers, raw(), endian = "little")
}

#' The history's tree, in equal steps so that the shortest branch can be clicked
#' @inheritParams run_code
#' @return Data frame with a row for each node, or `NULL` without a history.
#' @noRd
page_tree <- function(run) {
  changes <- run$changes
  if (is.null(changes)) {
    return(NULL)
  }
  history <- run$values$history
  places <- tree_coordinates(history$tree, even = TRUE)
  sentences <- branch_sentences(changes, is_presence(history))
  new_table(
    parent = changes$parent, depth = places$x - min(places$x),
    row = max(places$y) - places$y, name = node_names(run),
    genome = match(changes$node, history$tip) - 1,
    growth = changes$net / changes$n[changes$parent],
    about = in_own_words(sentences, table_words(run$values$x))
  )
}

#' @inheritParams in_own_words
#' @return Data frame: the `heading` and the `meaning` of each `column`, in one `table` or
#'   in any.
#' @noRd
column_notes <- function(words) {
  notes <- utils::read.delim(
    system.file("report", "columns.tsv", package = "domainome"), quote = "",
    encoding = "UTF-8"
  )
  shown <- c("heading", "meaning")
  replace(notes, shown, lapply(notes[shown], in_own_words, words))
}

#' @inheritParams run_code
#' @return Character vector: columns that the files keep, and that say nothing here.
#' @noRd
hidden_columns <- function(run) {
  c(
    character(),
    if (is_binary(run$values$x)) c("singletons", "largest", "total", "copies"),
    if (isTRUE(run$values$history$presence)) {
      c("n", "expanded", "contracted", "grew", "shrank", "duplication", "from", "to",
        "surplus", "surplus_low", "surplus_high")
    }
  )
}
