# Builds data/superfamilies.rda. Needs Debian's cct and mmseqs2, and domainome
# installed. The search takes about half an hour on two cores.
#
#   Rscript data-raw/superfamilies.R ASTRAL [FOLDER]
#
# ASTRAL is the FASTA file of ASTRAL's 40% set of SCOPe 2.06. FOLDER keeps the
# search, for a second run and for data-raw/validate.R.

source(file.path("data-raw", "cog-release.R"))
source(file.path("data-raw", "domain-search.R"))

arguments <- commandArgs(trailingOnly = TRUE)
if (!file.exists(arguments[1])) stop("Give the path of the ASTRAL file.")
astral <- arguments[1]
folder <- if (length(arguments) > 1) arguments[2] else tempfile()
dir.create(folder, showWarnings = FALSE, recursive = TRUE)

write_proteins(file.path(folder, "proteins.faa"))
mmseqs("createdb", astral, file.path(folder, "astral"))
hits <- search_domains(
  file.path(folder, "astral"), file.path(folder, "proteins.faa"),
  file.path(folder, "genomes"), "--num-iterations", "3", "--e-profile", "1e-4"
)
domains <- assign_domains(hits, astral)

classes <- strcapture(
  "^(([a-z])\\.([0-9]+)\\.([0-9]+))$", unique(domains$class),
  data.frame(class = "", letter = "", fold = 0L, number = 0L)
)
classes <- classes[order(classes$letter, classes$fold, classes$number), ]
superfamilies <- prokaryote_table(
  genome_of(domains$protein), domains$class,
  data.frame(
    class = classes$class,
    fold = paste(classes$letter, classes$fold, sep = ".")
  )
)
save(
  superfamilies,
  file = file.path("data", "superfamilies.rda"), compress = "xz"
)
