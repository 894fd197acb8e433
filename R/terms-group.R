# From a test's terms to the classes behind them, and to terms that say the same.

#' Group terms that rest on nearly the same classes
#'
#' A term joins the earlier leader that it overlaps most, if they share half of what
#' either has. Otherwise it leads a group of its own.
#' @param members Sparse matrix of ones by class and term, the best term first.
#' @param changed Double vector: each class's chance of having changed, which is its
#'   weight. A trace more lets terms without a change be compared too.
#' @return Integer vector: each term's leader.
#' @noRd
term_leaders <- function(members, changed) {
  weighted <- members * (changed + 1e-6)
  size <- Matrix::colSums(weighted)
  leader <- seq_along(size)
  for (block in split(leader, (leader - 1L) %/% 256L)) {
    known <- which(leader[seq_len(max(block))] == seq_len(max(block)))
    shared <- Matrix::crossprod(
      members[, known, drop = FALSE], weighted[, block, drop = FALSE]
    )
    earlier <- known[shared@i + 1]
    later <- block[cell_columns(shared)]
    overlap <- shared@x / (size[earlier] + size[later] - shared@x)
    close <- which(earlier < later & overlap >= 0.5)
    close <- close[order(-round(overlap[close], 9))]
    for (pairs in split(close, later[close])) {
      leading <- earlier[pairs][leader[earlier[pairs]] == earlier[pairs]]
      if (length(leading) > 0) leader[later[pairs[1]]] <- leading[1]
    }
  }
  leader
}

#' The classes of each term that probably changed, the likeliest first
#'
#' Where many classes each have a small chance, as many are listed as are thought to have
#' changed.
#' @inheritParams term_leaders
#' @param classes Character vector: the classes' names.
#' @return List of character vectors.
#' @noRd
term_members <- function(members, changed, classes) {
  listed <- pmax(
    round(Matrix::colSums(members * changed)), Matrix::colSums(members * (changed >= 0.5))
  )
  class <- members@i + 1
  class <- class[order(cell_columns(members), -changed[class])]
  starts <- members@p[seq_along(listed)] + 1
  terms <- factor(rep(seq_along(listed), listed), seq_along(listed))
  unname(split(classes[class[sequence(listed, starts)]], terms))
}

#' A column of classes that prints briefly, and is written to a file in full
#' @param members List of character vectors.
#' @return List.
#' @noRd
as_members <- function(members) {
  structure(members, class = c("domainome_members", "AsIs", "list"))
}

#' @export
`[.domainome_members` <- function(x, ...) as_members(unclass(x)[...])

#' @export
format.domainome_members <- function(x, ...) {
  vapply(x, function(classes) {
    more <- if (length(classes) > 2) paste0("+", length(classes) - 2)
    paste(c(utils::head(classes, 2), more), collapse = " ")
  }, "")
}

#' @export
as.character.domainome_members <- function(x, ...) vapply(x, paste, "", collapse = "; ")
