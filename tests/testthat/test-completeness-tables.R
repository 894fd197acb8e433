bins <- as_domainome(
  matrix(1, 3, 2, dimnames = list(c("bin.1", "bin.2", "007"), NULL)),
  genome_info = data.frame(checkm = c(10, 20, 30))
)
shares_in <- function(table) suppressMessages(resolve_completeness(table, bins))
bin_shares <- c(0.985, 0.7, 1)

checkm_lines <- c(
  tabs("Bin Id", "Marker lineage", "# genomes", "5+", "Completeness", "Contamination"),
  tabs(c("007", "bin.9", "bin.2", "bin.1"), "k__Bacteria (UID1)", 50, 0,
       c("100.00", "0.00", "70.00", "98.50"), "1.25")
)
drep_lines <- c(
  "genome,completeness,contamination", "bin.1.fna,98.5,0", "bin.2.fa.gz,70,1",
  "/data/007.fasta,100,0"
)

test_that("each program's table is read, as a file and as a data frame", {
  tables <- list(
    checkm = checkm_lines, chdb = chartr("\t", ",", checkm_lines), drep = drep_lines,
    checkm2 = c(
      tabs("Name", "Completeness", "Contamination", "Completeness_Model_Used"),
      tabs(rownames(bins), 100 * bin_shares, 0, "Neural Network (Specific Model)")
    ),
    both_models = c(
      tabs("Name", "Completeness_General", "Completeness_Specific",
           "Completeness_Model_Used"),
      tabs(rownames(bins), c(98.5, 50, 50), c(50, 70, 100),
           c("Gradient Boost (General Model)", rep("Neural Network (Specific Model)", 2)))
    )
  )
  for (lines in tables) {
    path <- fixture(lines)
    expect_equal(shares_in(path), bin_shares)
    frame <- read.delim(path, sep = if (grepl("\t", lines[1])) "\t" else ",")
    expect_equal(shares_in(frame), bin_shares)
  }
  expect_equal(shares_in(read.csv(fixture(drep_lines), row.names = 1)), bin_shares)
  named <- data.frame(name = letters[1:3], genome = rownames(bins), completeness = 0.5)
  expect_equal(shares_in(named), rep(0.5, 3))
})

test_that("CheckM's padded table is found in its log", {
  padded <- paste0("  ", gsub("\t", "    ", checkm_lines), "  ")
  rule <- strrep("-", 80)
  log <- "[2024-01-02 03:04:05] INFO: Estimating completeness of each bin"
  path <- fixture(c(log, rule, padded[1], rule, padded[-1], rule, log), eol = "\r\n")
  expect_equal(shares_in(path), bin_shares)
})

test_that("tables that were joined, titled or saved with decimal commas are read", {
  joined <- c(checkm_lines[1:3], checkm_lines[c(1, 4, 5, 5)])
  expect_equal(shares_in(fixture(joined)), bin_shares)
  local <- sub("98.5", "98,5", chartr(",", ";", drep_lines), fixed = TRUE)
  expect_equal(shares_in(fixture(c("Completeness of our bins", "", local))), bin_shares)
  lacking <- fixture(checkm_lines[-2])
  expect_message(resolve_completeness(lacking, bins), "taken as complete")
})

test_that("a column of metadata outranks a file of its name", {
  withr::local_dir(dirname(fixture(checkm_lines, "checkm")))
  expect_equal(shares_in("checkm"), c(0.1, 0.2, 0.3))
  expect_refusal(shares_in("checkm.tsv"), "names no column .* no file")
})

test_that("a fault is named with its file, line and cause", {
  refused <- function(lines, why) {
    expect_refusal(shares_in(fixture(lines, "bins.csv")), paste0("bins.csv", why))
  }
  with_value <- function(value) sub(",70,", paste0(",", value, ","), drep_lines)
  refused(with_value("high"), ", line 3, column 2: .*bin.2.* not a number")
  refused(with_value(""), ", line 3, column 2: .* not a number")
  refused(with_value(0), ", line 3, column 2: .* above 0")
  refused(with_value(0.7), ", line 3, column 2: .* share among percentages")
  refused(with_value("70,5"), ", line 3, column 4: .* beyond the header")
  refused(c(drep_lines[-4], "007,10"), ", line 4.* cut off")
  refused(c(drep_lines, "bin.1.fna,50,0"), ", line 5: .* another completeness in line 2")
  refused(c(drep_lines[1], "other,90,0"), ": none of its names")
  refused(drep_lines[1], ", line 1: the header has no rows")
  refused(drep_lines[-1], ": no column is headed")
  refused(character(), ": no column is headed")
  expect_refusal(shares_in(tempdir()), "it is a folder")
  expect_refusal(shares_in(data.frame(genome = "007", n50 = 1)), "has no column")
  expect_refusal(shares_in(data.frame(Completeness = 90)), "needs a column")
})
