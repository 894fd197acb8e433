# What a report is told of the genomes: their traits, completeness and duplications.

#' @inheritParams take_tree
#' @param name String: one of `genome_inputs`.
#' @return List, as in `ask()`.
#' @noRd
take_genome_input <- function(run, name, inputs, folder) {
  given <- inputs[[name]]
  if (is.null(given) && !is.null(folder)) {
    files <- list.files(folder)
    given <- file.path(folder, files[is_side_file(files, name)])
    if (length(given) > 1) fail("Give one of {.file {given}} as {.arg {name}}.")
  }
  if (length(given) > 0) {
    genome_inputs[[name]]$take(run, given)
    if (rlang::is_string(given) && file.exists(given)) {
      inform("Took the {name} from {.file {given}}.")
    }
  }
  list()
}

#' @inheritParams run_code
#' @param given Any object: the user's argument, or the path that was found.
#' @return Its value in the run.
#' @noRd
take_traits <- function(run, given) {
  traits <- table_values(given, run$values$x, "traits")
  run$traits <- names(traits)
  # A class that marks one group of several is found best against all the others.
  alone <- Map(function(values, name) {
    sizes <- if (!is.numeric(values)) table(values)
    groups <- if (length(sizes) %in% 3:8) names(sizes)[sizes >= 5]
    rlang::set_names(
      lapply(groups, function(group) ifelse(values == group, "yes", "no")),
      sprintf("%s: %s", name, groups)
    )
  }, traits, names(traits))
  columns <- c(list(genome = rownames(run$values$x)), traits, do.call(c, unname(alone)))
  take_object(run, "traits", list2DF(columns))
}

#' @inheritParams take_traits
#' @inherit take_traits return
#' @noRd
take_completeness <- function(run, given) {
  # Its remarks come again when it is used.
  suppressMessages(resolve_completeness(given, run$values$x))
  if (rlang::is_string(given)) {
    run_code(run, bquote(completeness <- .(given)))
  } else {
    take_object(run, "completeness", given)
  }
}

#' @inheritParams take_traits
#' @inherit take_traits return
#' @noRd
take_duplications <- function(run, given) {
  if (is.null(run$values$tree)) fail("{.arg duplications} need a {.arg tree}.")
  if (rlang::is_string(given)) given <- read_duplications(given)
  if (inherits(given, "domainome_duplication")) given <- list(given)
  if (!is.list(given) || !all(vapply(given, inherits, NA, "domainome_duplication"))) {
    fail("{.arg duplications} must be a list of {.fn genome_duplication} or a path, not
          {describe(given)}.")
  }
  take_object(run, "duplications", given)
}

genome_inputs <- list(
  traits = list(title = "What are the traits?", take = take_traits),
  completeness = list(title = "How complete are the genomes?", take = take_completeness),
  duplications = list(title = "Which genomes were duplicated?", take = take_duplications)
)

#' @inheritParams run_code
#' @param names Character vector: values that the run may have.
#' @return List of symbols, named alike: arguments for those that it has.
#' @noRd
given_values <- function(run, names) {
  lapply(rlang::set_names(intersect(names, names(run$values))), as.name)
}

#' Keep a table about the genomes out of the counts, whatever its name
#' @inheritParams take_tree
#' @return String: a `pattern` for `read_domainome()`; or `NULL` if none is needed.
#' @noRd
counts_pattern <- function(inputs, folder) {
  paths <- unlist(Filter(rlang::is_string, inputs[names(genome_inputs)]))
  if (is.null(folder) || length(paths) == 0) {
    return(NULL)
  }
  files <- suppressMessages(folder_files(folder, NULL, FALSE, FALSE))
  wanted <- files$path[files$is_wanted]
  is_given <- normalizePath(wanted) %in% normalizePath(paths, mustWork = FALSE)
  if (any(is_given)) {
    names <- gsub("([][{}()+*^$|\\\\?.])", "\\\\\\1", basename(wanted[!is_given]))
    paste0("^(", paste(names, collapse = "|"), ")$")
  }
}
