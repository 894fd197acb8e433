test_that("the download names its genomes, and a split region is one domain", {
  x <- read_quietly(fixture(c(
    "# SUPERFAMILY assignments", "",
    tabs("Genome ID", "Sequence ID", "Model ID", "Region", "E-value", "SF ID", "Name"),
    tabs(
      c("ec", "ec", "bs"), "p", "0041234", c("256-433,536-611", "1-90", "5-80"), "1e-9",
      c(52540, 52540, 46689), c("P-loop", "P-loop", "Homeodomain-like")
    )
  )))
  expect_identical(as.matrix(x), rbind(ec = c("52540" = 2, "46689" = 0), bs = 0:1))
  expect_identical(class_summary(x)$description, c("P-loop", "Homeodomain-like"))
})
