round_trip <- function(x, ending = ".tsv") {
  path <- withr::local_tempfile(fileext = ending)
  write_domainome(x, path)
  suppressWarnings(suppressMessages(read_domainome(path)))
}

test_that("write then read is the identity", {
  withr::local_seed(1)
  pieces <- c(
    "=A1", "+", "-", "@", "#", "'", "\"", ",", ";", "\t", "\n", "\r", " ", "\u00a0",
    "007",
    "NA", "Total", "\u00e9", "\u4e2d", "%0A", "{x}", "\\", "a", "#end", "genome"
  )
  words <- function(count) {
    vapply(
      seq_len(count), function(i) paste(sample(pieces, sample(3, 1)), collapse = ""), ""
    )
  }
  info <- function(count) {
    columns <- list(
      c("", words(3)), c(-0.1, 1 / 3, NaN, Inf, 1e-300), -2:2, c(TRUE, FALSE),
      factor(words(3)), ordered(c("b", "a"), c("b", "unused", "a")),
      as.Date("2024-02-29") + 0:1, .POSIXct(1e9 + c(0, 0.1), "UTC")
    )
    chosen <- lapply(sample(columns, sample(0:8, 1)), function(values) {
      values[sample(c(seq_along(values), NA), count, replace = TRUE)]
    })
    list2DF(
      setNames(chosen, sprintf("%s.%d", words(length(chosen)), seq_along(chosen))), count
    )
  }
  for (ending in rep(c(".tsv", ".csv", ".csv.gz", ".bz2", ".xz"), 20)) {
    counts <- as.matrix(random_genomes()) * sample(c(1, 1e12), 1)
    dimnames(counts) <- lapply(dim(counts), function(count) make.unique(words(count)))
    x <- as_domainome(counts, "rows", info(nrow(counts)), info(ncol(counts)))
    expect_identical(round_trip(x, ending), x)
  }
  for (x in list(cogs, cogs[0, 0], simulate(crp(0.3, 5), 2, 1, c(5, 1e9)))) {
    expect_identical(round_trip(x), x)
  }
})

test_that("other programs see a table, and no formula", {
  path <- withr::local_tempfile(fileext = ".csv")
  write_domainome(as_domainome(list("=A1" = c("@x" = 2, "-y" = 1))), path)
  table <- read.csv(path, comment.char = "#")
  expect_identical(table$count, c(NA, NA, NA, 2L, 1L))
  expect_no_match(c(table$genome, table$class), "^[-=+@]")
})

test_that("a file that is cut off, edited or too new is refused", {
  path <- withr::local_tempfile()
  write_domainome(cogs[1:2, 1:3], path)
  bytes <- readBin(path, "raw", 1e5)
  for (kept in seq(12, length(bytes) - 2, 7)) {
    expect_error(read_quietly(fixture(bytes[1:kept])), class = "domainome_read_error")
  }
  lines <- readLines(path)
  last <- length(lines) - 1
  expect_refusal(read_quietly(fixture(lines[-last])), "cut off or edited")
  edited <- replace(lines, last, sub("\t[0-9]\t", "\t1.5\t", lines[last]))
  expect_refusal(read_quietly(fixture(edited)), "column 3: \"1.5\" is not a count")
  expect_refusal(
    read_quietly(fixture(sub("^#domainome\t1", "#domainome\t2", lines))), "Update"
  )
})

test_that("a failed write leaves the old file, and nothing else", {
  path <- fixture("old")
  odd <- as_domainome(1, genome_info = data.frame(z = 1i))
  expect_refusal(write_domainome(odd, path), "\"z\".*would not read back")
  expect_identical(readLines(path), "old")
  write_domainome(cogs[1, 1], path)
  expect_identical(dir(dirname(path), all.files = TRUE, no.. = TRUE), basename(path))
  expect_refusal(write_domainome(cogs, file.path(tempfile(), "x")), "no folder")
  expect_refusal(write_domainome(cogs, dirname(path)), "is a folder")
  expect_refusal(write_domainome(cogs, tempfile(fileext = ".xlsx")), "workbook")
})
