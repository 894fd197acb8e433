# Single classes and genomes that can decide a fit, found from the table alone.

#' Classes with many changes on a branch, and a large share of the table's there
#'
#' The root counts as a branch from none. Where such classes are common, they are the
#' table's rule and none is named.
#' @param table List, from `tree_data()`.
#' @return Integer vector of positions.
#' @noRd
swaying_classes <- function(table) {
  counts <- table$data$counts
  rule <- setting("sway")
  large <- unique(cell_columns(counts)[counts@x >= rule[["changes"]]])
  if (length(large) == 0) {
    return(integer())
  }
  changes <- function(classes) {
    abs(seen_parsimony(as.matrix(counts[, classes, drop = FALSE]), table)$change)
  }
  classes <- seq_len(ncol(counts))
  parts <- split(classes, ceiling(classes * sum(genomes_under(table) > 0) / 2e6))
  totals <- Reduce(`+`, lapply(parts, function(part) colSums(changes(part))))
  least <- pmax(rule[["changes"]], rule[["share"]] * totals)
  swaying <- large[colSums(t(changes(large)) >= least) > 0]
  if (length(swaying) <= rule[["rule"]] * sum(diff(counts@p) > 0)) swaying else integer()
}

#' Each genome's copies of the classes that are mostly single, over the usual
#' @param x A `domainome`.
#' @param allowed Double vector: the factor that each genome's steps already explain.
#' @return Double vector. It is 1 for a genome with few such classes.
#' @noRd
inflation <- function(x, allowed = 1) {
  counts <- x$counts
  column <- cell_columns(counts)
  single <- tabulate(column[counts@x == 1], ncol(x))
  core <- diff(counts@p) >= 0.5 * nrow(x) & single >= pmax(2, 0.5 * diff(counts@p))
  row <- counts@i[core[column]] + 1
  held <- tabulate(row, nrow(x))
  copies <- as.vector(counts %*% as.numeric(core)) / held / allowed
  usual <- stats::median(copies, na.rm = TRUE)
  ifelse(held >= setting("few_classes"), unname(copies) / usual, 1)
}

#' @inheritParams inflation
#' @return Integer vector: the positions of the genomes with far over the usual copies.
#' @noRd
inflated_genomes <- function(x, allowed = 1) {
  which(inflation(x, allowed) >= setting("inflated_factor"))
}

#' Genomes that lack half of the classes that nearly all others have
#' @inheritParams inflated_genomes
#' @param completeness Double vector: what is already allowed for.
#' @return Integer vector of positions.
#' @noRd
depleted_genomes <- function(x, completeness) {
  rule <- setting("depleted")
  core <- diff(x$counts@p) >= max(floor(rule[["core"]] * nrow(x)), 3)
  held <- tabulate(x$counts@i[core[cell_columns(x$counts)]] + 1, nrow(x))
  lacking <- held < completeness * rule[["held"]] * sum(core)
  unname(which(sum(core) >= setting("few_classes") & lacking))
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
          ", and so can distort the rates. fit_history() sets such classes aside."
        } else {
          paste(". {?It does/They do} not count towards the rates, and {?its/their}",
                "ancestral sizes come from parsimony.")
        }
      )
    },
    if (length(genomes) > 0) {
      cli::format_inline(
        "{cli::qty(genomes)}Genome{?s} {.val {few(genomes)}} {?has/have} far more ",
        "copies than other genomes in classes that are usually single-copy. The cause ",
        "may be isoforms, haplotigs or a genome duplication.",
        if (!"surplus" %in% fit$estimated) {
          paste(" The extra copies count as expansions, and can distort the fit: see",
                "genome_quality().")
        }
      )
    },
    if (length(depleted) > 0) {
      cli::format_inline(
        "{cli::qty(depleted)}Genome{?s} {.val {few(depleted)}} lack{?s/} half of the ",
        "classes that nearly all others have.", if (!"completeness" %in% fit$estimated) {
          paste(" These count as losses, and can distort the fit. For a draft, give its",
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
      "An ancestor has ", format_count(size), " ", size_unit(fit),
      ", which may be too many: no genome has more than ", format_count(largest), "."
    )
  }
}
