x <- four_genomes()

test_that("traits are matched to genomes, in any of their forms", {
  wanted <- list(host = factor(c("pig", "pig", "hen", "hen")))
  host <- c(e = "cow", d = "hen", c = "hen", b = "pig", a = "pig")
  forms <- list(
    "host", list(host = host), data.frame(host), data.frame(host = x$genomes$host),
    data.frame(host = unname(host), genome = names(host))
  )
  for (traits in forms) expect_identical(genome_traits(traits, x), wanted)
  expect_identical(genome_traits(x$genomes$host, x)$Trait, wanted$host)
  expect_identical(genome_traits(c(c = 3, a = 1, d = 9), x)$Trait, c(1, NA, 3, 9))
  blanks <- genome_traits(c("u", "", NA, "v"), x)
  expect_identical(blanks$Trait, factor(c("u", NA, NA, "v")))
})

test_that("rare values are pooled", {
  values <- rep(letters[1:20], 1:20)
  expect_identical(
    strip_values(values, "type"),
    factor(ifelse(values < "j", "9 others", values), c(letters[10:20], "9 others"))
  )
})

test_that("each trait has a strip and a legend, and is white where unknown", {
  traits <- data.frame(
    host = x$genomes$host, wild = c(TRUE, FALSE, NA, TRUE), heat = c(30, NA, 37, 42)
  )
  plot <- plot_profiles(x, traits = traits)
  expect_identical(drawn_names(plot)[2:3], list(names(traits), c("d", "c", "b", "a")))
  strips <- drawn_cells(plot)
  expect_equal(match(strips[[1]], strips[[1]]), c(1, 1, 3, 3))
  expect_equal(match(strips[[2]], c("white", strips[[2]])), c(2, 1, 4, 2))
  expect_equal(order(colSums(grDevices::col2rgb(strips[[3]]))), c(1, 2, 4, 3))
  expect_length(intersect(strips[[1]], strips[[2]]), 0)
  withr::local_pdf(NULL)
  page <- ggplot2::ggplotGrob(plot)
  boxes <- page$grobs[startsWith(page$layout$name, "guide-box")]
  expect_equal(sum(unlist(lapply(boxes, function(box) box$layout$name)) == "guides"), 4)
})

test_that("bad traits are refused", {
  refused <- function(traits, why) expect_refusal(plot_profiles(x, traits = traits), why)
  refused(c("host", "diet"), "no trait \"diet\" .* columns are \"host\"")
  refused(1:3, "a value for each: 4, not 3")
  refused(c(z = 1), "names no genome")
  refused(list(1:4), "needs a name")
  refused(list(u = 1:4, u = 1:4), "more than once")
  refused(list(u = as.list(1:4)), "must be a vector")
  refused(rep(NA, 4), "no value for any genome")
  refused(c(1, 2, 3, Inf), "must be finite")
  refused(x$genomes[1], "holds no trait")
})
