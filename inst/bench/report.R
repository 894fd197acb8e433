# The size of the report on the moths, and the time that Chromium takes to open it.
#
#   DOMAINOME_DATA=FOLDER Rscript inst/bench/report.R

library(domainome)
for (file in c("common.R", "chromium.R")) {
  source(system.file("bench", file, package = "domainome"))
}

moths <- file.path(Sys.getenv("DOMAINOME_DATA"), "trees", "moths")
x <- suppressMessages(read_domainome(moths))
page <- NULL
times <- seconds(
  report = function() page <<- suppressMessages(write_report(moths, path = tempfile())),
  history = function() fit_history(x, file.path(moths, "tree.nwk")), rounds = 1
)

# The clock is read once the page has loaded, and only if its tables have been drawn.
timed <- tempfile(fileext = ".html")
writeLines(con = timed, c(
  readLines(page),
  "<script>onload = () => document.documentElement.textContent =",
  "  document.querySelector('#branch-classes .rt-td') && `@${performance.now()}@`",
  "</script>"
))
opening <- replicate(5, {
  as.numeric(strsplit(toString(chromium(timed, "--dump-dom")), "@")[[1]][2]) / 1000
})

report(
  "The report on the moths",
  result("the page, MB", file.size(page) / 1e6, most = 10),
  result("the folder, MB", sum(file.size(dir(dirname(page), full.names = TRUE))) / 1e6,
         most = 10),
  result("seconds to open, the slowest of five", max(opening), most = 2),
  result("time to write, in histories", times[["report"]] / times[["history"]])
)
