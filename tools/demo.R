# Installs the checkout, and runs write_report() on a table of genomes.
#
#   Rscript tools/demo.R               for the bundled genomes
#   Rscript tools/demo.R PATH [TREE]   for your own files, and your Newick or Nexus tree
#
# The page, figures and tables go in the folder domainome-demo/, or in the one that the
# environment variable DOMAINOME_OUT names. A lone argument that ends in .png is where
# to save a copy of the bundled genomes' first figure.

arguments <- commandArgs(trailingOnly = TRUE)
if (length(arguments) > 2) {
  stop("Call as: Rscript tools/demo.R [PATH [TREE]]", call. = FALSE)
}
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)[1])
start <- setwd(dirname(dirname(normalizePath(gsub("~+~", " ", script, fixed = TRUE)))))
source(file.path("tools", "setup.R"))
install_checkout()
setwd(start)
library(domainome)
options(warn = 1)

picture <- length(arguments) == 1 && grepl("\\.png$", arguments, ignore.case = TRUE)
bundled <- length(arguments) == 0 || picture
folder <- Sys.getenv("DOMAINOME_OUT", "domainome-demo")
# The demo may share a folder, if that has no page of its own.
if (dir.exists(folder) && !file.exists(file.path(folder, "index.html"))) {
  cat("", file = file.path(folder, domainome:::report_manifest), append = TRUE)
}
page <- if (bundled) {
  write_report(superfamilies, prokaryote_tree, folder, labels = "species")
} else {
  write_report(arguments[1], if (length(arguments) == 2) arguments[2], folder)
}
if (picture) stopifnot(file.copy(file.path(folder, "classes.png"), arguments, TRUE))
quit(status = as.integer(length(attr(page, "unanswered")) > 0))
