world <- planted_world(1)
links <- linked_classes(world$x, world$tree)
phage <- paste0("p", 1:40)

test_that("attraction, avoidance and a block are found, with a tree or without", {
  for (found in list(links, linked_classes(world$x))) {
    signs <- setNames(sign(found$correlation), pair_names(found))
    expect_identical(unname(signs[c("follower leader", "leader rival")]), c(1, -1))
    expect_equal(sum(found$class %in% phage & found$partner %in% phage), choose(40, 2))
    expect_lte(sum(startsWith(found$class, "c")), 1)
    expect_false(is.unsorted(-found$score))
  }
  block <- links[links$class %in% phage, ]
  expect_identical(unique(c(block$block, block$partner_block)), "p1")
  expect_length(unique(block$p_adjusted), 1)
})

test_that("unlinked classes have few small p-values, whatever the genomes' sizes", {
  withr::local_seed(1)
  sizes <- exp(runif(60, 0, 2.5))
  growing <- replicate(250, rpois(60, rlnorm(1, -1, 1) * sizes^runif(1, 0, 2)))
  expect_gt(median(cor(growing), na.rm = TRUE), 0.2)
  unlinked <- link_world(2)
  for (pairs in list(
    linked_classes(as_domainome(growing), level = 1),
    linked_classes(as_domainome(unlinked$counts), unlinked$tree, level = 1),
    linked_classes(as_domainome(unlinked$counts), level = 1)
  )) {
    for (level in c(0.05, 0.001)) expect_lt(mean(pairs$p_value <= level), level)
    expect_gt(mean(pairs$p_value <= 0.05), 0.001)
    expect_gt(min(pairs$p_adjusted), 0.05)
  }
})

test_that("one shared event is no evidence, however many inherit it", {
  clades <- ape::prop.part(world$tree)
  clade <- 1:80 %in% clades[[which.min(abs(lengths(clades) - 30))]]
  alike <- matrix(clade, 80, 30, dimnames = list(NULL, paste0("k", 1:30)))
  nearly <- replace(clade, which(!clade)[1], TRUE)
  x <- as_domainome(cbind(world$counts, alike, nearly))
  pairs <- linked_classes(x, world$tree, c(colnames(alike), "nearly"), level = 1)
  expect_gt(min(pairs$correlation), 0.5)
  expect_identical(unique(c(pairs$p_value, pairs$p_adjusted)), 1)
  expect_message(none <- linked_classes(x, world$tree, "k1"), "less than twice")
  expect_identical(none[0, ], none)
})

test_that("level = 1 lists every pair, and agrees with a lower level", {
  x <- as_domainome(cbind(world$counts[, 250:310], flat = 1, level = 1, none = 0))
  all <- linked_classes(x, world$tree, level = 1)
  expect_identical(sort(pair_names(all)), sort(c(combn(sort(colnames(x)), 2, paste,
                                                       collapse = " "))))
  expect_false(anyNA(all))
  expect_identical(unique(all$correlation[all$partner %in% c("level", "none")]), 0)
  best <- as.data.frame(all[all$p_adjusted <= 0.2, ])
  expect_equal(as.data.frame(linked_classes(x, world$tree, level = 0.2)), best,
               ignore_attr = "row.names")
})

test_that("one class is set against the whole table", {
  partners <- linked_classes(world$x, world$tree, "follower", level = 1)
  expect_identical(unique(partners$class), "follower")
  expect_setequal(partners$partner, setdiff(colnames(world$x), "follower"))
  expect_identical(partners$partner[c(1, nrow(partners))], c("leader", "rival"))
  whole <- links[pair_names(links) == "follower leader", ]
  expect_equal(partners[1, 3:5], whole[3:5], ignore_attr = TRUE, tolerance = 1e-4)
  expect_setequal(linked_classes(world$x, world$tree, "p7")$partner, phage[-7])
})

test_that("a few classes are not made to avoid each other by their own sum", {
  x <- world$x[, c("leader", "follower", "c1", "c2")]
  pairs <- expect_silent(linked_classes(x, world$tree, level = 1))
  expect_identical(pair_names(pairs)[pairs$p_adjusted <= 0.05], "follower leader")
  expect_gt(pairs$correlation[1], 0.8)
})

test_that("neither threads, workers nor the table's order change the links", {
  expect_identical(linked_classes(world$x, world$tree, threads = 1), links)
  reversed <- linked_classes(world$x[80:1, rev(colnames(world$x))], world$tree)
  at <- match(pair_names(links), pair_names(reversed))
  expect_equal(reversed[at, 3:8], links[3:8], ignore_attr = TRUE, tolerance = 1e-5)
  skip_on_os("windows")
  withr::local_options(parallelly.fork.enable = TRUE)
  earlier <- future::plan("multicore", workers = 2)
  withr::defer(future::plan(earlier))
  expect_identical(linked_classes(world$x, world$tree), links)
})

test_that("links print by blocks, and go to igraph as they are", {
  expect_output(print(links), "783 links .* 781 of attraction and 2 of")
  expect_output(print(links), "p1 +p2 \\(\\+38\\)")
  expect_output(print(links[0, ]), "No links")
  expect_equal(igraph::ecount(igraph::graph_from_data_frame(links)), nrow(links))
})

test_that("a request without an answer says why", {
  expect_refusal(linked_classes(world$x[1:7, ], world$tree), "7 genomes.* 8 or more")
  expect_refusal(linked_classes(world$x[, 1]), "two classes or more")
  expect_refusal(linked_classes(world$x, classes = "other"), "no class \"other\"")
  expect_refusal(linked_classes(world$x, level = 0), "above 0")
  expect_refusal(linked_classes(world$x, prokaryote_tree), "not in `tree`")
  expect_refusal(linked_classes(as_domainome(matrix(1, 9, 3))), "all the same")
  withr::local_options(domainome.max_bytes = 1e9)
  expect_refusal(linked_classes(cogs, level = 1), "2.1 GB.*10,522,578 pairs")
})
