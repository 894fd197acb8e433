# Slow, literal versions in plain R, to check the compiled code against.

slow_log_likelihood <- function(sizes, alpha, theta) {
  n <- sum(sizes)
  sum(log(theta + alpha * seq_len(length(sizes) - 1))) +
    sum(lgamma(sizes - alpha) - lgamma(1 - alpha)) -
    sum(log(theta + seq_len(n - 1))) +
    lfactorial(n) - sum(lfactorial(sizes)) - sum(lfactorial(table(sizes)))
}

genome_rows <- function(x) {
  lapply(asplit(as.matrix(x), 1), function(row) unname(row[row > 0]))
}

# The Hessian of f, by central differences.
slow_hessian <- function(f, at) {
  optimHess(at, f, control = list(ndeps = 1e-4 * at))
}

random_genomes <- function(genomes = sample(1:6, 1), classes = sample(1:8, 1)) {
  as_domainome(matrix(rnbinom(genomes * classes, 0.4, mu = 3), genomes))
}
