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
