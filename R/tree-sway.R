# Single classes and genomes that can decide a fit, found from the table alone.

#' Ancestors' sizes that need the fewest changes of one copy
#' @param counts Matrix, with a row for each genome.
#' @param table List, from `tree_data()`.
#' @return List of two matrices, by class and node: the `size`, and its `change` from the
#'   parent's. The root's change is from none.
#' @noRd
parsimony_sizes <- function(counts, table) {
  edge <- table$tree$edge[postorder_edges(table$tree), , drop = FALSE]
  low <- high <- matrix(NA_real_, ncol(counts), nrow(edge) + 1)
  low[, table$tip] <- high[, table$tip] <- t(counts)
  children <- split(edge[, 2], edge[, 1])
  for (node in unique(edge[, 1], fromLast = TRUE)) {
    below <- children[[as.character(node)]]
    below <- below[!is.na(low[1, below])]
    if (length(below) == 0) next
    # The best sizes lie between the two middle ends of the children's ranges.
    ends <- cbind(low[, below, drop = FALSE], high[, below, drop = FALSE])
    ends <- matrix(ends[order(row(ends), ends)], ncol = nrow(ends))
    low[, node] <- ends[length(below), ]
    high[, node] <- ends[length(below) + 1, ]
  }
  size <- change <- low
  for (k in rev(seq_len(nrow(edge)))) {
    node <- edge[k, 2]
    above <- size[, edge[k, 1]]
    least <- pmax(above, low[, node], na.rm = TRUE)
    size[, node] <- pmin(least, high[, node], na.rm = TRUE)
    change[, node] <- size[, node] - above
  }
  list(size = size, change = change)
}

#' The same, as the core gives ancestors
#' @inheritParams parsimony_sizes
#' @param classes Integer vector of positions.
#' @return Array by the six fields of `ancestral_sizes()`, node and class.
#' @noRd
parsimony_fields <- function(table, classes) {
  if (length(classes) == 0) {
    return(array(0, c(6, nrow(table$tree$edge) + 1, 0)))
  }
  found <- parsimony_sizes(as.matrix(table$data$counts[, classes, drop = FALSE]), table)
  size <- t(found$size)
  above <- size - t(found$change)
  fields <- c(
    size, size > 0, above == 0 & size > 0, above > 0 & size == 0,
    above > 0 & size > above, size > 0 & size < above
  )
  aperm(array(fields, c(dim(size), 6)), c(3, 1, 2))
}

#' Classes with 100 changes or more on a branch, and a quarter of the table's there
#'
#' The root counts as a branch from none. Where such classes are over a twentieth of the
#' table, they are its rule and none is named.
#' @param table List, from `tree_data()`.
#' @return Integer vector of positions.
#' @noRd
swaying_classes <- function(table) {
  counts <- table$data$counts
  large <- unique(cell_columns(counts)[counts@x >= 100])
  if (length(large) == 0) {
    return(integer())
  }
  changes <- function(classes) {
    abs(parsimony_sizes(as.matrix(counts[, classes, drop = FALSE]), table)$change)
  }
  classes <- seq_len(ncol(counts))
  parts <- split(classes, ceiling(classes * nrow(table$tree$edge) / 2e6))
  totals <- Reduce(`+`, lapply(parts, function(part) colSums(changes(part))))
  swaying <- large[colSums(t(changes(large)) >= pmax(100, totals / 4)) > 0]
  if (length(swaying) <= sum(diff(counts@p) > 0) / 20) swaying else integer()
}

#' Each genome's copies of the classes that are mostly single, over the usual
#' @param x A `domainome`.
#' @param allowed Double vector: the factor that each genome's steps already explain.
#' @return Double vector. It is 1 for a genome with under 50 such classes.
#' @noRd
inflation <- function(x, allowed = 1) {
  counts <- x$counts
  column <- cell_columns(counts)
  single <- tabulate(column[counts@x == 1], ncol(x))
  core <- diff(counts@p) >= 0.5 * nrow(x) & single >= pmax(2, 0.5 * diff(counts@p))
  row <- counts@i[core[column]] + 1
  held <- tabulate(row, nrow(x))
  copies <- as.vector(counts %*% as.numeric(core)) / held / allowed
  ifelse(held >= 50, unname(copies) / stats::median(copies, na.rm = TRUE), 1)
}

#' @inheritParams inflation
#' @return Integer vector: the positions of the genomes with 1.6 times the usual copies.
#' @noRd
inflated_genomes <- function(x, allowed = 1) which(inflation(x, allowed) >= 1.6)

#' Genomes that lack half of the classes that nearly all others have
#' @inheritParams inflated_genomes
#' @param completeness Double vector: what is already allowed for.
#' @return Integer vector of positions.
#' @noRd
depleted_genomes <- function(x, completeness) {
  core <- diff(x$counts@p) >= max(floor(0.9 * nrow(x)), 3)
  held <- tabulate(x$counts@i[core[cell_columns(x$counts)]] + 1, nrow(x))
  unname(which(sum(core) >= 50 & held < completeness * sum(core) / 2))
}

#' @param fit A `domainome_tree_fit`, or a list from `table_to_fit()`.
#' @return Character vector: sentences on the classes and the genomes that sway it.
#' @noRd
sway_notes <- function(fit) {
  classes <- colnames(fit$data)[fit$sway$classes]
  genomes <- rownames(fit$data)[fit$sway$inflated]
  depleted <- rownames(fit$data)[fit$sway$depleted]
  c(
    if (length(classes) > 0) {
      cli::format_inline(
        "{cli::qty(classes)}Class{?es} {.val {few(classes)}} alone make{?s/} a quarter ",
        "or more of the change on some branch", if (is.null(fit$aside$swaying)) {
          ", and so sway{?s/} the rates. fit_history() sets such classes aside."
        } else {
          paste(". {?It does/They do} not count towards the rates, and {?its/their}",
                "ancestors are by parsimony.")
        }
      )
    },
    if (length(genomes) > 0) {
      cli::format_inline(
        "{cli::qty(genomes)}Genome{?s} {.val {few(genomes)}} {?has/have} far more ",
        "copies than the others of classes that are usually single: isoforms, ",
        "haplotigs or a genome duplication.", if (!"surplus" %in% fit$estimated) {
          " That can sway the fit, and counts as expansion: see genome_quality()."
        }
      )
    },
    if (length(depleted) > 0) {
      cli::format_inline(
        "{cli::qty(depleted)}Genome{?s} {.val {few(depleted)}} lack{?s/} half of the ",
        "classes that nearly all others have.", if (!"completeness" %in% fit$estimated) {
          paste(" That can sway the fit, and counts as loss: for a draft, give its",
                "completeness or see genome_quality().")
        }
      )
    }
  )
}

#' @param sizes Double vector: each node's copies, or `NA`.
#' @param table List, as from `tree_data()`.
#' @return Number: the most of any ancestor that no event has made large.
#' @noRd
largest_ancestor <- function(sizes, table) {
  inner <- seq_along(sizes) > length(table$tree$tip.label)
  growth <- event_growth(table)
  explained <- growth > 1 & sizes / growth <= max(true_sizes(table))
  max(sizes[inner & !explained], na.rm = TRUE)
}

#' @param size Number or `NULL`, from `largest_ancestor()`.
#' @param fit A `domainome_tree_fit`.
#' @param factor Number: how many times the largest genome is too much.
#' @return String, or `NULL` if it is not.
#' @noRd
oversize_note <- function(size, fit, factor) {
  largest <- max(true_sizes(fit))
  if (isTRUE(size > factor * largest)) {
    paste0(
      "An ancestor has ", format_count(size), " copies, where no genome has more than ",
      format_count(largest), "."
    )
  }
}
