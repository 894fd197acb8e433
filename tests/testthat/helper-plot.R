# The data of a plot's layers that use one geom, as ggplot2 will draw them.
drawn <- function(plot, geom) {
  wanted <- vapply(plot$layers, function(x) inherits(x$geom, geom), logical(1))
  ggplot2::ggplot_build(plot)$data[wanted]
}

expect_draws <- function(plot) {
  withr::local_pdf(NULL)
  testthat::expect_silent(print(plot))
}

# A fit in which the first class has exploded in the third genome.
planted_fit <- function(tips, tree = withr::with_seed(1, ape::rtree(tips))) {
  counts <- as.matrix(simulate(birth_death(0.05, 0.1, 0.1, 2, 1), 1, 1, tree, 150))
  counts[3, 1] <- 40
  fit_tree(as_domainome(counts), tree, fixed = list(root_dispersion = 1))
}

# Draws a plot, and measures what its label grobs wrote, in inches on the page. Gives the
# `boxes` of the text and of the pies, and the `notes` on labels left out.
drawn_labels <- function(plot, size = c(7, 7)) {
  withr::local_pdf(NULL, size[[1]], size[[2]])
  page <- grid::grid.force(ggplot2::ggplotGrob(plot))
  grid::grid.draw(page)
  listed <- grid::grid.ls(viewports = TRUE, print = FALSE)
  wanted <- which(listed$name %in% c("text", "note", "pies"))
  boxes <- do.call(rbind, lapply(wanted, function(i) {
    grid::upViewport(0)
    grid::downViewport(sub("^ROOT::", "", listed$vpPath[i]))
    grob <- grid::grid.get(paste0(listed$gPath[i], "::", listed$name[i]))
    cbind(grob_boxes(grob), kind = grob$name, set = listed$gPath[i])
  }))
  list(boxes = boxes, notes = boxes$label[boxes$kind == "note"])
}

grob_boxes <- function(grob) {
  at <- grid::deviceLoc(grob$x, grob$y, valueOnly = TRUE)
  if (grob$name == "pies") {
    pie <- rep(seq_len(length(grob$id.lengths) / 2), each = 42, times = 2)
    edge <- function(values, extreme) c(tapply(values, pie, extreme))
    return(data.frame(
      label = "", size = NA, left = edge(at$x, min), right = edge(at$x, max),
      bottom = edge(at$y, min), top = edge(at$y, max)
    ))
  }
  grid::pushViewport(grid::viewport(gp = grob$gp))
  width <- grid::convertWidth(grid::stringWidth(grob$label), "in", TRUE)
  half <- grob$gp$fontsize / 144
  data.frame(
    label = grob$label, size = grob$gp$fontsize, left = at$x, right = at$x + width,
    bottom = at$y - half, top = at$y + half
  )
}

expect_apart <- function(boxes, size) {
  across <- outer(boxes$left, boxes$right, `<`) & outer(boxes$bottom, boxes$top, `<`)
  testthat::expect_equal(sum(across & t(across)), nrow(boxes))
  testthat::expect_true(all(
    boxes$left >= 0, boxes$right <= size[[1]], boxes$bottom >= 0, boxes$top <= size[[2]]
  ))
}

left_out <- function(notes) sum(as.numeric(sub(" .*", "", notes)))

# Each label as the reader sees it, named by its node.
label_lines <- function(plot, names) {
  boxes <- drawn_labels(plot)$boxes
  text <- boxes$label[boxes$kind == "text"]
  line <- paste(boxes$set, round(boxes$bottom, 6))[boxes$kind == "text"]
  left <- boxes$left[boxes$kind == "text"]
  vapply(names, function(name) {
    level <- which(line == line[text == name] & left <= left[text == name])
    parts <- text[level[order(left[level])]]
    start <- max(0, utils::head(which(parts %in% names), -1))
    paste(parts[seq_along(parts) > start], collapse = " ")
  }, "", USE.NAMES = FALSE)
}

# Draws a plot, and gives its grobs of one name, once they know their room.
drawn_grobs <- function(plot, name, size = c(7, 7)) {
  withr::local_pdf(NULL, size[[1]], size[[2]])
  search <- function(grob) {
    if (identical(grob$name, name)) {
      return(list(grob))
    }
    unlist(lapply(unname(grob$children), search), recursive = FALSE)
  }
  search(grid::grid.force(ggplot2::ggplotGrob(plot)))
}

# The colours of a plot's grids of cells, each as a matrix.
drawn_cells <- function(plot) {
  lapply(drawn_grobs(plot, "cells"), function(cells) {
    matrix(cells$gp$fill, length(unique(as.numeric(cells$y))))
  })
}

# The names along a heat map: its classes, its traits and its genomes, in that order.
drawn_names <- function(plot, size = c(7, 7)) {
  sides <- drawn_grobs(plot, "names", size)
  is_turned <- vapply(sides, function(side) side$rot == 90, logical(1))
  lapply(sides[order(!is_turned)], `[[`, "label")
}

# Four genomes, whose order is not their tree's.
four_genomes <- function() {
  counts <- rbind(
    a = c(1, 2, 1, 0, 0, 0), b = c(1, 1, 3, 0, 0, 0),
    c = c(1, 7, 0, 1, 0, 1), d = c(1, 1, 0, 0, 0, 2)
  )
  colnames(counts) <- c("single", "core", "left", "own", "none", "right")
  x <- as_domainome(counts)
  x$genomes$host <- c("pig", "pig", "hen", "hen")
  x
}

# A fit of presence on 128 tips. Its class `gene` is in the clade of t17 to t32, except
# for t20, and in t100.
clade_fit <- function() {
  tree <- ape::compute.brlen(ape::stree(128, "balanced"), 1)
  counts <- cbind(gene = 1:128 %in% c(17:19, 21:32, 100), core = TRUE) + 0
  rownames(counts) <- tree$tip.label
  rates <- list(
    gain = 0.01, duplication = 1e-6, loss = 0.01, root_mean = 0.5, root_dispersion = 1
  )
  fit <- suppressWarnings(
    fit_tree(as_domainome(counts), tree, fixed = rates, min_copies = 0),
    classes = "domainome_no_copies"
  )
  fit$presence <- TRUE
  fit
}

# An UpSet plot's bars: each one's number, named by its marked rows.
upset_reading <- function(plot) {
  rows <- plot$scales$get_scales("y")$labels
  dots <- drawn(plot, "GeomPoint")[[2]]
  numbers <- Filter(function(text) all(text$y > 0), drawn(plot, "GeomText"))[[1]]
  marked <- vapply(numbers$x, function(x) toString(sort(rows[-dots$y[dots$x == x]])), "")
  stats::setNames(as.numeric(sub(",", "", numbers$label)), marked)
}
