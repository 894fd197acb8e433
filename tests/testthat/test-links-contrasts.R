test_that("the core's products are R's, for any shape", {
  withr::local_seed(1)
  for (shape in list(c(1, 1, 1), c(129, 25, 97), c(300, 24, 5))) {
    x <- matrix(rnorm(shape[1] * shape[2]), shape[1])
    y <- matrix(rnorm(shape[1] * shape[3]), shape[1])
    expect_equal(column_products(x, y, 2), crossprod(x, y), tolerance = 1e-5)
    expect_equal(cpp_row_products(x, 2, identity), tcrossprod(x), tolerance = 1e-5)
  }
})

test_that("a large matrix is whitened by halves", {
  covariance <- withr::with_seed(1, diag(301) + cov(matrix(rnorm(301 * 50), 50)))
  expect_equal(
    inverse_root(covariance, 2), backsolve(chol(covariance), diag(301)), tolerance = 1e-5
  )
})

test_that("correlations are those of dense generalised least squares", {
  x <- cogs[, seq(1, 2400, 8)]
  counts <- as.matrix(x)
  covariance <- shared_paths(prokaryote_tree, rownames(x)) +
    plain_noise(counts, prokaryote_tree) * diag(63)
  distinct <- log1p(counts[, !duplicated(t(counts))])
  left <- plain_residuals(distinct, covariance, poly(log(rowSums(counts)), 3))
  lengths <- sqrt(colSums(left^2))
  left <- t(t(left) / ifelse(lengths > 1e-8, lengths, Inf))
  likeness <- diag(63) + tcrossprod(left) * 62 / (ncol(left) + 620)
  classes <- tail(colnames(distinct), 40)
  colnames(left) <- colnames(distinct)
  wanted <- cov2cor(crossprod(left[, classes], solve(likeness, left[, classes])))
  links <- linked_classes(x, prokaryote_tree, classes, level = 1)
  expect_equal(pair_matrix(links, "correlation", classes), wanted, tolerance = 1e-5)
})
