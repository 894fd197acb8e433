expected <- rbind(x = c(a = 2, b = 1), y = c(a = 0, b = 3))

test_that("long tables are read by their headers, in any order", {
  rows <- c("x,a,2", "x,b,1", "y,b,3")
  expect_identical(counts_in(fixture(c("Genome,Class,Count", rows))), expected)
  expect_identical(counts_in(fixture(c("species,thing,amount", rows))), expected)
  turned <- c("copies;family;note;strain", "2;a;p;x", "1,0;b;q;x", "3;b;r;y")
  expect_identical(counts_in(fixture(turned)), expected)
  each <- c("genome,domain", rep(c("x,a", "x,b", "y,b"), c(2, 1, 3)))
  expect_identical(counts_in(fixture(each)), expected)
  unnamed <- fixture(c("p,q,r", rows))
  expect_refusal(read_quietly(unnamed), "first column names genomes")
  expect_identical(counts_in(unnamed, genomes = "rows"), expected)
})

test_that("faults in a long table are located", {
  header <- "genome,class,count"
  expect_refusal(read_quietly(fixture(c(header, "x,a,1", "x,b,two"))), "line 3, column 3")
  expect_refusal(read_quietly(fixture(c(header, "x,,1"))), "line 2, column 2.*missing")
  expect_warning(read_quietly(fixture(c(header, "x,a,1", "x,a,2"))), "added up 1 row")
  expect_refusal(read_quietly(fixture(clean_lines), "long"), "needs the columns")
})

test_that("counts that name no genome are one, and descriptions are never genomes", {
  forms <- list(
    c("pfam,count", "PF90001,3", "PF90002,1"), c("      3 PF90001", "      1 PF90002"),
    c("description,pfam,n", "toy,PF90001,3", "toy,PF90002,1"),
    c("pfam,name,copies,percent", "PF90001,a,3,75.0", "PF90002,b,1,25.0")
  )
  for (form in forms) {
    expect_identical(
      counts_in(fixture(form, "g.txt")), one_genome("g", PF90001 = 3, PF90002 = 1)
    )
  }
  by_protein <- fixture(c("protein,PF90001,PF90002", "p1,2,0", "p2,1,1"))
  expect_refusal(read_quietly(by_protein), "\"protein\", which are not genomes")
})

test_that("two candidates for one role are a question, and each answer is right", {
  rows <- c("s,x,a,2,5", "s,x,b,1,5", "s,y,b,3,5")
  by_genome <- counts_by_hints(fixture(c("species,strain,class,count,note", rows)))
  expect_identical(by_genome, list(rbind(s = c(a = 2, b = 4)), expected))
  by_count <- counts_by_hints(fixture(c("note,genome,class,count,copies", rows)))
  expect_identical(by_count, list(expected, 5 * sign(expected)))
  classes <- fixture(c("protein,family,signature", "p1,a,u", "p2,a,v"))
  expect_identical(lapply(counts_by_hints(classes), colnames), list("a", c("u", "v")))
  expect_identical(colnames(read_quietly(classes, database = "signature")), c("u", "v"))
  described <- fixture(c("strain,species,class,count", "x,s,a,2", "x,s,b,1", "y,s,b,3"))
  expect_identical(counts_in(described), expected)
  expect_match(reading_message(described), "Not taken for the genome: \"species\"")
  unnamed <- counts_by_hints(fixture(c("p,q,r", "x,a,2", "x,b,1", "y,b,3")))
  expect_identical(unnamed, list(expected, t(expected)))
})

test_that("accessions are picked out of a cell, whatever surrounds them", {
  cells <- list(
    K90001 = c("KO:K90001", "a kinase (ko:K90001), like COG9001"),
    GH29 = c("GH29(3-90)", "GH29.hmm"),
    PGF_90000001 = c("PGF_90000001: x, y", "[PGF_90000001]")
  )
  for (class in names(cells)) {
    path <- fixture(c("protein\twhat", tabs(c("p1", "p2"), cells[[class]])))
    found <- counts_in(path)
    expect_identical(found[, class], 2)
    expect_identical(ncol(found), 1L)
  }
})

test_that("a header that `cat` repeats is no row", {
  forms <- list(
    c("genome,class,count", "x,a,2", "x,b,1", "y,b,3"), c("genome,a,b", "x,2,1", "y,0,3"),
    c("genome,gene,family", "x,g1,a", "x,g2,a", "x,g3,b", "y,g1,b", "y,g2,b", "y,g3,b")
  )
  for (form in forms) {
    joined <- append(form, paste0("\ufeff", form[1]), 2)
    expect_identical(counts_in(fixture(joined)), expected)
  }
})

test_that("the hint for a long table of unknown columns keeps its counts", {
  rows <- c("x,a,2,ok", "x,b,1,ok", "y,b,3,ok", "y,a,0,ok")
  hinted <- counts_by_hints(fixture(c("genome,label,count,remark", rows)))
  expect_identical(hinted, list(expected))
})
