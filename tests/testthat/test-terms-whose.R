test_that("names that recur are sought in the file's own genome", {
  genes <- rbind(genes_of(X = "g1", Y = "g2", genome = "E_coli.clean"),
                 genes_of(Y = "g1", X = "g2", Z = "g3", genome = "E_coli_K12.clean"))
  lines <- tabs(c("g1", "g3"), go_id(1:2))
  named <- function(name) term_pairs(quiet_terms(fixture(lines, name), genes))
  in_k12 <- paste(c("Y", "Z"), go_id(1:2))
  expect_equal(named("E_coli.go.txt"), paste("X", go_id(1)))
  expect_equal(named("terms_E.coli-K12.txt"), in_k12)
  expect_equal(term_pairs(quiet_terms(c(E_coli_K12 = fixture(lines)), genes)), in_k12)
  folder <- fixture_folder(list("E_coli_K12/go.txt" = lines))
  expect_equal(term_pairs(quiet_terms(file.path(folder, "E_coli_K12"), genes)), in_k12)
  pooled <- c("genome\tgene\tGO", tabs(c("E_coli", "E_coli_K12"), "g1", go_id(1:2)))
  expect_equal(terms_in(pooled, genes), paste(c("X", "Y"), go_id(1:2)))
  expect_match(terms_error(fixture(lines), genes), "which genome.*\"g1\"")
  expect_match(terms_error(c(yeast = fixture(lines)), genes), "no genome \"yeast\"")
})

test_that("a list about genes asks for them", {
  for (lines in list("g1.t1\tGO:0000001", c("gene\tGO", "a\tGO:0000001"),
                     gaf_lines("a", 1))) {
    expect_error(terms_in(lines), "read_genes", class = "domainome_needs_genes")
  }
  for (class in c("N0.HOG0000001", "group_12", "PF90001", "a.1.1", "F1")) {
    expect_equal(terms_in(tabs(class, go_id(1))), paste(class, go_id(1)))
  }
  expect_equal(terms_in("g_1\tGO:0000001", columns = c(class = 1, term = 2)),
               "g_1 GO:0000001")
  expect_equal(terms_in("g_1\tGO:0000001", genes_of(g_1 = "a")), "g_1 GO:0000001")
})
