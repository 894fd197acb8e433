first_columns <- c("term", "classes", "observed", "expected", "p_value", "p_adjusted")
last_columns <- c("group", "members", "fold_enrichment", "aspect")

test_that("a planted term is found, leads its group and leads to its classes", {
  case <- planted_history()
  lost <- enriched_terms(case$fit, case$terms, "B", "down")
  expect_named(
    lost, c(first_columns, "name", "node", "label", "direction", last_columns, "caution")
  )
  expect_equal(lost$fold_enrichment, lost$observed / lost$expected)
  expect_identical(lost$term[1:2], c("planted", "alike"))
  expect_identical(lost$group[1:2], c("planted", "planted"))
  expect_identical(lost$group[3:4], lost$term[3:4])
  expect_lt(lost$p_adjusted[1], 1e-6)
  expect_gt(lost$p_value[3], 0.05)
  expect_equal(lost$p_adjusted, p.adjust(lost$p_value, "BH"))
  expect_setequal(lost$members[[1]], case$planted)
  expect_identical(enriched_terms(case$fit, case$terms, 2, "down"), lost)
})

test_that("classes count by their posterior chances, on one branch or on any of two", {
  case <- planted_history()
  sizes <- ancestral_sizes(case$fit, classes = 601:660)
  on <- function(label, ...) rowSums(sizes[sizes$label == label, c(...)])
  observed <- function(...) {
    found <- enriched_terms(case$fit, case$terms, ...)
    found$observed[found$term == "other"]
  }
  expect_close(observed("node11", "up"), sum(on("node11", "gained", "expanded")), 1e-6)
  neither <- (1 - on("A", "lost", "contracted")) * (1 - on("F", "lost", "contracted"))
  expect_close(observed(c("A", "F", "A"), "down"), sum(1 - neither), 1e-6)

  both <- enriched_terms(case$fit, case$terms, c("B", "H"))
  expect_identical(unique(both$label), "B + H")
  expect_setequal(both$direction, c("up", "down"))
  expect_identical(both$term[1], "planted")
  whole <- both[both$term == "all", ]
  expect_close(whole$expected, whole$observed, 0.01)
})

test_that("a branch has one answer, alone or among all, at any level", {
  case <- planted_history()
  all <- enriched_terms(case$fit, case$terms, level = 1)
  expect_identical(nrow(all), 14L * 2L * 4L)
  expect_false(is.unsorted(all$p_value))
  expect_equal(
    all[all$label == "F" & all$direction == "up", ],
    enriched_terms(case$fit, case$terms, "F", "up"), ignore_attr = "row.names"
  )
  found <- enriched_terms(case$fit, case$terms)
  expect_equal(found, all[all$p_adjusted <= 0.05, ], ignore_attr = "row.names")
  expect_identical(found$label[1:2], c("B", "B"))
})

test_that("terms that go with pace alone mislead Fisher's test and not this one", {
  case <- planted_history()
  withr::local_seed(1)
  sets <- replicate(100, paste0("c", sample(701:1200, 60)), simplify = FALSE)
  terms <- terms_from(setNames(sets, 1:100), colnames(case$counts))
  tests <- enriched_terms(case$fit, terms, level = 1)
  expect_gt(mean(tests$p_value[tests$expected >= 10 & tests$term != "all"] < 0.05), 0.025)
  expect_lte(mean(tests$p_value < 0.05), 0.06)

  sizes <- ancestral_sizes(case$fit)
  fisher <- function(chances) {
    vapply(split(sizes$class[chances >= 0.5], sizes$node[chances >= 0.5]), function(set) {
      hits <- lengths(lapply(sets, intersect, set))
      mean(phyper(hits - 1, length(set), 1200 - length(set), 60, FALSE) < 0.05)
    }, 1)
  }
  rates <- c(fisher(sizes$gained + sizes$expanded), fisher(sizes$lost + sizes$contracted))
  expect_gt(mean(rates), 0.3)

  grown <- sizes$class[sizes$label == "G" & sizes$gained + sizes$expanded >= 0.5]
  expect_mean(enriched_terms(case$fit, terms, classes = grown)$p_value < 0.05, 0.05)
  plain <- enriched_terms(case$fit, terms, classes = grown, against = "table")
  expect_gt(mean(plain$p_value < 0.05), 0.5)
})

test_that("any set of classes is tested, with a fit or with a table", {
  case <- planted_history()
  chosen <- c(case$planted, paste0("c", seq(5, 1200, 20)))
  for (x in list(case$fit, case$fit$data)) {
    found <- enriched_terms(x = x, terms = case$terms, classes = chosen)
    expect_named(found, c(first_columns, "name", last_columns))
    expect_identical(found$term[1], "planted")
    expect_identical(found$observed[1], 15)
    expect_lt(found$p_adjusted[1], 1e-6)
  }
})

test_that("classes that are all alike give Fisher's test, by either null", {
  x <- as_domainome(matrix(1, 2, 100, dimnames = list(NULL, paste0("c", 1:100))))
  terms <- terms_from(list(t = paste0("c", 1:12)), paste0("c", 1:80))
  fisher <- fisher.test(rbind(c(8, 4), c(12, 56)), alternative = "greater")$p.value
  test <- function(...) enriched_terms(x, terms, classes = c(1:8, 31:42, 81:100), ...)
  expect_close(test(against = "table")$p_value, c(fisher, 1), 1e-9)
  expect_close(log(test()$p_value), log(c(fisher, 1)), 0.05, floor = 1)
  for (against in c("class", "table")) {
    expect_close(test(against = against)$expected, c(3, 20), 1e-6)
  }
})

test_that("against the table, random terms pass at 5% and those of fast classes often", {
  case <- planted_history()
  withr::local_seed(1)
  rejections <- function(from) {
    sets <- replicate(60, paste0("c", sample(from, 150)), simplify = FALSE)
    terms <- terms_from(setNames(sets, 1:60), colnames(case$counts))
    tests <- enriched_terms(case$fit, terms, level = 1, against = "table")
    tests$p_value[tests$expected >= 10 & tests$term != "all"] < 0.05
  }
  expect_mean(rejections(1:1200), 0.05)
  expect_gt(mean(rejections(701:1200)), 0.5)
  lost <- enriched_terms(case$fit, case$terms, "B", "down", against = "table")
  expect_lt(lost$p_adjusted[lost$term == "planted"], 1e-4)
  expect_match(printed(lost), "than the table's other classes of their size")
})

test_that("terms can be limited by size, and adjusted over the whole tree", {
  case <- planted_history()
  test <- function(...) enriched_terms(case$fit, case$terms, ...)
  all <- test(level = 1, adjust_over = "tree")
  expect_equal(all$p_adjusted, p.adjust(all$p_value, "BH"))
  expect_equal(test(adjust_over = "tree")[1:6], all[all$p_adjusted <= 0.05, 1:6])
  expect_match(printed(all), "size and speed\\? P-values are adjusted over all branches")
  some <- test(level = 1, term_size = c(15, 60))
  expect_setequal(some$term, c("planted", "other"))
  expect_equal(some$p_value, all$p_value[all$term %in% some$term])
  expect_warning(none <- test(term_size = c(2, 3)), "They have 14 to 1200")
  expect_identical(nrow(none), 0L)
  for (wrong in list(5, c(9, 2), c(NA, 2), "a")) {
    expect_refusal(test(term_size = wrong), "`term_size` must be")
  }
  expect_refusal(test(against = "tree"), "`against` cannot be")
  expect_refusal(test(adjust_over = "all"), "`adjust_over` cannot be")
})

test_that("terms on an inflated or incomplete genome are marked, unless it is known", {
  case <- plain_case()
  counts <- case$counts
  withr::local_seed(1)
  counts["G", ] <- rbinom(1200, counts["G", ], 0.7)
  twice <- c("B", "C")
  counts[twice, ] <- counts[twice, ] + rbinom(2400, counts[twice, ], 0.3)
  terms <- data.frame(class = colnames(counts), term = 1:20)
  marked <- function(...) {
    tests <- enriched_terms(quiet_fit(counts, case$tree, ...), terms, level = 1)
    tests[!is.na(tests$caution), ]
  }
  found <- marked()
  expect_setequal(
    paste(found$label, found$caution),
    c("G incomplete", paste(c(twice, "node12"), "inflated"))
  )
  expect_match(printed(found), "160 rows are on genomes that look inflated or incomplete")
  expect_match(levels(autoplot(found, level = 1)$data$panel), "(inflated|incomplete)\\?")
  known <- setNames(c(1, 1, 1, 1, 1, 1, 0.7, 1), LETTERS[1:8])
  expect_false("G" %in% marked(completeness = known)$label)
})

test_that("a term's aspect is the ontology's, or the user's own", {
  obo <- fixture(c(
    "[Term]", "id: x", "namespace: molecular_function", "[Term]", "id: y", "is_a: x"
  ))
  x <- as_domainome(matrix(1, 2, 3, dimnames = list(NULL, c("F1", "F2", "F3"))))
  terms <- suppressMessages(read_terms(fixture(c("F1\ty", "F2\tx")), ontology = obo))
  aspects <- function(terms) {
    found <- enriched_terms(x, terms, classes = 1)
    found$aspect[order(found$term)]
  }
  expect_named(terms, c("class", "term", "name"))
  expect_identical(aspects(terms), c("MF", NA))
  expect_identical(aspects(cbind(terms, aspect = "own")), c("own", "own"))
  skip_if_not_installed("GO.db")
  expect_identical(aspects(data.frame(class = "F1", term = "GO:0005737")), "CC")
})

test_that("a plain fit, with empty classes and a branch of no length, will do", {
  tree <- newick("(((A:1,B:1):0,C:1):1,D:2);")
  model <- birth_death(0.1, 0.2, 0.3, 1, 0.5)
  counts <- as.matrix(simulate(model, 1, 1, tree, 200))
  colnames(counts) <- paste0("c", 1:200)
  fit <- quiet_fit(counts, tree)
  terms <- data.frame(class = colnames(counts), term = rep(1:20, 10))
  all <- enriched_terms(fit, terms, level = 1)
  expect_setequal(all$node, c(1:4, 6))
  expect_true(all(all$p_value > 0 & all$p_value <= 1))
  expect_identical(unique(enriched_terms(fit, terms, 7)$p_value), 1)
  expect_identical(enriched_terms(fit, terms[1, ], "A", "up")$classes, 1L)
})

test_that("bad arguments are refused", {
  case <- planted_history()
  test <- function(...) enriched_terms(case$fit, case$terms, ...)
  expect_refusal(enriched_terms(1, case$terms), "`fit` must be a fit")
  expect_refusal(enriched_terms(case$fit), "`terms` is missing")
  expect_refusal(enriched_terms(case$fit$data, case$terms), "needs `classes`")
  expect_refusal(test("Z"), "There is no .*\"Z\"")
  expect_refusal(test(99), "`node`")
  expect_refusal(test(-1), "`node`")
  expect_refusal(test(character()), "`node`")
  expect_refusal(test(9), "root")
  expect_refusal(test("B", "sideways"), "`direction` cannot be")
  expect_refusal(test("B", classes = 1), "not both")
  expect_refusal(test(classes = "nothing"), "no class \"nothing\"")
  expect_refusal(test(classes = character()), "names no class")
  expect_refusal(test(level = 2), "`level` must be from 0 to 1")
  expect_refusal(test(adjust = "some"), "`adjust` cannot be")
  expect_warning(
    enriched_terms(case$fit, case$terms[1:15, ], classes = 1200), "has a term",
    class = "domainome_warning"
  )
})

test_that("the mycoplasmas lost murein biosynthesis", {
  path <- file.path(Sys.getenv("DOMAINOME_DATA"), "terms", "cog-24.def.tab")
  skip_if_not(file.exists(path), "DOMAINOME_DATA has no terms")
  terms <- setNames(read.delim(path, FALSE, quote = "")[c(1, 5)], c("class", "term"))
  in_pathway <- colnames(cogs) %in% terms$class[nzchar(terms$term)]
  fit <- suppressMessages(fit_history(cogs[, in_pathway], prokaryote_tree))
  lost <- enriched_terms(fit, terms, "Tenericutes", "down")
  expect_match(lost$term[1], "^Murein")
  expect_lt(lost$p_adjusted[1], 0.05)
})
