
test_that("what a genome duplication explains is counted apart", {
  tree <- newick("((a:1,b:1)ab:1,c:2);")
  model <- birth_death(0.02, 0.1, 0.1, root_mean = 1.5)
  events <- list(ab = genome_duplication(c("a", "b"), retention = 0.5))
  x <- simulate(model, 1, 1, tree, 600, min_copies = 1, duplications = events)
  sizes <- ancestral_sizes(model, x, tree, duplications = events)
  expect_identical(sum(sizes$doubled[sizes$label != "ab"], na.rm = TRUE), 0)

  # Every history of one class: its sizes before the event, after it, and at the end.
  size <- 0:30
  step <- function(time) slow_transitions(0.02 * time, 0.1 * time, 0.1 * time, 30)
  counts <- as.matrix(x)
  class <- which(colSums(counts == c(3, 3, 2)) == 3)[1]
  reached <- drop((dpois(size, 1.5) * step(2)[, 3]) %*% step(0.5))
  all <- expand.grid(before = size, after = size, end = size)
  chance <- with(all, {
    reached[before + 1] * dbinom(after - before, before, 0.5) *
      step(0.5)[cbind(after, end) + 1] * step(1)[end + 1, 4]^2
  })
  explained <- with(all, before < end & end <= after)
  own <- sizes[sizes$class == colnames(x)[class] & sizes$label == "ab", ]
  expect_close(own$doubled, sum(chance[explained]) / sum(chance), 1e-6)

  counts[, 1:2] <- c(40, 41, 1, 20, 20, 12)
  fit <- quiet_fit(counts, tree, duplications = events)
  changes <- branch_changes(fit)
  expect_close(changes$doubled[5], sum(ancestral_sizes(fit)$doubled, na.rm = TRUE), 1e-6)
  expect_gt(changes$doubled[5], 0.7 * changes$expanded[5])
  other <- with(changes, round(gained + expanded - doubled))[5]
  label <- paste0(round(changes$doubled[5]), " doubled \\+", other)
  expect_match(label_lines(plot_tree(fit), "ab"), label)
  rapid <- rapid_changes(fit, by = "branch", classes = 1:2, branches = "ab", nsim = 100)
  expect_equal(rapid$retained, retained_duplicates(fit)$retained[1:2])
  rapid[c("change", "p_adjusted")] <- list(rapid$retained + c(1, -1), 0)
  marked <- branch_changes(fit, rapid = rapid)[5, ]
  expect_identical(c(marked$rapid_expanded, marked$rapid_doubled), c(1L, 1L))
})
