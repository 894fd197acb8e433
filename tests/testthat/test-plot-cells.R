test_that("a pixel has the mean colour of what it covers", {
  withr::local_seed(1)
  codes <- matrix(sample(0:2, 7 * 10, TRUE), 7)
  colours <- c("#F0F0F0", "#0000FF", "#803000")
  image <- averaged_cells(Matrix::Matrix(codes, sparse = TRUE), colours, c(9, 3))
  # Cut each cell into 9 by 3 parts, so that a pixel is a whole number of them.
  parts <- kronecker(codes, matrix(1, 9, 3))
  pixel <- (row(parts) - 1) %/% 7 + 9 * ((col(parts) - 1) %/% 10)
  slow <- rowsum(t(grDevices::col2rgb(colours[parts + 1])), c(pixel)) / 70
  expect_lte(max(abs(t(grDevices::col2rgb(image)) - slow)), 0.5)
})

test_that("stripes finer than a pixel are drawn as an even tint", {
  stripes <- Matrix::Matrix(matrix(0:1, 2, 6000, byrow = TRUE), sparse = TRUE)
  plot <- ggplot2::ggplot() + cell_layer(stripes, c("a", "b"), "fill", 0, 1) +
    ggplot2::scale_fill_manual(values = c("white", "black"))
  image <- drawn_grobs(plot, "image", c(2, 1))[[1]]$raster
  expect_lte(ncol(image), 600)
  expect_lt(max(abs(grDevices::col2rgb(as.matrix(image)) - 127.5)), 10)
})

test_that("a strip's cells go from the top, in the colours of its own scale", {
  plot <- ggplot2::ggplot() + strip_layer(c("b", NA, "a", "b"), "diet", 0, 1) +
    ggplot2::scale_colour_manual(
      aesthetics = "diet", values = c(a = "red", b = "blue"), na.value = "white"
    )
  cells <- drawn_grobs(plot, "cells")[[1]]
  expect_identical(
    cells$gp$fill[order(-as.numeric(cells$y))], c("blue", "white", "red", "blue")
  )
})
