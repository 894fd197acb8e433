test_that("the genome is drawn five times, with two domains gained", {
  plot <- plot_moves(as_domainome(c(1, 4, 2)))
  tiles <- drawn(plot, "GeomTile")
  expect_identical(vapply(tiles, nrow, 1L), c(5L * 7L + 2L, 3L))
  expect_draws(plot)
  expect_refusal(plot_moves(cogs[1, ]), "at most 40 domains")
})
