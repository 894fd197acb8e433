# Finding the files of terms, and reading one.

#' @param path String.
#' @param settings List: `columns`, `encoding`, the database `asked` for and its `kind`,
#'   and the names that are `known`.
#' @return Environment from `open_source()`.
#' @noRd
term_source <- function(path, settings = list()) {
  source <- open_source(new_source(path, c(settings, genes = TRUE)))
  if (!mentions(source, "\\S", 1e5)) {
    fail_in(source, "the file is empty.", class = "domainome_no_terms")
  }
  source
}

#' The files in a folder that surely hold terms
#'
#' Their first two megabytes have terms in a known format, or GO's or KEGG's accessions
#' beside names.
#' @param folder String. Its subfolders are not searched.
#' @param encoding String or `NULL`.
#' @return Character vector of paths.
#' @noRd
term_files <- function(folder, encoding = NULL) {
  paths <- list.files(sub("(.)/+$", "\\1", folder), full.names = TRUE)
  others <- "\\.(f(a|aa|na|fn|asta|astq|q)|pep|gbk|gbff|nwk|obo|html?|pdf|png|svg|rds)"
  paths <- paths[!dir.exists(paths) &
                   !grepl(paste0(others, archive_ending), paths, TRUE, useBytes = TRUE)]
  holds_terms <- function(path) {
    source <- term_source(path, list(encoding = encoding))
    plan <- term_plan(source)
    is_list <- isTRUE(plan$is_guessed)
    end <- c(grepRaw("\n", source$bytes, 2^21, fixed = TRUE), length(source$bytes))[1]
    source$bytes <- readBin(source$bytes, "raw", end)
    tables <- read_cells(source, plan)
    kinds <- names(tables)
    if (is_list) kinds <- intersect(kinds, c("GO", "pathway", "module", "KO"))
    any(vapply(kinds, function(kind) {
      cells <- tables[[kind]]
      # In a table of counts, what stands beside an accession is a number.
      is_named <- !is_list | !grepl("^[0-9]{1,3}$|^[0-9]+[.][0-9]+$| ", cells$key)
      mean(is_named) > 0.5 && any(holds_kind(cells$cell, plan, kind))
    }, NA))
  }
  is_sure <- vapply(paths, function(path) {
    tryCatch(holds_terms(path), domainome_error = function(error) FALSE)
  }, NA)
  sort(unname(paths[is_sure]), method = "radix")
}

#' @param path Any object: files and folders.
#' @inheritParams term_source
#' @return Data frame: each file's `path`, and the user's `name` for its genome or `""`.
#' @noRd
list_term_files <- function(path, settings) {
  if (!is.character(path) || length(path) == 0 || anyNA(path)) {
    fail("{.arg path} must name one or more files or folders, not {describe(path)}.")
  }
  found <- lapply(check_files(path), function(path) {
    if (!dir.exists(path)) {
      return(path)
    }
    all <- list.files(sub("(.)/+$", "\\1", path), full.names = TRUE)
    all <- all[!dir.exists(all)]
    files <- if (is.null(settings$columns)) term_files(path, settings$encoding) else all
    if (length(files) == 0) {
      fail(c("No file in {.file {path}} is surely a file of terms.",
             i = "Give the files themselves in {.arg path}."))
    }
    passed <- basename(setdiff(all, files))
    if (length(passed) > 0) inform("Passed over {.file {few(passed)}}.")
    files
  })
  new_table(path = unlist(found, use.names = FALSE),
            name = rep(rlang::names2(path), lengths(found)))
}

#' Read the cells that go with each key
#' @param source Environment from `open_source()`.
#' @param plan List from `term_plan()`.
#' @param cells List from `classes_in()` to read in place of the plan's, or `NULL`.
#' @param keep List from `keep_if()`: which lines count then.
#' @return List of data frames, named by kind: `key`, `genome`, `cell`, its `name`, and
#'   the first `line` to have it. Each has the number of lines that are `empty`.
#' @noRd
read_cells <- function(source, plan, cells = NULL, keep = list()) {
  if (!is.null(cells)) {
    plan$classes <- list(cells = list(database = "cells", cells = place_all(cells)))
    plan[c("wanted", "keep")] <- list("cells", place_all(keep))
  }
  part <- hits_part(source, plan, read_hits(source, plan))
  lapply(part$tables, function(table) {
    fill <- function(values, default) rep_len(values %||% default, length(table$gene))
    structure(empty = table$unclassed, new_table(
      key = table$gene, genome = fill(part$genomes[table$genome], ""), cell = table$class,
      name = fill(table$description, ""), line = table$line
    ))
  })
}

#' @inheritParams read_cells
#' @return List: the file's `path`, `title`, `notes`, `dropped` lines and `offers`; what
#'   it is `about`, and whether that `is_given` by the user; whether it `is_list`; the
#'   kinds that it has `offered`; and for the one `kind` that was asked for, or else the
#'   first, its `spelling`, `cells`, `denied` cells and `aliases`.
#' @noRd
read_term_source <- function(source) {
  settings <- source$settings
  plan <- term_plan(source)
  tables <- read_cells(source, plan)
  tables$category <- check_categories(source, tables$category)
  offered <- Filter(function(kind) any(holds_kind(tables[[kind]]$cell, plan, kind)),
                    intersect(c(names(term_kinds), names(tables)), names(tables)))
  kind <- intersect(settings$kind %||% offered, offered)[1]
  content <- if (!is.na(kind)) {
    further <- lapply(plan$further[[kind]], function(at) {
      read_cells(source, plan, classes_in(at))$cells
    })
    cells <- do.call(rbind, c(tables[kind], further, make.row.names = FALSE))
    if (isTRUE(plan$is_list)) cells <- split_keys(source, cells)
    if (kind == "GO") check_go_cells(source, cells)
    if (!kind %in% plan$named) cells$name <- ""
    is_term <- holds_kind(cells$cell, plan, kind)
    drop_count(source, "lines without a term", attr(tables[[kind]], "empty"))
    drop_count(source, "cells that hold something else", sum(!is_term))
    c(list(spelling = kind_spelling(plan, kind), cells = cells[is_term, ]),
      read_asides(source, plan, kind))
  }
  c(content, plan[c("title", "about")], guess = list(plan$guess), kind = kind,
    offered = list(offered), mget(c("path", "notes", "dropped"), source),
    offers = list(source$offers), is_list = isTRUE(plan$is_list),
    is_given = !is.null(settings$columns))
}

#' @param cells Character vector.
#' @inheritParams kind_spelling
#' @return Logical vector: which hold a term of that kind.
#' @noRd
holds_kind <- function(cells, plan, kind) {
  distinct <- unique(cells)
  cells %in% distinct[grepl(kind_spelling(plan, kind)[1], distinct, perl = TRUE)]
}

#' What a GAF has beside its terms
#' @inheritParams read_cells
#' @param kind String.
#' @return List: the `denied` cells, and a list of `aliases`, as from `read_cells()`.
#' @noRd
read_asides <- function(source, plan, kind) {
  list(
    denied = if (!is.null(plan$denied)) {
      read_cells(source, plan, plan$classes[[kind]]$cells, plan$denied)$cells
    },
    aliases = lapply(plan$aliases, function(cells) read_cells(source, plan, cells)$cells)
  )
}

#' Stop at an accession of GO that has lost or gained digits
#' @inheritParams read_cells
#' @param cells Data frame from `read_cells()`.
#' @return `NULL`.
#' @noRd
check_go_cells <- function(source, cells) {
  cells <- cells[!duplicated(cells$cell), ]
  bad <- pick_id(cells$cell, "\\b(GO:(?![0-9]{7}\\b)(?:[0-9]\\w*|$))")
  for (at in which(!is.na(bad))) {
    source$offers <- NULL
    fail_in(source, "{excerpt(bad[at])} is no term of GO, whose terms have seven digits.",
            cells$line[at])
  }
}

#' eggNOG-mapper 3 gives a COG where earlier versions gave its letters, and else `S`
#' @inheritParams check_go_cells
#' @return `cells`; or `NULL` if they hold COGs, which is an error if they were asked for.
#' @noRd
check_categories <- function(source, cells) {
  at <- grep("^(ar)?[CK]OG[0-9]{4}", cells$cell)
  at <- at[which.min(cells$line[at])]
  if (length(at) == 0) {
    return(cells)
  }
  if (identical(source$settings$kind, "category")) {
    fail_in(
      source, "it has COGs such as {excerpt(cells$cell[at])} where their categories should
               be, as eggNOG-mapper 3 writes them.", cells$line[at],
      hint = "Give that column as {.code term} in {.arg columns} for the COGs. Their
              categories are in NCBI's {.file cog-24.def.tab}."
    )
  }
}

#' A line of a list may give its terms to several genes or classes, or to none
#' @inheritParams check_go_cells
#' @return `cells`, with a row for each. A key that the user knows stays whole.
#' @noRd
split_keys <- function(source, cells) {
  is_absent <- cells$key %in% c("", "-", ".")
  drop_count(source, "terms without a gene or class", sum(is_absent))
  cells <- cells[!is_absent, ]
  known <- source$settings$known
  keys <- unique(grep("[,;/| ]", cells$key, value = TRUE, perl = TRUE))
  keys <- keys[!is_known(keys, known)]
  marks <- paste(Filter(function(mark) parts_names(keys, mark, known),
                        c(",;", "/", "|", " ")), collapse = "")
  if (!nzchar(marks)) {
    return(cells)
  }
  keys <- grep(any_of(marks), keys, value = TRUE, perl = TRUE)
  names <- c(split_cells(keys, marks), cells$key)[match(cells$key, c(keys, cells$key))]
  cells <- cells[rep(seq_along(names), lengths(names)), ]
  cells$key <- trimws(unlist(names))
  cells[nzchar(cells$key), ]
}

#' Whether some characters stand between names, and not within them
#'
#' Commas and semicolons do if what they part looks like names. Any other character must
#' part two names that the user knows.
#' @param keys Character vector.
#' @param marks String of characters.
#' @inheritParams is_known
#' @return Logical.
#' @noRd
parts_names <- function(keys, marks, known) {
  pieces <- split_cells(grep(any_of(marks), keys, value = TRUE, perl = TRUE), marks)
  names <- trimws(unlist(pieces))
  is_found <- is_known(names, known)
  if (marks != ",;") {
    return(anyDuplicated(rep(seq_along(pieces), lengths(pieces))[is_found]) > 0)
  }
  is_name <- grepl("^\\S*[0-9]\\S*$", names, perl = TRUE)
  length(names) > 0 && (any(is_found) || all(is_name))
}
