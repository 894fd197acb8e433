# The output of SUPERFAMILY's ass3.pl, which names models and SCOP families.
# Superfamilies come from model.tab, whose first fields are a model and its own.

ass3_layout <- function() {
  hit_layout(
    protein = list(1, "name"), model = list(2, "position"), region = list(3, "region"),
    evalue = list(4, "number"), start = list(5, "position"), family = list(9, "name"),
    least = 9, absent = "-"
  )
}

#' @param source Environment from `open_source()`.
#' @return Logical.
#' @noRd
is_ass3 <- function(source) has_layout(source, ass3_layout())

#' @param source Environment from `open_source()`.
#' @return List of one `domainome`, named by its database.
#' @noRd
read_ass3 <- function(source) {
  hits <- read_hits(source, ass3_layout())
  drop_count(source, "proteins without a hit", sum(hits$model == "-"))
  hits <- lapply(hits, `[`, hits$model != "-")
  models <- source$settings$models(source$path)
  if (is.null(models)) {
    note(source, "Classes are SCOP families; give {.arg model_tab} for superfamilies.")
    drop_count(source, "domains without a family", sum(hits$family == "-"))
    return(list("SCOP family" = count_hits(hits$family[hits$family != "-"])))
  }
  note(source, "Models were mapped to superfamilies by {.file {models$path}}.")
  at <- match(hit_numbers(hits$model), models$model)
  for (row in which(is.na(at))) {
    fail_in(source, "model {excerpt(hits$model[row])} is not in {.file {models$path}}.",
            hits$line[row], 2)
  }
  list(SUPERFAMILY = count_hits(models$class[at], models$description[at]))
}

#' Find and read model.tab, once for all the files that share it
#' @param model_tab String: its path; or `NULL` to look beside each file.
#' @return Function of a file's path, giving a list of `path`, `model`, `class`
#'   and `description`, or `NULL`.
#' @noRd
model_finder <- function(model_tab) {
  known <- NULL
  function(path) {
    path <- model_tab %||% file.path(dirname(path), "model.tab")
    if (!file.exists(path)) {
      return(NULL)
    }
    if (!identical(known$path, path)) {
      table <- read_hits(open_source(path, list()), hit_layout(
        model = list(1, "position"), class = list(2, "name"),
        description = list(5, "any"), least = 2
      ))
      table$model <- hit_numbers(table$model)
      known <<- c(table, path = path)
    }
    known
  }
}
