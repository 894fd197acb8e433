# From the arguments of `write_report()` to its values `x`, `tree`, `genes` and `terms`.

#' @inheritParams run_code
#' @inheritParams check_report_inputs
#' @return `NULL`.
#' @noRd
take_inputs <- function(run, inputs) {
  folder <- if (rlang::is_string(inputs$x) && dir.exists(inputs$x)) inputs$x
  ask(run, "What is in the table?", take_table(run, inputs), needed = TRUE)
  if (!is.null(run$labels)) {
    labels <- run$labels
    check_choice(labels, names(run$values$x$genomes))
  }
  # What the user named must be read. What was found in the folder may fail.
  is_named <- function(...) any(vapply(inputs[c(...)], is.character, NA))
  ask(run, "What is the tree?", take_tree(run, inputs, folder), is_named("tree"))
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
    "The table of ", counted(ncol(run$values$x), "gene or domain family (class)",
                             "gene or domain families (classes)"),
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
  ending <- "\\.(nwk|newick|tre|tree|treefile|nex|nexus)"
  loose <- list.files(
    folder %||% character(), paste0(ending, archive_ending), full.names = TRUE,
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
    take_object(run, "terms", terms)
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
  terms <- run_code(run, read(ontology))
  save_table(run, "terms", "The terms of each class.", terms)
  list()
}
