# Builds the example files in inst/extdata from simulated genomes. The genomes,
# proteins, positions and scores are made up. Needs domainome installed.
#
#   Rscript data-raw/extdata.R

library(domainome)
set.seed(1)
folder <- file.path("inst", "extdata")
dir.create(file.path(folder, "interproscan"), showWarnings = FALSE, recursive = TRUE)

#' The domains of a simulated genome, two to a protein
#' @param n Number of domains.
#' @return Data frame: `protein`, `class` (a number), `start`, `end`.
domains <- function(n) {
  sizes <- c(as.matrix(simulate(crp(0.4, 15), n = n)))
  class <- sample(rep(seq_along(sizes), sizes))
  start <- rep_len(c(5, 130), n)
  data.frame(
    protein = sprintf("protein_%03d", (seq_len(n) + 1) %/% 2), class = class,
    start = start, end = start + sample(60:110, n, replace = TRUE)
  )
}

for (n in c(150, 250, 400, 600)) {
  hits <- domains(n)
  rows <- function(database, accession) {
    paste(
      hits$protein, "-", 260, database, accession, "-", hits$start, hits$end,
      "1.0E-20", "T", "01-01-2025",
      sep = "\t"
    )
  }
  path <- file.path(folder, "interproscan", sprintf("simulated_%d.tsv.gz", n))
  connection <- gzfile(path, "w")
  writeLines(c(rbind(
    rows("SUPERFAMILY", sprintf("SSF9%05d", hits$class)),
    rows("Pfam", sprintf("PF9%03d%d", hits$class, sample(0:1, n, replace = TRUE)))
  )), connection)
  close(connection)
}

hits <- domains(12)
hits <- rbind(hits, transform(hits[1:2, ], class = 99, start = start + 10))
score <- c(round(runif(11, 40, 120), 1), 9.5, 30, 31)
writeLines(
  with(hits, sprintf(
    "family_%02d PF9%04d.1 120 %s - 260 %6.1e %5.1f 0.0 1 1 %6.1e %6.1e %5.1f 0.0 %s",
    class, class, protein, 2^-score, score, 2^-score, 2^-score, score,
    paste(1, 120, start, end, start, end, "0.95 -")
  )),
  file.path(folder, "simulated.domtblout")
)

counts <- t(as.matrix(simulate(crp(0.3, 3), 3, n = 40)))
colnames(counts) <- paste("strain", LETTERS[1:3])
write.csv(
  data.frame(
    family = sprintf("F%02d", seq_len(nrow(counts))),
    description = paste("made-up family", seq_len(nrow(counts))), counts,
    Total = rowSums(counts), check.names = FALSE
  ),
  file.path(folder, "counts.csv"),
  row.names = FALSE, quote = FALSE
)
