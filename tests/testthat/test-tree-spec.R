test_that("separate clades share rates, by a list or by CAFE's tree", {
  tree <- six_tips()
  x <- simulate(birth_death(0.3, 0.4, 0.9, 1, 1), 1, 1, tree, 300, 1)
  fit <- function(rates) suppressMessages(fit_tree(x, tree, rates))
  listed <- fit(list(fast = list(c("A", "B"), "F")))
  is_fast <- listed$spec$group == 2
  expect_setequal(node_labels(tree)[is_fast], c("A", "B", "AB", "F"))
  numbered <- "((F:2,(E:1,D:1):1):1,(C:1,(B:2,A:2):2):1)"
  for (rates in list(fixture(numbered), newick(paste0(numbered, ";")))) {
    by_tree <- fit(rates)
    expect_equal(logLik(by_tree), logLik(listed), tolerance = 1e-6)
    expect_close(coef(by_tree)[["loss[2]"]], coef(listed)[["loss[fast]"]], 1e-2)
  }
  expect_refusal(fit(tree), "whole number")
  expect_refusal(fit(fixture(sub("F", "Z", numbered))), "no tip \"F\"")
  expect_refusal(fit(fixture(chartr("AC", "CA", numbered))),
                 "lacks the branch.*\"A\" and \"B\"")
})
