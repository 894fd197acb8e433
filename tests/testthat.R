library(testthat)
library(domainome)

test_check("domainome")
