# The speed and memory of linked_classes(). It takes two minutes, and the peer's time.
#
#   DOMAINOME_DATA=FOLDER DOMAINOME_AUREUS=FOLDER [DOMAINOME_PEER=COMMAND] \
#     Rscript inst/bench/links.R
#
# COMMAND runs a peer, such as SimPhyNI, on one core. It is given two files: a CSV of
# presence with a row for each genome, and a Newick tree.

library(domainome)
shared <- c("common", "real-tables", "plain-pruning", "pangenome-tables", "link-tables")
for (file in paste0(shared, ".R")) {
  source(system.file("bench", file, package = "domainome"))
}

mammals <- real_table("mammals")
unit <- seconds(rounds = 3, function() {
  plain_likelihood(birth_death(1e-4, 0.002, 0.002, 1.5, 1), mammals, function(largest) {
    0 * largest + 150
  })
})
cat("The unit is", signif(unit, 3), "seconds.\n")

kegg <- real_table("kegg")
classes <- judged_classes(kegg$x, known_terms("kegg"))
ours <- seconds(function() linked_classes(kegg$x, kegg$tree, classes, level = 1))
peer <- if (nzchar(Sys.getenv("DOMAINOME_PEER"))) {
  files <- tempfile(fileext = c(".csv", ".nwk"))
  utils::write.csv(1 * (as.matrix(kegg$x)[, classes] > 0), files[1])
  ape::write.tree(kegg$tree, files[2])
  seconds(rounds = 1, function() {
    command <- paste(Sys.getenv("DOMAINOME_PEER"), shQuote(files[1]), shQuote(files[2]))
    stopifnot(system(command, ignore.stdout = TRUE, ignore.stderr = TRUE) == 0)
  })
}
report(
  paste("All pairs of", length(classes), "classes of kegg, with p-values"),
  result("seconds", ours),
  if (!is.null(peer)) result("times faster than the peer", peer / ours, least = 200)
)

#' The peak memory of one call, in a process of its own
#' @param table List of `x` and `tree`.
#' @return Number of gigabytes; `NA` where the system does not tell it.
gigabytes <- function(table) {
  callr::r(args = list(table), function(table) {
    domainome::linked_classes(table$x, table$tree, threads = 1)
    status <- if (file.exists("/proc/self/status")) readLines("/proc/self/status")
    as.numeric(gsub("\\D", "", grep("^VmHWM", status, value = TRUE)[1])) / 1e6
  })
}

set.seed(1)
tree <- ape::rphylo(500, 1, 0)
counts <- unlinked_classes(tree, 6000)
tables <- list(simulated = list(x = as_domainome(counts[, 1:5000]), tree = tree))
tables$aureus <- aureus_table()
targets <- list(
  simulated = c(units = 3, gigabytes = 1), aureus = c(units = 30, gigabytes = 2)
)

for (name in names(tables)) {
  table <- tables[[name]]
  links <- list()
  on_threads <- function(threads) {
    function() {
      links[[threads]] <<-
        suppressMessages(linked_classes(table$x, table$tree, threads = threads))
    }
  }
  times <- seconds(one = on_threads(1), two = on_threads(2), rounds = 3)
  plain <- if (name == "simulated") {
    seconds(rounds = 1, function() stats::cor(as.matrix(table$x)))
  }
  report(
    paste(name, "-", nrow(table$x), "genomes and", ncol(table$x), "classes"),
    result("seconds", times[["one"]]),
    result("units", times[["one"]] / unit, most = targets[[name]][["units"]]),
    result("gigabytes", gigabytes(table), most = targets[[name]][["gigabytes"]]),
    if (!is.null(plain)) result("times faster than cor()", plain / times[["one"]]),
    result("times faster on two threads", times[["one"]] / times[["two"]], least = 1.8),
    result("identical on two threads", 1 * identical(links[[1]], links[[2]]), least = 1)
  )
}
