test_that("DRAM names its genomes, and has several databases", {
  path <- fixture(c(
    tabs("", "fasta", "gene_position", "ko_id", "kegg_hit", "pfam_hits", "cazy_ids"),
    tabs(
      "a_1", "a", 1, "K90001,K90002", "as K90009", "Toy [PF90001.2]; x [PF90002.1]", ""
    ),
    tabs("a_2", "a", 2, "K90001", "", "", "GH5_2; CBM6"),
    tabs("b_1", "b", 1, "", "", "", "GH5")
  ))
  expect_warning(x <- counts_in(path), "no hits.*\"b\"")
  expect_identical(x, rbind(a = c(K90001 = 2, K90002 = 1), b = 0))
  expect_identical(
    counts_in(path, database = "CAZy"), rbind(a = c(GH5 = 1, CBM6 = 1), b = 1:0)
  )
  pfam <- suppressWarnings(read_quietly(path, database = "Pfam"))
  expect_identical(colnames(pfam), c("PF90001", "PF90002"))
  second <- c("query_id,sample,strandedness,kegg_id,kofam_id", "a_1,a,-1.0,,K90001")
  expect_identical(counts_in(fixture(second)), one_genome("a", K90001 = 1))
  expect_refusal(
    read_quietly(fixture(c("fasta,ko_id", "a,K90001"))), "names the proteins"
  )
})

test_that("anvi'o's sources are never summed, and its clusters name their genomes", {
  path <- fixture(c(
    tabs("gene_callers_id", "source", "accession", "function", "e_value"),
    tabs(1:4, c("Pfam", "COG14_FUNCTION", "COG20_FUNCTION", "COG20_FUNCTION"),
         c("PF90001.3", "COG1", "COG1!!!COG2", "COG1"), "toy", 0)
  ))
  expect_identical(counts_in(path), one_genome("table", PF90001 = 1))
  expect_identical(
    counts_in(path, database = "COG"), one_genome("table", COG1 = 2, COG2 = 1)
  )
  clusters <- fixture(c(
    tabs("unique_id", "gene_cluster_id", "bin_name", "genome_name", "gene_callers_id"),
    tabs(1:4, c("A", "A", "A", "B"), "core", c("x", "x", "y", "y"), c(1, 2, 1, 2))
  ))
  expect_identical(counts_in(clusters), rbind(x = c(A = 2, B = 0), y = 1))
})

test_that("KofamScan's details with tabs count the marked hits", {
  lines <- c(
    tabs("#", "gene name", "KO", "thrshld", "score", "E-value", "\"KO definition\""),
    tabs(
      c("*", "", "*"), c("p", "p", "q"), c("K90001", "K90002", "K90001"), 9, 9, 1e-9, "x"
    )
  )
  expect_identical(counts_in(fixture(lines)), one_genome("table", K90001 = 2))
  expect_refusal(
    read_quietly(fixture(sub("^.?\t", "", lines))), "lacks KofamScan's first"
  )
})

test_that("UniProt says what it hides, and is split by organism", {
  lines <- readLines(case_path("uniprot.tsv"))
  expect_match(reading_message(fixture(lines)), "hides the repeats")
  two <- fixture(replace(lines, 2, sub("Toyus bacterius", "Alius", lines[2])))
  expect_identical(rowSums(counts_in(two)), c(Alius = 1, "Toyus bacterius" = 2))
})

test_that("only a coding sequence's cross-references count", {
  feature <- function(type, text) tabs("c", "x", type, 1, 9, ".", "+", 0, text)
  lines <- c(
    "##gff-version 3", feature("gene", "ID=g;Dbxref=COG:COG9003"),
    feature("CDS", "ID=a;product=COG9002 family;Dbxref=COG:COG9001,COG:E,KEGG:K90001"),
    "##FASTA", ">c", "ACGT"
  )
  expect_identical(colnames(read_quietly(fixture(lines))), "COG9001")
  expect_identical(colnames(read_quietly(fixture(lines), database = "KO")), "K90001")
  expect_refusal(read_quietly(fixture(lines[-3])), "No line names a class")
})

test_that("`database` picks any column of a known format", {
  path <- case_path("amrfinder.tsv")
  expect_identical(
    counts_in(path, database = "Subtype"), one_genome("amrfinder", AMR = 4, BIOCIDE = 1)
  )
  expect_identical(
    counts_in(path, database = "NCBIfam"), counts_in(path, database = "HMM accession")
  )
  expect_refusal(read_quietly(path, database = "colour"), "names a column")
  mutated <- sub("STRESS\tBIOCIDE", "AMR\tPOINT", readLines(path))
  expect_match(reading_message(fixture(mutated)), "3 classes.*point mutations: 1")
})

test_that("a GFF3 file's pseudogenes are left out", {
  cds <- tabs("c", "x", "CDS", 1, 9, ".", "+", 0, paste0(
    "ID=", 1:3, c("", ";pseudo=True", ";pseudogene=unitary"), ";Dbxref=COG:COG9001"
  ))
  expect_identical(c(counts_in(fixture(cds))), 1)
})
