four_classes <- function() {
  as_domainome(matrix(1:8, 2, dimnames = list(NULL, c("a", "b", "c", "d"))))
}

test_that("repeats count once, and empty terms and strange classes not at all", {
  terms <- data.frame(
    class = c("d", "d", "a", "b", "c", "z", "a"),
    term = c("t", "t", "t", "", NA, "u", "v"),
    name = c(NA, "Tee", "Tee", "", "", "You", ""), stringsAsFactors = TRUE
  )
  sets <- term_sets(four_classes(), terms)
  expect_identical(sets$labels, c("a", "d"))
  expect_identical(sets$term, c("t", "v"))
  expect_identical(sets$name, c("Tee", "v"))
  expect_equal(as.matrix(sets$members), cbind(c(1, 1), c(1, 0)), ignore_attr = TRUE)
})

test_that("a column of metadata gives the same as its table, letter by letter", {
  terms <- do.call(rbind, lapply(LETTERS, function(letter) {
    classes <- colnames(cogs)[grepl(letter, cogs$classes$category)]
    data.frame(class = classes, term = rep(letter, length(classes)))
  }))
  by_name <- enriched_terms(cogs, "category", classes = 1:300)
  expect_identical(by_name$name[by_name$term == "N"], "Cell motility")
  by_table <- enriched_terms(cogs, terms, classes = 1:300)
  expect_equal(by_name$p_value[match(by_table$term, by_name$term)], by_table$p_value)
})

test_that("terms that cannot be used are refused", {
  sets <- function(terms) term_sets(four_classes(), terms)
  expect_refusal(sets("go.tsv"), "names no column .* `read_terms\\(\\)`")
  expect_refusal(sets(1:3), "must be a data frame")
  expect_refusal(sets(data.frame(class = "a", terms = "t")), "lacks the column \"term\"")
  expect_refusal(sets(data.frame(class = "a", term = I(list(1:2)))), "one value in each")
  expect_refusal(sets(data.frame(class = "a", term = NA)), "gives no class a term")
  expect_refusal(sets(data.frame(class = "A", term = "t")), "has \"a\".*has \"A\"")
})

test_that("the table prints its first rows, or any part of itself", {
  found <- enriched_terms(cogs, "category", classes = 1:300)
  expect_match(printed(found), paste("and", nrow(found) - 20, "more rows"))
  expect_false(any(grepl("more rows", capture.output(print(found, n = Inf)))))
  expect_match(printed(found[1, c("name", "classes")]), paste("1", found$name[1]))
  expect_match(printed(found[0, ]), "No terms to list")
  expect_refusal(print(found, n = "all"), "`n`")
})
