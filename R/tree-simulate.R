#' Simulate classes on a tree
#'
#' Simulates tables of counts under a model of gain, duplication and loss. Each class is
#' drawn at the root and then along every branch, and the tips are the table's genomes.
#' The simulation is exact, and each branch takes only a few random draws, however long it
#' is.
#'
#' Classes are divided among the workers of your [future::plan()]. Each class has its own
#' random stream, so a seed gives the same genomes with any number of workers.
#' @param object A model from [birth_death()]. Or a fit from [fit_history()] or
#'   [fit_tree()], which supplies its own genomes, number of classes, `min_copies`,
#'   `spanning`, `completeness`, `surplus` and `duplications`.
#' @param nsim Number of tables.
#' @param tree A `phylo`, or the path of a Newick or Nexus file. Every tip gives a
#'   genome.
#' @param classes Number of classes, empty ones included.
#' @param min_copies Whole number: draw only classes with at least this many copies
#'   over all genomes.
#' @param spanning Logical: draw only classes that are found on every side of the root
#'   (below each of its children)?
#' @param completeness,surplus For each genome, the chance that a copy is seen, and the
#'   chance that a copy that is seen is counted twice. They are named by tip, as in
#'   [tree_likelihood()].
#' @param duplications List of events from [genome_duplication()], with their retentions.
#' @inheritParams simulate.domainome_model
#' @return A `domainome` with the metadata columns `replicate` and `tip`. With one
#'   replicate, genomes are named by their tips; otherwise as in `Eco_2`.
#' @examples
#' model <- birth_death(0.1, 0.4, 0.8, root_mean = 0.5)
#' simulate(model, seed = 1, tree = prokaryote_tree, classes = 3000)
#' @export
simulate.domainome_birth_death <- function(
    object, nsim = 1, seed = NULL, tree, classes, min_copies = 0, completeness = NULL,
    threads = getOption("domainome.threads", 2), spanning = FALSE, surplus = NULL,
    duplications = NULL, ...) {
  check_no_dots(...)
  simulate_tips(
    object, every_tip(check_tree(tree), completeness, surplus, duplications),
    check_count(nsim), seed, check_count(classes), min_copies, spanning, threads
  )
}

#' @rdname simulate.domainome_birth_death
#' @export
simulate.domainome_tree_fit <- function(
    object, nsim = 1, seed = NULL, tree = NULL, classes = nobs(object),
    min_copies = object$min_copies, completeness = NULL,
    threads = getOption("domainome.threads", 2),
    spanning = isTRUE(object$spanning) && min_copies > 0, surplus = NULL,
    duplications = NULL, ...) {
  check_no_dots(...)
  tips <- if (is.null(tree)) {
    model_data(object, NULL, NULL, completeness, surplus, duplications)
  } else {
    events <- duplications %||% object$duplications
    with_model_lengths(
      every_tip(check_tree(tree), completeness, surplus, events, is_presence(object)),
      object
    )
  }
  simulate_tips(
    object, tips, check_count(nsim), seed, check_count(classes), min_copies, spanning,
    threads
  )
}

#' @param phylo A checked `phylo`.
#' @inheritParams tree_data
#' @return List, as from `tree_data()`, whose table has every tip and no classes.
#' @noRd
every_tip <- function(phylo, completeness = NULL, surplus = NULL, duplications = NULL,
                      presence = FALSE) {
  x <- new_domainome(
    sparse_from_slots(
      list(p = 0L, i = integer(), x = numeric()), length(phylo$tip.label)
    ),
    new_table(genome = phylo$tip.label)
  )
  table <- list(data = x, tree = phylo, tip = seq_len(nrow(x)), presence = presence)
  require_retentions(resolve_steps(table, completeness, surplus, duplications))
}

#' @param model A model or a fit.
#' @param tips List, as from `tree_data()`: the genomes wanted.
#' @inheritParams simulate.domainome_birth_death
#' @return A `domainome`.
#' @noRd
simulate_tips <- function(model, tips, nsim, seed, classes, min_copies, spanning,
                          threads) {
  filter <- list(
    min_copies = check_count(min_copies, 0, max_min_copies),
    spanning = check_spanning(spanning, tips, TRUE)
  )
  layout <- table_layout(tips)
  process <- tree_process(model_rates(model, tips$tree), layout)
  doubled <- length(tips$duplications) > 0
  if (doubled && max(mean_sizes(process, layout)$means) > 1e11) {
    fail(
      c("Classes would grow past the limit of 1e12 copies.", i = events_hint(layout)),
      class = "domainome_too_large"
    )
  }
  rows <- nsim * length(tips$tip)
  check_memory(200 * rows + 100 * classes, "Ask for fewer tables or classes.")
  counts <- draw_on_tree(
    layout, process, classes, filter, resolve_seed(seed), check_count(threads), nsim
  )
  new_domainome(counts, tip_genomes(rownames(tips$data), nsim))
}

#' @param names Character vector: the tips.
#' @param nsim Number of replicates.
#' @return Data frame: `genome`, `replicate`, `tip`.
#' @noRd
tip_genomes <- function(names, nsim) {
  replicate <- rep(seq_len(nsim), each = length(names))
  new_table(
    genome = if (nsim == 1) names else paste0(names, "_", replicate),
    replicate = replicate, tip = rep(names, nsim)
  )
}

#' Plan a simulation, and refuse one that would never end
#' @param layout,process Lists, from `table_layout()` and `tree_process()`.
#' @param filter A filter.
#' @inheritParams simulate.domainome_birth_death
#' @return List: a job for `tip_counts()`, but for its `first` class.
#' @noRd
tree_job <- function(layout, process, classes, filter, seed, threads, nsim = 1) {
  origins <- rownames(process$amounts) %in% c("gain", "burst")
  gains <- colSums(process$amounts[origins, , , drop = FALSE], dims = 2)
  begun <- sum(process$weights * pmin(gains, 1))
  attempts <- max(begun / chance_seen(layout, process, filter)$chance, 1)
  cells <- classes * nsim * length(layout$node)
  if (attempts * cells > getOption("domainome.max_moves", 1e11)) {
    fail(c(
      "This would take about {format_count(attempts * cells)} draws.",
      i = "Ask for fewer tables or classes, or lower {.arg min_copies}."
    ), class = "domainome_too_large")
  }
  list(
    layout = layout, process = process, histories = classes, nsim = nsim,
    filter = core_filter(filter), seed = seed, threads = threads
  )
}

#' @inheritParams tree_job
#' @return A `dgCMatrix`.
#' @noRd
draw_on_tree <- function(layout, process, classes, filter, seed, threads, nsim = 1) {
  job <- tree_job(layout, process, classes, filter, seed, threads, nsim)
  if (classes * nsim * length(layout$node) > 1e7) {
    pilot <- utils::modifyList(job, list(first = 0, histories = 200, nsim = 1))
    filled <- length(from_core(tip_counts(pilot, function(done) NULL))@x) / 200
    check_memory(40 * filled * classes * nsim, "Ask for fewer tables or classes.")
  }
  shares <- run_job(job, tip_counts)
  Reduce(methods::cbind2, shares)
}

#' @param job List: one worker's share.
#' @param progress Function of the share done.
#' @return A `dgCMatrix`.
#' @noRd
tip_counts <- function(job, progress) {
  sparse_from_slots(cpp_tree_simulate(job, progress), job$nsim * sum(job$layout$row >= 0))
}
