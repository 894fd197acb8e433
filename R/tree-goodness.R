#' Set tables that are simulated from a fit on a tree beside its own
#' @param fit A `domainome_tree_fit`.
#' @inheritParams goodness_of_fit
#' @return A `domainome_tree_goodness`.
#' @noRd
tree_goodness <- function(fit, nsim, seed, adjust) {
  counts <- data_kept(fit)$counts
  genomes <- nrow(counts)
  edges <- list(
    occurrence = seq(min(fit$min_copies, 1), genomes, ceiling(genomes / 32)),
    total = c(if (fit$min_copies == 0) 0, 2^(0:floor(log2(max(Matrix::colSums(counts))))))
  )
  edges$total <- unique(pmax(edges$total, fit$min_copies))
  layout <- table_layout(fit)
  null <- list(
    layout = layout, process = tree_process(fit$rates, layout), classes = ncol(counts),
    filter = core_filter(fit), edges = edges
  )
  values <- do.call(rbind, c(
    list(table_statistics(counts, edges)),
    map_tasks(
      seq_len(nsim), replicate_statistics, null, label = "Simulating", seed = seed
    )
  ))
  drawn <- values[-1, , drop = FALSE]
  # Square roots tame the long tail that one large class gives a genome's size.
  z <- standardise(sqrt(values), qr(matrix(1, nsim + 1)), floor = 0.25)
  limits <- apply(drawn, 2, stats::quantile, c(0.025, 0.975), names = FALSE)
  ranged <- function(each, own) c(rep(own, 2), unlist(each, use.names = FALSE))
  none <- rep(NA, genomes)
  upper_ends <- function(from, last) c(from[-1] - 1, last)
  structure(
    data.frame(
      genome = ranged(rep(NA, sum(lengths(edges))), rownames(fit$data)),
      statistic = rep(
        c("n", "classes", names(edges)), c(genomes, genomes, lengths(edges))
      ),
      observed = values[1, ], expected = colMeans(drawn),
      p_values(z, rep(TRUE, ncol(z)), adjust), z = z[1, ], low = limits[1, ],
      high = limits[2, ], from = ranged(edges, none),
      to = ranged(Map(upper_ends, edges, c(genomes, Inf)), none)
    ),
    class = c("domainome_tree_goodness", "domainome_goodness", "data.frame")
  )
}

#' @param replicate Number: not used, as each has its own random stream.
#' @param null List, as in `tree_goodness()`.
#' @return Double vector, from `table_statistics()`.
#' @noRd
replicate_statistics <- function(replicate, null) {
  job <- tree_job(null$layout, null$process, null$classes, null$filter, draw_seeds(1), 1)
  counts <- from_core(tip_counts(c(job, first = 0), function(done) check_wanted()))
  table_statistics(counts, null$edges)
}

#' @param counts A `dgCMatrix`.
#' @param edges List: the lower ends of the bins of `occurrence` and of `total`.
#' @return Double vector: each genome's copies, each one's classes, and the classes in
#'   each bin.
#' @noRd
table_statistics <- function(counts, edges) {
  binned <- function(values, from) tabulate(findInterval(values, from), length(from))
  unname(c(
    Matrix::rowSums(counts), tabulate(counts@i + 1, nrow(counts)),
    binned(diff(counts@p), edges$occurrence), binned(Matrix::colSums(counts), edges$total)
  ))
}
