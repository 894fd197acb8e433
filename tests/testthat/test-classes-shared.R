x <- four_genomes()

test_that("each class has its genomes, and its sets", {
  shared <- shared_classes(x)
  expect_identical(shared$class, colnames(x))
  expect_identical(shared$shared_by, c(rep("a, b, c, d", 2), "a, b", "c", "", "c, d"))
  expect_equal(shared$genomes, c(4, 4, 2, 1, 0, 2))
  expect_identical(shared$class[shared$core], c("single", "core"))
  expect_identical(shared$class[shared$single_copy], "single")
  expect_identical(shared$class[shared$specific], "own")
})

test_that("groups agree with sums over a dense table", {
  group <- genome_summary(cogs)$superkingdom
  part <- cogs[, seq(1, ncol(cogs), 10)]
  carriers <- rowsum((as.matrix(part) > 0) + 0, group)
  shared <- shared_classes(part, "superkingdom")
  slow <- function(f) unname(apply(carriers, 2, f))
  expect_identical(shared$shared_by, slow(function(k) toString(names(k)[k > 0])))
  expect_equal(shared$prevalence, slow(function(k) sum(k) / sum(table(group)[k > 0])))
  expect_identical(shared$specific, slow(function(k) sum(k > 0) == 1))
  expect_identical(shared$category, class_summary(part)$category)
  expect_identical(
    enriched_terms(part, "category", classes = shared$specific),
    enriched_terms(part, "category", classes = colnames(part)[colSums(carriers > 0) == 1])
  )
})

test_that("groups may be named, numbered, ordered or missing", {
  first <- function(by) shared_classes(x, by)$shared_by[1]
  expect_identical(first(c(1e5, 1e5, 9, 30)), "9, 30, 100000")
  expect_identical(first(factor(c("p", "p", "h", "h"), c("z", "p", "h"))), "p, h")
  expect_message(shared <- shared_classes(x, c(d = "h", a = "p", b = "p")), "1 genome")
  expect_identical(shared$shared_by[3:6], c("p", "", "", "h"))
  expect_message(shared <- shared_classes(x[, 4:6]), "2 genomes have no class")
  expect_false(any(shared$core))
})

test_that("the print counts the sets of the rows that are left", {
  shared <- shared_classes(x, "host")
  expect_match(printed(shared), paste(
    "6 classes of 4 genomes in 2 groups Core, in every genome: 2 Single-copy, once in",
    "every genome: 1 In every group: 2 Specific to one group: 3, most to hen \\(2\\)"
  ))
  expect_match(printed(subset(shared, !core)), "4 classes .* every genome: 0")
  expect_match(printed(shared[0, ]), "0 classes")
  expect_match(printed(shared_classes(x[, c(1, 4)])), "no count above 1")
  expect_identical(
    shared[1, 1:2], data.frame(class = "single", shared_by = "hen, pig")
  )
})

test_that("bad arguments are refused", {
  expect_refusal(shared_classes(as.matrix(x)), "must be a <domainome>")
  expect_refusal(shared_classes(x[1, ]), "two genomes or more")
  expect_refusal(shared_classes(x[, 0]), "no classes")
  expect_refusal(shared_classes(x, "diet"), "cannot be \"diet\"")
  expect_refusal(shared_classes(x, rep("pig", 4)), "nothing to compare")
  expect_refusal(shared_classes(x, c(1, 2, 2.5, 3)), "2.5 is a measurement")
})
