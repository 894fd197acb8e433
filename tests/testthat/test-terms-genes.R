test_that("a name that genomes share is matched only if its classes agree", {
  names <- paste0("p", 1:20)
  genes <- rbind(genes_of(X = names, Y = "odd"),
                 genes_of(X = names, Z = "odd", genome = "B"))
  path <- fixture(tabs(c(names, "odd"), go_id(1)))
  expect_equal(quiet_terms(path, genes)$class, "X")
  expect_match(terms_message(path, genes), "20 of the 21 names.*40 genes.*1 ambiguous")
})

test_that("a GAF's names are tried from the surest, and shared synonyms are left out", {
  lines <- c(
    gaf_lines("P1", 1, "ONE", "y1|y2|TWO|both"), gaf_lines("P2", 2, "TWO", "lone"),
    gaf_lines("P3", 3, "THREE", "both"), gaf_lines("P4", 4, "FOUR"),
    gaf_lines(c("P5", "P6"), 5:6, "FIVE", "y5")
  )
  genes <- genes_of(A = "y1", B = "y2", C = "TWO", D = "both", E = "P4", G = "y5",
                    H = "lone")
  expect_equal(terms_in(lines, genes),
               paste(c("A", "B", "C", "E", "G", "G"), go_id(c(1, 1, 2, 4:6))))
  expect_match(terms_message(fixture(lines), genes), "1 ambiguous name.*\"both\"")
})

test_that("names match without prefixes and versions, but never another gene's", {
  genes <- genes_of(A = "sp|P1|ONE_YEAST", B = "transcript_T2", C = "XP_3.1",
                    D = "Smik_6.68", E = c("XP_5.1", "XP_5.2"))
  lines <- tabs(c("P1", "transcript:T2", "XP_3", "Smik_6.69", "XP_5"), go_id(1))
  expect_equal(quiet_terms(fixture(lines), genes)$class, c("A", "B", "C"))
})

test_that("a file that matches almost nothing is refused, with names from both sides", {
  genes <- genes_of(X = paste0("{g}", 1:40))
  stray <- fixture(tabs(c(paste0("p", 1:40), "{g}1"), go_id(1)))
  expect_match(terms_error(stray, genes), "only 1 of its 41.*\"p1\".*\"\\{g\\}1\".*\"X\"")
  sound <- fixture(tabs(genes$gene, go_id(2)))
  expect_warning(terms <- quiet_terms(c(stray, sound), genes, share = 0), "Passed over")
  expect_equal(terms$term, go_id(2))
  expect_match(terms_error(fixture("Pfam:PF90001 a > GO:b ; GO:0000001"), genes),
               "matched the classes.*\"PF90001\"")
})

test_that("equal_pairs() finds what a comparison of all pairs does", {
  withr::local_seed(1)
  for (size in 0:9) {
    x <- sample(letters[1:5], size, TRUE)
    table <- sample(c(letters[2:6], NA), 9, TRUE)
    wanted <- which(outer(table, x, "=="), arr.ind = TRUE)
    expect_equal(equal_pairs(x, table), list(x = wanted[, 2], table = wanted[, 1]),
                 ignore_attr = TRUE)
  }
})
