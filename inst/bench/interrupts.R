# Whether the long calls report their progress, and how soon an interrupt stops them.
#
#   DOMAINOME_DATA=FOLDER Rscript inst/bench/interrupts.R

source(system.file("bench", "common.R", package = "domainome"))

session <- callr::r_session$new()
invisible(session$run(function(code) eval(code, globalenv()), list(quote({
  library(domainome)
  options(progressr.enable = TRUE)
  folder <- file.path(Sys.getenv("DOMAINOME_DATA"), "projects", "yeasts")
  x <- read_domainome(folder)
  genes <- read_genes(folder)
  terms <- read_terms(folder, genes, ontology = "GO.db")
  history <- fit_history(x, file.path(folder, "tree.nwk"))
  NULL
}))))

calls <- alist(
  read_terms(folder, genes, ontology = "GO.db"), fit_history(x, history$tree),
  fit_tree(x, history$tree, "branch"), class_rates(history), rapid_changes(history),
  rapid_changes(history, branches = 1:3), enriched_terms(history, terms),
  find_duplications(history), genome_quality(x, history$tree),
  goodness_of_fit(history, 500), compare_groups(x, rep(1:2, 10), history$tree),
  linked_classes(x, history$tree),
  simulate(crp_weighted_loss(0.1, 5, 0.4), n = 2e7),
  write_report(folder, path = tempfile())
)

#' @param call Call, to be run in the session.
#' @param after Number of seconds, after which it is interrupted.
#' @return Numeric vector: the `seconds` until it ended, from the interrupt if there was
#'   one; and its `updates` of progress.
run_for <- function(call, after = Inf) {
  session$call(args = list(call), function(call) {
    updates <- 0
    count <- function(update) updates <<- updates + (update$type == "update")
    tryCatch(
      withCallingHandlers(suppressMessages(eval(call, globalenv())), progression = count),
      interrupt = identity
    )
    c(end = as.numeric(Sys.time()), updates = updates)
  })
  from <- as.numeric(Sys.time())
  if (is.finite(after) && session$poll_process(round(1000 * after)) == "timeout") {
    from <- as.numeric(Sys.time())
    session$interrupt()
  } else if (is.finite(after)) {
    from <- Inf
  }
  session$poll_process(-1)
  ended <- session$read()$result
  c(seconds = max(ended[["end"]] - from, 0), updates = ended[["updates"]])
}

rows <- lapply(calls, function(call) {
  whole <- run_for(call)
  moments <- seq(0.05, 0.85, length.out = 7)
  waits <- vapply(moments * whole[["seconds"]], function(at) run_for(call, at)[[1]], 1)
  name <- strtrim(deparse1(call), 42)
  message(name, ", ", round(whole[["seconds"]]), " s: ", toString(round(waits, 2)))
  rbind(
    result(paste(name, "- updates of progress"), whole[["updates"]], least = 2),
    result(paste(name, "- longest wait, s"), max(waits), most = 1)
  )
})
do.call(report, c("On the yeasts", rows))
