# Steps take no time: a genome duplication, and the copies that a genome lacks or has in
# surplus. Each has a place in the layout, and an amount there: minus the logarithm of the
# chance that it leaves a copy as it was. Retention and surplus stand where the amount of
# duplication would, and completeness where that of loss does.

step_rates <- c(retention = 2L, surplus = 2L, completeness = 3L)

#' Lay a table's tree out for the core, with its steps
#' @param table List, as from `tree_data()`.
#' @inheritParams tree_layout
#' @return List, as from `tree_layout()`. A branch with events is cut into legs, whose
#'   places are `midway` but for the last, and a node's `first` place is that of the leg
#'   that leaves its parent. A genome with a step hangs below its tip. `steps` is a data
#'   frame: `term`, `parameter`, `place`, `amount`, and whether it is `estimated`.
#' @noRd
table_layout <- function(table, also = FALSE) {
  events <- event_table(table)
  layout <- tree_layout(modelled_tree(table), table$tip, also, apart = events$node)
  layout$presence <- is_presence(table)
  events <- events[!is.na(layout$place[events$node]), ]
  if (nrow(events) > 0) layout <- with_events(layout, events)
  with_quality(layout, table)
}

#' @param table List, as from `tree_data()`. A history has `lengths` of its own, from
#'   `history_branches()`.
#' @return A `phylo`: its tree, with those lengths.
#' @noRd
modelled_tree <- function(table) {
  replace(table$tree, "edge.length", list(table$lengths %||% table$tree$edge.length))
}

#' @param parameter Character vector of names in `step_rates`.
#' @param name Character vector: the events or genomes.
#' @param place,share,estimated Vectors, for each step.
#' @return Data frame, as `steps` in `table_layout()`.
#' @noRd
step_table <- function(parameter = character(), name = character(), place = integer(),
                       share = numeric(), estimated = logical()) {
  parameter <- rep_len(parameter, length(name))
  new_table(
    term = sprintf("%s[%s]", parameter, name), parameter = parameter, place = place,
    amount = step_amounts(unname(share), parameter),
    estimated = rep_len(estimated, length(name))
  )
}

#' @param share Double vector: retentions, surpluses or completenesses.
#' @param parameter Character vector: which each is.
#' @return Double vector. At 100, a retention is 1 to the last digit.
#' @noRd
step_amounts <- function(share, parameter) {
  missed <- parameter == "completeness"
  replace(pmin(-log1p(-share), 100), missed, -log(share[missed]))
}

#' @param amount Double vector.
#' @inheritParams step_amounts
#' @return Double vector: the inverse of `step_amounts()`.
#' @noRd
step_shares <- function(amount, parameter) {
  missed <- parameter == "completeness"
  replace(-expm1(-amount), missed, exp(-amount[missed]))
}

#' Cut the branches that have events into legs
#' @param layout List, from `tree_layout()`.
#' @param events Data frame, from `event_table()`.
#' @return List, as from `table_layout()`.
#' @noRd
with_events <- function(layout, events) {
  # A leg's end, as a share of its branch. The time before each event ends where it is.
  count <- nrow(events)
  places <- seq_along(layout$node)
  legs <- new_table(
    owner = c(rep(layout$place[events$node], each = 2), places),
    end = c(rep(events$at, each = 2), places^0),
    event = c(rbind(NA, seq_len(count)), NA * places)
  )
  legs <- legs[order(legs$owner, legs$end), ]
  start <- c(0, legs$end[-nrow(legs)]) * duplicated(legs$owner)
  legs$length <- (legs$end - start) * layout$length[legs$owner]
  plain <- !legs$owner %in% layout$place[events$node]
  legs <- legs[plain | legs$length > 0 | !is.na(legs$event), ]
  legs <- legs[order(legs$owner, -seq_len(nrow(legs))), ]

  last <- match(places, legs$owner)
  first <- c(last[-1] - 1L, nrow(legs))
  above <- c(0L, last)[layout$parent + 2]
  layout$parent <- replace(seq_len(nrow(legs)), first, above - 1L)
  layout$row <- replace(rep(-1L, nrow(legs)), last, layout$row)
  layout$steps <- step_table(
    "retention", events$name, match(seq_len(count), legs$event), events$retention,
    events$estimated
  )
  utils::modifyList(layout, list(
    node = layout$node[legs$owner], length = legs$length, midway = duplicated(legs$owner),
    copies = as.integer(ifelse(is.na(legs$event), 1, events$copies[legs$event])),
    place = last[layout$place], first = first[layout$place]
  ))
}

#' Hang each genome that is incomplete, or has a surplus, below its tip
#' @param layout List, from `tree_layout()` or `with_events()`.
#' @inheritParams table_layout
#' @return List, as from `table_layout()`.
#' @noRd
with_quality <- function(layout, table) {
  draft <- unname(which(!is_exact(table)))
  count <- length(draft)
  if (count == 0) {
    return(layout)
  }
  tip <- table$tip[draft]
  ahead <- list(
    parent = layout$place[tip] - 1L + count, row = draft - 1L, node = tip,
    length = numeric(count), midway = logical(count), copies = rep(2L, count)
  )
  layout$row[layout$place[tip]] <- -1L
  layout$parent <- layout$parent + count * (layout$parent >= 0)
  layout[names(ahead)] <- Map(c, ahead, layout[names(ahead)])
  layout[c("place", "first")] <- lapply(layout[c("place", "first")], `+`, count)
  layout$steps$place <- layout$steps$place + count
  quality <- list(completeness = table$completeness, surplus = surplus_of(table))
  for (of in names(quality)) {
    layout$steps <- rbind(layout$steps, step_table(
      of, rownames(table$data)[draft], seq_len(count), quality[[of]][draft],
      of %in% table$estimated
    ))
  }
  layout
}

#' @param table List, as from `tree_data()`. Fits of 0.2.0 have no `surplus`.
#' @return Double vector, for each genome.
#' @noRd
surplus_of <- function(table) table$surplus %||% (0 * table$completeness)

#' @inheritParams surplus_of
#' @return Logical vector: is each genome seen just as it is?
#' @noRd
is_exact <- function(table) table$completeness == 1 & surplus_of(table) == 0

#' @inheritParams surplus_of
#' @return Double vector: about how many copies each genome truly has.
#' @noRd
true_sizes <- function(table) {
  genome_sizes(table$data) / table$completeness / (1 + surplus_of(table))
}

#' @param steps Data frame: some rows of a layout's.
#' @param amounts Array by amount, place and category.
#' @return Integer vector: their positions in it, one category after another.
#' @noRd
step_cells <- function(steps, amounts) {
  cells <- nrow(amounts) * (steps$place - 1L) + unname(step_rates[steps$parameter])
  c(outer(cells, nrow(amounts) * ncol(amounts) * (seq_len(dim(amounts)[3]) - 1), `+`))
}

#' Write the steps that a search has found into its table
#' @inheritParams table_layout
#' @param amounts Double vector, named by term.
#' @return `table`.
#' @noRd
with_steps <- function(table, amounts) {
  found <- function(parameter, names, others) {
    amount <- c(amounts, numeric())[sprintf("%s[%s]", parameter, names)]
    known <- !is.na(amount)
    replace(others, known, step_shares(amount[known], parameter))
  }
  for (of in table$estimated) table[[of]] <- found(of, rownames(table$data), table[[of]])
  events <- event_table(table)
  retention <- found("retention", events$name, events$retention)
  for (k in which(events$estimated)) table$duplications[[k]]$retention <- retention[k]
  table
}

#' @param layout List, from `table_layout()`.
#' @return String for an error about sizes, or `NULL` if there are no events.
#' @noRd
events_hint <- function(layout) {
  terms <- layout$steps$term[layout$steps$parameter == "retention"]
  if (length(terms) > 0) {
    text <- cli::format_inline("{.arg duplications} multiply sizes: see {few(terms)}.")
    gsub("([{}])", "\\1\\1", text)
  }
}
