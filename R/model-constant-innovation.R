#' Models in which the number of classes is proportional to genome size
#'
#' Two earlier models of genome growth, which Angelini et al. (2010) compare with real
#' genomes. In both, new classes (gene or domain families) appear at a constant rate,
#' and a class gets a duplication with a probability proportional to its number of
#' copies.
#'
#' `constant_innovation()` is the model of Qian, Luscombe and Gerstein (2001): each new
#' domain starts a new class with a fixed probability. `barabasi_albert()` is
#' preferential attachment: it starts a class of `m` domains, makes `m` duplications,
#' and repeats. Domains are added one at a time, so genomes of any size can be
#' simulated.
#' @param p_new Number from 0 to 1: the probability that a new domain starts a new
#'   class.
#' @param m Whole number: the number of copies in a new class.
#' @inherit crp return
#' @family models
#' @order 1
#' @examples
#' scaling_limit(constant_innovation(0.2))
#' size_spectrum(simulate(barabasi_albert(2), seed = 1, n = 100))
#' @export
constant_innovation <- function(p_new) {
  new_model("constant_innovation", p_new = check_number(p_new, 0, 1))
}

declare_constant_innovation <- function(model = constant_innovation(0.2)) {
  new_declaration(
    model, "Constant innovation",
    parameters = list(p_new = parameter(c(0, 1), function(mean) mean$classes / mean$n)),
    closed = linear_field(model$p_new, 1 - model$p_new),
    limit = function(chi1) linear_limit(model$p_new, 1 - model$p_new)
  )
}
