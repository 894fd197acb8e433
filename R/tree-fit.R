#' Fit gain, duplication and loss on a tree
#'
#' Estimates the rates of [birth_death()] by maximum likelihood, from every class in
#' the table. It is for testing a model of your own; for ancestors to rely on, use
#' [fit_history()]. It needs no starting values, and the unit of the branch lengths
#' changes only the unit of the rates.
#'
#' @section Categories:
#' Real tables hold single-copy genes beside families of hundreds. With `categories`,
#' each class belongs to one of several, unknown in advance. A category has a
#' `weight`, its share of the table, and three factors whose means are 1:
#' * `speed` multiplies all three rates;
#' * `size` multiplies the gain, and the mean and variance at the root;
#' * `expansion` multiplies the duplication, unless that is `balanced` or 0.
#'
#' A `size` of 0 is an ordinary result: such classes each arose just once.
#' Categories are numbered from the slowest. A mixture can have several maxima. The
#' search splits the categories of the fit with one fewer, and follows the best split.
#'
#' @section Rates of clades and branches:
#' A clade is the smallest that holds the tips given, with the branch that leads to
#' it, and without any other named clade inside it. Its terms are named as in
#' `loss[apes]`, and the plain names serve the remaining branches.
#'
#' A short branch holds few events, so its own rates often end at 0. `shrink` pulls
#' the logarithm of each rate towards that of the shared fit, by a normal prior with
#' the standard deviation `1 / sqrt(shrink)`. Try 1.
#'
#' @section Filtered tables:
#' Few tables hold every class, and a fit that ignores that gets the gain wrong. So the
#' likelihood is conditional on the table's filter, which the fit finds and reports.
#' * Empty classes are set aside, unless `min_copies = 0` is given.
#' * `min_copies = "auto"` is the smallest total of a class. Classes below a total that is
#'   ten times as common as all of them are strays, up to eight or one in 500.
#' * `spanning = "auto"` is `TRUE` if many classes are absent from some genome, and under
#'   one in 200 of those from a whole side of the root.
#'
#' Classes that are set aside keep their rows in every result, but count neither in the
#' likelihood nor in `nobs()`.
#'
#' @section Quality and genome duplications:
#' With `"estimate"`, a genome's `completeness` or `surplus` is found as in
#' [genome_quality()], and the fit keeps it in `fit$completeness` and `fit$surplus`.
#' `fit_history()` estimates it together with its rates. `fit_tree()` takes it from such a
#' history and then holds it fixed: shared rates would take every reduced genome for an
#' incomplete one.
#'
#' Each event in `duplications` has a term such as `retention[name]`. `fit$duplications`
#' has the events with their estimates, and [retained_duplicates()] the classes that
#' kept their copies.
#'
#' @section The root's limit:
#' In a filtered table, the best fit may be the limit in which the gain and `root_mean`
#' fall to 0 together and the root's law is a logarithmic series. That is an ordinary
#' model. The fit says so, and gives those terms no errors: only their ratios mean
#' anything.
#' @inheritParams tree_likelihood
#' @param min_copies `"auto"`, or a whole number from 0 to 100: the table holds only
#'   classes with at least this many copies over all genomes.
#' @param spanning `"auto"`, or logical: does the table hold only classes that are seen
#'   under every child of the root, as CAFE's output does?
#' @param completeness,surplus The chances that each copy in a genome was seen, and then
#'   that it was counted twice: see [tree_likelihood()]. Or `"estimate"`.
#' @param rates `"shared"` by all branches; `"branch"` for each its own; or a named
#'   list of clades, each a character vector of tips. Separate clades share one set of
#'   rates as a list of their own, as in `list(fast = list(c("a", "b"), "c"))`. Or a tree,
#'   or its file, whose branch lengths number the sets, as for CAFE's `-y`.
#' @param categories Whole number from 1 to 12. Given several, each is fitted and the
#'   one with the lowest BIC is kept.
#' @param balanced Logical: tie duplication to loss? With `fixed = list(gain = 0)`,
#'   these are CAFE's rates.
#' @param fixed Named list of the terms that are not estimated. A plain name, such as
#'   `gain`, holds for every clade and branch.
#' @param shrink Number, at least 0: how strongly the rates of clades or branches are
#'   pulled towards the shared ones. `TRUE` stands for 1.
#' @return A `domainome_tree_fit`: see [its methods][domainome_tree_fit]. A fit that
#'   did not converge, or ends on a bound, says so in its `status`, and in a warning.
#'   It also warns of an ancestor that is twice the largest genome, and names any class or
#'   genome that sways it, as [fit_history()] does.
#' @seealso [branch_changes()], [rapid_changes()], [plot_tree()],
#'   `vignette("trees")`
#' @examples
#' group <- c("Bsu", "Bha", "Lin", "Sau", "Lla")
#' tree <- ape::keep.tip(prokaryote_tree, group)
#' fit_tree(cogs[group, ], tree)
#' fit_tree(cogs[group, ], tree, rates = list(bacillus = c("Bsu", "Bha")))
#' @export
fit_tree <- function(x, tree, rates = "shared", categories = 1, balanced = FALSE,
                     fixed = list(), min_copies = "auto", completeness = NULL,
                     shrink = 0, threads = getOption("domainome.threads", 2),
                     spanning = "auto", surplus = NULL, duplications = NULL) {
  categories <- sort(unique(check_counts(categories, 1, 12)))
  table <- table_to_fit(
    x, tree, min_copies, spanning, completeness, surplus, duplications
  )
  layout <- table_layout(check_twins(table))
  groups <- branch_groups(rates, table, layout)
  if (rlang::is_bool(shrink)) shrink <- as.numeric(shrink)
  if (check_number(shrink, 0) > 0 && groups$kind == "shared") {
    fail("{.arg shrink} needs {.arg rates} for clades or branches.")
  }
  check_flag(balanced)
  fixed <- check_tree_fixed(fixed, groups)
  if (length(table$estimated) > 0) table <- with_estimated_quality(table, threads)
  spec <- tree_spec(groups, table_layout(table), data_kept(table), balanced, fixed)
  if (is_binary(x)) {
    inform("The table holds only 0 and 1, which this model takes for counts.
            {.fn fit_history} has a model of presence and absence.")
  }
  for (note in sway_notes(table)) inform("{note}")
  fit <- with_progress("Fitting", function(advance) {
    effort <- 40 * max(categories)^2 * if (groups$kind == "branch") 8 else 1
    progress <- open_ended(advance, 1 / effort)
    problem <- local_sample(fit_problem(table, spec, threads, progress, shrink))
    fits <- lapply(fit_categories(problem, table, categories), new_tree_fit, table)
    choices <- do.call(rbind, lapply(fits, function(fit) {
      glance(fit)[c("categories", "df", "logLik", "BIC", "status")]
    }))
    fit <- fits[[which.min(choices$BIC)]]
    fit$choices <- choices
    if (fit$df <= 100 && fit$status != runaway_status) {
      fit$vcov <- tree_vcov(fit, threads, progress)
    }
    fit
  })
  warn_of_status(fit)
  for (note in oversize_note(fit$largest_ancestor, fit, 2)) {
    caution(
      c("{note}", i = "{.fn fit_history} learns a model that suits the table."),
      class = "domainome_oversize"
    )
  }
  fit
}

#' @param found List, from `climb()`.
#' @inheritParams fit_categories
#' @return A `domainome_tree_fit`.
#' @noRd
new_tree_fit <- function(found, table) {
  state <- found$state
  problem <- found$problem
  spec <- problem$spec
  rates <- state$rates
  by_speed <- order(rates$categories["speed", ])
  rates$categories <- rates$categories[, by_speed, drop = FALSE]
  rates$prior <- state$process$weights[by_speed]
  bound <- bounds_met(state, rates, spec, problem$shrink)
  coefficients <- rate_coefficients(rates, spec)
  coefficients[names(bound)[bound == "0"]] <- 0
  table <- with_steps(table, rates$steps)
  categories <- state$categories[by_speed, problem$profiles$profile, drop = FALSE]
  structure(
    c(table, list(
      spec = spec, shrink = problem$shrink, centre = problem$centre, rates = rates,
      coefficients = coefficients, log_lik = state$log_lik, df = length(state$point),
      chance = state$chance, bound = bound, status = tree_status(found, bound),
      posterior = all_posteriors(categories, classes_kept(table), rates, table),
      logarithmic = spec$relative && root_law(rates$root)[1] < 1e-5,
      largest_ancestor = largest_ancestor(
        rowSums(state$copies)[problem$layout$place], table
      )
    )),
    class = "domainome_tree_fit"
  )
}

#' @param categories Matrix: the posteriors of some classes, a column for each.
#' @param classes Integer vector: their positions.
#' @param rates List, as from `model_rates()`.
#' @param table List, from `table_to_fit()`.
#' @return Matrix with a row for every class. The others have the categories' weights.
#' @noRd
all_posteriors <- function(categories, classes, rates, table) {
  posterior <- matrix(rates$categories["weight", ], nrow(categories), ncol(table$data))
  posterior[, classes] <- categories
  t(posterior)
}

#' The terms that ended on a bound
#' @param state List, from `evaluate_point()`.
#' @param rates List: its rates, with the categories in their final order.
#' @param spec List, from `tree_spec()`.
#' @param shrink Number. Above 0, it holds the groups' rates off 0.
#' @return Character vector of `"0"` or `"its limit"`, named by term.
#' @noRd
bounds_met <- function(state, rates, spec, shrink) {
  box <- search_box(state$rates, spec)
  point <- state$point[spec$terms$source]
  # Too few events to expect even one in a thousand such tables.
  unseen <- ifelse(spec$terms$parameter %in% c("gain", "root_mean"), 1 / state$chance, 1)
  amounts <- term_values(state$rates) / spec$terms$unit
  lowest <- point < 2 * box$lower[spec$terms$source] &
    !(spec$relative & spec$terms$parameter == "root_mean")
  none <- !is.na(point) & (amounts * spec$terms$exposure * unseen < 1e-3 | lowest)
  none <- none & (shrink == 0 | !nzchar(spec$terms$group))
  limit <- point > 0.999 * box$upper[spec$terms$source]
  bound <- rlang::set_names(ifelse(none, "0", "its limit"), spec$terms$term)
  traits <- utils::tail(rate_coefficients(rates, spec), -sum(spec$terms$shown))
  spent <- names(traits)[traits < 1e-4]
  c(bound[which(none | limit)], rlang::set_names(rep("0", length(spent)), spent))
}

runaway_status <- "not converged: the rates ran away"

#' @inheritParams new_tree_fit
#' @param bound Character vector, from `bounds_met()`.
#' @return String.
#' @noRd
tree_status <- function(found, bound = character()) {
  state <- found$state
  bound <- bound[!startsWith(rlang::names2(bound), "size[")]
  if (length(state$point) == 0) {
    "fixed"
  } else if (state$ran_away) {
    runaway_status
  } else if (!found$converged) {
    "not converged"
  } else if (length(bound) > 3) {
    paste0(
      "boundary: ", length(bound), " terms, such as ", names(bound)[1], " at ", bound[1]
    )
  } else if (length(bound) > 0) {
    paste("boundary:", toString(paste(names(bound), "at", bound)))
  } else {
    "converged"
  }
}

#' @param fit A `domainome_tree_fit`.
#' @return `NULL`.
#' @noRd
warn_of_status <- function(fit) {
  if (fit$status %in% c("converged", "fixed")) {
    return(invisible())
  }
  caution(c(
    "This estimate is no ordinary maximum ({fit$status}).",
    i = if (fit$status == runaway_status) {
      "This model does not suit the table, and its search was stopped. Try
       {.fn fit_history}."
    } else if (fit$spec$kind == "branch" && fit$shrink == 0) {
      "{.code shrink = 1} keeps the rates of short branches off their bounds."
    }
  ), class = "domainome_boundary")
}

#' @param fit Any object.
#' @return A `domainome_tree_fit`.
#' @noRd
check_tree_fit <- function(fit) {
  check_class(fit, "domainome_tree_fit", "a fit from fit_history() or fit_tree()")
}
