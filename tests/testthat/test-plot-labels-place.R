test_that("overlaps are counted as a loop counts them", {
  withr::local_seed(1)
  random_boxes <- function(count) {
    x <- runif(count, 0, 10)
    y <- runif(count, 0, 10)
    cbind(x, x + rexp(count), y, y + rexp(count))
  }
  for (count in c(0, 1, 40)) {
    boxes <- random_boxes(5)
    others <- random_boxes(count)
    slow <- apply(boxes, 1, function(box) {
      wide <- pmin(box[2], others[, 2]) > pmax(box[1], others[, 1])
      sum(wide & pmin(box[4], others[, 4]) > pmax(box[3], others[, 3]))
    })
    expect_equal(count_overlaps(boxes, others), slow)
    expect_length(count_overlaps(boxes[0, ], others), 0)
  }
})

test_that("only a label that insists covers a line, and only for want of room", {
  withr::local_pdf(NULL)
  placed <- function(insist, step) {
    label <- cbind(label_table("name", insist = insist), x = 9, y = 9, xend = 9, yend = 9)
    y <- seq(0, 20, step)
    lines <- data.frame(x = 0, xend = 30, y = y, yend = y, pad = 0.1, firm = TRUE)
    fit_labels(label, lines, c(30, 20), label_style(lines = TRUE))$labels
  }
  expect_identical(nrow(placed(FALSE, 1)), 0L)
  expect_identical(nrow(placed(TRUE, 1)), 1L)
  between <- placed(TRUE, 3)
  expect_gt(min(abs(between$middle - seq(0, 20, 3))), between$height / 2)
})
