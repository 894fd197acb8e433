#' The Chinese restaurant process with loss of domains
#'
#' Two variants of [crp()] in which a genome also loses domains. Under *uniform* loss,
#' every domain is equally likely to be lost. Under *weighted* loss, a class (a gene or
#' domain family) loses a copy in proportion to its probability of duplication.
#'
#' The table gives the probability of each move, in a genome of `n` domains and for a
#' class of `k` copies. `new` and `old` are the probabilities under [crp()] of an
#' innovation and of a duplication in that class. Weighted loss has a row for each value
#' of `rescale`.
#'
#' | model | innovation | duplication | loss |
#' |---|---|---|---|
#' | uniform | `(1 - delta) new` | `(1 - delta) old` | `delta k / n` |
#' | weighted, `"duplication"` | `new` | `(1 - delta) old` | `delta old` |
#' | weighted, `"both"` | `(1 - L) new` | `(1 - L) old` | `delta old` |
#'
#' `L` is the total probability of loss. A genome that has lost all its domains starts
#' again with an innovation.
#'
#' Uniform loss is model 1 of Angelini et al. (2010). At any given genome size it gives
#' exactly the same distribution of genomes as [crp()], whatever `delta` is.
#'
#' Weighted loss is their model 2. It makes the number of classes grow as a higher power
#' of genome size, and in proportion to genome size when `alpha` is above
#' [critical_alpha()]. The paper can be read in two ways: its equations follow from
#' `rescale = "duplication"`, the default, but its text describes `rescale = "both"`.
#' See `vignette("models")`.
#' @inheritParams crp
#' @param delta Number from 0 to just under 1/2: the rate of loss.
#' @param rescale String: which probabilities are reduced to make room for loss.
#'   `"duplication"` reduces only that of duplication, and `"both"` also that of
#'   innovation.
#' @inherit crp return
#' @family models
#' @examples
#' mean_field(crp_uniform_loss(0.32, 50, 0.2), 1e6)
#' mean_field(crp_weighted_loss(0.32, 50, 0.2), 1e6)
#' mean_field(crp_weighted_loss(0.32, 50, 0.2, rescale = "both"), 1e6)
#' @export
crp_uniform_loss <- function(alpha, theta, delta) {
  new_crp("crp_uniform_loss", alpha, theta, delta = check_delta(delta))
}

declare_crp_uniform_loss <- function(model = crp_uniform_loss(0.32, 50, 0.2)) {
  new_declaration(
    model, "CRP with uniform loss", "Uniform loss",
    parameters = crp_parameters(delta = parameter(
      c(0, 0.49),
      hidden = "Uniform loss gives the same distribution of genomes as the CRP at every
        size, so genomes cannot reveal delta."
    )),
    nearest = nearest_crp, loss = model$delta,
    # Losses between two reads of one history would go unseen.
    direct_reads = if (model$delta == 0) Inf else 1,
    exact = crp_law(model), gains = if (model$delta == 0) crp_gains(model),
    closed = if (model$delta == 0) crp_field(model),
    limit = function(chi1) crp_limit(model, chi1, solved = !is.na(chi1)),
    log_offset = if (model$alpha == 0) model$theta
  )
}
