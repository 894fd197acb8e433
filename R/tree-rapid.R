#' Classes that expanded or contracted significantly on a branch
#'
#' Tests whether each class (a gene family, orthogroup or domain family) grew or shrank
#' more than expected on some branch, or on several branches together. For the classes
#' that change fast over the whole tree, see [class_rates()].
#'
#' A small `p_adjusted` marks a significant change. `label` says on which branch it
#' happened, and `change` how many copies were added or lost. What counts as "expected"
#' depends on `against`.
#'
#' @section Two null hypotheses:
#' * `against = "table"` asks whether the change is **more than is usual in the table**.
#'   This is CAFE's question. Under the null hypothesis, the class changes as the table's
#'   average class does on that branch, and may have any size at the root. A class that
#'   changes fast everywhere is then significant on many branches.
#' * `against = "class"` asks whether the change is **more than the class's own speed
#'   explains**. Its *speed* is how fast it changes in the rest of the tree. A transposase
#'   that multiplies on every branch is then not significant. Use a fit from
#'   [fit_history()] for this test: in a fit with one category of classes, all have the
#'   same speed.
#'
#' Neither test counts the first origin of a class as evidence, since every class arose
#' somewhere. The size that the class reached on that branch can still be significant. Nor
#' do the tests count the copies that a class kept from a declared genome duplication.
#'
#' The model of [fit_history()] lets a class gain or lose many copies at once, in a
#' *burst* or a *collapse*. Both null models leave these out, since they are what the
#' tests look for. The exception is that `against = "class"` keeps some bursts in the
#' fastest category, where they stand in for classes that are faster than any category.
#'
#' @section Several branches together:
#' When several lineages took up the same way of life, a class may have changed a little
#' in each, and significantly in none. To test the lineages together, give their
#' `branches`. Choose them without looking at the classes.
#'
#' One large change on one of the branches is enough for a small `p_value`. To claim that
#' a change is shared between lineages, use `p_shared`. The test is repeated with each
#' branch left out in turn, and `p_shared` is the largest of the p-values. It is very
#' conservative. With `against = "class"`, a change on many branches raises the class's
#' estimated speed, and so may be missed.
#'
#' @section How the p-values are computed:
#' **The statistic.** The change on a branch is the difference between the sizes at its
#' two ends, from [ancestral_sizes()]. Its score is `-log(p)`, where `p` is the null
#' model's probability of so large a change, from the size at the start of the branch. A
#' class's statistic is its highest score on any branch. For `branches` together, each
#' score takes the sign of its change and the scores are added, so changes in opposite
#' directions cancel. In that sum, a change of less than one copy counts in proportion to
#' its size.
#'
#' With `against = "table"`, two more rules can lower a score:
#' * The ancestral sizes are reconstructed a second time, under the null model, which may
#'   explain the same counts with a smaller change or put it on a neighbouring branch. A
#'   score cannot exceed the scores from this second reconstruction, summed over the
#'   branch and those that touch it.
#' * The change is also scored as if the branch had equal rates of duplication and loss,
#'   and the lower score is used. So a class is not significant for keeping its size while
#'   the rest of the genome grew or shrank.
#'
#' **The null distribution.** Classes are simulated under the null model. Each real class
#' is compared with simulated ones whose *total*, the number of copies over all genomes,
#' is within a factor of two of its own. For classes that average four copies a genome or
#' more, the simulation starts from a root of about their size, so that being large is not
#' significant in itself. It always uses the same random numbers, so a fit always gives
#' the same p-values.
#'
#' **Very small p-values.** Beyond the top 1% of the simulated statistics (at least the
#' top four), the distribution is extended by an exponential tail. So the number of
#' simulations sets no lower limit on a p-value. The tail falls by a factor of e for each
#' unit of the statistic. For a sum over branches it falls more slowly, at the rate seen
#' in the top tenth of the simulations. The extension never takes a p-value below twice
#' the probability `p` of the change, times the number of branches tested.
#' @param fit A fit from [fit_history()] or [fit_tree()].
#' @param by String: `"class"` gives a row for each class, and `"branch"` a row for each
#'   class on each branch.
#' @param classes Names or positions of the classes to test; all by default.
#' @param nsim Number: the most classes to simulate for each range of totals (2 to 3
#'   copies, 4 to 7, and so on). Up to this limit, a range gets as many simulated classes
#'   as it has real ones, and at least 300, or 100 if its classes are large.
#' @param adjust String: a method of [p.adjust()], applied over all rows. The default
#'   controls the false-discovery rate.
#' @param level Number or `NULL`: the false-discovery rate, such as 0.05. Only rows with
#'   `p_adjusted` at or below it are listed, the smallest p-value first. `NULL` lists
#'   every row, in the order of the classes.
#' @param seed Has no effect.
#' @param branches Numbers or labels of nodes, as in [branch_changes()], or `NULL` for all
#'   branches. A node stands for the branch that leads to it. With `by = "class"`, these
#'   branches are tested together. With `by = "branch"`, each is tested separately and no
#'   others are listed.
#' @param against String: the null hypothesis, `"class"` or `"table"`. See below.
#' @inheritParams tree_likelihood
#' @return A data frame, which prints with the question that it answers. It has:
#'   * `class`;
#'   * `node`, `label`: the node that the branch leads to. With `by = "class"`, this is
#'     the branch with the strongest evidence;
#'   * `change`: the posterior mean change in the number of copies along that branch;
#'   * `p_value`, `p_adjusted`;
#'   * `retained`, if the fit has genome duplications: the mean number of copies that they
#'     added on that branch;
#'   * the classes' metadata.
#'
#'   For `branches` tested together, it has:
#'   * `class`, and its `change` summed over the branches;
#'   * `p_value`, `p_adjusted`;
#'   * `grew`, `shrank`: the numbers of branches on which the class did so, by half a copy
#'     or more;
#'   * `leading`: the label of the branch with the strongest evidence;
#'   * `p_shared`, `p_shared_adjusted`: p-values for a change on more than one branch;
#'   * the classes' metadata.
#' @examples
#' group <- c("Eco", "Sty", "Ype", "Buc", "Vch")
#' tree <- ape::keep.tip(prokaryote_tree, group)
#' history <- fit_history(cogs[group, 1900:2200], tree)
#' changes <- rapid_changes(history, nsim = 200)
#' head(changes[order(changes$p_value), 1:6])
#'
#' rapid_changes(history, by = "branch", nsim = 200, level = 0.05, against = "table")[1:6]
#'
#' shared <- rapid_changes(history, branches = c("Buc", "Vch"), nsim = 200)
#' head(shared[order(shared$p_shared), 1:9])
#' @export
rapid_changes <- function(fit, seed = NULL, by = "class", classes = NULL, nsim = 2000,
                          adjust = "BH", level = NULL,
                          threads = getOption("domainome.threads", 2), branches = NULL,
                          against = "class") {
  check_tree_fit(fit)
  if (!is.null(level)) check_level(level)
  if (!is.null(seed)) resolve_seed(seed)
  check_choice(adjust, stats::p.adjust.methods)
  tested <- seq_len(ncol(fit$data))
  if (!is.null(classes)) tested <- unique(locate(classes, colnames(fit$data), "class"))
  if (length(tested) == 0) fail("{.arg classes} names no class.")
  test <- list(
    by = check_choice(by, c("class", "branch")), nsim = check_count(nsim, 20),
    threads = check_count(threads), against = check_against(against),
    layout = table_layout(fit)
  )
  test$process <- tree_process(fit$rates, test$layout)
  if (against == "class") {
    test$null <- with_usual_jumps(test$process)
  } else {
    test$null <- usual_process(fit, test$layout)
    test$free_root <- free_root_process(fit, test$layout)
  }
  test$places <- test$layout$place[rapid_nodes(branches, fit, test$layout)]
  test$together <- by == "class" && !is.null(branches)
  each <- if (by == "class") 1 else length(test$places)
  if (test$together) test$by <- "branch"
  check_memory(
    200 * length(tested) * if (test$by == "class") 1 else length(test$places),
    "Ask for fewer classes."
  )

  values <- test_classes(fit, test, tested, each)
  rows <- rep(tested, each = each)
  counted <- !rows %in% fit$aside$empty
  adjusted <- function(p) replace(p, counted, stats::p.adjust(p[counted], adjust))
  node <- test$layout$node[test$places[values[1, ]]]
  label <- node_labels(fit$tree)[node]
  columns <- list(
    change = values[2, ], p_value = values[3, ], p_adjusted = adjusted(values[3, ])
  )
  columns <- if (test$together) {
    c(columns, list(
      grew = as.integer(values[4, ]), shrank = as.integer(values[5, ]), leading = label,
      p_shared = values[6, ], p_shared_adjusted = adjusted(values[6, ])
    ))
  } else {
    c(list(node = node, label = label), columns)
  }
  if (length(fit$duplications) > 0 && !test$together) {
    columns$retained <- retained_copies(fit, rows, node, test$threads)
  }
  table <- beside_names(list2DF(lapply(fit$data$classes, `[`, rows)), columns)
  if (!is.null(level)) {
    table <- table[table$p_adjusted <= level, ]
    table <- table[order(table$p_value), ]
    rownames(table) <- NULL
  }
  with_question(
    table, question = rapid_question(test), against = against,
    has_all_classes = all(classes_kept(fit, kinds = "empty") %in% tested)
  )
}

# What a change is compared with under each null, for prints and captions.
usual_words <- c(
  table = "than is usual in the table", class = "than its own speed explains"
)

#' @inheritParams null_pool
#' @return String.
#' @noRd
rapid_question <- function(test) {
  where <- if (test$together) {
    "on these branches together"
  } else {
    c(class = "on some branch", branch = "on this branch")[[test$by]]
  }
  paste0("Did the class change more ", where, " ", usual_words[[test$against]], "?")
}

#' Test classes, a range of totals at a time
#' @inheritParams null_pool
#' @param tested Integer vector: the classes.
#' @param each Number of results for each class.
#' @return Matrix with a column for each result, and the rows of `judge_apart()` or
#'   `judge_together()`.
#' @noRd
test_classes <- function(fit, test, tested, each) {
  range <- total_range(Matrix::colSums(fit$data$counts))
  groups <- split(tested, range[tested])
  results <- with_progress("Testing classes", function(advance) {
    # Large classes have pools of their own, and may be all that is tested.
    delayedAssign("pool", null_pool(fit, test, test$null, 10 * test$nsim, 0))
    lapply(groups, function(group) {
      peers <- which(range == range[group[1]])
      measured <- measure_range(fit, test, group, peers, pool, function(share) {
        advance(share / length(groups))
      })
      if (test$together) judge_together(measured) else judge_apart(measured, test)
    })
  })
  values <- matrix(unlist(results, use.names = FALSE), ncol = length(tested))
  matrix(values[, match(tested, unlist(groups))], ncol = each * length(tested))
}

#' @param measured List, from `measure_range()`.
#' @inheritParams null_pool
#' @return Its `values`, with p-values in place of the surprises.
#' @noRd
judge_apart <- function(measured, test) {
  values <- measured$values
  tries <- if (test$by == "class") length(test$places) else 1
  for (k in seq_len(ncol(values))) {
    values[3, k, ] <- surprise_p_values(values[3, k, ], measured$null[3, k, ], tries)
  }
  values
}

#' @param surprise,null Numeric vectors: observed and simulated.
#' @param tries Number of branches that each is the largest of.
#' @param scale Number: the surprise over which the far tail falls by a factor of e.
#' @return Numeric vector.
#' @noRd
surprise_p_values <- function(surprise, null, tries, scale = 1) {
  null <- sort(null)
  beyond <- length(null) - findInterval(surprise - 1e-6, null)
  p <- (beyond + 1) / (length(null) + 1)
  # The last few draws are too noisy to rank by. Past them the p-value falls with the tail
  # probability, and never below the bound.
  last <- min(max(4, length(null) %/% 100), length(null))
  level <- (last + 1) / (length(null) + 1)
  falling <- level * exp((null[length(null) + 1 - last] - surprise) / scale)
  far <- pmax(falling, 2 * tries * exp(-surprise), .Machine$double.xmin)
  ifelse(beyond < last, pmin(level, far), p)
}
