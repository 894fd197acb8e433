test_that("a known file without counts is named, with what to read", {
  known <- list(
    "--tblout.*--domtblout" = readLines(case_path("hmmer.tblout"))[4:6],
    "BUSCO.*InterProScan" = c(
      "# Busco id\tStatus\tSequence\tScore", "1at2\tComplete\tp\t9"
    ),
    "CheckM" = c("Bin Id\tMarker lineage\t# genomes\t0\t1", "a\tk__Bacteria\t54\t0\t104"),
    "statistics.*GeneCount" = c("\tx\ty", "Number of genes in orthogroups\t5\t6"),
    "each name with each" = c("species\tx\ty", "x\t5\t3", "y\t3\t6"),
    "seed orthologues" = readLines(
      case_path("eggnog-folder", "gA.emapper.seed_orthologs")
    ),
    "BLAST" = tabs("p", "q", "98.5", 100, 1, 0, 1, 100, 1, 100, "1e-50", 200),
    "FASTA" = c(">p1 a protein", "MKV"), "a tree" = "((a:1,b:1):1,c:2);",
    "JSON" = "{\"a\": 1}", "BIOM.*biom convert" = as.raw(c(0x89, 0x48, 0x44, 0x46, 0)),
    "BIOM.*--to-tsv" = "{\"format\": \"Biological Observation Matrix 1.0.0\"}"
  )
  for (says in names(known)) expect_refusal(read_quietly(fixture(known[[says]])), says)
  pairs <- fixture(c("Orthogroup\tx\ty", "OG0000000\tp\tq"), "x__v__y.tsv")
  expect_refusal(read_quietly(pairs), "orthologues")
})

test_that("no hint is given for a table that it would not mend", {
  path <- fixture(c("id,a,b", "x,0.5,1.5", "y,2.5,0.1"))
  error <- expect_error(read_quietly(path), "not a whole number")
  expect_no_match(conditionMessage(error), "metadata|genomes =")
})
