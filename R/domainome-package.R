#' @section Words:
#' * A *class* is a family of protein domains or of genes. Its *size* in a genome is its
#'   number of copies there, and a *singleton* has one.
#' * A genome's size, `n`, is its copies of all classes.
#' * Its *spectrum* is its number of classes of each size.
#' * A class's *occurrence* is the share of genomes that have it.
#' * A *history* is one simulated genome as it grows, by *moves*: an *innovation* founds
#'   a class, a *duplication* adds a copy to one, and a *loss* removes a copy.
#' * The *CRP* is the Chinese restaurant process, [crp()], the simplest model of that.
#' * The *mean field* approximates a model's means by equations, with no simulation.
#' * A *term* says what a class does: a GO term, a pathway, or any other label.
#' * *The paper* is Angelini et al. (2010), whose models these are.
#' @references Angelini A, Amato A, Bianconi G, Bassetti B, Cosentino Lagomarsino M
#'   (2010). Mean-field methods in evolutionary duplication-innovation-loss models for
#'   the genome-level repertoire of protein domains. arXiv:0910.4253.
#' @section Options:
#' * `domainome.threads`: threads for reading, simulating and fitting; 2 by default.
#' * `domainome.max_moves`: the most moves that a simulation may be expected to
#'   take; `1e11` by default.
#' * `domainome.max_bytes`: the most memory that a result may need; by default
#'   what is free, within any limit that Slurm, Docker or `ulimit -v` sets.
#' * `domainome.max_file_bytes`, `domainome.max_line_bytes`: the limits of
#'   [read_domainome()].
#' * `domainome.progress`: whether long runs draw a progress bar; by default in
#'   an interactive session. Handlers set with [progressr::handlers()] replace
#'   that bar.
#'
#' Errors are conditions of class `domainome_error`, and warnings of class
#' `domainome_warning`.
#' @examples
#' fit_model(superfamilies)
#' fit_classes(superfamilies)
#' group <- c("Eco", "Sty", "Ype", "Buc", "Vch")
#' fit_history(cogs[group, 1:300], ape::keep.tip(prokaryote_tree, group))
#' @seealso `vignette("domainome")`
#' @keywords internal
#' @useDynLib domainome, .registration = TRUE
#' @importClassesFrom Matrix dgCMatrix
#' @importFrom Rcpp sourceCpp
#' @importFrom rlang %||% .data caller_arg
#' @importFrom stats coef confint logLik nobs predict residuals simulate vcov
"_PACKAGE"

# The state of this process: its id, its share of the cores, whether it reports.
the <- new.env(parent = emptyenv())

.onLoad <- function(libname, pkgname) {
  the$pid <- Sys.getpid()
  the$thread_limit <- Inf
  the$reporting <- FALSE
}

#' @importFrom ggplot2 autoplot
#' @export
ggplot2::autoplot

#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics glance
#' @export
generics::glance
