# A fit with changes of up to four digits, on any tree.
busy_fit <- function(tree) {
  model <- birth_death(0.05, 0.1, 0.1, 2, 1)
  x <- simulate(model, 1, 1, tree, 10)
  fit <- suppressMessages(fit_tree(x, tree, fixed = as.list(coef(model)), min_copies = 0))
  fit$changes <- branch_changes(fit)
  fit$changes[5:8] <- 0 * fit$changes[5:8] + 10^runif(4 * nrow(fit$changes), 0, 3.5)
  fit
}

test_that("labels never overlap, and each is drawn or counted as left out", {
  withr::local_seed(1)
  for (tips in c(6, 23, 30, 100, 400)) {
    fit <- busy_fit(if (tips %in% c(23, 100)) ape::rcoal(tips) else ape::rtree(tips))
    names <- node_labels(fit$tree)
    sizes <- list(tree_figure_size(fit), if (tips > 30) c(7, 7) else c(3.5, 3))
    plot <- plot_tree(fit, pies = tips == 30)
    for (k in 1:2) {
      found <- drawn_labels(plot, sizes[[k]])
      expect_apart(found$boxes, sizes[[k]])
      shown <- names %in% found$boxes$label
      expect_equal(sum(!shown), left_out(found$notes))
      if (k == 1) expect_true(all(shown))
    }
    expect_true(shown[which.max(rowSums(fit$changes[seq_len(tips), 5:8]))])
  }
})

test_that("a tip's label is level with it, in the theme's font", {
  withr::local_seed(1)
  fit <- busy_fit(ape::read.tree(text = "((b:1,a:2):1,(d:1,c:1):3);"))
  plot <- plot_tree(fit) + ggplot2::theme(axis.text.y = ggplot2::element_text(size = 12))
  boxes <- drawn_labels(plot)$boxes
  tips <- boxes[match(c("b", "a", "d", "c"), boxes$label), ]
  expect_equal(tips$size, rep(12, 4))
  expect_equal(cor(tips$bottom, plot$data$y[1:4]), 1)
  blank <- plot + ggplot2::theme(axis.text.y = ggplot2::element_blank())
  expect_false("a" %in% drawn_labels(blank)$boxes$label)
})

test_that("a dated tree's axis counts back from the present", {
  withr::local_seed(1)
  axis_of <- function(newick, ...) {
    plot <- plot_tree(busy_fit(ape::read.tree(text = newick)), ...)
    scale <- plot$scales$get_scales("x")
    list(title = plot$labels$x, at = scale$breaks, labels = scale$labels, x = plot$data$x)
  }
  dated <- axis_of("((a:3.33333,b:3.33334):3.66667,c:7);")
  expect_identical(dated$title, "Time before the present")
  expect_equal(dated$at + as.numeric(dated$labels), rep(7.00001, length(dated$at)))
  expect_identical(dated$labels[1:2], c("0", "1"))
  expect_equal(dated$x[5], 3.66667)
  undated <- "((a:1,b:3):3,c:7);"
  expect_null(axis_of(undated)$at)
  expect_identical(axis_of(undated, lengths = TRUE)$title, "Distance from the root")
  expect_null(axis_of("((a:1,b:1):1,(c:1,d:1):1);")$at)
})

test_that("a crowded tree labels the branches that changed most, and no others", {
  withr::local_seed(1)
  fit <- busy_fit(ape::rtree(150))
  shown <- node_labels(fit$tree) %in% drawn_labels(plot_tree(fit))$boxes$label
  ranked <- order(-rowSums(fit$changes[5:8]))
  expect_setequal(which(shown[1:150]), ranked[ranked <= 150][1:20])
  expect_true(all(which(shown[-(1:150)]) %in% (ranked[ranked > 150][1:12] - 150)))
  expect_gte(sum(shown[-(1:150)]), 5)
})
