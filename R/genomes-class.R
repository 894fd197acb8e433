#' Assemble a domainome from parts that are known to be sound
#' @param counts A `dgCMatrix` of whole positive counts, without dimnames.
#' @param genomes,classes Data frames with a row for each row and column of
#'   `counts`. Their first columns are the names, `genome` and `class`.
#' @return A `domainome`.
#' @noRd
new_domainome <- function(counts, genomes = numbered("genome", nrow(counts)),
                          classes = numbered("class", ncol(counts))) {
  rownames(genomes) <- NULL
  rownames(classes) <- NULL
  structure(
    list(counts = counts, genomes = genomes, classes = classes),
    class = "domainome"
  )
}

#' A table of the names 1, 2, ...; R makes the strings when they are first read
#' @param margin String: `"genome"` or `"class"`.
#' @param count Number of names.
#' @return Data frame.
#' @noRd
numbered <- function(margin, count) {
  list2DF(rlang::set_names(list(as.character(seq_len(count))), margin))
}

#' A sparse matrix from the core, set slot by slot to spare it a validation
#' @param slots List: `p`, `i` and `x`.
#' @param rows Number of rows.
#' @return A `dgCMatrix`.
#' @noRd
sparse_from_slots <- function(slots, rows) {
  counts <- methods::new("dgCMatrix")
  counts@Dim <- as.integer(c(rows, length(slots$p) - 1))
  counts@p <- slots$p
  counts@i <- slots$i
  counts@x <- slots$x
  counts
}

#' A sparse matrix from its cells; those that repeat add up
#' @param i,j Integer vectors: rows and columns, within `dims`.
#' @param x Numeric vector.
#' @param dims Integer vector.
#' @return A `dgCMatrix`.
#' @noRd
sparse_from_cells <- function(i, j, x, dims) {
  slots <- cpp_ordered_slots(i, j, x, dims[2])
  if (is.null(slots)) {
    return(Matrix::drop0(Matrix::sparseMatrix(i, j, x = as.double(x), dims = dims)))
  }
  sparse_from_slots(slots, dims[1])
}

#' Check a table of genomes
#' @param x Any object.
#' @param arg String: the argument's name.
#' @return A `domainome`.
#' @noRd
check_genomes <- function(x, arg = caller_arg(x)) {
  check_class(
    x, "domainome", "a <domainome>, as from as_domainome() or read_domainome()",
    arg
  )
}

#' Work with a table of genomes
#'
#' A `domainome` behaves like a matrix of counts, with genomes in rows and classes (gene
#' or domain families) in columns. It also carries metadata for both.
#'
#' `rbind()` combines the genomes of several tables. It matches classes by name, and
#' fills missing metadata with `NA`. If `[` or `rbind()` would repeat a name, the
#' repeats get a suffix, as in [make.unique()].
#' @param x,object A `domainome`.
#' @param i,j Numeric, character or logical vectors: the genomes (`i`) and the classes
#'   (`j`) to keep.
#' @param drop,deparse.level,row.names,optional Not used.
#' @param value List of two character vectors: the new names of the genomes and of the
#'   classes.
#' @param sparse Logical: return a `dgCMatrix` in place of a dense matrix?
#' @param ... For `rbind()`, `domainome`s. Otherwise not used.
#' @return `[` and `rbind()` give a `domainome`, and `as.matrix()` a numeric
#'   matrix. `as.data.frame()` gives a data frame of the non-zero counts, with
#'   the columns `genome`, `class` and `count`. `summary()` gives a data frame
#'   of the quartiles of [genome_summary()]'s statistics.
#' @seealso [as_domainome()], [genome_summary()]
#' @examples
#' archaea <- cogs[genome_summary(cogs)$superkingdom == "Archaea", ]
#' summary(archaea)
#' as.matrix(rbind(archaea[1:2, ], cogs["Eco", ])[, 1:4])
#' @name domainome-methods
NULL

#' @rdname domainome-methods
#' @export
dim.domainome <- function(x) dim(x$counts)

#' @rdname domainome-methods
#' @export
dimnames.domainome <- function(x) list(x$genomes$genome, x$classes$class)

#' @rdname domainome-methods
#' @export
`dimnames<-.domainome` <- function(x, value) {
  if (!is.list(value) || !identical(unname(lengths(value)), dim(x))) {
    fail("{.arg value} must hold {nrow(x)} genome and {ncol(x)} class names.")
  }
  x$genomes$genome <- check_names(value[[1]], "genome")
  x$classes$class <- check_names(value[[2]], "class")
  x
}

#' @rdname domainome-methods
#' @export
`[.domainome` <- function(x, i, j, drop = FALSE) {
  if (nargs() - (!missing(drop)) < 3) {
    fail("Use {.code x[genomes, ]} or {.code x[, classes]}, with the comma.")
  }
  if (!missing(i)) {
    i <- locate(i, x$genomes$genome, "genome")
    x$counts <- x$counts[i, , drop = FALSE]
    x$genomes <- take_rows(x$genomes, i)
  }
  if (!missing(j)) {
    j <- locate(j, x$classes$class, "class")
    x$counts <- x$counts[, j, drop = FALSE]
    x$classes <- take_rows(x$classes, j)
  }
  x
}

#' Turn a subscript into positions
#' @param index Numeric, character, factor or logical vector.
#' @param names Character vector: the names along the margin.
#' @param margin String: `"genome"` or `"class"`.
#' @return Integer vector.
#' @noRd
locate <- function(index, names, margin) {
  if (is.factor(index)) index <- as.character(index)
  if (is.character(index)) {
    at <- match(index, names)
  } else if (is_subscript(index, length(names))) {
    at <- seq_along(names)[index]
  } else {
    fail("Pick each {margin} by name, by position (1 to {length(names)}) or by
          one logical value each, not by {describe(index)}.")
  }
  if (anyNA(at)) fail("There is no {margin} {.val {index[is.na(at)][1]}}.")
  at
}

#' @param index Any object.
#' @param count Number of items to pick from.
#' @return Logical: is `index` a sound logical or numeric subscript?
#' @noRd
is_subscript <- function(index, count) {
  if (!is.numeric(index)) {
    return(is.logical(index) && length(index) %in% c(1, count) && !anyNA(index))
  }
  one_sign <- all(index >= 0) || all(index <= 0)
  isTRUE(all(one_sign, index == round(index), abs(index) <= count))
}

#' @param info Data frame whose first column holds names.
#' @param at Integer vector of rows.
#' @return Data frame, with unique names.
#' @noRd
take_rows <- function(info, at) {
  info <- list2DF(lapply(info, `[`, at), length(at))
  if (anyDuplicated(at)) info[[1]] <- make.unique(info[[1]])
  info
}

#' @rdname domainome-methods
#' @export
rbind.domainome <- function(..., deparse.level = 1) { # nolint: object_name_linter.
  parts <- lapply(Filter(Negate(is.null), list(...)), check_genomes, "...")
  genomes <- stack_tables(lapply(parts, `[[`, "genomes"))
  genomes$genome <- make.unique(genomes$genome)
  described <- stack_tables(lapply(parts, `[[`, "classes"))
  class <- unique(described$class)
  classes <- lapply(described, function(column) {
    known <- !is.na(column)
    column[known][match(class, described$class[known])]
  })
  columns <- lapply(parts, function(part) match(colnames(part), class))
  counts <- stack_counts(lapply(parts, `[[`, "counts"), columns, length(class))
  new_domainome(counts, genomes, list2DF(classes))
}

#' Stack data frames, filling the columns that one lacks with `NA`
#' @param tables List of data frames.
#' @return Data frame.
#' @noRd
stack_tables <- function(tables) {
  columns <- do.call(c, unname(lapply(tables, as.list)))
  columns <- columns[!duplicated(names(columns))]
  do.call(rbind, unname(lapply(tables, function(table) {
    absent <- setdiff(names(columns), names(table))
    table[absent] <- lapply(columns[absent], `[`, rep(NA_integer_, nrow(table)))
    table[names(columns)]
  })))
}

#' Stack sparse matrices
#' @param parts List of `dgCMatrix`.
#' @param columns List of integer vectors: where each part's columns go.
#' @param width Number of columns of the result.
#' @return A `dgCMatrix`.
#' @noRd
stack_counts <- function(parts, columns, width) {
  heights <- vapply(parts, nrow, integer(1))
  gather <- function(pieces) unlist(pieces, use.names = FALSE)
  Matrix::sparseMatrix(
    i = gather(Map(function(part, above) part@i + above + 1L,
                   parts, cumsum(heights) - heights)),
    j = gather(Map(function(part, at) at[cell_columns(part)], parts, columns)),
    x = gather(lapply(parts, methods::slot, "x")),
    dims = c(sum(heights), width)
  )
}

#' @param counts A `dgCMatrix`.
#' @return Integer vector: the number of stored cells in each row.
#' @noRd
row_cells <- function(counts) {
  # Rows are stored from 0, which tabulate() passes over; adding 1 would copy them.
  later <- tabulate(counts@i, nrow(counts))
  c(length(counts@i) - sum(later), later)[seq_len(nrow(counts))]
}

#' @param counts A `dgCMatrix`.
#' @return Integer vector: the column of each stored cell.
#' @noRd
cell_columns <- function(counts) rep.int(seq_len(ncol(counts)), diff(counts@p))

#' @rdname domainome-methods
#' @export
as.matrix.domainome <- function(x, sparse = FALSE, ...) {
  counts <- x$counts
  dimnames(counts) <- dimnames(x)
  if (check_flag(sparse)) {
    return(counts)
  }
  check_memory(8 * prod(dim(x)), "Use sparse = TRUE.")
  as.matrix(counts)
}

#' @rdname domainome-methods
#' @export
as.data.frame.domainome <- function(x,
                                    row.names = NULL, # nolint: object_name_linter.
                                    optional = FALSE, ...) {
  by_genome <- Matrix::t(x$counts)
  data.frame(
    genome = rownames(x)[cell_columns(by_genome)],
    class = colnames(x)[by_genome@i + 1L],
    count = by_genome@x
  )
}

#' @rdname domainome-methods
#' @export
print.domainome <- function(x, ...) {
  say(paste(
    "<domainome>", counted(nrow(x), "genome"), "x",
    paste0(counted(ncol(x), "class", "classes"), ","),
    counted(sum(x$counts@x), "domain")
  ))
  shown <- seq_len(min(nrow(x), 6))
  if (nrow(x) > 0) print(genome_summary(x[shown, ]), row.names = FALSE)
  if (nrow(x) > 6) say(paste("... and", counted(nrow(x) - 6, "more genome")))
  say("Next: genome_summary(), plot_classes(), fit_model()")
  invisible(x)
}

#' @rdname domainome-methods
#' @export
summary.domainome <- function(object, ...) {
  totals <- cpp_genome_totals(object$counts)
  quartiles <- t(vapply(asplit(totals, 2), stats::quantile, numeric(5)))
  colnames(quartiles) <- c("min", "q25", "median", "q75", "max")
  data.frame(statistic = colnames(totals), quartiles, row.names = NULL)
}
