world <- planted_world(2)
links <- linked_classes(world$x, world$tree)
modules <- class_modules(links)

test_that("a prophage in six strains is one module", {
  expect_identical(
    lapply(unname(split(modules$class, modules$module)), sort)[1:2],
    list(sort(paste0("p", 1:40)), c("follower", "leader"))
  )
  expect_false("rival" %in% modules$class)
  expect_identical(class_modules(links[rev(seq_len(nrow(links))), ])[1:2], modules[1:2],
                   ignore_attr = TRUE)
})

test_that("the flagellum and urease are modules of the bundled genomes", {
  found <- class_modules(linked_classes(cogs, prokaryote_tree))
  with_class <- function(class) {
    found$description[found$module == found$module[found$class == class]]
  }
  expect_gt(sum(grepl("Flagell", with_class("COG1558"))), 12)
  expect_gt(mean(grepl("Flagell", with_class("COG1558"))), 0.8)
  expect_gt(sum(grepl("[Uu]rea", with_class("COG0804"))), 4)
})

test_that("any table of pairs will do, and a weak bridge is cut", {
  clique <- function(names) t(combn(names, 2))
  pairs <- setNames(
    as.data.frame(rbind(clique(letters[1:5]), clique(LETTERS[1:6]), c("a", "A"))),
    c("class", "partner")
  )
  withr::local_seed(1)
  state <- .Random.seed
  found <- class_modules(pairs)
  expect_identical(.Random.seed, state)
  expect_identical(found$module, rep(1:2, c(6, 5)))
  expect_identical(found$class, c(LETTERS[1:6], letters[1:5]))
  pairs$p_adjusted <- ifelse(pairs$class %in% letters, 0.1, 0.01)
  expect_identical(nrow(class_modules(pairs)), 6L)
  expect_identical(nrow(class_modules(pairs, 0.1)), 11L)
  expect_refusal(summary(found), "do not know their genomes")
  expect_refusal(class_modules(pairs[-2]), "needs a column partner")
  expect_refusal(class_modules(replace(pairs, "score", "high")), "score .* number")
  expect_refusal(class_modules(cogs), "data frame")
})

test_that("a module's changes are placed on the user's tree", {
  tree <- ape::read.tree(
    text = "((((a:1,b:1)ab:1,c:1):1,(d:1,x:1):1):1,((e:1,f:1):1,(g:1,h:1):1):1);"
  )
  first <- c(a = 1, b = 1, c = 0, d = 0, e = 0, f = 0, g = 0, h = 3)
  x <- as_domainome(cbind(u = first, v = first, w = 0, z = c(1, 1, 1, 0, 1, 1, 2, 1)))
  found <- new_modules(colnames(x), c(1L, 1L, 1L, 2L), x, match_tree(tree, rownames(x)))
  expect_identical(module_changes(found), data.frame(
    module = rep(1:2, 2:3), node = c(9L, 13L, 8L, 10L, 14L),
    label = c("h", "ab", "g", "node10", "node14"),
    change = c("gained", "gained", "expanded", "at the root", "lost"),
    genomes = c(1L, 2L, 1L, 8L, 1L), clade = c("h", "a to b", "g", "a to h", "d")
  ))
  expect_equal(
    summary(found)[-6],
    data.frame(module = 1:2, classes = c(3, 1), genomes = c(3, 7), gained = c(2, 0),
               lost = 0:1)
  )
  expect_identical(nrow(summary(found[0, ])), 0L)
})
