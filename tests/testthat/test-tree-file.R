test_that("each sample holds its known tree", {
  cases <- read.csv(case_path("trees", "expected.csv"))
  for (i in seq_len(nrow(cases))) {
    tree <- read_tree(case_path("trees", cases$path[i]))
    expect_identical(ape::write.tree(tree), cases$newick[i])
  }
})

test_that("random trees come back as ape reads them", {
  withr::local_seed(1)
  for (round in 1:20) {
    tree <- ape::di2multi(ape::rtree(sample(3:40, 1)), runif(1, 0, 0.4))
    if (round %% 2 == 0) tree <- ape::makeNodeLabel(tree)
    if (round %% 3 == 0) tree$root.edge <- 1
    if (round %% 5 == 0) tree$edge.length <- NULL
    path <- fixture(ape::write.tree(tree))
    expect_equal(read_tree(path), ape::read.tree(path))
    ape::write.nexus(tree, file = path, translate = round > 10)
    expect_true(all.equal(read_tree(path), ape::read.nexus(path)))
  }
})

test_that("quotes, comments, spaces and line breaks are understood", {
  text <- c("(('E. coli (K-12)':1,'O''Hara':2e-1)95/100:0[&x=[1];],",
            "(c d:1,O'd:1,e\nf:0):1);")
  tree <- read_tree(fixture(text))
  expect_identical(tree$tip.label, c("E. coli (K-12)", "O'Hara", "c_d", "O'd", "ef"))
  expect_identical(node_labels(tree)[6:8], paste0("node", 6:8))
  expect_identical(tree$edge.length, c(0, 1, 0.2, 1, 1, 1, 0))
  for (encoding in c("UTF-8", "UTF-16LE", "UTF-16BE", "CP1252")) {
    text <- paste0(if (encoding != "CP1252") "\ufeff", "((\u00e9:1,b:2):3,c:4);")
    path <- fixture(text, eol = "\r\n", encoding = encoding)
    expect_identical(suppressMessages(read_tree(path))$tip.label, c("\u00e9", "b", "c"))
  }
})

test_that("Nexus's keys are followed, or refused", {
  nexus <- function(...) fixture(c("#NEXUS", ..., "tree 'a (b' = ((2,1),3);", "end;"))
  taxa <- nexus("begin taxa; taxlabels 'a x' b c; end;", "begin trees;")
  expect_identical(ape::write.tree(read_tree(taxa)), "((b,a_x),c);")
  expect_refusal(read_tree(nexus("begin trees;", "translate 1 a, 2 b;")),
                 "no name for the tip \"3\"")
  expect_refusal(read_tree(nexus("begin trees;", "translate 1 a, 1 b;")),
                 "no one name for \"1\"")
})

test_that("`index` picks one of several trees, and a folder gives OrthoFinder's", {
  path <- fixture(c("(a:1,b:1);", "(c:1,d:1);"))
  expect_identical(read_tree(path, 2)$tip.label, c("c", "d"))
  for (index in list(NULL, 3)) expect_refusal(read_tree(path, index),
                                              "holds 2 trees.*index")
  expect_refusal(read_tree(path, 0), "`index`")
  folder <- fixture_folder(
    list("Results_A/Species_Tree/SpeciesTree_rooted.txt" = "(a:1,b:1);")
  )
  for (level in c("", "Results_A", "Results_A/Species_Tree")) {
    expect_identical(suppressMessages(check_tree(file.path(folder, level)))$Nnode, 1L)
  }
  expect_refusal(read_tree(dirname(path)), "is a folder")
})

test_that("long names and deep trees are read up to the limits", {
  ladder <- function(depth) {
    fixture(paste0(strrep("(", depth), "t:1",
                   paste0(",t", 1:depth, ":1):1", collapse = ""), ";"))
  }
  expect_equal(max(node_depths(check_tree(ladder(20000)))), 20000)
  expect_refusal(read_tree(ladder(30001)), "30,000 nodes deep, the limit")
  expect_refusal(read_tree(fixture(paste0("(", strrep(",", 1e6), ");"))),
                 "1,000,000 nodes")
  named <- function(bytes) fixture(paste0("(", strrep("x", bytes), ":1,b:1);"))
  expect_identical(nchar(read_tree(named(600))$tip.label), c(600L, 1L))
  expect_refusal(read_tree(named(10001)), "10,000 bytes, the limit")
})

test_that("a damaged tree is read or refused, with its line", {
  expect_refusal(read_tree(fixture(c("((a:1,", "b:1 [x] c),d);"))), "line 2.*comma")
  withr::local_seed(1)
  marks <- strsplit("(('a b':1,b:2)[&c]x:3,(c,d):4);", "")[[1]]
  for (round in 1:60) {
    at <- sample(length(marks), 2)
    path <- fixture(paste(replace(marks, at, sample(c(marks, ""), 2)), collapse = ""))
    tree <- tryCatch(read_tree(path), domainome_read_error = function(error) NULL)
    if (length(tree$tip.label) > 1) expect_no_error(check_edges(tree))
  }
})

test_that("a closing length of 0 does not make a tree rooted", {
  path <- fixture("(a:1,b:1,(c:1,d:1):1):0.0;")
  expect_false(ape::is.rooted(read_tree(path)))
  expect_message(check_tree(path), "looks unrooted")
  expect_identical(read_tree(fixture("((a:1,b:1):1,c:1):0.0;"))$root.edge, 0)
  expect_identical(read_tree(fixture("(a:1,b:1,c:1):0.5;"))$root.edge, 0.5)
})
