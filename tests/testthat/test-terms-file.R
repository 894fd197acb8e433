test_that("a folder gives only the files that surely hold terms", {
  folder <- fixture_folder(list(
    a.go.txt = "p1\tGO:0000001", b.gaf = gaf_lines("p2", 2), ko.txt = "p1\tK00001",
    Orthogroups.tsv = c("Orthogroup\tA\tB", "OG1\tp1\tp2"), tree.txt = "(A:1,B:1);",
    counts.tsv = c("KO\tA\tB", "K00001\t1\t2"), go.txt = toy_obo, empty.txt = character(),
    go_counts.tsv = c("term\tA\tB", "GO:0000001\t1\t2"), binary = as.raw(0:9),
    traits.tsv = c("A\tland", "B\tsea"), "below/c.txt" = "p1\tGO:0000003",
    names.tsv = c("K00001\tan enzyme", "K00002\ta pump"),
    plain.tsv = interproscan_lines("Pfam", "PF90001")
  ))
  expect_equal(basename(term_files(folder)), c("a.go.txt", "b.gaf", "ko.txt"))
  expect_warning(terms <- quiet_terms(folder, genes_of(X = "p1", Y = "p2")), "ko.txt")
  expect_equal(term_pairs(terms), paste(c("X", "Y"), go_id(1:2)))
  expect_match(terms_error(fixture_folder(list(a = "(A,B);"))), "surely")
})

test_that("archives and encodings are read", {
  line <- "F1\tr\u00e9paration"
  path <- tempfile()
  withr::with_connection(list(to = gzfile(path, "wb")), {
    writeBin(charToRaw(enc2utf8(line)), to)
  })
  for (path in c(path, fixture(line, encoding = "UTF-16LE"),
                 fixture(line, encoding = "CP1252", eol = "\r\n"))) {
    expect_equal(quiet_terms(path)$term, "r\u00e9paration")
  }
  path <- fixture("F1\t\u0436", encoding = "CP1251")
  expect_equal(quiet_terms(path, encoding = "CP1251")$term, "\u0436")
})

test_that("a fault is shown with its file and line", {
  lines <- tabs(c("F1", "F2", "F3"), c(go_id(1:2), "GO:00000"))
  expect_match(terms_error(fixture(lines)), "table.txt, line 3: \"GO:00000\" is no term")
  expect_match(terms_error(fixture(c(lines[1:2], "\tGO:0000003"))), "line 3, column 1")
  expect_match(terms_error(fixture(character())), "empty")
  expect_match(terms_error(fixture(toy_obo)), "is an ontology")
})
