test_that("names neither overlap nor leave the panel, however crowded", {
  withr::local_seed(1)
  for (spread in c(0.01, 0.1, 0.6)) {
    points <- data.frame(x = abs(rnorm(200, 0, spread)), y = -abs(rnorm(200, 0, spread)))
    points$label <- c(paste0(1:20, strrep("m", sample(2:10, 20, TRUE))), character(180))
    plot <- ggplot2::ggplot(points, ggplot2::aes(x, y)) + label_layer(points) +
      ggplot2::coord_cartesian(c(0, 3), c(-3, 0))
    for (size in list(c(5, 3), c(2, 1.2))) {
      found <- drawn_labels(plot, size)
      expect_apart(found$boxes, size)
      names <- found$boxes$label[found$boxes$kind == "text"]
      expect_equal(length(names) + left_out(found$notes), 20)
      expect_gte(length(names), if (size[1] == 5) 10 else 1)
      expect_identical(names[1], points$label[1])
    }
  }
})

test_that("names shrink before any is left out, and the figure says how many are", {
  points <- data.frame(x = c(0, 0, 1), y = c(1, 1, 0), label = c("first", "twin", ""))
  drawn_as <- function(first) {
    points$label[1] <- first
    plot <- ggplot2::ggplot(points, ggplot2::aes(x, y)) + label_layer(points)
    drawn_labels(plot, c(3, 3))$boxes
  }
  expect_identical(drawn_as("first")$label, c("first", "twin"))
  expect_equal(drawn_as("first")$size, c(9, 9))
  shrunk <- drawn_as(strrep("m", 28))
  expect_identical(shrunk$kind, c("text", "text"))
  expect_lt(shrunk$size[1], 9)
  expect_identical(
    drawn_as(strrep("m", 99))$label, c("twin", "1 name left out for want of room")
  )
})
