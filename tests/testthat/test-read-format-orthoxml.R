skip_if_not_installed("xml2")
hogs <- readLines(case_path("hogs.orthoxml"))
with_groups <- function(groups) fixture(replace(hogs, 4, groups))

test_that("a class is a group at the top, with all that is nested in it", {
  path <- case_path("hogs.orthoxml")
  expect_identical(counts_in(path), cbind("1" = c(ant = 2, bee = 1)))
  expect_identical(genes_in(path), c("1 ant a1", "1 ant a2", "1 bee b1"))
})

test_that("groups may lack an id, and genes in none are counted in the message", {
  path <- with_groups(paste0(
    "<groups><orthologGroup><geneRef id='1'/></orthologGroup>",
    "<orthologGroup><geneRef id='3'/></orthologGroup></groups>"
  ))
  expect_identical(genes_in(path), c("1 ant a1", "2 bee b1"))
  expect_match(try_reading(path)$said, "genes in no group: 1")
})

test_that("a broken file is refused with its cause", {
  expect_refusal(read_domainome(fixture(hogs[-5])), "cut off, or is not XML")
  expect_refusal(read_domainome(with_groups("<groups/>")), "no groups")
  expect_refusal(read_domainome(fixture(sub("geneRef id=\"3", "geneRef id=\"9", hogs))),
                 "the gene \"9\", which no species has")
  expect_refusal(read_domainome(fixture(sub("gene id=\"3", "gene id=\"2", hogs))),
                 "two genes have the id \"2\"")
  entity <- c("<!DOCTYPE orthoXML [<!ENTITY a 'ant'>]>", hogs)
  expect_refusal(read_domainome(fixture(entity)), "declares entities")
})
