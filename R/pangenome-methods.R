#' Work with a fit of a pangenome
#'
#' Methods for the result of [fit_pangenome()], whose page defines the parameters and the
#' three *compartments*: core, shell and cloud. The fit also has
#' [predict()][predict.domainome_pangenome] and
#' [autoplot()][autoplot.domainome_pangenome].
#' @param object,x A `domainome_pangenome`.
#' @param by String: a row for each parameter (`"term"`), or for each `"class"`.
#' @param parm Character or numeric vector of parameters; all by default.
#' @param level Number: the confidence level.
#' @param nsim Number of tables.
#' @param seed Number, or `NULL` to use R's generator.
#' @inheritParams domainome_fit
#' @param ... Not used.
#' @return
#' * `coef()`: a numeric vector of `alpha`, `theta` and `mass`.
#' * `vcov()`, `confint()`: matrices, from the jackknife over genomes or groups.
#' * `logLik()`: the Poisson log-likelihood of the fitted part of the frequency spectrum,
#'   which is the number of classes that are in 1, 2, 3 and more genomes. It takes classes
#'   as independent, so tests that are built on it overstate the evidence.
#' * `nobs()`: the number of genomes.
#' * `tidy()`: a data frame of `term`, `estimate` and `std.error`. With `by = "class"`, it
#'   has `class`, `frequency`, `compartment`, `occurrence` and the classes' metadata.
#'   `occurrence` is the share of genomes that have the class, with no allowance for
#'   drafts or relatives. Classes that no genome has are left out.
#' * `glance()`: a data frame of one row: `nobs`, `groups`, `classes`, `openness`, `alpha`
#'   with its 95% limits `alpha_low` and `alpha_high`, the numbers of `core`, `shell` and
#'   `cloud` classes, and `logLik`. Then come the counts that Roary reports, with no
#'   allowance for drafts or relatives: `usual_core` (in 99% of genomes or more),
#'   `usual_soft_core` (from 95%), `usual_shell` (from 15%) and `usual_cloud`.
#' * `summary()`: a list of the `fit`, its `coefficients` with 95% intervals, its
#'   `glance`, and its `curve`: the predictions for one, two and five times as many
#'   genomes as the table has.
#' * `simulate()`: a list of `nsim` `domainome`s of 0 and 1. Each has one genome for each
#'   group of relatives, and its genomes are unrelated. The rare classes are drawn from
#'   the fitted model. The other classes have, on average, the same frequency spectrum as
#'   in the real table.
#' @examples
#' fit <- fit_pangenome(superfamilies)
#' tidy(fit, conf.int = TRUE)
#' table(tidy(fit, by = "class")$compartment)
#' glance(fit)
#' @name domainome_pangenome
NULL

#' @rdname domainome_pangenome
#' @export
coef.domainome_pangenome <- function(object, ...) {
  law <- object$growth$distinct$rare
  shapes <- law_shapes(law)
  c(alpha = -shapes$a, theta = shapes$a + shapes$b, mass = exp(law$point[1]))
}

#' @param fit A `domainome_pangenome`.
#' @return Matrix: the slopes of each parameter, in a row, by the estimates of its law.
#' @noRd
parameter_slopes <- function(fit) {
  scales <- exp(fit$growth$distinct$rare$point)
  rbind(
    alpha = c(0, -scales[2], 0, 0), theta = c(0, scales[2], scales[3], 0),
    mass = c(scales[1], 0, 0, 0)
  )
}

#' @rdname domainome_pangenome
#' @export
vcov.domainome_pangenome <- function(object, ...) {
  slopes <- parameter_slopes(object)
  slopes %*% object$growth$distinct$rare$covariance %*% t(slopes)
}

#' @rdname domainome_pangenome
#' @export
confint.domainome_pangenome <- function(object, parm, level = 0.95, ...) {
  check_no_dots(...)
  tails <- (1 + c(-1, 1) * check_level(level)) / 2
  changes <- object$growth$distinct$rare$changes %*% t(parameter_slopes(object))
  reach <- sqrt(diag(vcov(object))) * apply(changes, 2, jackknife_quantile, level)
  # Each interval is symmetric in the logarithm of the distance from a bound, at which the
  # fitted means would cease to be finite and positive.
  bounds <- c(alpha = object$min_genomes, theta = -1, mass = 0)
  gaps <- coef(object) - bounds
  limits <- bounds + gaps * exp(outer(reach / gaps, c(-1, 1)))
  limits["alpha", ] <- pmin(limits["alpha", ], 1)
  colnames(limits) <- paste(format(100 * tails, trim = TRUE), "%")
  if (missing(parm)) {
    return(limits)
  }
  limits[locate(parm, names(bounds), "parameter"), , drop = FALSE]
}

#' Student's quantile for a jackknife's error
#'
#' The degrees of freedom are Satterthwaite's, from the scatter of the squared changes.
#' They are about 2 if one genome makes the whole variance.
#' @param changes Double vector: an estimate's change without each genome.
#' @param level Number.
#' @return Number: the half-width of an interval, in standard errors.
#' @noRd
jackknife_quantile <- function(changes, level) {
  squares <- changes^2
  freedom <- 2 * sum(squares)^2 / sum((squares - mean(squares))^2)
  stats::qt((1 + level) / 2, min(freedom, length(changes) - 1, na.rm = TRUE))
}

#' @rdname domainome_pangenome
#' @export
nobs.domainome_pangenome <- function(object, ...) nrow(object$data)

#' @rdname domainome_pangenome
#' @export
logLik.domainome_pangenome <- function(object, ...) {
  growth <- object$growth$distinct
  counts <- growth$tally$spectrum[growth$rare$events]
  logs <- law_log_means(growth$rare, max(object$group))
  structure(
    sum(counts * logs - exp(logs) - lgamma(counts + 1)),
    df = 3, nobs = nobs(object), class = "logLik"
  )
}

#' @rdname domainome_pangenome
#' @export
tidy.domainome_pangenome <- function(x, by = "term",
                                     conf.int = FALSE, # nolint: object_name_linter.
                                     conf.level = 0.95, # nolint: object_name_linter.
                                     ...) {
  check_no_dots(...)
  if (check_choice(by, c("term", "class")) == "class") {
    return(beside_names(x$data$classes, x$classes))
  }
  table <- data.frame(
    term = names(coef(x)), estimate = coef(x), std.error = sqrt(diag(vcov(x))),
    row.names = NULL
  )
  if (check_flag(conf.int)) {
    table[c("conf.low", "conf.high")] <- unname(confint(x, level = conf.level))
  }
  table
}

#' @rdname domainome_pangenome
#' @export
glance.domainome_pangenome <- function(x, ...) {
  limits <- confint(x, "alpha")
  count <- function(compartment) sum(x$classes$compartment == compartment)
  usual <- usual_counts(x$classes$occurrence)
  data.frame(
    nobs = nobs(x), groups = max(x$group), classes = ncol(x$data),
    openness = c("closed", "undecided", "open")[1 + (limits[2] >= 0) + (limits[1] > 0)],
    alpha = coef(x)[["alpha"]], alpha_low = limits[1], alpha_high = limits[2],
    core = count("core"), shell = count("shell"), cloud = count("cloud"),
    logLik = as.numeric(logLik(x)),
    as.list(rlang::set_names(usual, paste0("usual_", names(usual))))
  )
}

#' @rdname domainome_pangenome
#' @export
simulate.domainome_pangenome <- function(object, nsim = 1, seed = NULL, ...) {
  check_no_dots(...)
  growth <- object$growth$distinct
  genomes <- max(object$group)
  rare <- seq_len(max(growth$rare$events))
  means <- replace(
    growth$tally$spectrum, rare, exp(law_log_means(growth$rare, genomes, rare))
  )
  with_seed(seed, lapply(seq_len(check_count(nsim)), function(replicate) {
    carriers <- rep(seq_len(genomes), stats::rpois(genomes, means))
    new_domainome(Matrix::sparseMatrix(
      as.integer(unlist(lapply(carriers, sample.int, n = genomes))),
      rep(seq_along(carriers), carriers), x = 1, dims = c(genomes, length(carriers))
    ))
  }))
}

#' @rdname domainome_pangenome
#' @export
print.domainome_pangenome <- function(x, ...) {
  print_heading("Pangenome", table_size(x$data))
  say(pangenome_findings(x), "Next: predict(), tidy(by = \"class\"), autoplot()")
  invisible(x)
}

#' @rdname domainome_pangenome
#' @export
summary.domainome_pangenome <- function(object, ...) {
  structure(
    list(
      fit = object, coefficients = tidy(object, conf.int = TRUE), glance = glance(object),
      curve = predict(object, c(1, 2, 5) * nobs(object))
    ),
    class = "summary.domainome_pangenome"
  )
}

#' @export
print.summary.domainome_pangenome <- function(x, ...) {
  print_heading("Pangenome", table_size(x$fit$data))
  say(pangenome_findings(x$fit), "", "Parameters, with jackknife standard errors:")
  print_terms(x$coefficients)
  say("", "With more genomes like these:")
  print(round(x$curve), row.names = FALSE)
  invisible(x)
}

#' @param fit A `domainome_pangenome`.
#' @return String: whether it is open, with the exponent.
#' @noRd
openness_words <- function(fit) {
  found <- glance(fit)
  verdicts <- c(
    open = "The pangenome is open", closed = "The pangenome is closed",
    undecided = "The pangenome may be open or closed"
  )
  shown <- format(round(unlist(found[c("alpha", "alpha_low", "alpha_high")]), 2),
                  nsmall = 2, trim = TRUE, scientific = FALSE)
  # Far below 0, all exponents give much the same curve.
  shown[as.numeric(shown) < -10] <- "under -10"
  sprintf(
    "%s: its exponent is %s (95%% interval %s to %s).",
    verdicts[[found$openness]], shown[1], shown[2], shown[3]
  )
}

#' @inheritParams openness_words
#' @return Character vector of sentences: what the fit found, and what it allowed for.
#' @noRd
pangenome_findings <- function(fit) {
  counts <- lapply(Filter(is.integer, glance(fit)), format_count)
  drafts <- sum(fit$completeness < 1)
  c(
    openness_words(fit),
    paste0(
      "Classes: ", counts$core, " core, ", counts$shell, " shell and ", counts$cloud,
      " cloud",
      if (drafts > 0) paste(", allowing for", counted(drafts, "incomplete genome")), "."
    ),
    paste(
      "Plain counts:", counts$usual_core, "in 99% of genomes or more,",
      counts$usual_soft_core, "in 95-99%,", counts$usual_shell, "in 15-95% and",
      counts$usual_cloud, "in fewer."
    ),
    if (!fit$has_tree) {
      "Without a tree, close relatives count as much as any other genomes."
    } else if (anyDuplicated(fit$group)) {
      paste("Close relatives count once, which leaves", counts$groups, "groups.")
    } else {
      "The tree shows no close relatives."
    },
    if (fit$min_genomes > 1) {
      paste("Classes in fewer than", fit$min_genomes, "genomes were not fitted.")
    },
    if (fit$left_out > 0) {
      paste("Left out", counted(fit$left_out, "class", "classes"), "that no genome has.")
    }
  )
}
