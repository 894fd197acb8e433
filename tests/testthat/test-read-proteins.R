proteins <- c("a|g1.t1", "a|g1.t2", "a|g1.t2", "b|g1.t1", "b|g2.t1", "b|g2.t2", "b|g2.t2")
path <- fixture(interproscan_lines(
  "Pfam", c("A", "B", "B", "A", "C", "D", "D"), proteins, c(500, 90, 90, 80, 70, 70, 70)
))

test_that("each genome keeps a gene's longest isoform, or the one with most hits", {
  expect_identical(
    counts_in(path, genome_id = "^(.)", gene_id = "(g[0-9])"),
    rbind(a = c(A = 1, D = 0), b = c(1, 2))
  )
  expect_identical(
    counts_in(path, gene_id = "(g2)"), one_genome("table", A = 2, B = 2, D = 2)
  )
})

test_that("the pattern that the note on isoforms offers does keep one", {
  for (ends in list(c(".t1", ".t2"), c(".1", ".2"), c("-RA", "-RB"), c("_i1", "_i2"))) {
    names <- paste0(rep(c("G01", "G02"), each = 2), ends)
    isoforms <- fixture(interproscan_lines("Pfam", "A", names))
    offered <- sub(".*gene_id = \"([^\"]+)\".*", "\\1", reading_message(isoforms))
    expect_identical(c(counts_in(isoforms, gene_id = offered)), 2)
  }
  along_contig <- fixture(interproscan_lines("Pfam", "A", paste0("contig1.", 1:30)))
  expect_no_match(reading_message(along_contig), "isoform")
})

test_that("a pattern that cannot work is refused", {
  expect_refusal(read_quietly(path, genome_id = "^a"), "`genome_id` must have one group")
  expect_refusal(read_quietly(path, gene_id = "("), "`gene_id` is not a regular")
  expect_refusal(read_quietly(path, genome_id = "^(a)"), "no genome in the protein \"b")
  expect_refusal(read_quietly(path, gene_id = "(z)"), "finds a gene in no protein")
  expect_refusal(read_quietly(fixture(clean_lines), gene_id = "(a)"), "this is a table")
})

test_that("the genes behind the counts are proteins, or what `gene_id` picks", {
  genes <- function(...) suppressMessages(read_genes(path, genome_id = "^(.)", ...))
  expect_identical(genes()$gene, proteins)
  expect_identical(genes(gene_id = "(g[0-9])"), data.frame(
    class = c("A", "A", "D", "D"), genome = c("a", "b", "b", "b"),
    gene = c("g1", "g1", "g2", "g2")
  ))
  expect_refusal(read_genes(path, evalue = -1), "`evalue`")
  expect_refusal(read_genes(), "`path` is missing")
})
