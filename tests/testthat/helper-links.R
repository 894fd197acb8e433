# Plain-R answers and simulated tables, for the tests of links and traits.

centred <- function(square) {
  square - rowMeans(square) - rep(colMeans(square), each = nrow(square)) + mean(square)
}

shared_paths <- function(tree, genomes) {
  ape::vcv(tree)[genomes, genomes] / mean(tree$edge.length)
}

# Haseman and Elston's regression, on the whole matrices.
plain_noise <- function(counts, tree) {
  values <- scale(log1p(counts[, apply(counts, 2, var) > 0]))
  paths <- centred(shared_paths(tree, rownames(counts)))
  terms <- cbind(c(paths), c(centred(diag(nrow(counts)))))
  slopes <- lm.fit(terms, c(tcrossprod(values)))$coefficients
  max(1, slopes[[2]] / slopes[[1]])
}

# Residuals of generalised least squares, in coordinates where they are independent.
plain_residuals <- function(values, covariance, terms) {
  whitened <- function(columns) backsolve(chol(covariance), columns, transpose = TRUE)
  qr.resid(qr(whitened(cbind(1, terms))), whitened(values))
}

# Classes that come and go on their own, each with its frequency and speed.
unlinked_presence <- function(tree, classes, speed = 0.15) {
  tree <- ape::reorder.phylo(tree, "cladewise")
  tips <- length(tree$tip.label)
  frequency <- rbeta(classes, 0.8, 1)
  speeds <- speed * rlnorm(classes, 0, 0.8) / mean(tree$edge.length)
  states <- matrix(runif(classes) < frequency, tips + tree$Nnode, classes, byrow = TRUE)
  for (edge in seq_len(nrow(tree$edge))) {
    redrawn <- rexp(classes) < speeds * tree$edge.length[edge] * rlnorm(1, 0, 0.5)
    states[tree$edge[edge, 2], ] <-
      ifelse(redrawn, runif(classes) < frequency, states[tree$edge[edge, 1], ])
  }
  `dimnames<-`(1 * states[seq_len(tips), ], list(tree$tip.label, paste0("c", 1:classes)))
}

link_world <- function(seed, tips = 80, classes = 300) {
  withr::local_seed(seed)
  tree <- ape::rphylo(tips, 1, 0)
  list(tree = tree, counts = unlinked_presence(tree, classes))
}

# A world with a prophage in six strains, and a follower and a rival of one class.
planted_world <- function(seed) {
  world <- link_world(seed)
  withr::local_seed(seed)
  leader <- unlinked_presence(world$tree, 50, speed = 0.4)
  leader <- leader[, which.min(abs(colMeans(leader) - 0.5))]
  flipped <- function(values) abs(values - seq_along(values) %in% sample(80, 2))
  phage <- matrix(1:80 %in% sample(80, 6), 80, 40)
  colnames(phage) <- paste0("p", 1:40)
  world$counts <- cbind(
    world$counts, leader, follower = flipped(leader), rival = flipped(1 - leader), phage
  )
  c(world, list(x = as_domainome(world$counts)))
}

pair_names <- function(links) {
  paste(pmin(links$class, links$partner), pmax(links$class, links$partner))
}

# A column of `links`, as a symmetric matrix.
pair_matrix <- function(links, column, classes) {
  square <- `dimnames<-`(diag(length(classes)), list(classes, classes))
  ends <- cbind(links$class, links$partner)
  square[rbind(ends, ends[, 2:1])] <- links[[column]]
  square
}
