test_that("the curve is the sorted occurrence", {
  line <- drawn(plot_occurrence(cogs), "GeomLine")[[1]]
  expect_equal(line$y, sort(class_summary(cogs)$occurrence, decreasing = TRUE))
})

test_that("a model's curve has the area of its mean number of classes", {
  model <- crp(0.3, 50)
  plot <- plot_occurrence(cogs, model)
  expected <- mean(expected_classes(model, genome_summary(cogs)$n)$mean)
  expect_close(sum(drawn(plot, "GeomLine")[[1]]$y), expected, 0.03)
  expect_draws(plot)
})
