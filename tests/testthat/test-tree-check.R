test_that("a bad tree is refused with its cause", {
  refused <- function(text, cause) expect_refusal(check_tree(fixture(text)), cause)
  refused("((a:1,a:1):1,c:1);", "\"a\" occurs more than once")
  refused("((a:1,b:-1):1,c:1);", "\"b\" has a negative length")
  refused("((a:1,b):1,c:1);", "\"b\" is missing")
  refused("((a,b),c);", "no branch lengths")
  refused("((a:1,b:1):1,c:1)", "semicolon")
  refused("((a:1,b:1:1,c:1);", "brackets")
  refused("((a:1,b:1x):1,c:1);", "\"1x\" is not a number")
  refused("genome,count", "not a Newick")
  refused(rep("(a:1,b:1);", 2), "holds 2 trees")
  expect_refusal(check_tree("absent.nwk"), "no file")
  expect_refusal(check_tree(3), "must be a <phylo>")
  looped <- ape::read.tree(text = "(((a:1,b:1):1,c:1):1,d:1);")
  looped$edge[1, 1] <- 7L
  expect_refusal(check_tree(looped), "do not form a tree")
})

test_that("an unrooted tree brings a message on rooting it", {
  tree <- ape::read.tree(text = "(a:1,b:1,(c:1,d:1):1);")
  expect_message(check_tree(tree), "ape::root")
  tree$root.edge <- 0
  expect_silent(check_tree(tree))
})

test_that("tips are matched by name, loosely with a note", {
  tree <- ape::read.tree(text = "((Homo_sapiens:1,b.faa:1):1,(c:1,d:1):1);")
  expect_equal(expect_silent(match_tree(tree, c("d", "c")))$tip, 4:3)
  expect_message(matched <- match_tree(tree, c("b", "Homo sapiens.pep.fa")), "Matched 2")
  expect_equal(matched$tip, 2:1)
  expect_refusal(match_tree(tree, c("c", "z")), "not in `tree`: \"z\"")
  expect_refusal(match_tree(tree, c("b", "b.fa")), "Cannot tell which tip")
})

test_that("tips are matched though their marks became underscores", {
  genomes <- c("[Clostridium]_innocuum", "E_coli_(K12)", "C sp.", "a:b,c=d")
  path <- fixture("((a_b_c_d:1,E_coli__K12_:1):1,(C sp.:1,_Clostridium__innocuum:1):1);")
  said <- capture_messages(matched <- match_tree(path, genomes))
  expect_identical(matched$tip, c(4L, 2L, 3L, 1L))
  expect_match(said, "Matched 3 genomes", all = FALSE)
  # Neither of two genomes gets the tip that could be either's.
  expect_refusal(match_tree(path, c("E_coli_(K12)", "E_coli_[K12]")), "2 genomes are not")
})

test_that("a tree with no lengths at its tips is refused with code that mends it", {
  path <- fixture("(a,(b,((c,d)1:0.17,e:0.4)0.9:0.05));")
  error <- expect_error(check_tree(path), "missing for 4 of the 5 tips")
  said <- conditionMessage(error)
  mended <- list2env(list(tree = read_tree(path), outgroup = "e"))
  eval(parse(text = regmatches(said, gregexpr("tree <- [^\n]*", said))[[1]]), mended)
  tree <- expect_silent(check_tree(mended$tree))
  expected <- ape::read.tree(text = "(e:1,((a:1,b:1):1,(c:1,d:1):1):1);")
  expect_true(all.equal(tree, expected))
})
