two_genes <- genes_of(A = "p1", B = "p2")

test_that("eggNOG-mapper gives each kind of term, in each of its layouts", {
  cells <- c("GO:0000001,GO:0000002", "1.1.1.-", "ko:K00001", "ko00010,map00010",
             "M00001")
  row <- function(width, at, values, gene = "p1") {
    cells <- replace(rep("-", width), c(1:4, at), c(gene, "1.x", "1e-9", "50", values))
    paste(cells, collapse = "\t")
  }
  names <- c("GOs", "EC", "KEGG_ko", "KEGG_Pathway", "KEGG_Module")
  new <- row(21, c(5, 7, 10:14), c("COG9001@1|root", "EG", cells))
  old <- row(22, c(19, 21, 7:11), c("COG9001@1", "EG", cells))
  layouts <- list(
    new, old, row(24, c(5, 10, 13:17), c("COG9001@1|root", "EG", cells)),
    c("## emapper", tabs("#query", "seed_ortholog", "evalue", "score", "eggNOG_OGs", "a",
                         "COG_category", "b", "c", paste(c(names, letters[4:10]),
                                                         collapse = "\t")), new),
    c(paste(c("#query_name", "seed_eggNOG_ortholog", "seed_ortholog_evalue", "a", "b",
              "c", names, letters[4:9]), collapse = "\t"), old)
  )
  wanted <- list(GO = go_id(1:2), EC = "EC:1.1.1.-", KO = "K00001", KEGG = "map00010",
                 KEGG_Module = "M00001", COG = c("E", "G"))
  for (lines in layouts) {
    expect_equal(terms_in(lines, two_genes), paste("A", go_id(1:2)))
    for (database in names(wanted)) {
      expect_equal(terms_in(lines, two_genes, database), paste("A", wanted[[database]]))
    }
  }
  first <- row(13, c(6, 7, 10, 12), c(go_id(1), "K00001", "0ABCD@NOG", "E, G"))
  expect_equal(terms_in(first, two_genes), paste("A", go_id(1)))
  expect_equal(terms_in(first, two_genes, "category"), c("A E", "A G"))
  expect_equal(terms_in(layouts[[4]], two_genes, "seed_ortholog"), "A 1.x")
})

test_that("InterProScan gives GO, pathways and entries, from lines of any width", {
  lines <- interproscan_lines("Pfam", "PF90001", c("p1", "p2", "p2"))
  lines[1:2] <- tabs(
    lines[1:2], c("IPR900001", "IPR900002"), c("One; or so", "Two"),
    c("GO:0000001(InterPro,PANTHER)|GO:0000002(PANTHER)", "-"),
    c("-", "KEGG: 00010+1.1.1.1|MetaCyc:PWY-1|Reactome: R-HSA-2")
  )
  expect_equal(terms_in(lines, two_genes), paste("A", go_id(1:2)))
  expect_equal(terms_in(lines, two_genes, "KEGG"), "B map00010")
  expect_equal(terms_in(lines, two_genes, "metacyc"), "B PWY-1")
  expect_equal(terms_in(lines, two_genes, "Reactome"), "B R-HSA-2")
  path <- fixture(lines)
  expect_equal(quiet_terms(path, two_genes)$name, c(NA_character_, NA))
  expect_equal(quiet_terms(path, two_genes, "InterPro")$name, c("One; or so", "Two"))
  expect_match(terms_message(path, two_genes), "Database: GO. Not taken: pathway, Meta")
  expect_match(terms_error(path, two_genes, "KO"), "no \"KO\".*\"GO\", \"pathway\"")
})

test_that("a GAF's NOT overrules its other lines, and no data is no term", {
  lines <- c(
    "!gaf-version: 2.2", "!a\tcomment", gaf_lines("p1", 1:2),
    gaf_lines("p1", 2:3, qualifier = "NOT|enables"), gaf_lines("p2", 4, evidence = "ND")
  )
  expect_equal(terms_in(lines, two_genes), paste("A", go_id(1)))
  expect_equal(terms_in(lines[-(1:2)], two_genes), paste("A", go_id(1)))
  expect_match(terms_message(fixture(lines), two_genes), "say NOT: 2")
  expect_match(terms_error(fixture(c(lines, "DB\tp2\tp2")), two_genes),
               "line 8.*has 3 fields")
})

test_that("pfam2go and its relatives give names too", {
  lines <- c("!version", "!", "Pfam:PF90001 one > GO:a; b ; GO:0000001",
             "InterPro:IPR900002 A > B, type 2 > GO:c ; GO:0000002",
             "EC:1.1.1.1 > GO:d ; GO:0000003")
  wanted <- data.frame(class = c("EC:1.1.1.1", "IPR900002", "PF90001"),
                       term = go_id(3:1), name = c("d", "c", "a; b"))
  for (eol in c("\n", "\r\n")) {
    expect_equal(quiet_terms(fixture(lines, eol = eol)), wanted)
  }
  expect_match(terms_error(fixture(c(lines, "Pfam:PF90002 two > GO:"))), "line 6")
})

test_that("COG's definitions give pathways, or else categories", {
  lines <- tabs(c("COG9001", "COG9002"), c("EH", "M"), "Some enzyme", "", c("A, b c", ""),
                "", "1ABC")
  expect_equal(quiet_terms(fixture(lines)),
               data.frame(class = "COG9001", term = "A, b c", name = "A, b c"))
  categories <- quiet_terms(fixture(lines), database = "category")
  expect_equal(term_pairs(categories), c("COG9001 E", "COG9001 H", "COG9002 M"))
  expect_match(categories$name[3], "Cell wall")
  expect_equal(terms_in(c("# COG\tfunc\tname", "COG9001\tE\tAn enzyme")), "COG9001 E")
})

test_that("KinFin's tables give terms with their names", {
  lines <- c("#cluster_id\tprotein_count\ttaxon_count\tdomain_ids\tdomain_description",
             "OG1\t3\t2\tIPR900001;IPR900002\tOne;Two", "OG2\t3\t2\tNone\tNone",
             "OG3\t3\t2\tIPR900003;IPR900004\tThree; or so;Four")
  expect_equal(quiet_terms(fixture(lines))$name, c("One", "Two", NA, NA))
  lines <- c("#cluster_id\tdomain_source\tdomain_id\tdomain_description\tprotein_count",
             "OG1\tGO\tGO:0000001\tOne\t3")
  expect_equal(terms_in(lines), paste("OG1", go_id(1)))
  expect_match(terms_message(fixture(lines)), "any one gene")
})

test_that("eggNOG-mapper 3 has bare pathways, COGs for categories, and Pfam's ranges", {
  name <- "emapper3.emapper.annotations"
  expect_identical(case_terms(name, one_each(), "pathway"),
                   c("OG1 map00010", "OG1 map01100", "OG2 map03010", "OG3 map02010"))
  expect_match(terms_error(case_path(name), one_each(), "category"),
               "line 3: it has COGs such as \"COG0126\"")
  expect_identical(case_terms(name, one_each(), "Pfam"),
                   c("OG1 PGK", "OG2 Ribosomal_S2", "OG3 DUF1"))
  expect_setequal(colnames(read_quietly(case_path(name), database = "Pfam")),
                  c("PGK", "Ribosomal_S2", "DUF1"))
})

test_that("STRING gives each category apart, and its genes lose their taxon", {
  genes <- one_each(c("gA", "gB", "gC"))
  expect_identical(case_terms("string-terms.tsv", genes, "pathway"),
                   paste0("OG", 1:3, " map02010"))
  expect_identical(case_terms("string-terms.tsv", genes, "Keywords"),
                   paste0("OG", 1:3, " KW-0001"))
  lines <- c("#string_protein_id\tcategory\tterm\tdescription",
             tabs("9606.gA", c("Reactome Pathways", "Subcellular localization"),
                  c("HSA-123", "GOCC:0005622"), "words"))
  expect_identical(terms_in(lines, genes), "OG1 R-HSA-123")
})

test_that("InterProScan's GFF3 gives terms to the protein, and not to the match", {
  expect_identical(case_terms("ips5.gff3", one_each()),
                   paste0("OG", rep(1:3, each = 2), c(" GO:0004618", " GO:0006096")))
})

test_that("a pathway of Reactome is one under all its species' prefixes", {
  lines <- tabs(c("g1", "g1", "g2", "g3"),
                c("R-MMU-123", "R-HSA-123", "R-DME-123", "R-DME-77"))
  expect_identical(terms_in(lines, one_each()),
                   c("OG1 R-HSA-123", "OG2 R-HSA-123", "OG3 R-DME-77"))
})
