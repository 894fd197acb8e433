compressed <- function(open, lines = clean_lines, mode = "wb", path = fixture(raw())) {
  connection <- open(path, mode)
  writeLines(enc2utf8(lines), connection, useBytes = TRUE)
  close(connection)
  path
}

zipped <- function(...) {
  skip_if(Sys.which("zip") == "")
  path <- tempfile(fileext = ".zip")
  zip(path, c(...), "-qj")
  path
}

test_that("compression is told by content", {
  for (open in list(gzfile, bzfile, xzfile)) {
    expect_identical(counts_in(compressed(open)), clean_counts)
  }
  in_two <- compressed(gzfile, clean_lines[3], "ab", compressed(gzfile, clean_lines[1:2]))
  expect_identical(counts_in(in_two), clean_counts)
  expect_identical(counts_in(fixture(clean_lines, "plain.gz")), clean_counts)
  expect_identical(counts_in(zipped(fixture(clean_lines))), clean_counts)
  expect_refusal(read_quietly(zipped(fixture("", "a"), fixture("", "b"))), "2 files")
})

test_that("an archive cut off or damaged is refused", {
  lines <- c("genome,a", paste0("g", 1:3000, ",", 1:3000))
  paths <- c(
    lapply(list(gzfile, bzfile, xzfile), compressed, lines), zipped(fixture(lines))
  )
  for (path in paths) {
    bytes <- readBin(path, "raw", 1e6)
    for (kept in c(8, length(bytes) %/% 2, length(bytes) - c(9, 4))) {
      expect_refusal(
        read_quietly(fixture(bytes[1:kept])), "table.txt: the archive is cut"
      )
    }
    flipped <- length(bytes) %/% 2
    bytes[flipped] <- !bytes[flipped]
    expect_refusal(read_quietly(fixture(bytes)), "cut off or damaged")
  }
})

test_that("encodings and line ends give the clean result", {
  marked <- replace(clean_lines, 1, paste0("\ufeff", clean_lines[1]))
  for (encoding in c("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE")) {
    expect_identical(counts_in(fixture(marked, encoding = encoding)), clean_counts)
  }
  expect_identical(counts_in(fixture(clean_lines, encoding = "UTF-16LE")), clean_counts)
  for (eol in c("\r\n", "\r")) {
    expect_identical(counts_in(fixture(clean_lines, eol = eol)), clean_counts)
  }
  windows <- fixture(clean_lines, encoding = "CP1252")
  expect_identical(counts_in(windows), clean_counts)
  expect_match(reading_message(windows), "Windows-1252; set `encoding`")
  mixed <- fixture(c(charToRaw("genome,a\n\u00e9"), as.raw(0xfc), charToRaw(",2\n")))
  expect_identical(rownames(read_quietly(mixed)), "\u00e9\u00fc")
  cyrillic <- fixture(c("genome,a", "\u0416,2"), encoding = "CP1251")
  expect_identical(rownames(read_quietly(cyrillic, encoding = "CP1251")), "\u0416")
  expect_refusal(read_quietly(windows, encoding = "none"), "`encoding`")
  half <- head(readBin(fixture(marked, encoding = "UTF-16LE"), "raw", 1e3), -1)
  expect_refusal(read_quietly(fixture(half)), "cut off, or is not valid UTF-16LE")
})

test_that("binary files, and files past the limits, are refused", {
  expect_refusal(read_quietly(fixture(as.raw(c(137, 80, 10, 0, 0, 1)))), "line 2.*NUL")
  expect_refusal(read_quietly(fixture(strrep("1,", 2.1e6))), "two million fields")
  withr::local_options(domainome.max_line_bytes = 100, domainome.max_file_bytes = 1000)
  expect_refusal(read_quietly(fixture(c("a,b", strrep("x", 101)))), "line 2.*100 B")
  many <- rep(clean_lines, 100)
  expect_refusal(read_quietly(fixture(many)), "over 1 kB")
  expect_refusal(read_quietly(compressed(gzfile, many)), "over 1 kB")
})

test_that("damage to a later member of an archive is found, on threads too", {
  lines <- interproscan_lines("Pfam", paste0("PF", 1:400))
  member <- function(open, rows) readBin(compressed(open, lines[rows]), "raw", 1e6)
  for (open in list(gzfile, bzfile, xzfile)) {
    first <- member(open, 1:200)
    second <- member(open, 201:400)
    expect_identical(ncol(read_quietly(fixture(c(first, second)))), 400L)
    places <- c(if (identical(open, gzfile)) 1, length(second) %/% 2)
    for (at in places) {
      bytes <- c(first, replace(second, at, !second[at]), first)
      folder <- fixture_folder(list(a.tsv = lines, b.tsv = bytes))
      expect_refusal(read_quietly(folder), "b.tsv: the archive is cut off or damaged")
    }
  }
})
