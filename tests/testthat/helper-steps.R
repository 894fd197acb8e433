# Genome duplications and surplus in plain R, with a dense matrix for each branch.

slow_doubling <- function(copies, retention, bound) {
  outer(0:bound, 0:bound, function(i, j) dbinom(j - i, (copies - 1) * i, retention))
}

# `events` is a data frame of `label`, `copies`, `retention` and `at`.
slow_branch <- function(model, span, events, bound) {
  passing <- function(share) {
    amounts <- coef(model)[1:3] * span * share
    do.call("slow_transitions", c(as.list(amounts), bound))
  }
  events <- events[order(events$at), ]
  shares <- diff(c(0, events$at, 1))
  step <- passing(shares[1])
  for (k in seq_len(nrow(events))) {
    step <- step %*% slow_doubling(events$copies[k], events$retention[k], bound) %*%
      passing(shares[k + 1])
  }
  step
}

# The likelihood of each class, counting only histories whose sizes at the two ends of the
# branch to `label` satisfy `counts`, which may be any weight.
slow_steps <- function(case, label = "", counts = function(i, j) 1, bound = 70) {
  tree <- ape::reorder.phylo(case$tree, "postorder")
  labels <- c(tree$tip.label, tree$node.label)
  seen <- as.matrix(case$x)
  below <- lapply(labels, function(name) {
    if (!name %in% rownames(seen)) {
      return(matrix(1, bound + 1, ncol(seen)))
    }
    row <- match(name, rownames(seen))
    thinning <- t(outer(0:bound, 0:bound, dbinom, case$completeness[row]))
    (thinning %*% slow_doubling(2, case$surplus[row], bound))[, seen[row, ] + 1]
  })
  for (k in seq_len(nrow(tree$edge))) {
    ends <- tree$edge[k, ]
    own <- case$events[case$events$label == labels[ends[2]], ]
    step <- slow_branch(case$model, tree$edge.length[k], own, bound)
    if (labels[ends[2]] == label) {
      step <- step * outer(0:bound, 0:bound, Vectorize(counts))
    }
    below[[ends[1]]] <- below[[ends[1]]] * step %*% below[[ends[2]]]
  }
  model <- case$model
  prior <- dnbinom(0:bound, size = 1 / model$root_dispersion, mu = model$root_mean)
  unname(colSums(prior * below[[length(tree$tip.label) + 1]]))
}

# Events as the reference tables write them: "node copies retention at", joined by ";".
event_rows <- function(text) {
  read.table(
    text = c("label copies retention at", strsplit(text, ";")[[1]]), header = TRUE,
    colClasses = c("character", rep("numeric", 3))
  )
}

declared_events <- function(rows) {
  unname(Map(genome_duplication, rows$label, rows$copies, rows$retention, rows$at))
}

# A few small classes, drawn with these steps, and all that `slow_steps()` needs.
step_case <- function(events, tree, completeness = 1, surplus = 0,
                      model = birth_death(0.2, 0.5, 1, 0.8, 1), classes = 12) {
  case <- list(
    model = model, tree = tree, events = event_rows(events),
    completeness = rep_len(completeness, length(tree$tip.label)),
    surplus = rep_len(surplus, length(tree$tip.label))
  )
  case$steps <- c(
    case[c("completeness", "surplus")], list(duplications = declared_events(case$events))
  )
  x <- do.call(simulate, c(list(model, 1, 1, tree, 10 * classes, 1), case$steps))
  case$x <- x[, head(which(apply(as.matrix(x), 2, max) <= 10), classes)]
  case
}

# Slow and fast classes, as real tables have them.
two_paces <- function(tree, classes, seed, ...) {
  parts <- lapply(1:2, function(k) {
    pace <- c(0.02, 0.5)[k]
    model <- birth_death(0.2 * pace, 0.7 * pace, pace, 1, 0.1)
    as.matrix(simulate(model, 1, 10 * seed + k, tree, classes / 2, min_copies = 1, ...))
  })
  as_domainome(`colnames<-`(do.call(cbind, parts), paste0("c", seq_len(classes))))
}
