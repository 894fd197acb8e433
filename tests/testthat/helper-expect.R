reference <- function(name) {
  read.csv(testthat::test_path("reference", paste0(name, ".csv")))
}

# Every element is within `tolerance`, relative to itself or to `floor`.
expect_close <- function(actual, expected, tolerance, floor = 0) {
  testthat::expect_length(actual, length(expected))
  error <- abs(actual - expected) / pmax(abs(expected), floor, 1e-300)
  testthat::expect_lte(max(error), tolerance)
}

# A mean of draws is within four standard errors.
expect_mean <- function(draws, expected) {
  error <- sd(draws) / sqrt(length(draws))
  testthat::expect_lte(abs(mean(draws) - expected), 4 * error)
}

# The message is matched with its line breaks undone.
expect_refusal <- function(code, pattern) {
  error <- testthat::expect_error(code, class = "domainome_error")
  testthat::expect_match(gsub("\\s+", " ", conditionMessage(error)), pattern)
}

printed <- function(x) {
  gsub("\\s+", " ", paste(capture.output(print(x)), collapse = " "))
}

# Each genome's counts as text: sorted, as in "3 2 1", or else class by class.
outcomes <- function(x, sorted = TRUE) {
  counts <- as.matrix(x)
  if (sorted) {
    by_size <- order(row(counts), -counts)
    counts <- matrix(counts[by_size], nrow(counts), byrow = TRUE)
  }
  text <- do.call(paste, asplit(counts, 2))
  if (sorted) sub("( 0)+$", "", text) else text
}

# The p-value of a chi-squared test, with the rarest outcomes pooled.
law_p_value <- function(drawn, possible, probability) {
  if (!all(drawn %in% possible)) {
    return(0)
  }
  expected <- length(drawn) * probability / sum(probability)
  cell <- ifelse(expected < 10, 0, seq_along(expected))
  observed <- tapply(table(factor(drawn, possible)), cell, sum)
  expected <- tapply(expected, cell, sum)
  statistic <- sum((observed - expected)^2 / expected)
  pchisq(statistic, length(expected) - 1, lower.tail = FALSE)
}

# Runs `code` on a socket cluster of two workers. They take seconds to load the package,
# so all the tests share them.
two_workers <- new.env()
on_two_workers <- function(code) {
  if (is.null(two_workers$cluster)) {
    two_workers$cluster <- parallel::makeCluster(2)
    withr::defer(parallel::stopCluster(two_workers$cluster), teardown_env())
  }
  previous <- future::plan(future::cluster, workers = two_workers$cluster)
  on.exit(future::plan(previous))
  code
}
