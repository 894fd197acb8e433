genomes <- c("a", "b", "c", "d")
read_text <- function(...) {
  path <- withr::local_tempfile(fileext = ".csv")
  writeLines(c(...), path)
  read_traits(path, genomes)
}
wanted <- list(
  resistant = c(a = 1, b = 0, c = NA, d = NA),
  host = c(a = "pig", b = NA, c = "hen", d = "pig")
)

test_that("Scoary's layout and plain ones give the same traits", {
  rows <- c("a,1,pig", "b,0,.", "c,-,hen", "d,,pig")
  for (header in list(
    ",resistant,host", "Name,resistant,host", "#strain,resistant,host", "resistant,host",
    c("Strains of 2020,,", "", "genome,resistant,host")
  )) {
    expect_identical(read_text(header, rows), wanted)
  }
  expect_identical(
    read_text("resistant\tid\thost", "1\ta\tpig", "0\tb", "NA\tc\t hen", "?\td\tpig"),
    wanted
  )
  expect_message(bare <- read_text(rows), "no header")
  expect_identical(bare, setNames(wanted, c("trait1", "trait2")))
})

test_that("numbers are read as numbers, and signs as groups", {
  found <- read_text("id;heat;stain", "a;30,5;+", "b;37;-", "c;-;-", "d;42;.")
  expect_identical(unname(found$heat), c(30.5, 37, NA, 42))
  expect_identical(unname(found$stain), c("+", "-", "-", NA))
})

test_that("a bad table's error names the line", {
  expect_refusal(read_text("id,u", "a,1", "b,0", "a,0"), "line 4.* also in line 2")
  expect_refusal(read_text("id,u", "a,1", ",0"), "line 3.* name is missing")
  expect_refusal(read_text("id,u", "a,1", "b,0,1", "c,1"), "line 3, column 3.* header")
  expect_refusal(read_text("id,u,u", "a,1,0", "b,0,1"), "header of its own")
  expect_refusal(read_text("id,mic", "a,1", "b,2", "c,4", "d,>32"), "line 5.*>32")
  expect_refusal(read_text("id,a,b,c", "u,1,0,1"), "row for each genome")
  expect_refusal(read_text("id,u", "x,1"), "no column names the genomes")
  expect_refusal(read_text("id", "a", "b"), "has no trait")
  expect_refusal(compare_groups(cogs, "missing/traits.csv"), "`by` is no file")
})

test_that("a file serves wherever traits are taken", {
  path <- withr::local_tempfile(fileext = ".csv")
  x <- four_genomes()
  write.csv(data.frame(host = x$genomes$host, row.names = rownames(x)), path)
  expect_identical(genome_traits(path, x), genome_traits("host", x))
  expect_identical(genome_traits(read.csv(path), x), genome_traits("host", x))
})
