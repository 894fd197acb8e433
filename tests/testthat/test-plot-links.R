world <- planted_world(1)
links <- linked_classes(world$x, world$tree)
modules <- class_modules(links)

test_that("the network has a point for each block, and a line for each link", {
  plot <- autoplot(links)
  expect_identical(sort(plot$data$classes), c(1L, 1L, 1L, 40L))
  expect_setequal(plot$data$label, c("p1 +39", "leader", "follower", "rival"))
  lines <- ggplot2::layer_data(plot, 1)
  expect_identical(sort(lines$colour == plot_colours[2]), c(FALSE, TRUE, TRUE))
  expect_identical(nrow(autoplot(modules, modules = 1)$data), 1L)
  expect_identical(nrow(autoplot(links[links$correlation < 0, ])$data), 3L)
  expect_refusal(autoplot(links, modules = 7), "no module 7")
  expect_refusal(autoplot(links[0, ]), "nothing to draw")
})

test_that("the trees mark each module's changes", {
  marks <- ggplot2::layer_data(autoplot(modules, "tree"), 3)
  totals <- summary(modules)
  expect_identical(tabulate(marks$PANEL[marks$shape == 24], 2), totals$gained)
  expect_identical(tabulate(marks$PANEL[marks$shape == 25], 2), totals$lost)
})

test_that("the heat map takes modules, alone or with a table", {
  some <- modules[38:42, ]
  reversed <- plot_profiles(world$x, world$tree, some[5:1, ])
  for (plot in list(plot_profiles(some), reversed)) {
    drawn <- drawn_names(plot)[[1]]
    expect_setequal(drawn[1:3], some$class[1:3])
    expect_setequal(drawn[4:5], c("follower", "leader"))
    labels <- plot$layers[[length(plot$layers)]]$aes_params$label
    expect_identical(labels, c("Module ", "1", "2"))
  }
  expect_refusal(plot_profiles(world$x, classes = links), "columns class and module")
})
