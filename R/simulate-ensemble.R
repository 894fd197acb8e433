#' Averages over many simulated genomes
#'
#' Estimates by simulation what a model gives on average, and how much its genomes vary.
#' An *ensemble* is a set of `nsim` replicates, in each of which one genome is grown and
#' recorded at the sizes `n`.
#'
#' The same seed gives the same replicates as in [simulate()][simulate.domainome_model],
#' but only their means and standard deviations are kept. So the memory needed does not
#' grow with the number of replicates.
#' @param model A model, such as [crp()], or a fit.
#' @param n Numeric vector: the genome sizes at which each replicate is recorded.
#' @param max_size Whole number: the largest class size (number of copies) in the
#'   `"spectrum"` table. The default is `max(n)`, reduced if necessary to 10,000 and to
#'   keep that table within 500,000 rows.
#' @param occurrence Logical: make the `"occurrence"` table? It is useful only with
#'   several sizes in `n`.
#' @inheritParams simulate.domainome_model
#' @param x A `domainome_ensemble`.
#' @param type String: which table to give; `"classes"`, `"spectrum"`, `"occurrence"` or
#'   `"score"`.
#' @param row.names,optional,... Not used.
#' @return A `domainome_ensemble`, with an [autoplot()][autoplot.domainome_ensemble]
#'   method. `as.data.frame()` gives one of its tables, each with the columns `mean`,
#'   `sd` (between replicates) and `se` (the standard error of the mean):
#' * `"classes"`: the number of classes (gene or domain families) at each `n`.
#' * `"spectrum"`: the number of classes with `size` copies, at each `n`.
#' * `"occurrence"`: the fraction of a replicate's recorded genomes that have a class,
#'   by the `rank` of that class. Classes are ranked within each replicate.
#' * `"score"`: the genome's log score at each `n`, for a model with a finite
#'   [class_pool()], where the log score is defined.
#' @examples
#' ensemble <- simulate_ensemble(crp(0.32, 50), n = 300:8000, nsim = 10, seed = 1)
#' ensemble
#' head(as.data.frame(ensemble, type = "occurrence"))
#' @export
simulate_ensemble <- function(model, n, nsim = 100, seed = NULL, max_size = NULL,
                              occurrence = length(n) > 1, method = "auto",
                              threads = getOption("domainome.threads", 2),
                              max_moves = getOption("domainome.max_moves", 1e11)) {
  model <- check_model(model)
  job <- new_job(model, n, nsim, seed, method, threads, max_moves = max_moves)
  n <- job$sizes[order(job$order)]
  max_size <- max_size %||% max(1, min(max(n), 1e4, 5e5 %/% length(n)))
  pool <- declared(model)$pool
  layout <- list(
    max_size = check_count(max_size), occurrence = check_flag(occurrence),
    # Scores are summed exactly, after rounding to 13 digits of their range.
    score_unit = 2^(ceiling(log2(sum(abs(pool$score %||% 0)) + 1e-290)) - 44)
  )
  cells <- length(n) * (max_size + 2)
  ranks <- if (occurrence) 2 * max(job$classes) else 0
  check_job(
    job, 32 * (cells + ranks) * (job$threads + 3),
    "Ask for fewer sizes, or lower max_size."
  )
  moments <- cpp_ensemble_moments(run_job(job, cpp_tally_ensemble, layout), job$nsim)

  table <- function(keys, at, unit = 1) {
    sd <- unit * moments$sd[at]
    data.frame(keys, mean = unit * moments$mean[at], sd = sd, se = sd / sqrt(nsim))
  }
  row <- (order(job$order) - 1) * (max_size + 2)
  size <- seq_len(max_size)
  rank <- seq_len(length(moments$mean) - cells)
  structure(
    list(
      model = model, nsim = job$nsim,
      classes = table(list(n = n), row + 1),
      spectrum = table(size_grid(n, size), rep(row, each = max_size) + 2 + size),
      occurrence = if (occurrence) table(list(rank = rank), cells + rank, 1 / length(n)),
      score = if (!is.null(pool)) table(list(n = n), row + 2, layout$score_unit)
    ),
    class = "domainome_ensemble"
  )
}

ensemble_tables <- c("classes", "spectrum", "occurrence", "score")

#' @rdname simulate_ensemble
#' @export
as.data.frame.domainome_ensemble <- function(
    x, row.names = NULL, # nolint: object_name_linter.
    optional = FALSE, type = "classes", ...) {
  table <- x[[check_choice(type, ensemble_tables)]]
  if (is.null(table)) {
    fail(c(
      "This ensemble has no {type} table.",
      i = if (type == "score") "Scores need a finite pool.",
      i = if (type == "occurrence") "Simulate with {.code occurrence = TRUE}."
    ))
  }
  table
}

#' @rdname simulate_ensemble
#' @export
print.domainome_ensemble <- function(x, ...) {
  sizes <- nrow(x$classes)
  say(
    paste(
      "<ensemble>", counted(x$nsim, "replicate"), "at",
      counted(sizes, "size")
    ),
    format(x$model), "Number of classes:"
  )
  shown <- unique(round(seq(1, sizes, length.out = 6)))
  print(x$classes[shown, ], row.names = FALSE, digits = 4)
  say(
    paste0(
      "Tables: ", toString(ensemble_tables[lengths(x[ensemble_tables]) > 0]),
      ". The spectrum goes up to size ", format_count(max(x$spectrum$size)), "."
    ),
    "Next: as.data.frame(x, type = ), autoplot(x, type = )"
  )
  invisible(x)
}
