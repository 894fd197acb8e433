test_that("headers and accessions show the orientation", {
  genomes_of <- function(...) rownames(read_quietly(fixture(c(...))))
  expect_identical(genomes_of("Strain,a,b", "x,1,2"), "x")
  expect_identical(genomes_of("domain,a,b", "x,1,2"), c("a", "b"))
  expect_identical(genomes_of(",PF00001,PF00002", "x,1,2"), "x")
  expect_identical(genomes_of("a\tb", "c.37.1\t1\t2", "a.4.5\t0\t2"), c("a", "b"))
  expect_identical(genomes_of("id,GCF_000005845.2", "x,2"), "GCF_000005845.2")
  expect_identical(genomes_of("family,genome,taxid,a,b", "Bacillaceae,x,5,1,2"), "x")
  expect_identical(genomes_of("a,b,genome", "1,2,007"), "007")
  expect_identical(genomes_of("PF00001,PF00002", "3,1", "3,2"), c("1", "2"))
})

test_that("where nothing shows it, or the clues disagree, the user is asked", {
  path <- fixture(c(",a,b", "x,1,2"))
  expect_refusal(read_quietly(path), "genomes = \"rows\"")
  expect_identical(
    counts_in(path, genomes = "rows"), t(counts_in(path, genomes = "columns"))
  )
  expect_refusal(read_quietly(fixture(c("genome,a,b", "PF00001,1,2"))), "does not show")
})

test_that("a file of some other kind is refused", {
  others <- list(
    c(">p1 a protein", "MKV"), c("Dear all,", "see you soon, I hope"),
    c("{", "  \"a\": 1,", "  \"b\": 2", "}"), "# nothing but a comment",
    c("name,colour", "rose,red")
  )
  for (lines in others) expect_refusal(read_quietly(fixture(lines)), "table.txt")
  expect_refusal(read_quietly(fixture(others[[5]])), "line 1: this is neither.*colour")
})

test_that("each hint gives the table that it speaks of", {
  counts <- rbind(x = c(a = 1, b = 2))
  expect_identical(counts_by_hints(fixture(c(",a,b", "x,1,2"))), list(counts, t(counts)))
  scored <- fixture(c("genome,a,b,fit", "x,1,2,0.5"))
  expect_identical(counts_by_hints(scored), list(counts))
  few <- counts_by_hints(fixture(c("gA,gB", "3,1", "0,2")), genomes = "columns")
  expect_identical(lapply(few, rownames), list("gB", c("gA", "gB")))
  expect_identical(colnames(few[[1]]), c("3", "0"))
  bare <- counts_by_hints(fixture(c("g1,3,0,1", "g2,1,2,2")), genomes = "rows")
  expect_identical(unname(bare[[1]]), rbind(c(3, 0, 1), c(1, 2, 2)))
  listed <- fixture(c("cluster\tx\ty", "a\tx1, x2\ty1", "b\t\ty2"))
  expect_identical(counts_by_hints(listed), list(rbind(x = c(a = 2, b = 0), y = 1)))
})

test_that("tables of hits are not taken for wide ones, whatever their headers", {
  withr::local_seed(1)
  headers <- list(
    c("ref", "from", "to", "weight", "label"), c("u", "v", "w", "z", "family"),
    c("gene_oid", "query_begin", "query_stop", "bits", "model")
  )
  for (header in headers) {
    class <- sample(c("kinase", "globin", "lectin"), 30, TRUE)
    start <- sample(5:300, 30)
    rows <- tabs(70000 + 1:30, start, start + sample(50:200, 30), sample(20:900, 30),
                 class)
    path <- fixture(c(paste(header, collapse = "\t"), rows))
    found <- try_reading(path)$x %||% as_domainome(counts_by_hints(path)[[1]])
    expect_equal(as.matrix(found)[1, ], c(table(class)))
  }
})

test_that("serial numbers are no genome, and accessions in text show the orientation", {
  rows <- paste0(101:112, ",K", 90001:90012, ": an enzyme,", 0:2, ",", 1:2)
  x <- read_quietly(fixture(c("entry no.,what,gA,gB", rows)))
  expect_identical(rownames(x), c("gA", "gB"))
  expect_identical(class_summary(x)$accession, paste0("K", 90001:90012))
  strains <- fixture(c("genome,a,b", "PL1,1,2", "GH29,2,0"))
  expect_identical(rownames(read_quietly(strains)), c("PL1", "GH29"))
})
