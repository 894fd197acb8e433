# Reading tables of counts by their plans: wide ones, and long ones.

#' @param source Environment from `open_source()`.
#' @param title String.
#' @param key Number: the column that names the rows, or 0 to number them.
#' @param in_rows Logical: are the genomes in rows?
#' @param is_standard Logical vector: the program's own columns, which hold no counts.
#' @param lists List from `gene_lists()`, or `NULL` if cells are always counts.
#' @param stated Integer or `NULL`: the column that gives each row's number of
#'   `"genes"` or `"genomes"`, as its name says.
#' @param is_unused Logical vector: columns that are not even kept as metadata.
#' @return List: a plan of those. `is_text` marks every column that holds no counts.
#' @noRd
wide_plan <- function(source, title, key, in_rows = FALSE, is_standard = FALSE,
                      lists = NULL, stated = NULL, is_unused = FALSE) {
  names <- table_header(source)$names %||% fail_unknown(source)
  is_key <- seq_along(names) == key
  is_total <- matches_word(source$header$words, total_words) & !is_key
  is_unused <- is_unused | is_total | is_key | !nzchar(names)
  if (!is.null(lists) && source$settings$fragments == "copies") {
    lists[c("copies", "fragments")] <- list(paste0(lists$copies, lists$fragments), "")
  }
  is_text <- is_standard | is_unused | names %in% source$settings$metadata
  c(mget(names(formals())[-1]), is_total = list(is_total), is_text = list(is_text),
    read = read_wide)
}

#' @inheritParams role_plan
#' @return List from `wide_plan()`. Without a `count`, the columns show which they are.
#' @noRd
role_wide_plan <- function(source, roles) {
  names <- roles$header$names
  is_count <- identical(roles$class, 1L) && roles$header$words[1] == "family"
  plan <- wide_plan(
    source, if (is_count) "Count" else "wide table", c(roles$class, roles$genome),
    is.null(roles$class),
    lists = if (!is.null(roles$split)) gene_lists(roles$split, always = TRUE)
  )
  plan$has_roles <- TRUE
  sample <- sample_columns(source, roles$header)
  plan$presence <- sample$presence %||%
    find_presence(sample$cells[, roles$count, drop = FALSE])
  if (is.null(roles$count)) {
    return(settle_counts(source, plan))
  }
  plan$is_text <- !seq_along(names) %in% roles$count | names %in% source$settings$metadata
  plan$is_total <- plan$is_total & plan$is_text
  plan
}

#' @inheritParams wide_plan
#' @param plan List from `wide_plan()`.
#' @param ... `max_rows` of `scan_table()`.
#' @return List from `scan_table()`, with genomes in the rows of its counts.
#' @noRd
scan_wide <- function(source, plan, lists = plan$lists, ...) {
  scan_table(source, plan$is_text, plan$key, !plan$in_rows, lists, ...,
             presence = plan$presence)
}

line_sums <- function(x, in_rows) if (in_rows) Matrix::rowSums(x) else Matrix::colSums(x)

#' @inheritParams scan_wide
#' @return List from `table_part()`.
#' @noRd
read_wide <- function(source, plan) {
  header <- table_header(source)
  names <- header$names
  is_text <- plan$is_text
  table <- check_scan(source, scan_wide(source, plan), !isTRUE(nzchar(plan$lists$copies)))
  if (all(is_text)) fail_unknown(source)
  check_sums(source, table, plan)
  # An unnamed first column holds row numbers, as pandas and R write them.
  unnamed <- setdiff(which(!nzchar(names) & table$blanks < length(table$line)), plan$key)
  for (at in unnamed) {
    if (at > 1) fail_in(source, "the column has values but no name.", header$line, at)
    note(source, "Set aside the unnamed first column.")
  }
  margins <- if (plan$in_rows) c("genome", "class") else c("class", "genome")
  rows <- numbered(margins[1], length(table$line))
  if (plan$key > 0) rows[[1]] <- table$texts[[plan$key]]
  described <- is_text & !plan$is_unused
  rows[make.unique(c(margins[1], names[described]))[-1]] <- table$texts[described]
  described <- names[described & !plan$is_standard]
  if (length(described) > 0) note(source, "Set aside as metadata: {.val {described}}.")
  if (isTRUE(plan$has_roles)) {
    note(source, "Genomes are in {if (plan$in_rows) 'rows' else 'columns'}.")
  }
  if (!is.null(plan$presence)) {
    note(source, "{.val {plan$presence$present}} was read as 1, and
                  {.val {plan$presence$absent}} as 0.")
  }
  kept <- if (plan$in_rows) TRUE else !listed_again(source, plan, rows[[1]], table$counts)
  if (!all(kept)) {
    rows <- `rownames<-`(rows[kept, , drop = FALSE], NULL)
    table$counts <- table$counts[, kept, drop = FALSE]
    table$line <- table$line[kept]
  }
  rows[[1]] <- check_table_names(source, rows[[1]], margins[1], table$line, plan$key)
  columns <- numbered(margins[2], sum(!is_text))
  columns[[1]] <- check_table_names(
    source, names[!is_text], margins[2], header$line, which(!is_text)
  )
  if (all(nrow(rows) > 1, setequal(rows[[1]], columns[[1]]), !is_number(rows[1, 1]))) {
    refuse_known(source, "a pairwise table, which compares each name with each other",
                 "a table of counts")
  }
  sides <- rlang::set_names(list(rows, columns), margins)
  x <- new_domainome(table$counts, sides$genome, add_accessions(sides$class))
  part <- table_part(source, plan, x, TRUE, member_genes(source, plan, x, kept))
  if (is.null(plan$finish)) part else plan$finish(source, part)
}

#' A summary by pathway lists an accession under each of its pathways
#' @inheritParams scan_wide
#' @param names Character vector of classes.
#' @param counts A `dgCMatrix`, with a column for each.
#' @return Logical vector: which repeat an earlier one, counts and all.
#' @noRd
listed_again <- function(source, plan, names, counts) {
  again <- duplicated(names) & nzchar(names)
  are_accessions <- isTRUE(mean(is.na(accession_kind(unique(names[again])))) < 0.5)
  if (!any(again) || !(are_accessions || isTRUE(plan$lists_again))) {
    return(FALSE)
  }
  first <- counts[, match(names[again], names), drop = FALSE]
  again[again] <- Matrix::colSums(counts[, again, drop = FALSE] != first) == 0
  drop_count(source, "repeated rows, which count once", sum(again))
  again
}

#' @param classes Data frame of a table's classes.
#' @return `classes`. Where names have text around an `accession`, that is a column.
#' @noRd
add_accessions <- function(classes) {
  shown <- c(margin_shown(classes$class), margin_shown(classes$class, TRUE))
  if (identical(shown, c(NA, "class")) && is.null(classes[["accession"]])) {
    found <- pick_id(classes$class, paste0("(", any_accession, ")"))
    if (any(found != classes$class, na.rm = TRUE)) classes$accession <- found
  }
  classes
}

#' Warn where a table's cells do not add up to its totals, or to what it states
#' @inheritParams scan_wide
#' @param table List from `scan_wide()`.
#' @return `NULL`.
#' @noRd
check_sums <- function(source, table, plan) {
  compare <- function(stated, in_rows, what) {
    note(source, "Set aside the totals in {what}.")
    if (any(as_numbers(stated) != line_sums(table$counts, in_rows), na.rm = TRUE)) {
      caution("{source$path}: the totals in {what} are not the sums of the counts.")
    }
  }
  for (at in which(plan$is_total)) {
    compare(table$texts[[at]], plan$in_rows, paste("column", at))
  }
  for (line in table$total_lines) {
    cells <- line_at(source, line, find_separator(source))
    compare(cells[which(!plan$is_text)], !plan$in_rows, paste("line", line))
  }
  wrong <- table$line[which(stated_excess(table, plan) != 0)]
  if (length(wrong) > 0) {
    caution("{source$path}: {.val {source$header$names[plan$stated]}} disagrees with the
             cells in {counted(length(wrong), 'row')}, first in line {wrong[1]}. Genomes
             may have been taken out, or cells changed. The cells were counted.")
  }
}

#' @inheritParams wide_plan
#' @param plan List: roles, with a `count`.
#' @return List from `table_part()`.
#' @noRd
read_long <- function(source, plan) {
  names <- plan$header$names
  is_text <- seq_along(names) != plan$count
  key <- min(plan$genome, plan$class)
  table <- check_scan(source, scan_table(source, is_text, key), TRUE)
  drop_count(source, "rows of totals", length(table$total_lines))
  unused <- names[-unlist(plan[column_roles])]
  if (any(nzchar(unused))) note(source, "Set aside: {.val {unused[nzchar(unused)]}}.")
  at <- c(genome = plan$genome, class = plan$class)
  cells <- Map(function(at, margin) {
    check_table_names(source, table$texts[[at]], margin, table$line, at, FALSE)
  }, at, names(at))
  count <- table$counts[, 1]
  cells$genome <- cells$genome %||% rep("1", length(count))
  if (isTRUE(plan$lists_again)) {
    count[listed_again(source, plan, cells$class, Matrix::t(table$counts))] <- 0
  }
  x <- from_long(cells$genome, cells$class, count)
  x$classes <- add_accessions(x$classes)
  repeats <- sum(count > 0) - length(x$counts@x)
  if (repeats > 0 && is.null(plan$protein)) {
    caution("{source$path}: added up {repeats} row{?s} with a repeated genome and class.")
  }
  cells$gene <- if (source$settings$genes) table$texts[plan$protein][1][[1]]
  genes <- if (!is.null(cells$gene)) lapply(cells, rep, count)
  table_part(source, plan, x, !is.null(plan$genome), genes)
}

#' @inheritParams scan_wide
#' @param x A `domainome`.
#' @param is_named Logical: does the file name its genomes?
#' @param genes List of `class`, `genome` and `gene`, or `NULL`.
#' @return List: what the rest of the reading needs of a table.
#' @noRd
table_part <- function(source, plan, x, is_named = TRUE, genes = NULL) {
  for (arg in names(unlist(source$settings[c("genome_id", "gene_id")]))) {
    fail_in(source, "{.arg {arg}} is for files that list proteins, and this is a table
                     ({plan$title}).")
  }
  list(
    title = plan$title, kind = "table", table = x, is_table = TRUE, genes = genes,
    genomes = if (is_named) rownames(x), lacks_genes = is.null(genes),
    has_database = plan$title == "long table" &&
      length(asked_column(source, source$header)) > 0
  )
}
