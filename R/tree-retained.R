#' Which classes kept their duplicates
#'
#' For each genome duplication in a fit, estimates how many copies each class had before
#' the event, and whether it kept the new ones. The estimates use all the genomes.
#'
#' A class counts as having kept a duplicate if it has more copies at the end of the
#' event's branch than it had just before the event. Counts cannot say which copy is
#' which. So an ordinary duplication later on that branch counts too, which matters in a
#' class that changes fast.
#' @param fit A fit from [fit_history()] or [fit_tree()], with `duplications`.
#' @param events Names or positions of the events wanted; all by default.
#' @inheritParams tree_likelihood
#' @return A data frame with a row for each class and event:
#' * `class`, `event`;
#' * `before`: the mean number of copies just before the event;
#' * `retained`: the mean number that the event added;
#' * `size`: the mean number at the end of the event's branch;
#' * `probability`: the probability that the class kept a duplicate, that is, it was
#'   present before the event and is larger at the end of the branch;
#' * the classes' metadata.
#'
#' The values are `NA` for a class that [fit_history()] set aside because it dominates the
#' changes on a branch.
#' @examples
#' tree <- ape::read.tree(text = "((a:1,b:1):1,(c:1,d:1):1);")
#' events <- list(ab = genome_duplication(c("a", "b"), retention = 0.4))
#' x <- simulate(
#'   birth_death(0.02, 0.05, 0.1, root_mean = 1), seed = 1, tree = tree, classes = 1000,
#'   min_copies = 1, duplications = events
#' )
#' kept <- retained_duplicates(fit_tree(x, tree, duplications = events))
#' head(kept[kept$probability > 0.9, ])
#' @export
retained_duplicates <- function(fit, events = NULL,
                                threads = getOption("domainome.threads", 2)) {
  names <- names(check_tree_fit(fit)$duplications)
  if (is_presence(fit)) {
    caution_no_copies("no duplicates can be followed")
    return(beside_names(fit$data$classes[0, , drop = FALSE], list(
      event = character(), before = numeric(), retained = numeric(), size = numeric(),
      probability = numeric()
    )))
  }
  if (length(names) == 0) {
    fail(c(
      "{.arg fit} has no genome duplication.",
      i = "Declare one with {.fn genome_duplication}, and refit with {.arg duplications}."
    ))
  }
  if (!is.null(events)) names <- names[locate(events, names, "event")]
  if (length(names) == 0) fail("{.arg events} names no event.")
  layout <- table_layout(fit, also = TRUE)
  place <- layout$steps$place[match(sprintf("retention[%s]", names), layout$steps$term)]
  pick <- function(values) {
    before <- c(values["size", layout$parent[place] + 1, ])
    rbind(
      before, pmax(c(values["size", place, ]) - before, 0),
      c(values["size", layout$place[layout$node[place]], ]),
      pmin(c(values["expanded", place, ]), 1)
    )
  }
  modelled <- classes_kept(fit, kinds = c("empty", "swaying"))
  values <- matrix(0, 4 * length(names), ncol(fit$data))
  values[, fit$aside$swaying] <- NA
  values[, modelled] <- with_progress("Following duplicates", function(advance) {
    process <- tree_process(fit$rates, layout)
    x <- fit$data[, modelled]
    class_values(x, layout, process, "ancestors", threads, advance, pick)
  })
  dim(values) <- c(4, length(values) / 4)
  rows <- rep(seq_len(ncol(fit$data)), each = length(names))
  beside_names(list2DF(lapply(fit$data$classes, `[`, rows)), list(
    event = rep(names, ncol(fit$data)), before = values[1, ], retained = values[2, ],
    size = values[3, ], probability = values[4, ]
  ))
}

#' The copies that genome duplications added to some classes, each on some branch
#' @inheritParams retained_duplicates
#' @param classes,nodes Integer vectors: for each result, a class's position and a branch.
#' @return Double vector. A class that sways a history has none.
#' @noRd
retained_copies <- function(fit, classes, nodes, threads) {
  events <- event_table(fit)
  asked <- unique(classes[nodes %in% events$node])
  copies <- numeric(length(classes))
  if (length(asked) == 0) {
    return(copies)
  }
  retained <- retained_duplicates(with_classes(fit, asked), threads = threads)$retained
  retained <- matrix(replace(retained, is.na(retained), 0), nrow(events))
  for (k in seq_len(nrow(events))) {
    on <- which(nodes == events$node[k])
    copies[on] <- copies[on] + retained[k, match(classes[on], asked)]
  }
  copies
}

#' The chance that a class grew on a branch by no more than its genome duplications added
#'
#' A class that ends larger than it was after an event is larger than before it, too. So
#' this is the difference between the chances of those two.
#' @param values Array of the core's named fields, by place and class.
#' @param layout List, from `table_layout()`.
#' @param nodes Integer vector.
#' @return Matrix by node and class.
#' @noRd
doubled_chances <- function(values, layout, nodes) {
  doubled <- matrix(0, length(nodes), dim(values)[3])
  for (place in layout$steps$place[layout$steps$parameter == "retention"]) {
    chance <- values["expanded", place, ]
    # The legs of a branch are numbered from its end.
    if (layout$midway[place]) chance <- chance - values["expanded", place - 1, ]
    on <- which(nodes == layout$node[place])
    doubled[on, ] <- doubled[on, ] + rep(pmax(chance, 0), each = length(on))
  }
  doubled
}
