#' @rdname domainome_tree_fit
#' @importFrom stats anova
#' @export
anova.domainome_tree_fit <- function(object, ...) {
  fits <- lapply(list(object, ...), check_tree_fit)
  if (length(fits) < 2) fail("{.fn anova} needs two fits or more to compare.")
  fits <- on_loosest_filter(fits)
  if (!all(vapply(fits[-1], comparable_fits, TRUE, fits[[1]]))) {
    fail("These fits differ in their table, tree, filter, {.arg completeness},
          {.arg surplus} or classes set aside, so their likelihoods cannot be compared.")
  }
  table <- do.call(rbind, lapply(fits, glance))
  fits <- fits[order(table$df)]
  table <- table[order(table$df), ]
  plain <- vapply(fits, `[[`, 1, "shrink") == 0
  edges <- c(NA, unlist(Map(events_on_edge, fits[-length(fits)], fits[-1])))
  tested <- !is.na(edges) & c(FALSE, diff(table$df) > 0 & diff(table$categories) == 0 &
                                plain[-1] & plain[-length(plain)])
  statistic <- ifelse(tested, 2 * c(NA, diff(table$logLik)), NA_real_)
  if (any(statistic < -0.01, na.rm = TRUE)) {
    fail("The fit with more parameters is the worse, so these fits are not nested.")
  }
  p_value <- statistic
  for (k in which(tested)) {
    p_value[k] <- ratio_p_value(statistic[k], diff(table$df)[k - 1], edges[k])
  }
  data.frame(
    table[c("model", "categories", "df", "logLik", "AIC", "BIC")], statistic = statistic,
    p_value = p_value, row.names = NULL
  )
}

#' Score histories on the classes that the other fits count
#'
#' Left to itself, a history may set aside more rare classes than `fit_tree()` does.
#' @param fits List of `domainome_tree_fit`s.
#' @return `fits`.
#' @noRd
on_loosest_filter <- function(fits) {
  loosest <- fits[[which.min(vapply(fits, `[[`, 1, "min_copies"))]]
  lapply(fits, function(fit) {
    is_stricter <- all(
      is_history_spec(fit$spec), fit$min_copies_found, loosest$min_copies_found,
      fit$min_copies > loosest$min_copies
    )
    if (is_stricter && identical(fit$data, loosest$data)) {
      fit$min_copies <- loosest$min_copies
      fit$aside$stray <- loosest$aside$stray
      fit$log_lik <- sum(tree_likelihood(fit))
    }
    fit
  })
}

#' @param one,other Two `domainome_tree_fit`s.
#' @return Logical: are their likelihoods of the same data?
#' @noRd
comparable_fits <- function(one, other) {
  given <- function(fit) {
    list(data_kept(fit)$counts, core_filter(fit), fit$completeness, surplus_of(fit))
  }
  identical(given(one), given(other)) && same_tree(one$tree, other$tree)
}

#' How many retentions the larger fit estimates where the smaller has 0 or 1
#' @param smaller,larger Two `domainome_tree_fit`s.
#' @return Number, or `NA` if the smaller's events are not a case of the larger's.
#' @noRd
events_on_edge <- function(smaller, larger) {
  events <- lapply(list(smaller, larger), function(fit) {
    events <- event_table(fit)
    events <- events[events$estimated | events$retention > 0, ]
    events$key <- make.unique(paste(events$node, events$copies, events$at))
    events
  })
  few <- events[[1]]
  many <- events[[2]]
  at <- match(many$key, few$key)
  held <- ifelse(is.na(at), 0, ifelse(few$estimated[at], NA, few$retention[at]))
  nested <- all(few$key %in% many$key) &&
    isTRUE(all(many$estimated | held == many$retention))
  if (nested) sum(many$estimated & held %in% 0:1) else NA
}

#' The tail of a likelihood ratio
#'
#' Each parameter on an edge of its range stays there half of the time, and then adds no
#' degree of freedom.
#' @param statistic Number.
#' @param df,edges Numbers: the extra parameters, and how many of them are on an edge.
#' @return Number.
#' @noRd
ratio_p_value <- function(statistic, df, edges) {
  # A search ends within about a thousandth of its maximum.
  if (edges > 0 && statistic < 2e-3) {
    return(1)
  }
  tails <- stats::pchisq(statistic, df - 0:edges, lower.tail = FALSE)
  sum(stats::dbinom(0:edges, edges, 0.5) * tails)
}
