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

test_that("a branch's genes are those below it, or its relatives' after a loss", {
  tree <- newick("((a:1,b:1):1,(c:1,d:1):1);")
  fit <- list(tree = tree, tip = 4:1, data = matrix(0, 4, dimnames = list(letters[4:1])))
  genes <- data.frame(class = c("x", "x", "x", "y"), genome = c("a", "b", "d", "c"),
                      gene = c("a1", "b1", "d1", "c1"))
  changed <- data.frame(class = c("x", "x", "y", "z"), node = c(1, 6, 6, 6))
  expect_identical(
    unname(branch_genes(genes, fit, changed)),
    list("a1", c("a: a1", "b: b1"), "c: c1", character())
  )
})
