# Histories that version 0.3.0 stored. Their root is negative binomial, their prior is
# another, and their `spec` has the class "history_spec". Most calls need no more than
# their rates. The rest is here, so that they give the results that they gave.

#' @param fit Any object.
#' @return Logical.
#' @noRd
is_stored_history <- function(fit) inherits(fit$spec, "history_spec")

#' The rates at a point of such a history's search
#'
#' Its coordinates are logarithms: three rates for each branch, with the gain relative to
#' the root's origins; the two terms of `root_law()`; the steps; and the categories'
#' traits.
#' @param point Double vector.
#' @param history A `domainome_history`.
#' @return List, as from `model_rates()`.
#' @noRd
stored_rates <- function(point, history) {
  rates <- history$rates
  values <- lapply(stored_positions(history), function(at) exp(point[c(at)]))
  rates$branches[, -1] <- values$branches * c(values$root[1], 1, 1)
  rates$root[] <- root_moments(values$root)
  rates$steps[history$spec$moved$term] <- values$steps
  rates$categories[] <- values$categories
  rates$categories["weight", ] <- proportions(rates$categories["weight", ])
  rates
}

#' @inheritParams stored_rates
#' @return List, from `positions()`.
#' @noRd
stored_positions <- function(history) {
  positions(list(
    branches = history$rates$branches[, -1, drop = FALSE], root = numeric(2),
    steps = numeric(nrow(history$spec$moved)), categories = history$rates$categories
  ))
}

#' @inheritParams stored_rates
#' @return Named double vector: the coefficients, whose traits have the mean 1.
#' @noRd
stored_coefficients <- function(point, history) {
  rates <- stored_rates(point, history)
  means <- drop(rates$categories[-1, , drop = FALSE] %*% rates$categories["weight", ])
  rates$categories <- (rates$categories / c(1, means))[, history$order, drop = FALSE]
  rates$branches <- rates$branches * means[["speed"]] *
    c(means[c("size", "expansion")], 1)
  rates$root[] <- root_moments(
    root_law(rates$root) * c(means[["size"]] * means[["ancestry"]], means[["tail"]])
  )
  rate_coefficients(rates, history$spec)
}

#' @inheritParams stored_rates
#' @inheritParams new_problem
#' @return List, as from `fitted_information()`.
#' @noRd
stored_information <- function(history, threads, progress) {
  problem <- new_problem(history, history$spec, threads, progress)
  # That version took a systematic sample.
  chance <- sampling_chances(problem$profiles$counted, 5000)
  kept <- which(diff(floor(c(0, cumsum(chance)) + 0.5)) > 0)
  engine <- local_engine(problem$data[, kept], problem$layout, "gradients", threads)
  point <- history$point
  rates <- stored_rates(point, history)
  at <- stored_positions(history)
  slopes <- coefficient_slopes(point, function(point) {
    log(c(tree_process(stored_rates(point, history), problem$layout)$amounts) + 1e-300)
  })
  state <- filtered_process(rates, problem$layout, problem$filter)
  state$rates <- rates
  state$slopes <- new_slopes(lapply(seq_along(point), function(k) {
    cells <- which(abs(slopes[, k]) > 1e-7)
    slope(cells, k, slopes[cells, k])
  }), nrow(slopes), at)
  gradients <- parameter_gradients(state, engine, progress())
  stands_for <- (problem$profiles$counted / chance)[kept]

  prior <- history$prior
  trait_sds <- rep(c(3, 2, 3, 1, 2, 2), ncol(at$categories))
  precision <- diag(c(0 * at$branches, 1 / c(3, 2, prior$steps$spread, trait_sds)^2))
  precision[at$branches, at$branches] <-
    (diag(nrow(prior$basis)) - tcrossprod(prior$basis)) %x% solve(prior$covariance)
  list(
    information = precision +
      cpp_tree_information(gradients, stands_for, seq_along(point)),
    slopes = coefficient_slopes(point, function(point) {
      stored_coefficients(point, history)
    })
  )
}

#' Let each class be from a quarter to eight times as fast as its category
#' @inheritParams stored_information
#' @param layout List, from `table_layout()`.
#' @return List: the `factors`, and the `posterior`, a matrix with a row for each class
#'   and the categories of each factor in turn.
#' @noRd
stored_speeds <- function(history, layout, threads) {
  factors <- 2^(-2:3)
  kept <- classes_kept(history, kinds = c("empty", "swaying"))
  engine <- local_engine(history$data[, kept], layout, "rough", threads)
  engine$tried <- t(history$posterior[kept, , drop = FALSE] > 1e-3)
  runs <- with_progress("Finding speeds", function(advance) {
    lapply(factors, function(factor) {
      rates <- history$rates
      rates$categories["speed", ] <- factor * rates$categories["speed", ]
      faster_run(engine, filtered_process(rates, layout, history), function(share) {
        advance(share / length(factors))
      })
    })
  })
  log_lik <- vapply(runs, `[[`, numeric(length(kept)), "log_lik")
  dim(log_lik) <- c(length(kept), length(factors))
  chances <- exp(log_lik - apply(log_lik, 1, max))
  # Expectation and maximisation. One made-up class for each factor keeps it possible.
  law <- factors^0
  for (step in 1:50) law <- 1 + law * colSums(chances / drop(chances %*% law))
  shares <- t(t(chances) * law) / drop(chances %*% law)
  posterior <- t(law / sum(law)) %x% history$posterior
  posterior[history$aside$swaying, ] <- 0
  posterior[history$aside$swaying, ncol(posterior)] <- 1
  posterior[kept, ] <- do.call(cbind, lapply(seq_along(runs), function(k) {
    t(runs[[k]]$categories) * shares[, k]
  }))
  list(factors = factors, posterior = posterior)
}

#' @inheritParams run_engine
#' @param law List, from `filtered_process()`.
#' @return List: each class's `log_lik` in the table, and its `categories`. Rates beyond
#'   the core's reach count as impossible.
#' @noRd
faster_run <- function(engine, law, advance) {
  tryCatch({
    result <- run_engine(engine, law$process, "likelihood", advance)
    list(log_lik = result$log_lik - log(law$chance), categories = result$categories)
  }, domainome_out_of_reach = function(error) {
    list(log_lik = rep(-Inf, ncol(engine$data)), categories = 0 * engine$tried)
  })
}

#' @param changes Data frame, from `described_changes()`.
#' @return String or `NULL`, on the root's children whose change may as well be a
#'   sister's, since the root could be nearer to them than to its own estimate.
#' @noRd
stored_unplaced <- function(changes) {
  root <- changes[changes$is_root, ]
  below <- changes[changes$parent %in% root$node & changes$is_seen, ]
  halfway <- (below$n + root$n) / 2
  movable <- below$name[
    abs(below$net) > 0.03 * root$n & halfway > root$n_low & halfway < root$n_high
  ]
  if (length(movable) > 0) {
    paste0(
      "The change on the way to ", paste(movable, collapse = " or "), " could as well ",
      "belong to ", if (nrow(below) > 2) "another" else "the other",
      " branch at the root, in the opposite direction."
    )
  }
}
