test_that("the result is a plain table, and the message counts the matches", {
  genes <- genes_of(Y = c("a", "b"), X = "c", Z = "d")
  path <- fixture(tabs(c("a", "b", "c", "e"), go_id(c(2, 1, 1, 3))))
  expect_identical(quiet_terms(path, genes), data.frame(
    class = c("X", "Y", "Y"), term = go_id(c(1, 1, 2)), name = NA_character_
  ))
  expect_match(terms_message(path, genes), paste0(
    "Read 2 terms for 2 classes.*3 of the 4 names.*3 genes in 2 classes.*50%.*",
    "Of the 3 classes in `genes`, 2 got"
  ))
  expect_warning(none <- quiet_terms(path, genes[1:2, ], share = 1), "No class")
  expect_identical(none, quiet_terms(path, genes)[0, ])
})

test_that("files about genes and about classes are joined", {
  paths <- c(fixture("a\tGO:0000001"), fixture(tabs(c("X", "Y"), go_id(1:2))))
  expect_equal(term_pairs(quiet_terms(paths, genes_of(X = "a", Y = "b"))),
               paste(c("X", "Y"), go_id(1:2)))
})

test_that("bad arguments are named", {
  path <- fixture("F1\tx")
  expect_match(terms_error(), "`path` is missing")
  expect_match(terms_error(3), "`path` must")
  expect_match(terms_error("absent.txt"), "no file")
  expect_match(terms_error(path, cogs), "`genes` must")
  expect_match(terms_error(path, genes_of(X = "a")[0, ]), "names no gene")
  expect_match(terms_error(path, database = 1), "`database`")
  expect_match(terms_error(path, ontology = TRUE), "`ontology`")
  expect_match(terms_error(path, share = 50), "`share`")
  expect_match(terms_error(path, encoding = "none"), "`encoding`")
})

test_that("third-party files give the counts that awk finds in them", {
  folder <- Sys.getenv("DOMAINOME_DATA")
  skip_if_not(dir.exists(file.path(folder, "projects")), "DOMAINOME_DATA has no projects")
  size <- function(name, ...) {
    terms <- quiet_terms(file.path(folder, name), ...)
    c(nrow(terms), length(unique(terms$class)))
  }
  expect_equal(size("terms/cog-24.def.tab"), c(1035, 1035))
  expect_equal(size("terms/cog-24.def.tab", database = "category"), c(5477, 5061))
  expect_equal(size("terms/pfam2go.txt"), c(10007, 5214))
  project <- file.path(folder, "projects", "mycoplasmoides")
  genes <- suppressMessages(read_genes(project))
  expect_match(terms_message(project, genes), "117 genes in 50 classes")
  expect_equal(size("projects/mycoplasmoides", genes), c(2062, 50))
})
