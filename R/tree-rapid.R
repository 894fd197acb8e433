#' Classes that changed too much on one branch, or on several together
#'
#' Tests each class for a branch along which it grew or shrank more than expected. For the
#' classes that are fast over the whole tree, see [class_rates()].
#'
#' @section Two nulls:
#' * `against = "table"` asks whether the change is **more than is usual in the table**.
#'   The class has the branch's rates and the table's mean speed, and any size at the
#'   root. That is CAFE's question. A fast class is then significant on many branches.
#' * `against = "class"` asks whether it is **more than the class's own pace explains**,
#'   as the rest of the tree shows it. A transposase that multiplies everywhere is no
#'   surprise. Use a fit from [fit_history()]: with one category, all classes have one
#'   pace.
#'
#' Neither null has a history's bursts and collapses, since the tests look for those. The
#' second keeps some bursts of the fastest category, where they stand for classes that are
#' faster still. Every class arose somewhere, so its first origin is no surprise, though
#' the size that it reached there may be. Nor is what it keeps of a declared genome
#' duplication.
#'
#' @section P-values:
#' A branch's statistic is its *surprise*: minus the logarithm of the null's chance of so
#' large a change, from the size at its start. The sizes are those of [ancestral_sizes()].
#' Against the table, a change counts only as far as the null's own ancestors need it too,
#' and as it would surprise on a branch that neither grows nor shrinks.
#' A class's statistic is that of its most surprising branch.
#'
#' Each class is compared with simulated ones of about its total, within a factor of two.
#' Where classes average four copies a genome or more, those start from a root of their
#' size, so that being large is no surprise. The simulation always uses the same random
#' numbers, so a fit has one answer.
#'
#' Beyond the top 1% of the simulated surprises, or their top four, the tail is continued
#' as an exponential, so p-values have no floor. It falls by a factor of e for each unit
#' of surprise. For a sum over branches it falls more slowly, as the top tenth does. It is
#' never less than twice the change's own chance, times the number of branches tried.
#' @section Several branches together:
#' When several lineages took up one way of life, a class may have changed a little in
#' each, and stand out in none. Give their `branches`, chosen without looking at the
#' classes. The statistic is then the sum over them of minus the logarithm of the tail
#' probability, with the sign of the change, so changes in opposite directions cancel. A
#' change of less than one copy counts in proportion.
#'
#' One large change is enough for a small `p_value`. To claim that a change is shared, use
#' `p_shared`, which is the largest p-value with any one branch left out. It errs far on
#' the safe side. Against the class's own pace, a change on many branches is partly taken
#' for a fast class, and may be missed.
#' @param fit A fit from [fit_history()] or [fit_tree()].
#' @param by String: a row for each `"class"`, or for each `"branch"` of each.
#' @param classes Names or positions of the classes to test; all by default.
#' @param nsim Number of simulated classes for each range of totals, at most. A range
#'   gets one for each of its classes, and at least 300; of large classes, 100.
#' @param adjust String: a method of [p.adjust()], applied over all rows. The default
#'   controls the false-discovery rate.
#' @param level Number or `NULL`: the false-discovery rate, such as 0.05. Only rows with
#'   `p_adjusted` at or below it are listed, by rising p-value. `NULL` lists every row,
#'   in the order of the classes.
#' @param seed Has no effect.
#' @param branches Numbers or labels of the nodes that some branches lead to, as in
#'   [branch_changes()], or `NULL`. By class, they are tested together. By branch, only
#'   they are listed.
#' @param against String: the null, `"class"` or `"table"`.
#' @inheritParams tree_likelihood
#' @return A data frame, whose print says which question it answers: `class`; the `node`
#'   and `label` that the branch leads to; the posterior mean `change` in copies along it;
#'   `p_value`, `p_adjusted`; and the classes' metadata. By class, the branch is the one
#'   that stands out most. If the fit has genome duplications, `retained` is the mean
#'   number of copies that they added on that branch.
#'
#'   For `branches` together: `class`; the `change` summed over them; `p_value`,
#'   `p_adjusted`; how many of them `grew` and `shrank` by half a copy or more; the label
#'   of the `leading` one, which gives the most evidence; `p_shared`,
#'   `p_shared_adjusted`; and the metadata.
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
  table = "than is usual in the table", class = "than its own pace explains"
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
