test_that("a folder's traits, completeness and duplications are found", {
  folder <- fixture_folder(list(
    counts.tsv = c("class\ta\tb\tc", "u\t1\t2\t0", "v\t3\t1\t1"),
    tree.nwk = "((a:1,b:1):1,c:2);",
    host_traits.csv = c(",host", "a,pig", "b,hen", "c,-"),
    quality_report.tsv = c("Name\tCompleteness", "a\t90", "b\t100", "c\t99"),
    duplications.tsv = c("name\ttips\tcopies", "old\ta, b\t3", "new\tc\t")
  ))
  run <- run_with()
  suppressMessages(take_inputs(run, list(x = folder, reading = list())))
  expect_identical(dimnames(run$values$x), list(c("a", "b", "c"), c("u", "v")))
  expect_identical(run$values$traits$host, c("pig", "hen", NA))
  expect_identical(basename(run$values$completeness), "quality_report.tsv")
  expect_identical(run$values$duplications, list(
    old = genome_duplication(c("a", "b"), 3), new = genome_duplication("c")
  ))
  expect_named(given_values(run, c("completeness", "other")), "completeness")

  # A table of traits with any other name is kept out of the counts if it is given.
  file.rename(file.path(folder, "host_traits.csv"), file.path(folder, "where (1).csv"))
  run <- run_with()
  given <- list(x = folder, reading = list(), traits = file.path(folder, "where (1).csv"))
  suppressMessages(take_inputs(run, given))
  expect_identical(dim(run$values$x), c(3L, 2L))
})

test_that("a lone table is read whatever it is called", {
  folder <- fixture_folder(list(
    genomes.tsv = c("class\ta\tb", "u\t1\t2", "v\t3\t1"), tree.nwk = "(a:1,b:1);"
  ))
  expect_identical(dim(suppressMessages(read_domainome(folder))), c(2L, 2L))
})

test_that("a bad table of duplications names its line", {
  refused <- function(why, ...) expect_refusal(read_duplications(fixture(c(...))), why)
  refused("line 1.* column tips", "node\tretention", "3\t0.5")
  refused("line 3.*`retention`", "tips\tretention", "a\t0.5", "b\thigh")
  refused("line 2, column 3.* quotes", "tips,copies", "a,b,2")
  expect_identical(read_duplications(fixture(c("tips", "a,b")))[[1]]$tips, c("a", "b"))
})

test_that("the report finds a trait's classes, a module, and each class's clade", {
  world <- planted_world(1)
  run <- run_with(x = world$x, tree = world$tree)
  kind <- ifelse(world$counts[, "leader"] == 1, "rat", c("pig", "hen"))
  take_traits(run, list(host = kind))
  expect_named(
    run$values$traits, c("genome", "host", paste("host:", c("hen", "pig", "rat")))
  )
  run$values$traits <- run$values$traits[c("genome", "host", "host: rat")]
  expect_match(
    unmarked(answer_traits(run)$findings[2]),
    "^3 classes go with the trait \"host: rat\", in 2 sets .* The clearest is leader"
  )
  expect_match(unmarked(answer_links(run)$findings), "in 2 modules.* module 1, has 40")

  run$values$history <- list(tree = world$tree, tip = seq_len(80))
  run$changes <- list(parent = world$tree$edge[match(1:159, world$tree$edge[, 2]), 1])
  wanted <- apply(world$counts > 0, 2, function(has) {
    if (sum(has) > 1) ape::getMRCA(world$tree, which(has)) else unname(which(has)[1])
  })
  expect_equal(smallest_clades(run), unname(wanted))
})
