# A large table, the package's own format and a folder of annotations, against
# data.table on one thread. Peak memory is read from /proc, so this needs Linux.
#
#   Rscript inst/bench/read.R

library(domainome)
bench <- new.env()
source(system.file("bench", "common.R", package = "domainome"), bench)
if (!requireNamespace("data.table", quietly = TRUE)) stop("Install data.table.")
data.table::setDTthreads(1)
read <- function(...) suppressMessages(read_domainome(...))

#' The time and the added peak memory of a reader, in a new process
#' @param reader String: `"fread"` or `"domainome"`.
#' @param path String.
#' @param rounds Number of processes, of which the best counts.
#' @return Named numeric vector: `seconds`, `megabytes`.
cost <- function(reader, path, rounds = 2) {
  once <- function(reader, path) {
    data.table::setDTthreads(1)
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
  apply(replicate(rounds, callr::r(once, list(reader, path))), 1, min)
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

x <- as_domainome(tables[[1]])
cells <- data.table::as.data.table(as.data.frame(x))
cells$count <- as.integer(cells$count)
paths <- c(own = tempfile(), plain = tempfile())
time <- bench$seconds(
  write = function() write_domainome(x, paths[["own"]]),
  fwrite = function() data.table::fwrite(cells, paths[["plain"]], sep = "\t"),
  read = function() read(paths[["own"]]),
  fread = function() data.table::fread(paths[["plain"]]),
  rounds = 2
)
bench$report(
  sprintf("The package's own format, %.1f million cells", nrow(cells) / 1e6),
  bench$result("writing over fwrite()", time[["write"]] / time[["fwrite"]], most = 2),
  bench$result("reading over fread()", time[["read"]] / time[["fread"]], most = 2),
  bench$result("seconds for both", time[["write"]] + time[["read"]])
)
rm(x, cells, counts, tables)

# A thousand links to ten files, each of 3,000 proteins with seven matches.
folder <- tempfile()
dir.create(folder)
paths <- file.path(folder, paste0("g", 1:1000, ".tsv"))
protein <- rep(1:3000, each = 7)
for (path in paths[1:10]) {
  class <- sample(2000, length(protein), TRUE, 1 / 1:2000)
  start <- sample(400, length(protein), TRUE)
  writeLines(paste(
    paste0("protein_", protein), vapply(1:3000, rlang::hash, "")[protein], 500,
    c("SUPERFAMILY", "Pfam", "Gene3D", "PANTHER", "CDD"), paste0("X", class),
    paste("a description of the domain", class), start, start + 90, "1.5E-9", "T",
    "01-01-2025", paste0("IPR", class), paste("an entry for the domain", class),
    sep = "\t"
  ), path)
}
invisible(file.link(paths[1:10], paths[-(1:10)]))
time <- bench$seconds(
  fread = function() for (path in paths) data.table::fread(path, header = FALSE),
  one = function() read(folder, threads = 1),
  two = function() read(folder, threads = 2),
  rounds = 2
)
text <- sum(file.size(paths)) / 2^20
bench$report(
  sprintf("A folder of 1,000 InterProScan files, %.1f GB", text / 2^10),
  bench$result("one thread over fread()", time[["one"]] / time[["fread"]], most = 1.5),
  bench$result("gain from two threads", time[["one"]] / time[["two"]], least = 1.7),
  bench$result(
    "peak memory over the size of their text",
    cost("domainome", folder, 1)[["megabytes"]] / text, most = 0.25
  ),
  bench$result("seconds on one thread", time[["one"]])
)
