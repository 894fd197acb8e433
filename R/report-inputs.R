# From the arguments of `write_report()` to its values `x`, `tree`, `genes` and `terms`.
# `report-genome-inputs.R` has what is known of the genomes.

#' @inheritParams run_code
#' @inheritParams check_report_inputs
#' @return `NULL`.
#' @noRd
take_inputs <- function(run, inputs) {
  folder <- if (rlang::is_string(inputs$x) && dir.exists(inputs$x)) inputs$x
  inputs$reading$pattern <- inputs$reading$pattern %||% counts_pattern(inputs, folder)
  ask(run, "What is in the table?", take_table(run, inputs), needed = TRUE)
  if (!is.null(run$labels)) {
    labels <- run$labels
    check_choice(labels, names(run$values$x$genomes))
  }
  # What the user named must be read. What was found in the folder may fail.
  is_named <- function(...) any(vapply(inputs[c(...)], is.character, NA))
  ask(run, "What is the tree?", take_tree(run, inputs, folder), is_named("tree"))
  for (name in names(genome_inputs)) {
    ask(run, genome_inputs[[name]]$title, take_genome_input(run, name, inputs, folder),
        !is.null(inputs[[name]]))
  }
  ask(run, "What are the genes?", take_genes(run, inputs), is_named("genes"))
  ask(run, "Which genes are behind the counts?", save_genes(run))
  ask(
    run, "Which terms do the classes have?", take_terms(run, inputs, folder),
    is_named("terms", "ontology")
  )
}

#' @inheritParams take_inputs
#' @return List, as in `ask()`.
#' @noRd
take_table <- function(run, inputs) {
  if (is.character(inputs$x)) {
    code <- bquote(x <- read_domainome(.(inputs$x), ..(inputs$reading)), splice = TRUE)
    # The report suits itself to a table without copies, and says so.
    suppressWarnings(run_code(run, code), "domainome_no_copies")
  } else if (inherits(inputs$x, "domainome")) {
    take_object(run, "x", inputs$x)
  } else {
    take_object(run, "history", inputs$x)
    run_code(run, quote(x <- history$data))
    run_code(run, quote(tree <- history$tree))
  }
  if (is.character(inputs$x)) run$name <- basename(normalizePath(inputs$x[1]))
  genomes <- run_code(run, quote(genomes <- genome_summary(x)))
  about <- if (is_binary(run$values$x)) "classes." else "copies and classes."
  save_table(run, "genomes", paste("Each genome's", about), genomes)
  list(methods = paste0(
    "The table of ", counted(ncol(run$values$x), "class", "classes"),
    " in ", counted(nrow(genomes), "genome"), " was analysed with the R package ",
    "domainome ", getNamespaceVersion("domainome"), "."
  ))
}

#' @inheritParams take_inputs
#' @param folder String or `NULL`: `x`, if it is a folder.
#' @return List, as in `ask()`.
#' @noRd
take_tree <- function(run, inputs, folder) {
  tree <- inputs$tree
  if (is.null(tree) && rlang::is_string(inputs$x)) tree <- found_tree(inputs$x, folder)
  if (is.character(tree)) {
    run_code(run, bquote(tree <- read_tree(.(tree))))
    inform("The tree is {.file {tree}}.")
    run$tree_file <- basename(tree)
  } else if (!is.null(tree)) {
    take_object(run, "tree", tree)
  }
  list(cautions = if (is.null(run$values$tree) && nrow(run$values$x) > 1) {
    "There is no tree, so nothing is said of what changed along it: give one as `tree`."
  })
}

#' @param path String: `x`.
#' @inheritParams take_tree
#' @return String or `NULL`: the path of the tree that goes with it.
#' @noRd
found_tree <- function(path, folder) {
  runs <- if (is.null(folder)) dirname(dirname(path)) else c(path, dirname(path))
  results <- c(path, list.files(folder %||% character(), "^Results_", full.names = TRUE))
  is_part <- grepl("Orthogroups$", basename(normalizePath(folder %||% dirname(path))))
  homes <- c(file.path(c(results, if (is_part) runs), "Species_Tree"), folder)
  rooted <- file.path(rep(homes, each = 2), orthofinder_trees)
  loose <- list.files(
    folder %||% character(), paste0(tree_endings, archive_ending), full.names = TRUE,
    ignore.case = TRUE
  )
  trees <- Find(file.exists, rooted) %||% loose
  if (length(trees) > 1) fail("Give one of {.file {trees}} as {.arg tree}.")
  if (length(trees) == 1) trees
}

#' @inheritParams take_inputs
#' @return List, as in `ask()`.
#' @noRd
take_genes <- function(run, inputs) {
  if (is.data.frame(inputs$genes)) {
    take_object(run, "genes", inputs$genes)
  } else if (is.character(inputs$genes)) {
    run_code(run, bquote(genes <- read_genes(.(inputs$genes))))
  } else if (is.character(inputs$x)) {
    code <- bquote(genes <- read_genes(.(inputs$x), ..(inputs$reading)), splice = TRUE)
    # The same files have just been read, with the same remarks.
    tryCatch(
      suppressWarnings(suppressMessages(run_code(run, code))),
      domainome_error = function(error) {
        inform("No genes are shown without {.arg genes}. {error$message[1]}")
      }
    )
  }
  list()
}

#' @inheritParams take_inputs
#' @return List, as in `ask()`.
#' @noRd
save_genes <- function(run) {
  genes <- run$values$genes
  if (!is.null(genes)) {
    if (!any(genes$class %in% colnames(run$values$x))) {
      run$values$genes <- NULL
      fail("None of the classes of {.arg genes} is in the table.")
    }
    save_table(run, "genes", "The genes of each class and genome.", genes)
  }
  list()
}

#' @inheritParams take_tree
#' @return List, as in `ask()`.
#' @noRd
take_terms <- function(run, inputs, folder) {
  terms <- inputs$terms %||% if (!is.null(folder)) term_files(folder)
  if (is.data.frame(terms)) {
    save_table(run, "terms", "The terms of each class.", take_object(run, "terms", terms))
  } else if (rlang::is_string(terms, names(run$values$x$classes))) {
    if (!is.null(inputs$ontology)) caution("{.arg ontology} is only for files of terms.")
    run_code(run, bquote(terms <- .(terms)))
  } else if (length(terms) > 0) {
    return(read_report_terms(run, terms, inputs$ontology, folder))
  } else if (!is.null(inputs$ontology)) {
    caution("{.arg ontology} is not used, since there are no {.arg terms}.")
  }
  list()
}

#' @inheritParams take_tree
#' @param paths Character vector: files of terms.
#' @param ontology String or `NULL`: the user's.
#' @return List, as in `ask()`.
#' @noRd
read_report_terms <- function(run, paths, ontology, folder) {
  files <- list.files(
    folder %||% character(), paste0("\\.obo", archive_ending), full.names = TRUE
  )
  ontology <- ontology %||% if (length(files) == 1) files
  read <- function(ontology) {
    given <- list(
      genes = if (!is.null(run$values$genes)) quote(genes), ontology = ontology
    )
    bquote(terms <- read_terms(.(paths), ..(Filter(length, given))), splice = TRUE)
  }
  if (is.null(ontology) && rlang::is_installed("GO.db")) {
    bare <- suppressWarnings(suppressMessages(eval(read(NULL), run$values)))
    if (mean(startsWith(bare$term, "GO:")) > 0.5) ontology <- "GO.db"
  }
  how <- NULL
  terms <- withCallingHandlers(
    run_code(run, read(ontology)), domainome_terms_read = function(read) how <<- read
  )
  save_table(run, "terms", "The terms of each class.", terms)
  list(methods = terms_source_methods(paths, how))
}

#' @inheritParams read_report_terms
#' @param how List: the `ontology`'s title, whether the files were `by_genes`, and the
#'   `share` of them that a term needs.
#' @return String of prose.
#' @noRd
terms_source_methods <- function(paths, how) {
  paste0(
    "Terms were read from ", listed(verbatim(basename(paths)), 3),
    if (!is.null(how$ontology)) {
      paste0(", and extended to their ancestors in the ontology ", verbatim(how$ontology))
    }, ".",
    if (how$by_genes) {
      paste0(
        " A class was given a term if at least ", format_share(how$share), " of its ",
        "annotated members had it, and at least ", format_share(how$share / 5),
        " of all its members in the annotated genomes."
      )
    }
  )
}
