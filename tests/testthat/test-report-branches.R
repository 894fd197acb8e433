test_that("a branch lists the classes that more likely changed than not", {
  fit <- readRDS(file.path(shared_report()$folder, "history.rds"))
  sizes <- ancestral_sizes(fit)
  changed <- changed_classes(fit)
  key <- function(rows) paste(rows$class, rows$node)
  expect_gt(nrow(changed), 20)
  parent <- fit$tree$edge[match(changed$node, fit$tree$edge[, 2]), 1]
  start <- sizes$size[match(paste(changed$class, parent), key(sizes))]
  expect_equal(changed$from, round(start, 2))
  sure <- pmax(sizes$gained + sizes$expanded, sizes$lost + sizes$contracted)
  expect_true(all(key(sizes)[which(sure > 0.9)] %in% key(changed)))
  expect_true(all(key(changed) %in% key(sizes)[which(sure > 0.5)]))
})
