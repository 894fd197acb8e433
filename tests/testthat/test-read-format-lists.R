test_that("clusters read the same from each program", {
  expected <- rbind(a = c(2, 0), b = c(1, 1))
  forms <- list(
    c(">Cluster 0", "0\t50aa, >a_1... *", "1\t50aa, >a_2... at 99.00%",
      "2\t50aa, >b_1... at 91.00%", ">Cluster 1", "0\t90aa, >b_2... *"),
    tabs(c("a_1", "a_1", "a_1", "b_2"), c("a_1", "a_2", "b_1", "b_2")),
    c("OG0000000: a_1 a_2 b_1", "OG0000001: b_2")
  )
  for (form in forms) {
    path <- fixture(form)
    expect_equal(counts_in(path, genome_id = "^(.)"), expected, ignore_attr = TRUE)
    expect_refusal(read_quietly(path), "`genome_id`")
    expect_identical(c(counts_in(c(one = path))), c(3, 1))
  }
  old <- c(
    "ORTHOMCL0(3 genes,2 taxa):\t p(a) q(a) r(b)", "ORTHOMCL1(1 genes,1 taxa):\t s(b)"
  )
  expect_equal(counts_in(fixture(old)), expected, ignore_attr = TRUE)
  expect_refusal(read_quietly(fixture(c(forms[[1]], "1\t50aa, >b"))), "line 7")
})

test_that("lists of KOs may start with many genes that have none", {
  expected <- one_genome("table", K90001 = 2, K90002 = 1)
  one_line <- c(paste0("p", 1:100), "q1\tK90001\tK90002", "q2\tK90001")
  expect_identical(counts_in(fixture(one_line)), expected)
  detailed <- tabs(
    paste0("q", 1:3), c("K90001", "K90002", "K90001"), "a toy", 90, "K90003", 5
  )
  expect_identical(counts_in(fixture(detailed)), expected)
})

test_that("a list's repeats are copies within a protein, and count once across runs", {
  expected <- one_genome("table", PF90001 = 3, PF90002 = 1)
  rows <- tabs(c("p1", "p1", "p2"), c("PF90001.2", "PF90001.2", "PF90001;PF90002"))
  forms <- list(
    rows, c(rows, rows), c("gene\tPfam", rows), c("name\thit", rows),
    sub("(.*)\t(.*)", "\\2\t\\1", rows), c("query\tdomain\tstart", tabs(rows, 1:3))
  )
  for (form in forms) expect_identical(counts_in(fixture(form)), expected)
})

test_that("a list may name its genomes, and a table of counts is no list", {
  named <- c("strain,gene,cluster", "x,g1,A", "x,g2,A", "y,g1,A")
  expect_identical(counts_in(fixture(named)), rbind(x = c(A = 2), y = 1))
  counts <- c("family,protein_id,x,y", "A,p1,2,1", "B,p2,0,3")
  expect_identical(counts_in(fixture(counts)), rbind(x = c(A = 2, B = 0), y = c(1, 3)))
  expect_refusal(read_quietly(fixture(tabs("g1", sprintf("PF9%04d", 1:50)))), "neither")
})

test_that("FastOMA's groups are split by UniProt's names for species", {
  members <- paste0("sp|P", 1:3, "|AB_", c("ECOLI", "ECOLI", "HUMAN"))
  forms <- list(
    c("Group\tProtein", tabs("OG_0000001", members)),
    c("RootHOG\tProtein\tOMAmerRootHOG", tabs("HOG:0000001", members, "HOG:E1"))
  )
  for (form in forms) expect_identical(counts_in(fixture(form))[, 1],
                                       c(ECOLI = 2, HUMAN = 1))
})

test_that("a CD-HIT file that stops before a cluster's representative is cut off", {
  whole <- c(">Cluster 0", "0\t50aa, >a_1... *", ">Cluster 1",
             "0\t50aa, >a_2... at 99.00%")
  for (kept in 3:4) {
    expect_refusal(read_quietly(fixture(whole[1:kept]), genome_id = "(a)"), "cut off")
  }
})
