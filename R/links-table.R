# From pairs of profiles to the table of `linked_classes()`.

# What one row of that table costs at the peak, and one pair that the core keeps.
link_bytes <- c(row = 200, pair = 120)

#' @param pairs List of columns, from `test_pairs()`, with the `score`.
#' @param members List of integer vectors: the classes of each node.
#' @param classes Data frame: the classes' metadata.
#' @param focus Integer vector: the one class whose partners were sought, or none.
#' @return Data frame with a row for each pair of classes, by falling score.
#' @noRd
link_table <- function(pairs, members, classes, focus) {
  leader <- vapply(members, `[`, 1L, 1)
  focal <- match(TRUE, vapply(members, function(each) any(each %in% focus), TRUE), 0)
  # The class sought comes first, and otherwise the one that the table has first.
  place <- replace(leader, focal, 0)
  swap <- which(place[pairs$first] > place[pairs$second])
  first <- replace(pairs$first, swap, pairs$second[swap])
  second <- replace(pairs$second, swap, pairs$first[swap])
  best <- order(-pairs$score, pairs$p_value, place[first], place[second])
  rows <- member_pairs(first[best], second[best], members, focus)
  pair <- best[rows$pair]
  numbers <- c("correlation", "score", "p_value", "p_adjusted", "changes", "expected")
  blocks <- classes$class[leader]
  descriptions <- classes[["description"]]
  list2DF(c(
    list(class = classes$class[rows$class], partner = classes$class[rows$partner]),
    lapply(pairs[numbers], `[`, pair),
    list(block = blocks[first[pair]], partner_block = blocks[second[pair]]),
    if (!is.null(descriptions)) {
      list(
        description = descriptions[rows$class],
        partner_description = descriptions[rows$partner]
      )
    }
  ))
}

#' Every pair of the classes of two nodes
#' @param first,second Integer vectors of nodes.
#' @inheritParams link_table
#' @return List of integer vectors: the `pair` of nodes, the `class` and the `partner`.
#' @noRd
member_pairs <- function(first, second, members, focus) {
  sizes <- lengths(members)
  starts <- cumsum(sizes) - sizes + 1L
  flat <- as.integer(unlist(members))
  has_focus <- length(focus) > 0
  left <- if (has_focus) rep(1L, length(first)) else sizes[first]
  check_memory(
    link_bytes[["row"]] * sum(as.double(left) * sizes[second]),
    "Lower the level, or choose fewer classes."
  )
  pair <- rep(seq_along(first), left)
  at <- sequence(left, if (has_focus) match(focus, flat) else starts[first])
  # Within a block, a class is paired only with those after it.
  from <- starts[second[pair]]
  within <- if (!has_focus) which(first[pair] == second[pair])
  from[within] <- at[within] + 1L
  count <- (starts + sizes)[second[pair]] - from
  rows <- list(
    pair = rep(pair, count), class = flat[rep(at, count)],
    partner = flat[sequence(count, from)]
  )
  if (has_focus) lapply(rows, `[`, rows$partner != focus) else rows
}
