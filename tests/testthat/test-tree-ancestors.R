test_that("ancestors meet the reference table", {
  expected <- reference("tree_ancestors")
  for (rows in split(expected, expected$case)) {
    case <- reference_case(rows$case[1])
    x <- tip_table(unique(rows$counts), case$tree)
    found <- ancestral_sizes(case$model, x, case$tree, case$completeness)
    found <- found[match(
      paste(rows$counts, rows$node), paste(found$class, found$label)
    ), ]
    expect_close(found$size, rows$size, 1e-9)
    chances <- unlist(rows[5:9])
    expect_identical(unname(is.na(unlist(found[5:9]))), unname(is.na(chances)))
    expect_close(unlist(found[5:9])[!is.na(chances)], chances[!is.na(chances)], 1e-9, 1)
  }
})

test_that("branch changes are the sums over classes, and add up along the tree", {
  model <- birth_death(0.1, 0.9, 2, 1.5, 1)
  x <- cogs[-1, c(1:150, 1:5)]
  sizes <- ancestral_sizes(model, x, prokaryote_tree)
  sums <- branch_changes(model, x, prokaryote_tree)
  expect_named(sums, c("node", "label", "n", "classes", names(sizes)[6:9]))
  expect_equal(as.matrix(sums[-(1:2)]), rowsum(as.matrix(sizes[4:9]), sizes$node),
               ignore_attr = TRUE)
  edge <- prokaryote_tree$edge
  expect_equal(
    sums$classes[edge[, 2]] - sums$classes[edge[, 1]],
    (sums$gained - sums$lost)[edge[, 2]]
  )
  expect_equal(sums$n[match(rownames(x), sums$label)], genome_summary(x)$n)
})

test_that("a large class has sound ancestors", {
  tree <- newick("((A:0.2,B:0.2):0.1,C:0.3);")
  x <- tip_table("5000 4800 5100", tree)
  sizes <- ancestral_sizes(birth_death(0.1, 0.5, 0.5, 5000, 1), x, tree)
  expect_true(all(sizes$size >= 4800 - 1e-6 & sizes$size <= 5100 + 1e-6))
  expect_gt(sizes$contracted[2], 0.99)
  expect_gt(sizes$expanded[3], 0.99)
})

test_that("significant changes are counted on their branches", {
  fit <- planted_fit(8)
  for (by in c("class", "branch")) {
    rapid <- rapid_changes(fit, by = by, nsim = 100)
    for (level in c(0.05, 0.9)) {
      changes <- branch_changes(fit, rapid = rapid, level = level)
      count <- function(node, way) {
        sum(rapid$node == node & rapid$p_adjusted <= level & sign(rapid$change) == way)
      }
      expect_equal(changes$rapid_expanded, replace(sapply(1:15, count, 1), 9, NA))
      expect_equal(changes$rapid_contracted, replace(sapply(1:15, count, -1), 9, NA))
      expect_gte(changes$rapid_expanded[3], 1)
      rows <- rapid_rows(rapid, fit, level)
      expect_equal(nrow(rows), sum(changes[-9, 9:10]))
      expect_false(is.unsorted(rows$p_value))
    }
  }
  expect_identical(changes[1:8], branch_changes(fit))
  expect_equal(sum(branch_changes(fit, rapid = rapid[0, ])[-9, 9:10]), 0)

  refuses <- function(table, words) {
    expect_refusal(branch_changes(fit, rapid = table), words)
  }
  refuses(TRUE, "must be a table from")
  refuses(changes, "no column class")
  refuses(rapid_changes(fit, branches = 2:3, nsim = 20), "several branches together")
  refuses(transform(rapid, node = NA_integer_), "does not give each change one node")
  refuses(transform(rapid, p_adjusted = NA), "must be numbers")
  refuses(transform(rapid, label = rev(label)), "another fit: this tree has no branch")
  refuses(transform(rapid, node = node + 100), "another fit: this tree has no branch")
  refuses(transform(rapid, class = paste0("x", class)), "another fit: this one has no")
  refuses(rbind(rapid, rapid), "twice on the branch")
  expect_refusal(branch_changes(fit, rapid = rapid, level = 5), "between 0 and 1")
})
