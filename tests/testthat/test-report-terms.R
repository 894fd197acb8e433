test_that("a class is named by its most specific common term", {
  sizes <- c(
    "telomere localization" = 2, "ATPase binding" = 6, "nuclear pore" = 8,
    "pore constituent" = 20, "transporter" = 90, "cytoplasm" = 600
  )
  terms <- data.frame(
    class = sequence(sizes), term = rep(seq_along(sizes), sizes),
    name = rep(names(sizes), sizes),
    aspect = rep(c("BP", "MF", "CC", "MF", "MF", "CC"), sizes)
  )
  expect_identical(
    telling_terms(terms, c("1", "50", "500", "999"), 1),
    c("pore constituent", "transporter", "cytoplasm", NA)
  )
  expect_identical(telling_terms(terms, "1", 2), "pore constituent; transporter")
})

test_that("a missing description or name is never spelt NA", {
  x <- as_domainome(matrix(1, 1, 3, dimnames = list("g", c("a", "b", "c"))))
  x$classes$description <- c("NA", "kinase", NA)
  terms <- data.frame(class = c("a", "c"), term = c("K1", NA), name = "NA")
  run <- list(values = list(x = x, terms = terms))
  expect_identical(
    unmarked(described_classes(run, colnames(x))), c("a (K1)", "b (kinase)", "c")
  )
})

test_that("the report tests no broad term, and says which rest on a poor genome", {
  case <- plain_case()
  counts <- case$counts
  core <- names(which(colSums(counts == 1) == 8))
  counts["G", core[1:40]] <- 0
  run <- new_run(withr::local_tempdir(), "report")
  run$values$history <- fit <- quiet_fit(counts, case$tree)
  run$values$x <- fit$data
  broad <- union(core[1:40], colnames(counts)[1:500])
  run$values$terms <- terms_from(list(gone = core[1:40], broad = broad), colnames(counts))
  run$changes <- described_changes(replace(fit, "changes", list(branch_changes(fit))), 40)
  answer <- lapply(answer_terms(run)[c("findings", "cautions")], unmarked)
  expect_match(answer$findings, "went down on the way to G, which looks incomplete")
  expect_match(answer$cautions, "G \\(looks incomplete\\)", all = FALSE)
  expect_identical(unique(run$values$enriched$term), "gone")
})
