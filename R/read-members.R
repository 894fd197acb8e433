# Tables whose cells list a genome's genes, where a count table has their number.

#' Declare how a program lists genes
#' @param copies,fragments Strings: the characters between genes, and between the
#'   fragments of one gene.
#' @param always Logical: are cells never counts, even if they are numbers?
#' @param gaps Logical: among counts too, do `NA` and `-` stand for none?
#' @param around String: a regular expression for what is no part of a gene's name; `NA`
#'   if what is listed is no name.
#' @param or_spaces Logical: may spaces stand in place of all the `copies`?
#' @return List.
#' @noRd
gene_lists <- function(copies, fragments = "", always = FALSE, gaps = TRUE,
                       around = "^$", or_spaces = FALSE) {
  mget(names(formals()))
}

#' A space may start a gene's description, or stand where someone took out the commas
#' @param cells Character vector: some of the cells that list genes.
#' @return Logical: is there no comma, and are the words between spaces names?
#' @noRd
are_spaced_names <- function(cells) {
  spaced <- cells[grepl(" ", cells, fixed = TRUE)]
  has_words <- grepl("=|(^| )[^0-9 ]+( |$)", spaced, perl = TRUE)
  !any(grepl(",", cells, fixed = TRUE)) && isTRUE(mean(has_words) < 0.5)
}

#' @param table List from `scan_wide()`.
#' @param plan List from `wide_plan()`.
#' @return Numeric vector: how far the genes in each row are above the number that the
#'   file states; or `NULL`.
#' @noRd
stated_excess <- function(table, plan) {
  if (length(plan$stated) > 0) {
    found <- switch(names(plan$stated),
      genes = Matrix::colSums(table$counts) + table$joined, genomes = diff(table$counts@p)
    )
    found - as_decimals(table$texts[[plan$stated]])
  }
}

#' Whether the cells of a table that may list genes are counts, and not their names
#' @inheritParams scan_wide
#' @return Logical.
#' @noRd
holds_counts <- function(source, plan) {
  as_lists <- scan_wide(source, plan, max_rows = 500)
  as_counts <- scan_wide(source, plan, gene_lists(""), max_rows = 500)
  filled <- as_lists$filled
  numeric <- filled > 0 & as_lists$words <= filled / 2
  if (plan$lists$always || sum(numeric) < sum(filled > 0) / 2) {
    return(FALSE)
  }
  agrees <- vapply(list(as_lists, as_counts), function(table) {
    isTRUE(mean(stated_excess(table, plan) %in% 0) > 0.5)
  }, NA)
  if (sum(agrees) == 1 && identical(names(plan$stated), "genes")) {
    return(agrees[2])
  }
  # A genome has each name once, and the same count many times.
  is_unique <- sum(as_lists$repeats[numeric]) == 0 && !any(plan$is_total, plan$in_rows)
  looks_named <- c(
    any(as_lists$words[numeric] > 0) && any(as_lists$counts@x > 1),
    stats::median(as_counts$counts@x) > 100, max(filled) > 20,
    sum(filled) > 2 && sum(filled) == length(as_lists$line) && sum(!plan$is_text) > 1
  )
  !(is_unique && isTRUE(any(looks_named)))
}

#' Find the columns that describe a family, in a table that lists genes
#'
#' A genome's genes have names that do not repeat, and as a rule hold a digit.
#' @inherit settle_counts params return
#' @noRd
settle_members <- function(source, plan) {
  table <- scan_wide(source, plan)
  filled <- table$filled
  named <- matches_word(source$header$words, descriptive_words)
  excess <- stated_excess(table, plan)
  wordy <- 2 * table$digitless > filled & filled > 0
  found <- named & filled == 0 | plan$in_rows & wordy
  if (!any(plan$in_rows, length(excess) > 0 & all(excess %in% 0))) {
    repeating <- 3 * table$repeats >= filled & filled > 0
    if (any(filled > 0) && all((repeating & wordy)[filled > 0])) {
      fail_in(offer_likely(source), "its cells are neither genes nor counts.")
    }
    # Symbols such as thrA are genes if cells list several, or if each has its own row.
    is_listed <- filled < replace(filled, !table$is_text, Matrix::rowSums(table$counts))
    text <- apply(sample_columns(source, source$header)$cells, 2, toString)
    wordy <- wordy & (grepl("\\w \\w", text) | table$repeats > 0 |
                        !is_listed & sum(table$counts) > ncol(table$counts))
    stands_out <- function(odd) odd & isTRUE(mean(odd[filled > 0]) < 0.5)
    found <- named | stands_out(repeating) | stands_out(wordy) | repeating & wordy
  }
  if (all(!found | plan$is_text, any(excess > 0), !is.na(excess))) {
    # The file's own numbers show a column that is one too many.
    genomes <- which(Matrix::rowSums(table$counts) == sum(excess))
    extra <- Filter(function(genome) all(table$counts[genome, ] == excess), genomes)
    if (length(extra) == 1) found[which(!plan$is_text)[extra]] <- TRUE
  }
  plan$is_text <- plan$is_text | found
  joined <- sum(scan_wide(source, plan)$joined)
  if (joined > 0) {
    note(source, "Names joined by {.val {plan$lists$fragments}} are fragments of one gene,
                  which leaves out {counted(joined, 'name')};
                  {.code fragments = \"copies\"} counts them.")
  }
  plan
}

#' @inheritParams table_part
#' @param kept Logical vector: which of the file's rows `x` has.
#' @return List of `class`, `genome` and `gene`; `NULL` unless they are named and wanted.
#' @noRd
member_genes <- function(source, plan, x, kept) {
  lists <- plan$gene_columns$lists %||% plan$lists
  if (!source$settings$genes || !isTRUE(nzchar(lists$copies)) || is.na(lists$around)) {
    return(NULL)
  }
  texts <- scan_table(source, plan$is_text | TRUE, plan$key)$texts
  texts <- texts[plan$gene_columns$at %||% !plan$is_text]
  cells <- do.call(if (plan$in_rows) cbind else rbind, lapply(texts, `[`, kept))
  at <- cbind(x$counts@i + 1, cell_columns(x$counts))
  genes <- split_cells(cells[at], lists$copies)
  at <- at[rep(seq_along(genes), lengths(genes)), , drop = FALSE]
  gene <- gsub(lists$around, "", trimws(unlist(genes)))
  is_name <- grepl(paste0("[^ \\Q", lists$fragments, " \\E]"), gene, perl = TRUE)
  list(class = colnames(x)[at[is_name, 2]], genome = rownames(x)[at[is_name, 1]],
       gene = gene[is_name])
}
