test_that("a table's source decides what things are called", {
  word <- function(x) unname(table_words(x)[c("classes", "copies")])
  expect_identical(word(superfamilies), c("domain families", "domains"))
  expect_identical(word(cogs), c("gene families", "genes"))
  expect_identical(word(as_presence(cogs)), c("genes", "copies"))
})

test_that("prose is reworded, but code, files and the user's names are not", {
  words <- table_words(cogs)
  kept <- "`classes`, fit_classes(), c(class = \"class\"), classes.tsv, single-copy"
  expect_identical(in_own_words(kept, words), kept)
  text <- paste(
    "Classes: a class's copies.", mention("family", "a&b/<"), verbatim("class II <b>")
  )
  expect_identical(as.character(prose(text, words)), paste(
    "Gene families: a gene family's genes.",
    "<a href=\"#family=a%26b%2F%3C\">a&amp;b/&lt;</a> class II &lt;b&gt;"
  ))
  expect_identical(unmarked(text), "Classes: a class's copies. a&b/< class II <b>")
})
