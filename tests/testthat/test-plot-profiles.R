x <- four_genomes()
tree <- ape::read.tree(text = "((d:1,c:1):1,(a:1,b:2):2);")

test_that("each cell is level with its tip, and has its count", {
  classes <- c("right", "core", "left")
  plot <- plot_profiles(x, tree, classes)
  expect_identical(drawn_names(plot), list(classes, c("d", "c", "a", "b")))
  counts <- as.matrix(x)[c("d", "c", "a", "b"), classes]
  expect_identical(drawn_grobs(plot, "counts")[[1]]$label, paste(counts[counts > 0]))
  darkness <- -colSums(grDevices::col2rgb(drawn_cells(plot)[[1]]))
  expect_equal(rank(darkness), rank(counts))
  guides <- drawn(plot, "GeomSegment")[[1]]
  expect_equal(guides$x[order(-guides$y)] / max(guides$x), c(2, 2, 3, 4) / 4)
})

test_that("presence has two colours, and a fit gives its table and tree", {
  model <- birth_death(0.05, 0.1, 0.1, 2, 1)
  fit <- fit_tree(x[, -5], tree, fixed = as.list(coef(model)), min_copies = 0)
  fit$presence <- TRUE
  plot <- plot_profiles(fit, classes = c("core", "left"))
  cells <- drawn_cells(plot)[[1]]
  expect_identical(c(cells == cells[1]), c(rep(TRUE, 4), FALSE, FALSE, TRUE, TRUE))
  expect_length(drawn_grobs(plot, "counts"), 0)
  expect_identical(plot$labels$fill, "Class")
})

test_that("classes go from common to rare, and a lineage's stay together", {
  expect_identical(
    drawn_names(plot_profiles(x, tree))[[1]], c("core", "single", "right", "left", "own")
  )
  # All four have the same frequency and the same mean row.
  ends <- 1:32 %in% c(1:4, 29:32)
  middle <- 1:32 %in% 13:20
  counts <- Matrix::Matrix(cbind(middle, ends, middle, ends) + 0, sparse = TRUE)
  expect_equal(profile_order(counts), c(2, 4, 1, 3))
})

test_that("every count has a bin, and there are few", {
  expect_equal(count_bins(4), 1:4)
  expect_equal(count_bins(20), c(1, 2, 3, 5, 10, 20))
  expect_equal(count_bins(3e4), 10^(0:4))
})

test_that("a tree may have further tips, no root and no lengths", {
  bare <- ape::read.tree(text = "(b,(e,a),(c,d));")
  expect_message(plot <- plot_profiles(x, bare), "1 tip without a genome")
  expect_identical(drawn_names(plot)[[2]], c("b", "a", "c", "d"))
  expect_match(plot$labels$caption, "not to scale")
})

test_that("bad arguments are refused", {
  expect_refusal(plot_profiles(as.matrix(x)), "must be a <domainome>")
  expect_refusal(plot_profiles(x, classes = "ureC"), "no class \"ureC\"")
  expect_refusal(plot_profiles(x, classes = character()), "names no class")
  expect_refusal(plot_profiles(x, ape::drop.tip(tree, "a")), "1 genome is not in")
  expect_refusal(plot_profiles(x[1, ], tree), "two genomes or more")
  expect_refusal(plot_profiles(x, type = "copies"), "`type` cannot be")
  expect_refusal(plot_profiles(x, sort = NA), "`sort` must be")
})
