test_that("lists of GO terms are read however they are laid out", {
  genes <- genes_of(A = "p1", B = "p2", C = "p3")
  layouts <- list(
    c("p1\tGO:0000001", "p1\tGO:0000002", "p2\tGO:0000001", "p2\tGO:0000001"),
    c("p3\t", "p1\tGO:0000001, GO:0000002", "p2\tGO:0000001"),
    c("p1\tGO:0000001\tGO:0000002", "p3", "p2\tGO:0000001"),
    c("p1,GO:0000001,GO:0000002", "p2,GO:0000001"),
    c("p1 GO:0000001 GO:0000002", "p2 GO:0000001"),
    c("p1 GO:0000001,GO:0000002", "p2 GO:0000001,GO:0000001"),
    c("gene;GO", "p1;\"GO:0000001;GO:0000002\"", "p2;go:0000001"),
    c("GO:0000001\tp1", "GO:0000002\tp1", "GO:0000001\tp2"),
    c("\"\",\"term\",\"gene\"", "1,GO:0000001,p1", "2,GO:0000002,p1", "3,GO:0000001,p2"),
    c("Entry\tProcess\tFunction", "p1\ta [GO:0000001]\tb [GO:0000002]",
      "p2\t\ta [GO:0000001]")
  )
  for (lines in layouts) {
    expect_equal(terms_in(lines, genes), paste(c("A", "A", "B"), go_id(c(1, 2, 1))))
  }
})

test_that("KEGG's lists are read in either order", {
  genes <- genes_of(A = "b0001", B = "b0002")
  expect_equal(terms_in(c("eco:b0001\tpath:eco00010", "eco:b0002\tpath:eco00020"), genes),
               c("A map00010", "B map00020"))
  expect_equal(terms_in("path:eco00010\teco:b0001", genes), "A map00010")
  expect_equal(terms_in("ko:K00001\teco:b0001", genes), "A K00001")
  expect_equal(terms_in("eco:b0002\tmd:eco_M00001", genes), "B M00001")
  expect_equal(terms_in(c("b0001", "b0002\tK00002"), genes), "B K00002")
  expect_equal(terms_in(c("ko:K00001\tpath:map00010", "ko:K00001\tpath:ko00010")),
               "K00001 map00010")
})

test_that("any two columns are classes and their terms", {
  wanted <- c("F1 repair", "F2 uptake")
  expect_equal(terms_in(c("F1\trepair", "F2\tuptake")), wanted)
  expect_equal(terms_in(c("class,term", "F1,repair", "F2,uptake")), wanted)
  expect_equal(terms_in(c("class\tterm", "ab\trepair", "cd\tuptake;repair")),
               c("ab repair", "cd repair", "cd uptake"))
  expect_equal(terms_in(c("ab\trepair", "cd\tuptake")), c("ab repair", "cd uptake"))
  expect_equal(terms_in(c("F1\tTCA cycle, bypass", "F2\tA, b")),
               c("F1 TCA cycle, bypass", "F2 A, b"))
  terms <- data.frame(class = c("F1", "F2"), term = c("x", "y"), name = c("An x", "A y"))
  path <- tempfile()
  for (numbered in c(TRUE, FALSE)) {
    write.csv(terms, path, row.names = numbered)
    expect_equal(quiet_terms(path), terms)
  }
})

test_that("a column of descriptions names terms only if it goes with them", {
  lines <- function(...) {
    c("class,GO,description", paste(1:3, go_id(c(1, 1, 2)), c(...), sep = ","))
  }
  expect_equal(quiet_terms(fixture(lines("a", "a", "b\tc")))$name, c("a", "a", "b\tc"))
  expect_equal(quiet_terms(fixture(lines("a", "b", "c")))$name, rep(NA_character_, 3))
})

test_that("columns read what cannot be guessed, and a refusal shows how", {
  path <- fixture(c("id\tsize\tkind\tlabel", "F1\t3\tx/y\tX or Y", "F2\t4\tz\tZed"))
  expect_match(terms_error(path), "3 \"kind\".*columns = c\\(class = 1, term = 3\\)")
  terms <- quiet_terms(path, columns = c(class = "id", term = "kind", split = "/"))
  expect_equal(term_pairs(terms), c("F1 x", "F1 y", "F2 z"))
  expect_equal(quiet_terms(path, columns = c(class = 1, term = 3, name = 4))$name,
               c("X or Y", "Zed"))
  expect_equal(quiet_terms(path, database = "kind")$term, c("x/y", "z"))
  expect_equal(nrow(quiet_terms(path, columns = c(class = 1, term = 3, header = FALSE))),
               3)
  expect_match(terms_error(path, columns = c(class = 1, term = "GO")), "has \"GO\"")
  expect_match(terms_error(path, columns = c(class = 1, term = 1)), "two roles")
  expect_match(terms_error(path, columns = c(term = 1)), "must give")
  expect_match(terms_error(fixture(c("F1\t3", "F2\t4"))), "no column seems")
})

test_that("a header outranks the look of a name", {
  expect_identical(case_terms("fam-names-header.tsv"),
                   paste0("fam0000", 1:3, c(" Transport", " Translation", " Transport")))
})

test_that("the user's names outrank a header and a format", {
  expect_identical(case_terms("classes-called-genes.tsv", one_each()),
                   c("OG1 sugar mover", "OG2 binder", "OG3 sugar mover"))
  pangenome <- suppressMessages(read_genes(case_path("pan-presence.csv")))
  expect_identical(case_terms("pan-reference.emapper.annotations", pangenome),
                   c("aaa~~~aaa_2 GO:0005215", "bbb GO:0003677", "group_1 GO:0016020"))
  proteins <- one_each(sprintf("T_c%d_g1_i1.p1", 1:3))
  expect_identical(case_terms("trinotate.tsv", proteins),
                   paste0("OG", 1:3, " GO:000521", 1:3))
})

test_that("an offer of terms shows what it gives, and bare numbers get none", {
  path <- fixture(c("id,kind,label", "F1,x,one", "F2,x,two", "F3,z,three"))
  expect_match(terms_error(path), "column 2 has the terms \\(3 classes, 2 terms\\)")
  said <- terms_error(case_path("bare-go-numbers.txt"))
  expect_match(said, "Put \"GO:\" before each")
  expect_no_match(said, "columns = ")
})
