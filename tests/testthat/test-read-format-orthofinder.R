files <- dir(case_path("orthofinder"), full.names = TRUE)
tables <- setNames(lapply(files, readLines), basename(files))

test_that("a run's folder, at any of its levels, reads as its two files do", {
  x <- read_quietly(rev(files))
  expect_identical(genome_summary(x)$n, c(9, 7))
  expect_identical(read_quietly(files), x)
  run <- c(tables, Orthogroups.txt = "OG0000000: a1", Orthogroups.tsv = "Orthogroup\tgA")
  folder <- fixture_folder(c(
    setNames(run, file.path("Results_Jan01/Orthogroups", names(run))),
    "Results_Jan01/Log.txt" = "Started"
  ))
  for (level in c("", "Results_Jan01", "Results_Jan01/Orthogroups")) {
    expect_identical(read_quietly(file.path(folder, level)), x)
  }
  expect_no_match(reading_message(folder), "lacks|fewer than")
})

test_that("tables of two runs are not joined", {
  clashing <- sub("OG0000004", "OG0000003", tables$Orthogroups_UnassignedGenes.tsv)
  counts <- grep("GeneCount", files, value = TRUE)
  expect_refusal(read_quietly(c(counts, fixture(clashing))), "not from one run")
})

test_that("the hierarchical groups of any node are read", {
  path <- fixture(c(
    "HOG\tOG\tGene Tree Parent Clade\tx\ty", "N12.HOG0000000\tOG0000000\tn1\tp, q\tr",
    "N12.HOG0000001\tOG0000000\t-\t\ts, t"
  ))
  expect_identical(unname(counts_in(path)), rbind(c(2, 0), c(1, 2)))
})

test_that("a folder gives its genes, and no advice to read it", {
  groups <- c("Orthogroup\tgA\tgB", "OG0000000\ta1, a2\tb1")
  genes <- suppressMessages(read_genes(fixture_folder(c(tables,
                                                        list(Orthogroups.tsv = groups)))))
  expect_identical(genes[1:3, ], data.frame(
    class = "OG0000000", genome = c("gA", "gA", "gB"), gene = c("a1", "a2", "b1")
  ))
  expect_identical(nrow(genes), 7L)
  said <- reading_message(fixture_folder(list(Orthogroups.tsv = groups)))
  expect_match(said, "lacks the genes in no orthogroup")
  expect_no_match(said, "folder")
})

test_that("commas part genes, and a description's spaces then do not", {
  path <- case_path("described-genes.tsv")
  expect_identical(unname(counts_in(path)), rbind(c(2, 1), c(2, 1), c(1, 2)))
  genes <- suppressMessages(read_genes(path))
  expect_identical(genes$gene[1:2], paste(c("a1", "a2"), "heat shock protein"))
  expect_identical(terms_in("a3\tGO:0000001", genes), "OG0000001 GO:0000001")
})

test_that("the columns of N0.tsv are known under other headers", {
  expect_identical(unname(counts_in(case_path("renamed-header.tsv"))),
                   rbind(c(2, 0, 1), c(1, 2, 0), 1))
})

test_that("a folder with N0.tsv keeps its table, and says how to read the other", {
  folder <- fixture_folder(list(
    "Orthogroups/Orthogroups.tsv" =
      c("Orthogroup\tA\tB", "OG0000000\ta1, a2, a3\tb1, b2"),
    "Phylogenetic_Hierarchical_Orthogroups/N0.tsv" = c(
      "HOG\tOG\tGene Tree Parent Clade\tA\tB",
      tabs(c("N0.HOG0000000", "N0.HOG0000001"), "OG0000000", "n1", c("a1, a2", "a3"),
           c("b1", "b2"))
    )
  ))
  reading <- try_reading(folder)
  expect_identical(as.matrix(reading$x), cbind(OG0000000 = c(A = 3, B = 2)))
  call <- regmatches(reading$said, regexpr("read_domainome\\([^\n]*", reading$said))
  preferred <- suppressMessages(eval(str2lang(call)))
  expect_identical(unname(as.matrix(preferred)), rbind(c(2, 1), 1))
})

test_that("a cell may list very many genes", {
  genes <- sprintf("g%d", 1:50000)
  path <- fixture(c("Orthogroup\tA\tB", tabs("OG0000000", toString(genes), "b1")))
  expect_identical(suppressMessages(read_genes(path))$gene, c(genes, "b1"))
})
