# The time that a report takes, the size of its page, and the time that Chromium takes to
# open it.
#
#   DOMAINOME_DATA=FOLDER DOMAINOME_AUREUS=FOLDER Rscript inst/bench/report.R

library(domainome)
shared <- c("common", "chromium", "real-tables", "plain-pruning", "pangenome-tables")
for (file in paste0(shared, ".R")) {
  source(system.file("bench", file, package = "domainome"))
}

tables <- lapply(setNames(nm = c("mammals", "moths", "reuteri")), real_table)
tables$aureus <- aureus_table()
unit <- seconds(rounds = 3, function() {
  plain_likelihood(
    birth_death(1e-4, 0.002, 0.002, 1.5, 1), tables$mammals, function(most) 0 * most + 150
  )
})
most_units <- c(mammals = 4, moths = Inf, reuteri = Inf, aureus = 100)

#' Write a report in a process of its own
#' @param table List of `x` and `tree`.
#' @param path String.
#' @return Numeric vector: the `seconds`, their `estimate`, and the peak in `gigabytes`.
measure <- function(table, path) {
  callr::r(args = list(table, path), function(table, path) {
    options(domainome.threads = 1)
    time <- system.time(domainome::write_report(table$x, table$tree, path))[["elapsed"]]
    status <- if (file.exists("/proc/self/status")) readLines("/proc/self/status")
    peak <- as.numeric(gsub("\\D", "", grep("^VmHWM", status, value = TRUE)[1])) / 1e6
    estimate <- asNamespace("domainome")$estimated_seconds(table$x, TRUE)
    c(seconds = time, estimate = estimate, gigabytes = peak)
  })
}

for (name in names(tables)) {
  folder <- tempfile()
  cost <- measure(tables[[name]], folder)
  page <- file.path(folder, "index.html")
  # The page notes its clock once all its tables are drawn.
  opening <- replicate(5, {
    dom <- toString(chromium(page, "--dump-dom"))
    as.numeric(regmatches(dom, regexec("data-ready=\"([0-9.]+)", dom))[[1]][2]) / 1000
  })
  is_moths <- name == "moths"
  report(
    sprintf("The report on %s; the unit is %.2f s", name, unit),
    result("seconds to write", cost[["seconds"]]),
    result("the estimate that it gives", cost[["estimate"]]),
    result("units", cost[["seconds"]] / unit, most = most_units[[name]]),
    result("gigabytes at the peak", cost[["gigabytes"]], most = 4),
    result("the page, MB", file.size(page) / 1e6, most = if (is_moths) 10 else Inf),
    result("seconds to open, the slowest of five", max(opening),
           most = if (is_moths) 2 else Inf)
  )
}
