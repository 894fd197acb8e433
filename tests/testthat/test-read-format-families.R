expected <- rbind(x = c(OG0000000 = 2, OG0000001 = 0), y = c(1, 3))

test_that("each program's table is recognised and counted", {
  roary <- c(
    "Gene", "Non-unique Gene name", "Annotation", "No. isolates", "No. sequences",
    "Avg sequences per isolate", "Genome Fragment", "Order within Fragment",
    "Accessory Fragment", "Accessory Order with Fragment", "QC", "Min group size nuc",
    "Max group size nuc", "Avg group size nuc"
  )
  quoted <- function(...) paste0("\"", c(...), "\"", collapse = ",")
  tables <- list(
    OrthoFinder = c(
      "Orthogroup\tx\ty\tTotal", "OG0000000\t2\t1\t3", "OG0000001\t0\t3\t3"
    ),
    OrthoFinder = c("\tx\ty", "OG0000000\tp, q\tr", "OG0000001\t\ts, t, u"),
    CAFE = c("Desc\tFamily ID\tx\ty", "(null)\tOG0000000\t2\t1", "7\tOG0000001\t0\t3",
             "Total\t\t2\t4"),
    Count = c("# c", "Family\tx\ty", "OG0000000\t2\t1", "#X\t1", "OG0000001\t0\t3"),
    Roary = c(
      quoted(roary, "x", "y"), quoted("OG0000000", rep(3, 13), "p\tq", "7"),
      quoted("OG0000001", rep("", 13), "", "s\tt\tu")
    ),
    PPanGGOLiN = c(
      quoted(roary[c(1:3, 5)], "x", "y"),
      quoted("OG0000000", "shell", "", 3, "p\" \"q", "r"),
      quoted("OG0000001", "cloud", "", 3, "", "s\" \"t\" \"u")
    ),
    PIRATE = c(
      "allele_name\tgene_family\tnumber_genomes\tsynteny_cluster\tx\ty",
      "a\tOG0000000\t2\t1\tp;(q:r)\ts", "b\tOG0000001\t1\t1\t\tt;u;v"
    )
  )
  for (i in seq_along(tables)) {
    path <- fixture(tables[[i]])
    expect_identical(counts_in(path), expected)
    expect_identical(counts_in(path, tolower(names(tables)[i])), expected)
    expect_match(reading_message(path), names(tables)[i])
  }
})

test_that("fragments count once, or each on request", {
  path <- case_path("panaroo-fragments.csv")
  expect_identical(
    rowSums(counts_in(path, fragments = "copies")), c(gA = 5, gB = 4, gC = 4)
  )
  expect_warning(
    pirate <- counts_in(case_path("pirate.tsv"), fragments = "copies"), "number_genomes"
  )
  expect_identical(sum(pirate), 9)
})

test_that("CAFE's output names its tips plainly, and its changes are refused", {
  expect_identical(
    rownames(read_quietly(case_path("cafe-output.tab"))), c("gA", "gB", "gC")
  )
  changes <- fixture(c("FamilyID\tgA<1>\tgB<2>\t<3>", "f1\t+1\t-2\t+0"))
  expect_refusal(read_quietly(changes), "changes.*Base_count.tab")
  expect_identical(
    counts_in(case_path("cafe-hash.txt")),
    rbind(spA = c(FAM1 = 5, FAM2 = 2, FAM3 = 1), spB = c(4, 0, 1))
  )
})

test_that("genomes and classes may both be named by numbers", {
  path <- fixture(c("family\t37\t40", "46458\t2\t1", "0\t0\t3"))
  expect_identical(counts_in(path), rbind("37" = c("46458" = 2, "0" = 0), "40" = c(1, 3)))
})

test_that("SonicParanoid's and GET_HOMOLOGUES's tables give counts and genes", {
  tables <- list(
    c(tabs("group_id", "group_size", "sp_in_grp", "seed_ortholog_cnt", "x", "y"),
      tabs(1:2, 3, 2:1, 2, c("p1,p2", "*"), c("q1", "q2,q3,q4"))),
    c(tabs("group_id", "group_size", "sp_in_grp", "x", "avg_score_sp1", "y", "conflict"),
      tabs(1:2, 3, 2:1, c("p1,p2:0.5", "*"), 0.7, c("q1", "q2,q3,q4"), "no")),
    c("source:a\t1_a.faa\t2_b.faa\t", "x\tID:p1,ID:p2,\t-\t",
      "y\tID:q1,\tID:q2,ID:q3,ID:q4,\t"),
    c("source:a\tx\ty", "1_a.faa\tID:p1,ID:p2,\tID:q1,", "2_b.faa\t-\tID:q2,ID:q3,ID:q4,")
  )
  for (path in lapply(tables, fixture)) {
    expect_identical(unname(counts_in(path)), unname(expected))
    expect_no_match(reading_message(path), "metadata")
    expect_identical(
      suppressMessages(read_genes(path))$gene, c("p1", "p2", paste0("q", 1:4))
    )
  }
})
