test_that("one genome speaks for the rest, and a stray gene does not", {
  genes <- rbind(
    genes_of(X = "x", Y = paste0("y", 1:11), Z = paste0("z", 1:3)),
    genes_of(X = paste0("other", 1:50), genome = "B")
  )
  lines <- tabs(c("x", "y1", "z1", "z2", "z3"), go_id(c(1, 2, 3, 3, 4)))
  expect_equal(terms_in(lines, genes), paste(c("X", "Z"), go_id(c(1, 3))))
  expect_equal(terms_in(lines, genes, share = 0),
               paste(c("X", "Y", "Z", "Z"), go_id(1:4)))
})

test_that("genes agree on an ancestor, and NOT reaches downwards only", {
  obo <- fixture(toy_obo)
  genes <- genes_of(X = c("a", "b", "c"))
  expect_equal(terms_in(tabs(genes$gene, go_id(c(3, 4, 6))), genes, ontology = obo),
               paste("X", go_id(1:2)))
  lines <- c(gaf_lines("a", 4:5), gaf_lines("a", 3, qualifier = "NOT"))
  expect_equal(terms_in(lines, genes, ontology = obo), paste("X", go_id(c(1, 2, 4))))
})

test_that("the vote is that of a plain loop", {
  withr::local_seed(20)
  obo <- fixture(toy_obo)
  above <- list(1, 1:2, 1:3, c(1, 2, 4), c(1:3, 5), 6)
  for (share in c(0.5, 1)) {
    # Genes are in several classes, as they are with domains, and fill several blocks.
    genes <- data.frame(class = paste0("c", ceiling(900 * runif(9000)^2)), genome = "A",
                        gene = paste0("g", sample(7000, 9000, TRUE)))
    gene <- paste0("g", sample(7000, 6000, TRUE))
    term <- sample(6, 6000, TRUE)
    has <- lapply(split(term, gene), function(terms) unique(unlist(above[terms])))
    wanted <- unlist(Map(function(members, class) {
      members <- unique(members)
      votes <- tabulate(c(unlist(has[members]), integer()), 6)
      least <- share * max(sum(members %in% gene), length(members) / 5)
      sprintf("%s %s", class, go_id(which(votes > 0 & votes >= round(least, 6))))
    }, split(genes$gene, genes$class), sort(unique(genes$class))), use.names = FALSE)
    found <- terms_in(tabs(gene, go_id(term)), genes, ontology = obo, share = share)
    expect_equal(sort(found), sort(wanted))
  }
})
