# The table of `compare_groups()`: what it says of each class besides the test.

#' @param effects Numeric matrix: a row for each profile, a column for each term.
#' @param trait Factor or numeric vector.
#' @param unit Number: the unit of the terms.
#' @return List: `effect`, and for groups `highest`.
#' @noRd
describe_effects <- function(effects, trait, unit) {
  if (!is.factor(trait)) {
    return(list(effect = effects[, 1] / unit))
  }
  groups <- group_extremes(cbind(0, effects), levels(trait))
  list(
    effect = if (nlevels(trait) == 2) effects[, 1] else groups$span,
    highest = groups$highest
  )
}

#' @param means Numeric matrix, with a column for each group.
#' @param groups Character vector.
#' @return List: each row's `span`, and its `highest` group, or `NA` if all are level.
#' @noRd
group_extremes <- function(means, groups) {
  rows <- seq_len(nrow(means))
  highest <- max.col(means, "first")
  span <- means[cbind(rows, highest)] - means[cbind(rows, max.col(-means, "first"))]
  list(span = span, highest = replace(groups[highest], span == 0, NA))
}

#' What the counts show without any model
#' @param counts A `dgCMatrix` of profiles.
#' @inheritParams describe_effects
#' @param effects List, from `describe_effects()`.
#' @param tree List, from `genome_lineages()`.
#' @return List of columns.
#' @noRd
describe_counts <- function(counts, trait, effects, tree) {
  columns <- list()
  if (is.factor(trait)) {
    member <- 1 * outer(trait, levels(trait), `==`)
    means <- function(values) {
      t(as.matrix(Matrix::crossprod(member, values)) / colSums(member))
    }
    shares <- as.list(as.data.frame(means(1 * (counts > 0))))
    columns <- c(
      rlang::set_names(shares, paste0("share_", levels(trait))),
      list(highest_raw = group_extremes(means(counts), levels(trait))$highest)
    )
    side <- as.integer(trait)
    higher <- match(effects$highest, levels(trait), 1)
  } else {
    # The median's own genomes join the smaller side.
    middle <- stats::median(trait)
    is_high <- if (sum(trait > middle) < sum(trait < middle)) `>=` else `>`
    side <- 1L + is_high(trait, middle)
    higher <- 1L + (effects$effect > 0)
  }
  if (is.null(tree$length)) {
    return(columns)
  }
  pairs <- cpp_contrasting_pairs(counts, tree, side, higher)
  c(columns, list(changes = pairs[1, ], changes_against = pairs[2, ]))
}

#' @param results Named list, from `compare_trait()` for each trait.
#' @param classes Data frame: the classes' metadata.
#' @param is_table Logical: name each row's trait?
#' @return List: the `table`, the position of each row's `class`, and whether it has
#'   `several_traits`.
#' @noRd
groups_table <- function(results, classes, is_table) {
  parts <- Map(function(result, name) {
    columns <- result$columns
    columns$p_adjusted <- stats::p.adjust(columns$p_value, "BH")
    columns$row <- seq_len(nrow(classes))
    if (is_table) columns$trait <- rep(name, nrow(classes))
    lapply(columns, `[`, order(columns$p_value, -columns$statistic))
  }, results, names(results))
  # Traits have different groups, so a column may be missing from some.
  found <- unique(unlist(lapply(parts, names)))
  joined <- function(names) {
    lapply(rlang::set_names(intersect(names, found)), function(name) {
      cells <- lapply(parts, function(part) part[[name]] %||% rep(NA, nrow(classes)))
      unlist(cells, use.names = FALSE)
    })
  }
  rows <- joined("row")$row
  table <- beside_names(
    lapply(classes, `[`, rows), joined(c("effect", "p_value", "p_adjusted", "highest"))
  )
  further <- joined(c(
    "trait", "statistic", found[startsWith(found, "share_")], "highest_raw", "changes",
    "changes_against", "p_class", "p_table"
  ))
  table <- list2DF(c(table, further))
  list(table = table, class = rows, several_traits = length(parts) > 1)
}

#' Finish the table with its hits' modules
#' @param tests List, from `groups_table()`.
#' @param x A `domainome` of the genomes that were compared.
#' @inheritParams compare_trait
#' @inheritParams descent_adjustment
#' @param question String.
#' @return Data frame, as `compare_groups()` gives it.
#' @noRd
with_hit_modules <- function(tests, x, tree, threads, question) {
  table <- tests$table
  is_hit <- table$p_adjusted <= 0.05
  hits <- unique(tests$class[is_hit][order(table$p_value[is_hit])])
  grouped <- group_classes(x, tree, hits, threads)
  module <- replace(grouped$module[match(tests$class, hits)], !is_hit, NA)
  table <- list2DF(c(table, list(module = module)))
  names(table) <- make.unique(names(table))
  with_question(
    table, question = question, class = "domainome_groups",
    several_traits = tests$several_traits, metadata = names(x$classes)[-1],
    modules = new_modules(colnames(x)[hits], grouped$module, x[, hits], grouped$tree)
  )
}

#' @export
print.domainome_groups <- function(x, ...) {
  say(test_of(x)$question, if (all(c("highest", "highest_raw") %in% names(x))) {
    "`highest` is the group with most copies after that; `highest_raw`, before."
  })
  # A table's metadata may be wide, so it is shown last.
  is_metadata <- names(x) %in% test_of(x)$metadata
  print(as.data.frame(x)[order(is_metadata)], ...)
  # Under a long table, the console shows only what comes last.
  modules <- if (nrow(x) > 50) hit_modules(x)
  if (NROW(modules) > 0) {
    say(paste0(
      counted(nrow(modules), "hit"), " at a false-discovery rate of 5%, in ",
      counted(length(unique(modules$module)), "module"), ". See summary(class_modules())."
    ))
  }
  invisible(x)
}

#' @param tests Data frame, from `compare_groups()`.
#' @return Data frame, as from `class_modules()`, of the hits that are among its rows;
#'   `NULL` if it does not remember them.
#' @noRd
hit_modules <- function(tests) {
  modules <- test_of(tests)$modules
  if (!is.null(modules)) {
    modules[modules$class %in% tests[["class"]][tests[["p_adjusted"]] <= 0.05], ]
  }
}
