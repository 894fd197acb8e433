# From the terms of genes to those of their classes.

#' @param row,column Integer vectors, whose pairs may repeat.
#' @param height,width Numbers.
#' @return Sparse matrix, with 1 at those places.
#' @noRd
link_matrix <- function(row, column, height, width) {
  ones(Matrix::sparseMatrix(row, column, x = rep(1, length(row)),
                            dims = c(height, width)))
}

#' @param x Sparse matrix.
#' @return Sparse matrix, with 1 where `x` is not 0.
#' @noRd
ones <- function(x) {
  x <- Matrix::drop0(x)
  x@x <- rep(1, length(x@x))
  x
}

#' Give each class the terms that enough of its genes have
#'
#' Genes get their terms' ancestors first, so that two kinds of kinase agree on "kinase".
#' @param members Data frame: a `class`, and the number of its `gene`.
#' @param links,denials Data frames: the number of a `gene`, and of a `cell` whose terms
#'   it has, or is said not to have.
#' @param lexicon List from `trace_terms()`.
#' @param share Number: the least share of a class's genes with any term. A fifth of it is
#'   the least share of all its `members`.
#' @param advance Function that reports progress.
#' @return Data frame: `class`, and the number of its `term`.
#' @noRd
vote_terms <- function(members, links, denials, lexicon, share, advance) {
  classes <- unique(members$class)
  class <- match(members$class, classes)
  size <- tabulate(class)
  by_gene <- function(pairs) {
    link_matrix(pairs$cell, pairs$gene, nrow(lexicon$has), max(members$gene))
  }
  links <- by_gene(links)
  denials <- by_gene(denials)
  own <- Matrix::t(lexicon$has)
  above <- Matrix::t(lexicon$above)
  below <- lexicon$above[, seq_len(nrow(lexicon$above)), drop = FALSE]
  # Whole classes in blocks of some thousand genes, which bounds the memory.
  blocks <- split(seq_along(class), (cumsum(size) %/% 5000)[class])
  found <- lapply(blocks, function(rows) {
    gene <- members$gene[rows]
    has <- ones(own %*% links[, gene, drop = FALSE])
    denied <- ones(below %*% (own %*% denials[, gene, drop = FALSE]))
    if (length(denied@x) > 0) has <- ones(has - has * denied)
    has <- ones(above %*% has)
    voters <- tabulate(class[rows][diff(has@p) > 0], length(size))
    votes <- has %*% link_matrix(seq_along(rows), class[rows], length(rows), length(size))
    at <- cell_columns(votes)
    wins <- votes@x >= share * pmax(voters, size / 5)[at] - 1e-9
    advance(length(rows) / length(class))
    new_table(class = classes[at[wins]], term = votes@i[wins] + 1L)
  })
  gather <- function(name) unlist(lapply(found, `[[`, name), use.names = FALSE)
  new_table(class = gather("class"), term = gather("term"))
}

#' Give each class all the terms of its own cells
#' @param class Character vector.
#' @param cell Integer vector: a cell of the lexicon for each.
#' @inheritParams vote_terms
#' @return Data frame from `vote_terms()`.
#' @noRd
own_terms <- function(class, cell, lexicon) {
  classes <- unique(class)
  vote_terms(
    list(class = classes, gene = seq_along(classes)),
    list(gene = match(class, classes), cell = cell),
    list(gene = integer(), cell = integer()), lexicon, 0, function(share) NULL
  )
}

#' @param found Data frame from `vote_terms()`.
#' @inheritParams vote_terms
#' @return Data frame: `class`, `term` and `name`, in order of the first two.
#' @noRd
spell_terms <- function(found, lexicon) {
  rows <- order(found$class, lexicon$term[found$term], method = "radix")
  term <- found$term[rows]
  data.frame(class = found$class[rows], term = lexicon$term[term],
             name = lexicon$name[term])
}
