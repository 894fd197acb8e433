# The part of a report in which a click on a branch shows its classes, terms and genes.

# The rows of classes that the page holds, over all branches.
page_class_rows <- 8000

#' @inherit answer_classes
#' @noRd
answer_branches <- function(run) {
  tags <- htmltools::tags
  changed <- changed_classes(run$values$history, run$values$rapid)
  save_table(
    run, "branch-classes", "The classes that probably changed on each branch.", changed
  )
  nodes <- which(!is.na(run$changes$parent))
  most <- max(10, page_class_rows %/% length(nodes))
  rank <- stats::ave(changed$node, changed$node, FUN = seq_along)
  shown <- changed[rank <= most | !is.na(changed$p_adjusted), ]
  enriched <- run$values$enriched
  titles <- node_titles(run, nodes)
  presence <- is_presence(run$values$history)
  list(content = tags$div(
    class = "browser",
    tags$div(class = "tree", clickable_tree(run)),
    tags$div(
      class = "panel",
      tags$label("Branch to ", tags$select(
        id = "branch",
        tags$option(value = "", "(all branches)", `data-summary` = paste(
          "Click a branch of the tree. Each has its significant classes here, and those",
          "that probably changed most, up to", most, "in all."
        )),
        unname(Map(function(node, title, summary) {
          tags$option(value = node, `data-summary` = summary, title)
        }, nodes, titles, branch_sentences(run$changes[nodes, ], titles, presence)))
      )),
      tags$p(id = "branch-summary", `aria-live` = "polite"),
      if (!is.null(enriched)) {
        leading <- enriched[enriched$group == enriched$term, ]
        list(
          tags$h3("Significant terms"),
          page_table(shown_terms(run, leading), "enriched-terms", "branch-terms")
        )
      },
      tags$h3("Classes and their genes"),
      tags$p(class = "aside", paste(
        if (presence) {
          "A class was gained or lost with this chance."
        } else {
          paste("A class went from so many copies, by so many, with this chance of a",
                "change in that direction.")
        },
        if (!is.null(changed[["doubled"]])) {
          "\"doubled\" is the chance that a genome duplication explains it."
        },
        "Its genes are those below the branch, or else its relatives'."
      )),
      page_table(shown_classes(run, shown), "branch-classes", "branch-classes", Inf)
    )
  ))
}

#' @param fit A `domainome_tree_fit`.
#' @param rapid Data frame from `rapid_changes()`, or `NULL`.
#' @return Data frame with a row for each class and branch where it more likely changed in
#'   one direction than not, or is `rapid`. Those come first, and then the largest.
#' @noRd
changed_classes <- function(fit, rapid = NULL) {
  count <- nrow(fit$tree$edge) + 1
  parent <- fit$tree$edge[match(seq_len(count), fit$tree$edge[, 2]), 1]
  classes <- seq_len(ncol(fit$data))
  blocks <- split(classes, classes %/% max(1, 3e5 %/% count))
  changed <- with_progress("Listing changes", function(advance) {
    do.call(rbind, unname(lapply(blocks, function(block) {
      sizes <- ancestral_sizes(fit, classes = block)
      start <- c(matrix(sizes$size, count)[parent, ])
      own <- which(rapid$class %in% sizes$class)
      cells <- (match(rapid$class[own], colnames(fit$data)[block]) - 1) * count +
        rapid$node[own]
      p_adjusted <- replace(rep(NA_real_, nrow(sizes)), cells, rapid$p_adjusted[own])
      chance <- ifelse(
        sizes$size > start, sizes$gained + sizes$expanded, sizes$lost + sizes$contracted
      )
      advance(1 / length(blocks))
      data.frame(
        sizes[c("node", "label", "class")], from = start, to = sizes$size,
        change = sizes$size - start, chance = pmin(chance, 1), p_adjusted = p_adjusted,
        sizes[names(sizes) == "doubled"]
      )[which(chance > 0.5 | !is.na(p_adjusted)), ]
    })))
  })
  changed <- changed[order(changed$p_adjusted, -abs(changed$change)), ]
  means <- intersect(c("from", "to", "change", "chance", "doubled"), names(changed))
  replace(changed, means, lapply(changed[means], round, 2))
}

#' @inheritParams run_code
#' @param changed Data frame: some of `changed_classes()`.
#' @return Data frame, for the page.
#' @noRd
shown_classes <- function(run, changed) {
  values <- run$values
  notes <- list(
    p_adjusted = changed$p_adjusted,
    genes = if (!is.null(values$genes)) {
      joined_cells(branch_genes(values$genes, values$history, changed), 8)
    },
    description = class_descriptions(values$x, changed$class),
    terms = if (is.data.frame(values$terms)) telling_terms(values$terms, changed$class)
  )
  list2DF(c(
    list(
      node = changed$node, class = changed$class,
      branch = node_titles(run, changed$node, "label")
    ),
    if (is_presence(values$history)) {
      list(change = gained_or_lost(changed$change))
    } else {
      lapply(changed[c("from", "change")], round, 1)
    },
    changed[names(changed) %in% c("chance", "doubled")],
    Filter(function(cells) !all(is.na(cells)), notes)
  ))
}

#' @param genes Data frame, as from [read_genes()].
#' @inheritParams changed_classes
#' @inheritParams shown_classes
#' @return List of character vectors: each class's genes in the genomes below the branch.
#'   Where those have none, the genes of the others, so that a loss has names too.
#'   Unless they are the tip's own, each genome's first gene has that genome's name.
#' @noRd
branch_genes <- function(genes, fit, changed) {
  classes <- unique(changed$class)
  rows <- split(seq_len(nrow(genes)), factor(genes$class, classes))
  # The tips below a node are neighbours in the drawing.
  low <- high <- tree_coordinates(fit$tree, TRUE)$y
  height <- low[fit$tip[match(genes$genome, rownames(fit$data))]]
  for (edge in postorder_edges(fit$tree)) {
    ends <- fit$tree$edge[edge, ]
    low[ends[1]] <- min(low[ends])
    high[ends[1]] <- max(high[ends])
  }
  names <- as.character(genes$gene)
  genomes <- as.character(genes$genome)
  Map(function(own, node) {
    away <- pmax(low[node] - height[own], height[own] - high[node], 0)
    if (any(away == 0, na.rm = TRUE)) {
      own <- own[which(away == 0)]
      if (low[node] == high[node]) return(unique(names[own]))
    } else {
      own <- own[order(away)]
    }
    own <- own[order(match(genomes[own], genomes[own]))]
    own <- own[!duplicated(paste(genomes[own], names[own]))]
    paste0(ifelse(duplicated(genomes[own]), "", paste0(genomes[own], ": ")), names[own])
  }, rows[match(changed$class, classes)], changed$node)
}

#' @param changes Data frame: some of `described_changes()`.
#' @param titles Character vector: their nodes' names.
#' @param presence Logical: is the history one of presence?
#' @return Character vector.
#' @noRd
branch_sentences <- function(changes, titles, presence = FALSE) {
  count <- lapply(changes[change_fields], format_count)
  doubled <- changes[["doubled"]] %||% 0
  paste0(
    "On the way to ", titles, ", ", if (presence) "classes" else "copies", " went from ",
    format_count(changes$n - changes$net), " to ", format_count(changes$n), ". ",
    if (presence) {
      paste("About", count$gained, "were gained and", count$lost, "lost.")
    } else {
      paste0(
        "Of the classes, about ", count$gained, " appeared, ", count$lost, " vanished, ",
        count$expanded, " grew and ", count$contracted, " shrank.",
        ifelse(doubled >= 0.5, paste0(
          " A genome duplication explains ", format_count(doubled), " of those that grew."
        ), "")
      )
    }
  )
}

#' The tree in equal steps, so that the shortest branch can be clicked
#' @inheritParams run_code
#' @return A tag: an SVG whose branches have their `data-node`.
#' @noRd
clickable_tree <- function(run) {
  tag <- function(name, ...) htmltools::tag(name, list(...))
  tree <- run$values$history$tree
  unit <- size_unit(run$values$history)
  tips <- length(tree$tip.label)
  at <- tree_coordinates(tree, TRUE)
  titles <- node_titles(run, seq_len(nrow(at)))
  step <- min(60, max(12, 200 / diff(range(at$x))))
  across <- function(x) round(8 + step * (x - min(at$x)), 1)
  down <- function(y) round(20 * (tips - y) + 14, 1)
  net <- run$changes$net / run$changes$n[run$changes$parent]
  branches <- lapply(which(!is.na(at$from)), function(node) {
    line <- sprintf(
      "M%s %sH%s", across(at$from[node]), down(at$y[node]), across(at$x[node])
    )
    tag(
      "g", class = "branch", `data-node` = node, tabindex = 0, role = "button",
      tag("title", paste0(titles[node], ": ", signed(run$changes$net[node]), " ", unit)),
      tag("path", class = "target", d = line),
      tag("path", class = if (isTRUE(net[node] < 0)) "down" else "up", d = line,
          `stroke-width` = round(1.5 + min(7, 30 * abs(net[node]), na.rm = TRUE), 1)),
      if (node <= tips) {
        tag("text", x = across(at$x[node]) + 6, y = down(at$y[node]) + 4,
            titles[node])
      }
    )
  })
  joints <- sprintf("M%s %sV%s", across(at$from), down(at$joint), down(at$y))
  list(
    tag(
      "svg", role = "group", `aria-label` = "The tree", height = down(0),
      width = across(max(at$x)) + 24 + 7.5 * max(nchar(titles[seq_len(tips)], "width")),
      tag("path", class = "joint", d = paste(joints[!is.na(at$from)], collapse = "")),
      branches
    ),
    tag("p", class = "aside", "Branches ", tag("b", class = "up", "gained"), " or ",
        tag("b", class = "down", "lost"),
        paste0(" ", unit, ", and the wider the larger the share."))
  )
}
