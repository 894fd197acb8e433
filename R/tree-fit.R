#' Fit gain, duplication and loss on a tree
#'
#' Estimates the rates at which classes gain, duplicate and lose copies along a tree. A
#' *class* is a column of the table: a gene family, an orthogroup or a domain family. Use
#' this function to test a model of your own choosing, such as one in which a clade has
#' its own rates. To reconstruct ancestors, [fit_history()] is more reliable.
#'
#' The model is [birth_death()], fitted by maximum likelihood to every class in the table.
#' It needs no starting values. The unit of the branch lengths changes only the unit of
#' the rates.
#'
#' @section Categories:
#' Real tables hold single-copy genes beside families of hundreds, and one set of rates
#' cannot suit both. With `categories`, each class belongs to one of several categories,
#' and the fit estimates which. A category has a `weight`, which is its share of the
#' classes, and three factors, each of which averages 1 over the categories:
#' * `speed` multiplies all three rates;
#' * `size` multiplies the rate of gain, and the mean and variance of a class's size at
#'   the root;
#' * `expansion` multiplies the rate of duplication, unless that rate is 0 or is tied to
#'   loss by `balanced`.
#'
#' A `size` of 0 is no fault: it means that each class of that category arose just once.
#' Categories are numbered from the slowest.
#'
#' With categories, the likelihood can have several local maxima. The search starts from
#' the fit with one category fewer, tries splitting each of its categories in two, and
#' continues from the best split.
#'
#' @section Rates of clades and branches:
#' Name a clade in `rates` by some of its tips. It is the smallest clade that holds them,
#' with the branch that leads to it, but without any other named clade inside it. Its
#' parameters are named as in `loss[apes]`. Plain names, such as `loss`, are those of the
#' remaining branches.
#'
#' A short branch holds few events, so its own rates are often estimated as 0. `shrink`
#' prevents that by pulling each rate towards the rate that is fitted to the whole tree.
#' It puts a normal prior on the rate's logarithm, with the standard deviation
#' `1 / sqrt(shrink)`. Try `shrink = 1`.
#'
#' @section Filtered tables:
#' Most tables have been filtered: they lack the rarest classes, or at least those that no
#' genome has. A fit that ignores this gets the rate of gain wrong. So the fit detects the
#' filter, reports it, and makes the likelihood conditional on it.
#' * Classes with no copies are set aside, unless `min_copies = 0` is given.
#' * `min_copies = "auto"` takes the smallest *total* of any class, which is the number of
#'   its copies over all genomes. A few classes may have slipped past the filter. So a
#'   higher total is taken if classes with that total are at least ten times as common as
#'   all the classes below it. Those below are set aside as *strays*. There may be up to
#'   eight of them, or one in 500 classes if that is more.
#' * `spanning = "auto"` detects CAFE's filter, which keeps only the classes that are
#'   found on every side of the root. It is `TRUE` if many classes are absent from some
#'   genome, yet fewer than one in 200 of those are absent from a whole side.
#'
#' Classes that are set aside keep their rows in every result, but count neither in the
#' likelihood nor in `nobs()`.
#'
#' @section Quality and genome duplications:
#' An incomplete assembly seems to have lost genes. One with *surplus* copies (split
#' genes, isoforms or haplotigs) seems to have duplicated them. `completeness` and
#' `surplus` correct for these faults. With `"estimate"`, they are estimated for each
#' genome as in [genome_quality()], and kept in `fit$completeness` and `fit$surplus`.
#'
#' `fit_history()` estimates them together with its rates. `fit_tree()` first fits such a
#' history, and then holds its estimates fixed. That is because, with rates shared by all
#' branches, every reduced genome would be mistaken for an incomplete one.
#'
#' Each event in `duplications` adds a parameter such as `retention[name]`: the chance
#' that a new copy was kept. `fit$duplications` has the events with their estimates, and
#' [retained_duplicates()] says which classes kept their copies.
#'
#' @section A logarithmic series at the root:
#' In a filtered table, the likelihood may keep rising as `gain` and `root_mean` fall
#' towards 0 together. In that limit, class sizes at the root follow a logarithmic series.
#' This is a valid model, and no failure of the fit. The fit reports it, and gives those
#' parameters no standard errors, because only their ratios can be estimated.
#' @inheritParams tree_likelihood
#' @param min_copies `"auto"`, or a whole number from 0 to 100: the table holds only
#'   classes with at least this many copies over all genomes.
#' @param spanning `"auto"`, or logical: does the table hold only classes that are found
#'   on every side of the root, as CAFE's output does? A side is one child of the root,
#'   with its descendants.
#' @param completeness,surplus For each genome, the chance that a copy was seen, and the
#'   chance that a copy that was seen is counted twice. Give them as in
#'   [tree_likelihood()], or as `"estimate"`.
#' @param rates Which branches share their rates. One of:
#'   * `"shared"`: all branches have the same rates.
#'   * `"branch"`: each branch has its own.
#'   * A named list of clades, each a character vector of tips. To give separate clades
#'     one set of rates, put them in an inner list, as in
#'     `list(fast = list(c("a", "b"), "c"))`.
#'   * A tree, or its file, in which each branch's length is the number of its set of
#'     rates, as for CAFE's `-y`.
#' @param categories Whole number from 1 to 12: the number of categories of classes. Given
#'   several numbers, each is fitted and the fit with the lowest BIC is kept.
#' @param balanced Logical: make the rate of duplication equal to the rate of loss?
#'   Together with `fixed = list(gain = 0)`, this gives CAFE's rates.
#' @param fixed Named list of parameters to hold at the values given. A plain name, such
#'   as `gain`, applies to every clade and branch.
#' @param shrink Number, at least 0: how strongly the rates of clades or branches are
#'   pulled towards the shared ones. `TRUE` stands for 1.
#' @return A `domainome_tree_fit`: see [its methods][domainome_tree_fit]. If the fit did
#'   not converge, or an estimate lies on a bound such as 0, its `status` and a warning
#'   say so. It also warns if an ancestor is over twice as large as the largest genome.
#'   Like [fit_history()], it names any class or genome that may distort the rates.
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
    "The fit did not end at an ordinary maximum of the likelihood ({fit$status}).",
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
