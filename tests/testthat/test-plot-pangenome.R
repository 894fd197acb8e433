test_that("a curve is drawn with its band, and dashed beyond the table", {
  set.seed(1)
  fit <- pangenome_of(buffet_table(6))
  curve <- predict(fit, 1:12)
  for (type in c("classes", "core")) {
    plot <- autoplot(fit, type)
    expect_equal(drawn(plot, "GeomRibbon")[[1]]$ymax, curve[[paste0(type, "_high")]])
    lines <- lapply(drawn(plot, "GeomLine"), `[[`, "y")
    expect_equal(lines, list(curve[[type]][1:6], curve[[type]][6:12]))
  }
  expect_length(drawn(autoplot(fit, "core", genomes = 5), "GeomLine"), 1)
  expect_refusal(autoplot(fit, "tree"), "The choices are")
})

test_that("the spectrum has the table's counts and the buffet's means", {
  set.seed(2)
  table <- buffet_table(8, first = 200)
  fit <- pangenome_of(table)
  plot <- autoplot(fit, "spectrum")
  expect_equal(10^drawn(plot, "GeomPoint")[[1]]$y, tabulate(colSums(table)))
  means <- with(as.list(coef(fit)), {
    mass * choose(8, 1:4) * beta(1:4 - alpha, 8 - 1:4 + alpha + theta)
  })
  expect_equal(10^drawn(plot, "GeomLine")[[1]]$y, means)
})

test_that("bins keep both peaks of a long spectrum", {
  points <- binned_frequencies(c(900, rep(c(0, 2), 499), 300))
  expect_lt(nrow(points), 100)
  expect_equal(points$classes[c(1, nrow(points))], c(900, 300))
})

test_that("relatives add a second curve, and the whole figure draws", {
  set.seed(3)
  table <- buffet_table(10)
  copied <- with_outbreak(table, distant_tree(table), copies = 5)
  fit <- pangenome_of(copied$table, copied$tree)
  expect_equal(drawn(autoplot(fit, "classes"), "GeomPoint")[[1]]$x, c(15, 10))
  expect_draws(autoplot(fit))
})
