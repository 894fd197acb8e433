test_that("clades and rates find a tip that has _ for its genome's brackets", {
  phylo <- ape::read.tree(text = "((E_coli__K12_:1,B:1):1,C:2);")
  genomes <- c("E_coli_(K12)", "B", "C")
  table <- list(tree = phylo, tip = 2:3,
                data = matrix(0, 2, 1, dimnames = list(genomes[-1])))
  expect_equal(suppressMessages(named_node(genomes[1:2], "`tips`", table)), 5)
  table <- list(tree = phylo, tip = 1:3, data = matrix(0, 3, 1, dimnames = list(genomes)))
  rates <- ape::read.tree(text = "((E_coli__K12_:2,B:1):1,C:1);")
  expect_equal(suppressMessages(rate_numbers(rates, table))[1:3], c(2, 1, 1))
})
