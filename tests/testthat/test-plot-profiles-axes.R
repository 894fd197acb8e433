test_that("a side has all its names, apart, or else their number", {
  x <- cogs[1:60, 1:50]
  plot <- plot_profiles(x, classes = 1:50)
  counted_sides <- function(size) {
    vapply(drawn_grobs(plot, "count", size), `[[`, "", "label")
  }
  expect_setequal(counted_sides(c(3, 3)), c("60 genomes", "50 classes"))
  expect_identical(counted_sides(c(9, 4)), "60 genomes")
  for (side in drawn_grobs(plot, "names", c(6, 9))) {
    expect_lt(side$gp$fontsize * length(side$label), 72 * if (side$rot == 90) 6 else 8)
  }
  expect_equal(lengths(drawn_names(plot, c(6, 9))), c(50, 60))
})

test_that("the theme sets the names' font, or removes them", {
  plot <- plot_profiles(four_genomes(), labels = c(a = "first")) + ggplot2::theme(
    axis.text.y = ggplot2::element_text(size = 14), axis.text.x = ggplot2::element_blank()
  )
  sides <- drawn_grobs(plot, "names")
  expect_length(sides, 1)
  expect_identical(sides[[1]]$label, c("first", "b", "c", "d"))
  expect_equal(sides[[1]]$gp$fontsize, 14)
})
