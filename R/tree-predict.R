#' What a missing or incomplete genome holds
#'
#' Estimates the classes and copies that each tip of a fit's tree really has, given all
#' the genomes. For a tip that is not in the table, the estimate comes from its relatives
#' alone. For an incomplete genome, it adds the copies that were probably missed. A
#' complete genome keeps its observed counts.
#'
#' In a fit with `rates = "branch"`, a branch that leads to no genome of the table cannot
#' have rates of its own. It gets the shared rates, which may be far from those of the
#' neighbouring branches.
#' @param object A fit from [fit_history()] or [fit_tree()].
#' @param tips Character vector of tips; all by default.
#' @param by String: a row for each `"genome"`, or for each `"class"` in each genome.
#' @inheritParams tree_likelihood
#' @param ... Not used.
#' @return A data frame. With `by = "genome"`, it has:
#'   * `genome`, and its `completeness`, which is 0 if it is not in the table;
#'   * `n`, `classes`: its expected numbers of copies and of classes, counting only the
#'     table's classes;
#'   * `unseen`: the expected number of its further classes, which the table lacks because
#'     they do not pass the fit's `min_copies` or `spanning`.
#'
#'   With `by = "class"`, it has `genome`, `class`, the `observed` count, the expected
#'   `size`, and the probability that the class is `present`.
#' @examples
#' group <- c("Eco", "Sty", "Ype", "Buc", "Vch")
#' tree <- ape::keep.tip(prokaryote_tree, group)
#' history <- fit_history(cogs[setdiff(group, "Sty"), 1:500], tree)
#' predict(history, "Sty")
#' genome_summary(cogs["Sty", 1:500])[1:3]
#' @export
predict.domainome_tree_fit <- function(object, tips = NULL, by = "genome",
                                       threads = getOption("domainome.threads", 2),
                                       ...) {
  check_no_dots(...)
  check_choice(by, c("genome", "class"))
  names <- replace(object$tree$tip.label, object$tip, rownames(object$data))
  tip <- if (is.null(tips)) seq_along(names) else locate(tips, names, "tip")
  row <- match(tip, object$tip)
  if (by == "class") {
    return(predict_classes(object, names[tip], tip, row, threads))
  }
  sums <- node_posteriors(object, object, "sums", threads, tip)
  data.frame(
    genome = names[tip], completeness = unname(c(object$completeness, 0))[
      ifelse(is.na(row), nrow(object$data) + 1, row)
    ],
    n = sums$size, classes = sums$present, unseen = unseen_classes(object, tip)
  )
}

#' @param fit A `domainome_tree_fit`.
#' @param names Character vector: the genomes' names.
#' @param tip,row Integer vectors: their tips, and their rows in the table or `NA`.
#' @param threads Number.
#' @return Data frame.
#' @noRd
predict_classes <- function(fit, names, tip, row, threads) {
  check_memory(100 * length(tip) * ncol(fit$data), "Ask for fewer tips.")
  sizes <- node_posteriors(fit, fit, "classes", threads, tip)
  observed <- matrix(NA_real_, length(tip), ncol(fit$data))
  observed[!is.na(row), ] <- as.matrix(fit$data$counts[row[!is.na(row)], , drop = FALSE])
  by_genome <- function(values) as.vector(t(matrix(values, length(tip))))
  data.frame(
    genome = rep(names, each = ncol(fit$data)), class = colnames(fit$data),
    observed = by_genome(observed), size = by_genome(sizes$size),
    present = by_genome(sizes$present)
  )
}

#' @inheritParams predict_classes
#' @return Double vector: the classes at each tip that are not in the table.
#' @noRd
unseen_classes <- function(fit, tip) {
  # With one copy enough, a complete genome has all its classes in the table.
  open <- isTRUE(fit$spanning) | fit$min_copies > tip %in% fit$tip[fit$completeness == 1]
  layout <- table_layout(fit, also = tip)
  chances <- if (any(open)) {
    from_core(cpp_tree_unseen(
      layout, tree_process(fit$rates, layout), core_filter(fit),
      layout$place[tip[open]] - 1L
    ))
  }
  replace(numeric(length(tip)), open, pmax(chances, 0) * nobs(fit) / fit$chance)
}
