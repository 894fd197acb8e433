lines <- c(
  tabs("p", c("0000011", "0000012"), "1-50,70-90", "1e-9", 1, "AC-d", 0.1, 7, 101:102),
  tabs("q", "-", "-", "-", "-", "-", "-", "-", "-")
)
models <- tabs(c("0000011", "0000012"), 52540, 1, "d1abc_", "P-loop")

test_that("classes are families, or superfamilies with model.tab", {
  path <- fixture(lines, "g.ass")
  expect_identical(counts_in(path), one_genome("g", "101" = 1, "102" = 1))
  expect_match(reading_message(path), "SCOP families.*without a hit: 1")
  mapped <- one_genome("g", "52540" = 2)
  expect_identical(counts_in(path, model_tab = fixture(models)), mapped)
  expect_refusal(
    read_quietly(path, model_tab = fixture(models[1])), "line 2, column 2.*0000012"
  )
  fixture(models, "model.tab", folder = dirname(path))
  expect_identical(counts_in(dirname(path)), mapped)
})
