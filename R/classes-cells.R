# Genomes' counts, set against the laws of a fit's classes.

#' Line genomes up with a fit
#' @param fit A `domainome_classes`.
#' @param newdata Any object; `NULL` for the fitted genomes.
#' @param completeness As in `unusual_classes()`.
#' @return List: `x`, a `domainome` with the fit's classes and then any new ones;
#'   each genome's `completeness`; its `z`; and `own`, its row in the fit or `NA`.
#' @noRd
judged_genomes <- function(fit, newdata, completeness = NULL) {
  x <- if (is.null(newdata)) fit$data else check_genomes(newdata)
  shares <- rlang::set_names(resolve_completeness(completeness, x), rownames(x))
  own <- seq_len(nrow(x))
  if (!is.null(newdata)) {
    if (sum(x$counts@x) == 0) fail("{.arg newdata} has no domains.")
    x <- align_classes(without_empty(x), fit$data)
    own <- fitted_rows(x, fit$data)
    shares <- shares[rownames(x)]
    check_like_fit(x, fit)
  }
  n <- genome_sizes(x) / unname(shares)
  if (!is.null(newdata)) caution_sizes(fit, n, rownames(x))
  list(x = x, completeness = unname(shares), z = log(n / fit$n0), own = own)
}

#' @param x,fitted `domainome`s.
#' @return `x` with the classes of `fitted`, then those of its own that it holds.
#' @noRd
align_classes <- function(x, fitted) {
  rbind(fitted[integer(), ], x[, diff(x$counts@p) > 0], deparse.level = 0) |>
    replace("genomes", list(x$genomes))
}

#' Which genomes were fitted: those with the name and the counts of one that was
#' @param x A `domainome` from `align_classes()`.
#' @param fitted A `domainome`.
#' @return Integer vector of rows of `fitted`, or `NA`.
#' @noRd
fitted_rows <- function(x, fitted) {
  own <- match(rownames(x), rownames(fitted))
  named <- which(!is.na(own))
  gaps <- x$counts[named, seq_len(ncol(fitted)), drop = FALSE] -
    fitted$counts[own[named], , drop = FALSE]
  replace(own, named[Matrix::rowSums(abs(gaps)) > 0], NA)
}

#' Refuse, or warn of, genomes that were annotated unlike the fit's
#' @param x A `domainome` from `align_classes()`.
#' @param fit A `domainome_classes`.
#' @return `NULL`.
#' @noRd
check_like_fit <- function(x, fit) {
  if (fit$binary && max(x$counts@x) > 1) {
    fail("The fit saw only 0 and 1, so it cannot judge the copies in {.arg newdata}.")
  }
  held <- sign(x$counts)
  known <- Matrix::rowSums(held[, seq_len(ncol(fit$data)), drop = FALSE])
  strangers <- rownames(x)[known < Matrix::rowSums(held) / 2]
  if (length(strangers) > 0) {
    caution(c(
      "The fit knows under half of the class names of {.val {strangers}}.",
      i = "Were they annotated with another database? The fit's names are like
           {.val {colnames(fit$data)[1]}}, and the new ones like
           {.val {colnames(x)[ncol(x)]}}."
    ), class = "domainome_new_names")
  }
}

#' Warn of sizes beyond the fitted ones by more than half as much again
#' @param fit A `domainome_classes`.
#' @param n Numeric vector of sizes.
#' @param names Character vector: what to call each.
#' @return `NULL`.
#' @noRd
caution_sizes <- function(fit, n, names = paste("n =", format_count(n))) {
  fitted <- range(genome_sizes(fit$data))
  far <- unique(names[n < fitted[1] / 1.5 | n > fitted[2] * 1.5])
  if (length(far) > 0) {
    caution(
      "{.val {far}} {?lies/lie} far outside the fitted sizes, of
       {format_count(fitted[1])} to {format_count(fitted[2])} domains, so the
       predictions are extrapolated.",
      class = "domainome_extrapolation"
    )
  }
}

#' Judge genomes a block at a time, so that no dense table is ever whole
#' @param fit A `domainome_classes`.
#' @param judged List from `judged_genomes()`.
#' @param digest Function of a data frame from `judge_block()`.
#' @param threads Number.
#' @param cells Number: about how many cells go in a block.
#' @return List of the values of `digest`.
#' @noRd
map_cells <- function(fit, judged, digest, threads = getOption("domainome.threads", 2),
                      cells = 1e6) {
  rows <- seq_len(nrow(judged$x))
  blocks <- split(rows, ceiling(rows / ceiling(cells / ncol(judged$x))))
  if (length(blocks) == 1) {
    return(list(digest(judge_block(fit, judged, rows, threads = threads))))
  }
  with_progress("Judging genomes", function(advance) {
    lapply(unname(blocks), function(block) {
      withr::defer(advance(1 / length(blocks)))
      digest(judge_block(fit, judged, block, threads = threads))
    })
  })
}

#' @param rows Integer vector: the genomes of one block.
#' @param classes Integer vector of classes; new ones come last.
#' @inheritParams map_cells
#' @return Data frame with a row for each class within each genome: the positions
#'   `genome` and `class`; `observed` and `expected`; the chances of a count
#'   `below` the observed, `at` it and `above` it; that of `any` copy; and whether
#'   the class is `unseen` in the fit's other genomes.
#' @noRd
judge_block <- function(fit, judged, rows, classes = seq_len(ncol(judged$x)),
                        threads = getOption("domainome.threads", 2)) {
  counts <- judged$x$counts[rows, classes, drop = FALSE]
  own <- judged$own[rows]
  known <- classes[classes <= ncol(fit$data)]
  fitted <- list(
    counts = fit$data$counts, columns = known - 1,
    z = log(genome_sizes(fit$data) / fit$n0), laws = class_laws(fit, known)
  )
  block <- list(
    counts = counts, z = judged$z[rows], completeness = judged$completeness[rows],
    own = ifelse(is.na(own), -1, own - 1)
  )
  cells <- run_core(
    "Judging genomes", cpp_judge_cells, c(fitted, fit$priors), block,
    threads = threads
  )
  observed <- as.vector(Matrix::t(counts))
  holders <- c(diff(fit$data$counts@p)[known], numeric(length(classes) - length(known)))
  new_table(
    genome = rep(rows, each = ncol(counts)),
    class = rep(classes, length(rows)), observed = observed,
    expected = cells[1, ], below = cells[2, ], at = cells[3, ], above = cells[4, ],
    any = cells[5, ],
    unseen = holders <= (observed > 0) * rep(!is.na(own), each = ncol(counts))
  )
}
