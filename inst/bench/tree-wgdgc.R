# Likelihoods with genome duplications, on one thread, against WGDgc if it is installed.
#
#   DOMAINOME_DATA=FOLDER Rscript inst/bench/tree-wgdgc.R
#
# FOLDER/trees/NAME holds counts.tsv and tree.nwk, for dicots and yeasts. WGDgc needs 5 GB
# for the yeasts. Its source asks for phyext, which is now phyext2.

library(domainome)
source(system.file("bench", "common.R", package = "domainome"))
source(system.file("bench", "real-tables.R", package = "domainome"))

#' A tree with its events halfway along their branches, as WGDgc reads it
#' @param tree A `phylo`.
#' @param events List of events from `genome_duplication()`.
#' @return String.
simmap_text <- function(tree, events) {
  nodes <- vapply(events, function(event) {
    at <- match(event$tips, tree$tip.label)
    if (length(at) == 1) at else ape::getMRCA(tree, at)
  }, 1)
  text <- function(node) {
    children <- tree$edge[tree$edge[, 1] == node, 2]
    own <- tree$tip.label[node]
    if (is.na(own)) own <- paste0("(", paste(sapply(children, text), collapse = ","), ")")
    span <- tree$edge.length[tree$edge[, 2] == node]
    if (length(span) == 0) {
      paste0(own, ";")
    } else if (node %in% nodes) {
      kind <- c("wgd", "wgt")[events[[match(node, nodes)]]$copies - 1]
      sprintf("%s:{0,%.12f:%s,0:0,%.12f}", own, span / 2, kind, span / 2)
    } else {
      sprintf("%s:{0,%.12f}", own, span)
    }
  }
  text(length(tree$tip.label) + 1)
}

#' @param case List: the table `x`, its `tree`, the `model`, and `events` of one
#'   retention.
#' @return Function without arguments, which gives WGDgc's log-likelihood.
wgdgc_likelihood <- function(case) {
  tree <- phyext2::read.simmap(text = simmap_text(case$tree, case$events))
  retentions <- vapply(case$events, `[[`, 1, "retention")
  utils::capture.output(input <- WGDgc::processInput(tree, startingQ = retentions))
  counts <- as.data.frame(t(as.matrix(case$x)))
  function() {
    -WGDgc::getLikGeneCount(
      log(coef(case$model)[2:3]), input, counts, mMax = max(rowSums(counts)),
      geomProb = 1 / (1 + case$model$root_mean), conditioning = "oneInBothClades"
    )
  }
}

#' @inheritParams wgdgc_likelihood
#' @return Number: this package's log-likelihood.
own_likelihood <- function(case) {
  sum(domainome::tree_likelihood(
    case$model, case$x, case$tree, threads = 1, spanning = TRUE,
    duplications = case$events
  ))
}

#' @inheritParams wgdgc_likelihood
#' @return Number: the megabytes by which a likelihood raises a new process's peak.
added_memory <- function(case) {
  callr::r(function(case, run) {
    peak <- function() {
      line <- grep("VmHWM", readLines("/proc/self/status"), value = TRUE)
      as.numeric(gsub("\\D", "", line))
    }
    loadNamespace("domainome")
    before <- peak()
    run(case)
    (peak() - before) / 1024
  }, list(case, own_likelihood))
}

dicots <- c(real_table("dicots"), list(
  model = birth_death(0, 1.5, 2, 0.5, 1), target = 100, events = Map(
    genome_duplication, c("ath", "mtr", "ptr", "cqu", "ugi", "sly"),
    c(2, 2, 2, 2, 2, 3), 0.3
  )
))
yeasts <- real_table("yeasts")
spans <- domainome:::spans_root(domainome:::tree_data(yeasts$x, yeasts$tree))
yeasts$x <- yeasts$x[, spans & class_summary(yeasts$x)$total <= 60]
doubled <- ape::getMRCA(yeasts$tree, c("Scerevisiae", "Vpolyspora"))
yeasts <- c(yeasts, list(
  model = birth_death(0, 0.0005, 0.001, 0.05, 1), target = 1000, events = list(
    genome_duplication(ape::extract.clade(yeasts$tree, doubled)$tip.label, 2, 0.2)
  )
))

cases <- list(dicots = dicots, yeasts = yeasts)
for (name in names(cases)) {
  case <- cases[[name]]
  ours <- seconds(function() own_likelihood(case), rounds = 20)
  rows <- list(
    result("seconds for a likelihood", ours),
    result("megabytes that it adds", added_memory(case), most = 200)
  )
  if (requireNamespace("WGDgc", quietly = TRUE)) {
    peer <- wgdgc_likelihood(case)
    theirs <- seconds(function() value <<- peer(), rounds = 1 + 2 * (name == "dicots"))
    rows <- c(rows, list(
      result("WGDgc's seconds", theirs),
      result("times faster", theirs / ours, case$target),
      result("their relative difference",
             abs(own_likelihood(case) / value - 1), most = 1e-9)
    ))
  }
  do.call(report, c(paste(name, "with genome duplications"), rows))
}
