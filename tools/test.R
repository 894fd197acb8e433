# Runs the tests; with PATTERN, only the files whose names match it.
#
#   Rscript tools/test.R [PATTERN]

source(file.path("tools", "setup.R"))
install_checkout()
suggested <- declared("Suggests")
provide(suggested["testthat"])
# Tests skip without these. The rest of Suggests serves the vignettes, or is not on CRAN.
helpers <- c("callr", "deSolve", "poweRlaw", "readxl", "writexl", "xml2")
provide(suggested[helpers], required = FALSE)

# The files are shared between two processes, or as many as TESTTHAT_CPUS says.
Sys.setenv(NOT_CRAN = "true", TESTTHAT_PARALLEL = Sys.getenv("TESTTHAT_PARALLEL", "true"))
pattern <- commandArgs(trailingOnly = TRUE)
results <- as.data.frame(testthat::test_dir(
  file.path("tests", "testthat"),
  filter = if (length(pattern) > 0) pattern[1],
  package = "domainome", load_package = "installed",
  reporter = "summary", stop_on_failure = FALSE
))
failed <- results$failed > 0 | results$error | results$warning > 0
skipped <- results$skipped & !failed
if (any(skipped)) cat(sum(skipped), "skipped\n")
cat(sprintf("%d passed, %d failed\n", sum(!failed & !skipped), sum(failed)))
quit(status = as.integer(any(failed)))
