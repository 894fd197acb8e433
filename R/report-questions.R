# The questions of a report, in the order of its page, and those that need no tree.

#' @param title String.
#' @param answer String: the name of a function of the run, whose value is as in `ask()`.
#' @param needs Character vector: values that the run must have.
#' @param genomes Number of genomes that it takes.
#' @param suits Function of the table: is the question worth asking of it? By default
#'   it is, unless all genomes have the same classes and no copies to differ in.
#' @return List: `title`, `answer`, and `is_possible`, a function of the run's values.
#' @noRd
new_question <- function(title, answer, needs = character(), genomes = 1,
                         suits = function(x) has_copies(x) || varies(x)) {
  list(
    title = title, answer = function(run) get(answer)(run),
    is_possible = function(values) {
      held <- mget(needs, values, ifnotfound = list(NULL))
      all(vapply(held, NROW, 1L) > 0) && nrow(values$x) >= genomes && suits(values$x)
    }
  )
}

report_questions <- list(
  new_question("What does the table hold?", "answer_presence", suits = is_binary),
  new_question("What is the core?", "answer_core", genomes = 2, suits = is_binary),
  new_question("Is the pangenome open?", "answer_openness", "pangenome",
               suits = is_binary),
  new_question("Which genome has which classes?", "answer_profiles", suits = varies),
  new_question("Which classes go with a trait?", "answer_traits", "traits"),
  new_question("What changed along the tree?", "answer_history", "tree"),
  new_question("Which classes changed rapidly?", "answer_rapid", "history"),
  new_question("What do the changed classes do?", "answer_terms", c("history", "terms")),
  new_question("What happened on each branch?", "answer_branches", "history"),
  new_question("Which classes are fast everywhere?", "answer_rates", "history"),
  new_question("Which classes differ most?", "answer_top_classes", genomes = 2,
               suits = has_copies),
  new_question("What is the core?", "answer_core", genomes = 2, suits = has_copies),
  new_question("Do new genomes keep bringing new classes?", "answer_openness",
               "pangenome", suits = has_copies),
  new_question("Which classes are shared, and which belong to one lineage?",
               "answer_shared", genomes = 2),
  new_question("Which classes come and go together?", "answer_links",
               genomes = link_settings$least_genomes),
  new_question("Was a genome duplicated?", "answer_duplications", "history", 3,
               has_copies),
  new_question("Are the genomes complete?", "answer_quality", "history", 3, has_copies),
  new_question("Are the genomes complete?", "answer_completeness", "history", 3, varies),
  new_question("Does the history fit the table?", "answer_check", "history"),
  new_question("Which named classes are unusual?", "answer_unusual", genomes = 3),
  new_question("What do the unusual classes do?", "answer_set", c("unusual", "terms")),
  new_question("How many classes should a genome have?", "answer_classes",
               suits = has_copies),
  new_question("Every class", "answer_families", suits = function(x) TRUE)
)

#' @param x A `domainome`.
#' @return Logical: is it a table of counts, and not of presence and absence?
#' @noRd
has_copies <- function(x) !is_binary(x)

#' @inheritParams has_copies
#' @return Logical: is it of presence and absence, with genomes that are not all alike?
#' @noRd
varies <- function(x) is_binary(x) && !all(diff(x$counts@p) %in% c(0, nrow(x)))

# The false-discovery rate of all that a report calls significant.
report_level <- 0.05

# The largest table of presence and absence whose cells are tested one by one.
most_unusual_cells <- 1e7

#' @inheritParams run_code
#' @return List, as in `ask()`.
#' @noRd
answer_classes <- function(run) {
  fit <- run_code(run, quote(fit <- fit_model(x)))
  estimates <- run_code(run, quote(estimates <- tidy(fit, conf.int = TRUE)))
  save_table(run, "model", "The parameters for the number of classes.", estimates)
  genomes <- run$values$genomes
  least <- min(Matrix::colSums(run$values$x$counts))
  values <- paste(estimates$term, "=", signif(estimates$estimate, 3), collapse = " and ")
  list(
    findings = paste0(
      "A genome has ", spanned(genomes$n), " copies in ", spanned(genomes$classes),
      " classes. A model in which genomes grow by duplication and by new classes (",
      values, ") predicts each genome's number of classes with a typical error of ",
      format_share(glance(fit)$classes_error), " (root mean square)."
    ),
    cautions = if (least > 1) {
      paste0(
        "No class has fewer than ", counted(least, "copy", "copies"), " in all. If the ",
        "rarer ones were left out, the fit of the number of classes is biased."
      )
    },
    methods = "The Chinese restaurant process (Angelini et al. 2010) was fitted to each
      genome's distribution of class sizes by maximum likelihood.",
    content = list(
      save_figure(
        run, "classes", "Classes against copies, with the fitted model.",
        quote(plot_classes(fit, simulate(fit, seed = 1)))
      ),
      page_table("genomes"), page_table("model")
    )
  )
}

#' @inherit answer_classes
#' @noRd
answer_unusual <- function(run) {
  if (is_binary(run$values$x) && prod(dim(run$values$x)) > most_unusual_cells) {
    return(list(findings = "Unusual presences and absences were not sought, as that is
      slow for a table this large. To list them, call
      unusual_classes(fit_classes(x), level = 0.05)."))
  }
  run_code(run, quote(laws <- fit_classes(x)))
  unusual <- run_code(
    run, bquote(unusual <- unusual_classes(laws, level = .(report_level)))
  )
  words <- unusual_words[[if (is_binary(run$values$x)) "presence" else "counts"]]
  save_table(run, "unusual-classes", words$about, unusual)
  methods <- paste(words$model, "with its parameters shrunk toward those of all classes.")
  if (nrow(unusual) == 0) {
    none <- paste("No", words$one, "unusual for its genome's size.")
    return(list(findings = none, methods = methods))
  }
  first <- unusual[1, ]
  list(
    findings = paste0(
      counted(nrow(unusual), words$one, words$many), " unusual for the genome's size. ",
      "The clearest is ", described_classes(run, first$class), " in ",
      mention("genome", first$genome), ", ", words$cell(first), "."
    ),
    methods = methods,
    content = list(
      save_figure(
        run, "unusual-classes", "The most unusual classes, against genome size.",
        quote(plot_class(laws, utils::head(unique(unusual$class), 4))), c(7, 6)
      ),
      page_table("unusual-classes")
    )
  )
}

# What `answer_unusual()` says of each kind of table. `cell` describes one of its rows.
unusual_words <- list(
  counts = list(
    about = "Counts that a genome's size does not explain.",
    model = "Each class's count was modelled against genome size by a hurdle negative
      binomial distribution,",
    one = "count is", many = "counts are",
    cell = function(row) {
      paste("with", counted(row$observed, "copy", "copies"), "against an expected",
            signif(row$expected, 2))
    }
  ),
  presence = list(
    about = "Presences and absences that a genome's size does not explain.",
    model = "Each class's presence was modelled against genome size by logistic
      regression,",
    one = "presence or absence is", many = "presences or absences are",
    cell = function(row) if (row$observed > 0) "which has it" else "which lacks it"
  )
)
