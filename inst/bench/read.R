# Reading a large table against data.table::fread(), and a folder of files.
# Peak memory is read from /proc, so this needs Linux.
#
#   Rscript inst/bench/read.R

library(domainome)
bench <- new.env()
source(system.file("bench", "common.R", package = "domainome"), bench)
if (!requireNamespace("data.table", quietly = TRUE)) stop("Install data.table.")

#' The time and the added peak memory of a reader, in a new process
#' @param reader String: `"fread"` or `"domainome"`.
#' @param path String.
#' @return Named numeric vector: `seconds`, `megabytes`.
cost <- function(reader, path) {
  once <- function(reader, path) {
    loadNamespace("data.table")
    example <- system.file("extdata", "counts.csv", package = "domainome")
    suppressMessages(domainome::read_domainome(example))
    memory <- function(name) {
      line <- grep(name, readLines("/proc/self/status"), value = TRUE)
      as.numeric(gsub("\\D", "", line)) / 1024
    }
    read <- switch(reader, fread = data.table::fread, domainome::read_domainome)
    before <- memory("VmRSS")
    seconds <- system.time(suppressMessages(read(path)))[["elapsed"]]
    c(seconds = seconds, megabytes = memory("VmHWM") - before)
  }
  apply(replicate(3, callr::r(once, list(reader, path))), 1, min)
}

# Genomes of 5,000 domains, which have about a fifth of the 10,000 classes.
set.seed(1)
pool <- class_pool(occurrence = runif(10000)^2)
counts <- as.matrix(simulate(crp_specific(0.8, 300, pool), 3000, n = 5000))
mode(counts) <- "integer"
cat(sprintf("%.0f%% of the cells are not 0\n", 100 * mean(counts > 0)))
tables <- list(
  "genomes in rows" = data.frame(genome = paste0("g", 1:3000), counts),
  "genomes in columns" = data.frame(family = paste0("f", 1:10000), t(counts))
)
ratios <- lapply(names(tables), function(name) {
  path <- tempfile()
  data.table::fwrite(tables[[name]], path, sep = "\t")
  ratio <- cost("domainome", path) / cost("fread", path)
  rbind(
    bench$result(paste0(name, ": time"), ratio[["seconds"]], most = 2),
    bench$result(paste0(name, ": memory"), ratio[["megabytes"]], most = 2)
  )
})
bench$report("A table of 3,000 by 10,000, over fread()", do.call(rbind, ratios))

#' A folder of InterProScan files of 20,000 lines each
#' @param files Number of files.
#' @return String: its path.
annotations <- function(files) {
  folder <- tempfile()
  dir.create(folder)
  paths <- file.path(folder, paste0("g", seq_len(files), ".tsv"))
  writeLines(paste(
    paste0("protein_", 1:20000 %/% 7), strrep("0", 32), 300,
    c("SUPERFAMILY", "Pfam", "Gene3D", "PANTHER", "CDD"),
    paste0("X", sample(1000, 20000, TRUE)), strrep("text ", 10), 1, 90, "1E-9", "T",
    "01-01-2025",
    sep = "\t"
  ), paths[1])
  file.link(paths[1], paths[-1])
  folder
}
folder <- annotations(1000)
many <- cost("domainome", folder)
few <- cost("domainome", annotations(100))
text <- sum(file.size(dir(folder, full.names = TRUE))) / 2^20
bench$report(
  "A folder of 1,000 files",
  bench$result(
    "time over that of 100 files", many[["seconds"]] / few[["seconds"]], most = 12
  ),
  bench$result(
    "peak memory over the size of their text", many[["megabytes"]] / text, most = 0.25
  ),
  bench$result("seconds", many[["seconds"]])
)
