# `compare_groups()` for one trait: the regression.

#' @param x A `domainome`.
#' @param trait Vector, with a value or `NA` for each genome.
#' @param label String: the trait's name in messages.
#' @param covariates Named list of such vectors.
#' @param tree A `phylo`, or `NULL`.
#' @param settings List: `nsim`, `seed` and `threads`.
#' @return List: the `genomes` that were compared, and the `columns` of the result, with
#'   a value for each class.
#' @noRd
compare_trait <- function(x, trait, label, covariates, tree, settings) {
  all <- rownames(x)
  x <- without_empty(with_values(x, trait, label, covariates))
  rows <- match(rownames(x), all)
  trait <- check_trait(trait[rows], label)
  profiles <- log_profiles(x)
  lineages <- genome_lineages(tree, rownames(x))
  fixed <- cbind(size_polynomial(x), covariate_terms(covariates, rows))
  design <- trait_design(trait, label, fixed, profiles, lineages, settings$threads)
  note_few_changes(trait, label, lineages)
  fit <- regress_profiles(profiles$values, design, settings$threads)
  test <- list(
    adjustment = design$adjustment, groups = nlevels(trait), seed = settings$seed,
    null = null_traits(if (is.factor(trait)) trait else design$residual, lineages)
  )
  observed <- new_table(
    mean_square = fit$explained / ncol(fit$effects),
    perfect = fit$total / ncol(fit$effects), classes = profiles$counted,
    statistic = pmin(fit$explained / pmax(fit$total, 1e-300), 1)
  )
  columns <- c(
    describe_effects(fit$effects, trait, design$unit), observed["statistic"],
    trait_p_values(profiles$values, observed, test, settings)
  )
  columns <- c(columns, describe_counts(profiles$counts, trait, columns, lineages))
  list(genomes = rownames(x), columns = lapply(columns, `[`, profiles$profile))
}

#' Refuse a trait, in a way that lets the other traits of a table go on
#' @inheritParams fail
#' @return Does not return.
#' @noRd
fail_trait <- function(message, .envir = parent.frame()) {
  fail(message, class = "domainome_bad_trait", .envir = .envir)
}

#' @inheritParams compare_trait
#' @return A `domainome`, without the genomes that lack the trait or a covariate.
#' @noRd
with_values <- function(x, trait, label, covariates) {
  values <- c(rlang::set_names(list(trait), label), covariates)
  kept <- rep(TRUE, nrow(x))
  for (k in seq_along(values)) {
    lost <- kept & is.na(values[[k]])
    kept <- kept & !lost
    if (!any(kept)) fail_trait("{.arg {names(values)[k]}} gives no genome a value.")
    if (any(lost)) {
      inform("Left out {sum(lost)} genome{?s} without a value of
              {.arg {names(values)[k]}}: {.val {few(rownames(x)[lost])}}.")
    }
  }
  if (all(kept)) x else x[kept, ]
}

#' @param trait Vector without missing values.
#' @inheritParams compare_trait
#' @return Factor without empty levels, or a double vector.
#' @noRd
check_trait <- function(trait, label) {
  distinct <- length(unique(trait))
  if (distinct < 2) {
    fail_trait("{.arg {label}} is {.val {as.character(trait[1])}} for every genome, so
                there is nothing to compare.")
  }
  if (is.numeric(trait) && !all(is.finite(trait))) {
    fail_trait("{.arg {label}} must be finite, not {trait[!is.finite(trait)][1]}.")
  }
  if (!is.character(trait) && !is.factor(trait) && distinct > 2) {
    return(as.double(unname(trait)))
  }
  if (distinct > 64) {
    fail_trait("{.arg {label}} has {distinct} groups, and the most is 64.")
  }
  factor(unname(trait))
}

#' @param trait Factor or numeric vector.
#' @return Numeric matrix: a column for each group but the first, or the number in
#'   standard deviations.
#' @noRd
trait_terms <- function(trait) {
  if (is.factor(trait)) {
    1 * outer(as.integer(trait), 2:nlevels(trait), `==`)
  } else {
    cbind((trait - mean(trait)) / stats::sd(trait))
  }
}

#' @inheritParams compare_trait
#' @param rows Integer vector: the genomes that are compared.
#' @return Numeric matrix with a row for each, or `NULL`. A covariate that is the same in
#'   all of them has nothing to take out.
#' @noRd
covariate_terms <- function(covariates, rows) {
  do.call(cbind, Map(function(values, name) {
    if (length(unique(values[rows])) > 1) trait_terms(check_trait(values[rows], name))
  }, covariates, names(covariates)))
}

#' Warn if a trait cannot be told from descent
#' @inheritParams null_traits
#' @inheritParams compare_trait
#' @return `NULL`.
#' @noRd
note_few_changes <- function(trait, label, tree) {
  if (is.null(tree$length) || !is.factor(trait)) {
    return()
  }
  changes <- fewest_changes(trait, tree)
  if (changes <= max(2, nlevels(trait) - 1)) {
    caution(
      "{.arg {label}} need change only {changes} time{?s} on {.arg tree}, so no test can
       separate it from descent.",
      class = "domainome_few_changes"
    )
  }
}

#' The regression on a trait, with descent and the fixed terms taken out
#' @inheritParams note_few_changes
#' @inheritParams descent_adjustment
#' @param fixed Numeric matrix: the terms of genome size and of the covariates.
#' @return List: the `adjustment`; the `contrasts` of the trait's terms, and their
#'   `information`; the terms less their regression on the fixed ones, `residual`; and
#'   the `unit` in which a number was taken.
#' @noRd
trait_design <- function(trait, label, fixed, profiles, tree, threads) {
  terms <- trait_terms(trait)
  needed <- ncol(terms) + ncol(fixed) + 3
  if (length(trait) < needed) {
    fail_trait("This comparison needs {needed} genomes or more, not {length(trait)}.")
  }
  adjustment <- descent_adjustment(profiles, tree, fixed, threads)
  contrasts <- adjusted_contrasts(terms, adjustment, threads = 1)
  information <- crossprod(contrasts)
  if (rcond(information) < 1e-10) {
    fail_trait("{.arg {label}} follows from genome size or from the covariates, so nothing
                is left to compare. For how classes grow with size, see
                {.fn class_scaling}.")
  }
  list(
    adjustment = adjustment, contrasts = contrasts, information = information,
    residual = terms - fixed %*% fixed_effects(terms, fixed, adjustment),
    unit = if (is.factor(trait)) 1 else stats::sd(trait)
  )
}

#' @param terms,fixed Numeric matrices, with a row for each genome.
#' @inheritParams adjusted_contrasts
#' @return Numeric matrix: the slopes of `terms` on `fixed`, allowing for descent.
#' @noRd
fixed_effects <- function(terms, fixed, adjustment) {
  adjustment$covariates <- numeric()
  contrasts <- function(values) adjusted_contrasts(values, adjustment, threads = 1)
  slopes <- qr.coef(qr(contrasts(fixed)), contrasts(terms))
  replace(slopes, is.na(slopes), 0)
}

#' @param values A `dgCMatrix` of transformed counts.
#' @param design List, from `trait_design()`.
#' @inheritParams descent_adjustment
#' @return List: the `effects`, by column of `values` and term; and each column's sums of
#'   squares, `explained` and `total`.
#' @noRd
regress_profiles <- function(values, design, threads) {
  columns <- seq_len(ncol(values))
  # In batches, since contrasts are dense.
  parts <- lapply(split(columns, (columns - 1) %/% 2000), function(batch) {
    contrasts <-
      adjusted_contrasts(values[, batch, drop = FALSE], design$adjustment, threads)
    list(sums = crossprod(contrasts, design$contrasts), total = colSums(contrasts^2))
  })
  sums <- do.call(rbind, lapply(parts, `[[`, "sums"))
  # Rounding error must not pass for a difference.
  sums[abs(sums) < 1e-10] <- 0
  effects <- sums %*% solve(design$information)
  list(
    effects = effects, explained = rowSums(effects * sums),
    total = unlist(lapply(parts, `[[`, "total"), use.names = FALSE)
  )
}
