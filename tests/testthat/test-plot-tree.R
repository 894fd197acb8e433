fit <- planted_fit(8)
changes <- branch_changes(fit)

test_that("every node has its name, and its branch's numbers", {
  wanted <- function(up, down) {
    bare <- changes$node > 8 & (is.na(up) | up < 0.5 & down < 0.5)
    ifelse(bare, changes$label, sprintf("+%.0f -%.0f %s", up, down, changes$label))
  }
  expect_identical(
    label_lines(autoplot(fit), changes$label),
    with(changes, wanted(gained + expanded, lost + contracted))
  )
  expect_identical(
    label_lines(plot_tree(fit, type = "presence"), changes$label),
    wanted(changes$gained, changes$lost)
  )
  bare <- plot_tree(fit, numbers = FALSE)
  expect_identical(label_lines(bare, changes$label), changes$label)
  expect_match(plot_tree(fit)$labels$caption, "significant or not")
})

test_that("significant changes are drawn as numbers or as pies", {
  rapid <- data.frame(
    class = colnames(fit$data)[1:6], node = c(3, 3, 3, 3, 10, 10),
    change = c(5, 2, 3, -4, -2, 1), p_adjusted = c(0, 0, 0, 0, 0.01, 0.08)
  )
  rapid$label <- changes$label[rapid$node]
  lines <- label_lines(plot_tree(fit, rapid = rapid), changes$label)
  expect_identical(
    lines[c(1, 3, 10, 11)],
    paste0(c("+0 -0 ", "+3 -1 ", "+0 -1 ", ""), changes$label[c(1, 3, 10, 11)])
  )
  plot <- plot_tree(fit, rapid = rapid, level = 0.1, pies = TRUE)
  expect_match(plot$labels$caption, "false-discovery rate of 10%")
  expect_identical(label_lines(plot, changes$label)[10], "2 node10")
  expect_equal(sum(drawn_labels(plot)$boxes$kind == "pies"), 2)
  expect_draws(plot_tree(fit, rapid = rapid[0, ], pies = TRUE, numbers = FALSE))
  expect_equal(drawn(plot_tree(fit, 4, rapid = rapid), "GeomPoint")[[1]]$shape, 25)

  pie <- pie_grob(data.frame(left = 0, middle = 0, height = 2, share = 0.75))
  x <- matrix(as.numeric(pie$x), ncol = 2)
  y <- matrix(as.numeric(pie$y), ncol = 2)
  areas <- abs(colSums(x * y[c(2:42, 1), ] - y * x[c(2:42, 1), ])) / 2
  expect_equal(areas, pi * c(0.75, 0.25), tolerance = 0.01)
  expect_identical(pie$gp$fill, plot_colours[1:2])
})

test_that("one class has its sizes and its marks", {
  plot <- plot_tree(fit, 1, rapid = rapid_changes(fit, by = "branch", nsim = 100))
  expect_draws(plot)
  expect_match(plot$labels$caption, "more than its own speed explains")
  expect_identical(label_lines(plot, changes$label)[3], paste(40, changes$label[3]))
  marks <- drawn(plot, "GeomPoint")[[1]]
  expect_equal(marks$shape[marks$y == plot$data$y[3]], 24)
  renamed <- plot_tree(fit, 2, labels = c(t1 = "first"), numbers = FALSE)
  expect_true("first" %in% drawn_labels(renamed)$boxes$label)
})

test_that("a class has no marks unless all classes were tested", {
  has_marks <- function(plot) {
    24 %in% unlist(lapply(drawn(plot, "GeomPoint"), `[[`, "shape"))
  }
  expect_false(has_marks(plot_tree(fit, 1)))
  alone <- rapid_changes(fit, by = "branch", classes = 1, nsim = 100, level = 0.05)
  expect_gt(nrow(alone), 0)
  expect_warning(plot <- plot_tree(fit, 1, rapid = alone[1, ]), "only some classes")
  expect_false(has_marks(plot))
  expect_true(has_marks(plot_tree(fit, 1, rapid = as.data.frame(alone))))
})

test_that("bad arguments are refused", {
  expect_refusal(plot_tree(fit, "none"), "no class \"none\"")
  expect_refusal(plot_tree(fit, labels = "species"), "`labels` cannot be")
  expect_refusal(plot_tree(fit, 1, pies = TRUE), "cannot show one")
  expect_refusal(plot_tree(fit, rapid = changes), "not a table from")
  expect_refusal(plot_tree(fit, type = "presence", rapid = changes), "changes of size")
  for (flag in c("numbers", "pies", "lengths")) {
    arguments <- stats::setNames(list(fit, NA), c("fit", flag))
    expect_refusal(do.call(plot_tree, arguments), paste0(flag, "` must be TRUE or FALSE"))
  }
})
