#' A report that answers every question, in one call
#'
#' Reads a table, finds its tree and its terms, fits what can be fitted, and writes a page
#' with the findings and the cautions. From a shell:
#' `Rscript -e 'domainome::write_report("Results_Dec01")'`.
#'
#' Each question is asked if the inputs allow it:
#'
#' | With | The report adds |
#' |---|---|
#' | one genome | how many classes a genome of its size should have |
#' | two | the core, shared classes, and a heat map |
#' | three | the classes that are unusual in a genome |
#' | four, and some classes of one genome | the growth curve |
#' | eight | the classes that come and go together, as modules |
#' | a tree | ancestors, rapid changes, genome duplications and the genomes' quality |
#' | terms | what the changed classes do |
#' | traits | the classes that go with each |
#'
#' A question that fails gives a warning and is named on the page, and the others are
#' still answered. But a file that you name and that cannot be read is an error, before
#' anything is fitted or written. Progress is shown, under `Rscript` too, with an estimate
#' of the time for a large table.
#'
#' @section The page:
#' `index.html` is one file that needs no network. It holds every row of every table. Any
#' family, gene, term, branch, genome or module can be searched for, and has an address of
#' its own, such as `index.html#gene=recA`. Tables can be searched, sorted and downloaded,
#' and explain their columns. A printed table has the rows that are on show, and at least
#' 25. The page needs a browser of 2023 or later.
#'
#' It speaks of domain families if the classes have the accessions of a database of
#' domains, of genes if the table has only 0 and 1, and otherwise of gene families.
#'
#' Changes are tested against what is usual in the table, and those that also exceed the
#' class's own speed are marked; see [rapid_changes()].
#'
#' @section Presence and absence:
#' A table of 0 and 1, such as Panaroo's, or a history of presence, is reported as a
#' pangenome. The page starts with the core, shell and cloud, and with whether the
#' pangenome is open, both from [fit_pangenome()]. With under four different genomes it
#' only counts the classes that are in all of them. Whatever needs copies is left out:
#' [fit_model()], surplus, genome duplications, expansions and contractions. The TSV files
#' keep their columns for those, with zeros. Each class is tested for a rapid change at
#' its most surprising branch only. Unusual classes are not sought in a table of over ten
#' million cells.
#'
#' @section Shared classes:
#' They are listed for up to 12 genomes. If a trait or a column of text in the metadata
#' puts the genomes into 2 to 12 groups, of two or more on average, the first such column
#' is used instead, for any number of genomes. With a tree, each class is also given the
#' smallest clade that holds it.
#'
#' @section What is found by itself:
#' In a folder `x`:
#' * OrthoFinder's rooted species tree, or else the one Newick or Nexus file.
#' * The files of terms that [read_terms()] knows, and an ontology as one `.obo` file.
#'   GO's terms otherwise get their names and ancestors from the package GO.db, if it is
#'   installed.
#' * Tables called `traits` or `phenotypes`, also after a prefix such as `host_`;
#'   `quality_report`, `genomeInfo`, `completeness` or `checkm`; and `duplications`.
#'
#' Genes come from `x`, if its files name them.
#'
#' @section What is written:
#' * `index.html`.
#' * Every table as TSV, with estimates to six digits. An apostrophe goes before
#'   text that a spreadsheet would run or shorten, such as `=1+1`, `562.10` or `1E5`.
#'   The text is UTF-8 and the decimal mark a point, whatever R's settings.
#' * Every figure as PDF and PNG, and the tree with its numbers as `tree.nex`.
#' * `report.R`, the code that was run; `history.rds`, the fit on the tree; and
#'   `inputs.rds`, with the traits, the duplications, and any input that was not a path.
#'
#' @section Writing into a folder again:
#' `path` must be new, empty but for hidden files, or an earlier report. Once the new
#' files are ready they replace that report's, whose checksums are in the hidden file
#' `.domainome-report`. No other file is replaced or deleted.
#' * A file that you added, edited or gave as an input stays as it is. If the report needs
#'   its name, the report's file gets a number, as in `terms-2.tsv`, with a warning.
#' * The earlier files are moved to the subfolder `earlier-report` if they have no
#'   checksums, as in a report of version 0.3.0. They are also moved there if a question
#'   failed and the new report lacks some of them.
#' * If `path` can no longer be written when the report is ready, the report goes to a new
#'   folder, which a warning names.
#' @param x A `domainome`; a fit from [fit_history()] or [fit_tree()]; or a character
#'   vector of paths for [read_domainome()].
#' @param tree A `phylo`, a string for [read_tree()], or `NULL`.
#' @param path String: the folder to write.
#' @param terms A data frame with `class` and `term`; a string that names a column of the
#'   classes' metadata; a character vector of paths for [read_terms()]; or `NULL`.
#' @param ... Arguments of [read_domainome()]. Those after it must be named.
#' @param genes A data frame from [read_genes()], a character vector of paths for it, or
#'   `NULL`.
#' @param ontology String or `NULL`: as in [read_terms()], for terms that are read.
#' @param labels String or `NULL`: the column of the genomes' metadata that names the tips
#'   in the figures.
#' @param traits The genomes' traits: the path of a table, a data frame, or the names of
#'   columns of metadata, as in [compare_groups()]. If a trait has 3 to 8 groups, each
#'   group of five genomes or more is also tested against the rest.
#' @param completeness How complete the genomes are, as in [fit_history()]: for example,
#'   the path of CheckM's table. The history and the core then allow for drafts.
#' @param duplications Genome duplications for the history to allow for: a list of
#'   [genome_duplication()], or the path of a table with a row for each. Its column `tips`
#'   names the genomes below the event, with commas between them. It may also have the
#'   columns `name`, `copies`, `retention` and `at`.
#' @return The page's path, invisibly. Its attribute `unanswered` has the questions that
#'   failed.
#' @seealso `vignette("report")`, `vignette("pangenomes")`
#' @examples
#' \donttest{
#' group <- c("Eco", "Sty", "Ype", "Buc", "Vch")
#' tree <- ape::keep.tip(prokaryote_tree, group)
#' write_report(cogs[group, 1:300], tree, tempfile())
#' }
#' @export
write_report <- function(x, tree = NULL, path = "domainome-report", terms = NULL, ...,
                         genes = NULL, ontology = NULL, labels = NULL, traits = NULL,
                         completeness = NULL, duplications = NULL) {
  if (missing(x)) x <- NULL
  inputs <- list(
    x = x, tree = tree, terms = terms, genes = genes, ontology = ontology,
    traits = traits, completeness = completeness, duplications = duplications,
    reading = list(...)
  )
  local_portable_text()
  # A report is long, and often run by a script, so it shows its progress there too.
  withr::local_options(domainome.progress = getOption("domainome.progress", TRUE))
  check_report_inputs(inputs)
  check_report_folder(path)
  run <- new_run(withr::local_tempdir(), path, labels)
  take_inputs(run, inputs)
  ask_questions(run)
  page <- publish_report(run, unlist(Filter(is.character, inputs)))
  failed <- length(run$unanswered)
  inform(c(
    v = if (failed == 0) "The report is in {.file {page}}.",
    "!" = if (failed > 0) {
      "The report is in {.file {page}}, with {counted(failed, 'question')} unanswered."
    }
  ))
  invisible(structure(page, unanswered = run$unanswered))
}

#' @param inputs List: the arguments of `write_report()`.
#' @return `NULL`.
#' @noRd
check_report_inputs <- function(inputs) {
  kinds <- list(
    x = c("domainome", "domainome_tree_fit"), tree = c("phylo", "NULL"),
    terms = c("data.frame", "NULL"), genes = c("data.frame", "NULL"), ontology = "NULL"
  )
  wanted <- c(
    x = "a table, a fit on a tree, or paths", tree = "a tree or its path",
    terms = "a data frame, a column's name, or paths", genes = "a data frame or paths",
    ontology = "a path or \"GO.db\""
  )
  for (name in names(kinds)) {
    value <- inputs[[name]]
    is_path <- is.character(value) && length(value) > 0 && !anyNA(value)
    if (!is_path && !inherits(value, kinds[[name]])) {
      fail(paste0("{.arg {name}} must be ", wanted[[name]], ", not {describe(value)}."))
    }
  }
  check_report_pairs(inputs)
  check_report_paths(inputs)
}

#' Find a mistyped path before the table is read, which may take minutes
#' @inheritParams check_report_inputs
#' @return `NULL`.
#' @noRd
check_report_paths <- function(inputs) {
  # One string as `terms` may name a column of that table.
  paths <- list(
    tree = inputs$tree, genes = inputs$genes,
    terms = if (length(inputs$terms) > 1) inputs$terms,
    ontology = setdiff(inputs$ontology, "GO.db")
  )
  for (name in names(Filter(is.character, paths))) {
    absent <- substr(paths[[name]][!file.exists(paths[[name]])], 1, 200)
    if (length(absent) > 0) fail("For {.arg {name}}, there is no file {.file {absent}}.")
  }
}

#' @inheritParams check_report_inputs
#' @return `NULL`.
#' @noRd
check_report_pairs <- function(inputs) {
  for (name in names(Filter(length, inputs[c("tree", "completeness", "duplications")]))) {
    if (inherits(inputs$x, "domainome_tree_fit")) {
      fail("A fit has its own {name}, so {.arg {name}} must be left out.")
    }
  }
  if (!is.character(inputs$x) && length(inputs$reading) > 0) {
    fail("{.arg ...} is for reading {.arg x}, which is not a path here.")
  }
  if (is.data.frame(inputs$terms) && !is.null(inputs$ontology)) {
    fail("{.arg ontology} is for reading {.arg terms}, which is not a path here.")
  }
  columns <- list(terms = c("class", "term"), genes = c("class", "genome", "gene"))
  for (name in names(Filter(is.data.frame, inputs[names(columns)]))) {
    if (!all(columns[[name]] %in% names(inputs[[name]]))) {
      fail("{.arg {name}} must have the columns {.field {columns[[name]]}}.")
    }
  }
}
