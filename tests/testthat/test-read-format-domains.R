hits <- data.frame(
  protein = c("p", "p", "p", "p", "q", "q", "q"),
  family = c("A", "B", "C", "D", "B", "A", "E"),
  from = c(1, 50, 51, 200, 1, 1, 300), to = c(100, 149, 150, 250, 90, 90, 350),
  score = c(90, 80, 70, 5, 60, 60, 20), evalue = c(rep(1e-9, 3), 1, 1e-9, 1e-9, 1e-5)
)

accessions <- paste0("PF0000", match(hits$family, LETTERS), ".7")

domtblout <- function(scan, accession = accessions, profile_length = 60) {
  profile <- paste(hits$family, accession, profile_length)
  protein <- paste(hits$protein, "-", 400)
  paste(
    if (scan) profile else protein, if (scan) protein else profile, "1e-9 99 0 1 1 1e-9",
    hits$evalue, hits$score, "0 1 60", hits$from, hits$to, hits$from, hits$to,
    "0.9 a \"free\" #description"
  )
}

test_that("hits are filtered, and their overlaps resolved, for both programs", {
  # B loses to A by one residue in p, and wins the tie in q by coming first.
  expected <- one_genome("g", PF00001 = 1, PF00002 = 1, PF00003 = 1, PF00005 = 1)
  for (scan in c(TRUE, FALSE)) {
    path <- fixture(domtblout(scan), "g.domtblout")
    expect_identical(counts_in(path), expected)
    expect_match(reading_message(path), if (scan) "hmmscan" else "hmmsearch")
  }
  expect_match(reading_message(path), "overlap a better one: 2.*above 1e-05: 1")
  expect_identical(sum(counts_in(path, evalue = 10)), 5)
})

test_that("without accessions the program shows by lengths, or must be named", {
  classes <- c("A", "B", "C", "E")
  expect_identical(colnames(read_quietly(fixture(domtblout(FALSE, "-")))), classes)
  unclear <- domtblout(FALSE, "-", profile_length = 400)
  expect_refusal(read_quietly(fixture(unclear)), "format = \"hmmscan\"")
  expect_identical(colnames(read_quietly(fixture(unclear), "hmmsearch")), classes)
  footer <- fixture(c(unclear, "# Program:   hmmsearch"))
  expect_identical(colnames(read_quietly(footer)), classes)
})

test_that("a file with a header alone is a genome with no hits", {
  path <- fixture("# target name accession tlen query name c-Evalue i-Evalue", "none.out")
  expect_warning(x <- read_quietly(path), "no hits.*none")
  expect_identical(dim(x), c(1L, 0L))
  expect_refusal(
    read_quietly(fixture(c(domtblout(TRUE), "A PF1 60 p"))), "line 8.*cut off"
  )
})

test_that("significant hits are counted, whatever their E-value", {
  lines <- paste(
    c("p", "q", "r"), "1 90 1 92", c("PF00001.2", "PF00001.2", "PF00002.1"),
    "Name Domain 1 80 80 20.1",
    c("1e-20", "0.01", "0.5"), c(1, 1, 0), "No_clan"
  )
  for (top in list(NULL, c("# pfam_scan.pl,  run at noon", ""))) {
    path <- fixture(c(top, lines), "g.pfam_scan.out")
    expect_identical(counts_in(path), one_genome("g", PF00001 = 2))
  }
  expect_match(reading_message(path), "not significant: 1")
})

test_that("clans are resolved unless pfam_scan.pl has done so", {
  lines <- paste(
    "p", c("1 90", "85 170", "80 160"), "1 92", paste0("PF0000", 1:3, ".1"),
    "Name Domain 1 80 80 20.1", c("1e-5", "1e-20", "1e-3"), 1,
    c("CL0001", "CL0001", "No_clan")
  )
  expect_identical(colnames(read_quietly(fixture(lines))), c("PF00002", "PF00003"))
  expect_identical(
    ncol(read_quietly(fixture(c("# resolve clan overlaps: on", lines)))), 3L
  )
})

test_that("each file's own footer decides on its threshold and its program", {
  footer <- function(program, option) {
    paste(c("# Program:        ", "# Option settings:"), program, c("", option))
  }
  folder <- fixture_folder(list(
    a = c(domtblout(TRUE), footer("hmmscan", "--cut_ga")),
    b = c(domtblout(TRUE), footer("hmmscan", "-E 1")),
    c = c(domtblout(FALSE), footer("hmmsearch", "--cut_ga"))
  ))
  expect_identical(rowSums(counts_in(folder)), c(a = 5, b = 4, c = 5))
  expect_identical(rowSums(counts_in(folder, evalue = 1e-5)), c(a = 4, b = 4, c = 4))
})

test_that("overlaps and nesting agree with plain R", {
  withr::local_seed(1)
  from <- sample(200, 400, TRUE)
  size <- sample(20:150, 400, TRUE)
  to <- from + size - 1
  model <- pmax(size - sample(0:100, 400, TRUE), 5)
  protein <- sample(60, 400, TRUE)
  score <- sample(20, 400, TRUE)
  hosts <- function(a, b) {
    from[a] < from[b] & to[b] < to[a] & 5 * (size - model)[a] >= 4 * size[b]
  }
  kept <- integer()
  for (i in order(-score)) {
    j <- kept[protein[kept] == protein[i]]
    clash <- pmin(to[i], to[j]) - pmax(from[i], from[j]) + 1 > pmin(size[i], size[j]) / 2
    if (!any(clash & !hosts(i, j) & !hosts(j, i))) kept <- c(kept, i)
  }
  path <- fixture(paste(
    paste0("F", 1:400), "- 200", protein, "- 400 1e-9 99 0 1 1 1e-9 1e-9", score, "0 1",
    model,
    from, to, from, to, 0.9
  ))
  expect_setequal(colnames(read_quietly(path, "hmmscan")), paste0("F", kept))
})

test_that("the download names its genomes, and a split region is one domain", {
  x <- read_quietly(fixture(c(
    "# SUPERFAMILY assignments", "",
    tabs("Genome ID", "Sequence ID", "Model ID", "Region", "E-value", "SF ID", "Name"),
    tabs(
      c("ec", "ec", "bs"), "p", "0041234", c("256-433,536-611", "1-90", "5-80"), "1e-9",
      c(52540, 52540, 46689), c("P-loop", "P-loop", "Homeodomain-like")
    )
  )))
  expect_identical(as.matrix(x), rbind(ec = c("52540" = 2, "46689" = 0), bs = 0:1))
  expect_identical(class_summary(x)$description, c("P-loop", "Homeodomain-like"))
})

lines <- c(
  tabs("p", c("0000011", "0000012"), "1-50,70-90", "1e-9", 1, "AC-d", 0.1, 7, 101:102),
  tabs("q", "-", "-", "-", "-", "-", "-", "-", "-")
)
models <- tabs(c("0000011", "0000012"), 52540, 1, "d1abc_", "P-loop")

test_that("ass3.pl gives families, or superfamilies with model.tab", {
  path <- fixture(lines, "g.ass")
  expect_identical(counts_in(path), one_genome("g", "101" = 1, "102" = 1))
  expect_match(reading_message(path), "SCOP families.*without a hit: 1")
  mapped <- one_genome("g", "52540" = 2)
  expect_identical(counts_in(path, model_tab = fixture(models)), mapped)
  expect_refusal(
    read_quietly(path, model_tab = fixture(models[1])), "line 2, column 2.*0000012"
  )
  fixture(models, "model.tab", folder = dirname(path))
  expect_identical(counts_in(dirname(path)), mapped)
})

test_that("a download reads the same with its rows or its columns reversed", {
  rows <- list(
    c("Genome ID", "Sequence ID", "Model ID", "Region", "E-value", "SCOP superfamily ID",
      "SCOP superfamily description", "Family E-value"),
    c("ec", "p", "0041234", "1-90", "1e-9", 52540, "P-loop", 0.1),
    c("ec", "q", "0041234", "1-90", "1e-9", 52540, "P-loop", 0.1)
  )
  for (turned in list(rev(rows), lapply(rows, rev))) {
    path <- fixture(vapply(turned, paste, "", collapse = "\t"))
    expect_identical(counts_in(path), one_genome("ec", "52540" = 2))
  }
})
