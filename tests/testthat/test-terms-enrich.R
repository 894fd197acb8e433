first_columns <- c("term", "classes", "observed", "expected", "p_value", "p_adjusted")

test_that("a planted term is found, leads its group and leads to its classes", {
  case <- planted_history()
  lost <- enriched_terms(case$fit, case$terms, "B", "down")
  expect_named(
    lost, c(first_columns, "name", "node", "label", "direction", "group", "members")
  )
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
  expect_lte(mean(enriched_terms(case$fit, terms, classes = grown)$p_value < 0.05), 0.06)
})

test_that("any set of classes is tested, with a fit or with a table", {
  case <- planted_history()
  chosen <- c(case$planted, paste0("c", seq(5, 1200, 20)))
  for (x in list(case$fit, case$fit$data)) {
    found <- enriched_terms(x = x, terms = case$terms, classes = chosen)
    expect_named(found, c(first_columns, "name", "group", "members"))
    expect_identical(found$term[1], "planted")
    expect_identical(found$observed[1], 15)
    expect_lt(found$p_adjusted[1], 1e-6)
  }
})

test_that("classes that are all alike give the binomial test", {
  x <- as_domainome(matrix(1, 2, 100, dimnames = list(NULL, paste0("c", 1:100))))
  terms <- terms_from(list(t = paste0("c", 1:12)), paste0("c", 1:80))
  found <- enriched_terms(x, terms, classes = c(1:8, 31:42, 81:100))
  expect_close(found$expected, c(3, 20), 1e-6)
  expect_close(found$p_value[1], pbinom(7, 12, 20 / 80, lower.tail = FALSE), 1e-6)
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
