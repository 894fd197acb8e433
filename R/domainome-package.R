#' @section Glossary:
#' * A *class* is a gene family, an orthogroup or a family of protein domains: one
#'   column of the table of counts. Its *size* in a genome is its number of copies
#'   there. A *singleton* is a class with one copy.
#' * A genome's *size*, `n`, is its total number of copies over all classes, not its
#'   length in base pairs. Many pages call these copies *domains*; if your classes are
#'   gene families, read "genes".
#' * A genome's *spectrum* is its distribution of class sizes: how many classes have one
#'   copy, how many have two, and so on.
#' * A class's *occurrence* is the fraction of genomes that have it.
#' * In the models of genome growth, a genome changes one *move* at a time. An
#'   *innovation* starts a new class, a *duplication* adds a copy to an existing class,
#'   and a *loss* removes a copy.
#' * A *replicate* is one repeat of a simulation.
#' * A *history* is the past of real genomes on a tree, from [fit_history()].
#' * The *CRP* is the Chinese restaurant process, [crp()], the simplest model of genome
#'   growth.
#' * The *mean field* is an approximation to a model's averages, found by solving
#'   equations instead of simulating.
#' * A *term* says what a class does: a GO term, a pathway, or any other label.
#' * *The paper* is Angelini et al. (2010), the source of the models of genome growth.
#' @references Angelini A, Amato A, Bianconi G, Bassetti B, Cosentino Lagomarsino M
#'   (2010). Mean-field methods in evolutionary duplication-innovation-loss models for
#'   the genome-level repertoire of protein domains. arXiv:0910.4253.
#' @section Options:
#' * `domainome.threads`: the number of threads for reading, simulating and fitting; 2
#'   by default.
#' * `domainome.max_moves`: a simulation that is expected to take more moves than this
#'   is refused; `1e11` by default.
#' * `domainome.max_bytes`: the most memory that a result may need. The default is the
#'   free memory, within any limit set by Slurm, Docker or `ulimit -v`.
#' * `domainome.max_file_bytes`, `domainome.max_line_bytes`: the largest file and the
#'   longest line that [read_domainome()] accepts.
#' * `domainome.progress`: whether long runs draw a progress bar. By default they do in
#'   an interactive session. Handlers set with [progressr::handlers()] replace that bar.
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
