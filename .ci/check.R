# Builds the tarball in FOLDER and runs R CMD check --as-cran on it. Fails on
# any error or warning, and on any note but those for being offline or large.
#
#   Rscript .ci/check.R FOLDER [FURTHER OPTIONS OF R CMD check]

checkout <- normalizePath(".")
arguments <- commandArgs(trailingOnly = TRUE)
setwd(arguments[1])
r_cmd <- function(...) system2(file.path(R.home("bin"), "R"), c("CMD", ...))

# What would ask the network is switched off.
Sys.setenv(
  `_R_CHECK_CRAN_INCOMING_REMOTE_` = "false", `_R_CHECK_SYSTEM_CLOCK_` = "false",
  `_R_CHECK_FORCE_SUGGESTS_` = "false"
)
if (r_cmd("build", shQuote(checkout)) != 0) stop("R CMD build failed.")
status <- r_cmd(
  "check", "--as-cran", "--no-manual", arguments[-1], Sys.glob("domainome_*.tar.gz")
)

findings <- tools::check_packages_in_dir_details(logs = "domainome.Rcheck/00check.log")
excused <- findings$Status %in% c("OK", "INFO", "Note_to_CRAN_maintainers") |
  findings$Status == "NOTE" & findings$Check == "installed package size"
if (!all(excused)) print(findings[!excused, ])
quit(status = as.integer(status != 0 || !all(excused)))
