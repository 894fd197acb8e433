test_that("the bars are the commonest combinations, and the rest are owned up to", {
  x <- cogs[c("Buc", "Eco", "Mge", "Sty", "Vch"), ]
  present <- as.matrix(x) > 0
  sets <- apply(present, 2, function(has) toString(names(which(has))))
  sizes <- sort(c(table(sets[nzchar(sets)])), decreasing = TRUE)
  plot <- autoplot(shared_classes(x), bars = 6)
  expect_equal(upset_reading(plot), sizes[1:6])
  rectangles <- drawn(plot, "GeomRect")
  expect_equal(cor(rectangles[[length(rectangles) - 1]]$ymax, sizes[1:6]), 1)
  expect_equal(cor(rectangles[[length(rectangles)]]$xmax, rowSums(present)), 1)
  expect_match(plot$labels$caption, sprintf(
    "%d more combinations, with %d of .* over %d[.]",
    length(sizes) - 6, sum(sizes[-(1:6)]), sizes[7]
  ))
  expect_draws(plot)
})

test_that("of many genomes, those that tell the bars apart are named", {
  counts <- matrix(0, 40, 10, dimnames = list(paste0("g", 1:40), NULL))
  counts[, 1:4] <- counts[33, 5:7] <- counts[-7, 8:9] <- counts[1:10, 10] <- 1
  plot <- autoplot(shared_classes(as_domainome(counts)), rows = 2)
  expect_identical(plot$scales$get_scales("y")$labels, c("g33", "g7", "38 other genomes"))
  expect_equal(upset_reading(plot), c("g33, g7" = 4, g33 = 3, g33 = 2, g7 = 1))
  expect_identical(drawn(plot, "GeomText")[[1]]$label, c("all", "0", "all", "9"))
  expect_draws(plot)
})

test_that("some rows can be drawn, and a name may hold a comma", {
  x <- four_genomes()
  shared <- shared_classes(x, c("p", "q", "p, q", "r"))
  expect_equal(unname(upset_reading(autoplot(shared[3:4, ]))), c(1, 1))
  own <- autoplot(subset(shared_classes(x), specific))
  expect_equal(upset_reading(own), c(c = 1))
  expect_draws(own)
  expect_refusal(autoplot(shared[5, ]), "no class that any genome has")
  expect_refusal(autoplot(shared, bars = 0), "`bars` must be")
  shared$core <- NULL
  expect_refusal(autoplot(shared), "has lost columns")
})
