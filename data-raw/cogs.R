# Builds data/cogs.rda. Needs Debian's cct, and domainome installed.
#
#   Rscript data-raw/cogs.R

source(file.path("data-raw", "cog-release.R"))

whog <- read_whog()
whog <- whog[whog$genome %in% prokaryotes()$code, ]
cogs <- prokaryote_table(
  whog$genome, whog$class,
  unique(whog[c("class", "description", "category")])
)
save(cogs, file = file.path("data", "cogs.rda"), compress = "xz")
