test_that("distances from a tip are ape's", {
  set.seed(1)
  tree <- ape::reorder.phylo(ape::di2multi(ape::rtree(25), 0.3), "postorder")
  tips <- tips_in_order(tree)
  expect_equal(
    sapply(1:25, tip_distances, tips = tips),
    unname(ape::cophenetic.phylo(tree)[tips$tip, tips$tip])
  )
})

test_that("groups depend on neither the root, an outgroup nor spare tips", {
  text <- "((a:0.01,b:0.01):1,(c:1,(d:0.01,e:0.02):1):1,(f:1,g:1):1,out:500);"
  tree <- ape::read.tree(text = text)
  groups <- function(tree, genomes, radius = 0.05) {
    group <- expect_silent(group_relatives(tree, genomes, radius))$group
    match(group, unique(group))
  }
  expected <- c(1, 1, 2, 3, 3, 4, 5)
  expect_equal(groups(tree, letters[1:7]), expected)
  expect_equal(groups(ape::root(tree, "a"), letters[1:7]), expected)
  expect_equal(groups(fixture(text), c(letters[1:7], "out")), c(expected, 6))
  expect_equal(groups(tree, letters[1:7], radius = 0), 1:7)
  tree$edge.length[] <- 0
  expect_refusal(group_relatives(tree, letters[1:7], 0.05), "tell only 1 apart")
  expect_refusal(group_relatives(tree, c("a", "z"), 0.05), "not in `tree`")
})

test_that("the tally of groups is the mean over their members", {
  set.seed(2)
  table <- buffet_table(7)
  relatives <- list(group = c(1, 2, 3, 2, 4, 2, 5), place = 1:7)
  spectra <- sapply(c(2, 4, 6), function(member) {
    tabulate(colSums(table[c(1, 3, 5, 7, member), ]), 5)
  })
  tally <- tally_groups(as_domainome(table)$counts, relatives)
  expect_equal(tally$spectrum, rowMeans(spectra))
  expect_equal(Matrix::colSums(tally$own), 1:5 * rowMeans(spectra))
})

test_that("with a tree, fifty copies of a genome change nothing", {
  set.seed(3)
  table <- buffet_table(20, first = 200)
  tree <- distant_tree(table)
  before <- pangenome_of(table, tree)
  copied <- with_outbreak(table, tree)
  after <- pangenome_of(copied$table, copied$tree)
  expect_equal(tidy(after), tidy(before), tolerance = 1e-6)
  expect_equal(tidy(after, by = "class")[1:3], tidy(before, by = "class")[1:3])
  expect_equal(predict(after, 1:30, distinct = TRUE), predict(before, 1:30))
  expect_match(printed(after), "leaves 20 groups")

  near <- with_outbreak(table, tree, private = 5, branch = 0.01)
  move <- function(...) abs(coef(pangenome_of(near$table, ...)) - coef(before))[["alpha"]]
  expect_lt(move(near$tree), 0.03)
  expect_gt(move(), 0.06)
})
