test_that("points move apart about their middle, and stay within bounds", {
  expect_equal(spread_out(c(50, 10.5, 10, 11), 2, 100), c(50, 10.5, 8.5, 12.5))
  expect_equal(spread_out(c(0, 0.1, 9.9, 10), 2, 10), c(1, 3, 7, 9))
})

test_that("a crowded column takes its second tier whole, or not at all", {
  withr::local_pdf(NULL)
  labels <- label_table(paste0("g", 1:40), tier = rep(1:3, c(3, 17, 20)))
  labels$y <- seq(10, 12, length.out = 40)
  placed <- function(height) {
    style <- label_style(column = TRUE, tips = 40)
    fit_crowded_labels(labels, labels[0, ], c(30, height), style)$labels
  }
  expect_identical(placed(50)$name, labels$name[1:20])
  expect_gt(min(diff(placed(50)$middle)), max(placed(50)$height))
  expect_identical(placed(35)$name, labels$name[1:3])
  expect_identical(placed(7)$name, labels$name[1:2])
})
