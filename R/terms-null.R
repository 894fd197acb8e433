# Each class's chance of changing, from its size and pace and not from its terms.
# Classes with the same counts share a pattern, and all the work is done on patterns.

#' What a null knows of the classes that have a term
#' @inheritParams enriched_terms
#' @param classes Integer vector: their positions.
#' @return List, from `history_patterns()` or `count_patterns()`, with the `basis` of its
#'   traits. Against the table, that has no columns.
#' @noRd
null_patterns <- function(fit, classes, against, threads) {
  patterns <- if (inherits(fit, "domainome")) {
    count_patterns(fit, classes)
  } else {
    history_patterns(fit, classes, threads)
  }
  if (against == "table") patterns$traits <- patterns$traits[, 0, drop = FALSE]
  c(patterns, list(basis = trait_basis(patterns$traits, patterns$weight)))
}

#' The patterns of a table's classes
#' @param x A `domainome`.
#' @param classes Integer vector: positions of the classes that have a term.
#' @return List: each class's `pattern`; and for each pattern, the position of its `first`
#'   class, its `weight` in classes, and a matrix of its `traits`.
#' @noRd
count_patterns <- function(x, classes) {
  counts <- x$counts[, classes, drop = FALSE]
  # Sums with unrelated irrational weights are equal only if the counts are.
  mix <- function(shift) Matrix::colSums(counts / sqrt(seq_len(nrow(x)) + shift))
  key <- complex(real = mix(pi), imaginary = mix(exp(1)))
  first <- which(!duplicated(key))
  pattern <- match(key, key[first])
  counts <- counts[, first, drop = FALSE]
  total <- pmax(Matrix::colSums(counts), 0.5)
  spread <- pmax(Matrix::colSums(counts^2) / total - total / nrow(x), 0)
  list(
    pattern = pattern, first = classes[first], weight = tabulate(pattern),
    traits = log(cbind(
      total = total, copies = total / pmax(Matrix::colSums(counts > 0), 0.5),
      pace = 0.1 + spread
    ))
  )
}

#' The same with a fit, whose speeds and changes take the place of the counts' spread
#' @param fit A `domainome_tree_fit`.
#' @inheritParams count_patterns
#' @param threads Number of threads.
#' @return List, as from `count_patterns()`, with the fields of `node_posteriors()` as
#'   `posteriors`: matrices by pattern and node.
#' @noRd
history_patterns <- function(fit, classes, threads) {
  patterns <- count_patterns(fit$data, classes)
  first <- patterns$first
  check_memory(
    160 * length(first) * (nrow(fit$tree$edge) + 1), "Give terms for fewer classes."
  )
  table <- with_classes(fit, first)
  patterns$posteriors <- lapply(
    node_posteriors(fit, table, "classes", threads)[c("size", "present", change_fields)],
    matrix, length(first), byrow = TRUE
  )
  changes <- rowSums(do.call(cbind, patterns$posteriors[change_fields]), na.rm = TRUE)
  speeds <- category_paces(fit$rates, table_layout(fit))$speed
  speed <- drop(fit$posterior[first, , drop = FALSE] %*% speeds)
  patterns$traits[, "pace"] <- log(pmax(speed, 1e-6 * max(speeds), 1e-300))
  patterns$traits <- cbind(patterns$traits, changes = log(0.5 + changes))
  patterns
}

#' @inheritParams branch_chances
#' @return Double vector, by pattern: the chance that it changed, given the genomes.
#' @noRd
branch_changed <- function(patterns, nodes, direction) {
  ways <- list(up = c("gained", "expanded"), down = c("lost", "contracted"))[[direction]]
  fields <- patterns$posteriors[ways]
  on_any(fields[[1]][, nodes, drop = FALSE] + fields[[2]][, nodes, drop = FALSE])
}

#' @param chances Matrix, with a column for each of some independent events.
#' @return Double vector: the chance of at least one.
#' @noRd
on_any <- function(chances) -expm1(rowSums(log1p(-pmin(chances, 1))))

#' The chances of a change on at least one of some branches
#'
#' A class can shrink or expand only if a parent has it, and be gained only if a parent
#' lacks it. Each of these has its own regression, in which a class counts by the
#' probability of that condition.
#' @param patterns List, from `null_patterns()`.
#' @param nodes,parents Integer vectors: the two ends of the branches.
#' @param direction String: `"up"` or `"down"`.
#' @return List of two double vectors, by class: the chance that it `changed`, given the
#'   genomes, and its `chance` under the null.
#' @noRd
branch_chances <- function(patterns, nodes, parents, direction) {
  field <- function(name, at = nodes) patterns$posteriors[[name]][, at, drop = FALSE]
  changed <- branch_changed(patterns, nodes, direction)
  present <- field("present", parents)
  regress <- function(changed, able, amount) {
    able <- on_any(able)
    size <- log(pmax(rowSums(amount) / pmax(able, 1e-9), 1))
    basis <- cbind(patterns$basis, trait_basis(cbind(size), patterns$weight * able))
    weights <- patterns$weight
    able * logistic_chances(basis, weights * pmin(changed, able), weights * able)
  }
  if (direction == "down") {
    chance <- regress(changed, present, field("size", parents))
  } else {
    either <- field("gained") + field("expanded")
    gained <- changed * rowSums(field("gained")) / pmax(rowSums(either), 1e-300)
    chance <- regress(gained, 1 - present, 1 - present) +
      regress(changed - gained, present, field("size", parents))
  }
  list(changed = changed[patterns$pattern], chance = pmin(chance, 1)[patterns$pattern])
}

#' The chances of being in a set of classes
#' @param patterns List, from `null_patterns()`.
#' @param chosen Logical vector, by class.
#' @return Double vector, by class.
#' @noRd
set_chances <- function(patterns, chosen) {
  events <- tabulate(patterns$pattern[chosen], length(patterns$weight))
  logistic_chances(patterns$basis, events, patterns$weight)[patterns$pattern]
}

#' Columns for a smooth function of some traits
#'
#' Most classes of a table can be nearly alike, with a long tail of others. Ranks tell the
#' first apart, and the values themselves the second.
#' @param traits Matrix with a column for each trait.
#' @param weight Double vector: the classes that each row stands for.
#' @return Matrix: each trait, its rank, a bend at its median, and the products of ranks.
#'   A trait that does not vary has no columns.
#' @noRd
trait_basis <- function(traits, weight) {
  weight <- (weight + 1e-12) / sum(weight + 1e-12)
  traits <- sweep(traits, 2, colSums(traits * weight))
  spread <- sqrt(colSums(traits^2 * weight))
  traits <- traits[, spread > 1e-3, drop = FALSE]
  ranks <- traits
  for (k in seq_len(ncol(traits))) {
    level <- round(100 * traits[, k])
    share <- rowsum(weight, level)
    ranks[, k] <- (4 * (cumsum(share) - share / 2) - 2)[match(level, sort(unique(level)))]
  }
  pairs <- which(upper.tri(diag(ncol(traits))), arr.ind = TRUE)
  cbind(
    sweep(traits, 2, pmax(spread[spread > 1e-3], 0.1) / 2, `/`), ranks, abs(ranks),
    ranks[, pairs[, 1], drop = FALSE] * ranks[, pairs[, 2], drop = FALSE] / 2
  )
}

#' Logistic regression with a standard normal prior on each slope
#'
#' The prior keeps the answer finite where a branch has few changes, as `glm()` does not.
#' @param basis Matrix, without an intercept.
#' @param events,trials Double vectors, which need not be whole.
#' @return Double vector: each row's fitted chance.
#' @noRd
logistic_chances <- function(basis, events, trials) {
  share <- sum(events) / max(sum(trials), 1e-300)
  if (share < 1e-12 || share > 1 - 1e-12) {
    return(rep(share, length(trials)))
  }
  used <- trials > 1e-6 * max(trials)
  whole <- cbind(1, basis)
  basis <- whole[used, , drop = FALSE]
  events <- events[used]
  trials <- trials[used]
  penalty <- c(1e-9, rep(1, ncol(basis) - 1))
  at <- function(slopes) {
    logit <- drop(basis %*% slopes)
    log_not <- stats::plogis(-logit, log.p = TRUE)
    value <- sum(events * logit + trials * log_not) - sum(penalty * slopes^2) / 2
    list(slopes = slopes, chance = -expm1(log_not), value = value)
  }
  best <- at(c(stats::qlogis(share), penalty[-1] * 0))
  for (round in 1:100) {
    mean <- trials * best$chance
    score <- drop(crossprod(basis, events - mean)) - penalty * best$slopes
    curvature <- crossprod(basis * sqrt(mean * (1 - best$chance)))
    step <- solve(curvature + diag(penalty, length(penalty)), score, tol = 0)
    if (sum(step * score) < 0.05) break
    for (halving in 0:40) {
      tried <- at(best$slopes + step / 2^halving)
      if (tried$value >= best$value) break
    }
    best <- tried
  }
  stats::plogis(drop(whole %*% (best$slopes + step)))
}
