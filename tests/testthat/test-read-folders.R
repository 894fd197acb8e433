prokka <- list(
  x.tsv = readLines(case_path("prokka.tsv")), x.gff = readLines(case_path("prokka.gff")),
  x.faa = c(">p", "MKV"), x.txt = "CDS: 4", x.err = character()
)
expected <- c(COG9001 = 2, COG9002 = 1)
placed <- function(files, folder) setNames(files, file.path(folder, names(files)))

test_that("of a program's folder only the results are read, with a note", {
  folder <- fixture_folder(prokka)
  expect_identical(counts_in(folder), rbind(x = expected))
  expect_match(reading_message(folder), "Passed over 4 files.*x.faa")
  roary <- fixture_folder(list(
    gene_presence_absence.csv = readLines(case_path("roary-trimmed.csv")),
    gene_presence_absence.Rtab = c("Gene\tgA", "a\t1"), notes = "Run on Monday"
  ))
  expect_identical(counts_in(roary), counts_in(case_path("roary-trimmed.csv")))
  expect_refusal(read_quietly(fixture_folder(prokka["x.faa"])), "FASTA")
  species <- fixture_folder(list(E.coli.tsv = prokka$x.tsv, E.albertii.tsv = "Failed"))
  expect_refusal(read_quietly(species), "E.albertii.tsv")
})

test_that("each subfolder is a genome, named after it", {
  both <- rbind(a = expected, b = expected)
  for (within in c("", "/annotation")) {
    folder <- fixture_folder(c(
      placed(prokka, paste0("a", within)), placed(prokka[-2], paste0("b", within)),
      "a/logs/run" = "All went well", README = "Two genomes"
    ))
    expect_identical(counts_in(folder, recursive = TRUE), both)
  }
  expect_refusal(read_quietly(file.path(folder, "b")), "recursive = TRUE")
  flat <- fixture_folder(c(placed(prokka, "a"), placed(prokka, "b")))
  expect_identical(counts_in(file.path(flat, c("a", "b")), recursive = TRUE), both)
})

test_that("a genome's folder with no results, or with two, is pointed out", {
  failed <- fixture_folder(c(placed(prokka, "a"), placed(prokka["x.faa"], "b")))
  expect_warning(x <- counts_in(failed, recursive = TRUE), "No genome was read.*/b")
  expect_identical(x, rbind(a = expected))
  twice <- fixture_folder(list("a/one.tsv" = prokka$x.tsv, "a/two.tsv" = prokka$x.tsv))
  expect_refusal(read_quietly(twice, recursive = TRUE), "\"a\" is repeated.*`pattern`")
})

test_that("folders are read as Prokka and dbCAN write them", {
  folder <- fixture_folder(c(prokka, list(errorsummary.val = character())))
  expect_identical(counts_in(folder), rbind(x = expected))
  dbcan <- list(
    overview.tsv = readLines(case_path("dbcan-overview.txt")), uniInput.faa = ">p",
    dbCAN_hmm_results.tsv = c("HMM Name\tTarget Name", "GH5.hmm\tp1")
  )
  folder <- fixture_folder(c(placed(dbcan, "a"), placed(dbcan, "b")))
  x <- counts_in(file.path(folder, c("a", "b")))
  expect_identical(rowSums(x), c(a = 4, b = 4))
  expect_identical(counts_in(folder, recursive = TRUE), x)
})
