sparse_terms <- function(inside) {
  at <- which(inside, arr.ind = TRUE)
  Matrix::sparseMatrix(at[, 1], at[, 2], x = 1, dims = dim(inside))
}

test_that("terms are grouped as they would be one at a time", {
  withr::local_seed(1)
  kinds <- matrix(runif(80 * 40) < 0.15, 80)
  inside <- xor(kinds[, sample(40, 600, TRUE)], runif(80 * 600) < 0.03)
  changed <- runif(80)^3
  weight <- changed + 1e-6
  slow <- 1L
  for (term in 2:600) {
    leaders <- unique(slow)
    others <- inside[, leaders, drop = FALSE]
    overlap <- colSums(weight * (others & inside[, term])) /
      colSums(weight * (others | inside[, term]))
    slow[term] <- if (max(overlap) >= 0.5) leaders[which.max(overlap)] else term
  }
  expect_identical(term_leaders(sparse_terms(inside), changed), slow)
  expect_gt(max(slow), 256)
  expect_lt(length(unique(slow)), 300)
})

test_that("members are the classes that probably changed, the likeliest first", {
  changed <- c(0.6, 0, 0.9, 0.3, 0.4, 0.35)
  inside <- cbind(1:6 <= 3, 1:6 == 2, 1:6 >= 4, 1:6 %in% 3:4)
  expect_identical(
    term_members(sparse_terms(inside), changed, letters),
    list(c("c", "a"), character(), "e", "c")
  )
})

test_that("members print briefly and are written in full", {
  table <- data.frame(term = c("t", "u", "v"))
  table$members <- as_members(list(letters[1:5], character(), "z"))
  expect_match(printed(table[c(3, 1), ]), "v z 1 t a b \\+3")
  expect_identical(rbind(table, table)$members[[4]], letters[1:5])
  written <- read.csv(text = capture.output(write.csv(table)))
  expect_identical(written$members, c("a; b; c; d; e", "", "z"))
})
