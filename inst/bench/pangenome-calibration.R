# The errors of fit_pangenome() on real tables, and how often its limits hold.
#
#   DOMAINOME_DATA=FOLDER DOMAINOME_AUREUS=FOLDER \
#     Rscript inst/bench/pangenome-calibration.R [growth] [subsets] [copies] [drafts]
#
# pangenome-tables.R describes the second folder. The method was chosen on reuteri, kegg
# and eukaryotes, with other seeds. The 22 genomes of pangenome showed what samples of
# four need. The other tables had no part in that.

library(domainome)
for (file in c("common.R", "real-tables.R", "pangenome-tables.R")) {
  source(system.file("bench", file, package = "domainome"))
}
parts <- commandArgs(TRUE)
if (length(parts) == 0) parts <- c("growth", "subsets", "copies", "drafts")

names <- c("reuteri", "kegg", "eukaryotes", "thermoproteota", "gram", "pangenome")
tables <- lapply(stats::setNames(nm = names), real_table)
tables$aureus <- aureus_table()
tables <- lapply(tables, function(table) {
  table$x <- table$x[genome_summary(table$x)$n > 0, ]
  table
})

#' Score every table, and print the scores
#' @param title String.
#' @param score Function of a table and its tree, giving a named numeric vector.
#' @return `NULL`.
by_table <- function(title, score) {
  set.seed(2025)
  cat("\n", title, "\n", sep = "")
  scores <- t(sapply(tables, function(table) score(table$x, table$tree)))
  print(round(rbind(scores, mean = colMeans(scores, na.rm = TRUE)), 3))
}

#' @param limits Data frame of one row, with columns such as `core_low` and `core_high`.
#' @param name String, such as `"core"`.
#' @param truth Number.
#' @return Logical.
holds <- function(limits, name, truth) {
  limits[[paste0(name, "_low")]] <= truth && truth <= limits[[paste0(name, "_high")]]
}

#' @param x A `domainome`.
#' @param size Number of genomes.
#' @return A `domainome`: so many, at random.
some_of <- function(x, size) x[sample(nrow(x), size), ]

if ("growth" %in% parts) {
  for (fold in c(5, 2)) {
    title <- sprintf(
      "The whole table from 1/%d of it, 60 times: errors, and cover of 95%% limits", fold
    )
    by_table(title, function(x, tree) {
      whole <- fit_pangenome(x)
      truth <- cbind(predict(whole, nrow(x)), alpha = coef(whole)[["alpha"]])
      trials <- replicate(60, {
        fit <- suppressWarnings(fit_pangenome(some_of(x, nrow(x) %/% fold)))
        found <- predict(fit, nrow(x))
        c(
          classes_error = abs(found$classes / truth$classes - 1),
          classes_cover = holds(found, "classes", truth$classes),
          classes_width = (found$classes_high - found$classes_low) / truth$classes,
          core_error = if (truth$core > 0) abs(found$core / truth$core - 1) else NA,
          core_cover = if (truth$core > 0) holds(found, "core", truth$core) else NA,
          unlist(glance(fit)[c("alpha", "alpha_low", "alpha_high")])
        )
      })
      covers <- function(alpha) {
        mean(trials["alpha_low", ] <= alpha & alpha <= trials["alpha_high", ])
      }
      # The exponent drifts with the number of genomes, so there are two truths.
      c(rowMeans(trials[1:5, ]), alpha_of_whole = covers(truth$alpha),
        alpha_of_parts = covers(mean(trials["alpha", ])))
    })
  }
}

if ("subsets" %in% parts) {
  by_table("Cover of random subsets by the rarefaction's 95% limits", function(x, tree) {
    fit <- fit_pangenome(x)
    by_genome <- t(as.matrix(x) > 0)
    c(sapply(ceiling(c(0.05, 0.2, 0.8) * nrow(x)), function(size) {
      limits <- predict(fit, size)
      rowMeans(replicate(if (size > 500) 30 else 100, {
        carriers <- rowSums(by_genome[, sample(nrow(x), size)])
        c(holds(limits, "classes", sum(carriers > 0)),
          holds(limits, "core", sum(carriers == size)))
      }))
    })) |>
      stats::setNames(outer(c("classes", "core"), c("5%", "20%", "80%"), paste))
  })
}

#' Add 50 copies of a random genome to a table and its tree
#' @inheritParams some_of
#' @param tree A `phylo`.
#' @param apart Number: each copy's branch, as a share of the mean depth of the tips. A
#'   copy also loses that share of its classes, and gains as many new ones.
#' @return List: `x` and `tree`.
with_copies <- function(x, tree, apart) {
  genome <- sample(rownames(x), 1)
  counts <- Matrix::Matrix(as.matrix(x), sparse = TRUE)
  copies <- counts[rep(genome, 50), ] * (stats::runif(50 * ncol(x)) >= apart)
  new <- rep(nrow(x) + 1:50, round(apart * sum(counts[genome, ] > 0)))
  counts <- cbind(rbind(counts, copies), Matrix::sparseMatrix(
    new, seq_along(new), x = 1, dims = c(nrow(x) + 50, length(new))
  ))
  star <- ape::stree(51, tip.label = c(genome, paste0("copy", 1:50)))
  depth <- mean(ape::node.depth.edgelength(tree)[seq_along(tree$tip.label)])
  star$edge.length <- c(0, rep(apart * depth, 50))
  dimnames(counts) <- list(c(rownames(x), star$tip.label[-1]), NULL)
  tree <- ape::bind.tree(tree, star, where = match(genome, tree$tip.label))
  list(x = as_domainome(counts), tree = tree)
}

if ("copies" %in% parts) {
  by_table("The exponent's largest move with 50 copies, in 4 trials", function(x, tree) {
    if (nrow(x) > 500) x <- some_of(x, 300)
    exponent <- function(...) coef(suppressWarnings(fit_pangenome(...)))[["alpha"]]
    before <- c(exponent(x), exponent(x, tree))
    moves <- sapply(c(0, 0.001, 0.01, 0.05), function(apart) {
      after <- replicate(4, {
        more <- with_copies(x, tree, apart)
        c(exponent(more$x), exponent(more$x, more$tree))
      })
      apply(abs(after - before), 1, max)
    })
    c(stats::setNames(moves[2, ], c("exact", "0.1% apart", "1% apart", "5% apart")),
      "1% apart, no tree" = moves[1, 3])
  })
}

if ("drafts" %in% parts) {
  by_table("Up to 60 genomes, thinned to between 70% and 100%", function(x, tree) {
    x <- some_of(x, min(nrow(x), 60))
    completeness <- stats::runif(nrow(x), 0.7, 1)
    drafts <- as_domainome(as.matrix(x) * (stats::runif(prod(dim(x))) < completeness))
    fits <- list(
      whole = fit_pangenome(x), plain = fit_pangenome(drafts),
      told = fit_pangenome(drafts, completeness = completeness)
    )
    cores <- lapply(fits, function(fit) {
      classes <- tidy(fit, by = "class")
      classes$class[classes$compartment == "core"]
    })
    universal <- colnames(x)[class_summary(x)$occurrence == 1]
    c(
      core = length(cores$whole), kept_if_untold = mean(cores$whole %in% cores$plain),
      kept = mean(cores$whole %in% cores$told),
      universal_kept = mean(universal %in% cores$told),
      wrongly_core = mean(!cores$told %in% cores$whole),
      alpha_move = abs(coef(fits$told) - coef(fits$whole))[["alpha"]]
    )
  })
}
