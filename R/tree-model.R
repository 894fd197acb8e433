#' Gain, duplication and loss along a tree
#'
#' Defines a model of how classes (gene families, orthogroups or domain families) change
#' in size along a tree, each independently of the others. Along a branch, a class of `k`
#' copies grows by one at the rate `gain + duplication * k`, and shrinks by one at the
#' rate `loss * k`. Its size at the root is negative binomial, with the mean
#' `m = root_mean` and the variance `m + root_dispersion * m^2`.
#'
#' Rates are per unit of branch length. CAFE's model has no gain, and its `lambda` is both
#' `duplication` and `loss`. The program Count scales `loss` to 1, so its rates are
#' `gain / loss` and `duplication / loss`.
#' @param gain,duplication,loss Numbers, at least 0: the rates. A gain is a copy that
#'   comes from outside the class, by horizontal transfer or as a new gene.
#' @param root_mean Number, at least 0: a class's mean size at the root.
#' @param root_dispersion Number, at least 0: how much sizes at the root vary between
#'   classes. At 0 they have a Poisson distribution.
#' @return A `domainome_birth_death`, with `print()` and `coef()` methods.
#' @seealso [tree_likelihood()], [fit_tree()], and
#'   [simulate()][simulate.domainome_birth_death].
#' @references Csuros M, Miklos I (2006). A probabilistic model for gene content
#'   evolution with duplication, loss, and horizontal transfer. *Lecture Notes in
#'   Computer Science* 3909, 206--220.
#' @examples
#' birth_death(gain = 0.1, duplication = 0.4, loss = 0.8, root_mean = 0.5)
#' @export
birth_death <- function(gain, duplication, loss, root_mean, root_dispersion = 0) {
  structure(
    list(
      gain = check_number(gain, 0), duplication = check_number(duplication, 0),
      loss = check_number(loss, 0), root_mean = check_number(root_mean, 0),
      root_dispersion = check_number(root_dispersion, 0)
    ),
    class = "domainome_birth_death"
  )
}

rate_names <- c("gain", "duplication", "loss")
root_names <- c("root_mean", "root_dispersion")

#' @export
coef.domainome_birth_death <- function(object, ...) unlist(unclass(object))

#' @export
print.domainome_birth_death <- function(x, ...) {
  say(
    paste("<model> Gain, duplication and loss:", format_parameters(coef(x))),
    "Next: simulate(model, tree = prokaryote_tree, classes = 1000), tree_likelihood()"
  )
  invisible(x)
}

#' Check a model of classes on a tree, or a fit of one
#' @param model Any object.
#' @param arg String: the argument's name.
#' @return `model`.
#' @noRd
check_tree_model <- function(model, arg = caller_arg(model)) {
  check_class(
    model, c("domainome_birth_death", "domainome_tree_fit"),
    "a model from birth_death(), or a fit from fit_history() or fit_tree()", arg
  )
}

#' The rates of a model or a fit, on a given tree
#' @param model A `domainome_birth_death` or a `domainome_tree_fit`.
#' @param phylo A `phylo`.
#' @return List: `branches`, a matrix of the three rates with a column for each
#'   group of branches; each node's `group`; the `root`'s two parameters; and
#'   `categories`, a matrix of `weight`, `speed`, `size` and `expansion`, with a column
#'   for each. Those weights are shares of the table. A fit also has the `prior`
#'   shares, among all classes, whether or not they reach `min_copies`.
#' @noRd
model_rates <- function(model, phylo = NULL) {
  if (inherits(model, "domainome_tree_fit")) {
    rates <- model$rates
    # The table has the fit's steps, or those that the user gives in their place.
    rates$steps <- NULL
    if (ncol(rates$branches) == 1) {
      rates$group <- rep(1L, nrow(phylo$edge) + 1)
    } else if (!same_tree(phylo, model$tree)) {
      fail("This fit's rates belong to the branches of its own tree, so {.arg tree}
            cannot be another.")
    }
    return(rates)
  }
  values <- coef(do.call(birth_death, unclass(model)))
  list(
    branches = cbind(values[rate_names]), group = rep(1L, NROW(phylo$edge) + 1),
    root = values[root_names],
    categories = rbind(weight = 1, speed = 1, size = 1, expansion = 1)
  )
}

#' @param one,other Two `phylo`s.
#' @return Logical: do they have the same tips, node numbers and lengths?
#' @noRd
same_tree <- function(one, other) {
  parts <- c("edge", "edge.length", "tip.label")
  isTRUE(all.equal(unclass(one)[parts], unclass(other)[parts]))
}
