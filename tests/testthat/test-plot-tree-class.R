fit <- clade_fit()
carriers <- paste0("t", c(17:19, 21:32, 100))
clade <- paste0("node", ape::getMRCA(fit$tree, c("t17", "t32")))

test_that("a large tree labels what changed, and names every carrier", {
  plot <- plot_tree(fit, "gene")
  found <- drawn_labels(plot)
  expect_apart(found$boxes, c(7, 7))
  names <- c(carriers, "t20", clade, "node129")
  expect_setequal(intersect(found$boxes$label, node_labels(fit$tree)), names)
  expect_identical(found$notes, "111 names left out")
  expect_identical(
    label_lines(plot, names)[16:18], c("gained t100", "lost t20", paste("gained", clade))
  )
  strip <- drawn_cells(plot)[[1]]
  expect_equal(which(strip != strip[1]), c(17:19, 21:32, 100))
  tall <- drawn_labels(plot, c(7, 20))$boxes$label
  expect_setequal(intersect(tall, node_labels(fit$tree)), c(names, fit$tree$tip.label))
})

test_that("a fit of presence marks gains and losses, and says nothing of copies", {
  plot <- plot_tree(fit, "gene")
  marks <- drawn(plot, "GeomPoint")[[1]]
  expect_equal(marks$shape[order(marks$y)], c(24, 24, 25))
  expect_equal(sort(marks$y), 129 - c(100, 24.5, 20))
  for (plot in list(plot, plot_tree(fit))) {
    words <- c(plot$labels$caption, unlist(lapply(plot$scales$scales, `[[`, "name")))
    expect_match(toString(words), "presence|gained")
    expect_false(any(grepl("opies|size|expanded", words)))
  }
})

test_that("a large tree of counts says by how much a class changed", {
  fit$presence <- NULL
  none <- data.frame(class = "gene", node = 1, label = "t1", change = 1, p_adjusted = 1)
  expect_identical(
    label_lines(plot_tree(fit, "gene", rapid = none), c("t100", "t20", "t21")),
    c("1 +1 t100", "0 -1 t20", "1 t21")
  )
  expect_draws(plot_tree(fit, "core", rapid = none))
})
