# fit_history() for presence and absence: its time and memory, and a likelihood beside
# phangorn's.
#
#   DOMAINOME_DATA=FOLDER DOMAINOME_AUREUS=FOLDER Rscript inst/bench/presence.R

library(domainome)
for (file in c("common.R", "real-tables.R", "plain-pruning.R", "pangenome-tables.R")) {
  source(system.file("bench", file, package = "domainome"))
}
tables <- list(reuteri = real_table("reuteri"))
tables$aureus <- aureus_table()
mammals <- real_table("mammals")
unit <- seconds(rounds = 3, function() {
  plain_likelihood(
    birth_death(1e-4, 0.002, 0.002, 1.5, 1), mammals, function(most) 0 * most + 150
  )
})

#' @return Number: the most gigabytes that this process has held, or `NA` but on Linux.
peak_memory <- function() {
  status <- if (file.exists("/proc/self/status")) readLines("/proc/self/status")
  as.numeric(gsub("\\D", "", grep("^VmHWM", status, value = TRUE)[1])) / 1e6
}

histories <- list()
for (name in names(tables)) {
  time <- seconds(rounds = if (name == "reuteri") 3 else 1, function() {
    histories[[name]] <<- suppressMessages(
      fit_history(tables[[name]]$x, tables[[name]]$tree)
    )
  })
  report(
    sprintf("%s: %.1f seconds, and the unit is %.1f", name, time, unit),
    result("units", time / unit, most = c(reuteri = 1, aureus = 30)[[name]]),
    result("gigabytes at the peak, with the table", peak_memory(), most = 2)
  )
}

#' One likelihood in both programs, at the same rates and in four categories of speed
#'
#' Each has found the table's patterns before, as it has during a search.
#' @param history A `domainome_history` of presence.
#' @param use Function of two functions, which give this package's likelihood and the
#'   peer's.
#' @return What `use` does.
beside_phangorn <- function(history, use) {
  core <- asNamespace("domainome")
  tree <- core$modelled_tree(history)
  tree <- ape::keep.tip(tree, history$tip)
  x <- history$data[tree$tip.label, ]
  present <- 0.2
  peer <- phangorn::pml(
    tree, phangorn::phyDat(as.matrix(x), "USER", 0:1), bf = c(1 - present, present),
    k = 4, shape = 0.5, rate = 10
  )
  # phangorn's rates make one change in a unit of length.
  rates <- list(
    branches = cbind(c(1 / (1 - present), 0, 1 / present) / 2), presence = TRUE,
    group = rep(1L, max(tree$edge)), root = present / (1 - present),
    categories = rbind(weight = peer$w, speed = peer$g, size = 1)
  )
  layout <- core$table_layout(core$tree_data(x, tree, presence = TRUE))
  engine <- core$local_engine(x, layout, "likelihood", 1)
  ours <- function() {
    process <- core$tree_process(rates, layout)
    sum(core$run_engine(engine, process, "likelihood", identity)$log_lik)
  }
  # pml.fit() is what phangorn's own optimiser calls, with its memory set up before.
  phangorn::pml.init(peer$data, 4)
  on.exit(phangorn::pml.free(), add = TRUE)
  theirs <- function() {
    phangorn::pml.fit(
      peer$tree, peer$data, peer$bf, k = 4, eig = peer$eig, INV = peer$INV, g = peer$g,
      w = peer$w, ll.0 = peer$ll.0
    )
  }
  use(ours, theirs)
}

if (requireNamespace("phangorn", quietly = TRUE)) {
  for (name in names(histories)) {
    suppressMessages(beside_phangorn(histories[[name]], function(ours, theirs) {
      difference <- abs(ours() / theirs() - 1)
      times <- seconds(ours = ours, theirs = theirs)
      report(
        paste("A likelihood of", name), result("milliseconds", 1000 * times[["ours"]]),
        result("relative difference from phangorn", difference, most = 1e-9),
        result("times as fast", times[["theirs"]] / times[["ours"]], least = 5)
      )
    }))
  }
}
