tree <- six_tips()
model <- birth_death(0.05, 0.2, 0.3, 1, 0.5)
left <- function(...) list(left = genome_duplication(c("A", "B", "C"), ...))
x <- simulate(model, 1, 1, tree, 2000, 1, duplications = left(retention = 0.6))
fit <- fit_tree(x, tree, duplications = left())

test_that("a retention is estimated, with an interval that matches its profile", {
  expect_named(coef(fit), c(rate_names, "retention[left]", root_names))
  expect_equal(fit$df, 6)
  expect_lt(abs(coef(fit)[[4]] - 0.6), 4 * sqrt(vcov(fit)[4, 4]))
  expect_equal(fit$duplications$left$retention, coef(fit)[[4]])
  limits <- confint(fit, "retention[left]", method = "profile")
  expect_close(c(confint(fit, "retention[left]")), c(limits), 0.01)
  at_limit <- fit_tree(x, tree, duplications = left(retention = limits[1]))
  expect_close(anova(at_limit, fit)$p_value[2], 0.05, 0.03)
  expect_equal(tidy(at_limit)$fixed, 1:6 == 4)
  expect_match(printed(fit), "duplication \"left\", on the branch to ABC: retention 0.")
})

test_that("a fit carries its events into every call, unless they are replaced", {
  same <- do.call(birth_death, as.list(coef(fit)[-4]))
  own <- function(call, ...) call(same, x, tree, ..., duplications = fit$duplications)
  expect_equal(tree_likelihood(fit), own(tree_likelihood, min_copies = 1))
  expect_equal(sum(tree_likelihood(fit)), c(logLik(fit)))
  expect_equal(ancestral_sizes(fit, x[, 1:9]), own(ancestral_sizes, classes = 1:9))
  expect_equal(branch_changes(fit), own(branch_changes))
  expect_equal(
    tree_likelihood(fit, duplications = left(retention = 0.1)),
    tree_likelihood(same, x, tree, duplications = left(retention = 0.1))
  )
  expect_equal(
    tree_likelihood(fit, duplications = list()), tree_likelihood(same, x, tree)
  )
  expect_equal(
    as.matrix(simulate(fit, seed = 2)),
    as.matrix(simulate(same, 1, 2, tree, 2000, 1, duplications = fit$duplications))
  )
  expect_gt(min(goodness_of_fit(fit, 40, seed = 1)$p_adjusted), 0.05)
})

test_that("anova() tests an event on its boundary", {
  test <- anova(fit_tree(x, tree), fit)
  expect_gt(test$statistic[2], 200)
  two <- suppressWarnings(
    fit_tree(x, tree, duplications = c(left(), list(genome_duplication("F"))))
  )
  test <- anova(fit, two)
  halved <- pchisq(test$statistic[2], 1, lower.tail = FALSE) / 2
  expect_equal(test$p_value[2], if (test$statistic[2] < 2e-3) 1 else halved)
  limits <- confint(two, "retention[F]")
  expect_equal(limits[1] == 0, test$statistic[2] < qchisq(0.95, 1))
  expect_lt(limits[2], 0.1)
  expect_equal(events_on_edge(fit, two), 1)
  expect_equal(ratio_p_value(2.706, 1, 1), 0.05, tolerance = 1e-3)
  expect_equal(ratio_p_value(4.231, 2, 2), 0.05, tolerance = 1e-3)
  expect_equal(ratio_p_value(5.138, 2, 1), 0.05, tolerance = 1e-3)
  other <- fit_tree(x, tree, rates = list(f = "F"))
  expect_equal(anova(fit, other)$p_value, c(NA_real_, NA_real_))
  expect_refusal(anova(fit, fit_tree(x, tree, surplus = 0.01)), "differ in .*surplus")
})

test_that("a class that doubled with its genome is not rapid, and one that did more is", {
  slow <- birth_death(0.002, 0.01, 0.02, 1, 0.5)
  event <- genome_duplication("AB", retention = 0.6)
  counts <- as.matrix(simulate(slow, 1, 1, tree, 400, 1, duplications = event))
  counts[, 1:2] <- c(24, 24, 12, 12, 12, 12, 12, 12, 2, 2, 2, 2)
  fixed <- as.list(coef(slow))
  rapid <- function(...) {
    rapid_changes(quiet_fit(counts, tree, fixed = fixed, ...), classes = 1:2, nsim = 300)
  }
  expect_lt(max(rapid()$p_value), 0.01)
  allowed <- rapid(duplications = event)
  expect_gt(allowed$p_value[1], 0.05)
  expect_lt(allowed$p_value[2], 0.01)
  expect_equal(allowed$label[2], "AB")
  expect_close(allowed$change[2], 10, 0.1)
})

test_that("the classes that kept their duplicates are those that plain R finds", {
  some <- x[, head(which(apply(as.matrix(x), 2, max) < 8), 20)]
  given <- quiet_fit(
    some, tree, fixed = as.list(coef(model)), duplications = left(2, 0.6, at = 0)
  )
  kept <- retained_duplicates(given)
  expect_named(kept, c("class", "event", "before", "retained", "size", "probability"))
  case <- list(
    model = model, tree = tree, x = some, events = event_rows("ABC 2 0.6 0"),
    completeness = rep(1, 6), surplus = rep(0, 6)
  )
  chances <- slow_steps(case, bound = 40)
  mean_of <- function(counts) slow_steps(case, "ABC", counts, 40) / chances
  expect_close(kept$before, mean_of(function(i, j) i), 1e-8, floor = 1)
  expect_close(kept$size, mean_of(function(i, j) j), 1e-8, floor = 1)
  expect_close(kept$probability, mean_of(function(i, j) i > 0 && j > i), 1e-8, floor = 1)
  # At the maximum, the copies retained are the retention's share, but for the filter.
  all <- retained_duplicates(fit, "left")
  expect_close(sum(all$retained) / sum(all$before), coef(fit)[[4]], 0.02)
  expect_refusal(retained_duplicates(fit, "right"), "right")
  expect_refusal(retained_duplicates(fit_tree(x, tree)), "no genome duplication")
})

test_that("events are drawn and written where they lie", {
  events <- list(
    genome_duplication("ABC", 3, 0.1, 0.75), old = genome_duplication("ABC", 2, 0.5, 0.25)
  )
  two <- fit_tree(x[, 1:200], tree, fixed = as.list(coef(model)), duplications = events)
  expect_named(two$duplications, c("ABC", "old"))
  plot <- plot_tree(two, numbers = FALSE)
  expect_equal(drawn(plot, "GeomPoint")[[1]]$x, 0.2 * c(0.75, 0.25))
  expect_draws(plot)
  expect_draws(plot_tree(two, 1))
  path <- write_tree(two, withr::local_tempfile(fileext = ".nhx"))
  expect_match(readLines(path), paste0(
    "ABC:0.2\\[[^]]*:wgd_copies=2:wgd_retention=0.5:wgd_at=0.25",
    ":wgd2_copies=3:wgd2_retention=0.1:wgd2_at=0.75\\]"
  ))
  expect_length(gregexpr("wgd_at", readLines(path))[[1]], 1)
})

test_that("bad events are refused by name", {
  expect_refusal(genome_duplication("A", retention = 1.2), "`retention` must be .*1.2")
  expect_refusal(genome_duplication("A", retention = -1), "`retention` must be")
  expect_refusal(genome_duplication("A", 4), "`copies`")
  expect_refusal(genome_duplication("A", at = 2), "`at`")
  expect_refusal(genome_duplication(character()), "`tips`")
  with <- function(events) {
    suppressMessages(tree_likelihood(model, x, tree, duplications = events))
  }
  expect_refusal(
    with(list(a = genome_duplication(c("A", "Z"), 2, 1))),
    "Event \"a\".*\"Z\", which `tree`"
  )
  expect_refusal(with(list(b = genome_duplication(c("A", "F"), 2, 1))), "\"b\".* root")
  expect_refusal(with(left()), "\"left\".* needs a `retention`")
  expect_refusal(with(c(left(2, 1), left(2, 1))), "Two events.*\"left\"")
  expect_refusal(with(list("A")), "Event 1 .* must come from")
  expect_refusal(with("A"), "must be a list of events")
  many <- rep(list(genome_duplication("DE", 3, 1)), 10)
  expect_refusal(with(many), "\"DE\", \"DE_1\".* 59,049 copies.* limit is 50,000")
  expect_refusal(
    simulate(birth_death(0, 0, 0, 1e9), 1, 1, tree, 5, duplications = many[1:7]),
    "limit of 1e12.*retention\\[DE\\]"
  )
  expect_refusal(
    quiet_fit(x[-6, ], tree, duplications = genome_duplication("F")), "\"F\".* no genome"
  )
  expect_refusal(
    fit_tree(x, tree, fixed = list("retention[left]" = 1), duplications = left()),
    "Give it to"
  )
  expect_match(printed(left(3)[[1]]), "triplication> 50% .* A, B, and C.* estimated")
})
