test_that("an OBO file gives names, ancestors and successors", {
  path <- fixture(c(
    "class\tterm\tname", tabs(letters[1:7], go_id(c(5, 4, 30, 6, 7, 80, 50)), "own")
  ))
  roles <- c(class = "class", term = "term", name = "name")
  wanted <- list(a = c(1:3, 5), b = c(1, 2, 4), c = 1:3, d = 6, f = 6, g = 50)
  for (eol in c("\n", "\r\n")) {
    obo <- fixture(toy_obo, eol = eol)
    expect_message(
      found <- read_terms(path, ontology = obo, columns = roles),
      "obsolete\\s+terms:\\s+1"
    )
    expect_equal(split(found$term, found$class), lapply(wanted, go_id))
  }
  expect_equal(found$name[match(go_id(c(3, 4, 50)), found$term)],
               c("left kinase", "right, or 5' kinase", "own"))
  expect_equal(terms_in(tabs(found$class, found$term), ontology = obo), term_pairs(found))
})

test_that("a cycle ends, and an ontology of other terms is warned of", {
  obo <- fixture(c("[Term]", "id: x", "is_a: y", "[Term]", "id: y", "is_a: x"))
  expect_equal(terms_in("F1\tx", ontology = obo), c("F1 x", "F1 y"))
  expect_warning(found <- terms_in("F1\tz", ontology = obo), "lacks 1 of")
  expect_equal(found, "F1 z")
})

test_that("what is no ontology is refused", {
  path <- fixture("F1\tx")
  expect_match(terms_error(path, ontology = path), "not an ontology")
  expect_match(terms_error(path, ontology = "absent.obo"), "no file")
  expect_match(terms_error(path, ontology = fixture(c("", "[Term]", "name: x"))),
               "line 2: this term has no id")
})

test_that("GO.db gives ancestors by is_a and part_of alone", {
  skip_on_cran()
  skip_if_not_installed("GO.db")
  found <- quiet_terms(fixture(tabs(c("F1", "F2"), go_id(c(5743, 6355)))),
                       ontology = "GO.db")
  names <- split(found$name, found$class)
  expect_true(all(c("mitochondrion", "membrane", "cellular_component") %in% names$F1))
  expect_true("biological regulation" %in% names$F2)
  expect_false(any(c("all", "gene expression") %in% names$F2))
})

test_that("an obsolete term becomes all its successors", {
  expect_identical(terms_in("OG1\tGO:0000004", ontology = case_path("mini.obo")),
                   paste("OG1", go_id(1:3)))
})

test_that("a chain of terms is followed up to a limit, and refused beyond it", {
  id <- go_id(1:5100)
  links <- c("", paste("is_a:", id[-5100]))
  chain <- fixture(paste0("[Term]\nid: ", id, "\n", links))
  expect_identical(terms_in(tabs("OG1", id[4000]), ontology = chain),
                   paste("OG1", id[1:4000]))
  expect_match(terms_error(fixture(tabs("OG1", id[5100])), ontology = chain),
               "\"GO:0005100\" has over 5,000 ancestors")
})
