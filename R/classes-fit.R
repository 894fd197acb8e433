#' Model each class against genome size
#'
#' Learns, for each class (gene or domain family), how likely it is to be present and
#' how many copies it should have in a genome of a given size. This gives a null model
#' for each class, which [unusual_classes()] uses to find expansions and losses. No tree
#' is needed.
#'
#' The result is called a fit of *named classes*, because it describes each class
#' individually, whereas [fit_model()] describes how many classes there are of each
#' size.
#' @section The model:
#' Let `n` be a genome's total number of copies, `n0` the geometric mean of `n` over the
#' genomes, and `z = log(n / n0)`. A class is present with probability
#' `plogis(a + b * z)`. So `a` is a *conservation index*: the log-odds that a genome of
#' size `n0` has the class. If the class is present, its number of copies beyond the
#' first is negative binomial, with mean `mu = exp(c + d * z)` and variance
#' `mu + exp(k) * mu^2`.
#'
#' The model assumes that classes are independent given `n`, and that genomes are
#' independent and complete. So a lineage that is sampled many times looks more typical
#' than it is.
#' @section Shrinkage:
#' By default each class's estimates are pulled, or *shrunk*, towards those of the other
#' classes (empirical Bayes). Across classes, `(a, b)`, `(c, d)` and `k` have normal
#' prior distributions, which are learnt from the table by variational EM. The prior
#' means of `(c, d)` and `k` are regressions on how conserved the class is and on `b`.
#'
#' Each class then has a posterior distribution of its parameters. This gives finite
#' estimates even for a class that is in every genome, is in only one, or never has more
#' than one copy. P-values, and the intervals for a class's copies, are averaged over
#' the posterior.
#'
#' With `shrink = FALSE` the estimates are those of [glm()] and [MASS::glm.nb()], and
#' predictions ignore their uncertainty. If a class's likelihood has no maximum, its
#' estimate is then an arbitrary large number with a huge standard error, and may
#' predict absurd counts.
#' @section Tables with little information:
#' A fit needs at least three genomes. Classes that no genome has are left out, and
#' printing the fit shows how many. If all genomes have the same size, the slopes `b`
#' and `d` are 0. If the table holds only 0 and 1, only presence is fitted, and `c` is
#' set to -40, which in effect means no copies beyond the first.
#' @param x A `domainome`.
#' @param shrink Logical: shrink each class's estimates towards those of the others?
#' @param threads Number of threads. Results do not depend on it.
#' @return A `domainome_classes`; see [domainome_classes] for its methods.
#' @seealso [unusual_classes()], [plot_class()], `vignette("classes")`
#' @examples
#' fit <- fit_classes(superfamilies)
#' summary(fit)
#' plot_classes(superfamilies, fit, fit_model(superfamilies), nsim = 0)
#' @export
fit_classes <- function(x, shrink = TRUE, threads = getOption("domainome.threads", 2)) {
  x <- without_empty(check_genomes(x))
  if (nrow(x) < 3) {
    fail("{.arg x} needs three genomes or more to show how classes vary, not {nrow(x)}.")
  }
  fit <- estimate_classes(x, check_flag(shrink), check_count(threads))
  if (fit$one_size) inform("The genomes are all of one size, so no slope is fitted.")
  if (fit$binary) inform("The table holds only 0 and 1, so presence alone is fitted.")
  if (fit$status != "converged") {
    caution("The fit did not settle ({fit$status}).", class = "domainome_boundary")
  }
  fit
}

#' @param x A `domainome` without empty genomes.
#' @param rounds Number: the most rounds of learning the prior. With 0, the first
#'   guess stands.
#' @inheritParams fit_classes
#' @return A `domainome_classes`. Its `laws` are two matrices with a row for each
#'   class: the parameters' means, then their covariance.
#' @noRd
estimate_classes <- function(x, shrink = TRUE,
                             threads = getOption("domainome.threads", 2), rounds = 200) {
  held <- diff(x$counts@p) > 0
  if (!all(held)) x <- x[, held]
  n <- genome_sizes(x)
  one_size <- all(n == n[1])
  binary <- max(x$counts@x) == 1
  n0 <- if (one_size) n[1] else exp(mean(log(n)))
  parts <- run_core(
    "Fitting classes", cpp_fit_classes, x$counts, log(n / n0),
    first_priors(one_size, binary), shrink, c(rounds, if (binary) 0 else rounds),
    threads = threads
  )
  if (binary) {
    parts$copies$laws[] <- rep(c(no_copies, numeric(11)), each = ncol(x))
    parts$copies[c("df", "log_likelihood")] <- 0
  }
  field <- function(name) lapply(parts, `[[`, name)
  laws <- field("laws")
  if (one_size) laws$presence[, 2] <- laws$copies[, 2] <- 0
  unsettled <- sum(!parts$presence$settled | !parts$copies$settled)
  status <- c(
    if (!all(unlist(field("learnt")))) "the shrinkage was still changing",
    if (unsettled > 0) paste(counted(unsettled, "class", "classes"), "still moving"),
    "converged"
  )
  structure(
    list(
      laws = laws, priors = field("prior"), n0 = n0, shrink = shrink,
      one_size = one_size, binary = binary, left_out = sum(!held), status = status[1],
      log_likelihood = sum(unlist(field("log_likelihood"))),
      df = sum(unlist(field("df"))), data = x
    ),
    class = "domainome_classes"
  )
}

# A log mean that stands for no copies after the first.
no_copies <- -40

#' Where the learning of the priors starts
#' @param one_size,binary Logicals: are the slopes, or the copies, held at nothing?
#' @return List of two priors, each a list of its `coefficients` and `covariance`.
#' @noRd
first_priors <- function(one_size, binary) {
  prior <- function(mean, sd) {
    if (one_size) {
      mean[2] <- 0
      sd[2] <- 1e-6
    }
    list(coefficients = cbind(mean, 0, 0, 0), covariance = diag(sd^2))
  }
  list(
    presence = prior(c(0, 1), c(3, 2)),
    copies = if (binary) {
      prior(c(no_copies, 0, 0), rep(1e-6, 3))
    } else {
      prior(c(-1, 1, 0), c(2, 1, 1.5))
    }
  )
}

#' Call a threaded routine of the core, with a progress bar
#' @param label String, shown beside the bar.
#' @param routine Function of `...`, a number of threads and a progress function.
#' @param ... Further arguments of `routine`.
#' @param threads Number.
#' @return The value of `routine`.
#' @noRd
run_core <- function(label, routine, ..., threads = getOption("domainome.threads", 2)) {
  threads <- usable_threads(check_count(threads))
  with_progress(label, function(advance) {
    from_core(routine(..., threads, core_progress(advance)))
  })
}

#' Check a fit that is to judge genomes
#' @param fit Any object.
#' @return `NULL`.
#' @noRd
check_shrunk <- function(fit) {
  if (!check_class(fit, "domainome_classes", "a fit from fit_classes()")$shrink) {
    fail("Without shrinkage, a fit can treat counts that it has not seen as impossible.
          Test genomes against a fit made with {.code shrink = TRUE}.")
  }
}

#' The laws that predictions average over
#' @param fit A `domainome_classes`.
#' @param at Integer vector: the classes wanted.
#' @return List like `fit$laws`. Estimates without shrinkage are taken as known.
#' @noRd
class_laws <- function(fit, at = seq_len(ncol(fit$data))) {
  Map(function(laws, means) {
    if (!fit$shrink) laws[, -means] <- 0
    laws[at, , drop = FALSE]
  }, fit$laws, list(1:2, 1:3))
}
