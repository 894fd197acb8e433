counts <- matrix(
  c(3, 0, 1, 2, 0, 5), 2,
  dimnames = list(c("g1", "g2"), c("a", "b", "c"))
)

test_that("every kind of input gives the same genomes", {
  x <- as_domainome(counts)
  expect_identical(as.matrix(x), counts)
  expect_identical(as_domainome(x), x)
  expect_identical(as_domainome(t(counts), genomes = "columns"), x)
  expect_identical(as_domainome(as.table(counts)), x)
  expect_identical(as_domainome(Matrix::Matrix(counts, sparse = TRUE)), x)
  vectors <- list(g1 = c(a = 3, b = 1), g2 = c(b = 2, c = 5))
  expect_identical(as_domainome(vectors), x)
})

test_that("symmetric, diagonal and logical matrices keep all their cells", {
  for (square in list(matrix(c(1, 2, 2, 1), 2), diag(2), diag(2) > 0)) {
    expect_equal(unname(as.matrix(as_domainome(square))), square + 0)
    packed <- Matrix::Matrix(square, sparse = TRUE)
    expect_equal(unname(as.matrix(as_domainome(packed))), square + 0)
  }
  near <- matrix(c(1, 1e15, 1e15 + 1, 1), 2)
  expect_identical(unname(as.matrix(as_domainome(near))), near)
})

test_that("a vector is one genome, and unnamed vectors line up by position", {
  expect_identical(genome_summary(as_domainome(c(4, 1, 1)))$n, 6)
  expect_identical(colnames(as_domainome(table(c("x", "y", "x")))), c("x", "y"))
  expect_identical(dim(as_domainome(list(1:3, numeric(), 5))), c(3L, 3L))
  expect_refusal(as_domainome(list(c(a = 1), 2)), "or none does")
  expect_refusal(as_domainome(list(1, "2")), "Element 2")
  expect_refusal(as_domainome("a"), "must be a matrix")
  expect_refusal(as_domainome(matrix("1")), "must hold numbers")
})

test_that("metadata is matched by name, or else by order", {
  x <- as_domainome(
    counts,
    genome_info = data.frame(genome = c("g2", "g9", "g1"), gc = c(2, 9, 1)),
    class_info = data.frame(role = c("x", "y", "z"))
  )
  expect_identical(genome_summary(x)$gc, c(1, 2))
  expect_identical(class_summary(x)$role, c("x", "y", "z"))
  expect_refusal(
    as_domainome(counts, genome_info = data.frame(genome = "g1")),
    "no row for genome \"g2\""
  )
  expect_refusal(as_domainome(counts, class_info = data.frame(a = 1)), "3 rows")
})
