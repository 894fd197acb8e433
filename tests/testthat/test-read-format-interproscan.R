lines <- interproscan_lines(
  c("Pfam", "SUPERFAMILY", "Pfam", "SUPERFAMILY", "Coils"),
  c("PF00001", "SSF2", "PF00001", "SSF1", "Coil")
)

test_that("one database is counted: SUPERFAMILY, else Pfam, or the one named", {
  path <- fixture(lines, "g_InterProScan.tsv")
  expect_identical(counts_in(path), one_genome("g", SSF1 = 1, SSF2 = 1))
  expect_identical(counts_in(path, database = "pfam"), one_genome("g", PF00001 = 2))
  expect_identical(colnames(read_quietly(fixture(lines[c(1, 5)]))), "PF00001")
  expect_match(reading_message(path), "Database: SUPERFAMILY. Not counted: Coils, Pfam")
  expect_refusal(read_quietly(path, database = "CDD"), "no match from \"CDD\".*\"Pfam\"")
  expect_refusal(read_quietly(fixture(lines[5])), "Set `database`")
})

test_that("files never differ in their database", {
  paths <- c(a = fixture(lines[1]), b = fixture(lines))
  expect_warning(x <- read_quietly(paths), "no hits.*\"a\"")
  expect_identical(colnames(x), c("SSF1", "SSF2"))
})

test_that("a copy saved from a spreadsheet reads the same", {
  saved <- c("Protein;MD5;Length;Analysis;Accession", gsub("\t", ";", lines))
  expect_identical(
    counts_in(fixture(saved, eol = "\r\n", encoding = "UTF-16LE")), counts_in(
      fixture(lines)
    )
  )
})

test_that("a cut-off or damaged line is located", {
  cut <- function(by) fixture(c(lines, substr(lines[1], 1, nchar(lines[1]) - by)))
  expect_refusal(read_quietly(cut(20)), "line 6, column 9.*cut off")
  expect_refusal(read_quietly(cut(3)), "line 6, column 11: \"01-02-2\" is not a date")
  damaged <- replace(lines, 2, sub("\t90", "\tend", lines[2]))
  expect_refusal(read_quietly(fixture(damaged)), "line 2, column 8: \"end\"")
})

test_that("GFF3 and JSON count what the TSV does", {
  expected <- one_genome("g", SSF1 = 4)
  five <- c(
    "##gff-version 3", "##interproscan-version 5.60",
    tabs("p1", ".", "polypeptide", 1, 300, ".", "+", ".", "ID=p1"),
    tabs(rep(c("p1", "p2"), each = 2), "SUPERFAMILY", "protein_match", c(1, 101),
         c(90, 190), "1E-9", "+", ".", "signature_desc=Fold;Name=SSF1;status=T"),
    "##FASTA", ">p1", "MKV"
  )
  six <- sub("protein_match", "polypeptide_domain", five[c(1, 4:7)])
  protein <- list(
    sequence = "MKV", md5 = "0", xref = list(list(id = "p1"), list(id = "p2")),
    matches = list(list(
      signature = list(
        accession = "SSF1", signatureLibraryRelease = list(library = "SUPERFAMILY")
      ),
      locations = list(list(start = 1, end = 90), list(start = 101, end = 190))
    ))
  )
  json <- function(result) {
    as.character(jsonlite::toJSON(
      list("interproscan-version" = "5.60", results = list(result)), auto_unbox = TRUE
    ))
  }
  nucleic <- json(list(openReadingFrames = list(list(protein = protein))))
  for (form in list(five, c(five, five), six, json(protein), nucleic)) {
    expect_identical(counts_in(fixture(form, "g.txt")), expected)
  }
  expect_refusal(read_quietly(fixture(substr(nucleic, 1, 200))), "cut off")
})

test_that("the pieces of one match count once", {
  prints <- interproscan_lines("PRINTS", "PR90001", c("p1", "p1", "p1", "p2"))
  expect_identical(c(counts_in(fixture(prints), database = "PRINTS")), 2)
  entries <- fixture(tabs(lines, c("IPR900001", "IPR900001", "-", "IPR900002", "")))
  expect_identical(
    counts_in(entries, database = "InterPro"),
    one_genome("table", IPR900001 = 1, IPR900002 = 1)
  )
  stretches <- interproscan_lines("SUPERFAMILY", rep("SSF1", 3))
  stretches[3] <- sub("1E-9", "1E-5", stretches[3])
  expect_identical(c(counts_in(fixture(stretches))), 3)
  old <- fixture(sub("2024", "2016", stretches))
  expect_identical(c(counts_in(old)), 2)
  expect_match(reading_message(old), "pieces of a match: 1")
})

test_that("InterPro-N's predictions are not added to a database's own matches", {
  path <- fixture(c(lines[1], sub("\tT\t", "\tInterPro-N\t", lines[3])))
  expect_identical(c(counts_in(path)), 1)
  expect_match(reading_message(path), "InterPro-N predicts: 1")
})
